/**
 * Reitzinger's Algorithm 8, for which the thesis gives no method. An M-matrix is a sum of links with weights w ≥ 0. In
 * coordinates where A is the identity, link e is a vector v_e, and the task is a small semidefinite program: the least τ for
 * which I ≤ Σ w_e v_e v_eᵀ ≤ τ I. It is solved by Newton's method on a logarithmic barrier.
 */
import { inner, solveDense } from '../../linalg/dense.ts';
import { isMMatrix, matrixOfLinks, whitening, type ElementMatrix, type Link } from './element-matrices.ts';

/** How far τ may be from the least, relatively. */
const ACCURACY = 1e-4;
const MOST_STEPS = 1000;

/** The M-matrix B ≥ A against which A's eigenvalues have the least ratio. A is semidefinite, with the constants as its kernel. */
export function closestMMatrix(A: ElementMatrix): ElementMatrix {
  if (isMMatrix(A)) return A;
  const whiten = whitening(A, A.length - 1);
  const pairs = A.flatMap((_, i) => A.slice(0, i).map((_, j) => [i, j]));
  const vectors = pairs.map(([i, j]) => whiten(A.map((_, k) => Number(k === i) - Number(k === j))));
  const lengths = vectors.map((v) => Math.hypot(...v));
  const weights = bestWeights(vectors.map((v, e) => v.map((entry) => entry / lengths[e])));
  return matrixOfLinks(
    A.length,
    pairs.map(([i, j], e): Link => [i, j, weights[e] / lengths[e] ** 2]),
  );
}

/** shift · I + Σ w_e v_e v_eᵀ. */
const combination = (vectors: number[][], weights: number[], shift: number): number[][] =>
  vectors[0].map((_, i, { length }) =>
    Array.from({ length }, (_, j) =>
      vectors.reduce((sum, v, e) => sum + weights[e] * v[i] * v[j], i === j ? shift : 0),
    ),
  );

/** uᵀ M⁻¹ v for every two of the vectors. */
function inverseProducts(M: number[][], vectors: number[][]): number[][] {
  const whitened = vectors.map(whitening(M));
  return whitened.map((u) => whitened.map((v) => inner(u, v)));
}

const total = (values: number[]): number => values.reduce((sum, value) => sum + value, 0);

/** For vectors of unit length. */
function bestWeights(vectors: number[][]): number[] {
  const axes = combination(
    vectors,
    vectors.map(() => 0),
    1,
  );
  // Traces bound the eigenvalues, so this start lies strictly inside.
  const inverse = inverseProducts(
    combination(
      vectors,
      vectors.map(() => 1),
      0,
    ),
    axes,
  );
  let weights = vectors.map(() => 2 * total(inverse.map((row, i) => row[i])));
  let bound = 2 * total(weights);
  // Where the barrier is least, τ exceeds its own least value by no more than this over the pressure.
  const constraints = vectors.length + 2 * axes.length;
  let pressure = constraints / bound;
  for (let steps = 0; steps < MOST_STEPS; steps++) {
    const { gradient, hessian } = barrierDerivatives(vectors, axes, weights, bound);
    gradient[weights.length] += pressure;
    const step = solveDense(hessian, gradient);
    const decrement = Math.sqrt(Math.abs(inner(step, gradient)));
    // The barrier is self-concordant, so a step damped like this stays inside and needs no line search.
    weights = weights.map((weight, e) => weight - step[e] / (1 + decrement));
    bound -= step[weights.length] / (1 + decrement);
    if (!(decrement < 0.25)) continue;
    if (constraints / pressure < ACCURACY * bound) return weights;
    pressure *= 4;
  }
  throw new Error('An element matrix must be positive semidefinite, with only the constants in its kernel.');
}

/** Of −log det(M − I) − log det(τ I − M) − Σ log w_e, by the weights and then τ. */
function barrierDerivatives(
  vectors: number[][],
  axes: number[][],
  weights: number[],
  bound: number,
): { gradient: number[]; hessian: number[][] } {
  const count = vectors.length;
  const below = inverseProducts(combination(vectors, weights, -1), vectors);
  const above = inverseProducts(
    combination(
      vectors,
      weights.map((weight) => -weight),
      bound,
    ),
    [...vectors, ...axes],
  );
  const squares = above.map((row) => total(row.slice(count).map((entry) => entry ** 2)));
  const mixed = weights.map((_, e) => -squares[e]);
  return {
    gradient: [
      ...weights.map((weight, e) => above[e][e] - below[e][e] - 1 / weight),
      -total(axes.map((_, i) => above[count + i][count + i])),
    ],
    hessian: [
      ...weights.map((weight, e) => [
        ...weights.map((_, f) => below[e][f] ** 2 + above[e][f] ** 2 + (e === f ? weight ** -2 : 0)),
        mixed[e],
      ]),
      [...mixed, total(squares.slice(count))],
    ],
  };
}
