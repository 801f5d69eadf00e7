/** Eigenvalues of small symmetric matrices, and by way of them the condition number of a large preconditioned one. */
import { scoped, zeros } from '../kernels/memory.ts';
import { conjugateGradient, type KrylovCoefficients } from './conjugate-gradient.ts';
import type { Operator } from './operator.ts';

const MOST_SWEEPS = 50;

/** In ascending order, by Jacobi's rotations. */
export function symmetricEigenvalues(matrix: number[][]): number[] {
  const a = matrix.map((row) => Float64Array.from(row));
  for (let sweep = 0, rotated = true; rotated && sweep < MOST_SWEEPS; sweep++) {
    rotated = false;
    for (let p = 0; p < a.length; p++) {
      for (let q = 0; q < p; q++) {
        if (Math.abs(a[p][q]) <= Number.EPSILON * Math.sqrt(Math.abs(a[p][p] * a[q][q]))) continue;
        rotate(a, p, q);
        rotated = true;
      }
    }
  }
  return a.map((row, i) => row[i]).sort((x, y) => x - y);
}

/** The similarity transform that makes a_pq zero. */
function rotate(a: Float64Array[], p: number, q: number): void {
  const tangent = Math.tan(0.5 * Math.atan((2 * a[p][q]) / (a[q][q] - a[p][p])));
  const cosine = 1 / Math.hypot(1, tangent);
  a[p][p] -= tangent * a[p][q];
  a[q][q] += tangent * a[p][q];
  a[p][q] = a[q][p] = 0;
  for (let k = 0; k < a.length; k++) {
    if (k === p || k === q) continue;
    const first = a[p][k];
    a[k][p] = a[p][k] = cosine * (first - tangent * a[q][k]);
    a[k][q] = a[q][k] = cosine * (a[q][k] + tangent * first);
  }
}

/**
 * λ_max / λ_min of preconditioner · A, from the Lanczos matrix of `steps` conjugate-gradient iterations. It approaches the
 * true value from below, provided that `load` excites every mode. With a singular A, the iteration must stop at a `tolerance`
 * in the preconditioned norm, before rounding errors show it the kernel.
 */
export function conditionNumber(
  A: Operator,
  preconditioner: Operator,
  load: Float64Array,
  steps: number,
  tolerance = 0,
): number {
  const eigenvalues = ritzValues(A, preconditioner, load, steps, tolerance);
  return eigenvalues[eigenvalues.length - 1] / eigenvalues[0];
}

/** The eigenvalues of that Lanczos matrix, in ascending order. */
export function ritzValues(
  A: Operator,
  preconditioner: Operator,
  load: Float64Array,
  steps: number,
  tolerance = 0,
): number[] {
  const history: KrylovCoefficients[] = [];
  scoped(() =>
    conjugateGradient(A, load, zeros(A.size), {
      preconditioner,
      tolerance,
      preconditionedNorm: tolerance > 0,
      maxIterations: steps,
      onIteration: (_, coefficients) => history.push(coefficients!),
    }),
  );
  const lanczos = history.map(() => history.map(() => 0));
  history.forEach(({ step, momentum }, k) => {
    lanczos[k][k] = 1 / step;
    if (k === 0) return;
    lanczos[k][k] += momentum / history[k - 1].step;
    lanczos[k][k - 1] = lanczos[k - 1][k] = Math.sqrt(momentum) / history[k - 1].step;
  });
  return symmetricEigenvalues(lanczos);
}
