import { accumulate } from '../sparse.ts';
import {
  FIRST_CHILD,
  KILO_OPERATIONS,
  NEXT_SIBLING,
  PARENT,
  PIVOT_STRIPS,
  RECORD,
  STRIPS,
  UPDATE_TILES,
} from './plan.ts';

/** A subtree is split unless it is at most this fraction of a part's work, so that the parts come out about even. */
const LARGEST_SUBTREE_SHARE = 1 / 4;

/** Who eliminates which front, and where its update waits for the parent. */
export interface Schedule {
  /**
   * Part p has whole subtrees, the fronts of `queue` from queueStart[p] up to queueStart[p + 1]. The rest of the queue
   * is the trunk of the tree, which follows them, and whose fronts the parts work on together.
   */
  queue: Int32Array;
  queueStart: Int32Array;
  /** In tiles. */
  updateStart: Int32Array;
  totalUpdateTiles: number;
}

export function schedule(fronts: Int32Array, parts: number): Schedule {
  const parents = new Int32Array(fronts.length / RECORD).map((_, front) => fronts[RECORD * front + PARENT]);
  const owners = parts > 1 ? dealSubtrees(fronts, parents, parts) : new Int32Array(parents.length);
  const queueStart = new Int32Array(parts + 2);
  for (let front = 0; front < owners.length; front++) queueStart[owners[front] + 1]++;
  const next = accumulate(queueStart).slice();
  const queue = new Int32Array(owners.length);
  for (let front = 0; front < owners.length; front++) queue[next[owners[front]]++] = front;
  return { queue, queueStart, ...stackUpdates(fronts, parents, owners, parts + 1) };
}

/**
 * Where the fronts of each of at most `parts` parts of a solve begin, and where the last end. A part has whole trees, so only a matrix
 * of several blocks is solved on several threads.
 */
export function shareTrees(fronts: Int32Array, parts: number): Int32Array {
  const count = fronts.length / RECORD;
  const workOf = (front: number): number => fronts[RECORD * front + PIVOT_STRIPS] * fronts[RECORD * front + STRIPS];
  let total = 0;
  for (let front = 0; front < count; front++) total += workOf(front);
  const starts = [0];
  for (let front = 0, done = 0; front < count - 1; front++) {
    done += workOf(front);
    if (fronts[RECORD * front + PARENT] < 0 && done * parts >= total * starts.length) starts.push(front + 1);
  }
  return Int32Array.from([...starts, count]);
}

/** The part that owns each front, or `parts` for the trunk. The largest subtree goes first, to the idlest part. */
function dealSubtrees(fronts: Int32Array, parents: Int32Array, parts: number): Int32Array {
  const work = new Float64Array(parents.length);
  let total = 0;
  for (let front = 0; front < parents.length; front++) {
    work[front] += fronts[RECORD * front + KILO_OPERATIONS];
    if (parents[front] >= 0) work[parents[front]] += work[front];
    else total += work[front];
  }
  const limit = (LARGEST_SUBTREE_SHARE * total) / parts;
  const owners = new Int32Array(parents.length).fill(parts);
  const roots: number[] = [];
  for (let front = 0; front < parents.length; front++) {
    if (work[front] <= limit && (parents[front] < 0 || work[parents[front]] > limit)) roots.push(front);
  }
  const loads = new Array<number>(parts).fill(0);
  for (const root of roots.sort((a, b) => work[b] - work[a])) {
    owners[root] = loads.indexOf(Math.min(...loads));
    loads[owners[root]] += work[root];
  }
  for (let front = parents.length - 1; front >= 0; front--) {
    if (parents[front] >= 0 && work[parents[front]] <= limit) owners[front] = owners[parents[front]];
  }
  return owners;
}

/**
 * Each owner has two stacks, which grow towards each other, for fronts of even and odd depth. A front's update is then
 * built in place on one while its children's are taken off the other.
 */
function stackUpdates(
  fronts: Int32Array,
  parents: Int32Array,
  owners: Int32Array,
  ownerCount: number,
): Pick<Schedule, 'updateStart' | 'totalUpdateTiles'> {
  const tilesOf = (front: number): number => fronts[RECORD * front + UPDATE_TILES];
  const odd = new Uint8Array(parents.length);
  for (let front = parents.length - 1; front >= 0; front--)
    if (parents[front] >= 0) odd[front] = 1 - odd[parents[front]];

  const updateStart = new Int32Array(parents.length);
  const heights = new Float64Array(2 * ownerCount);
  const regionStart = new Float64Array(ownerCount + 1);
  for (let front = 0; front < parents.length; front++) {
    const owner = owners[front];
    const stack = 2 * owner + odd[front];
    updateStart[front] = odd[front] ? -heights[stack] - tilesOf(front) : heights[stack];
    heights[stack] += tilesOf(front);
    regionStart[owner + 1] = Math.max(regionStart[owner + 1], heights[stack] + heights[stack ^ 1]);
    for (let child = fronts[RECORD * front + FIRST_CHILD]; child >= 0; child = fronts[RECORD * child + NEXT_SIBLING]) {
      if (owners[child] === owner) heights[stack ^ 1] -= tilesOf(child);
    }
  }
  for (let owner = 0; owner < ownerCount; owner++) regionStart[owner + 1] += regionStart[owner];
  for (let front = 0; front < parents.length; front++) updateStart[front] += regionStart[owners[front] + odd[front]];
  return { updateStart, totalUpdateTiles: regionStart[ownerCount] };
}
