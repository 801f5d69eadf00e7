/** The coarse space of Janka, "Algebraic domain decomposition solver for linear elasticity": near-null modes on aggregates, smoothed. */
import { scoped, share } from '../../kernels/memory.ts';
import { inner } from '../../linalg/dense.ts';
import { product } from '../../linalg/sparse-product.ts';
import { buildMatrix, diagonal, entryCount, type Pattern, type SparseMatrix } from '../../linalg/sparse.ts';
import { membersOf, partitionIntoBalls, patternOf, type Partition } from './partition.ts';

/** Weaker couplings, such as those from iron to air, join no aggregate. They are measured against √(a_ii a_jj). */
const STRENGTH = 0.02;
/** A mode depends on the earlier ones if no more than this share of it is left. */
const DEPENDENT = 1e-9;

/**
 * The graph of the nodes. Where each has one unknown only negative couplings count, since a constant is not smooth across a positive one,
 * as at an antiperiodic side.
 */
function strongGraph(A: SparseMatrix, nodeOf?: Int32Array): Pattern {
  const { rows, rowStart, columns, values } = A;
  const roots = diagonal(A).map(Math.sqrt);
  const nodes = nodeOf ? nodeOf.reduce((most, node) => Math.max(most, node + 1), 0) : rows;
  const neighbours = Array.from({ length: nodes }, (): number[] => []);
  for (let row = 0; row < rows; row++) {
    const own = neighbours[nodeOf?.[row] ?? row];
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
      const coupling = nodeOf ? Math.abs(values[k]) : -values[k];
      const node = nodeOf?.[columns[k]] ?? columns[k];
      if (coupling > STRENGTH * roots[row] * roots[columns[k]] && !own.includes(node)) own.push(node);
    }
  }
  return patternOf(neighbours, nodes);
}

/** Parts the unknowns into aggregates of that radius. Those of one node stay together; without `nodeOf`, each is a node. */
export const aggregatesOf = (A: SparseMatrix, radius: number, nodeOf?: Int32Array): Partition =>
  scoped(() => {
    const { count, partOf } = partitionIntoBalls(strongGraph(A, nodeOf), radius);
    return { count, partOf: nodeOf?.map((node) => partOf[node]) ?? partOf };
  });

/** By Gram and Schmidt, twice, since a rotation about a distant origin is nearly a translation. */
function orthonormalBasis(vectors: number[][]): number[][] {
  const basis: number[][] = [];
  for (let vector of vectors) {
    const before = Math.sqrt(inner(vector, vector));
    for (const earlier of [...basis, ...basis]) {
      const along = inner(vector, earlier);
      vector = vector.map((entry, k) => entry - along * earlier[k]);
    }
    const length = Math.sqrt(inner(vector, vector));
    if (length > DEPENDENT * before) basis.push(vector.map((entry) => entry / length));
  }
  return basis;
}

/** Orthonormal columns that span the modes on each aggregate (Algorithm 4.2). The default is the constant. */
export function tentativeInterpolation(aggregates: Partition, modes?: Float64Array[]): SparseMatrix {
  const { partOf } = aggregates;
  const bases = membersOf(aggregates).map((members) =>
    orthonormalBasis(modes?.map((mode) => members.map((unknown) => mode[unknown])) ?? [members.map(() => 1)]),
  );
  let width = 0;
  const firstColumns = bases.map(({ length }) => (width += length) - length);
  const rowsDone = new Int32Array(aggregates.count);
  return buildMatrix(partOf.length, width, (row, add) => {
    const part = partOf[row];
    const place = rowsDone[part]++;
    bases[part].forEach((vector, k) => add(firstColumns[part] + k, vector[place]));
  });
}

/** Of the polynomial s of that degree with s(0) = 1 whose x s(x)² has the least maximum on [0, 1], which is 1 / (2 degree + 1)². */
export const smoothingRoots = (degree: number): number[] =>
  Array.from({ length: degree }, (_, k) => Math.sin(((k + 1) * Math.PI) / (2 * degree + 1)) ** 2);

/** s(D⁻¹ A / ϱ) P (Algorithm 4.8). The diagonal D evens out the materials, and ϱ is Gershgorin's bound. */
export const smoothInterpolation = (A: SparseMatrix, P: SparseMatrix, degree: number): SparseMatrix =>
  scoped((keep) => {
    const { rows, rowStart, columns, values } = A;
    const scales = diagonal(A).map((entry) => (entry > 0 ? 1 / entry : 0));
    let bound = 0;
    for (let row = 0; row < rows; row++) {
      let sum = 0;
      for (let k = rowStart[row]; k < rowStart[row + 1]; k++) sum += Math.abs(values[k]);
      bound = Math.max(bound, scales[row] * sum);
    }
    const step = { ...A, values: share(values.subarray(0, entryCount(A))) };
    return smoothingRoots(degree).reduce((smoothed, root, done) => {
      for (let row = 0; row < rows; row++) {
        const weight = scales[row] && scales[row] / (bound * root);
        for (let k = rowStart[row]; k < rowStart[row + 1]; k++)
          step.values[k] = Number(columns[k] === row) - weight * values[k];
      }
      return done < degree - 1 ? product(step, smoothed) : keep(() => product(step, smoothed));
    }, P);
  });
