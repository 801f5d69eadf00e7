/** L(u) = −div(ν(|∇u|) ∇u) by finite volumes, without a matrix. With u = A it is planar magnetostatics, and in 1D a slab. */
import { tabulate, widthOf, type Field, type Grid, type Window } from './streams.ts';
import { meanOfChildren } from './transfers.ts';

/** ν and d(ν g)/dg at a size g of the gradient. A `BhCurve` is one. */
export interface Reluctivity {
  moveTo(gradient: number): { reluctivity: number; slope: number };
}

/** A cell's equation is solved until its residual has fallen to this share. */
const CELL_TOLERANCE = 0.01;
const MOST_CELL_STEPS = 20;

/** The equations of the cells of a window. Without a law, ν = 1. */
class Stencil {
  /** The derivative of the last `apply` by the cell's own value. */
  private diagonal = 0;
  private readonly grid: Grid;
  private readonly window: Window;
  private readonly law?: Reluctivity;

  constructor(grid: Grid, window: Window, law?: Reluctivity) {
    [this.grid, this.window, this.law] = [grid, window, law];
  }

  apply(x: number, y: number): number {
    const { origin, stride } = this.window;
    const at = origin + stride * y + x;
    const { dimension, size } = this.grid;
    this.diagonal = 0;
    let sum =
      this.outflow(at, -stride, dimension - 1, y === 0) + this.outflow(at, stride, dimension - 1, y === size - 1);
    if (dimension === 2) sum += this.outflow(at, -1, stride, x === 0) + this.outflow(at, 1, stride, x === size - 1);
    return sum;
  }

  /** Through the face towards `at + step`, over the cell's volume. `across` steps along the face, and is zero in 1D. */
  private outflow(at: number, step: number, across: number, onBoundary: boolean): number {
    const [u, { size }] = [this.window.values, this.grid];
    const normal = size * (u[at] - u[at + step]);
    let secant = 1;
    let tangent = 1;
    if (this.law) {
      const along = (size * (u[at + across] - u[at - across] + u[at + step + across] - u[at + step - across])) / 4;
      const square = normal * normal + along * along;
      const { reluctivity, slope } = this.law.moveTo(Math.sqrt(square));
      secant = reluctivity;
      tangent = square > 0 ? reluctivity + ((slope - reluctivity) * normal * normal) / square : slope;
    }
    this.diagonal += (onBoundary ? 2 : 1) * size * size * tangent;
    return size * secant * normal;
  }

  /** Changes a cell, and its reflections beyond the boundary. */
  add(x: number, y: number, change: number): void {
    const { values, origin, stride } = this.window;
    const { dimension, size } = this.grid;
    const at = origin + stride * y + x;
    const down = y === 0 ? -stride : y === size - 1 ? stride : 0;
    const aside = dimension === 1 ? 0 : x === 0 ? -1 : x === size - 1 ? 1 : 0;
    values[at] += change;
    if (down) values[at + down] -= change;
    if (aside) values[at + aside] -= change;
    if (down && aside) values[at + down + aside] += change;
  }

  /** Newton's method on one cell. The knee of a B-H curve makes it overshoot, so it is kept within a bracket. */
  relax(x: number, y: number, source: number): void {
    let residual = source - this.apply(x, y);
    if (!this.law) return this.add(x, y, residual / this.diagonal);
    const target = CELL_TOLERANCE * Math.abs(residual);
    let [low, high, moved] = [-Infinity, Infinity, 0];
    for (let step = 0; step < MOST_CELL_STEPS && Math.abs(residual) > target; step++) {
      if (residual > 0) low = moved;
      else high = moved;
      const newton = moved + residual / this.diagonal;
      const next = newton >= low && newton <= high ? newton : (low + high) / 2;
      this.add(x, y, next - moved);
      moved = next;
      residual = source - this.apply(x, y);
    }
  }
}

/** L(u). */
export const applied = (u: Field, law?: Reluctivity): Field => ({
  grid: u.grid,
  inputs: [u],
  rows(from, to, read) {
    const stencil = new Stencil(u.grid, read(u, from - 1, to + 1), law);
    return tabulate(u.grid, from, to, (x, y) => stencil.apply(x, y));
  },
});

export interface Smoothing {
  /** The cells along a side of a patch: a power of two, and at least 2. */
  patch: number;
  /** The further cells on each side that are relaxed with it: an even number. */
  halo: number;
  sweeps: number;
  law?: Reluctivity;
}

/**
 * Gauss-Seidel sweeps on L(u) = f in alternating directions. Each patch relaxes a private copy of itself and its halo, so patches do not
 * depend on each other. Given `means` on the next coarser grid, a Kaczmarz step before each sweep gives the children of each coarse cell that mean.
 */
export function smoothed(u: Field, f: Field, { patch, halo, sweeps, law }: Smoothing, means?: Field): Field {
  const { grid } = u;
  const width = widthOf(grid);
  const margin = grid.dimension - 1;
  const extend = (start: number, limit: number): number[] => [
    Math.max(0, start - halo),
    Math.min(limit, start + patch + halo),
  ];

  function relaxPatch(given: Window, source: Window, coarse: Window | undefined, left: number, top: number): Window {
    const [[x0, x1], [y0, y1]] = [extend(left, width), extend(top, grid.size)];
    const stride = x1 - x0 + 2 * margin;
    const values = new Float64Array(stride * (y1 - y0 + 2));
    const origin = margin - x0 - stride * (y0 - 1);
    for (let y = y0 - 1; y <= y1; y++) {
      for (let x = x0 - margin; x < x1 + margin; x++)
        values[origin + stride * y + x] = given.values[given.origin + given.stride * y + x];
    }
    const stencil = new Stencil(grid, { values, origin, stride }, law);
    for (let pass = 0; pass < sweeps; pass++) {
      for (let y = y0; coarse && y < y1; y += 2) {
        for (let x = x0; x < x1; x += 2) {
          const mean = coarse.values[coarse.origin + (coarse.stride * y + x) / 2];
          const defect = mean - meanOfChildren(grid.dimension, values, origin + stride * y + x, stride);
          for (let child = 0; child < 2 * grid.dimension; child++)
            stencil.add(x + (child >> 1), y + (child & 1), defect);
        }
      }
      for (let row = y0; row < y1; row++) {
        for (let column = x0; column < x1; column++) {
          const x = pass % 2 ? x0 + x1 - 1 - column : column;
          const y = pass % 2 ? y0 + y1 - 1 - row : row;
          stencil.relax(x, y, source.values[source.origin + source.stride * y + x]);
        }
      }
    }
    return { values, origin, stride };
  }

  return {
    grid,
    inputs: means ? [u, f, means] : [u, f],
    rows(from, to, read) {
      const [first, end] = [Math.max(0, from - halo), Math.min(grid.size, to + halo)];
      const [given, source] = [read(u, first - 1, end + 1), read(f, first, end)];
      const coarse = means && read(means, first / 2, end / 2);
      const result = new Float64Array(width * (to - from));
      for (let top = from; top < to; top += patch) {
        for (let left = 0; left < width; left += patch) {
          const { values, origin, stride } = relaxPatch(given, source, coarse, left, top);
          for (let y = top; y < Math.min(to, top + patch); y++) {
            for (let x = left; x < Math.min(width, left + patch); x++)
              result[width * (y - from) + x] = values[origin + stride * y + x];
          }
        }
      }
      return result;
    },
  };
}
