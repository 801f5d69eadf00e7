import type { Model, Vector } from '../../src/project/model.ts';
import { InputError } from '../../src/project/problems.ts';
import { add, scale } from '../../src/project/vector.ts';
import type { CellPoint } from '../mesh/locate.ts';
import { AIR, type Mesh } from '../mesh/mesh.ts';
import type { Solution } from '../physics/solution.ts';
import { refuseUnsolved, isMagnetic, isSource, type BodyPoint } from './bodies.ts';
import { planFields, whereIs, type FieldPoint } from './field-points.ts';
import { isOnKink } from './kinks.ts';
import { describePoint, outsideAdvice, type PlanContext } from './plan.ts';

/** Where the field at one point is read. */
export interface Probe<Point extends FieldPoint = FieldPoint> {
  at: Vector;
  /** The points whose fields are averaged. */
  samples: Point[];
  /** Where the field jumps at the point: the region whose side is read, and one across the jump. */
  jump?: { side: number; across: number };
}

/** A field that can be probed. `place` finds a point in the mesh, or blames `path`. */
export interface ProbedField<Point extends FieldPoint = FieldPoint> {
  symbol: string;
  place(at: Vector, path: string, context: PlanContext): Probe<Point>;
}

export const fluxDensityField: ProbedField = { symbol: 'B', place: placeProbe };

export function findPoint(at: Vector, path: string, context: PlanContext): ReturnType<typeof whereIs> {
  const found = whereIs(context.mesh, at);
  refuseUnsolved(
    found.cells.map(({ cell }) => context.mesh.regions[cell]),
    path,
    context.model,
  );
  if (found.cells.length > 0 || found.air) return found;
  const message = `The point ${describePoint(at, context)} is outside the model. ${outsideAdvice(context.model)}`;
  throw new InputError({ path, message });
}

/** Where B jumps, the probe is on the side of the later body. */
function placeProbe(at: Vector, path: string, context: PlanContext): Probe {
  const { model, mesh } = context;
  const { cells: touching, air } = findPoint(at, path, context);
  if (touching.length === 0) return { at, samples: [air!] };
  const inSheet = sheetSamples(touching, mesh, (body) => isSource(model, model.bodies[body]));
  if (inSheet.length > 0) {
    return {
      at,
      samples: inSheet,
      jump: { side: mesh.sheets![inSheet[0].facet].body, across: mesh.regions[inSheet[0].cell] },
    };
  }
  const regions = [...touching.map(({ cell }) => mesh.regions[cell]), ...(air ? [AIR] : [])];
  const side = Math.max(...regions);
  const isAlike = (region: number) => region === side || magneticLaw(model, region) === magneticLaw(model, side);
  const alike = touching.filter((_, k) => isAlike(regions[k]));
  const containing = alike.filter(({ contained }) => contained);
  const across = regions.find((region) => !isAlike(region));
  const differ = (region: number, other: number) => magneticLaw(model, region) !== magneticLaw(model, other);
  if (across !== undefined && context.errorControl && isOnKink(mesh, at, differ)) context.errorControl.hasNoLimit();
  return {
    at,
    samples: containing.length > 0 ? containing : alike,
    jump: across === undefined ? undefined : { side, across },
  };
}

/** The point in each facet of the latest sheet that it lies on, of those that count. */
export function sheetSamples(
  touching: CellPoint[],
  mesh: Mesh,
  counts: (body: number) => boolean,
): (Required<BodyPoint> & { body: number })[] {
  if (touching.length < 2 || !mesh.sheets) return [];
  const inCell = new Map(touching.map((point) => [point.cell, point]));
  const on = mesh.sheets.flatMap(({ body, sides }, facet) =>
    sides.every(({ cell }) => inCell.has(cell)) && counts(body) ? [{ ...inCell.get(sides[0].cell)!, facet, body }] : [],
  );
  return on.filter(({ body }) => on.every((other) => other.body <= body));
}

/** Equal for two regions if B is continuous between them, as between a coil and the air. */
function magneticLaw(model: Model, region: number): string {
  const body = region < 0 ? undefined : model.bodies[region];
  if (!body || !isMagnetic(body)) return '';
  const { bh, relativePermeability, principalPermeabilities, remanence, demagnetization } = body.material;
  const law = [bh ?? principalPermeabilities ?? relativePermeability, remanence, demagnetization];
  return JSON.stringify([law, body.magnetization, body.materialAxes, body.lamination]);
}

/** Gives one warning for all the probes of an output that lie where the field jumps. */
export function warnOfJumps(probes: Probe[], path: string, context: PlanContext, { symbol }: ProbedField): void {
  const [first, ...others] = probes.filter(({ jump }) => jump);
  if (!first?.jump) return;
  const name = (region: number) => (region < 0 ? 'the air' : `"${context.model.bodies[region].name}"`);
  const [side, across] = [name(first.jump.side), name(first.jump.across)];
  const more = others.length > 0 ? ` The later body is likewise taken at ${others.length} more of the points.` : '';
  const isSheet = context.model.bodies[first.jump.side].sheet;
  const surface = isSheet ? `the sheet ${side}` : `the surface between ${side} and ${across}`;
  context.warn({
    path,
    message:
      `The point ${describePoint(first.at, context)} is on ${surface}, where ${symbol} jumps. ` +
      `The value is that in ${side}; move the point off the surface to choose a side.${more}`,
  });
}

/** The probe of an output that has the key `at`. */
export function placeSingleProbe<Point extends FieldPoint>(
  at: Vector,
  context: PlanContext,
  field: ProbedField<Point>,
): Probe<Point> {
  const path = `${context.path}.at`;
  const probe = field.place(at, path, context);
  warnOfJumps([probe], path, context, field);
  return probe;
}

/** Gives what reads B at each probe. */
export function planProbes(probes: Pick<Probe, 'samples'>[], context: PlanContext): (solution: Solution) => Vector[] {
  const read = planFields(
    probes.flatMap(({ samples }) => samples),
    context,
  );
  return (solution) => {
    const fields = read(solution);
    let next = 0;
    return probes.map(({ samples: { length } }) => scale(fields.slice(next, (next += length)).reduce(add), 1 / length));
  };
}
