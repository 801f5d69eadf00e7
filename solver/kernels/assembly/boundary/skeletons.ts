// Within a cluster, any field of far sources is interpolated from its values at a few points, the skeleton. Cross
// approximation of 1 / r picks those from candidates on and beside the panels, and with them as many proxies from
// where far sources lie. Points are relative to the centre of the cluster's box.
import { integer, real, realsFrom, setInteger, setReal } from '../access';
import { imageAt, panelAt } from './bases';
import { all, largestLane, plus, setSingle, single, singlesFrom } from './lanes';
import { RADIUS, turnedAxis } from './pair';
import { BOX_REALS, MARGIN } from './records';
import { claim, roomOf } from './tasks';

/** How far candidates stray from the panels, in diameters, so that normal derivatives are interpolated too. */
const THICKNESS = 0.02;
/** From so many diameters on, sources are expected in every direction. */
const OPEN = 1.6;

export function boxAt(boxes: usize, cluster: i32): usize {
  return realsFrom(boxes, BOX_REALS * cluster);
}

export function diameterOf(box: usize): f64 {
  return 2 * sqrt(real(box, 3) * real(box, 3) + real(box, 4) * real(box, 4) + real(box, 5) * real(box, 5));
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

/** The point of the box's surroundings in a direction of the spiral, at that distance from it. */
function placeAround(to: usize, k: i32, count: i32, box: usize, distance: f64): void {
  let largest = 0.0;
  for (let axis = 0; axis < 3; axis++) {
    setReal(to, axis, spiral(k, count, axis));
    largest = max(largest, abs(real(to, axis)));
  }
  let square = 0.0;
  for (let axis = 0; axis < 3; axis++) {
    setReal(to, axis, (real(to, axis) / largest) * (real(box, 3 + axis) + distance));
    const beyond = max(abs(real(to, axis)) - real(box, 3 + axis), 0);
    square += beyond * beyond;
  }
  for (let axis = 0; axis < 3; axis++) {
    const within = max(min(real(to, axis), real(box, 3 + axis)), -real(box, 3 + axis));
    setReal(to, axis, within + ((real(to, axis) - within) * distance) / sqrt(square));
  }
}

/** The centres and half sides of the boxes that act on the cluster or on its ancestors from within `OPEN`. */
// prettier-ignore
function listSourceBoxes(
  to: usize, cluster: i32, boxes: usize, images: usize, farStart: usize, farList: usize,
): usize {
  const box = boxAt(boxes, cluster), limit = OPEN * diameterOf(box);
  for (let ancestor = cluster; ancestor > 0; ancestor >>= 1) {
    for (let k = integer(farStart, ancestor); k < integer(farStart, ancestor + 1); k++) {
      const other = boxAt(boxes, integer(farList, 2 * k)), image = imageAt(images, integer(farList, 2 * k + 1));
      let square = 0.0;
      for (let axis = 0; axis < 3; axis++) {
        let half = THICKNESS * diameterOf(other);
        for (let j = 0; j < 3; j++) half += abs(real(image, 3 * j + axis)) * real(other, 3 + j);
        setReal(to, axis, turnedAxis(image, other, axis) + real(image, 9 + axis) - real(box, axis));
        setReal(to, 3 + axis, half);
        const gap = max(abs(real(to, axis)) - half - real(box, 3 + axis), 0);
        square += gap * gap;
      }
      if (square < limit * limit) to += 48;
    }
  }
  return to;
}

function clampedTo(box: usize, point: usize, axis: i32): f64 {
  return max(min(real(point, axis), real(box, axis) + real(box, 3 + axis)), real(box, axis) - real(box, 3 + axis));
}

/**
 * A quarter of the proxies surround the box, and stand for all that is beyond them. The others are drawn from the space
 * within, and moved into the nearest box of sources. As surfaces leave most of that space empty, this halves the ranks.
 */
function listProxies(to: usize, count: i32, box: usize, sources: usize, end: usize): void {
  const outer = sources === end ? count : count >> 2;
  const margin = real(box, MARGIN);
  const open = OPEN * diameterOf(box);
  for (let k = 0; k < outer; k++, to += 24) placeAround(to, k, outer, box, open);
  for (let k = 0; k < count - outer; k++, to += 24) {
    const depth = fraction(0.7548776662 * k);
    placeAround(to, k, count - outer, box, margin + (open - margin) * depth * depth);
    let nearest = sources;
    let least = Infinity;
    for (let source = sources; source < end; source += 48) {
      let square = 0.0;
      for (let axis = 0; axis < 3; axis++) {
        const gap = clampedTo(source, to, axis) - real(to, axis);
        square += gap * gap;
      }
      if (square < least) nearest = source;
      least = min(least, square);
    }
    for (let axis = 0; axis < 3; axis++) setReal(to, axis, clampedTo(nearest, to, axis));
    // Many would otherwise meet on a box's faces and corners.
    stray(to, k, box);
  }
}

function stray(point: usize, k: i32, box: usize): void {
  const reach = 2 * THICKNESS * diameterOf(box);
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

/**
 * For `clusters` of one level, whose children are done. `reach` lists the panels that each leaf's unknowns live on, and
 * `farList` the clusters and images that are far from each cluster.
 */
export function chooseSkeletons(
  part: i32,
  _parts: i32,
  work: usize,
  clusters: usize,
  leafCount: i32,
  boxes: usize,
  tolerance: f64,
  panels: usize,
  images: usize,
  reachStart: usize,
  reach: usize,
  farStart: usize,
  farList: usize,
  most: i32,
  chosen: usize,
  ranks: usize,
): void {
  const proxyCount = 8 * (most / 5);
  const proxies = roomOf(work, part),
    candidates = realsFrom(proxies, 3 * proxyCount);
  const matrix = realsFrom(candidates, 12 * most);
  for (let index = claim(work); index >= 0; index = claim(work)) {
    const cluster = integer(clusters, index),
      box = boxAt(boxes, cluster);
    let count = 0;
    if (cluster >= leafCount) {
      const leaf = cluster - leafCount;
      listOnPanels(candidates, most, panels, reach, integer(reachStart, leaf), integer(reachStart, leaf + 1), box);
      count = most;
    } else {
      for (let k = 0; k < 4; k++) {
        const child = 2 * cluster + (k & 1),
          first = count;
        count += integer(ranks, child);
        listOfChild(
          realsFrom(candidates, 3 * first),
          count - first,
          pointsOf(chosen, most, child),
          boxAt(boxes, child),
          box,
        );
        for (let i = first; i < count && k >= 2; i++) stray(realsFrom(candidates, 3 * i), i, box);
      }
    }
    listProxies(proxies, proxyCount, box, matrix, listSourceBoxes(matrix, cluster, boxes, images, farStart, farList));
    const points = pointsOf(chosen, most, cluster);
    setInteger(
      ranks,
      cluster,
      crossApproximate(matrix, candidates, count, proxies, proxyCount, tolerance, most, points),
    );
  }
}

/** row += factor · other. Returns the largest magnitude that it then has. */
function addAndMeasure(count: i32, factor: f32, other: usize, row: usize): f32 {
  const factors = all(factor);
  let even = all(0);
  let odd = even;
  for (const end = singlesFrom(row, count); row < end; row += 32, other += 32) {
    const first = plus(v128.load(row), factors, v128.load(other));
    const second = plus(v128.load(row, 16), factors, v128.load(other, 16));
    v128.store(row, first);
    v128.store(row, second, 16);
    even = f32x4.pmax(even, f32x4.abs(first));
    odd = f32x4.pmax(odd, f32x4.abs(second));
  }
  return largestLane(f32x4.pmax(even, odd));
}

function copyPoint(to: usize, from: usize): void {
  for (let axis = 0; axis < 3; axis++) setReal(to, axis, real(from, axis));
}

/** Elimination with full pivoting, until the rest is small and the rank a multiple of four. Returns that rank. */
// prettier-ignore
function crossApproximate(
  matrix: usize, candidates: usize, count: i32, proxies: usize, width: i32, tolerance: f64, most: i32, points: usize,
): i32 {
  const sizes = singlesFrom(matrix, count * width);
  for (let i = 0; i < count; i++) {
    const row = singlesFrom(matrix, i * width), candidate = realsFrom(candidates, 3 * i);
    for (let j = 0; j < width; j++) setSingle(row, j, <f32>inverseDistance(candidate, realsFrom(proxies, 3 * j)));
    setSingle(sizes, i, addAndMeasure(width, 0, row, row));
  }
  let threshold: f32 = 0;
  for (let rank = 0; rank < most; rank++) {
    let best = 0, column = 0;
    for (let i = 1; i < count; i++) if (single(sizes, i) > single(sizes, best)) best = i;
    const size = single(sizes, best), pivotRow = singlesFrom(matrix, best * width);
    if (rank === 0) threshold = <f32>tolerance * size;
    if (size < threshold && (rank & 3) === 0) return rank;
    if (!(size > 0)) return rank & ~3;
    while (abs(single(pivotRow, column)) < size) column++;
    copyPoint(realsFrom(points, 3 * rank), realsFrom(candidates, 3 * best));
    copyPoint(realsFrom(points, 3 * (most + rank)), realsFrom(proxies, 3 * column));
    setSingle(sizes, best, 0);
    for (let i = 0; i < count; i++) {
      if (single(sizes, i) === 0) continue;
      const row = singlesFrom(matrix, i * width);
      setSingle(sizes, i, addAndMeasure(width, -single(row, column) / single(pivotRow, column), pivotRow, row));
      setSingle(row, column, 0);
    }
  }
  return most;
}
