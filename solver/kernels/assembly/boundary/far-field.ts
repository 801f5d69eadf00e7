// Products with the far field: charges are gathered up the tree, act between skeletons, and their potentials are spread down.
// A vector of charges has `total` numbers for each of its components: one for V and K, and three for D.
import { real, realsFrom, shareStart } from '../access';
import { imageAt } from './bases';
import { all, clearLanes, div, inner, lanesAt, plus, setLanes, singlesFrom, sub } from './lanes';
import { HANDEDNESS, SIGN, turnedAxis } from './pair';
import { FarPair, Leaf, Skeleton, WITH_D, WITH_K, WITH_KT, WITH_V } from './records';
import { addBothWays, addScaledReals, addTimes, addTransposedTimes } from './singles';
import { boxAt } from './skeletons';
import { recordAt, roomOf } from './tasks';

/** Between the clusters from `first` to twice that, and their sources: a vector for leaves, or else their children. */
// prettier-ignore
export function transferCharges(
  part: i32, parts: i32, upwards: bool, terms: i32, first: i32, leafCount: i32, leaves: usize,
  skeletons: usize, matrices: usize, total: i32, charges: usize, vector: usize,
): void {
  const components = terms === WITH_D ? 3 : 1;
  for (let cluster = first + shareStart(part, parts, first); cluster < first + shareStart(part + 1, parts, first); cluster++) {
    const skeleton = recordAt<Skeleton>(skeletons, cluster), rank = skeleton.rank;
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
        const ofPotentials = singlesFrom(matrix, rank * (leaf.fluxes + (terms === WITH_D ? c + 1 : 0) * leaf.potentials));
        transfer(upwards, ofPotentials, rank, leaf.potentials, realsFrom(vector, leaf.start + leaf.fluxes), own);
      }
    }
  }
}

function transfer(upwards: bool, matrix: usize, rank: i32, count: i32, sources: usize, charges: usize): void {
  if (upwards) addTimes(matrix, count, rank, count, sources, charges);
  else addTransposedTimes(matrix, count, rank, count, charges, sources);
}

/** Writes Φ between a pair's skeletons, with the image's sign, and returns its address in the room. */
export function couple(
  room: usize,
  pair: FarPair,
  image: usize,
  boxes: usize,
  skeletons: usize,
  coordinates: usize,
): usize {
  const t = recordAt<Skeleton>(skeletons, pair.row);
  const s = recordAt<Skeleton>(skeletons, pair.column);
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
      setLanes(room, 3 * j + axis, plus(flat, byZ, lanesAt(ys, 2 * groups + j)));
    }
  }
  const matrix = singlesFrom(room, 3 * s.rank);
  // A cluster's pairs with itself are each listed in both directions.
  const factor = all(<f32>(((pair.row === pair.column ? 0.125 : 0.25) / Math.PI) * real(image, SIGN)));
  const xs = singlesFrom(coordinates, 3 * t.start);
  for (let i = 0, to = matrix; i < t.rank; i++) {
    const x = v128.load32_splat(singlesFrom(xs, i));
    const y = v128.load32_splat(singlesFrom(xs, t.rank + i));
    const z = v128.load32_splat(singlesFrom(xs, 2 * t.rank + i));
    for (let at = room; at < matrix; at += 48, to += 16) {
      const rx = sub(x, v128.load(at));
      const ry = sub(y, v128.load(at, 16));
      const rz = sub(z, v128.load(at, 32));
      v128.store(to, div(factor, f32x4.sqrt(inner(rx, ry, rz, rx, ry, rz))));
    }
  }
  return matrix;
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
  const y = realsFrom(results, part * components * total);
  clearLanes(y, (components * total) >> 1);
  for (let index = part; index < count; index += parts) {
    const pair = recordAt<FarPair>(pairs, index), image = imageAt(images, pair.image);
    const t = recordAt<Skeleton>(skeletons, pair.row), s = recordAt<Skeleton>(skeletons, pair.column);
    const turned = roomOf(work, part), back = realsFrom(turned, s.rank);
    const S = couple(realsFrom(back, s.rank), pair, image, boxes, skeletons, coordinates);
    for (let c = 0; c < components; c++) {
      clearLanes(turned, s.rank);
      for (let from = 0; from < components; from++) {
        const share: f64 = components === 1 ? 1 : currentTurn(image, c, from);
        if (share !== 0) addScaledReals(s.rank, share, realsFrom(charges, from * total + s.start), turned);
      }
      const row = c * total + t.start;
      addBothWays(S, t.rank, s.rank, turned, realsFrom(y, row), realsFrom(charges, row), back);
      for (let from = 0; from < components; from++) {
        const share: f64 = components === 1 ? 1 : currentTurn(image, c, from);
        if (share !== 0) addScaledReals(s.rank, share, back, realsFrom(y, from * total + s.start));
      }
    }
  }
}

/** Adds the `count` vectors of `size` that follow the first to it. */
export function sumVectors(part: i32, parts: i32, count: i32, size: i32, vectors: usize): void {
  const first = 2 * shareStart(part, parts, size >> 1);
  const length = 2 * shareStart(part + 1, parts, size >> 1) - first;
  for (let k = 1; k <= count; k++)
    addScaledReals(length, 1, realsFrom(vectors, k * size + first), realsFrom(vectors, first));
}
