// Four floats at once: either four points side by side, or one vector in space with a zero in the last lane.

export function all(value: f32): v128 {
  return f32x4.splat(value);
}

export function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}

export function div(a: v128, b: v128): v128 {
  return f32x4.div(a, b);
}

/** a + b c. */
export function plus(a: v128, b: v128, c: v128): v128 {
  return f32x4.add(a, f32x4.mul(b, c));
}

/** a b − c d. */
export function skew(a: v128, b: v128, c: v128, d: v128): v128 {
  return f32x4.sub(f32x4.mul(a, b), f32x4.mul(c, d));
}

export function inner(ax: v128, ay: v128, az: v128, bx: v128, by: v128, bz: v128): v128 {
  return f32x4.add(f32x4.add(f32x4.mul(ax, bx), f32x4.mul(ay, by)), f32x4.mul(az, bz));
}

export function sumOfLanes(a: v128): f32 {
  const pairs = add(a, v128.shuffle<f32>(a, a, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}

export function largestLane(a: v128): f32 {
  const pairs = f32x4.pmax(a, v128.shuffle<f32>(a, a, 2, 3, 0, 1));
  return max(f32x4.extract_lane(pairs, 0), f32x4.extract_lane(pairs, 1));
}

export function single(array: usize, index: i32): f32 {
  return load<f32>(array + ((<usize>index) << 2));
}

export function setSingle(array: usize, index: i32, value: f32): void {
  store<f32>(array + ((<usize>index) << 2), value);
}

/** The address of an entry of an array of floats. */
export function singlesFrom(array: usize, index: i32): usize {
  return array + ((<usize>index) << 2);
}

export function lanesAt(array: usize, index: i32): v128 {
  return v128.load(array + ((<usize>index) << 4));
}

export function setLanes(array: usize, index: i32, value: v128): void {
  v128.store(array + ((<usize>index) << 4), value);
}

export function clearLanes(array: usize, count: i32): void {
  for (let k = 0; k < count; k++) setLanes(array, k, all(0));
}

export function padded(count: i32): i32 {
  return (count + 3) & ~3;
}

/** 2ˣ, by Taylor's series about the nearest integer. */
export function powerOfTwo(x: v128): v128 {
  const shifted = add(x, all(12582912));
  const f = sub(x, sub(shifted, all(12582912)));
  const high = plus(all(9.6181291e-3), f, plus(all(1.3333558e-3), f, all(1.540353e-4)));
  const series = plus(all(1), f, plus(all(0.69314718), f, plus(all(0.24022651), f, plus(all(5.5504109e-2), f, high))));
  return i32x4.add(series, i32x4.shl(shifted, 23));
}

/** asinh(x) / ln 2. The logarithm is that of the exponent, and the series of artanh for a mantissa near one. */
export function binaryAsinh(x: v128): v128 {
  const y = add(f32x4.abs(x), f32x4.sqrt(plus(all(1), x, x)));
  const exponent = i32x4.shr_s(i32x4.sub(y, all(0.70710678)), 23);
  const mantissa = i32x4.sub(y, i32x4.shl(exponent, 23));
  const s = div(sub(mantissa, all(1)), add(mantissa, all(1)));
  const q = mul(s, s);
  const series = plus(all(2.88539008), q, plus(all(0.96179669), q, plus(all(0.57707802), q, all(0.42))));
  return v128.xor(plus(f32x4.convert_i32x4_s(exponent), s, series), v128.and(x, i32x4.splat(1 << 31)));
}
