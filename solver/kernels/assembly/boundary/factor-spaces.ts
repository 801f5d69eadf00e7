// Finds how the clusters of one level of D are coupled; see bem/hierarchical/factor.ts.
import { real } from '../access';
import { clearLanes, setSingle, single, singlesFrom } from './lanes';
import { Block, MARGIN, Member, Skeleton } from './records';
import {
  addLargeProduct,
  addScaledSingles,
  dotSingles,
  setProduct,
  setTriangularProduct,
  transposeInto,
} from './singles';
import { boxAt, diameterOf, spiral } from './skeletons';
import { claim, recordAt, roomOf } from './tasks';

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

/** T = L⁻¹, with L Lᵀ the diagonal block, which is each member’s first. `pins` adds shares of the diagonal to it. */
export function invertDiagonals(
  part: i32,
  _parts: i32,
  work: usize,
  members: usize,
  blocks: usize,
  values: usize,
  pins: usize,
  inverses: usize,
): void {
  for (let index = claim(work); index >= 0; index = claim(work)) {
    const member = recordAt<Member>(members, index),
      n = member.size;
    const block = recordAt<Block>(blocks, member.firstBlock),
      B = singlesFrom(values, block.offset);
    const L = roomOf(work, part),
      T = singlesFrom(inverses, member.square);
    for (let i = 0; i < n; i++) {
      const row = singlesFrom(L, i * n),
        inverseRow = singlesFrom(T, i * n);
      clearLanes(row, n >> 2);
      for (let j = 0; j < i; j++) {
        const entry = single(B, i * block.width + j) + single(B, j * block.width + i);
        setSingle(row, j, (entry - dotSingles(j, row, singlesFrom(L, j * n))) * single(T, j * n + j));
      }
      const diagonal: f32 = 2 * single(B, i * block.width + i) * (pins ? 1 + <f32>real(pins, member.start + i) : 1);
      // Padding has no entries. A pivot that rounding has eaten is restored, which the polish then makes up for.
      const pivot = diagonal - dotSingles(i, row, row);
      const reciprocal: f32 = diagonal > 0 ? 1 / sqrt(pivot > 1e-6 * diagonal ? pivot : diagonal) : 1;
      for (let j = 0; j < i; j++)
        addScaledSingles(j + 1, -reciprocal * single(row, j), singlesFrom(T, j * n), inverseRow);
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
    setTriangularProduct(n, columns, to, singlesFrom(inverses, member.square), true, roomOf(work, part));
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
      const down = isRow ? block.width : 1, across = isRow ? 1 : block.width;
      addLargeProduct(n, columns, other.size, response, columns, B, down, across, Z, probeCount);
    }
    seed = <u32>member.cluster * 2246822519;
    const skeleton = recordAt<Skeleton>(skeletons, member.cluster);
    const U = singlesFrom(currents, member.currents);
    addFarResponse(response, n, columns, U, skeleton, coordinates, boxAt(boxes, member.cluster), scaled);
    setTriangularProduct(n, columns, scaled, singlesFrom(inverses, member.square), false, response);
    transposeInto(response, scaled, n, columns);
    member.rank = orthonormalize(singlesFrom(spaces, member.square), response, columns, n, tolerance, scaled);
  }
}

/** Random currents at the margin. One of unit energy at the distance R has a strength of about √(4π R). */
function addFarResponse(
  response: usize,
  n: i32,
  columns: i32,
  U: usize,
  skeleton: Skeleton,
  coordinates: usize,
  box: usize,
  room: usize,
): void {
  const rank = skeleton.rank;
  if (rank === 0) return;
  const kernel = room,
    signs = singlesFrom(kernel, rank * FAR_SOURCES),
    field = singlesFrom(signs, FAR_SOURCES * columns);
  const R = real(box, MARGIN) + diameterOf(box) / 2;
  for (let j = 0; j < FAR_SOURCES; j++) {
    const x = R * spiral(j, FAR_SOURCES, 0),
      y = R * spiral(j, FAR_SOURCES, 1),
      z = R * spiral(j, FAR_SOURCES, 2);
    for (let i = 0; i < rank; i++) {
      const at = singlesFrom(coordinates, 3 * skeleton.start + i);
      const dx = x - single(at, 0),
        dy = y - single(at, rank),
        dz = z - single(at, 2 * rank);
      setSingle(kernel, i * FAR_SOURCES + j, <f32>sqrt(R / (4 * Math.PI * (dx * dx + dy * dy + dz * dz))));
    }
  }
  for (let axis = 0; axis < 3; axis++) {
    fillWithSigns(signs, FAR_SOURCES * columns);
    setProduct(rank, columns, FAR_SOURCES, field, kernel, signs);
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
      const share = dotSingles(n, row, q);
      addScaledSingles(n, -share, q, row);
      // Subtracting loses digits, so the squares are often taken anew.
      const left = single(squares, i) - share * share;
      setSingle(squares, i, (rank & 7) === 7 || left < 0.5 * single(squares, i) ? dotSingles(n, row, row) : left);
    }
  }
  return n;
}
