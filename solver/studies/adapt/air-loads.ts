/** By reciprocity, the derivative of m · B at a point of unmeshed air is the load that a dipole m there puts on the surfaces. */
import type { Vector } from '../../../src/project/model.ts';
import { imageOfField, imageOfPoint } from '../../../src/project/symmetry.ts';
import { norm, scale, subtract, vectorAt } from '../../../src/project/vector.ts';
import { nearestFoot } from '../../bem/fields/nearest.ts';
import { DIGITS } from '../../bem/fields/source-sum.ts';
import { formsOf } from '../../bem/forms.ts';
import { addScaled } from '../../linalg/vectors.ts';
import type { Discretization } from '../../physics/discretization.ts';
import { fieldInAir, spacesAt, wholePanels } from '../../physics/exterior/air-field.ts';
import type { Solution } from '../../physics/solution.ts';

/** Of an output's points, only so many with the greatest errors count. */
const MOST_DIPOLES = 32;
/** A dipole nearer to a panel than this share of its size is spread out, so that the panel's quadrature sees it. */
const NEAREST = 0.3;

interface Dipole {
  at: Vector;
  moment: Vector;
  /** The square of the radius over which it is spread. */
  spread: number;
}

/** Adds the load of half the sum of the squared errors at `points`, which are the changes from the `plain` solution to the `enriched` one. */
export function addAirLoad(
  { exterior, domain: { images }, formulation }: Discretization,
  [plain, enriched]: Solution[],
  points: Float64Array,
  load: Float64Array,
): void {
  const spaces = spacesAt(exterior!.spaces, points);
  const [before, after] = [plain, enriched].map((solution) => fieldInAir(solution, points, DIGITS.output, spaces));
  const worst = Array.from(spaces, (space, k) => {
    return { space, at: vectorAt(points, k), error: subtract(vectorAt(after, k), vectorAt(before, k)) };
  })
    .sort((a, b) => norm(b.error) - norm(a.error))
    .slice(0, MOST_DIPOLES);
  exterior!.spaces.forEach(({ surface }, space) => {
    const dipoles = worst
      .filter((point) => point.space === space)
      .flatMap(({ at, error }) => {
        const { size, distance } = nearestFoot(wholePanels(surface), at);
        const spread = Math.max(0, (NEAREST * size) ** 2 - distance ** 2);
        return images.map((image) => ({
          at: imageOfPoint(image, at),
          moment: imageOfField(image, scale(error, 1 / (4 * Math.PI))),
          spread,
        }));
      });
    if (dipoles.length === 0) return;
    const [potential, fluxDensity] = formsOf(surface, formulation.space.element.order, (at) => fieldsOf(dipoles, at));
    addScaled(1, exterior!.respondTo(space, { potential, fluxDensity, linking: 0 }).load, load);
  });
}

/** A = m × r / r³ and B = −grad (m · r / r³). */
function fieldsOf(dipoles: Dipole[], positions: Float64Array): Float64Array[] {
  const [A, B] = [new Float64Array(positions.length), new Float64Array(positions.length)];
  for (const { at, moment, spread } of dipoles) {
    const [mx, my, mz] = moment;
    for (let k = 0; k < positions.length; k += 3) {
      const x = positions[k] - at[0];
      const y = positions[k + 1] - at[1];
      const z = positions[k + 2] - at[2];
      const square = x * x + y * y + z * z + spread;
      const [fall, along] = [1 / (square * Math.sqrt(square)), (3 * (mx * x + my * y + mz * z)) / square];
      A[k] += fall * (my * z - mz * y);
      A[k + 1] += fall * (mz * x - mx * z);
      A[k + 2] += fall * (mx * y - my * x);
      B[k] += fall * (along * x - mx);
      B[k + 1] += fall * (along * y - my);
      B[k + 2] += fall * (along * z - mz);
    }
  }
  return [A, B];
}
