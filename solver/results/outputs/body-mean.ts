import type { Vector } from '../../../src/project/model.ts';
import { scale } from '../../../src/project/vector.ts';
import { extentOf, fluxDensityAt, forEachVolume, warnOfTwins } from '../bodies.ts';
import { linear, withSensitivity } from '../combine.ts';
import { fieldDegree, reported, type Evaluator, type PlanContext } from '../plan.ts';

/** ∫ B dV / ∫ dV over a body. In axisymmetry dV = 2πr dr dz, and the components are the means of Br and Bz. */
export function planBodyMean({ body }: { body: number }, context: PlanContext): Evaluator {
  const extent = extentOf([body], context);
  warnOfTwins('mean', [body], context);
  const evaluate = linear({ unit: 'T' }, (solution) => {
    const integral: Vector = [0, 0, 0];
    let volume = 0;
    forEachVolume(context, extent, fieldDegree(context.model) + 1, (point, weight) => {
      const field = fluxDensityAt(solution, point);
      for (let i = 0; i < 3; i++) integral[i] += weight * field[i];
      volume += weight;
    });
    return reported(scale(integral, 1 / volume), context.mesh);
  });
  return withSensitivity(evaluate, (_, [x, y, z = 0], visit) => {
    let volume = 0;
    forEachVolume(context, extent, fieldDegree(context.model) + 1, (_, weight) => (volume += weight));
    forEachVolume(context, extent, fieldDegree(context.model) + 1, (point, weight) =>
      visit(point, scale([x, y, z], weight / volume)),
    );
  });
}
