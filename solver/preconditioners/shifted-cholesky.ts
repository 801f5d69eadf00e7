import { scoped, zeros } from '../kernels/memory.ts';
import { analyse, cholesky, type CholeskyPlan } from '../linalg/cholesky/index.ts';
import type { Operator } from '../linalg/operator.ts';
import type { SparseMatrix } from '../linalg/sparse.ts';
import { copy } from '../linalg/vectors.ts';
import type { Solver } from './cycle.ts';
import { onRefresh, remadeOperator } from './refresh.ts';

const SHIFT = 1e-7;

/** A + shift · diag(A), with values of its own. */
export function raiseDiagonal(A: SparseMatrix, shift = SHIFT): SparseMatrix {
  const { rows, rowStart, columns } = A;
  const values = zeros(A.values.length);
  const raise = (): void => {
    copy(A.values, values);
    for (let row = 0; row < rows; row++) {
      for (let k = rowStart[row]; k < rowStart[row + 1]; k++) if (columns[k] === row) values[k] *= 1 + shift;
    }
  };
  raise();
  onRefresh(raise);
  return { ...A, values };
}

/**
 * A direct solver for singular matrices, which needs no gauge: it factorizes A + shift · diag(A). A larger shift amplifies
 * rounding errors less, and leaves more to the iteration around it. All its matrices must have one pattern;
 * `blockEnds` are those of `analyse`.
 */
export function shiftedCholesky(shift = SHIFT, blockEnds?: number[]): Solver {
  let plan: CholeskyPlan | undefined;
  return (A) => remadeOperator(() => raisedFactor(A, shift, (plan ??= analyse(A, blockEnds))));
}

export const raisedFactor = (A: SparseMatrix, shift: number, plan: CholeskyPlan): Operator =>
  scoped((keep) => {
    const raised = raiseDiagonal(A, shift);
    return keep(() => cholesky(raised, plan));
  });
