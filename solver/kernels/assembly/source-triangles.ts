// A curved triangle as point sources. Its shape is the six vectors of x = c0 + c1 ξ + c2 η + c3 ξ² + c4 ξ η + c5 η².
// It is a panel with a layer on it, or the face of a cell that carries current. See solver/bem/fields/sources.ts.
import { real } from './access';
import { crossTerm, FIELD, gather, multiplyAdd, PAIR_BYTES, spoil } from './point-sources';

export const SHAPE_BYTES = 144;
/** In place of a layer's degree. */
export const CELL = -1;

/** A part of a triangle is halved until the point is this many of its radii from its middle. */
const PANEL_CLEARANCE = 2.0;
const FACE_CLEARANCE = 1.4;
/** Or until its radius is this share of the whole one's. For a panel the caller says, and the point then counts as on it. */
const FACE_FINEST = 2e-2;
/** A cone that is lower than this share of its face's radius adds next to nothing. */
const FLAT_CONE = 1e-3;

let finest: f64 = 0;
let kind = 0;
let degree = 0;
let rule: usize = 0;
let rulePairs = 0;
let shape: usize = 0;
let density: usize = 0;
let pairs: usize = 0;
let x: f64 = 0;
let y: f64 = 0;
let z: f64 = 0;

/** The rule's points come in pairs: ξ, η and the weight. */
export function useRule(wanted: i32, layerDegree: i32, points: usize, count: i32): void {
  kind = wanted;
  degree = layerDegree;
  rule = points;
  rulePairs = count;
}

function both(array: usize, index: i32): v128 {
  return v128.load64_splat(array + ((<usize>index) << 3));
}

/** One coordinate of ∂x/∂ξ, ∂x/∂η and x. */
function alongXi(c: usize, xi: v128, eta: v128): v128 {
  return multiplyAdd(both(c, 9), f64x2.add(xi, xi), multiplyAdd(both(c, 12), eta, both(c, 3)));
}

function alongEta(c: usize, xi: v128, eta: v128): v128 {
  return multiplyAdd(both(c, 15), f64x2.add(eta, eta), multiplyAdd(both(c, 12), xi, both(c, 6)));
}

function placeAt(c: usize, xi: v128, eta: v128): v128 {
  const first = multiplyAdd(both(c, 9), xi, multiplyAdd(both(c, 12), eta, both(c, 3)));
  return multiplyAdd(first, xi, multiplyAdd(multiplyAdd(both(c, 15), eta, both(c, 6)), eta, both(c, 0)));
}

/** Writes the rule's sources on the part of a triangle that has the corner (a, b) and the sides (c, d) and (e, f). */
export function placeSources(on: usize, data: usize, to: usize, a: f64, b: f64, c: f64, d: f64, e: f64, f: f64): void {
  const area = f64x2.splat(abs(c * f - d * e));
  for (let at = rule, end = rule + 48 * <usize>rulePairs; at < end; at += 48, to += PAIR_BYTES) {
    const s = v128.load(at);
    const t = v128.load(at, 16);
    const weight = f64x2.mul(area, v128.load(at, 32));
    const xi = multiplyAdd(s, f64x2.splat(c), multiplyAdd(t, f64x2.splat(e), f64x2.splat(a)));
    const eta = multiplyAdd(s, f64x2.splat(d), multiplyAdd(t, f64x2.splat(f), f64x2.splat(b)));
    v128.store(to, placeAt(on, xi, eta));
    v128.store(to, placeAt(on + 8, xi, eta), 16);
    v128.store(to, placeAt(on + 16, xi, eta), 32);
    if (degree === CELL) weighCone(on, data, to, xi, eta, weight);
    else weighLayer(on, data, to, xi, eta, weight);
  }
}

/** The density holds σ, b₁ and b₂ for Horner's scheme, and K = b₁ ∂x/∂η − b₂ ∂x/∂ξ. */
function weighLayer(on: usize, data: usize, to: usize, xi: v128, eta: v128, weight: v128): void {
  const zero = f64x2.splat(0);
  let charge = zero;
  let first = zero;
  let second = zero;
  for (let row = 0; row <= degree; row++) {
    let rowCharge = zero;
    let rowFirst = zero;
    let rowSecond = zero;
    for (let k = 0; k <= row; k++, data += 24) {
      rowCharge = multiplyAdd(rowCharge, xi, both(data, 0));
      rowFirst = multiplyAdd(rowFirst, xi, both(data, 1));
      rowSecond = multiplyAdd(rowSecond, xi, both(data, 2));
    }
    charge = multiplyAdd(charge, eta, rowCharge);
    first = multiplyAdd(first, eta, rowFirst);
    second = multiplyAdd(second, eta, rowSecond);
  }
  first = f64x2.mul(first, weight);
  second = f64x2.mul(second, weight);
  v128.store(to, f64x2.mul(charge, weight), 48);
  v128.store(to, crossTerm(first, alongEta(on, xi, eta), second, alongXi(on, xi, eta)), 64);
  v128.store(to, crossTerm(first, alongEta(on + 8, xi, eta), second, alongXi(on + 8, xi, eta)), 80);
  v128.store(to, crossTerm(first, alongEta(on + 16, xi, eta), second, alongXi(on + 16, xi, eta)), 96);
}

/**
 * A cell is the sum of the signed cones from the point x to its faces. Along each ray the kernel's singularity cancels, and a linear J
 * leaves, at its end y, the source (y − x) · n J(x + (y − x) / 2) for the field, and (y − x) · n J(x + 2 (y − x) / 3) / 2 for the
 * potential. The density holds a point, J there, and ∂J/∂x, ∂J/∂y and ∂J/∂z.
 */
function weighCone(on: usize, data: usize, to: usize, xi: v128, eta: v128, weight: v128): void {
  const ux = alongXi(on, xi, eta);
  const uy = alongXi(on + 8, xi, eta);
  const uz = alongXi(on + 16, xi, eta);
  const vx = alongEta(on, xi, eta);
  const vy = alongEta(on + 8, xi, eta);
  const vz = alongEta(on + 16, xi, eta);
  const rx = f64x2.sub(v128.load(to), f64x2.splat(x));
  const ry = f64x2.sub(v128.load(to, 16), f64x2.splat(y));
  const rz = f64x2.sub(v128.load(to, 32), f64x2.splat(z));
  const height = multiplyAdd(
    rx,
    crossTerm(uy, vz, uz, vy),
    multiplyAdd(ry, crossTerm(uz, vx, ux, vz), f64x2.mul(rz, crossTerm(ux, vy, uy, vx))),
  );
  const size = f64x2.mul(f64x2.mul(height, weight), f64x2.splat(kind === FIELD ? 1 : 0.5));
  const share = f64x2.splat(kind === FIELD ? 0.5 : 2.0 / 3);
  const dx = multiplyAdd(share, rx, f64x2.splat(x - real(data, 0)));
  const dy = multiplyAdd(share, ry, f64x2.splat(y - real(data, 1)));
  const dz = multiplyAdd(share, rz, f64x2.splat(z - real(data, 2)));
  v128.store(to, f64x2.splat(0), 48);
  for (let i = 0; i < 3; i++) {
    const J = multiplyAdd(
      both(data, 6 + i),
      dx,
      multiplyAdd(both(data, 9 + i), dy, multiplyAdd(both(data, 12 + i), dz, both(data, 3 + i))),
    );
    v128.store(to + 16 * <usize>i, f64x2.mul(size, J), 64);
  }
}

/** Gathers a triangle that lies near the point. `scratch` has room for the rule's sources. */
export function gatherNear(on: usize, data: usize, scratch: usize, least: f64, atX: f64, atY: f64, atZ: f64): void {
  shape = on;
  density = data;
  pairs = scratch;
  finest = least;
  x = atX;
  y = atY;
  z = atZ;
  gatherPart(0, 0, 1, 0, 0, 1, 0);
}

function coordinate(axis: i32, xi: f64, eta: f64): f64 {
  const c = shape + 8 * <usize>axis;
  return real(c, 0) + xi * (real(c, 3) + xi * real(c, 9) + eta * real(c, 12)) + eta * (real(c, 6) + eta * real(c, 15));
}

function squared(a: f64, b: f64, c: f64): f64 {
  return a * a + b * b + c * c;
}

/** The part with these three corners. `whole` is the square of the whole triangle's radius, or zero if this is it. */
function gatherPart(a: f64, b: f64, c: f64, d: f64, e: f64, f: f64, whole: f64): void {
  const xi = (a + c + e) / 3;
  const eta = (b + d + f) / 3;
  const mx = coordinate(0, xi, eta);
  const my = coordinate(1, xi, eta);
  const mz = coordinate(2, xi, eta);
  const px = coordinate(0, a, b) - mx;
  const py = coordinate(1, a, b) - my;
  const pz = coordinate(2, a, b) - mz;
  const qx = coordinate(0, c, d) - mx;
  const qy = coordinate(1, c, d) - my;
  const qz = coordinate(2, c, d) - mz;
  const rx = coordinate(0, e, f) - mx;
  const ry = coordinate(1, e, f) - my;
  const rz = coordinate(2, e, f) - mz;
  const radius = max(squared(px, py, pz), max(squared(qx, qy, qz), squared(rx, ry, rz)));
  if (whole === 0) whole = radius;

  const clearance = degree === CELL ? FACE_CLEARANCE : PANEL_CLEARANCE;
  let isDone = !(squared(x - mx, y - my, z - mz) < clearance * clearance * radius);
  if (!isDone && degree === CELL) {
    const nx = (qy - py) * (rz - pz) - (qz - pz) * (ry - py);
    const ny = (qz - pz) * (rx - px) - (qx - px) * (rz - pz);
    const nz = (qx - px) * (ry - py) - (qy - py) * (rx - px);
    // The point's height over the middle, and the middle's over the chord.
    const height = abs(nx * (x - mx) + ny * (y - my) + nz * (z - mz)) + abs(nx * px + ny * py + nz * pz);
    const isFlat = height * height < FLAT_CONE * FLAT_CONE * whole * squared(nx, ny, nz);
    isDone = isFlat || radius < FACE_FINEST * FACE_FINEST * whole;
  }
  if (isDone) {
    placeSources(shape, density, pairs, a, b, c - a, d - b, e - a, f - b);
    gather(kind, pairs, rulePairs, x, y, z);
  } else if (radius < finest * finest * whole) spoil();
  else {
    const pq = squared(px - qx, py - qy, pz - qz);
    const qr = squared(qx - rx, qy - ry, qz - rz);
    const rp = squared(rx - px, ry - py, rz - pz);
    if (pq >= qr && pq >= rp) gatherHalves(a, b, c, d, e, f, whole);
    else if (qr >= rp) gatherHalves(c, d, e, f, a, b, whole);
    else gatherHalves(e, f, a, b, c, d, whole);
  }
}

/** Cuts the side between the first two corners. */
function gatherHalves(a: f64, b: f64, c: f64, d: f64, e: f64, f: f64, whole: f64): void {
  gatherPart(a, b, (a + c) / 2, (b + d) / 2, e, f, whole);
  gatherPart(c, d, (a + c) / 2, (b + d) / 2, e, f, whole);
}
