import { allocate, Lifetime, scoped, zeros } from '../kernels/memory.ts';
import { runKernel } from '../kernels/threads.ts';
import type { Operator } from '../linalg/operator.ts';
import { accumulate, allocateMatrix, type SparseMatrix } from '../linalg/sparse.ts';

/** Less hardly ever does for edge elements of second order. */
const FIRST_SHIFT = 0.25;

/** The lower triangle of the rows and columns `kept`, in that order. Reading A by columns leaves each new row sorted. */
function lowerTriangle({ rows, rowStart, columns, values }: SparseMatrix, kept: Int32Array): SparseMatrix {
  const places = new Int32Array(rows).fill(-1);
  kept.forEach((unknown, place) => (places[unknown] = place));
  const next = new Int32Array(kept.length + 1);
  for (let place = 0; place < kept.length; place++) {
    for (let k = rowStart[kept[place]], end = rowStart[kept[place] + 1]; k < end; k++)
      if (places[columns[k]] >= place) next[places[columns[k]] + 1]++;
  }
  const lower = allocateMatrix(kept.length, accumulate(next));
  const { columns: newColumns, values: newValues } = lower;
  for (let place = 0; place < kept.length; place++) {
    for (let k = rowStart[kept[place]], end = rowStart[kept[place] + 1]; k < end; k++) {
      const row = places[columns[k]];
      if (row < place) continue;
      newColumns[next[row]] = place;
      newValues[next[row]++] = values[k];
    }
  }
  return lower;
}

/**
 * An incomplete Cholesky solve without fill, on the rows and columns `kept`. They are shared evenly among `parts` that do not see each other,
 * and eliminated in their order. The diagonal is raised until no pivot is small (Manteuffel's shift).
 */
export function incompleteCholesky(
  A: SparseMatrix,
  kept: Int32Array,
  parts: number,
  firstShift = FIRST_SHIFT,
): Operator {
  const lifetime = Lifetime.current.child();
  for (let shift = firstShift; ; shift = 2 * shift || FIRST_SHIFT) {
    const { rows, rowStart, columns, values } = lifetime.own(() => lowerTriangle(A, kept));
    const factor = [rows, rowStart, columns, values];
    const failed = scoped(() => {
      const flag = allocate(Int32Array, 1);
      runKernel('factorIncomplete', parts, ...factor, shift, zeros(rows), flag);
      return flag[0] === 1;
    });
    if (!failed) return { size: rows, apply: (b, x) => runKernel('solveIncomplete', parts, ...factor, b, x) };
    lifetime.end();
  }
}
