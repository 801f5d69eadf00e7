import { panelCount, type Surface } from '../surface.ts';

/** A leaf may have between these shares of the average number of panels. */
const [LEAST_SHARE, MOST_SHARE] = [0.3, 1.7];

/** For each panel, the least and then the largest x, y and z of its nodes. */
function boundsOf({ nodes }: Surface): Float64Array {
  const bounds = new Float64Array(nodes.length / 3).map((_, k) => (k % 6 < 3 ? Infinity : -Infinity));
  nodes.forEach((x, k) => {
    const at = 6 * Math.floor(k / 18) + (k % 3);
    bounds[at] = Math.min(bounds[at], x);
    bounds[at + 3] = Math.max(bounds[at + 3], x);
  });
  return bounds;
}

/** For each count of panels from one end of the list, that count times the square of their box's diagonal. */
function runningCosts(bounds: Float64Array, list: Int32Array, fromEnd: boolean): Float64Array {
  const costs = new Float64Array(list.length + 1);
  const box = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
  for (let count = 1; count <= list.length; count++) {
    const at = 6 * list[fromEnd ? list.length - count : count - 1];
    for (let axis = 0; axis < 3; axis++) {
      box[axis] = Math.min(box[axis], bounds[at + axis]);
      box[axis + 3] = Math.max(box[axis + 3], bounds[at + axis + 3]);
      costs[count] += count * (box[axis + 3] - box[axis]) ** 2;
    }
  }
  return costs;
}

/**
 * Cuts the panels in two, `depth` times over, and returns them leaf by leaf with where each leaf ends. A cut goes by x, y,
 * z or size, wherever it leaves the tightest boxes, so that separate bodies, and large and small panels, part early.
 */
export function bisect(surface: Surface, depth: number): { sequence: Int32Array; ends: number[] } {
  const bounds = boundsOf(surface);
  const all = Int32Array.from(surface.orientations.keys());
  const side = (panel: number, axis: number): number => bounds[6 * panel + 3 + axis] - bounds[6 * panel + axis];
  const keys = [
    ...[0, 1, 2].map((axis) => Float64Array.from(all, (panel) => bounds[6 * panel + axis] + side(panel, axis) / 2)),
    Float64Array.from(all, (panel) => Math.hypot(side(panel, 0), side(panel, 1), side(panel, 2))),
  ];
  const average = panelCount(surface) / 2 ** depth;
  const sequence = new Int32Array(all.length);
  const isLeft = new Uint8Array(all.length);
  const ends: number[] = [];

  /** Each list has the same panels, sorted by one key. */
  function divide(lists: Int32Array[], levels: number): void {
    const count = lists[0].length;
    if (levels === 0) {
      sequence.set(lists[0], ends.at(-1) ?? 0);
      ends.push((ends.at(-1) ?? 0) + count);
      return;
    }
    const [least, most] = [LEAST_SHARE, MOST_SHARE].map((share) => Math.ceil(share * average) * 2 ** (levels - 1));
    const smallest = Math.max(least, count - most);
    let best = { cost: Infinity, list: lists[0], left: count >> 1 };
    for (const list of lists) {
      const [before, after] = [false, true].map((fromEnd) => runningCosts(bounds, list, fromEnd));
      for (let left = smallest; left <= count - smallest; left++) {
        const cost = before[left] + after[count - left];
        if (cost < best.cost) best = { cost, list, left };
      }
    }
    best.list.forEach((panel, k) => (isLeft[panel] = Number(k < best.left)));
    const halves = [1, 0].map((wanted) => lists.map((list) => list.filter((panel) => isLeft[panel] === wanted)));
    for (const half of halves) divide(half, levels - 1);
  }

  divide(
    keys.map((key) => all.toSorted((a, b) => key[a] - key[b] || a - b)),
    depth,
  );
  return { sequence, ends };
}
