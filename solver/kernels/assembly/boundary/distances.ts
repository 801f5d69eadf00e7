// Distances between points, segments, triangles and parabolic arcs, whose vectors each fill one set of lanes.
import { add, all, mul, plus, skew, sub, sumOfLanes } from './lanes';

const TINY: f32 = 1e-30;

/** Where the last `segmentDistance` or `arcDistance` was found, from 0 to 1 along each of the two. */
export let alongFirst: f32 = 0;
let alongSecond: f32 = 0;

export function dot3(a: v128, b: v128): f32 {
  return sumOfLanes(mul(a, b));
}

export function length3(a: v128): f32 {
  return sqrt(dot3(a, a));
}

function turned(a: v128): v128 {
  return v128.shuffle<f32>(a, a, 1, 2, 0, 3);
}

export function cross3(a: v128, b: v128): v128 {
  return turned(skew(a, turned(b), turned(a), b));
}

function clamped(t: f32): f32 {
  return t > 0 ? (t < 1 ? t : 1) : 0;
}

/** Between p + s a and q + t b. Either may be a point. */
export function segmentDistance(p: v128, a: v128, q: v128, b: v128): f32 {
  const gap = sub(q, p);
  const normal = cross3(a, b);
  const s = clamped(dot3(cross3(gap, b), normal) / (dot3(normal, normal) + TINY));
  alongSecond = clamped(dot3(sub(mul(all(s), a), gap), b) / (dot3(b, b) + TINY));
  const target = plus(gap, all(alongSecond), b);
  alongFirst = clamped(dot3(target, a) / (dot3(a, a) + TINY));
  return length3(sub(target, mul(all(alongFirst), a)));
}

/** Between p + s a + s² c and q + t b + t² d, from their chords and then their tangents. */
export function arcDistance(p: v128, a: v128, c: v128, q: v128, b: v128, d: v128, steps: i32): f32 {
  let distance = segmentDistance(p, add(a, c), q, add(b, d));
  for (let step = 0; step < steps; step++) {
    const sc = mul(all(alongFirst), c);
    const td = mul(all(alongSecond), d);
    const first = plus(p, all(-alongFirst), sc);
    distance = segmentDistance(first, plus(a, all(2), sc), plus(q, all(-alongSecond), td), plus(b, all(2), td));
  }
  return distance;
}

/** From x to the plane of a convex quadrilateral, two of whose corners may be one. Infinite unless x lies over it. */
export function heightOver(x: v128, a: v128, b: v128, c: v128, d: v128): f32 {
  const normal = cross3(sub(c, a), sub(d, b));
  const area = length3(normal);
  if (area < TINY || isOutside(x, a, b, normal) || isOutside(x, b, c, normal)) return Infinity;
  if (isOutside(x, c, d, normal) || isOutside(x, d, a, normal)) return Infinity;
  return abs(dot3(sub(x, a), normal)) / area;
}

function isOutside(x: v128, from: v128, to: v128, normal: v128): bool {
  return dot3(cross3(sub(to, from), sub(x, from)), normal) < 0;
}

/** From the segment p to q, to such a quadrilateral that it does not pierce. */
export function quadrilateralDistance(p: v128, q: v128, a: v128, b: v128, c: v128, d: v128): f32 {
  const along = sub(q, p);
  let least = min(heightOver(p, a, b, c, d), heightOver(q, a, b, c, d));
  least = min(least, min(segmentDistance(p, along, a, sub(b, a)), segmentDistance(p, along, b, sub(c, b))));
  return min(least, min(segmentDistance(p, along, c, sub(d, c)), segmentDistance(p, along, d, sub(a, d))));
}
