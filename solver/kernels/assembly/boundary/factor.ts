// One level of the approximate inverse of D; see bem/hierarchical/factor.ts.
import { real, realsFrom, shareStart } from '../access';
import { imageAt } from './bases';
import { couple, currentTurn } from './far-field';
import { clearLanes, lanesAt, setLanes, setSingle, single, singlesFrom } from './lanes';
import { Block, FarPair, MARGIN, Skeleton } from './records';
import {
  addLargeProduct,
  addScaledReals,
  addScaledSingles,
  addTimes,
  addTransposedTimes,
  dotSingles,
  setProduct,
} from './singles';
import { boxAt, diameterOf, spiral } from './skeletons';
import { claim, recordAt, roomOf } from './tasks';

/** A cluster of the level. All but the first five are offsets. */
@unmanaged
@final
class Member {
  cluster: i32;
  size: i32;
  rank: i32;
  /** Its blocks, as a range of a list of blocks. */
  firstBlock: i32;
  endBlock: i32;
  /** In the level's vector, and in the next one's. */
  start: i32;
  coarseStart: i32;
  /** Of each of its temporary squares. */
  square: i32;
  /** Of the currents on its skeleton: for its unknowns, for its coarse unknowns, and among its parent's. */
  currents: i32;
  coarseCurrents: i32;
  parentCurrents: i32;
  /** Of T, in strips of four rows that end at the diagonal, and then Qᵀ. */
  kept: i32;
}

/** A block of the next level, with ranges of the blocks and far pairs that it is made of. */
@unmanaged
@final
class Merge {
  offset: i32;
  width: i32;
  firstBlock: i32;
  endBlock: i32;
  firstPair: i32;
  endPair: i32;
}

/** The sources that stand for all that is far from a cluster. */
const FAR_SOURCES = 32;
let seed: u32 = 1;

function fillWithSigns(to: usize, count: i32): void {
  for (let k = 0; k < count; k++) {
    seed ^= seed << 13;
    seed ^= seed >> 17;
    seed ^= seed << 5;
    setSingle(to, k, seed & 256 ? 1 : -1);
  }
}

function transposeInto(to: usize, from: usize, rows: i32, columns: i32): void {
  for (let i = 0; i < rows; i++)
    for (let j = 0; j < columns; j++) setSingle(to, j * rows + i, single(from, i * columns + j));
}

/** T = L⁻¹, with L Lᵀ the diagonal block, which is each member’s first. `pins` adds shares of the diagonal to it. */
// prettier-ignore
export function invertDiagonals(
  part: i32, _parts: i32, work: usize, members: usize, blocks: usize, values: usize, pins: usize, inverses: usize,
): void {
  for (let index = claim(work); index >= 0; index = claim(work)) {
    const member = recordAt<Member>(members, index), n = member.size;
    const block = recordAt<Block>(blocks, member.firstBlock), B = singlesFrom(values, block.offset);
    const L = roomOf(work, part), T = singlesFrom(inverses, member.square);
    for (let i = 0; i < n; i++) {
      const row = singlesFrom(L, i * n), inverseRow = singlesFrom(T, i * n);
      clearLanes(row, n >> 2);
      for (let j = 0; j < i; j++) {
        const entry = single(B, i * block.width + j) + single(B, j * block.width + i);
        setSingle(row, j, (entry - dotSingles(j, row, singlesFrom(L, j * n))) * single(T, j * n + j));
      }
      const diagonal: f32 = 2 * single(B, i * block.width + i) * (pins ? 1 + <f32>real(pins, member.start + i) : 1);
      // Padding has no entries. A pivot that rounding has eaten is restored, which the polish then makes up for.
      const pivot = diagonal - dotSingles(i, row, row);
      const reciprocal: f32 = diagonal > 0 ? 1 / sqrt(pivot > 1e-6 * diagonal ? pivot : diagonal) : 1;
      for (let j = 0; j < i; j++) addScaledSingles(j + 1, -reciprocal * single(row, j), singlesFrom(T, j * n), inverseRow);
      setSingle(inverseRow, i, reciprocal);
    }
  }
}

/** Tᵀ Ω, for `columns` of random signs. */
export function drawProbes(
  part: i32,
  _parts: i32,
  work: usize,
  members: usize,
  inverses: usize,
  columns: i32,
  probes: usize,
): void {
  for (let index = claim(work); index >= 0; index = claim(work)) {
    const member = recordAt<Member>(members, index);
    const n = member.size;
    seed = <u32>member.cluster * 2654435761;
    fillWithSigns(roomOf(work, part), n * columns);
    const to = singlesFrom(probes, member.start * columns);
    setProduct(n, columns, n, to, singlesFrom(inverses, member.square), true, roomOf(work, part));
  }
}

/** Finds each member's Qᵀ and rank, from its scaled response to the probes of its neighbours and to far currents. */
// prettier-ignore
export function findCoupledSpaces(
  part: i32, _parts: i32, work: usize, members: usize, blocks: usize, values: usize, inverses: usize,
  probeCount: i32, probes: usize, boxes: usize, skeletons: usize, coordinates: usize, currents: usize,
  tolerance: f32, spaces: usize,
): void {
  for (let index = claim(work); index >= 0; index = claim(work)) {
    const member = recordAt<Member>(members, index), n = member.size, columns = min(n + 8, probeCount);
    const response = roomOf(work, part), scaled = singlesFrom(response, n * columns);
    clearLanes(response, (n * columns) >> 2);
    for (let k = member.firstBlock + 1; k < member.endBlock; k++) {
      const block = recordAt<Block>(blocks, k), isRow = block.row === index;
      const other = recordAt<Member>(members, isRow ? block.column : block.row);
      const B = singlesFrom(values, block.offset), Z = singlesFrom(probes, other.start * probeCount);
      addLargeProduct(n, columns, other.size, response, columns, B, isRow ? block.width : 1, isRow ? 1 : block.width, Z, probeCount);
    }
    seed = <u32>member.cluster * 2246822519;
    const skeleton = recordAt<Skeleton>(skeletons, member.cluster);
    const U = singlesFrom(currents, member.currents);
    addFarResponse(response, n, columns, U, skeleton, coordinates, boxAt(boxes, member.cluster), scaled);
    setProduct(n, columns, n, scaled, singlesFrom(inverses, member.square), false, response);
    transposeInto(response, scaled, n, columns);
    member.rank = orthonormalize(singlesFrom(spaces, member.square), response, columns, n, tolerance, scaled);
  }
}

/** Random currents at the margin. One of unit energy at the distance R has a strength of about √(4π R). */
// prettier-ignore
function addFarResponse(
  response: usize, n: i32, columns: i32, U: usize, skeleton: Skeleton, coordinates: usize, box: usize, room: usize,
): void {
  const rank = skeleton.rank;
  if (rank === 0) return;
  const kernel = room, signs = singlesFrom(kernel, rank * FAR_SOURCES), field = singlesFrom(signs, FAR_SOURCES * columns);
  const R = real(box, MARGIN) + diameterOf(box) / 2;
  for (let j = 0; j < FAR_SOURCES; j++) {
    const x = R * spiral(j, FAR_SOURCES, 0), y = R * spiral(j, FAR_SOURCES, 1), z = R * spiral(j, FAR_SOURCES, 2);
    for (let i = 0; i < rank; i++) {
      const at = singlesFrom(coordinates, 3 * skeleton.start + i);
      const dx = x - single(at, 0), dy = y - single(at, rank), dz = z - single(at, 2 * rank);
      setSingle(kernel, i * FAR_SOURCES + j, <f32>sqrt(R / (4 * Math.PI * (dx * dx + dy * dy + dz * dz))));
    }
  }
  for (let axis = 0; axis < 3; axis++) {
    fillWithSigns(signs, FAR_SOURCES * columns);
    setProduct(rank, columns, FAR_SOURCES, field, kernel, false, signs);
    addLargeProduct(n, columns, rank, response, columns, singlesFrom(U, axis * rank * n), 1, n, field, columns);
  }
}

/** Gram-Schmidt with pivoting on `count` rows of n, into the zeros at Q. Returns the rank, padded. */
function orthonormalize(Q: usize, rows: usize, count: i32, n: i32, tolerance: f32, squares: usize): i32 {
  for (let i = 0; i < count; i++)
    setSingle(squares, i, dotSingles(n, singlesFrom(rows, i * n), singlesFrom(rows, i * n)));
  const enough = tolerance * tolerance;
  for (let rank = 0; rank < n; rank++) {
    let best = 0;
    for (let i = 1; i < count; i++) if (single(squares, i) > single(squares, best)) best = i;
    if (single(squares, best) < ((rank & 3) === 0 ? enough : 1e-3 * enough)) return (rank + 3) & ~3;
    const pivot = singlesFrom(rows, best * n);
    const q = singlesFrom(Q, rank * n);
    for (let k = 0; k < rank; k++)
      addScaledSingles(n, -dotSingles(n, pivot, singlesFrom(Q, k * n)), singlesFrom(Q, k * n), pivot);
    // What a second pass takes much from was only rounding.
    const square = dotSingles(n, pivot, pivot);
    if (square < 0.25 * single(squares, best)) return (rank + 3) & ~3;
    addScaledSingles(n, 1 / sqrt(square), pivot, q);
    setSingle(squares, best, 0);
    for (let i = 0; i < count; i++) {
      if (single(squares, i) === 0) continue;
      const row = singlesFrom(rows, i * n);
      addScaledSingles(n, -dotSingles(n, row, q), q, row);
      setSingle(squares, i, dotSingles(n, row, row));
    }
  }
  return n;
}

function stripsEnd(rows: i32): i32 {
  return (rows * (rows + 4)) >> 1;
}

function copySingles(to: usize, from: usize, count: i32): void {
  for (let k = 0; k < count >> 2; k++) setLanes(to, k, lanesAt(from, k));
}

/** Keeps T and Qᵀ, overwrites Qᵀ with the coarse functions Tᵀ Q, and finds their currents. */
// prettier-ignore
export function coarsenMembers(
  part: i32, _parts: i32, work: usize, members: usize, inverses: usize, spaces: usize, kept: usize,
  skeletons: usize, matrices: usize, currents: usize, coarseCurrents: usize, parentCurrents: usize,
): void {
  for (let index = claim(work); index >= 0; index = claim(work)) {
    const member = recordAt<Member>(members, index), n = member.size, rank = member.rank;
    const T = singlesFrom(inverses, member.square), P = singlesFrom(spaces, member.square);
    for (let i = 0; i < n; i++) {
      const width = (i & ~3) + 4;
      copySingles(singlesFrom(kept, member.kept + stripsEnd(i & ~3) + (i & 3) * width), singlesFrom(T, i * n), width);
    }
    copySingles(singlesFrom(kept, member.kept + stripsEnd(n)), P, rank * n);
    transposeInto(roomOf(work, part), P, rank, n);
    setProduct(n, rank, n, P, T, true, roomOf(work, part));

    const points = recordAt<Skeleton>(skeletons, member.cluster).rank;
    const W = singlesFrom(coarseCurrents, member.coarseCurrents);
    setProduct(3 * points, rank, n, W, singlesFrom(currents, member.currents), false, P);
    if (member.cluster === 1) continue;
    const parent = recordAt<Skeleton>(skeletons, member.cluster >> 1);
    const siblingPoints = recordAt<Skeleton>(skeletons, member.cluster ^ 1).rank;
    const width = rank + recordAt<Member>(members, index ^ 1).rank;
    const E = singlesFrom(matrices, parent.offset + (index & 1) * siblingPoints);
    for (let axis = 0; axis < 3; axis++) {
      const to = singlesFrom(parentCurrents, member.parentCurrents + axis * parent.rank * width);
      addLargeProduct(parent.rank, rank, points, to, width, E, points + siblingPoints, 1, singlesFrom(W, axis * points * rank), rank);
    }
  }
}

/** Where a member's coarse unknowns begin among its parent's. */
function placeInParent(members: usize, index: i32): i32 {
  return index & 1 ? recordAt<Member>(members, index - 1).rank : 0;
}

/** The next level's blocks, between the coarse functions. `first` is the number of the level's first cluster. */
// prettier-ignore
export function mergeBlocks(
  part: i32, _parts: i32, work: usize, merges: usize, first: i32, members: usize, blocks: usize, values: usize,
  functions: usize, pairs: usize, images: usize, boxes: usize, skeletons: usize, coordinates: usize,
  coarseCurrents: usize, coarseValues: usize,
): void {
  const room = roomOf(work, part);
  for (let index = claim(work); index >= 0; index = claim(work)) {
    const merge = recordAt<Merge>(merges, index), width = merge.width;
    for (let k = merge.firstBlock; k < merge.endBlock; k++) {
      const block = recordAt<Block>(blocks, k);
      const t = recordAt<Member>(members, block.row), s = recordAt<Member>(members, block.column);
      const C = singlesFrom(coarseValues, merge.offset + placeInParent(members, block.row) * width + placeInParent(members, block.column));
      if (block.row === block.column) {
        for (let i = 0; i < t.rank; i++) setSingle(C, i * width + i, 0.5);
        continue;
      }
      clearLanes(room, (t.size * s.rank) >> 2);
      const B = singlesFrom(values, block.offset);
      addLargeProduct(t.size, s.rank, s.size, room, s.rank, B, block.width, 1, singlesFrom(functions, s.square), s.rank);
      addLargeProduct(t.rank, s.rank, t.size, C, width, singlesFrom(functions, t.square), 1, t.rank, room, s.rank);
    }
    for (let k = merge.firstPair; k < merge.endPair; k++) {
      const pair = recordAt<FarPair>(pairs, k), image = imageAt(images, pair.image);
      const row = pair.row - first, column = pair.column - first;
      const t = recordAt<Member>(members, row), s = recordAt<Member>(members, column);
      const rows = recordAt<Skeleton>(skeletons, pair.row).rank, columns = recordAt<Skeleton>(skeletons, pair.column).rank;
      const C = singlesFrom(coarseValues, merge.offset + placeInParent(members, row) * width + placeInParent(members, column));
      const count = columns * s.rank, turned = room, field = singlesFrom(turned, count);
      const S = couple(singlesFrom(field, rows * s.rank), pair, image, boxes, skeletons, coordinates);
      for (let axis = 0; axis < 3; axis++) {
        clearLanes(turned, count >> 2);
        for (let from = 0; from < 3; from++) {
          const share = <f32>currentTurn(image, axis, from);
          if (share !== 0) addScaledSingles(count, share, singlesFrom(coarseCurrents, s.coarseCurrents + from * count), turned);
        }
        setProduct(rows, s.rank, columns, field, S, false, turned);
        const W = singlesFrom(coarseCurrents, t.coarseCurrents + axis * rows * t.rank);
        addLargeProduct(t.rank, s.rank, rows, C, width, W, 1, t.rank, field, s.rank);
      }
    }
  }
}

/** Upwards: y = (I − Q Qᵀ) T x, and coarse = Qᵀ T x. Downwards: x = Tᵀ (y + Q coarse). */
// prettier-ignore
export function applyFactor(
  part: i32, parts: i32, upwards: bool, count: i32, members: usize, kept: usize, xs: usize, ys: usize, coarse: usize,
): void {
  for (let index = shareStart(part, parts, count); index < shareStart(part + 1, parts, count); index++) {
    const member = recordAt<Member>(members, index), n = member.size, rank = member.rank;
    const T = singlesFrom(kept, member.kept), Q = singlesFrom(T, stripsEnd(n));
    const x = realsFrom(xs, member.start), y = realsFrom(ys, member.start), c = realsFrom(coarse, member.coarseStart);
    if (upwards) {
      clearLanes(y, n >> 1);
      for (let i = 0; i < n; i += 4) addTimes(singlesFrom(T, stripsEnd(i)), i + 4, 4, i + 4, x, realsFrom(y, i));
      clearLanes(c, rank >> 1);
      addTimes(Q, n, rank, n, y, c);
      // The projection waits for the way down, which reads Q anyway. Until then x is free to hold Qᵀ T x.
      clearLanes(x, rank >> 1);
      addScaledReals(rank, 1, c, x);
    } else {
      addScaledReals(rank, -1, x, c);
      addTransposedTimes(Q, n, rank, n, c, y);
      clearLanes(x, n >> 1);
      for (let i = 0; i < n; i += 4) addTransposedTimes(singlesFrom(T, stripsEnd(i)), i + 4, 4, i + 4, realsFrom(y, i), x);
    }
  }
}
