/** The elements of one much coarser mesh, as the second level of a Schwarz method. */
import type { Space } from '../../fem/space.ts';
import { buildMatrix, type SparseMatrix } from '../../linalg/sparse.ts';
import { coarsenMesh, type Weights } from '../../mesh/coarsen/index.ts';
import { subspace, type Solver } from '../cycle.ts';
import type { EdgeGraph } from '../edge-graph.ts';
import { shiftedCholesky } from '../shifted-cholesky.ts';
import { interpolateUnknowns, nodalLayout, seamVertices } from './layout.ts';

/**
 * The integrals along the fine edges of λ_i ∇λ_j − λ_j ∇λ_i, where the λ are the coarse vertices' functions as the fine mesh has them. They sum
 * to 1, so the gradient of each lies in the span. A fine edge that crosses coarse cells adds pairs that are no coarse edges.
 */
export function whitneyInterpolation({ rowStart, columns, values }: Weights, ends: Int32Array): SparseMatrix {
  const numbers = new Map<number, number>();
  const P = buildMatrix(ends.length / 2, 0, (edge, add) => {
    const [start, end] = [ends[2 * edge], ends[2 * edge + 1]];
    const sums = new Map<number, number>();
    for (let k = rowStart[start]; k < rowStart[start + 1]; k++) {
      for (let m = rowStart[end]; m < rowStart[end + 1]; m++) {
        const [i, j] = [columns[k], columns[m]];
        if (i === j) continue;
        const pair = Math.min(i, j) * rowStart.length + Math.max(i, j);
        sums.set(pair, (sums.get(pair) ?? 0) + Math.sign(j - i) * values[k] * values[m]);
      }
    }
    sums.forEach((weight, pair) => {
      if (!numbers.has(pair)) numbers.set(pair, numbers.size);
      add(numbers.get(pair)!, weight);
    });
  });
  return { ...P, width: numbers.size };
}

/** The exact correction on a mesh whose edges are about `ratio` times as long, where its features allow. Edge elements have a graph. */
export function coarseMeshSpace(space: Space, ratio: number, graph?: EdgeGraph): Solver {
  const coarse = coarsenMesh(space.mesh, { spacing: ratio, pinned: seamVertices(space) });
  return (A) =>
    graph
      ? subspace(A, whitneyInterpolation(coarse.weights, graph.ends), shiftedCholesky())
      : subspace(A, interpolateUnknowns(coarse, nodalLayout(space)).P, shiftedCholesky(0));
}
