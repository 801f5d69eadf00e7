// Products with the far field: charges are gathered up the tree, act between skeletons, and their potentials are
// spread down. A vector of charges has `total` numbers for each component: one for V and K, and three for D.
import { real, realsFrom, shareStart } from '../access';
import { imageAt } from './bases';
import { all, clearLanes, div, inner, lanesAt, plus, setLanes, single, singlesFrom, sub } from './lanes';
import { HANDEDNESS, SIGN, turnedAxis } from './pair';
import { FarPair, Leaf, Skeleton, WITH_D, WITH_K, WITH_KT, WITH_V } from './records';
import { addScaledReals, addTimes, addTransposedTimes, plusDoubles } from './singles';
import { boxAt } from './skeletons';
import { recordAt, roomOf } from './tasks';

/** Between the clusters from `first` to twice that, and their sources: a vector for leaves, or else their children. */
export function transferCharges(
  part: i32,
  parts: i32,
  upwards: bool,
  terms: i32,
  first: i32,
  leafCount: i32,
  leaves: usize,
  skeletons: usize,
  matrices: usize,
  total: i32,
  charges: usize,
  vector: usize,
): void {
  const components = terms === WITH_D ? 3 : 1;
  for (
    let cluster = first + shareStart(part, parts, first);
    cluster < first + shareStart(part + 1, parts, first);
    cluster++
  ) {
    const skeleton = recordAt<Skeleton>(skeletons, cluster),
      rank = skeleton.rank;
    const matrix = singlesFrom(matrices, skeleton.offset);
    for (let c = 0; c < components; c++) {
      const own = realsFrom(charges, c * total + skeleton.start);
      if (upwards) clearLanes(own, rank >> 1);
      if (cluster < leafCount) {
        const child = recordAt<Skeleton>(skeletons, 2 * cluster);
        const count = child.rank + recordAt<Skeleton>(skeletons, 2 * cluster + 1).rank;
        transfer(upwards, matrix, rank, count, realsFrom(charges, c * total + child.start), own);
        continue;
      }
      const leaf = recordAt<Leaf>(leaves, cluster - leafCount);
      if (terms & (WITH_V | (upwards ? WITH_KT : WITH_K))) {
        transfer(upwards, matrix, rank, leaf.fluxes, realsFrom(vector, leaf.start), own);
      }
      if (terms & (WITH_D | (upwards ? WITH_K : WITH_KT))) {
        const ofPotentials = singlesFrom(
          matrix,
          rank * (leaf.fluxes + (terms === WITH_D ? c + 1 : 0) * leaf.potentials),
        );
        transfer(upwards, ofPotentials, rank, leaf.potentials, realsFrom(vector, leaf.start + leaf.fluxes), own);
      }
    }
  }
}

function transfer(upwards: bool, matrix: usize, rank: i32, count: i32, sources: usize, charges: usize): void {
  if (upwards) addTimes(matrix, count, rank, count, sources, charges);
  else addTransposedTimes(matrix, count, rank, count, charges, sources);
}

/** Writes the points of a pair's column, as its row sees them, in groups of four. Returns where they end. */
function placeColumn(to: usize, pair: FarPair, image: usize, boxes: usize, s: Skeleton, coordinates: usize): usize {
  const groups = s.rank >> 2;
  const ys = singlesFrom(coordinates, 3 * s.start);
  for (let axis = 0; axis < 3; axis++) {
    const centre = turnedAxis(image, boxAt(boxes, pair.column), axis) + real(image, 9 + axis);
    const shift = all(<f32>(centre - real(boxAt(boxes, pair.row), axis)));
    const byX = all(<f32>real(image, axis));
    const byY = all(<f32>real(image, 3 + axis));
    const byZ = all(<f32>real(image, 6 + axis));
    for (let j = 0; j < groups; j++) {
      const flat = plus(plus(shift, byX, lanesAt(ys, j)), byY, lanesAt(ys, groups + j));
      setLanes(to, 3 * j + axis, plus(flat, byZ, lanesAt(ys, 2 * groups + j)));
    }
  }
  return singlesFrom(to, 3 * s.rank);
}

/** What multiplies 1 / r. A cluster's pairs with itself are each listed in both directions. */
function strengthOf(pair: FarPair, image: usize): v128 {
  return all(<f32>(((pair.row === pair.column ? 0.125 : 0.25) / Math.PI) * real(image, SIGN)));
}

/** Writes Φ between a pair's skeletons, and returns its address in the room. */
// prettier-ignore
export function couple(
  room: usize, pair: FarPair, image: usize, boxes: usize, skeletons: usize, coordinates: usize,
): usize {
  const t = recordAt<Skeleton>(skeletons, pair.row);
  const matrix = placeColumn(room, pair, image, boxes, recordAt<Skeleton>(skeletons, pair.column), coordinates);
  const strength = strengthOf(pair, image), xs = singlesFrom(coordinates, 3 * t.start);
  for (let i = 0, to = matrix; i < t.rank; i++) {
    const x = all(single(xs, i)), y = all(single(xs, t.rank + i)), z = all(single(xs, 2 * t.rank + i));
    for (let at = room; at < matrix; at += 48, to += 16) {
      v128.store(to, over(strength, sub(x, v128.load(at)), sub(y, v128.load(at, 16)), sub(z, v128.load(at, 32))));
    }
  }
  return matrix;
}

function over(strength: v128, x: v128, y: v128, z: v128): v128 {
  return div(strength, f32x4.sqrt(inner(x, y, z, x, y, z)));
}

/** Four points of a column have, for each component, their four charges and then their four potentials. */
const COMPONENT_BYTES: usize = 64;

function addSum(to: usize, pair: v128): void {
  store<f64>(to, load<f64>(to) + f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1));
}

/** Lets one point of a row and all of the column act on each other. The row's components are `step` bytes apart. */
function interact(
  strength: v128,
  x: v128,
  y: v128,
  z: v128,
  charge: usize,
  potential: usize,
  step: usize,
  points: usize,
  end: usize,
  isVector: bool,
): void {
  const q0 = v128.load64_splat(charge);
  let sum0 = f64x2.splat(0),
    sum1 = sum0,
    sum2 = sum0;
  for (let at = end; points < end; points += 48, at += 3 * COMPONENT_BYTES) {
    const four = over(
      strength,
      sub(x, v128.load(points)),
      sub(y, v128.load(points, 16)),
      sub(z, v128.load(points, 32)),
    );
    const low = f64x2.promote_low_f32x4(four),
      high = f64x2.promote_low_f32x4(v128.shuffle<f64>(four, four, 1, 1));
    sum0 = f64x2.add(sum0, plusDoubles(f64x2.mul(low, v128.load(at)), high, v128.load(at, 16)));
    v128.store(at, plusDoubles(v128.load(at, 32), low, q0), 32);
    v128.store(at, plusDoubles(v128.load(at, 48), high, q0), 48);
    if (!isVector) continue;
    const q1 = v128.load64_splat(charge + step),
      q2 = v128.load64_splat(charge + 2 * step);
    sum1 = f64x2.add(sum1, plusDoubles(f64x2.mul(low, v128.load(at, 64)), high, v128.load(at, 80)));
    v128.store(at, plusDoubles(v128.load(at, 96), low, q1), 96);
    v128.store(at, plusDoubles(v128.load(at, 112), high, q1), 112);
    sum2 = f64x2.add(sum2, plusDoubles(f64x2.mul(low, v128.load(at, 128)), high, v128.load(at, 144)));
    v128.store(at, plusDoubles(v128.load(at, 160), low, q2), 160);
    v128.store(at, plusDoubles(v128.load(at, 176), high, q2), 176);
  }
  addSum(potential, sum0);
  if (!isVector) return;
  addSum(potential + step, sum1);
  addSum(potential + 2 * step, sum2);
}

/** Adds the column's charges to the room as those of its image, or adds the potentials there back to the column's. */
function exchange(back: bool, room: usize, vector: usize, total: i32, rank: i32, components: i32, image: usize): void {
  for (let k = 0; k < components * components; k++) {
    const share: f64 = components === 1 ? 1 : currentTurn(image, k / 3, k % 3);
    let at = room + <usize>(k / 3) * COMPONENT_BYTES + (back ? 32 : 0);
    for (let j = 0; j < rank && share !== 0; j += 4, at += 3 * COMPONENT_BYTES) {
      const own = realsFrom(vector, (k % 3) * total + j);
      const from = back ? at : own;
      const to = back ? own : at;
      v128.store(to, plusDoubles(v128.load(to), f64x2.splat(share), v128.load(from)));
      v128.store(to, plusDoubles(v128.load(to, 16), f64x2.splat(share), v128.load(from, 16)), 16);
    }
  }
}

/** An entry of the matrix that turns a current into its image, apart from the sign. */
export function currentTurn(image: usize, to: i32, from: i32): f64 {
  return real(image, HANDEDNESS) * real(image, 3 * from + to);
}

/** Each part adds its pairs' potentials into a vector of its own, among `results`. */
// prettier-ignore
export function multiplyFar(
  part: i32, parts: i32, work: usize, components: i32, count: i32, pairs: usize, images: usize, boxes: usize,
  skeletons: usize, coordinates: usize, total: i32, charges: usize, results: usize,
): void {
  const potentials = realsFrom(results, part * components * total);
  clearLanes(potentials, (components * total) >> 1);
  for (let index = part; index < count; index += parts) {
    const pair = recordAt<FarPair>(pairs, index), image = imageAt(images, pair.image);
    const t = recordAt<Skeleton>(skeletons, pair.row), s = recordAt<Skeleton>(skeletons, pair.column);
    const points = roomOf(work, part), end = placeColumn(points, pair, image, boxes, s, coordinates);
    clearLanes(end, 3 * s.rank);
    exchange(false, end, realsFrom(charges, s.start), total, s.rank, components, image);
    const strength = strengthOf(pair, image), xs = singlesFrom(coordinates, 3 * t.start);
    for (let i = 0; i < t.rank; i++) {
      const x = all(single(xs, i)), y = all(single(xs, t.rank + i)), z = all(single(xs, 2 * t.rank + i));
      const charge = realsFrom(charges, t.start + i), potential = realsFrom(potentials, t.start + i);
      interact(strength, x, y, z, charge, potential, realsFrom(0, total), points, end, components === 3);
    }
    exchange(true, end, realsFrom(potentials, s.start), total, s.rank, components, image);
  }
}

/** Adds the `count` vectors of `size` that follow the first to it. */
export function sumVectors(part: i32, parts: i32, count: i32, size: i32, vectors: usize): void {
  const first = 2 * shareStart(part, parts, size >> 1);
  const length = 2 * shareStart(part + 1, parts, size >> 1) - first;
  for (let k = 1; k <= count; k++)
    addScaledReals(length, 1, realsFrom(vectors, k * size + first), realsFrom(vectors, first));
}
