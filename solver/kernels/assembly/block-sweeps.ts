// Gauss-Seidel by blocks of unknowns, which may overlap. `blockStart` and `members` list each block's unknowns in ascending order. Its
// Cholesky factor is packed by rows from factors[factorStart[block]] on, with the reciprocal of each diagonal entry.
import { addReal, integer, real, realsFrom, setReal, shareStart } from './access';
import { Row } from './rows';

/** A pivot up to `threshold` times the block's greatest diagonal entry is dropped, and its unknown left as it is. */
export function factorBlocks(
  part: i32,
  parts: i32,
  blocks: i32,
  rowStart: usize,
  columns: usize,
  values: usize,
  blockStart: usize,
  members: usize,
  factorStart: usize,
  factors: usize,
  threshold: f64,
): void {
  for (let block = shareStart(part, parts, blocks), end = shareStart(part + 1, parts, blocks); block < end; block++) {
    const first = integer(blockStart, block);
    const size = integer(blockStart, block + 1) - first;
    const factor = realsFrom(factors, integer(factorStart, block));
    let greatest: f64 = 0;
    for (let i = 0; i < size; i++) {
      const own = packedRow(factor, i);
      const row = integer(members, first + i);
      let k = integer(rowStart, row);
      const rowEnd = integer(rowStart, row + 1);
      for (let j = 0; j <= i; j++) {
        const column = integer(members, first + j);
        while (k < rowEnd && integer(columns, k) < column) k++;
        setReal(own, j, k < rowEnd && integer(columns, k) === column ? real(values, k) : 0);
      }
      greatest = max(greatest, real(own, i));
    }
    for (let i = 0; i < size; i++) {
      const own = packedRow(factor, i);
      for (let j = 0; j < i; j++) {
        const other = packedRow(factor, j);
        setReal(own, j, (real(own, j) - leadingProduct(own, other, j)) * real(other, j));
      }
      const pivot = real(own, i) - leadingProduct(own, own, i);
      setReal(own, i, pivot > threshold * greatest ? 1 / sqrt(pivot) : 0);
    }
  }
}

function packedRow(factor: usize, row: i32): usize {
  return realsFrom(factor, (row * (row + 1)) >> 1);
}

function leadingProduct(a: usize, b: usize, count: i32): f64 {
  let sum: f64 = 0;
  for (let k = 0; k < count; k++) sum += real(a, k) * real(b, k);
  return sum;
}

/**
 * Each part relaxes the blocks of `queue` from queueStart[part] up to queueStart[part + 1], or the same `backwards`. `work` has
 * `workSize` numbers for each part, no fewer than a block has unknowns.
 */
export function sweepBlocks(
  part: i32,
  _parts: i32,
  queueStart: usize,
  queue: usize,
  backwards: i32,
  rowStart: usize,
  columns: usize,
  values: usize,
  blockStart: usize,
  members: usize,
  factorStart: usize,
  factors: usize,
  work: usize,
  workSize: i32,
  b: usize,
  x: usize,
): void {
  const change = realsFrom(work, part * workSize);
  const start = integer(queueStart, part);
  const end = integer(queueStart, part + 1);
  for (let place = start; place < end; place++) {
    const block = integer(queue, backwards ? start + end - 1 - place : place);
    const first = integer(blockStart, block);
    const size = integer(blockStart, block + 1) - first;
    const factor = realsFrom(factors, integer(factorStart, block));
    for (let i = 0; i < size; i++) {
      const own = packedRow(factor, i);
      const row = integer(members, first + i);
      const residual =
        real(b, row) - Row.product(columns, values, integer(rowStart, row), integer(rowStart, row + 1), x);
      setReal(change, i, (residual - leadingProduct(own, change, i)) * real(own, i));
    }
    for (let i = size - 1; i >= 0; i--) {
      const own = packedRow(factor, i);
      const step = real(change, i) * real(own, i);
      for (let j = 0; j < i; j++) addReal(change, j, -step * real(own, j));
      addReal(x, integer(members, first + i), step);
    }
  }
}
