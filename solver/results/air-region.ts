/** Reading the field at many points of a region, and finding out whether the region is free of sources. */
import type { Vector } from '../../src/project/model.ts';
import { InputError } from '../../src/project/problems.ts';
import { add, distance, subtract } from '../../src/project/vector.ts';
import type { Ball } from '../mesh/bounds.ts';
import { CellMap } from '../mesh/cell-map.ts';
import { cellsInBox, type CellPoint } from '../mesh/locate.ts';
import type { Mesh, Side } from '../mesh/mesh.ts';
import { bisect, middleOf, pointAt, type Patch } from '../mesh/patch.ts';
import { sidePatch } from '../mesh/side-patch.ts';
import { selectSides } from '../mesh/topology.ts';
import { isSource } from './bodies.ts';
import { isInCell, regionAt, whereIs, type FieldPoint } from './field-points.ts';
import { describePoint, outsideAdvice, type PlanContext } from './plan.ts';

/**
 * Finds points that follow each other closely, on the air's side of any surface. `what` names their region in the error for
 * one that is outside the model.
 */
export function locateAll(points: Vector[], what: string, context: PlanContext): FieldPoint[] {
  const { model, mesh, path } = context;
  const map = new CellMap(mesh);
  const inAir = ({ cell }: CellPoint): boolean => !isSource(model, model.bodies[mesh.regions[cell]]);
  let latest: CellPoint | undefined;
  return points.map((point) => {
    const again = latest && inStraightCell(mesh, map, latest.cell, point);
    const { cells, air } = again ? { cells: [again], air: undefined } : whereIs(mesh, point);
    latest = cells.find(inAir) ?? (air ? undefined : cells[0]);
    if (latest ?? air) return (latest ?? air)!;
    const message = `The ${what} leaves the model: ${describePoint(point, context)} is outside. ${outsideAdvice(model)}`;
    throw new InputError({ path, message });
  });
}

/** How many values at these points have errors of their own: those in one cell count as one. */
export const independentCount = (points: FieldPoint[]): number =>
  new Set(points.map((point) => (isInCell(point) ? point.cell : point))).size;

function inStraightCell(mesh: Mesh, map: CellMap, cell: number, point: Vector): CellPoint | undefined {
  if (mesh.curvedIndex[cell] >= 0) return undefined;
  const inverse = new Float64Array(9);
  map.moveTo(cell, 0, 0, 0).inverseTranspose(inverse);
  const [x, y, z] = subtract(point, map.position);
  const reference = [0, 1, 2].map((j) => inverse[j] * x + inverse[3 + j] * y + inverse[6 + j] * z) as Vector;
  const isInside = Math.min(...reference) >= 0 && reference[0] + reference[1] + reference[2] <= 1;
  return isInside ? { cell, reference } : undefined;
}

export interface AirRegion {
  /** Holds the region. */
  bounds: Ball;
  /** How far a point is inside; negative outside, by no more than the distance. */
  depth(point: Vector): number;
  /** The size of its features, such as its radius. */
  size: number;
  /** Some of its points. */
  samples: FieldPoint[];
}

/** As shares of a region's size: how far a curved surface that only touches it may seem to enter, and how finely we look. */
const [GRAZING, FINEST] = [2e-3, 0.03];

/** A magnetic or current-carrying body that reaches into the region, if there is one. */
export function sourceIn(
  { bounds, depth, size, samples }: AirRegion,
  { model, mesh }: PlanContext,
): number | undefined {
  const { regions } = mesh;
  const sources = model.bodies.map((body) => isSource(model, body));
  const sampled = samples.find((point) => sources[regionAt(mesh, point)]);
  if (sampled) return regionAt(mesh, sampled);

  const enters = (patch: Patch): boolean => {
    const middle = pointAt(patch, middleOf(patch));
    const reach = Math.max(...patch.corners.map((corner) => distance(corner, middle)));
    if ([middle, ...patch.corners].some((point) => depth(point) > GRAZING * size)) return true;
    return depth(middle) + reach > 0 && reach > FINEST * size && bisect(patch).some(enters);
  };
  const margin: Vector = [bounds.radius, bounds.radius, bounds.radius];
  const near = new Set(cellsInBox(mesh, subtract(bounds.center, margin), add(bounds.center, margin)));
  const isInside = (side: Side): boolean => near.has(side.cell) && enters(sidePatch(mesh, side));
  const solid = selectSides(mesh, (cell, across) => sources[regions[cell]] && regions[across] !== regions[cell]).find(
    isInside,
  );
  return solid
    ? regions[solid.cell]
    : mesh.sheets?.find(({ body, sides }) => sources[body] && isInside(sides[0]))?.body;
}
