/** AMGm, the coarsening of Lukáš and Kraus, "A fixed-grid finite element algebraic multigrid approach for interface shape optimization". */
import { scoped } from '../../kernels/memory.ts';
import { buildMatrix, type Pattern, type SparseMatrix } from '../../linalg/sparse.ts';
import type { MultigridOptions } from './multigrid.ts';
import { restoreSignChanges, withoutSignChanges } from './sign-changes.ts';
import { COARSE, numberCoarsePoints, splitPoints, strongCouplings } from './splitting.ts';

const STRENGTH = 0.25;

/** The edge matrices are w_ij [1, −1; −1, 1], with w_ij = max(0, −a_ij). */
export function moleculeCoarsening(A: SparseMatrix): SparseMatrix {
  const unfolded = withoutSignChanges(A);
  const { kinds, P } = scoped((keep) => {
    const strong = strongCouplings(unfolded, STRENGTH);
    const kinds = splitPoints(strong);
    for (let point = 0; point < A.rows; point++) {
      const neighbours = strong.columns.subarray(strong.rowStart[point], strong.rowStart[point + 1]);
      // Its molecule would have no coarse point.
      if (neighbours.length > 0 && !neighbours.some((other) => kinds[other] === COARSE)) kinds[point] = COARSE;
    }
    return { kinds, P: keep(() => moleculeInterpolation(unfolded, strong, kinds)) };
  });
  if (unfolded !== A) restoreSignChanges(A, kinds, P);
  return P;
}

export const moleculeMultigrid: MultigridOptions = { coarsening: moleculeCoarsening, coarsestSize: 100 };

/**
 * A fine point i gets its row of −M_ff⁻¹ M_fc. Its molecule M joins it to its strong coarse neighbours k, and both to the fine
 * neighbours j that touch any k. No edge joins two j, so the weights are in proportion to w_ik + Σ_j w_ij w_jk / (w_ij + Σ_k w_jk).
 * The sum of row i stands for its edges to fixed points, which are coarse points with the value zero.
 */
function moleculeInterpolation(A: SparseMatrix, strong: Pattern, kinds: Uint8Array): SparseMatrix {
  const { rows, rowStart, columns, values } = A;
  const { numbers, count } = numberCoarsePoints(kinds);
  const [isSourceOf, weights] = [new Int32Array(rows).fill(-1), new Float64Array(rows)];
  return buildMatrix(rows, count, (point, add) => {
    if (kinds[point] === COARSE) return add(numbers[point], 1);
    const sources: number[] = [];
    for (let k = strong.rowStart[point]; k < strong.rowStart[point + 1]; k++) {
      const source = strong.columns[k];
      if (kinds[source] !== COARSE) continue;
      sources.push(source);
      isSourceOf[source] = point;
      weights[source] = 0;
    }
    const edgeToSource = (entry: number): number =>
      isSourceOf[columns[entry]] === point ? Math.max(0, -values[entry]) : 0;
    let toFixed = 0;
    for (let k = rowStart[point]; k < rowStart[point + 1]; k++) {
      const [other, edge] = [columns[k], -values[k]];
      toFixed -= edge;
      if (!(edge > 0)) continue;
      if (isSourceOf[other] === point) weights[other] += edge;
      if (kinds[other] === COARSE) continue;
      let total = edge;
      for (let m = rowStart[other]; m < rowStart[other + 1]; m++) total += edgeToSource(m);
      for (let m = rowStart[other]; m < rowStart[other + 1]; m++)
        weights[columns[m]] += (edge * edgeToSource(m)) / total;
    }
    const sum = sources.reduce((total, source) => total + weights[source], Math.max(0, toFixed));
    for (const source of sources) add(numbers[source], weights[source] / sum);
  });
}
