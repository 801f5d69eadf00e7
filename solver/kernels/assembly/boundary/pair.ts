// The pair of panels that a thread is integrating over, and the integrand that all rules share. With r = x − y, and
// monomials m about the centroid, the sums are ∬ m_i(x) k(x, y) m_j(y) over both reference triangles, for three k:
//   for the matrices, 1 / r, r · N(y) / r³ and r · N(x) / r³, where N = ∂ξ × ∂η;
//   for a current J(y), 1 / r, ∂ξ x · (J × r) / r³ and ∂η x · (J × r) / r³.
import { integer, real, realsFrom } from '../access';
import { length3 } from './distances';
import { add, all, clearLanes, div, inner, lanesAt, mul, plus, setLanes, single, skew, sub } from './lanes';

/** The doubles of a panel and of an image; see bem/integrals/geometry.ts. */
export const PANEL_REALS = 29;
export const ORIENTATION = 28;
const FRAME = 18;
export const RADIUS = 27;
export const IMAGE_REALS = 14;
export const SIGN = 12;
export const HANDEDNESS = 13;

/** A shape has 6 vectors, the coefficients of 1, ξ, η, ξ², ξη, η², and then their 18 components in all lanes. */
const SHAPE_BYTES: usize = 384;
const SPREAD: usize = 96;

/** Offsets in a sample, which is four points of a panel. Its monomials include the weights. */
const NORMAL: usize = 48;
const TANGENTS: usize = 96;
const KERNELS: usize = 192;
const MONOMIALS: usize = 240;
const MOST_MONOMIALS: usize = 28;
const MOST_SAMPLES: usize = 128;
const SAMPLE_BYTES: usize = MONOMIALS + 16 * MOST_MONOMIALS;

export let testShape: usize = 0;
export let sourceShape: usize = 0;
export let testSample: usize = 0;
/** Three sets of lanes for each pair of monomials, test by source. */
export let sums: usize = 0;
/** Room for a rule's own lists. */
export let ruleRoom: usize = 0;
/** Up to four test points that wait to be sampled: six sets of lanes, of which the first are ξ, η and the weight. */
export let queue: usize = 0;
let queued = 0;
let sourceSums: usize = 0;
let sourceSamples: usize = 0;
let sourceEnd: usize = 0;

export let order = 0;
/** The natural logarithm of one over the tolerance. */
export let precision: f32 = 0;
export let testMonomials = 0;
export let sourceMonomials = 0;
let gaussRules: usize = 0;
let triangleStarts: usize = 0;
let trianglePoints: usize = 0;

let hasCurrent = false;
let currentXi: f32 = 0;
let currentEta: f32 = 0;

/** Takes less than 128 KiB from `room` on, and returns the end of that. */
export function useIntegrand(room: usize, testCount: i32, sourceCount: i32): usize {
  testMonomials = testCount;
  sourceMonomials = sourceCount;
  testShape = room;
  sourceShape = testShape + SHAPE_BYTES;
  queue = sourceShape + SHAPE_BYTES;
  testSample = queue + 96;
  sourceSums = testSample + SAMPLE_BYTES;
  sums = sourceSums + 48 * MOST_MONOMIALS;
  ruleRoom = sums + 48 * <usize>(testCount * sourceCount);
  sourceEnd = sourceSamples = ruleRoom + 16384;
  hasCurrent = false;
  queued = 0;
  clearLanes(sourceSums, 3 * sourceCount);
  return sourceSamples + MOST_SAMPLES * (MONOMIALS + 16 * <usize>sourceCount);
}

export function useRules(elementOrder: i32, logTolerance: f64, gauss: usize, starts: usize, points: usize): void {
  order = elementOrder;
  precision = <f32>logTolerance;
  gaussRules = gauss;
  triangleStarts = starts;
  trianglePoints = points;
}

/** J = alongXi ∂η y − alongEta ∂ξ y. */
export function useCurrent(alongXi: f64, alongEta: f64): void {
  hasCurrent = true;
  currentXi = <f32>alongXi;
  currentEta = <f32>alongEta;
}

export const MOST_GAUSS_POINTS = 32;
export const HIGHEST_DEGREE = 20;

/** Pairs of a point in [0, 1] and its weight. */
export function gaussRule(count: i32): usize {
  return gaussRules + <usize>(4 * count * (count - 1));
}

/** Triples of ξ, η and weight, which end where the rule of the next degree begins. */
export function triangleRule(degree: i32): usize {
  return trianglePoints + 12 * <usize>integer(triangleStarts, degree);
}

/** Both panels go into the test panel's own frame and scale, where single precision loses least. */
export function placePair(test: usize, source: usize, image: usize): void {
  for (let k = 0; k < 6; k++) {
    const own = realsFrom(test, 3 * k);
    const other = realsFrom(source, 3 * k);
    if (k === 0) {
      const x = turnedAxis(image, other, 0) + real(image, 9) - real(own, 0);
      const y = turnedAxis(image, other, 1) + real(image, 10) - real(own, 1);
      const z = turnedAxis(image, other, 2) + real(image, 11) - real(own, 2);
      setCoefficient(sourceShape, k, test, x, y, z);
      setCoefficient(testShape, k, test, 0, 0, 0);
    } else {
      const x = turnedAxis(image, other, 0);
      setCoefficient(sourceShape, k, test, x, turnedAxis(image, other, 1), turnedAxis(image, other, 2));
      setCoefficient(testShape, k, test, real(own, 0), real(own, 1), real(own, 2));
    }
  }
  clearLanes(sums, 3 * testMonomials * sourceMonomials);
}

/** One component of R v. */
export function turnedAxis(image: usize, v: usize, axis: i32): f64 {
  const row = realsFrom(image, axis);
  return real(row, 0) * real(v, 0) + real(row, 3) * real(v, 1) + real(row, 6) * real(v, 2);
}

function setCoefficient(shape: usize, k: i32, test: usize, x: f64, y: f64, z: f64): void {
  const frame = realsFrom(test, FRAME);
  const first = <f32>(real(frame, 0) * x + real(frame, 1) * y + real(frame, 2) * z);
  const second = <f32>(real(frame, 3) * x + real(frame, 4) * y + real(frame, 5) * z);
  const third = <f32>(real(frame, 6) * x + real(frame, 7) * y + real(frame, 8) * z);
  setLanes(shape, k, f32x4(first, second, third, 0));
  setLanes(shape + SPREAD, k, all(first));
  setLanes(shape + SPREAD, 6 + k, all(second));
  setLanes(shape + SPREAD, 12 + k, all(third));
}

export function cornerOf(shape: usize, corner: i32): v128 {
  if (corner === 0) return lanesAt(shape, 0);
  return add(lanesAt(shape, 0), add(lanesAt(shape, corner), lanesAt(shape, 2 * corner + 1)));
}

/** The coefficient of t² along a line on which ξ and η grow by so much. */
export function bendAlong(shape: usize, xi: f32, eta: f32): v128 {
  const mixed = plus(mul(all(xi * xi), lanesAt(shape, 3)), all(xi * eta), lanesAt(shape, 4));
  return plus(mixed, all(eta * eta), lanesAt(shape, 5));
}

/** How far the middle of an edge lies from its chord, at most. */
export function bulgeOf(shape: usize): f32 {
  return 0.25 * max(length3(bendAlong(shape, 1, -1)), max(length3(lanesAt(shape, 3)), length3(lanesAt(shape, 5))));
}

export function shortestEdgeFaces(shape: usize): i32 {
  const first = length3(sub(cornerOf(shape, 1), cornerOf(shape, 2)));
  const second = length3(sub(cornerOf(shape, 0), cornerOf(shape, 2)));
  const third = length3(sub(cornerOf(shape, 0), cornerOf(shape, 1)));
  return first <= second && first <= third ? 0 : second <= third ? 1 : 2;
}

export function xiOf(corner: i32): f32 {
  return <f32>(corner & 1);
}

export function etaOf(corner: i32): f32 {
  return <f32>(corner >> 1);
}

/** Writes the position and, from `tangentsOf(sample)` on, both tangents. */
export function locate(sample: usize, shape: usize, xi: v128, eta: v128): void {
  for (let c = shape + SPREAD, end = sample + 48; sample < end; sample += 16, c += 96) {
    const square = mul(xi, v128.load(c, 48));
    const alongXi = plus(add(v128.load(c, 16), square), eta, v128.load(c, 64));
    const bend = mul(eta, v128.load(c, 80));
    const alongEta = add(v128.load(c, 32), bend);
    v128.store(sample, plus(plus(v128.load(c), xi, alongXi), eta, alongEta));
    v128.store(sample, add(alongXi, square), TANGENTS);
    v128.store(sample, plus(add(alongEta, bend), xi, v128.load(c, 64)), TANGENTS + 48);
  }
}

export function tangentsOf(sample: usize): usize {
  return sample + TANGENTS;
}

function fillSample(sample: usize, shape: usize, xi: v128, eta: v128, weight: v128, monomials: i32): void {
  locate(sample, shape, xi, eta);
  const t = sample + TANGENTS;
  v128.store(sample, skew(v128.load(t, 16), v128.load(t, 80), v128.load(t, 32), v128.load(t, 64)), NORMAL);
  v128.store(sample, skew(v128.load(t, 32), v128.load(t, 48), v128.load(t), v128.load(t, 80)), NORMAL + 16);
  v128.store(sample, skew(v128.load(t), v128.load(t, 64), v128.load(t, 16), v128.load(t, 48)), NORMAL + 32);

  const u = sub(xi, all(<f32>1 / 3));
  const v = sub(eta, all(<f32>1 / 3));
  const m = sample + MONOMIALS;
  const wu = mul(weight, u);
  const wv = mul(weight, v);
  v128.store(m, weight);
  v128.store(m, wu, 16);
  v128.store(m, wv, 32);
  if (monomials === 3) return;
  v128.store(m, mul(wu, u), 48);
  v128.store(m, mul(wu, v), 64);
  v128.store(m, mul(wv, v), 80);
  for (let degree = 3, next = 6; next < monomials; next += ++degree) {
    for (let k = 0; k < degree; k++) setLanes(m, next + k, mul(lanesAt(m, next - degree + k), u));
    setLanes(m, next + degree, mul(lanesAt(m, next - 1), v));
  }
}

/** Returns the address of the point's lane, where a rule may put three more numbers. */
export function enqueue(xi: f32, eta: f32, weight: f32): usize {
  const lane = queue + 4 * <usize>queued;
  queued++;
  store<f32>(lane, xi);
  store<f32>(lane, eta, 16);
  store<f32>(lane, weight, 32);
  return lane;
}

export function queueIsFull(): bool {
  return queued === 4;
}

/** Makes `testSample` of the waiting points, if there are any. Spare lanes repeat the first, with no weight. */
export function sampleQueue(): bool {
  if (queued === 0) return false;
  for (; queued < 4; queued++) {
    for (let k = 0; k < 6; k++) store<f32>(queue + <usize>(16 * k + 4 * queued), k === 2 ? 0 : single(queue, 4 * k));
  }
  queued = 0;
  fillSample(testSample, testShape, lanesAt(queue, 0), lanesAt(queue, 1), lanesAt(queue, 2), testMonomials);
  return true;
}

/** Lists a source point for each lane. */
export function listSource(xi: v128, eta: v128, weight: v128): void {
  const sample = sourceEnd;
  fillSample(sample, sourceShape, xi, eta, weight, sourceMonomials);
  sourceEnd += MONOMIALS + 16 * <usize>sourceMonomials;
  if (!hasCurrent) return;
  for (let axis = 0; axis < 3; axis++) {
    const t = sample + TANGENTS;
    setLanes(sample + NORMAL, axis, skew(all(currentXi), lanesAt(t, 3 + axis), all(currentEta), lanesAt(t, axis)));
  }
}

export function forgetSources(): void {
  sourceEnd = sourceSamples;
}

/** Adds the listed sources to the inner integrals at `testSample`. */
export function addSources(): void {
  const x = testSample;
  const end = sourceEnd;
  const stride = MONOMIALS + 16 * <usize>sourceMonomials;
  const one = all(1);
  for (let y = sourceSamples; y < end; y += stride) {
    const rx = sub(v128.load(x), v128.load(y));
    const ry = sub(v128.load(x, 16), v128.load(y, 16));
    const rz = sub(v128.load(x, 32), v128.load(y, 32));
    const inverse = div(one, f32x4.sqrt(inner(rx, ry, rz, rx, ry, rz)));
    const cube = mul(mul(inverse, inverse), inverse);
    const nx = v128.load(y, NORMAL);
    const ny = v128.load(y, NORMAL + 16);
    const nz = v128.load(y, NORMAL + 32);
    v128.store(y, inverse, KERNELS);
    if (hasCurrent) {
      const wx = skew(ny, rz, nz, ry);
      const wy = skew(nz, rx, nx, rz);
      const wz = skew(nx, ry, ny, rx);
      const t = x + TANGENTS;
      v128.store(y, mul(cube, inner(wx, wy, wz, v128.load(t), v128.load(t, 16), v128.load(t, 32))), KERNELS + 16);
      v128.store(y, mul(cube, inner(wx, wy, wz, v128.load(t, 48), v128.load(t, 64), v128.load(t, 80))), KERNELS + 32);
    } else {
      const n = x + NORMAL;
      v128.store(y, mul(cube, inner(rx, ry, rz, nx, ny, nz)), KERNELS + 16);
      v128.store(y, mul(cube, inner(rx, ry, rz, v128.load(n), v128.load(n, 16), v128.load(n, 32))), KERNELS + 32);
    }
  }
  // Three monomials at a time. Where that overshoots, the spare sums are never read.
  for (let j = 0; j < sourceMonomials; j += 3) addThreeMoments(sourceSums + 48 * <usize>j, 16 * <usize>j, stride);
}

function addThreeMoments(to: usize, offset: usize, stride: usize): void {
  let a0 = v128.load(to);
  let b0 = v128.load(to, 16);
  let c0 = v128.load(to, 32);
  let a1 = v128.load(to, 48);
  let b1 = v128.load(to, 64);
  let c1 = v128.load(to, 80);
  let a2 = v128.load(to, 96);
  let b2 = v128.load(to, 112);
  let c2 = v128.load(to, 128);
  for (let y = sourceSamples, end = sourceEnd; y < end; y += stride) {
    const a = v128.load(y, KERNELS);
    const b = v128.load(y, KERNELS + 16);
    const c = v128.load(y, KERNELS + 32);
    let m = v128.load(y + offset, MONOMIALS);
    a0 = plus(a0, a, m);
    b0 = plus(b0, b, m);
    c0 = plus(c0, c, m);
    m = v128.load(y + offset, MONOMIALS + 16);
    a1 = plus(a1, a, m);
    b1 = plus(b1, b, m);
    c1 = plus(c1, c, m);
    m = v128.load(y + offset, MONOMIALS + 32);
    a2 = plus(a2, a, m);
    b2 = plus(b2, b, m);
    c2 = plus(c2, c, m);
  }
  v128.store(to, a0);
  v128.store(to, b0, 16);
  v128.store(to, c0, 32);
  v128.store(to, a1, 48);
  v128.store(to, b1, 64);
  v128.store(to, c1, 80);
  v128.store(to, a2, 96);
  v128.store(to, b2, 112);
  v128.store(to, c2, 128);
}

/** Moves the inner integrals into `sums`. */
export function addTest(): void {
  const stride: usize = 48 * <usize>sourceMonomials;
  const first = testSample + MONOMIALS;
  const end = first + 16 * <usize>testMonomials;
  for (let column: usize = 0; column < stride; column += 48) {
    const from = sourceSums + column;
    const a = v128.load(from);
    const b = v128.load(from, 16);
    const c = v128.load(from, 32);
    v128.store(from, all(0));
    v128.store(from, all(0), 16);
    v128.store(from, all(0), 32);
    for (let at = first, to = sums + column; at < end; at += 16, to += stride) {
      const m = v128.load(at);
      v128.store(to, plus(v128.load(to), a, m));
      v128.store(to, plus(v128.load(to, 16), b, m), 16);
      v128.store(to, plus(v128.load(to, 32), c, m), 32);
    }
  }
}

/** The degree that a rule needs if the integrand is analytic within Bernstein's ellipse of that parameter. */
export function degreeFor(ellipse: f32): f32 {
  return precision / Mathf.log(ellipse) + <f32>(order - 2);
}

/** The Gauss points for an interval that a singularity is `distance` half lengths away from. */
export function gaussCountFor(distance: f32): i32 {
  return <i32>min<f32>(ceil<f32>(0.5 * (degreeFor(distance + sqrt(distance * distance + 1)) + 2)), 1000);
}
