import { carriesCurrent, carriesEddyCurrents } from '../../src/project/conductors.ts';
import type { Vector } from '../../src/project/model.ts';
import { InputError } from '../../src/project/problems.ts';
import { add, scale } from '../../src/project/vector.ts';
import type { Solution } from '../physics/solution.ts';
import { namesOf, type BodyPoint } from './bodies.ts';
import { describePoint } from './plan.ts';
import { findPoint, sheetSamples, type Probe, type ProbedField } from './probe.ts';

/** On a conductor's surface, J is read inside it; between two, in the later. Outside all, a probe has no samples. */
export const currentDensityField: ProbedField<BodyPoint> = {
  symbol: 'J',
  place(at, path, context) {
    const { model, mesh } = context;
    const touching = findPoint(at, path, context).cells;
    const [onSheet] = sheetSamples(touching, mesh, (body) => carriesEddyCurrents(model, model.bodies[body]));
    if (onSheet) {
      const message =
        `The point ${describePoint(at, context)} is on the sheet ${namesOf(model, [onSheet.body])}, in which no ` +
        'current density is given. Ask for its "loss", or draw it as a solid body.';
      throw new InputError({ path, message });
    }
    const conductors = touching
      .map(({ cell }) => mesh.regions[cell])
      .filter((region) => region >= 0 && carriesCurrent(model, model.bodies[region]));
    const side = Math.max(...conductors);
    const inside = touching.filter(({ cell }) => mesh.regions[cell] === side);
    const containing = inside.filter(({ contained }) => contained);
    const across = conductors.find((region) => region !== side);
    return {
      at,
      samples: containing.length > 0 ? containing : inside,
      jump: across === undefined ? undefined : { side, across },
    };
  },
};

export const readCurrentDensity = ({ samples }: Probe<BodyPoint>, solution: Solution): Vector =>
  samples.reduce<Vector>(
    (sum, { cell, reference }) => add(sum, scale(solution.currentDensity(cell, reference), 1 / samples.length)),
    [0, 0, 0],
  );
