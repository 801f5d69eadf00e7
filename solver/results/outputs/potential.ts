import type { BodyPoint } from '../bodies.ts';
import type { Evaluator, OutputOf, PlanContext } from '../plan.ts';
import { findPoint, type ProbedField } from '../probe.ts';
import { placeProbes, readAll } from './probes.ts';

/** A is continuous but for a sheet, on which it is the mean of the two sides. */
const potentialField: ProbedField<BodyPoint> = {
  symbol: 'A',
  place(at, path, context) {
    const touching = findPoint(at, path, context).cells;
    const containing = touching.filter(({ contained }) => contained);
    return { at, samples: containing.length > 0 ? containing : touching };
  },
};

/** A along z in a planar model, and the flux 2π r A through the circle in an axisymmetric one. */
export function planPotential({ place }: OutputOf<'potential'>, context: PlanContext): Evaluator {
  const isRound = context.model.dimension === 'axisymmetric';
  const probes = placeProbes(place, potentialField, context);
  return readAll(place, probes, isRound ? 'Wb' : 'Wb/m', context, (solution) =>
    probes.map(({ at, samples }) => {
      const sum = samples.reduce((total, { cell, reference }) => total + solution.potential(cell, reference), 0);
      return ((isRound ? 2 * Math.PI * at[0] : 1) * sum) / samples.length;
    }),
  );
}
