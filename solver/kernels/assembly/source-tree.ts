// The tree code of solver/bem/fields. A grid is a box's middle, its half widths, and its counts of Chebyshev points.
// A node of the tree is a grid and the entries below. Sources and balls are in the tree's order; shapes and densities are not.
import { addReal, integer, real, realsFrom, setReal, shareStart } from './access';
import { deliver, FIELD, gather, PAIR_BYTES } from './point-sources';
import { CELL, gatherNear, placeSources, SHAPE_BYTES, useRule } from './source-triangles';

const REACH = 9;
const FIRST = 10;
const END = 11;
const CHILD = 12;
const PROXIES = 13;
const NODE_SIZE = 14;
const SEPARATION = 2.0;
/** Row n of the table holds, for n points, each one's place in [−1, 1] and the factor of its Lagrange polynomial. */
const MOST_POINTS = 16;
/** The doubles of scratch that each part has. */
const SCRATCH = 128;
/** Parts take turns at so many points, since neighbours cost alike. */
const BLOCK = 8;

function densityBytes(degree: i32): usize {
  return degree === CELL ? 120 : 12 * (degree + 1) * (degree + 2);
}

function whole(record: usize, index: i32): i32 {
  return <i32>real(record, index);
}

export function placeLayer(
  part: i32,
  parts: i32,
  count: i32,
  order: usize,
  shapes: usize,
  densities: usize,
  degree: i32,
  rule: usize,
  pairs: i32,
  sources: usize,
): void {
  useRule(FIELD, degree, rule, pairs);
  for (let k = shareStart(part, parts, count), end = shareStart(part + 1, parts, count); k < end; k++) {
    const panel = <usize>integer(order, k);
    const to = sources + <usize>(k * pairs) * PAIR_BYTES;
    placeSources(shapes + panel * SHAPE_BYTES, densities + panel * densityBytes(degree), to, 0, 0, 1, 0, 0, 1);
  }
}

/** Writes the Lagrange polynomials along each axis at a point, whose coordinates lie `stride` doubles apart. */
function weighAxes(grid: usize, table: usize, point: usize, stride: i32, weights: usize): void {
  for (let axis = 0; axis < 3; axis++) {
    const count = whole(grid, 6 + axis);
    const row = realsFrom(table, 2 * MOST_POINTS * count);
    const own = realsFrom(weights, MOST_POINTS * axis);
    const t = count > 1 ? (real(point, stride * axis) - real(grid, axis)) / real(grid, 3 + axis) : 0;
    let product: f64 = 1;
    for (let k = 0; k < count; k++) {
      setReal(own, k, product * real(row, 2 * k + 1));
      product *= t - real(row, 2 * k);
    }
    product = 1;
    for (let k = count - 1; k >= 0; k--) {
      setReal(own, k, product * real(own, k));
      product *= t - real(row, 2 * k);
    }
  }
}

function proxyPairs(grid: usize): i32 {
  return (whole(grid, 6) * whole(grid, 7) * whole(grid, 8) + 1) >> 1;
}

/** The address of a source's x. */
function sourceAt(pairs: usize, index: i32): usize {
  return pairs + <usize>(index >> 1) * PAIR_BYTES + 8 * <usize>(index & 1);
}

/** Spreads each node's sources over its grid, as Wang, Krasny and Tlupova do in "A kernel-independent treecode". */
export function spreadSources(
  part: i32,
  parts: i32,
  count: i32,
  nodes: usize,
  sources: usize,
  pairs: i32,
  proxies: usize,
  table: usize,
  scratch: usize,
  room: i32,
): void {
  const weights = realsFrom(scratch, room * part);
  const sums = realsFrom(weights, SCRATCH);
  for (let k = part; k < count; k += parts) {
    const node = realsFrom(nodes, NODE_SIZE * k);
    if (real(node, PROXIES) < 0) continue;
    const nx = whole(node, 6);
    const ny = whole(node, 7);
    const nz = whole(node, 8);
    memory.fill(sums, 0, 32 * nx * ny * nz);
    for (let n = 2 * pairs * whole(node, FIRST), end = 2 * pairs * whole(node, END); n < end; n++) {
      const source = sourceAt(sources, n);
      weighAxes(node, table, source, 2, weights);
      const low = f64x2(real(source, 6), real(source, 8));
      const high = f64x2(real(source, 10), real(source, 12));
      for (let i = 0, to = sums; i < nx; i++) {
        for (let j = 0; j < ny; j++) {
          const across = real(weights, i) * real(weights, MOST_POINTS + j);
          for (let l = 0; l < nz; l++, to += 32) {
            const weight = f64x2.splat(across * real(weights, 2 * MOST_POINTS + l));
            v128.store(to, f64x2.add(v128.load(to), f64x2.mul(weight, low)));
            v128.store(to, f64x2.add(v128.load(to, 16), f64x2.mul(weight, high)), 16);
          }
        }
      }
    }
    // An odd count is made even by a source of no strength.
    for (let n = 0; n < 2 * proxyPairs(node); n++) {
      const proxy = sourceAt(proxies + <usize>whole(node, PROXIES) * PAIR_BYTES, n);
      for (let axis = 2, rest = n; axis >= 0; rest /= whole(node, 6 + axis--)) {
        const points = whole(node, 6 + axis);
        const t = real(table, 2 * (MOST_POINTS * points + (rest % points)));
        setReal(proxy, 2 * axis, real(node, axis) + t * real(node, 3 + axis));
      }
      if (n < nx * ny * nz) for (let i = 0; i < 4; i++) setReal(proxy, 6 + 2 * i, real(sums, 4 * n + i));
    }
  }
}

/** Adds to `results` the vector that has `values` on a grid, at each of the points. */
export function interpolateGrid(
  part: i32,
  parts: i32,
  count: i32,
  points: usize,
  results: usize,
  grid: usize,
  values: usize,
  table: usize,
  scratch: usize,
): void {
  const weights = realsFrom(scratch, SCRATCH * part);
  const nx = whole(grid, 6);
  const ny = whole(grid, 7);
  const nz = whole(grid, 8);
  for (let k = shareStart(part, parts, count), end = shareStart(part + 1, parts, count); k < end; k++) {
    weighAxes(grid, table, realsFrom(points, 3 * k), 1, weights);
    let xy = f64x2.splat(0);
    let z: f64 = 0;
    for (let i = 0, from = values; i < nx; i++) {
      for (let j = 0; j < ny; j++) {
        let rowXY = f64x2.splat(0);
        let rowZ: f64 = 0;
        for (let l = 0; l < nz; l++, from += 24) {
          const weight = real(weights, 2 * MOST_POINTS + l);
          rowXY = f64x2.add(rowXY, f64x2.mul(f64x2.splat(weight), v128.load(from)));
          rowZ += weight * real(from, 2);
        }
        const across = real(weights, i) * real(weights, MOST_POINTS + j);
        xy = f64x2.add(xy, f64x2.mul(f64x2.splat(across), rowXY));
        z += across * rowZ;
      }
    }
    addReal(results, 3 * k, f64x2.extract_lane(xy, 0));
    addReal(results, 3 * k + 1, f64x2.extract_lane(xy, 1));
    addReal(results, 3 * k + 2, z);
  }
}

/** What `sumSources` works on. It lies at the head of a part's scratch. */
@unmanaged
class Tree {
  nodes: usize;
  order: usize;
  balls: usize;
  sources: usize;
  pairs: i32;
  shapes: usize;
  densities: usize;
  degree: i32;
  proxies: usize;
  kind: i32;
  scratch: usize;
  finest: f64;
}

/** A ball is a middle, and a radius beyond which its element's own sources serve. */
function isWithin(middle: usize, radius: f64, x: f64, y: f64, z: f64): bool {
  const dx = x - real(middle, 0);
  const dy = y - real(middle, 1);
  const dz = z - real(middle, 2);
  return dx * dx + dy * dy + dz * dz < radius * radius;
}

function isSeparate(box: usize, x: f64, y: f64, z: f64): bool {
  const dx = max(abs(x - real(box, 0)) - real(box, 3), 0);
  const dy = max(abs(y - real(box, 1)) - real(box, 4), 0);
  const dz = max(abs(z - real(box, 2)) - real(box, 5), 0);
  const least = SEPARATION * max(real(box, 3), max(real(box, 4), real(box, 5)));
  return dx * dx + dy * dy + dz * dz >= least * least;
}

function gatherNode(tree: Tree, index: i32, x: f64, y: f64, z: f64): void {
  const node = realsFrom(tree.nodes, NODE_SIZE * index);
  const first = whole(node, FIRST);
  const end = whole(node, END);
  const pairs = tree.pairs;
  if (!isWithin(node, real(node, REACH), x, y, z)) {
    if (!tree.proxies || real(node, PROXIES) < 0) {
      gather(tree.kind, tree.sources + <usize>(first * pairs) * PAIR_BYTES, (end - first) * pairs, x, y, z);
      return;
    }
    if (isSeparate(node, x, y, z)) {
      gather(tree.kind, tree.proxies + <usize>whole(node, PROXIES) * PAIR_BYTES, proxyPairs(node), x, y, z);
      return;
    }
  }
  const child = whole(node, CHILD);
  if (child > 0) {
    gatherNode(tree, child, x, y, z);
    gatherNode(tree, child + 1, x, y, z);
    return;
  }
  const faces = tree.degree === CELL ? 4 : 1;
  for (let k = first; k < end; k++) {
    const ball = realsFrom(tree.balls, 4 * k);
    if (!isWithin(ball, real(ball, 3), x, y, z)) {
      gather(tree.kind, tree.sources + <usize>(k * pairs) * PAIR_BYTES, pairs, x, y, z);
      continue;
    }
    const element = integer(tree.order, k);
    const density = tree.densities + <usize>element * densityBytes(tree.degree);
    for (let face = faces * element; face < faces * (element + 1); face++)
      gatherNear(tree.shapes + <usize>face * SHAPE_BYTES, density, tree.scratch, tree.finest, x, y, z);
  }
}

/** Adds to `results` the field or the potential of the nodes `roots`, at each of the points. `proxies` may be null. */
export function sumSources(
  part: i32,
  parts: i32,
  count: i32,
  points: usize,
  results: usize,
  rootCount: i32,
  roots: usize,
  kind: i32,
  nodes: usize,
  order: usize,
  balls: usize,
  sources: usize,
  pairs: i32,
  shapes: usize,
  densities: usize,
  degree: i32,
  proxies: usize,
  nearRule: usize,
  nearPairs: i32,
  finest: f64,
  scratch: usize,
): void {
  const tree = changetype<Tree>(realsFrom(scratch, SCRATCH * part));
  tree.nodes = nodes;
  tree.order = order;
  tree.balls = balls;
  tree.sources = sources;
  tree.pairs = pairs;
  tree.shapes = shapes;
  tree.densities = densities;
  tree.degree = degree;
  tree.proxies = proxies;
  tree.kind = kind;
  tree.finest = finest;
  tree.scratch = realsFrom(scratch, SCRATCH * part + 8);
  useRule(kind, degree, nearRule, nearPairs);
  for (let start = BLOCK * part; start < count; start += BLOCK * parts) {
    for (let k = start; k < min(start + BLOCK, count); k++) {
      const point = realsFrom(points, 3 * k);
      for (let n = 0; n < rootCount; n++)
        gatherNode(tree, integer(roots, n), real(point, 0), real(point, 1), real(point, 2));
      deliver(realsFrom(results, 3 * k));
    }
  }
}
