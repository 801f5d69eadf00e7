/** Reitzinger and Schöberl, "An algebraic multigrid method for finite element discretizations with edge elements". */
import { scoped } from '../../kernels/memory.ts';
import type { Operator } from '../../linalg/operator.ts';
import { galerkinProduct, product } from '../../linalg/sparse-product.ts';
import { buildMatrix, diagonal, transpose, type SparseMatrix } from '../../linalg/sparse.ts';
import { around } from '../around.ts';
import { blockGaussSeidel } from '../block-gauss-seidel.ts';
import { cycleOf, type Method, type Solver } from '../cycle.ts';
import { edgeGraphOf } from '../edge-graph.ts';
import { gaussSeidel, type Smoother } from '../gauss-seidel.ts';
import { discreteGradient, hasEnergy, selectColumns } from '../gradients.ts';
import { shiftedCholesky } from '../shifted-cholesky.ts';
import { asSmoother, gradientSmoother } from '../smoothers.ts';
import { wallCorrections } from '../wall-spaces.ts';
import { aggregationCoarsening } from './aggregation.ts';
import { algebraicMultigrid } from './multigrid.ts';

export const COARSEST_EDGES = 500;

/** One smoothing step on a level whose gradients are G. */
export type EdgeSmoother = (A: SparseMatrix, G: SparseMatrix) => Smoother[];

/** A block for the edges at each node. */
export const arnoldFalkWinther: EdgeSmoother = (A, G) => [blockGaussSeidel(A, transpose(G))];

/** A sweep on the edges, and one on those gradients that are not in the kernel. */
export const hiptmairSmoother: EdgeSmoother = (A, G) => {
  const charges = selectColumns(G, hasEnergy(A, G));
  return charges.width > 0 ? [gaussSeidel(A), gradientSmoother(A, charges)] : [gaussSeidel(A)];
};

/** The interpolations of nodes and of edges from a coarser level, and its gradients: edges · gradients = G · nodes. */
export function coarsenEdges(A: SparseMatrix, G: SparseMatrix): Record<'nodes' | 'edges' | 'gradients', SparseMatrix> {
  return scoped((keep) => {
    const reluctances = diagonal(A);
    const weights = buildMatrix(A.rows, A.rows, (edge, add) => add(edge, reluctances[edge]));
    const nodal = galerkinProduct(transpose(G), weights, G);
    const nodes = keep(() => aggregationCoarsening(nodal));
    // A coarse edge is a row of G · nodes that is not zero, taken once whatever its sign or size.
    const { rowStart, columns, values } = product(G, nodes);
    const numbers = new Map<number, number>();
    const firstRows: number[] = [];
    const numberOf = (row: number): number => {
      const [first, last] = [rowStart[row], rowStart[row + 1] - 1];
      const key = 2 * (columns[first] * nodes.width + columns[last]) + Number(values[first] === values[last]);
      if (!numbers.has(key)) numbers.set(key, firstRows.push(row) - 1);
      return numbers.get(key)!;
    };
    const joining = buildMatrix(G.rows, G.rows, (row, add) => {
      const last = rowStart[row + 1] - 1;
      if (last >= rowStart[row] && values[last] !== 0) add(numberOf(row), values[last]);
    });
    // An edge that is a whole gradient, as of an aggregate with one neighbour, may have a diagonal entry of rounding errors alone.
    const isKept = hasEnergy(A, joining);
    const kept = firstRows.filter((_, edge) => isKept(edge));
    return keep(() => ({
      nodes,
      edges: selectColumns(joining, isKept),
      gradients: buildMatrix(kept.length, nodes.width, (edge, add) => {
        const [first, end] = [rowStart[kept[edge]], rowStart[kept[edge] + 1]];
        for (let k = first; k < end; k++) add(columns[k], values[k] / values[end - 1]);
      }),
    }));
  });
}

export interface EdgeMultigridOptions {
  smoother: EdgeSmoother;
  /** The smoothing steps on a level. Unless given, those of the generalized V-cycle: 2, 4, 8, and 16 from there on. */
  steps?: (level: number) => number;
  coarsest?: Solver;
}

export function edgeMultigrid(A: SparseMatrix, G: SparseMatrix, options: EdgeMultigridOptions): Operator {
  const { smoother, steps = (level) => Math.min(16, 2 ** (level + 1)), coarsest } = options;
  const gradients = [G];
  return algebraicMultigrid(A, {
    coarsestSize: COARSEST_EDGES,
    coarsest,
    coarsening(matrix, level) {
      const coarse = coarsenEdges(matrix, gradients[level]);
      gradients.push(coarse.gradients);
      return coarse.edges;
    },
    smoothers: (matrix, level) => Array<Smoother[]>(steps(level)).fill(smoother(matrix, gradients[level])).flat(),
  });
}

export const edgeAmg =
  (smoother: EdgeSmoother): Method =>
  (space) =>
    around(space, (A) => {
      const walls = wallCorrections(A, edgeGraphOf(space)).map((wall) => asSmoother(A, wall));
      return cycleOf(A, walls, edgeMultigrid(A, discreteGradient(space), { smoother, coarsest: shiftedCholesky() }));
    });
