import type { SparseMatrix } from '../linalg/sparse.ts';
import type { EdgeGraph } from './edge-graph.ts';
import { LEAST_ENERGY } from './smoothers.ts';
import { isCopy, partialGradients } from './wall-spaces.ts';

/** The gradients of the vertices in and on solid conductors: those whose energy in A is not zero, but for the copies along sheets. */
export function conductorGradients(A: SparseMatrix, graph: EdgeGraph): SparseMatrix {
  const { points, ends } = graph;
  const { rows, rowStart, columns, values } = A;
  const [energies, sizes] = [new Float64Array(points.length / 3), new Float64Array(points.length / 3)];
  for (let end = 0; end < 2 * rows; end++) {
    const [edge, vertex] = [end >> 1, ends[end]];
    for (let k = rowStart[edge]; k < rowStart[edge + 1]; k++) {
      const same = 2 * columns[k] + (end & 1);
      if (ends[same] === vertex) energies[vertex] += values[k];
      else if (ends[same ^ 1] === vertex) energies[vertex] -= values[k];
      if (columns[k] === edge) sizes[vertex] += values[k];
    }
  }
  return partialGradients(graph, (end) => {
    const vertex = ends[end];
    return energies[vertex] > LEAST_ENERGY * sizes[vertex] && !isCopy(graph, vertex) && !isCopy(graph, vertex + 1);
  });
}

/** The vertex that each column of a matrix of gradients belongs to. */
export function verticesOfGradients(
  { rows, width, rowStart, columns, values }: SparseMatrix,
  { ends }: EdgeGraph,
): Int32Array {
  const vertices = new Int32Array(width);
  for (let edge = 0; edge < rows; edge++) {
    for (let k = rowStart[edge]; k < rowStart[edge + 1]; k++)
      vertices[columns[k]] = ends[2 * edge + Number(values[k] > 0)];
  }
  return vertices;
}
