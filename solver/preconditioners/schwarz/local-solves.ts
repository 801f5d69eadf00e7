/**
 * Exact solves on subdomains, each a list of unknowns. The matrices of many are the blocks of one, which the direct solver orders,
 * factorizes and solves with on the threads, a share of the blocks for each.
 */
import { scoped, share, zeros } from '../../kernels/memory.ts';
import { partsFor, runKernel } from '../../kernels/threads.ts';
import type { Operator } from '../../linalg/operator.ts';
import { accumulate, allocateMatrix, entryCount, multiplyAdd, type SparseMatrix } from '../../linalg/sparse.ts';
import type { Smoother } from '../gauss-seidel.ts';
import { remadeOperator } from '../refresh.ts';
import { shiftedCholesky } from '../shifted-cholesky.ts';

/** A factor must fit in one memory, so a batch ends at this many unknowns. */
const MOST_IN_BATCH = 250_000;

export interface LocalOptions {
  /** Whether the blocks may be singular, as those of edge elements are. */
  singular?: boolean;
}

/** Adds Σ R_iᵀ A_i⁻¹ R_i (b − A from) to x. Without `from`, that is zero. */
type Relaxation = (b: Float64Array, x: Float64Array, from?: Float64Array) => void;

/** Each block is the rows and columns of A of a run of `unknowns`, which ascends. */
function diagonalBlocks(A: SparseMatrix, unknowns: Int32Array, blockEnds: number[]): SparseMatrix {
  const { rowStart, columns, values } = A;
  const starts = new Int32Array(unknowns.length + 1);
  const visit = (target?: SparseMatrix): void => {
    const places = new Int32Array(A.rows).fill(-1);
    blockEnds.forEach((end, block) => {
      const first = blockEnds[block - 1] ?? 0;
      for (let row = first; row < end; row++) places[unknowns[row]] = row;
      for (let row = first; row < end; row++) {
        let at = target ? starts[row] : 0;
        for (let k = rowStart[unknowns[row]], stop = rowStart[unknowns[row] + 1]; k < stop; k++) {
          if (places[columns[k]] < first) continue;
          if (target) {
            target.columns[at] = places[columns[k]];
            target.values[at] = values[k];
          }
          at++;
        }
        if (!target) starts[row + 1] = at;
      }
    });
  };
  visit();
  const blocks = allocateMatrix(unknowns.length, accumulate(starts));
  visit(blocks);
  return blocks;
}

function relaxation(A: SparseMatrix, subdomains: number[][], { singular }: LocalOptions): Relaxation {
  const blockEnds = [...accumulate(Int32Array.from(subdomains, ({ length }) => length))];
  const count = blockEnds.at(-1)!;
  const unknowns = share(new Int32Array(count));
  subdomains.forEach((own, block) => unknowns.set(Int32Array.from(own).sort(), blockEnds[block] - own.length));
  const factorize = shiftedCholesky(singular ? undefined : 0, blockEnds);
  const inverse = remadeOperator(() =>
    scoped((keep) => {
      const blocks = diagonalBlocks(A, unknowns, blockEnds);
      return keep(() => factorize(blocks));
    }),
  );
  const [residual, change] = [zeros(count), zeros(count)];
  const parts = partsFor((count * entryCount(A)) / A.rows);
  return (b, x, from) => {
    if (from) runKernel('residualOfRows', parts, count, unknowns, A.rowStart, A.columns, A.values, b, from, residual);
    else for (let k = 0; k < count; k++) residual[k] = b[unknowns[k]];
    inverse.apply(residual, change);
    for (let k = 0; k < count; k++) x[unknowns[k]] += change[k];
  };
}

function relaxations(A: SparseMatrix, subdomains: number[][], options: LocalOptions): Relaxation[] {
  const batches: number[][][] = [];
  let size = Infinity;
  for (const subdomain of subdomains) {
    if (subdomain.length === 0) continue;
    if (size >= MOST_IN_BATCH) {
      batches.push([]);
      size = 0;
    }
    batches.at(-1)!.push(subdomain);
    size += subdomain.length;
  }
  return batches.map((batch) => relaxation(A, batch, options));
}

/** Σ R_iᵀ A_i⁻¹ R_i. */
export function additiveSchwarz(A: SparseMatrix, subdomains: number[][], options: LocalOptions = {}): Operator {
  const steps = relaxations(A, subdomains, options);
  return {
    size: A.rows,
    apply(b, x) {
      x.fill(0, 0, A.rows);
      for (const relax of steps) relax(b, x);
    },
  };
}

/** Corrects on one colour of subdomains after the other, and afterwards in reverse. See `inColours`. */
export function multiplicativeSchwarz(A: SparseMatrix, colours: number[][][], options: LocalOptions = {}): Smoother {
  const steps = colours.flatMap((subdomains) => relaxations(A, subdomains, options));
  return {
    before(b, x, residual) {
      x.fill(0, 0, A.rows);
      steps.forEach((relax, step) => relax(b, x, step > 0 ? x : undefined));
      if (residual.length > 0) multiplyAdd(A, -1, x, b, residual);
    },
    after(b, x) {
      for (const relax of steps.toReversed()) relax(b, x, x);
    },
  };
}
