// Goes from one level of D's factor to the next, in building it and in applying it; see bem/hierarchical/factor.ts.
import { realsFrom, shareStart } from '../access';
import { imageAt } from './bases';
import { couple, currentTurn } from './far-field';
import { clearLanes, lanesAt, setLanes, setSingle, singlesFrom } from './lanes';
import { Block, FarPair, Member, Merge, Skeleton } from './records';
import {
  addLargeProduct,
  addScaledReals,
  addScaledSingles,
  addTimes,
  addTransposedTimes,
  setProduct,
  setTriangularProduct,
  transposeInto,
} from './singles';
import { claim, recordAt, roomOf } from './tasks';

function stripsEnd(rows: i32): i32 {
  return (rows * (rows + 4)) >> 1;
}

function copySingles(to: usize, from: usize, count: i32): void {
  for (let k = 0; k < count >> 2; k++) setLanes(to, k, lanesAt(from, k));
}

/** Keeps T and Qᵀ, overwrites Qᵀ with the coarse functions Tᵀ Q, and finds their currents. */
export function coarsenMembers(
  part: i32,
  _parts: i32,
  work: usize,
  members: usize,
  inverses: usize,
  spaces: usize,
  kept: usize,
  skeletons: usize,
  matrices: usize,
  currents: usize,
  coarseCurrents: usize,
  parentCurrents: usize,
): void {
  for (let index = claim(work); index >= 0; index = claim(work)) {
    const member = recordAt<Member>(members, index),
      n = member.size,
      rank = member.rank;
    const T = singlesFrom(inverses, member.square),
      P = singlesFrom(spaces, member.square);
    for (let i = 0; i < n; i++) {
      const width = (i & ~3) + 4;
      copySingles(singlesFrom(kept, member.kept + stripsEnd(i & ~3) + (i & 3) * width), singlesFrom(T, i * n), width);
    }
    copySingles(singlesFrom(kept, member.kept + stripsEnd(n)), P, rank * n);
    transposeInto(roomOf(work, part), P, rank, n);
    setTriangularProduct(n, rank, P, T, true, roomOf(work, part));

    const points = recordAt<Skeleton>(skeletons, member.cluster).rank;
    const W = singlesFrom(coarseCurrents, member.coarseCurrents);
    setProduct(3 * points, rank, n, W, singlesFrom(currents, member.currents), P);
    if (member.cluster === 1) continue;
    const parent = recordAt<Skeleton>(skeletons, member.cluster >> 1);
    const siblingPoints = recordAt<Skeleton>(skeletons, member.cluster ^ 1).rank;
    const width = rank + recordAt<Member>(members, index ^ 1).rank;
    const E = singlesFrom(matrices, parent.offset + (index & 1) * siblingPoints);
    for (let axis = 0; axis < 3; axis++) {
      const to = singlesFrom(parentCurrents, member.parentCurrents + axis * parent.rank * width);
      addLargeProduct(
        parent.rank,
        rank,
        points,
        to,
        width,
        E,
        points + siblingPoints,
        1,
        singlesFrom(W, axis * points * rank),
        rank,
      );
    }
  }
}

/** Where a member's coarse unknowns begin among its parent's. */
function placeInParent(members: usize, index: i32): i32 {
  return index & 1 ? recordAt<Member>(members, index - 1).rank : 0;
}

/** The next level's blocks, between the coarse functions. `first` is the number of the level's first cluster. */
export function mergeBlocks(
  part: i32,
  _parts: i32,
  work: usize,
  merges: usize,
  first: i32,
  members: usize,
  blocks: usize,
  values: usize,
  functions: usize,
  pairs: usize,
  images: usize,
  boxes: usize,
  skeletons: usize,
  coordinates: usize,
  coarseCurrents: usize,
  coarseValues: usize,
): void {
  const room = roomOf(work, part);
  for (let index = claim(work); index >= 0; index = claim(work)) {
    const merge = recordAt<Merge>(merges, index),
      width = merge.width;
    for (let k = merge.firstBlock; k < merge.endBlock; k++) {
      const block = recordAt<Block>(blocks, k);
      const t = recordAt<Member>(members, block.row),
        s = recordAt<Member>(members, block.column);
      const C = singlesFrom(
        coarseValues,
        merge.offset + placeInParent(members, block.row) * width + placeInParent(members, block.column),
      );
      if (block.row === block.column) {
        for (let i = 0; i < t.rank; i++) setSingle(C, i * width + i, 0.5);
        continue;
      }
      clearLanes(room, (t.size * s.rank) >> 2);
      const B = singlesFrom(values, block.offset);
      addLargeProduct(
        t.size,
        s.rank,
        s.size,
        room,
        s.rank,
        B,
        block.width,
        1,
        singlesFrom(functions, s.square),
        s.rank,
      );
      addLargeProduct(t.rank, s.rank, t.size, C, width, singlesFrom(functions, t.square), 1, t.rank, room, s.rank);
    }
    for (let k = merge.firstPair; k < merge.endPair; k++) {
      const pair = recordAt<FarPair>(pairs, k),
        image = imageAt(images, pair.image);
      const row = pair.row - first,
        column = pair.column - first;
      const t = recordAt<Member>(members, row),
        s = recordAt<Member>(members, column);
      const rows = recordAt<Skeleton>(skeletons, pair.row).rank,
        columns = recordAt<Skeleton>(skeletons, pair.column).rank;
      const C = singlesFrom(
        coarseValues,
        merge.offset + placeInParent(members, row) * width + placeInParent(members, column),
      );
      const count = columns * s.rank,
        turned = room,
        field = singlesFrom(turned, count);
      const S = couple(singlesFrom(field, rows * s.rank), pair, image, boxes, skeletons, coordinates);
      for (let axis = 0; axis < 3; axis++) {
        clearLanes(turned, count >> 2);
        for (let from = 0; from < 3; from++) {
          const share = <f32>currentTurn(image, axis, from);
          if (share !== 0)
            addScaledSingles(count, share, singlesFrom(coarseCurrents, s.coarseCurrents + from * count), turned);
        }
        setProduct(rows, s.rank, columns, field, S, turned);
        const W = singlesFrom(coarseCurrents, t.coarseCurrents + axis * rows * t.rank);
        addLargeProduct(t.rank, s.rank, rows, C, width, W, 1, t.rank, field, s.rank);
      }
    }
  }
}

/** Upwards: y = (I − Q Qᵀ) T x, and coarse = Qᵀ T x. Downwards: x = Tᵀ (y + Q coarse). */
export function applyFactor(
  part: i32,
  parts: i32,
  upwards: bool,
  count: i32,
  members: usize,
  kept: usize,
  xs: usize,
  ys: usize,
  coarse: usize,
): void {
  for (let index = shareStart(part, parts, count); index < shareStart(part + 1, parts, count); index++) {
    const member = recordAt<Member>(members, index),
      n = member.size,
      rank = member.rank;
    const T = singlesFrom(kept, member.kept),
      Q = singlesFrom(T, stripsEnd(n));
    const x = realsFrom(xs, member.start),
      y = realsFrom(ys, member.start),
      c = realsFrom(coarse, member.coarseStart);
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
      for (let i = 0; i < n; i += 4)
        addTransposedTimes(singlesFrom(T, stripsEnd(i)), i + 4, 4, i + 4, realsFrom(y, i), x);
    }
  }
}
