/** Between a grid of cells and the one of half its spacing. */
import { tabulate, type Field, type Window } from './streams.ts';

/** The mean of the children of a coarse cell, of which the first is at `at`. */
export function meanOfChildren(dimension: 1 | 2, values: Float64Array, at: number, stride: number): number {
  const first = values[at] + values[at + stride];
  return dimension === 1 ? first / 2 : (first + values[at + 1] + values[at + stride + 1]) / 4;
}

export function restricted(fine: Field): Field {
  const grid = { ...fine.grid, size: fine.grid.size / 2 };
  return {
    grid,
    inputs: [fine],
    rows(from, to, read) {
      const { values, origin, stride } = read(fine, 2 * from, 2 * to);
      return tabulate(grid, from, to, (x, y) =>
        meanOfChildren(grid.dimension, values, origin + 2 * (stride * y + x), stride),
      );
    },
  };
}

/** A child's weights for four coarse cells in a line: two on its own side of its parent, the parent, and one on the other side. */
export type Weights = [far: number, near: number, parent: number, opposite: number];

export const LINEAR: Weights = [0, 1 / 4, 3 / 4, 0];
export const CUBIC: Weights = [-5 / 128, 35 / 128, 105 / 128, -7 / 128];

export function interpolated(coarse: Field, [far, near, parent, opposite]: Weights): Field {
  const grid = { ...coarse.grid, size: 2 * coarse.grid.size };
  const along = (values: Float64Array, at: number, side: number): number =>
    far * values[at + 2 * side] + near * values[at + side] + parent * values[at] + opposite * values[at - side];
  const sideOf = (child: number): number => 2 * (child & 1) - 1;

  function fineRows({ values, origin, stride }: Window, from: number, to: number): Float64Array {
    const rows = new Float64Array(stride * (to - from));
    for (let y = from, at = 0; y < to; y++) {
      const start = stride * ((y >> 1) + Math.floor(origin / stride));
      for (let x = 0; x < stride; x++) rows[at++] = along(values, start + x, sideOf(y) * stride);
    }
    return rows;
  }

  return {
    grid,
    inputs: [coarse],
    rows(from, to, read) {
      const window = read(coarse, from / 2 - 2, to / 2 + 2);
      const rows = fineRows(window, from, to);
      if (grid.dimension === 1) return rows;
      const { stride } = window;
      const margin = (stride - coarse.grid.size) / 2;
      return tabulate(grid, from, to, (x, y) => along(rows, stride * (y - from) + margin + (x >> 1), sideOf(x)));
    },
  };
}
