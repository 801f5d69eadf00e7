// Point sources come in pairs, one in each lane: x, y, z, the charge q and the current element K.
import { addReal } from './access';

export const PAIR_BYTES = 112;
export const FIELD = 0;

// Each thread has its own.
let sumX = f64x2.splat(0);
let sumY = f64x2.splat(0);
let sumZ = f64x2.splat(0);

export function multiplyAdd(a: v128, b: v128, c: v128): v128 {
  return f64x2.add(f64x2.mul(a, b), c);
}

/** a b − c d. */
export function crossTerm(a: v128, b: v128, c: v128, d: v128): v128 {
  return f64x2.sub(f64x2.mul(a, b), f64x2.mul(c, d));
}

/** Gathers Σ (q r + K × r) / |r|³ for the `FIELD`, or else Σ K / |r|, where r runs from each source to (x, y, z). */
export function gather(kind: i32, pairs: usize, count: i32, x: f64, y: f64, z: f64): void {
  const atX = f64x2.splat(x);
  const atY = f64x2.splat(y);
  const atZ = f64x2.splat(z);
  const one = f64x2.splat(1);
  const least = f64x2.splat(1e-100);
  let alongX = sumX;
  let alongY = sumY;
  let alongZ = sumZ;
  for (const end = pairs + <usize>count * PAIR_BYTES; pairs < end; pairs += PAIR_BYTES) {
    const rx = f64x2.sub(atX, v128.load(pairs));
    const ry = f64x2.sub(atY, v128.load(pairs, 16));
    const rz = f64x2.sub(atZ, v128.load(pairs, 32));
    const square = multiplyAdd(rx, rx, multiplyAdd(ry, ry, multiplyAdd(rz, rz, least)));
    const kx = v128.load(pairs, 64);
    const ky = v128.load(pairs, 80);
    const kz = v128.load(pairs, 96);
    if (kind === FIELD) {
      const factor = f64x2.div(one, f64x2.mul(square, f64x2.sqrt(square)));
      const q = v128.load(pairs, 48);
      alongX = multiplyAdd(factor, multiplyAdd(q, rx, crossTerm(ky, rz, kz, ry)), alongX);
      alongY = multiplyAdd(factor, multiplyAdd(q, ry, crossTerm(kz, rx, kx, rz)), alongY);
      alongZ = multiplyAdd(factor, multiplyAdd(q, rz, crossTerm(kx, ry, ky, rx)), alongZ);
    } else {
      const factor = f64x2.div(one, f64x2.sqrt(square));
      alongX = multiplyAdd(factor, kx, alongX);
      alongY = multiplyAdd(factor, ky, alongY);
      alongZ = multiplyAdd(factor, kz, alongZ);
    }
  }
  sumX = alongX;
  sumY = alongY;
  sumZ = alongZ;
}

/** Makes what is being gathered NaN. */
export function spoil(): void {
  sumX = sumY = sumZ = f64x2.splat(NaN);
}

function total(lanes: v128): f64 {
  return (f64x2.extract_lane(lanes, 0) + f64x2.extract_lane(lanes, 1)) / (4 * Math.PI);
}

/** Adds what has been gathered, over 4π, to a vector, and starts anew. */
export function deliver(vector: usize): void {
  addReal(vector, 0, total(sumX));
  addReal(vector, 1, total(sumY));
  addReal(vector, 2, total(sumZ));
  sumX = sumY = sumZ = f64x2.splat(0);
}
