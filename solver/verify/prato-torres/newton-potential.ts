/**
 * P(x) = ∫ ρ(y) / |x − y| over the cube (−1, 1)³, for ρ = p(x₁) p(x₂) p(x₃) and p(y) = y (1 − y²)².
 *
 * With 1 / r = (2 / √π) ∫ exp(−s² r²) ds over s > 0, it is a sum of products of integrals along one axis. Both p and p′ vanish at the
 * ends, so the first two derivatives of those fall on p.
 */
import type { Vector } from '../../../src/project/model.ts';
import { simplexRule } from '../../fem/quadrature.ts';

/** p, p′ and p″. */
export const profile = (y: number): Vector => [
  y * (1 - y * y) ** 2,
  (1 - y * y) * (1 - 5 * y * y),
  20 * y ** 3 - 12 * y,
];

/** exp(−x²) is nothing beyond this. */
const REACH = 5;
const STRETCH = 3;
const { points, weights } = simplexRule(1, 47);
const sharpnesses = points.map(([τ]) => (STRETCH * τ) / (1 - τ));
const factors = points.map(([τ], q) => ((2 / Math.sqrt(Math.PI)) * weights[q] * STRETCH) / (1 - τ) ** 2);

/** For each s, ∫ exp(−s² (x − y)²) times each of the `profile`. */
const smoothed = (x: number): Vector[] =>
  sharpnesses.map((s) => {
    const [from, to] = [Math.max(-1, x - REACH / s), Math.min(1, x + REACH / s)];
    const sums: Vector = [0, 0, 0];
    points.forEach(([share], q) => {
      const y = from + share * (to - from);
      const weight = weights[q] * (to - from) * Math.exp(-((s * (x - y)) ** 2));
      profile(y).forEach((value, k) => (sums[k] += weight * value));
    });
    return sums;
  });

/** Gives, at a point of the cube, P's derivative of some orders along the axes. The points of a grid share their coordinates' integrals. */
export function newtonPotential(): (position: Vector) => (i: number, j: number, k: number) => number {
  const known = new Map<number, Vector[]>();
  function along(x: number): Vector[] {
    const key = Math.round(1e9 * x);
    return known.get(key) ?? known.set(key, smoothed(x)).get(key)!;
  }
  return (position) => {
    const [X, Y, Z] = position.map(along);
    return (i, j, k) => {
      let sum = 0;
      for (let q = 0; q < factors.length; q++) sum += factors[q] * X[q][i] * Y[q][j] * Z[q][k];
      return sum;
    };
  };
}
