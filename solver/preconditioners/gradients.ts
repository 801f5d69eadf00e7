/** The gradients of the hat functions, as columns of a matrix on the free first-order edge unknowns. */
import type { Space } from '../fem/space.ts';
import { scoped } from '../kernels/memory.ts';
import { DisjointSets } from '../linalg/disjoint-sets.ts';
import { product } from '../linalg/sparse-product.ts';
import { buildMatrix, diagonal, type SparseMatrix } from '../linalg/sparse.ts';
import { vertexCount } from '../mesh/mesh.ts';
import { edgesOf } from '../mesh/topology.ts';
import { LEAST_ENERGY } from './smoothers.ts';

/** Vertices on tied sides share a column. Those on a fixed boundary have one too, for the part of their gradient that is free. */
export function discreteGradient({ mesh, element, blockEnds, firstOfEntity, flips }: Space): SparseMatrix {
  const { count, vertices, ofCell } = edgesOf(mesh);
  const isFlipped = new Uint8Array(count);
  if (flips) ofCell.forEach((edge, k) => (isFlipped[edge] = flips[element.value.size * Math.floor(k / 6) + (k % 6)]));
  // Item 2v stands for vertex v, and 2v + 1 for its negative.
  const ties = new DisjointSets(2 * vertexCount(mesh));
  const itemAt = (edge: number, end: number): number => 2 * vertices[2 * edge + end] + isFlipped[edge];
  const edgeOf = new Int32Array(blockEnds[0]).fill(-1);
  firstOfEntity[0].forEach((unknown, edge) => {
    if (unknown >= edgeOf.length) return;
    if (edgeOf[unknown] < 0) return void (edgeOf[unknown] = edge);
    for (const end of [0, 1])
      for (const side of [0, 1]) ties.join(itemAt(edge, end) ^ side, itemAt(edgeOf[unknown], end) ^ side);
  });
  return scoped((keep) => {
    const G = buildMatrix(edgeOf.length, vertexCount(mesh), (unknown, add) => {
      const [start, end] = [0, 1].map((own) => ties.find(itemAt(edgeOf[unknown], own)));
      const [atStart, atEnd] = [start & 1 ? 1 : -1, end & 1 ? -1 : 1];
      if (start >> 1 === end >> 1) return add(end >> 1, atStart + atEnd);
      add(start >> 1, atStart);
      add(end >> 1, atEnd);
    });
    const isUsed = new Uint8Array(G.width);
    for (const vertex of G.columns) isUsed[vertex] = 1;
    return keep(() => selectColumns(G, (vertex) => isUsed[vertex] === 1));
  });
}

export function selectColumns(P: SparseMatrix, isKept: (column: number) => boolean): SparseMatrix {
  let count = 0;
  const numbers = new Int32Array(P.width).map((_, column) => (isKept(column) ? count++ : -1));
  return buildMatrix(P.rows, count, (row, add) => {
    for (let k = P.rowStart[row]; k < P.rowStart[row + 1]; k++)
      if (numbers[P.columns[k]] >= 0) add(numbers[P.columns[k]], P.values[k]);
  });
}

/** Tells whether a column p of P is outside the kernel of A: whether pᵀ A p is more than the rounding errors of its terms. */
export const hasEnergy = (A: SparseMatrix, P: SparseMatrix): ((column: number) => boolean) =>
  scoped(() => {
    const [AP, scales] = [product(A, P), diagonal(A)];
    const excess = new Float64Array(P.width);
    for (let row = 0; row < P.rows; row++) {
      for (let k = P.rowStart[row], m = AP.rowStart[row]; k < P.rowStart[row + 1]; k++) {
        while (m < AP.rowStart[row + 1] - 1 && AP.columns[m] < P.columns[k]) m++;
        excess[P.columns[k]] += P.values[k] * (AP.values[m] - LEAST_ENERGY * scales[row] * P.values[k]);
      }
    }
    return (column) => excess[column] > 0;
  });
