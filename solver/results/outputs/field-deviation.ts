import type { Vector } from '../../../src/project/model.ts';
import { add, dot, scale, subtract } from '../../../src/project/vector.ts';
import type { Solution } from '../../physics/solution.ts';
import { extentOf, forEachVolume, warnOfTwins } from '../bodies.ts';
import { withSensitivity } from '../combine.ts';
import { isInCell } from '../field-points.ts';
import { fieldDegree, type Evaluator, type OutputOf, type PlanContext } from '../plan.ts';
import { fluxDensityField, planProbes, type Probe } from '../probe.ts';
import { placeProbes } from './probes.ts';

/** Where B is read once, with its share of the mean. */
type Reading = Pick<Probe, 'samples'> & { weight: number };

function readingsOf({ place }: OutputOf<'fieldDeviation'>, context: PlanContext): Reading[] {
  if (place.type !== 'body')
    return placeProbes(place, fluxDensityField, context).map(({ samples }, _, all) => ({
      samples,
      weight: 1 / all.length,
    }));
  const readings: Reading[] = [];
  warnOfTwins('deviation', [place.body], context);
  forEachVolume(context, extentOf([place.body], context), 2 * fieldDegree(context.model), (point, weight) =>
    readings.push({ samples: [point], weight }),
  );
  const volume = readings.reduce((sum, { weight }) => sum + weight, 0);
  return readings.map((reading) => ({ ...reading, weight: reading.weight / volume }));
}

/** The root mean square of |B − wanted field|. Without a target, that is the mean of B, or its part along a direction. */
export function planFieldDeviation(output: OutputOf<'fieldDeviation'>, context: PlanContext): Evaluator {
  const { target, direction } = output;
  const readings = readingsOf(output, context);
  const read = planProbes(readings, context);
  const missesOf = (solution: Solution): { misses: Vector[]; size: number } => {
    const fields = read(solution);
    const mean = fields.map((field, k) => scale(field, readings[k].weight)).reduce(add);
    const uniform = direction ? scale(direction, dot(mean, direction)) : mean;
    const misses = fields.map((field, k) => subtract(field, target ? (target[k] ?? target[0]) : uniform));
    return { misses, size: Math.sqrt(misses.reduce((sum, miss, k) => sum + readings[k].weight * dot(miss, miss), 0)) };
  };
  // The mean is the nearest uniform field, so its own change does not count.
  return withSensitivity(
    ({ solution }) => ({ value: missesOf(solution).size, unit: 'T' }),
    (solution, [factor], visit) => {
      const { misses, size } = missesOf(solution);
      readings.forEach(({ samples, weight }, k) => {
        const derivative = scale(misses[k], size > 0 ? (factor * weight) / (size * samples.length) : 0);
        for (const sample of samples.filter(isInCell)) visit(sample, derivative);
      });
    },
  );
}
