// Within a cluster, any field of far sources is interpolated from its values at a few points, the skeleton. Cross
// approximation of 1 / r picks those from candidates on and beside the panels, and with them as many proxies from a
// surface round the cluster. Points are relative to the centre of the cluster's box.
import { integer, real, realsFrom, setInteger, setReal } from '../access';
import { panelAt } from './bases';
import { padded } from './lanes';
import { RADIUS } from './pair';
import { BOX_REALS, MARGIN } from './records';
import { addScaledReals } from './singles';
import { claim, roomOf } from './tasks';

/** How far candidates stray from the panels, in margins, so that normal derivatives are interpolated too. */
const THICKNESS = 0.06;

export function boxAt(boxes: usize, cluster: i32): usize {
  return realsFrom(boxes, BOX_REALS * cluster);
}

/** Each cluster has room for `most` points and then for as many proxies. */
export function pointsOf(chosen: usize, most: i32, cluster: i32): usize {
  return realsFrom(chosen, 6 * most * cluster);
}

export function inverseDistance(a: usize, b: usize): f64 {
  const x = real(a, 0) - real(b, 0);
  const y = real(a, 1) - real(b, 1);
  const z = real(a, 2) - real(b, 2);
  return 1 / sqrt(x * x + y * y + z * z);
}

function fraction(x: f64): f64 {
  return x - floor(x);
}

/** Of `count` directions along a Fibonacci spiral. */
export function spiral(k: i32, count: i32, axis: i32): f64 {
  const z = 1 - <f64>(2 * k + 1) / count;
  if (axis === 2) return z;
  const angle = 2.399963229728653 * k;
  return sqrt(1 - z * z) * (axis === 0 ? Math.cos(angle) : Math.sin(angle));
}

/** Points at the margin's distance from the box. */
function listProxies(to: usize, count: i32, box: usize): void {
  const margin = real(box, MARGIN);
  for (let k = 0; k < count; k++, to += 24) {
    let largest = 0.0;
    for (let axis = 0; axis < 3; axis++) {
      setReal(to, axis, spiral(k, count, axis));
      largest = max(largest, abs(real(to, axis)));
    }
    let square = 0.0;
    for (let axis = 0; axis < 3; axis++) {
      setReal(to, axis, (real(to, axis) / largest) * (real(box, 3 + axis) + margin));
      const beyond = max(abs(real(to, axis)) - real(box, 3 + axis), 0);
      square += beyond * beyond;
    }
    for (let axis = 0; axis < 3; axis++) {
      const within = max(min(real(to, axis), real(box, 3 + axis)), -real(box, 3 + axis));
      setReal(to, axis, within + ((real(to, axis) - within) * margin) / sqrt(square));
    }
  }
}

function stray(point: usize, k: i32, box: usize): void {
  const reach = 2 * THICKNESS * real(box, MARGIN);
  setReal(point, 0, real(point, 0) + reach * (fraction(0.8191725134 * k) - 0.5));
  setReal(point, 1, real(point, 1) + reach * (fraction(0.6710436067 * k) - 0.5));
  setReal(point, 2, real(point, 2) + reach * (fraction(0.5497004779 * k) - 0.5));
}

/** One component of the point (ξ, η) of a panel. */
export function panelAxis(panel: usize, axis: i32, xi: f64, eta: f64): f64 {
  const c = realsFrom(panel, axis);
  return real(c, 0) + xi * (real(c, 3) + xi * real(c, 9) + eta * real(c, 12)) + eta * (real(c, 6) + eta * real(c, 15));
}

/** `wanted` points, shared among the panels by their radii. */
function listOnPanels(to: usize, wanted: i32, panels: usize, list: usize, first: i32, end: i32, box: usize): void {
  let total = 0.0;
  for (let k = first; k < end; k++) total += real(panelAt(panels, integer(list, k)), RADIUS);
  let reached = 0.0;
  for (let k = first, count = 0; k < end; k++) {
    const panel = panelAt(panels, integer(list, k));
    reached += real(panel, RADIUS);
    for (; count < wanted && count + 0.5 < (wanted * reached) / total; count++, to += 24) {
      const u = fraction(0.7548776662 * count);
      const v = fraction(0.569840291 * count);
      // A little beyond the panel, so that its edges are covered.
      const xi = 1.3 * (u + v > 1 ? 1 - u : u) - 0.1;
      const eta = 1.3 * (u + v > 1 ? 1 - v : v) - 0.1;
      for (let axis = 0; axis < 3; axis++) setReal(to, axis, panelAxis(panel, axis, xi, eta) - real(box, axis));
      stray(to, count, box);
    }
  }
}

/** A child's points, as seen from its parent. */
export function listOfChild(to: usize, count: i32, points: usize, childBox: usize, box: usize): void {
  for (let k = 0; k < 3 * count; k++) setReal(to, k, real(points, k) + real(childBox, k % 3) - real(box, k % 3));
}

/** For `clusters` of one level, whose children are done. `reach` lists the panels that each leaf's unknowns live on. */
// prettier-ignore
export function chooseSkeletons(
  part: i32, _parts: i32, work: usize, clusters: usize, leafCount: i32, boxes: usize, tolerance: f64,
  panels: usize, reachStart: usize, reach: usize, most: i32, chosen: usize, ranks: usize,
): void {
  const proxyCount = padded((3 * most) >> 1);
  const proxies = roomOf(work, part), candidates = realsFrom(proxies, 3 * proxyCount);
  const matrix = realsFrom(candidates, 12 * most);
  for (let index = claim(work); index >= 0; index = claim(work)) {
    const cluster = integer(clusters, index), box = boxAt(boxes, cluster);
    let count = 0;
    if (cluster >= leafCount) {
      const leaf = cluster - leafCount;
      listOnPanels(candidates, most, panels, reach, integer(reachStart, leaf), integer(reachStart, leaf + 1), box);
      count = most;
    } else {
      for (let k = 0; k < 4; k++) {
        const child = 2 * cluster + (k & 1), first = count;
        count += integer(ranks, child);
        listOfChild(realsFrom(candidates, 3 * first), count - first, pointsOf(chosen, most, child), boxAt(boxes, child), box);
        for (let i = first; i < count && k >= 2; i++) stray(realsFrom(candidates, 3 * i), i, box);
      }
    }
    listProxies(proxies, proxyCount, box);
    const points = pointsOf(chosen, most, cluster);
    setInteger(ranks, cluster, crossApproximate(matrix, candidates, count, proxies, proxyCount, tolerance, most, points));
  }
}

function largestOf(row: usize, count: i32): f64 {
  let even = f64x2.splat(0);
  let odd = even;
  for (const end = realsFrom(row, count); row < end; row += 32) {
    even = f64x2.pmax(even, f64x2.abs(v128.load(row)));
    odd = f64x2.pmax(odd, f64x2.abs(v128.load(row, 16)));
  }
  even = f64x2.pmax(even, odd);
  return max(f64x2.extract_lane(even, 0), f64x2.extract_lane(even, 1));
}

function copyPoint(to: usize, from: usize): void {
  for (let axis = 0; axis < 3; axis++) setReal(to, axis, real(from, axis));
}

/** Elimination with full pivoting, until the rest is small and the rank a multiple of four. Returns that rank. */
// prettier-ignore
function crossApproximate(
  matrix: usize, candidates: usize, count: i32, proxies: usize, width: i32, tolerance: f64, most: i32, points: usize,
): i32 {
  const sizes = realsFrom(matrix, count * width);
  for (let i = 0; i < count; i++) {
    const row = realsFrom(matrix, i * width);
    for (let j = 0; j < width; j++) setReal(row, j, inverseDistance(realsFrom(candidates, 3 * i), realsFrom(proxies, 3 * j)));
    setReal(sizes, i, largestOf(row, width));
  }
  let threshold = 0.0;
  for (let rank = 0; rank < most; rank++) {
    let best = 0, column = 0;
    for (let i = 1; i < count; i++) if (real(sizes, i) > real(sizes, best)) best = i;
    const size = real(sizes, best), pivotRow = realsFrom(matrix, best * width);
    if (rank === 0) threshold = tolerance * size;
    if (!(size > 0) || (size < threshold && (rank & 3) === 0)) return rank & ~3;
    while (abs(real(pivotRow, column)) < size) column++;
    copyPoint(realsFrom(points, 3 * rank), realsFrom(candidates, 3 * best));
    copyPoint(realsFrom(points, 3 * (most + rank)), realsFrom(proxies, 3 * column));
    setReal(sizes, best, 0);
    for (let i = 0; i < count; i++) {
      // A row that is well within the tolerance is done with.
      if (real(sizes, i) < 0.1 * threshold) continue;
      const row = realsFrom(matrix, i * width);
      addScaledReals(width, -real(row, column) / real(pivotRow, column), pivotRow, row);
      setReal(sizes, i, largestOf(row, width));
    }
    for (let i = 0; i < count; i++) if (real(sizes, i) < 0.1 * threshold) setReal(sizes, i, 0);
  }
  return most;
}
