/** Kickinger, "Algebraic Multigrid Solver for Discrete Elliptic Second Order Problems". */
import { buildMatrix, diagonal, type SparseMatrix } from '../../linalg/sparse.ts';
import type { MultigridOptions } from './multigrid.ts';
import { withoutSignChanges } from './sign-changes.ts';

/**
 * Kickinger reads the graph alone. We leave out the couplings between these shares of the greater diagonal entry, so that no aggregate
 * reaches through iron. Those below are the zeros of right angles, which say nothing of the material.
 */
const [ZERO, WEAK] = [1e-13, 2e-3];

/**
 * Algorithm 1: each unknown that is still free opens an aggregate, and takes its free neighbours along. P has a one for each member,
 * or minus one across an antiperiodic side.
 */
export function aggregationCoarsening(A: SparseMatrix): SparseMatrix {
  const { rows, rowStart, columns, values } = A;
  const scales = diagonal(A);
  const aggregates = new Int32Array(rows).fill(-1);
  const signs = new Int8Array(rows).fill(1);
  const unfolded = withoutSignChanges(A).values;
  let count = 0;
  for (let row = 0; row < rows; row++) {
    if (aggregates[row] >= 0) continue;
    aggregates[row] = count;
    let [isAlone, stiffer] = [true, -1];
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
      const other = columns[k];
      const share = Math.abs(values[k]) / Math.max(scales[row], scales[other]);
      if (share > ZERO && share < WEAK) {
        if (Math.abs(values[k]) > WEAK * scales[row]) stiffer = other;
      } else if (aggregates[other] < 0) {
        [aggregates[other], isAlone] = [count, false];
        if (share > ZERO && unfolded[k] !== values[k]) signs[other] = -1;
      }
    }
    // The last unknown within a wall would stay alone on every level. It may follow one side.
    if (isAlone && stiffer >= 0 && aggregates[stiffer] >= 0) aggregates[row] = aggregates[stiffer];
    else if (isAlone && stiffer >= 0) aggregates[stiffer] = count++;
    else count++;
  }
  return buildMatrix(rows, count, (row, add) => add(aggregates[row], signs[row]));
}

export const aggregation = (shape: 'V' | 'W'): MultigridOptions => ({
  coarsening: aggregationCoarsening,
  coarsestSize: 40,
  shape,
});
