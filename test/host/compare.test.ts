import { afterEach, expect, it, vi } from 'vitest';
import { compareMethods } from '../../src/host/compare.ts';
import { SolveError } from '../../src/project/problems.ts';

afterEach(() => vi.useRealTimers());

const model = { dimension: 'planar', study: { type: 'static' } };

/** A solver process in which one method never answers, and another ends the process. */
function troubledSolver() {
  const solver = {
    isRunning: false,
    preparations: 0,
    async askUntil(signal, call, method) {
      if (call === 'prepareComparison') {
        solver.isRunning = true;
        return { unknowns: ++solver.preparations };
      }
      if (method === 'direct') return { method, status: solver.isRunning ? 'converged' : 'failed' };
      solver.isRunning = false;
      if (method === 'bpx') throw new SolveError({ path: '', message: 'The solver ran out of memory.' });
      return new Promise((_, reject) => signal.addEventListener('abort', () => reject(signal.reason)));
    },
  };
  return solver;
}

it('a method that hangs or ends the process does not keep the others from running', async () => {
  vi.useFakeTimers();
  const solver = troubledSolver();
  const comparison = compareMethods(solver, model, { methods: ['aggregation', 'bpx', 'direct'], timeLimit: 10 });
  await vi.advanceTimersByTimeAsync(14_000);
  expect((await comparison).methods).toMatchObject([
    { status: 'timedOut', reason: 'It had not converged after 10 s.' },
    { status: 'failed', reason: 'The solver ran out of memory.' },
    { status: 'converged' },
  ]);
  expect(solver.preparations).toBe(3);
});

it('cancelling ends the comparison, and is no failure of a method', async () => {
  const controller = new AbortController();
  const onProgress = () => void setTimeout(() => controller.abort(new Error('Cancelled.')));
  const options = { methods: ['aggregation', 'direct'], signal: controller.signal, onProgress };
  await expect(compareMethods(troubledSolver(), model, options)).rejects.toThrow('Cancelled.');
});
