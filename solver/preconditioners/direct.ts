import { totalmem } from 'node:os';
import { SolveError } from '../../src/project/problems.ts';
import { HEAP_BYTES } from '../kernels/heap.ts';
import { analyse, cholesky, type CholeskyPlan } from '../linalg/cholesky/index.ts';
import type { Method } from './cycle.ts';
import { remadeOperator } from './refresh.ts';
import { raisedFactor } from './shifted-cholesky.ts';

/** Edge elements are gauged by raising the diagonal by this share. The iteration around the factor removes the difference. */
const GAUGE = 1e-10;

const gigabytes = (bytes: number): string => `${Number((bytes / 1e9).toPrecision(2))} GB`;

const tooLarge = (unknowns: number, cause: string): SolveError =>
  new SolveError({
    path: 'solver.preconditioner',
    message: `With ${unknowns.toLocaleString('en')} unknowns, the model is too large for "direct": ${cause}. Use "auto", or a coarser mesh.`,
  });

/** Sparse Cholesky, for factors of up to `mostBytes`. In 2D a vanishing pivot is dropped, which is the gauge. */
export const directWithin =
  (mostBytes: number): Method =>
  (space) => {
    let plan: CholeskyPlan | undefined;
    const withinMemory = <T>(work: () => T): T => {
      try {
        return work();
      } catch (error) {
        throw error instanceof SolveError ? tooLarge(space.freeCount, "it does not fit in the solver's memory") : error;
      }
    };
    return (A) => {
      const own = (plan ??= withinMemory(() => analyse(A)));
      const bytes = 8 * own.factorEntries;
      if (bytes > mostBytes)
        throw tooLarge(A.rows, `its factor would take ${gigabytes(bytes)}, and the limit is ${gigabytes(mostBytes)}`);
      return withinMemory(() =>
        remadeOperator(() => (space.element.family === 'nedelec' ? raisedFactor(A, GAUGE, own) : cholesky(A, own))),
      );
    };
  };

export const direct = directWithin(Math.min(HEAP_BYTES, totalmem(), process.constrainedMemory() || Infinity));
