/** Fields at a point, or at evenly spaced points of a line with both its ends. */
import { between, scale } from '../../../src/project/vector.ts';
import type { Solution } from '../../physics/solution.ts';
import { linear, withDerivative } from '../combine.ts';
import { currentDensityField, readCurrentDensity } from '../current-probe.ts';
import { isInCell, type FieldPoint } from '../field-points.ts';
import { describePoint, reported, type Evaluator, type OutputOf, type PlanContext } from '../plan.ts';
import { fluxDensityField, placeSingleProbe, planProbes, warnOfJumps, type Probe, type ProbedField } from '../probe.ts';

type PointOrLine = OutputOf<'currentDensity'>['place'];

export function planFluxDensity(place: PointOrLine, context: PlanContext): Evaluator {
  const probes = placeProbes(place, fluxDensityField, context);
  const { mesh } = context;
  const read = planProbes(probes, context);
  const evaluate = readAll(place, probes, 'T', context, (solution) => read(solution).map((B) => reported(B, mesh)));
  return withDerivative(evaluate, (_, direction, visit) =>
    probes.forEach(({ samples }, k) => {
      const [x, y, z = 0] = direction.slice(mesh.dimension * k, mesh.dimension * (k + 1));
      if (x || y || z)
        for (const sample of samples.filter(isInCell)) visit(sample, scale([x, y, z], 1 / samples.length));
    }),
  );
}

/** In 2D it is a number, along z or φ. */
export function planCurrentDensity({ place }: OutputOf<'currentDensity'>, context: PlanContext): Evaluator {
  const probes = placeProbes(place, currentDensityField, context);
  if (probes.every(({ samples }) => samples.length === 0)) {
    const subject =
      place.type === 'point' ? `The point ${describePoint(place.at, context)} is in no` : 'No point is in a';
    context.warn({ path: context.path, message: `${subject} coil or conductor, so the current density is zero.` });
  }
  return readAll(place, probes, 'A/m²', context, (solution) =>
    probes.map((probe) => {
      const density = readCurrentDensity(probe, solution);
      return context.mesh.dimension === 2 ? density[2] : density;
    }),
  );
}

export function placeProbes<Point extends FieldPoint>(
  place: PointOrLine,
  field: ProbedField<Point>,
  context: PlanContext,
): Probe<Point>[] {
  if (place.type === 'point') return [placeSingleProbe(place.at, context, field)];
  const { path } = context;
  if (place.type === 'points') {
    const probes = place.at.map((at) => field.place(at, path, context));
    warnOfJumps(probes, path, context, field);
    return probes;
  }
  const { from, to, points } = place;
  // The ends come first, since an end that is outside is the one to blame.
  field.place(from, `${path}.from`, context);
  field.place(to, `${path}.to`, context);
  const probes = Array.from({ length: points }, (_, k) =>
    field.place(between(from, to, k / Math.max(points - 1, 1)), path, context),
  );
  warnOfJumps(probes, path, context, field);
  return probes;
}

export function readAll(
  place: PointOrLine,
  probes: Probe[],
  unit: string,
  { mesh }: PlanContext,
  read: (solution: Solution) => (number | number[])[],
): Evaluator {
  if (place.type === 'point') return linear({ unit }, (solution) => read(solution)[0]);
  const positions = probes.map(({ at }) => reported(at, mesh));
  return linear({ unit, positions }, (solution) => read(solution) as number[] | number[][]);
}
