import type { Vector } from '../../../src/project/model.ts';
import { partsOf } from '../combine.ts';
import type { Evaluator, PlanContext } from '../plan.ts';
import { fluxDensityField, placeSingleProbe, planProbes } from '../probe.ts';

/** |B applied| / |B| at a point, with the norms of complex vectors in a harmonic study. */
export function planShieldingFactor({ at }: { at: Vector }, context: PlanContext): Evaluator {
  const read = planProbes([placeSingleProbe(at, context, fluxDensityField)], context);
  return (frame) => {
    const parts = partsOf(frame);
    const applied = Math.hypot(...parts.flatMap(({ appliedField }) => appliedField));
    return { value: applied / Math.hypot(...parts.flatMap((part) => read(part)[0])), unit: '1' };
  };
}
