import { share, zeros } from '../kernels/memory.ts';
import { partsFor, runKernel } from '../kernels/threads.ts';
import { accumulate, entryCount, longestRow, multiplyAdd, type Pattern, type SparseMatrix } from '../linalg/sparse.ts';
import type { Smoother } from './gauss-seidel.ts';
import { onRefresh } from './refresh.ts';
import { LEAST_ENERGY } from './smoothers.ts';

/** Two cache lines between the threads' work arrays. */
const PADDING = 16;

/**
 * Solves exactly for the unknowns in each row of `blocks` in turn. Blocks may overlap, and be singular. Threads take the blocks that touch
 * no other thread's unknowns, and the rest follow on one, so it is a true Gauss-Seidel sweep on any number of threads.
 */
export function blockGaussSeidel(A: SparseMatrix, blocks: Pattern): Smoother {
  const parts = partsFor(entryCount(A));
  const lengths = new Int32Array(blocks.rows + 1);
  for (let block = 0; block < blocks.rows; block++) {
    const size = blocks.rowStart[block + 1] - blocks.rowStart[block];
    lengths[block + 1] = (size * (size + 1)) / 2;
  }
  const factorStart = share(accumulate(lengths));
  const matrix = [A.rowStart, A.columns, A.values];
  const layout = [...matrix, blocks.rowStart, blocks.columns, factorStart, zeros(factorStart[blocks.rows])];
  const factorize = (): void => runKernel('factorBlocks', parts, blocks.rows, ...layout, LEAST_ENERGY);
  factorize();
  onRefresh(factorize);

  const queues = queuesOf(A, blocks, parts);
  const queue = share(Int32Array.from(queues.flat()));
  const queueStart = share(accumulate(Int32Array.from([0, ...queues.map(({ length }) => length)])));
  const workSize = longestRow(blocks) + PADDING;
  const work = zeros(parts * workSize);
  const phases = [
    { count: parts, starts: queueStart },
    { count: 1, starts: queueStart.subarray(parts) },
  ];
  const sweep = (b: Float64Array, x: Float64Array, backwards: boolean): void => {
    for (const { count, starts } of backwards ? phases.toReversed() : phases)
      runKernel('sweepBlocks', count, starts, queue, Number(backwards), ...layout, work, workSize, b, x);
  };
  return {
    before(b, x, residual) {
      sweep(b, x.fill(0), false);
      multiplyAdd(A, -1, x, b, residual);
    },
    after: (b, x) => sweep(b, x, true),
  };
}

/** For each part, its blocks that read nothing that another part writes; then all the others. */
function queuesOf(A: Pattern, { rows: count, rowStart, columns }: Pattern, parts: number): number[][] {
  const partOf = (block: number): number => Math.floor((block * parts) / count);
  const [NOBODY, SEVERAL] = [-1, -2];
  const writers = new Int8Array(A.rows).fill(NOBODY);
  const membersOf = (block: number): Int32Array => columns.subarray(rowStart[block], rowStart[block + 1]);
  for (let block = 0; block < count; block++) {
    const part = partOf(block);
    for (const row of membersOf(block))
      writers[row] = writers[row] === NOBODY || writers[row] === part ? part : SEVERAL;
  }
  const readsOnly = (part: number, row: number): boolean => {
    for (let k = A.rowStart[row]; k < A.rowStart[row + 1]; k++) if (writers[A.columns[k]] !== part) return false;
    return true;
  };
  const queues = Array.from({ length: parts + 1 }, (): number[] => []);
  for (let block = 0; block < count; block++) {
    const part = partOf(block);
    queues[parts === 1 || membersOf(block).every((row) => readsOnly(part, row)) ? part : parts].push(block);
  }
  return queues;
}
