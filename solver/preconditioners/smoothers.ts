/** Smoothers made of other parts. */
import { zeros } from '../kernels/memory.ts';
import type { Operator } from '../linalg/operator.ts';
import { multiplyAdd, transpose, type SparseMatrix } from '../linalg/sparse.ts';
import { addScaled } from '../linalg/vectors.ts';
import { negated, through } from './cycle.ts';
import { gaussSeidel, type Smoother } from './gauss-seidel.ts';
import { coarseMatrix } from './refresh.ts';
import { raiseDiagonal } from './shifted-cholesky.ts';

/** The energy of a gradient is a sum that cancels. Below this share of its terms it is lost in rounding errors, so smoothers add as much. */
export const LEAST_ENERGY = 1e-11;

/** The step x += B (b − A x), and afterwards the same with the adjoint of B. */
export function asSmoother(A: SparseMatrix, B: Operator, adjoint = B): Smoother {
  const [rest, change] = [zeros(B.size), zeros(B.size)];
  return {
    before(b, x, residual) {
      B.apply(b, x);
      multiplyAdd(A, -1, x, b, residual);
    },
    after(b, x) {
      multiplyAdd(A, -1, x, b, rest);
      adjoint.apply(rest, change);
      addScaled(1, change, x);
    },
  };
}

/** Gauss-Seidel on the gradients G. An indefinite A = K − M needs the `positive` K + M, which is its negative on them. */
export function gradientSmoother(A: SparseMatrix, G: SparseMatrix, positive?: SparseMatrix): Smoother {
  const [R, size] = [transpose(G), G.width];
  const nodal = gaussSeidel(coarseMatrix(R, raiseDiagonal(positive ?? A, LEAST_ENERGY), G));
  const unused = zeros(size);
  const forward: Operator = { size, apply: (load, change) => nodal.before(load, change, unused) };
  const backward: Operator = { size, apply: (load, change) => nodal.after(load, change.fill(0)) };
  const onEdges = (sweep: Operator): Operator => through(G, positive ? negated(sweep) : sweep, R);
  return asSmoother(A, onEdges(forward), onEdges(backward));
}
