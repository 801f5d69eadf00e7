import type { Bound, Winding } from '../../../src/project/model.ts';
import { skinFactorOf } from '../../physics/materials/alternating.ts';
import type { Solution } from '../../physics/solution.ts';
import { namesOf } from '../bodies.ts';
import { constant } from '../combine.ts';
import type { Evaluator, OutputOf, PlanContext } from '../plan.ts';

/** Of coils in series with their twins, to direct current unless a frequency is given. One without a conductivity has none. */
export const resistanceOf = (winding: Winding, solution: Solution, frequency = 0, bound?: Bound): number =>
  winding.reduce((sum, body) => {
    const { material, coil } = solution.model.bodies[body];
    const conductivity =
      (material.conductivity * coil!.fillFactor) / skinFactorOf(solution.model.bodies[body], 2 * Math.PI * frequency);
    return conductivity > 0 ? sum + solution.resistanceFactor(body, bound) / conductivity : sum;
  }, 0);

export function planResistance({ winding, bound }: OutputOf<'resistance'>, context: PlanContext): Evaluator {
  const { model, mesh, path, warn } = context;
  const isCurved = (body: number): boolean =>
    mesh.regions.some((region, cell) => region === body && mesh.curvedIndex[cell] >= 0);
  const curved = bound ? winding.filter(isCurved) : [];
  if (curved.length > 0) {
    const message =
      `This bound is for the meshed shape of ${namesOf(model, curved)}, whose curved faces miss the true ones a little. ` +
      'That can matter more than the gap between the bounds. The error bar of a "study.tolerance" covers it.';
    warn({ path: `${path}.bound`, message });
  }
  return constant({ unit: 'Ω' }, (solution) => resistanceOf(winding, solution, 0, bound));
}
