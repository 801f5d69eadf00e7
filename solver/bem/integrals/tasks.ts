import { allocate, scoped, type KernelArray } from '../../kernels/memory.ts';
import { partsFor, runKernel } from '../../kernels/threads.ts';

export type KernelArgument = number | KernelArray | null;

const HEADER_INTEGERS = 16;

/** Room of `bytes` for each of `parts`, as kernels/assembly/boundary/tasks.ts reads it. */
export function workspace(parts: number, bytes: number): Int32Array {
  const kibibytes = Math.ceil(bytes / 1024) + 1;
  const work = allocate(Int32Array, HEADER_INTEGERS + 256 * kibibytes * parts);
  work[2] = kibibytes;
  return work;
}

/** Runs a kernel whose threads claim `count` tasks one by one, each thread with room of `bytes`. */
export function runTasks(name: string, count: number, bytes: number, ...args: KernelArgument[]): void {
  if (count === 0) return;
  const parts = Math.min(count, partsFor(Infinity));
  scoped(() => {
    const work = workspace(parts, bytes);
    work[0] = count;
    runKernel(name, parts, work, ...args);
  });
}
