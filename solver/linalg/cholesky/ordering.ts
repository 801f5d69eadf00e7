import { allocate, share } from '../../kernels/memory.ts';
import { partsFor, runKernel } from '../../kernels/threads.ts';
import { entryCount, indicesWhere, type Pattern } from '../sparse.ts';

/** A row with more entries than this times √rows goes last, since it would slow every step and end up there anyway. */
const DENSE_ROW_FACTOR = 10;
/** The integers in a piece's record, and where its results begin; see kernels/assembly/dissection.ts. */
const [PIECE_RECORD, PIECE_RESULTS] = [10, 6];

/** A run of the order that is still to be ordered, with the entries in its rows and a bound on its outer neighbours. */
interface Piece {
  first: number;
  size: number;
  entries: number;
  halo: number;
}

/** Gives an array of at least `length` integers, with any contents. */
export type Scratch = (length: number) => Int32Array;

/** The unknowns in order of elimination, by nested dissection. Those with the same neighbours stay together. */
export function fillReducingOrder(pattern: Pattern, blockEnds: number[], scratch: Scratch): Int32Array {
  const { rows, rowStart, columns } = pattern;
  const [leaders, lopsided] = [rows, 1].map((length) => allocate(Int32Array, length));
  runKernel('findIndistinguishable', 1, rows, rowStart, columns, leaders, lopsided, scratch(2 * rows));
  if (lopsided[0]) throw new Error('Cholesky needs a symmetric pattern, with both triangles stored.');

  const weights = allocate(Int32Array, rows);
  const mostEntries = DENSE_ROW_FACTOR * Math.sqrt(rows);
  for (let row = 0; row < rows; row++) if (rowStart[row + 1] - rowStart[row] <= mostEntries) weights[leaders[row]]++;
  const order = share(indicesWhere(rows, (row) => weights[row] > 0));
  dissect(pattern, weights, order, blockPieces(pattern, order, blockEnds), scratch);
  return expand(order, weights, leaders);
}

/** `order` still ascends. */
function blockPieces({ rowStart }: Pattern, order: Int32Array, blockEnds: number[]): Piece[] {
  let next = 0;
  return blockEnds.flatMap((end, block) => {
    const first = next;
    while (next < order.length && order[next] < end) next++;
    const entries = rowStart[end] - rowStart[blockEnds[block - 1] ?? 0];
    return next > first ? [{ first, size: next - first, entries, halo: 0 }] : [];
  });
}

/** Reorders the rows in `order`, one level of the dissection at a time. */
function dissect(pattern: Pattern, weights: Int32Array, order: Int32Array, pieces: Piece[], scratch: Scratch): void {
  const { rows, rowStart, columns } = pattern;
  // Enough for a leaf, and for the coarser graphs of a mesh. Coarsening stops early if it runs short.
  const scratchFor = ({ size, entries, halo }: Piece): number => rows + 7 * entries + 24 * size + 10 * halo + 256;
  const numbers = allocate(Int32Array, rows).fill(-1);

  while (pieces.length > 0) {
    // With the largest first, each part's later pieces fit in the scratch range of its first.
    pieces.sort((a, b) => scratchFor(b) - scratchFor(a));
    const parts = Math.min(partsFor(entryCount(pattern)), pieces.length);
    const scratchStart = [0];
    for (let part = 0; part < parts; part++) scratchStart.push(scratchStart[part] + scratchFor(pieces[part]));
    const arrays = [rowStart, columns, weights, order, numbers, scratch(scratchStart[parts])];

    const records = allocate(Int32Array, PIECE_RECORD * pieces.length);
    pieces.forEach((piece, k) => {
      const { first, size, entries, halo } = piece;
      records.set([first, size, entries, halo, scratchStart[k % parts], scratchFor(piece)], PIECE_RECORD * k);
    });
    runKernel('dissectPieces', parts, pieces.length, records, rows, ...arrays);
    pieces = pieces.flatMap((piece, k) => sidesOf(piece, records.subarray(PIECE_RECORD * k + PIECE_RESULTS)));
  }
}

function sidesOf(piece: Piece, [firstSize, secondSize, firstEntries, secondEntries]: Int32Array): Piece[] {
  if (firstSize === 0) return [];
  const halo = piece.halo + piece.size - firstSize - secondSize;
  return [
    { first: piece.first, size: firstSize, entries: firstEntries, halo },
    { first: piece.first + firstSize, size: secondSize, entries: secondEntries, halo },
  ];
}

/** Puts each row with its leader, and the rows that were left out of the graph last. */
function expand(order: Int32Array, weights: Int32Array, leaders: Int32Array): Int32Array {
  const next = new Int32Array(leaders.length);
  let placed = 0;
  for (let k = 0; k < order.length; k++) {
    next[order[k]] = placed;
    placed += weights[order[k]];
  }
  const expanded = allocate(Int32Array, leaders.length);
  for (let row = 0; row < leaders.length; row++)
    expanded[weights[leaders[row]] ? next[leaders[row]]++ : placed++] = row;
  return expanded;
}
