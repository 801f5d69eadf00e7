// Dense matrices of floats, stored by rows, with both sizes padded to multiples of four.
import { all, clearLanes, plus, setSingle, single, singlesFrom, sumOfLanes } from './lanes';

/** C += A B, where A's entry (i, k) is `rowStep` i + `depthStep` k floats in, so that it may be a transpose. */
// prettier-ignore
export function addProduct(
  rows: i32, columns: i32, depth: i32,
  C: usize, widthC: i32,
  A: usize, rowStep: i32, depthStep: i32,
  B: usize, widthB: i32,
): void {
  const down: usize = 4 * <usize>rowStep;
  const across: usize = 4 * <usize>depthStep;
  const nextB: usize = 4 * <usize>widthB;
  const nextC: usize = 4 * <usize>widthC;
  const twoDown: usize = 2 * down, threeDown: usize = 3 * down;
  for (let j = 0; j < columns; j += 8) {
    const first = singlesFrom(B, j), end = first + <usize>depth * nextB;
    for (let i = 0; i < rows; i += 4) {
      let left0 = all(0), left1 = left0, left2 = left0, left3 = left0;
      let a = A + <usize>i * down;
      const c = singlesFrom(C, i * widthC + j);
      if (j + 4 < columns) {
        let right0 = left0, right1 = left0, right2 = left0, right3 = left0;
        for (let b = first; b !== end; b += nextB, a += across) {
          const left = v128.load(b), right = v128.load(b, 16);
          let factor = v128.load32_splat(a);
          left0 = plus(left0, left, factor);
          right0 = plus(right0, right, factor);
          factor = v128.load32_splat(a + down);
          left1 = plus(left1, left, factor);
          right1 = plus(right1, right, factor);
          factor = v128.load32_splat(a + twoDown);
          left2 = plus(left2, left, factor);
          right2 = plus(right2, right, factor);
          factor = v128.load32_splat(a + threeDown);
          left3 = plus(left3, left, factor);
          right3 = plus(right3, right, factor);
        }
        addTo(c + 16, right0);
        addTo(c + 16 + nextC, right1);
        addTo(c + 16 + 2 * nextC, right2);
        addTo(c + 16 + 3 * nextC, right3);
      } else {
        for (let b = first; b !== end; b += nextB, a += across) {
          const left = v128.load(b);
          left0 = plus(left0, left, v128.load32_splat(a));
          left1 = plus(left1, left, v128.load32_splat(a + down));
          left2 = plus(left2, left, v128.load32_splat(a + twoDown));
          left3 = plus(left3, left, v128.load32_splat(a + threeDown));
        }
      }
      addTo(c, left0);
      addTo(c + nextC, left1);
      addTo(c + 2 * nextC, left2);
      addTo(c + 3 * nextC, left3);
    }
  }
}

function addTo(address: usize, value: v128): void {
  v128.store(address, f32x4.add(v128.load(address), value));
}

/** Two floats as doubles. */
function widened(address: usize): v128 {
  return f64x2.promote_low_f32x4(v128.load64_zero(address));
}

export function plusDoubles(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

function addPairSums(y: usize, first: v128, second: v128): void {
  const sums = f64x2.add(v128.shuffle<f64>(first, second, 0, 2), v128.shuffle<f64>(first, second, 1, 3));
  v128.store(y, f64x2.add(v128.load(y), sums));
}

/** y += A x, in doubles, so that the product is linear to their precision. */
export function addTimes(A: usize, width: i32, rows: i32, columns: i32, x: usize, y: usize): void {
  const next: usize = 4 * <usize>width;
  for (let i = 0; i < rows; i += 4, A += 4 * next, y += 32) {
    let sum0 = f64x2.splat(0);
    let sum1 = sum0;
    let sum2 = sum0;
    let sum3 = sum0;
    for (let a = A, from = x, end = singlesFrom(A, columns); a < end; a += 8, from += 16) {
      const factor = v128.load(from);
      sum0 = plusDoubles(sum0, widened(a), factor);
      sum1 = plusDoubles(sum1, widened(a + next), factor);
      sum2 = plusDoubles(sum2, widened(a + 2 * next), factor);
      sum3 = plusDoubles(sum3, widened(a + 3 * next), factor);
    }
    addPairSums(y, sum0, sum1);
    addPairSums(y + 16, sum2, sum3);
  }
}

/** y += Aᵀ x, likewise. */
export function addTransposedTimes(A: usize, width: i32, rows: i32, columns: i32, x: usize, y: usize): void {
  const next: usize = 4 * <usize>width;
  for (let i = 0; i < rows; i += 4, A += 4 * next, x += 32) {
    const x0 = v128.load64_splat(x);
    const x1 = v128.load64_splat(x, 8);
    const x2 = v128.load64_splat(x, 16);
    const x3 = v128.load64_splat(x, 24);
    for (let a = A, to = y, end = singlesFrom(A, columns); a < end; a += 8, to += 16) {
      const upper = plusDoubles(plusDoubles(v128.load(to), widened(a), x0), widened(a + next), x1);
      v128.store(to, plusDoubles(plusDoubles(upper, widened(a + 2 * next), x2), widened(a + 3 * next), x3));
    }
  }
}

/** `addProduct` in pieces that stay in the cache. */
// prettier-ignore
export function addLargeProduct(
  rows: i32, columns: i32, depth: i32,
  C: usize, widthC: i32,
  A: usize, rowStep: i32, depthStep: i32,
  B: usize, widthB: i32,
): void {
  for (let k = 0; k < depth; k += 192) {
    for (let i = 0; i < rows; i += 128) {
      const a = singlesFrom(A, i * rowStep + k * depthStep), b = singlesFrom(B, k * widthB);
      const c = singlesFrom(C, i * widthC);
      addProduct(min(128, rows - i), columns, min(192, depth - k), c, widthC, a, rowStep, depthStep, b, widthB);
    }
  }
}

/** C = A B, for matrices without gaps between their rows. */
export function setProduct(rows: i32, columns: i32, depth: i32, C: usize, A: usize, B: usize): void {
  clearLanes(C, (rows * columns) >> 2);
  addLargeProduct(rows, columns, depth, C, columns, A, depth, 1, B, columns);
}

/** C = A B or Aᵀ B, for a square A that is zero above its diagonal. */
export function setTriangularProduct(n: i32, columns: i32, C: usize, A: usize, transposed: bool, B: usize): void {
  clearLanes(C, (n * columns) >> 2);
  for (let i = 0; i < n; i += 32) {
    const rows = min(32, n - i);
    const c = singlesFrom(C, i * columns);
    if (!transposed) addLargeProduct(rows, columns, i + rows, c, columns, singlesFrom(A, i * n), n, 1, B, columns);
    else
      addLargeProduct(
        rows,
        columns,
        n - i,
        c,
        columns,
        singlesFrom(A, i * n + i),
        1,
        n,
        singlesFrom(B, i * columns),
        columns,
      );
  }
}

/** y += factor x. */
export function addScaledSingles(count: i32, factor: f32, x: usize, y: usize): void {
  const factors = all(factor);
  for (const end = singlesFrom(x, count); x < end; x += 16, y += 16) addTo(y, f32x4.mul(factors, v128.load(x)));
}

export function dotSingles(count: i32, x: usize, y: usize): f32 {
  let even = all(0);
  let odd = even;
  const end = singlesFrom(x, count);
  for (; x + 16 < end; x += 32, y += 32) {
    even = plus(even, v128.load(x), v128.load(y));
    odd = plus(odd, v128.load(x, 16), v128.load(y, 16));
  }
  if (x < end) even = plus(even, v128.load(x), v128.load(y));
  return sumOfLanes(f32x4.add(even, odd));
}

/** y += factor x, for an even count of doubles. */
export function addScaledReals(count: i32, factor: f64, x: usize, y: usize): void {
  const factors = f64x2.splat(factor);
  for (const end = x + 8 * <usize>count; x < end; x += 16, y += 16) {
    v128.store(y, plusDoubles(v128.load(y), factors, v128.load(x)));
  }
}

export function transposeInto(to: usize, from: usize, rows: i32, columns: i32): void {
  for (let i = 0; i < rows; i++)
    for (let j = 0; j < columns; j++) setSingle(to, j * rows + i, single(from, i * columns + j));
}
