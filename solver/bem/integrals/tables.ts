/** The kernels integrate against monomials about the centroid, by rising degree. These tables turn those into bases. */
import { lagrange } from '../../fem/lagrange.ts';
import type { BasisTable } from '../../fem/polynomial.ts';
import { simplexRule } from '../../fem/quadrature.ts';
import { solveDense } from '../../linalg/dense.ts';
import { panelBasis } from '../panel-basis.ts';

type Functions = (ξ: number, η: number) => ArrayLike<number>;

export const functionsOfDegree = (degree: number): number => ((degree + 1) * (degree + 2)) / 2;
export const padded = (count: number): number => (count + 3) & ~3;

const powersOf = (degree: number): number[][] =>
  Array.from({ length: degree + 1 }, (_, total) => Array.from({ length: total + 1 }, (_, k) => [total - k, k])).flat();

/** The coefficients of each of some polynomials of at most that degree, by interpolation. */
export function inMonomials(degree: number, functions: Functions): number[][] {
  const powers = powersOf(degree);
  const nodes = powers.map((power) => power.map((k) => k / Math.max(degree, 1)));
  const matrix = nodes.map(([ξ, η]) => powers.map(([a, b]) => (ξ - 1 / 3) ** a * (η - 1 / 3) ** b));
  const samples = nodes.map(([ξ, η]) => functions(ξ, η));
  return Array.from(samples[0], (_, k) => {
    const values = samples.map((sample) => sample[k]);
    return solveDense(matrix, values).map((coefficient) => (Math.abs(coefficient) < 1e-10 ? 0 : coefficient));
  });
}

/** The derivatives by ξ and η of ξ, η, ξ², ξη and η², which a panel's coefficients multiply. */
// prettier-ignore
export const shapeSlopes = (ξ: number, η: number): number[][] => [[1, 0], [0, 1], [2 * ξ, 0], [η, ξ], [0, 2 * η]];

/** One of the three components of each function. */
export function componentOf(table: BasisTable, component: number): (ξ: number, η: number) => Float64Array {
  const values = new Float64Array(3 * table.size);
  return (ξ, η) => {
    table.evaluate([ξ, η, 0], values);
    return values.filter((_, k) => k % 3 === component);
  };
}

/** ∫ q_k ψ_j dξ dη. */
export function massMatrix(order: number): number[][] {
  const [flux, potentials] = [panelBasis(order - 1), componentOf(lagrange(2, order).value, 0)];
  const mass = Array.from({ length: flux.size }, () => Array<number>(functionsOfDegree(order)).fill(0));
  const { points, weights } = simplexRule(2, 2 * order);
  points.forEach(([ξ, η], point) => {
    const values = potentials(ξ, η);
    flux.values(ξ, η).forEach((q, k) => values.forEach((ψ, j) => (mass[k][j] += weights[point] * q * ψ)));
  });
  return mass;
}

/** The squares that kernels/assembly/boundary/bases.ts lists. */
export function basisTables(order: number): Float32Array {
  const element = lagrange(2, order);
  const [byξ, byη] = [0, 1].map((axis) => componentOf(element.derivative, axis));
  // n × ∇ψ dS = (∂ξ ψ ∂η x − ∂η ψ ∂ξ x) dξ dη.
  const curls = [0, 1, 2, 3, 4].map((k) =>
    inMonomials(order, (ξ, η) => {
      const [[alongξ, alongη], second] = [shapeSlopes(ξ, η)[k], byη(ξ, η)];
      return byξ(ξ, η).map((first, i) => first * alongη - second[i] * alongξ);
    }),
  );
  const flux = inMonomials(order - 1, (ξ, η) => panelBasis(order - 1).values(ξ, η));
  const squares = [flux, inMonomials(order, componentOf(element.value, 0)), ...curls];
  const transposes = squares.map((rows) => rows[0].map((_, j) => rows.map((row) => row[j])));
  const side = padded(functionsOfDegree(order));
  const all = [...squares, ...transposes, massMatrix(order)];
  const tables = new Float32Array(all.length * side * side);
  all.forEach((rows, square) => rows.forEach((row, i) => tables.set(row, (square * side + i) * side)));
  return tables;
}
