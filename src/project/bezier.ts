/** Polynomials in Bernstein form, by their control values over 0 ≤ t ≤ 1. */

/** The polar form, at as many parameters as the degree. */
function blossom(controls: number[], parameterAt: (level: number) => number): number {
  const row = [...controls];
  for (let level = 1; level < row.length; level++) {
    const t = parameterAt(level - 1);
    for (let k = 0; k < row.length - level; k++) row[k] += t * (row[k + 1] - row[k]);
  }
  return row[0] ?? 0;
}

export const bezierValue = (controls: number[], t: number): number => blossom(controls, () => t);

/** The control values of the derivative. They bound it. */
export const bezierRates = (controls: number[]): number[] =>
  controls.slice(1).map((next, k) => (controls.length - 1) * (next - controls[k]));

/** The control values of the same polynomial over another range, which may reach beyond the first. */
export const bezierOver = (controls: number[], from: number, to: number): number[] =>
  controls.map((_, k) => blossom(controls, (level) => (level < k ? to : from)));

/** The same polynomial with one more control value. */
export const raiseDegree = (controls: number[]): number[] =>
  [...controls, controls.at(-1)!].map((value, k) =>
    k === 0 ? value : value + (k / controls.length) * (controls[k - 1] - value),
  );

/** A patch has a row of control values, along v, for each control place along u. */
export type Grid = number[][];

export const transposed = (grid: Grid): Grid => grid[0].map((_, j) => grid.map((row) => row[j]));

/** Applies one map to the control values along u, and another to those along v. */
export const mapGrid = (grid: Grid, alongU: (line: number[]) => number[], alongV = alongU): Grid =>
  transposed(transposed(grid.map((row) => alongV(row))).map((column) => alongU(column)));

/** The Bernstein polynomials of `count` control values at t. */
function basisAt(count: number, t: number): number[] {
  const basis = count > 0 ? [1] : [];
  for (let degree = 1; degree < count; degree++) {
    basis.push(0);
    for (let k = degree; k > 0; k--) basis[k] += t * (basis[k - 1] - basis[k]);
    basis[0] *= 1 - t;
  }
  return basis;
}

/** Their derivatives. */
function basisRatesAt(count: number, t: number): number[] {
  const lower = basisAt(count - 1, t);
  return [...lower, 0].map((own, k) => (count - 1) * ((k > 0 ? lower[k - 1] : 0) - own));
}

function weighted(grid: Grid, alongU: number[], alongV: number[]): number {
  let sum = 0;
  for (let i = 0; i < alongU.length; i++)
    for (let j = 0; j < alongV.length; j++) sum += alongU[i] * alongV[j] * grid[i][j];
  return sum;
}

export const patchValue = (grid: Grid, u: number, v: number): number =>
  weighted(grid, basisAt(grid.length, u), basisAt(grid[0].length, v));

/** The derivatives by u and by v. */
export function patchRates(grid: Grid, u: number, v: number): [number, number] {
  const [rows, columns] = [grid.length, grid[0].length];
  return [
    weighted(grid, basisRatesAt(rows, u), basisAt(columns, v)),
    weighted(grid, basisAt(rows, u), basisRatesAt(columns, v)),
  ];
}
