import { SolveError } from '../../../src/project/problems.ts';
import { scoped, zeros } from '../../kernels/memory.ts';
import type { Operator } from '../../linalg/operator.ts';
import { ritzValues } from '../../linalg/spectrum.ts';
import { addScaled, combine, copy } from '../../linalg/vectors.ts';

const LANCZOS_STEPS = 6;
/** Lanczos finds the ends of a spectrum from within, so their distance from 1 is taken this much larger. */
const WIDENING = 1.2;
const MOST_STEPS = 40;

/** The least and the largest eigenvalue of M A, which lie about 1. */
function spectrumOf(A: Operator, M: Operator, scales: Float64Array): [number, number] {
  return scoped(() => {
    const load = zeros(A.size);
    for (let k = 0; k < A.size; k++) load[k] = scales[k] * (((43758.5453 * Math.sin(k + 1) ** 2) % 1) - 0.5);
    let values = ritzValues(A, M, load, Math.min(LANCZOS_STEPS, A.size));
    if (values.at(-1)! > 1.2 * values[0]) values = ritzValues(A, M, load, Math.min(5 * LANCZOS_STEPS, A.size));
    return [Math.min(values[0], 1) ** WIDENING, Math.max(values.at(-1)!, 1) ** WIDENING];
  });
}

/**
 * A⁻¹ within `tolerance` in the energy norm, by a fixed number of steps on an approximate inverse M. That
 * is a polynomial in M A times M, so it is linear and symmetric. `scales` are about the roots of A's diagonal.
 */
export function polished(
  A: Operator,
  M: Operator,
  scales: Float64Array,
  tolerance: number,
): Operator & { steps: number } {
  const [least, most] = A.size > 0 ? spectrumOf(A, M, scales) : [1, 1];
  // Nearly all eigenvalues of a good M are 1. Richardson's steps are exact there, and Chebyshev's are at their worst.
  const deviation = Math.max(most - 1, 1 - least);
  const isGood = deviation < 0.1;
  const [centre, spread] = isGood ? [1, 0] : [(most + least) / 2, (most - least) / (most + least)];
  const needed = isGood
    ? Math.log(tolerance) / Math.log(deviation)
    : Math.acosh(1 / tolerance) / Math.acosh(1 / spread);
  const steps = Math.max(1, Math.ceil(needed));
  if (!(least > 0 && steps <= MOST_STEPS)) {
    const message =
      'The boundary elements cannot be solved for: a wall or gap is far thinner than its elements are wide. Refine the mesh there, or mesh the air.';
    throw new SolveError({ path: 'exterior.method', message });
  }
  const [residual, direction, work] = [0, 1, 2].map(() => zeros(A.size));
  return {
    size: A.size,
    steps,
    apply(b, x) {
      copy(b, residual);
      M.apply(residual, work);
      combine(1 / centre, work, 0, work, direction);
      copy(direction, x);
      for (let step = 1, weight = 2; step < steps; step++) {
        weight = 1 / (1 - (spread * spread * weight) / 4);
        A.apply(direction, work);
        addScaled(-1, work, residual);
        M.apply(residual, work);
        combine(weight / centre, work, weight - 1, direction, direction);
        addScaled(1, direction, x);
      }
    },
  };
}
