import { beforeAll } from 'vitest';
import { useThreads } from '../../solver/kernels/threads.ts';

// A file starts as a new process would, whatever ran in its worker before.
beforeAll(() => useThreads(1));
