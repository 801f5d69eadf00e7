/** Tensor grids of Chebyshev points, on which the field of distant sources is a polynomial. */
import type { Bounds } from '../../mesh/bounds.ts';

/** A grid is its box's middle, its half widths, and its counts of points along each axis. */
export const HALF = 3;
const COUNTS = 6;
/** A grid serves what lies this many of its greatest half widths from its box. */
export const SEPARATION = 2;
const MOST_POINTS = 16;

const placeOf = (k: number, count: number): number => Math.cos((Math.PI * (k + 0.5)) / count);

/** Row n holds, for n points, each one's place in [−1, 1] and the factor of its Lagrange polynomial. */
export const chebyshevTable = new Float64Array(2 * MOST_POINTS * (MOST_POINTS + 1));
for (let count = 1; count <= MOST_POINTS; count++) {
  const places = Array.from({ length: count }, (_, k) => placeOf(k, count));
  places.forEach((own, k) => {
    const product = places.reduce((all, other, j) => (j === k ? all : all * (own - other)), 1);
    chebyshevTable.set([own, 1 / product], 2 * (MOST_POINTS * count + k));
  });
}

/** With a singularity at distance d, each point along an axis of half width a divides the error by exp(asinh(d / a)). */
export function gridOver({ min, max }: Bounds, digits: number): number[] {
  const halves = max.map((high, axis) => (high - min[axis]) / 2);
  const distance = SEPARATION * Math.max(...halves);
  const counts = halves.map((half) =>
    half > 1e-12 * distance ? Math.max(3, Math.ceil((digits * Math.LN10) / Math.asinh(distance / half))) : 1,
  );
  return [...halves.map((half, axis) => min[axis] + half), ...halves, ...counts];
}

export const gridCount = (grid: ArrayLike<number>): number => grid[COUNTS] * grid[COUNTS + 1] * grid[COUNTS + 2];

/** The last axis varies fastest. */
export function writeGridPoints(grid: ArrayLike<number>, points: Float64Array): Float64Array {
  const [xs, ys, zs] = [0, 1, 2].map((axis) =>
    Array.from(
      { length: grid[COUNTS + axis] },
      (_, k) => grid[axis] + grid[HALF + axis] * placeOf(k, grid[COUNTS + axis]),
    ),
  );
  let at = 0;
  for (const x of xs) {
    for (const y of ys) {
      for (const z of zs) {
        points[at++] = x;
        points[at++] = y;
        points[at++] = z;
      }
    }
  }
  return points;
}

/** Reorders `items` so that those whose points lie in the lower half of the box's longest side come first, and counts those. */
export function halveBox(points: Float64Array, items: Int32Array, { min, max }: Bounds): number {
  const sides = max.map((high, axis) => high - min[axis]);
  const axis = sides.indexOf(Math.max(...sides));
  const middle = (min[axis] + max[axis]) / 2;
  let lower = 0;
  for (let k = 0; k < items.length; k++) {
    const item = items[k];
    if (points[3 * item + axis] >= middle) continue;
    items[k] = items[lower];
    items[lower++] = item;
  }
  return lower;
}
