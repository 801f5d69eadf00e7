/** Measures of a coarsened mesh, taken from its cells and points alone. */
import type { Vector } from '../../../src/project/model.ts';
import { distance, vectorAt } from '../../../src/project/vector.ts';
import type { Coarsened } from '../../mesh/coarsen/index.ts';
import { aspectRatio, determinant } from '../../mesh/coarsen/shape.ts';
import { pointFinder } from '../../mesh/locate.ts';
import { vertexCount, type Mesh } from '../../mesh/mesh.ts';
import { oppositeSide, selectSides, sideVertices, type Side } from '../../mesh/topology.ts';

/** The inner facets whose two cells lie on the same side of them, as happens beside an inverted cell. */
export function foldCount(mesh: Mesh): number {
  const { dimension, cells, points } = mesh;
  const heightOf = (side: Side): number =>
    determinant(points, [...sideVertices(mesh, side), cells[(dimension + 1) * side.cell + dimension - side.local]]);
  const inner = selectSides(mesh, (cell, neighbour) => neighbour > cell);
  return inner.filter((side) => !(heightOf(side) * heightOf(oppositeSide(mesh, side)) < 0)).length;
}

export function worstAspect({ dimension, cells, points }: Mesh): number {
  let worst = 0;
  for (let at = 0; at < cells.length; at += dimension + 1) {
    const [a, b, ...others] = cells.subarray(at, at + dimension + 1);
    worst = Math.max(worst, Math.min(aspectRatio(points, [a, b, ...others]), aspectRatio(points, [b, a, ...others])));
  }
  return worst;
}

export const lostCorners = (mesh: Mesh, corners: Vector[]): number =>
  corners.filter((corner) => !mesh.cells.some((vertex) => distance(vectorAt(mesh.points, vertex), corner) < 1e-9))
    .length;

/** The greatest errors in a constant, and in the coordinates of the fine vertices that the coarse mesh covers. */
export function interpolationErrors(fine: Mesh, { mesh, weights }: Coarsened): { constant: number; linear: number } {
  const { rowStart, columns, values } = weights;
  const find = pointFinder(mesh);
  const errors = { constant: 0, linear: 0 };
  for (let vertex = 0; vertex < vertexCount(fine); vertex++) {
    const [point, image]: Vector[] = [vectorAt(fine.points, vertex), [0, 0, 0]];
    let sum = 0;
    for (let k = rowStart[vertex]; k < rowStart[vertex + 1]; k++) {
      sum += values[k];
      for (let axis = 0; axis < 3; axis++) image[axis] += values[k] * mesh.points[3 * columns[k] + axis];
    }
    errors.constant = Math.max(errors.constant, Math.abs(sum - 1));
    const error = distance(image, point);
    if (!(error <= errors.linear) && find(point)) errors.linear = error;
  }
  return errors;
}
