import type { Model, Output, Vector } from '../../../src/project/model.ts';
import { generators, imageOfPoint, imagesFrom } from '../../../src/project/symmetry.ts';
import { add, between, cross, distance, scale, subtract } from '../../../src/project/vector.ts';
import { ballAround, boundsOf, type Ball } from '../../mesh/bounds.ts';
import { cellsInBox, locate } from '../../mesh/locate.ts';
import type { Mesh } from '../../mesh/mesh.ts';
import { outputReach } from '../../mesh/sizing/output-sizes.ts';
import { isSource } from '../../results/bodies.ts';

/** Balls that cover the region which an output reads, if it is given by its place and size. */
function ballsOf(output: Output): Ball[] {
  if (output.type === 'homogeneity') return output.region.type === 'ball' ? [output.region] : [];
  if (output.type !== 'multipoles') return [];
  const { frame, radius, length = 0 } = output;
  const half = scale(cross(frame.xAxis, frame.yAxis), length / 2);
  const count = Math.min(1000, Math.ceil((2 * length) / radius) + 1);
  return Array.from({ length: count }, (_, k) => ({
    center: between(subtract(frame.origin, half), add(frame.origin, half), (k + 0.5) / count),
    radius: Math.hypot(radius, length / count / 2),
  }));
}

/** The cells of air in which outputs read the field at given places. If those moved, the outputs would jump as places change cells. */
export function heldCells(model: Model, mesh: Mesh): number[] {
  const images = imagesFrom(generators(model.symmetry));
  const copiesOf = (point: Vector): Vector[] => images.map((image) => imageOfPoint(image, point));
  const corners = mesh.dimension + 1;
  const inBall = (center: Vector, radius: number): number[] =>
    cellsInBox(mesh, subtract(center, [radius, radius, radius]), add(center, [radius, radius, radius])).filter(
      (cell) => {
        const own = ballAround(boundsOf(mesh.points, mesh.cells.subarray(corners * cell, corners * (cell + 1))));
        return distance(own.center, center) <= radius + own.radius;
      },
    );
  const cells = model.outputs.flatMap((output) => [
    ...ballsOf(output).flatMap(({ center, radius }) => copiesOf(center).flatMap((copy) => inBall(copy, radius))),
    ...outputReach(model, output)
      .flatMap(copiesOf)
      .flatMap((point) => locate(mesh, point).map(({ cell }) => cell)),
  ]);
  return cells.filter((cell) => !isSource(model, model.bodies[mesh.regions[cell]]));
}
