/** The field at a point, be it in a cell or in air that has none. */
import { remembered } from '../../src/project/lazy.ts';
import type { Vector } from '../../src/project/model.ts';
import { vectorAt } from '../../src/project/vector.ts';
import { sidePanels } from '../bem/fields/cell-currents.ts';
import { nearestFoot } from '../bem/fields/nearest.ts';
import { DIGITS } from '../bem/fields/source-sum.ts';
import { locate, surfaceError, type Location } from '../mesh/locate.ts';
import { AIR, type Mesh } from '../mesh/mesh.ts';
import { boundarySides } from '../mesh/topology.ts';
import { fieldInAir } from '../physics/exterior/air-field.ts';
import type { Solution } from '../physics/solution.ts';
import { fluxDensityAt, type BodyPoint } from './bodies.ts';
import { warnOfCancellation } from './cancellation.ts';
import { partsOf } from './combine.ts';
import type { PlanContext } from './plan.ts';

export interface AirPoint {
  at: Vector;
}

export type FieldPoint = BodyPoint | AirPoint;

export const isInCell = (point: FieldPoint): point is BodyPoint => 'cell' in point;

export const regionAt = (mesh: Mesh, point: FieldPoint): number => (isInCell(point) ? mesh.regions[point.cell] : AIR);

export function flatPoints(points: Vector[]): Float64Array {
  const flat = new Float64Array(3 * points.length);
  points.forEach((point, k) => flat.set(point, 3 * k));
  return flat;
}

/** Of a mesh without air, all that faces the air. */
export const outerPanels = remembered((mesh: Mesh) => sidePanels(mesh, boundarySides(mesh)));

/** The cells that touch a point, as `locate` has it, and the point of the unmeshed air if it touches that. */
export function whereIs(mesh: Mesh, at: Vector): { cells: Location[]; air?: AirPoint } {
  const cells = locate(mesh, at);
  if (!mesh.isBare) return { cells };
  if (cells.length === 0) return { cells, air: { at } };
  const foot = nearestFoot(outerPanels(mesh), at);
  const isInside = cells.some(({ contained }) => contained);
  const width = Math.max(...cells.map(({ cell }) => surfaceError(mesh, cell, foot.normal).typical)) + 1e-6 * foot.size;
  if (foot.distance <= width) return { cells, air: { at: isInside ? foot.position : at } };
  return isInside ? { cells } : { cells: [], air: { at } };
}

/** Gives what reads B at all of these points. Those in the air are summed together, which is far faster than one by one. */
export function planFields(points: FieldPoint[], context: PlanContext): (solution: Solution) => Vector[] {
  const inAir = flatPoints(points.flatMap((point) => (isInCell(point) ? [] : [point.at])));
  const readAir = remembered((solution: Solution) => fieldInAir(solution, inAir, DIGITS.output));
  if (inAir.length > 0)
    context.check?.((frame) => warnOfCancellation(frame, inAir, partsOf(frame).map(readAir), context));
  return (solution) => {
    let next = 0;
    return points.map((point) =>
      isInCell(point) ? fluxDensityAt(solution, point) : vectorAt(readAir(solution), next++),
    );
  };
}
