import type { Operator } from './operator.ts';
import { multiply, type SparseMatrix } from './sparse.ts';

/** A system that may have a dense part too. Preconditioners are built from the sparse part alone. */
export interface SystemMatrix extends SparseMatrix {
  /** y += (dense part) x. */
  addDense?(x: Float64Array, y: Float64Array): void;
}

export const systemOperator = (A: SystemMatrix): Operator => ({
  size: A.rows,
  apply(x, y) {
    multiply(A, x, y);
    A.addDense?.(x, y);
  },
});
