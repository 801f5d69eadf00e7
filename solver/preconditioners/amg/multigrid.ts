import { cholesky } from '../../linalg/cholesky/index.ts';
import type { Operator } from '../../linalg/operator.ts';
import type { SparseMatrix } from '../../linalg/sparse.ts';
import { cycleOf, inEachLane, subspace, twice, type Solver } from '../cycle.ts';
import { gaussSeidel, type Smoother } from '../gauss-seidel.ts';
import { remadeOperator } from '../refresh.ts';

/** The interpolation from a coarser level. The finest level is number 0. */
export type Coarsening = (A: SparseMatrix, level: number) => SparseMatrix;

export interface MultigridOptions {
  coarsening: Coarsening;
  /** A level this small is solved directly. */
  coarsestSize?: number;
  /** A W-cycle corrects twice from each level that is less than half the size of the last, which bounds its cost. */
  shape?: 'V' | 'W';
  /** The smoothing steps of a level; one Gauss-Seidel sweep unless given. */
  smoothers?: (A: SparseMatrix, level: number) => Smoother[];
  /** For the coarsest level; Cholesky unless given. */
  coarsest?: Solver;
}

const factorization: Solver = (A) => remadeOperator(() => cholesky(A));

/** The cycle on a hierarchy of Galerkin matrices. */
export function algebraicMultigrid(A: SparseMatrix, options: MultigridOptions): Operator {
  const { coarsening, coarsestSize = 600, shape, smoothers = (A) => [gaussSeidel(A)], coarsest } = options;
  const cycleOn = (A: SparseMatrix, level: number, finerRows = 0): Operator => {
    const P = A.rows > coarsestSize ? coarsening(A, level) : undefined;
    if (!P || P.width > 0.9 * A.rows) return inEachLane(A, (coarsest ?? factorization)(A));
    const correction = subspace(A, P, (coarse) => cycleOn(coarse, level + 1, A.rows));
    const once = cycleOf(A, smoothers(A, level), correction);
    return shape === 'W' && 2 * A.rows < finerRows ? twice(A, once) : once;
  };
  return cycleOn(A, 0);
}
