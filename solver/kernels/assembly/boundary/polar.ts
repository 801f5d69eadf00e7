// The integral over the source panel for four test points close to it. It is taken in polar coordinates about each one's
// nearest point, with the substitution of Johnston and Elliott, "A sinh transformation for evaluating nearly singular
// boundary element integrals", along both the rays and the edges.
import { add, all, binaryAsinh, div, inner, lanesAt, largestLane, mul, plus, powerOfTwo, skew, sub } from './lanes';
import {
  addSources,
  etaOf,
  forgetSources,
  gaussRule,
  listSource,
  locate,
  MOST_GAUSS_POINTS,
  order,
  precision,
  ruleRoom,
  sourceShape,
  tangentsOf,
  testSample,
  xiOf,
} from './pair';

/** The start of `ruleRoom` holds a sample. */
export const POLAR_BYTES: usize = 256;
const LN2: f32 = 0.69314718;

/** What `project` found: the nearest points, the squares of their distances, and the metric there. */
export let nearXi = f32x4.splat(0);
export let nearEta = f32x4.splat(0);
export let nearSquare = f32x4.splat(0);
let E = f32x4.splat(0);
let F = f32x4.splat(0);
let G = f32x4.splat(0);

function metric(a: v128, b: v128, c: v128, d: v128): v128 {
  return plus(mul(a, plus(mul(E, c), F, d)), b, plus(mul(F, c), G, d));
}

function dotLanes(a: usize, b: usize): v128 {
  return inner(lanesAt(a, 0), lanesAt(a, 1), lanesAt(a, 2), lanesAt(b, 0), lanesAt(b, 1), lanesAt(b, 2));
}

/** The points of a panel that are nearest to the three sets of lanes at x, by Gauss-Newton steps within the triangle. */
export function project(shape: usize, x: usize, steps: i32): void {
  const gap = ruleRoom;
  const t = tangentsOf(gap);
  const zero = all(0);
  nearXi = nearEta = all(<f32>1 / 3);
  for (let step = 0; ; step++) {
    locate(gap, shape, nearXi, nearEta);
    for (let at: usize = 0; at < 48; at += 16) v128.store(gap + at, sub(v128.load(x + at), v128.load(gap + at)));
    E = dotLanes(t, t);
    F = dotLanes(t, t + 48);
    G = dotLanes(t + 48, t + 48);
    nearSquare = dotLanes(gap, gap);
    if (step === steps) return;
    const p = dotLanes(gap, t);
    const q = dotLanes(gap, t + 48);
    const determinant = f32x4.pmax(skew(E, G, F, F), mul(all(1e-7), mul(E, G)));
    const xi = add(nearXi, div(skew(G, p, F, q), determinant));
    const eta = add(nearEta, div(skew(E, q, F, p), determinant));
    const inside = f32x4.ge(f32x4.pmin(f32x4.pmin(xi, eta), sub(all(1), add(xi, eta))), zero);
    let least = v128.bitselect(all(-1), all(Infinity), inside);
    nearXi = xi;
    nearEta = eta;
    for (let edge = 0; edge < 3; edge++) {
      const a = all(xiOf((edge + 1) % 3) - xiOf(edge));
      const b = all(etaOf((edge + 1) % 3) - etaOf(edge));
      const foot = div(metric(a, b, sub(xi, all(xiOf(edge))), sub(eta, all(etaOf(edge)))), metric(a, b, a, b));
      const along = f32x4.pmin(f32x4.pmax(foot, zero), all(1));
      const onXi = plus(all(xiOf(edge)), along, a);
      const onEta = plus(all(etaOf(edge)), along, b);
      const square = metric(sub(onXi, xi), sub(onEta, eta), sub(onXi, xi), sub(onEta, eta));
      const nearer = f32x4.lt(square, least);
      least = f32x4.pmin(least, square);
      nearXi = v128.bitselect(onXi, nearXi, nearer);
      nearEta = v128.bitselect(onEta, nearEta, nearer);
    }
  }
}

/** The Gauss points for a range of so many doublings under the substitution. The factors are fitted to trials. */
export function sinhCount(doublings: f32, perDoubling: f32, perOrder: f32): i32 {
  const count = (precision / 11.5) * (1.6 + perDoubling * doublings) + perOrder * <f32>order;
  return <i32>min<f32>(ceil(count), <f32>MOST_GAUSS_POINTS);
}

export function addPolar(steps: i32): void {
  project(sourceShape, testSample, steps);
  const square = f32x4.pmax(nearSquare, all(1e-10));
  for (let edge = 0; edge < 3; edge++) {
    const a = all(xiOf((edge + 1) % 3) - xiOf(edge));
    const b = all(etaOf((edge + 1) % 3) - etaOf(edge));
    const toXi = sub(all(xiOf(edge)), nearXi);
    const toEta = sub(all(etaOf(edge)), nearEta);
    const area = skew(toXi, b, toEta, a);
    if (largestLane(area) < 2e-7) continue;
    const edgeSquare = metric(a, b, a, b);
    const foot = f32x4.neg(div(metric(a, b, toXi, toEta), edgeSquare));
    const footXi = plus(toXi, foot, a);
    const footEta = plus(toEta, foot, b);
    const width = f32x4.sqrt(div(add(f32x4.abs(metric(footXi, footEta, footXi, footEta)), square), edgeSquare));
    const start = binaryAsinh(div(f32x4.neg(foot), width));
    const range = sub(binaryAsinh(div(sub(all(1), foot), width)), start);
    const count = sinhCount(largestLane(v128.and(range, f32x4.gt(area, all(2e-7)))), 0.65, 0.5);
    const half = mul(all(0.5), width);
    const scale = mul(mul(area, half), mul(range, all(LN2)));
    for (let rule = gaussRule(count), end = rule + 8 * <usize>count; rule < end; rule += 8) {
      const growth = powerOfTwo(plus(start, range, v128.load32_splat(rule)));
      const decay = div(all(1), growth);
      const along = mul(half, sub(growth, decay));
      const weight = mul(mul(scale, add(growth, decay)), v128.load32_splat(rule, 4));
      addRay(plus(footXi, along, a), plus(footEta, along, b), weight, square);
    }
  }
}

function addRay(xi: v128, eta: v128, weight: v128, square: v128): void {
  const reach = f32x4.pmax(f32x4.sqrt(div(f32x4.abs(metric(xi, eta, xi, eta)), square)), all(0.3));
  const range = binaryAsinh(reach);
  const count = sinhCount(largestLane(range), 0.75, 0.85);
  const half = div(all(0.5), reach);
  const scale = mul(mul(weight, half), mul(range, all(LN2)));
  forgetSources();
  for (let rule = gaussRule(count), end = rule + 8 * <usize>count; rule < end; rule += 8) {
    const growth = powerOfTwo(mul(range, v128.load32_splat(rule)));
    const decay = div(all(1), growth);
    const rho = mul(half, sub(growth, decay));
    const share = mul(mul(scale, rho), mul(add(growth, decay), v128.load32_splat(rule, 4)));
    listSource(plus(nearXi, rho, xi), plus(nearEta, rho, eta), share);
  }
  addSources();
}
