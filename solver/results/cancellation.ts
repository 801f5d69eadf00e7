/**
 * In the open space of boundary elements, B is the sources' field plus that of the bodies which answer it. Within an open shield the two
 * nearly cancel, and the error of the second stays. A closed cavity has its own equations, and is spared.
 */
import { vectorAt } from '../../src/project/vector.ts';
import { layerSources, partOfLayer, somePanels, type Panels } from '../bem/fields/layers.ts';
import { DIGITS, SourceSum } from '../bem/fields/source-sum.ts';
import { panelCount, type Surface } from '../bem/surface.ts';
import { scoped } from '../kernels/memory.ts';
import { DisjointSets } from '../linalg/disjoint-sets.ts';
import { fieldInAir, openSpace, spacesAt, wholeLayer, wholePanels } from '../physics/exterior/air-field.ts';
import type { AirSpace } from '../physics/exterior/air-space.ts';
import type { Frame, Solution } from '../physics/solution.ts';
import { partsOf } from './combine.ts';
import { describePoint, type PlanContext } from './plan.ts';

/** For each order, the share of the sources' field below which the error of a default mesh may pass 1 % of what is left. */
const LEAST_REST = [0.01, 0.002, 0.001];

const knownDrivers = new WeakMap<Surface, { chosen: number[]; panels: Panels }>();

/** The panels, with their images, of each connected surface that a magnet or a coil is part of. */
function drivingPanels({ surface, sides }: AirSpace, { model, mesh }: PlanContext) {
  if (!knownDrivers.has(surface)) {
    const { corners, images } = surface;
    const pieces = new DisjointSets(surface.onMirror.length);
    corners.forEach((corner, slot) => pieces.join(corner, corners[slot - (slot % 3)]));
    const pieceOf = (panel: number): number => pieces.find(corners[3 * panel]);
    const drives = model.bodies.map(({ coil, magnetization }) => !!(coil || magnetization));
    const driving = new Set(sides.flatMap(({ cell }, panel) => (drives[mesh.regions[cell]] ? [pieceOf(panel)] : [])));
    const own = [...sides.keys()].filter((panel) => driving.has(pieceOf(panel)));
    const chosen = images.flatMap((_, image) => own.map((panel) => image * panelCount(surface) + panel));
    knownDrivers.set(surface, { chosen, panels: somePanels(wholePanels(surface), chosen) });
  }
  return knownDrivers.get(surface)!;
}

/** What would be left of B in the open space without the surfaces that only answer the field. */
function drivingField(solution: Solution, points: Float64Array, context: PlanContext): Float64Array {
  const { appliedField, outsideCurrents = [], air } = solution;
  const open = air![openSpace(air!)];
  const inOpen = outsideCurrents.flatMap((own) => (air![own.space] === open ? [{ ...own, space: -1 }] : []));
  const field = fieldInAir({ air: [], appliedField, outsideCurrents: inOpen }, points, DIGITS.view);
  const { chosen, panels } = drivingPanels(open, context);
  if (chosen.length === 0) return field;
  const sources = layerSources(partOfLayer(wholeLayer(open.traces), chosen, panels));
  return scoped(() => new SourceSum(sources, DIGITS.view).at(points)).map((value, at) => value + field[at]);
}

/** `fields` holds B at the points, for each part of the frame. */
export function warnOfCancellation(
  frame: Frame,
  points: Float64Array,
  fields: Float64Array[],
  context: PlanContext,
): void {
  const air = frame.solution.air!;
  const open = openSpace(air);
  if (
    open < 0 ||
    drivingPanels(air[open], context).chosen.length === wholePanels(air[open].surface).orientations.length
  )
    return;
  const driving = partsOf(frame).map((part) => drivingField(part, points, context));
  const sizeAt = (parts: Float64Array[], k: number): number =>
    Math.hypot(...parts.flatMap((part) => vectorAt(part, k)));
  let least = { rest: LEAST_REST[air[open].traces.order - 1], point: -1 };
  spacesAt(air, points).forEach((space, point) => {
    const rest = sizeAt(fields, point) / sizeAt(driving, point);
    if (space === open && rest < least.rest) least = { rest, point };
  });
  if (least.point < 0) return;
  context.warn({
    path: context.path,
    message:
      `At ${describePoint(vectorAt(points, least.point), context, 4)} the bodies cancel all but ` +
      `${Number((100 * least.rest).toPrecision(2))} % of the sources' field, and the error of boundary elements may be large beside that rest. ` +
      'Set "exterior.method" to "elements", which solves for the rest itself.',
  });
}
