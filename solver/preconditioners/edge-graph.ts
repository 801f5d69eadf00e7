import type { Space } from '../fem/space.ts';
import { scoped, share } from '../kernels/memory.ts';
import { product } from '../linalg/sparse-product.ts';
import { diagonal, evenRows, transpose, type SparseMatrix } from '../linalg/sparse.ts';
import { edgesOf } from '../mesh/topology.ts';
import { virtualAir, type Network } from './virtual-air.ts';

/** What the solvers of a lowest-order edge system need to know of the mesh. */
export interface EdgeGraph {
  points: Float64Array;
  /** The start and end vertex of each free edge, in the order of the unknowns. */
  ends: Int32Array;
  /** See `Space.conducts`. */
  conducts: boolean;
  hasSheets: boolean;
  /** What stands in for boundary elements. */
  air?: Network;
}

export function edgeGraphOf({ mesh, blockEnds, freeCount, firstOfEntity, conducts, airSides }: Space): EdgeGraph {
  const { count, vertices } = edgesOf(mesh);
  const ends = new Int32Array(2 * blockEnds[0]);
  for (let edge = 0; edge < count; edge++) {
    const unknown = firstOfEntity[0][edge];
    if (unknown >= freeCount) continue;
    ends[2 * unknown] = vertices[2 * edge];
    ends[2 * unknown + 1] = vertices[2 * edge + 1];
  }
  return {
    points: mesh.points,
    ends,
    conducts,
    hasSheets: !!mesh.sheets?.length,
    air: airSides && virtualAir(mesh, airSides),
  };
}

/** About the greatest reluctivity next to each free edge, since a diagonal entry is about that over the edge's length. */
export function edgeReluctivities(A: SparseMatrix, { points, ends }: EdgeGraph): Float64Array {
  const result = diagonal({ ...A, rows: ends.length / 2 });
  for (let edge = 0; edge < result.length; edge++) {
    let square = 0;
    for (let axis = 0; axis < 3; axis++)
      square += (points[3 * ends[2 * edge] + axis] - points[3 * ends[2 * edge + 1] + axis]) ** 2;
    result[edge] *= Math.sqrt(square);
  }
  return result;
}

/** For each vertex, itself and its neighbours along free edges. */
export const vertexGraph = ({ points, ends }: EdgeGraph): SparseMatrix =>
  scoped((keep) => {
    const endsOfEdges = evenRows(share(ends), 2, points.length / 3);
    const edgesAt = transpose(endsOfEdges);
    return keep(() => product(edgesAt, endsOfEdges));
  });
