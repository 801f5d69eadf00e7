/** Beck, "Algebraic Multigrid by Component Splitting for Edge Elements on Simplicial Triangulations". */
import type { Operator } from '../../linalg/operator.ts';
import { galerkinProduct, product } from '../../linalg/sparse-product.ts';
import { buildMatrix, forEachComponent, transpose, type Pattern, type SparseMatrix } from '../../linalg/sparse.ts';
import { around } from '../around.ts';
import { conductorGradients } from '../conductor-space.ts';
import { cycleOf, negated, subspace, sum, type Method } from '../cycle.ts';
import { edgeGraphOf, vertexGraph, type EdgeGraph } from '../edge-graph.ts';
import { gaussSeidel, type Smoother } from '../gauss-seidel.ts';
import { raiseDiagonal, shiftedCholesky } from '../shifted-cholesky.ts';
import { asSmoother } from '../smoothers.ts';
import { wallCorrections } from '../wall-spaces.ts';
import { algebraicMultigrid } from './multigrid.ts';

const COARSEST_SIZE = 500;

/** Algorithm 2. A front advances through the graph; a node on it is a master unless it touches one. */
export function chooseMasters({ rows, rowStart, columns }: Pattern): Uint8Array {
  const [isMaster, isReached, front] = [new Uint8Array(rows), new Uint8Array(rows), new Int32Array(rows)];
  for (let seed = 0, next = 0, end = 0; seed < rows; seed++) {
    if (isReached[seed]) continue;
    isReached[(front[end++] = seed)] = 1;
    for (; next < end; next++) {
      const node = front[next];
      let touchesMaster = 0;
      for (let k = rowStart[node]; k < rowStart[node + 1]; k++) {
        touchesMaster |= isMaster[columns[k]];
        if (!isReached[columns[k]]) isReached[(front[end++] = columns[k])] = 1;
      }
      isMaster[node] = 1 - touchesMaster;
    }
  }
  return isMaster;
}

/** A master keeps its value, and any other node takes the mean of its masters. */
export function frontCoarsening(graph: Pattern): SparseMatrix {
  const { rows, rowStart, columns } = graph;
  const isMaster = chooseMasters(graph);
  let count = 0;
  const numbers = Int32Array.from(isMaster, (master) => (master ? count++ : -1));
  return buildMatrix(rows, count, (node, add) => {
    if (isMaster[node]) return add(numbers[node], 1);
    let masters = 0;
    for (let k = rowStart[node]; k < rowStart[node + 1]; k++) masters += isMaster[columns[k]];
    for (let k = rowStart[node]; k < rowStart[node + 1]; k++)
      if (isMaster[columns[k]]) add(numbers[columns[k]], 1 / masters);
  });
}

/** Π of (10): from the components of a vector at each node, one after another, to its integrals along the edges. */
export const vectorInterpolation = ({ points, ends }: Pick<EdgeGraph, 'points' | 'ends'>, dimension: number) =>
  buildMatrix(ends.length / 2, (dimension * points.length) / 3, (edge, add) => {
    const [start, end] = [ends[2 * edge], ends[2 * edge + 1]];
    for (let axis = 0; axis < dimension; axis++) {
      const weight = (points[3 * end + axis] - points[3 * start + axis]) / 2;
      add(dimension * start + axis, weight);
      add(dimension * end + axis, weight);
    }
  });

/** Algorithm 3 sweeps once on the finest level, and once more on each coarser one. */
const sweeps = (A: SparseMatrix, level: number): Smoother[] => Array<Smoother>(level + 1).fill(gaussSeidel(A));

export interface Splitting {
  /** The potential space: those gradients that are not in the kernel. */
  gradients: SparseMatrix;
  /** Π, and the graph of its nodes. */
  vectors: SparseMatrix;
  nodes: SparseMatrix;
  /** For an indefinite A = K − M: the matrix K + M. */
  positive?: SparseMatrix;
  /** More corrections, beside that of the vectors. */
  others?: Operator[];
}

/** The V-cycle on Πᵀ A Π. It does not smooth on the finest level, whose matrix is therefore never formed. */
function vectorCycle(A: SparseMatrix, { vectors, nodes }: Splitting): Operator {
  const dimension = vectors.width / nodes.rows;
  let graph = nodes;
  const coarsening = (): SparseMatrix => {
    const P = frontCoarsening(graph);
    graph = galerkinProduct(transpose(P), graph, P);
    return forEachComponent(P, dimension);
  };
  return subspace(A, product(vectors, coarsening()), (coarse) =>
    algebraicMultigrid(coarse, {
      coarsening,
      coarsestSize: COARSEST_SIZE,
      smoothers: (matrix, level) => sweeps(matrix, level + 1),
      coarsest: shiftedCholesky(),
    }),
  );
}

/** The V-cycle on Gᵀ A G. Of an indefinite A, that is minus Gᵀ (K + M) G. */
function potentialCycle(A: SparseMatrix, { gradients, positive }: Splitting): Operator {
  const options = { coarsening: frontCoarsening, coarsestSize: COARSEST_SIZE, smoothers: sweeps };
  const cycle = subspace(positive ?? A, gradients, (nodal) => algebraicMultigrid(raiseDiagonal(nodal), options));
  return positive ? negated(cycle) : cycle;
}

/** Algorithm 4. It is indefinite if A is. */
export function componentMultigrid(A: SparseMatrix, splitting: Splitting): Operator {
  const { gradients, positive = A, others = [] } = splitting;
  const potentials = gradients.width > 0 ? [asSmoother(A, potentialCycle(A, splitting))] : [];
  return cycleOf(A, [...potentials, gaussSeidel(A)], sum([vectorCycle(positive, splitting), ...others]));
}

export const componentAmg: Method = (space) => {
  const graph = edgeGraphOf(space);
  return around(space, (A) => {
    const nodes = vertexGraph(graph);
    return componentMultigrid(A, {
      gradients: graph.conducts ? conductorGradients(A, graph) : buildMatrix(A.rows, 0, () => {}),
      vectors: vectorInterpolation(graph, 3),
      nodes,
      others: wallCorrections(A, graph),
    });
  });
};
