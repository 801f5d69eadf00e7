/** The matrices that join the lowest nodal, edge and face elements on tetrahedra, over the free unknowns of spaces without ties. */
import type { Vector } from '../../src/project/model.ts';
import { subtract, vectorAt } from '../../src/project/vector.ts';
import { buildMatrix, type SparseMatrix } from '../linalg/sparse.ts';
import { CellMap } from '../mesh/cell-map.ts';
import { edgesOfFaces, WALK_SIGNS } from '../mesh/cohomology.ts';
import { cellCount, localFacets, vertexCount, type Mesh } from '../mesh/mesh.ts';
import { areaNormal } from '../mesh/simplex.ts';
import { edgesOf, facetsOf } from '../mesh/topology.ts';
import type { Space } from './space.ts';

/** The edge or face of each free unknown. */
function freeEntities({ firstOfEntity, freeCount }: Space): Int32Array {
  const entities = new Int32Array(freeCount);
  firstOfEntity[0].forEach((unknown, entity) => unknown < freeCount && (entities[unknown] = entity));
  return entities;
}

/** D: the flux out of each cell. */
export function divergenceMatrix({ mesh, unknowns, freeCount }: Space): SparseMatrix {
  const map = new CellMap(mesh);
  // In a right-handed cell, a face points outwards if the corner that it lacks is even.
  const outwards = localFacets[3].map(([a, b, c]) => (-1) ** (a + b + c));
  return buildMatrix(cellCount(mesh), freeCount, (cell, add) => {
    const handedness = Math.sign(map.moveTo(cell, 1 / 4, 1 / 4, 1 / 4).determinant);
    outwards.forEach((sign, local) => {
      if (unknowns[4 * cell + local] < freeCount) add(unknowns[4 * cell + local], handedness * sign);
    });
  });
}

/** C: the circulation round each face, which is the flux of the curl through it. */
export function curlMatrix(faces: Space, edges: Space): SparseMatrix {
  const [entities, faceEdges] = [freeEntities(faces), edgesOfFaces(faces.mesh)];
  return buildMatrix(faces.freeCount, edges.freeCount, (row, add) =>
    WALK_SIGNS.forEach((sign, k) => {
      const unknown = edges.firstOfEntity[0][faceEdges[3 * entities[row] + k]];
      if (unknown < edges.freeCount) add(unknown, sign);
    }),
  );
}

/** Π: the circulations or fluxes of a nodal vector field, which has three numbers for each vertex. Cells count as straight. */
export function nodalVectorMatrix(space: Space): SparseMatrix {
  const { mesh, element, freeCount } = space;
  const onFaces = element.family === 'raviart-thomas';
  const [{ vertices }, count] = onFaces ? [facetsOf(mesh), 3] : [edgesOf(mesh), 2];
  const entities = freeEntities(space);
  return buildMatrix(freeCount, 3 * vertexCount(mesh), (row, add) => {
    const corners = [...vertices.subarray(count * entities[row], count * (entities[row] + 1))];
    const extent = extentOf(mesh, corners);
    for (const vertex of corners) extent.forEach((part, axis) => add(3 * vertex + axis, part / count));
  });
}

/** An edge as a vector, or a face's area along its normal. */
function extentOf({ points }: Mesh, vertices: number[]): Vector {
  const corners = vertices.map((vertex) => vectorAt(points, vertex));
  return corners.length === 3 ? areaNormal(corners) : subtract(corners[1], corners[0]);
}
