import { minimize } from '../../../solver/linalg/sqp.ts';

const sum = (values) => values.reduce((a, b) => a + b, 0);

/** From Hock and Schittkowski, Test Examples for Nonlinear Programming Codes (1981), with bounds where they have none. */
// prettier-ignore
export const published = {
  1: { cost: ([x, y]) => 100 * (y - x * x) ** 2 + (1 - x) ** 2, bounds: [[-3, 3], [-1.5, 5]], start: [-2, 1], best: [1, 1] },
  6: { cost: ([x]) => (1 - x) ** 2, equal: [([x, y]) => 10 * (y - x * x)], bounds: [[-3, 3], [-3, 3]], start: [-1.2, 1], best: [1, 1] },
  7: { cost: ([x, y]) => Math.log(1 + x * x) - y, equal: [([x, y]) => (1 + x * x) ** 2 + y * y - 4], bounds: [[-3, 3], [-3, 3]], start: [2, 2], best: [0, Math.sqrt(3)] },
  10: { cost: ([x, y]) => x - y, atLeast: [([x, y]) => -3 * x * x + 2 * x * y - y * y + 1], bounds: [[-12, 12], [-12, 12]], start: [-10, 10], best: [0, 1] },
  14: { cost: ([x, y]) => (x - 2) ** 2 + (y - 1) ** 2, equal: [([x, y]) => x - 2 * y + 1], atLeast: [([x, y]) => 1 - x * x / 4 - y * y], bounds: [[-3, 3], [-3, 3]], start: [2, 2], best: [(Math.sqrt(7) - 1) / 2, (Math.sqrt(7) + 1) / 4] },
  18: { cost: ([x, y]) => 0.01 * x * x + y * y, atLeast: [([x, y]) => x * y - 25, ([x, y]) => x * x + y * y - 25], bounds: [[2, 50], [0, 50]], start: [2, 2], best: [Math.sqrt(250), Math.sqrt(2.5)] },
  35: { cost: ([x, y, z]) => 9 - 8 * x - 6 * y - 4 * z + 2 * x * x + 2 * y * y + z * z + 2 * x * y + 2 * x * z, atLeast: [([x, y, z]) => 3 - x - y - 2 * z], bounds: [[0, 3], [0, 3], [0, 3]], start: [0.5, 0.5, 0.5], best: [4 / 3, 7 / 9, 4 / 9] },
  36: { cost: ([x, y, z]) => -x * y * z, atLeast: [([x, y, z]) => 72 - x - 2 * y - 2 * z], bounds: [[0, 20], [0, 11], [0, 42]], start: [10, 10, 10], best: [20, 11, 15] },
  38: { cost: ([a, b, c, d]) => 100 * (b - a * a) ** 2 + (1 - a) ** 2 + 90 * (d - c * c) ** 2 + (1 - c) ** 2 + 10.1 * ((b - 1) ** 2 + (d - 1) ** 2) + 19.8 * (b - 1) * (d - 1), bounds: Array(4).fill([-10, 10]), start: [-3, -1, -3, -1], best: [1, 1, 1, 1] },
  39: { cost: ([a]) => -a, equal: [([a, b, c]) => b - a ** 3 - c * c, ([a, b, , d]) => a * a - b - d * d], bounds: Array(4).fill([-3, 3]), start: [2, 2, 2, 2], best: [1, 1, 0, 0] },
  43: { cost: ([a, b, c, d]) => a * a + b * b + 2 * c * c + d * d - 5 * a - 5 * b - 21 * c + 7 * d, atLeast: [([a, b, c, d]) => 8 - a * a - b * b - c * c - d * d - a + b - c + d, ([a, b, c, d]) => 10 - a * a - 2 * b * b - c * c - 2 * d * d + a + d, ([a, b, c, d]) => 5 - 2 * a * a - b * b - c * c - 2 * a + b + d], bounds: Array(4).fill([-5, 5]), start: [0, 0, 0, 0], best: [0, 1, 2, -1] },
  65: { cost: ([x, y, z]) => (x - y) ** 2 + (x + y - 10) ** 2 / 9 + (z - 5) ** 2, atLeast: [([x, y, z]) => 48 - x * x - y * y - z * z], bounds: [[-4.5, 4.5], [-4.5, 4.5], [-5, 5]], start: [-4.5, 4.5, 0], best: [3.650461821, 3.65046168, 4.6204170507] },
  71: { cost: ([a, b, c, d]) => a * d * (a + b + c) + c, atLeast: [([a, b, c, d]) => a * b * c * d - 25], equal: [(x) => sum(x.map((v) => v * v)) - 40], bounds: Array(4).fill([1, 5]), start: [1, 5, 5, 1], best: [1, 4.7429994, 3.8211503, 1.3794082] },
  100: { cost: ([a, b, c, d, e, f, g]) => (a - 10) ** 2 + 5 * (b - 12) ** 2 + c ** 4 + 3 * (d - 11) ** 2 + 10 * e ** 6 + 7 * f * f + g ** 4 - 4 * f * g - 10 * f - 8 * g, atLeast: [([a, b, c, d, e]) => 127 - 2 * a * a - 3 * b ** 4 - c - 4 * d * d - 5 * e, ([a, b, c, d, e]) => 282 - 7 * a - 3 * b - 10 * c * c - d + e, ([a, b, , , , f, g]) => 196 - 23 * a - b * b - 6 * f * f + 8 * g, ([a, b, c, , , f, g]) => -4 * a * a - b * b + 3 * a * b - 2 * c * c - 5 * f + 11 * g], bounds: Array(7).fill([-5, 5]), start: [1, 2, 0, 4, 0, 1, 1], best: [2.330499, 1.951372, -0.4775414, 4.365726, -0.624487, 1.038131, 1.594227] },
};

/** Runs the search on plain functions, with gradients by differences. */
export async function solve({ cost, atLeast = [], equal = [], bounds, start, fails, noise }, options = {}) {
  const { costScale = 1, constraintScale = 1, tolerance = 1e-4, maxIterations = 200 } = options;
  const unscaled = (u) => u.map((share, i) => bounds[i][0] + share * (bounds[i][1] - bounds[i][0]));
  const functions = [(x) => costScale * cost(x), ...[...atLeast, ...equal].map((f) => (x) => constraintScale * f(x))];
  const asked = [];
  const problem = {
    equalities: [...atLeast.map(() => false), ...equal.map(() => true)],
    async evaluate(u) {
      asked.push(u);
      const x = unscaled(u);
      if (fails?.(x)) return undefined;
      const [value, ...margins] = functions.map((f) => f(x));
      const slope = (f, i) => (f(unscaled(u.with(i, u[i] + 1e-7))) - f(unscaled(u.with(i, u[i] - 1e-7)))) / 2e-7;
      const gradients = async () => functions.map((f) => u.map((_, i) => slope(f, i)));
      return { cost: value + (noise?.(x) ?? 0), margins, gradients };
    },
  };
  const first = start.map((value, i) => (value - bounds[i][0]) / (bounds[i][1] - bounds[i][0]));
  const outcome = await minimize(problem, first, { tolerance, maxIterations });
  return { ...outcome, x: outcome && unscaled(outcome.at.x), asked };
}

/** The greatest distance from `best`, as a share of a variable's range. */
export const missOf = ({ bounds, best }, x) =>
  Math.max(...x.map((value, i) => Math.abs(value - best[i]) / (bounds[i][1] - bounds[i][0])));

/** The misfit of a polynomial with `count` coefficients to a target on [0, 1]: ever worse conditioned. */
export const misfits = (target, points) => (x) =>
  Array.from({ length: points }, (_, k) => k / (points - 1)).map((t) => sum(x.map((c, n) => c * t ** n)) - target(t));

export const sumOfSquares = (values) => sum(values.map((value) => value * value));
