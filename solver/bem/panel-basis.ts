import { simplexRule } from '../fem/quadrature.ts';

/** Polynomials that are orthonormal on the reference triangle, by rising degree. So a function's moments are its coefficients. */
export interface PanelBasis {
  size: number;
  values(ξ: number, η: number): Float64Array;
}

const known = new Map<number, PanelBasis>();

export function panelBasis(degree: number): PanelBasis {
  if (!known.has(degree)) known.set(degree, orthonormalized(degree));
  return known.get(degree)!;
}

/** Gram-Schmidt on the monomials about the centroid. */
function orthonormalized(degree: number): PanelBasis {
  const powers = Array.from({ length: degree + 1 }, (_, total) =>
    Array.from({ length: total + 1 }, (_, k) => [total - k, k]),
  ).flat();
  const monomials = (ξ: number, η: number): number[] => powers.map(([a, b]) => (ξ - 1 / 3) ** a * (η - 1 / 3) ** b);
  const valueOf = (row: number[], at: number[]): number => row.reduce((sum, c, k) => sum + c * at[k], 0);
  const { points, weights } = simplexRule(2, 2 * degree);
  const samples = points.map(([ξ, η]) => monomials(ξ, η));
  const product = (p: number[], q: number[]): number =>
    samples.reduce((sum, at, k) => sum + weights[k] * valueOf(p, at) * valueOf(q, at), 0);

  const rows: number[][] = [];
  for (const k of powers.keys()) {
    let row = powers.map((_, j) => Number(j === k));
    for (const earlier of rows) {
      const share = product(row, earlier);
      row = row.map((c, j) => c - share * earlier[j]);
    }
    const length = Math.sqrt(product(row, row));
    rows.push(row.map((c) => c / length));
  }
  return {
    size: rows.length,
    values(ξ, η) {
      const at = monomials(ξ, η);
      return Float64Array.from(rows, (row) => valueOf(row, at));
    },
  };
}
