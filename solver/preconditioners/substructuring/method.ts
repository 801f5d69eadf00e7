/** Primal substructuring for linear triangles: Lukáš, Bouchala, Vodstrčil and Malý, "2-dimensional primal domain decomposition theory in detail". */
import { scoped, zeros } from '../../kernels/memory.ts';
import type { Operator } from '../../linalg/operator.ts';
import { product } from '../../linalg/sparse-product.ts';
import { buildMatrix, type SparseMatrix } from '../../linalg/sparse.ts';
import type { Mesh } from '../../mesh/mesh.ts';
import { facetsOf } from '../../mesh/topology.ts';
import { around } from '../around.ts';
import { cycle, subspace, sum, type Method } from '../cycle.ts';
import { remadeOperator } from '../refresh.ts';
import { additiveSchwarz } from '../schwarz/local-solves.ts';
import { partitionIntoBalls, patternOf, type Partition } from '../schwarz/partition.ts';
import { shiftedCholesky } from '../shifted-cholesky.ts';
import { asSmoother } from '../smoothers.ts';
import { skeletonOf, type Skeleton } from './skeleton.ts';

/** In steps from cell to cell, which gives subdomains of about 200 cells. */
const RADIUS = 8;

/** Each lies in one region, as the theory demands of the coefficient's jumps. */
export const subdomainsOf = (mesh: Mesh, radius = RADIUS): Partition =>
  scoped(() => {
    const { cells } = facetsOf(mesh);
    const neighbours = Array.from(mesh.regions, (): number[] => []);
    cells.forEach((cell, slot) => {
      const other = cells[slot ^ 1];
      if (cell >= 0 && other >= 0 && mesh.regions[cell] === mesh.regions[other]) neighbours[cell].push(other);
    });
    return partitionIntoBalls(patternOf(neighbours, neighbours.length), radius);
  });

/** The function of each vertex on the skeleton, linear along the edges (2.3). */
function alongEdges(rows: number, { edges, vertices }: Skeleton): SparseMatrix {
  const weights = new Map(vertices.map((unknown, column) => [unknown, [[column, 1]]]));
  for (const { unknowns, positions, ends, signs } of edges) {
    unknowns.forEach((unknown, k) => {
      const [first, second] = [signs[0] * (1 - positions[k]), signs[1] * positions[k]];
      // prettier-ignore
      weights.set(unknown, ends[0] === ends[1] ? [[ends[0], first + second]] : [[ends[0], first], [ends[1], second]]);
    });
  }
  return buildMatrix(rows, vertices.length, (row, add) =>
    weights.get(row)?.forEach(([column, weight]) => column >= 0 && add(column, weight)),
  );
}

/**
 * The vertices' functions, continued into the interiors with the least energy. So Pᵀ A P is the paper's A_H, whatever the subdomains' shapes.
 * One solve finds the k-th function of every subdomain.
 */
export const vertexFunctions = (A: SparseMatrix, skeleton: Skeleton, inInteriors: Operator): SparseMatrix =>
  scoped((keep) => {
    const { interiors } = skeleton;
    const traces = alongEdges(A.rows, skeleton);
    const loads = product(A, traces);
    const [lists, subdomainOf] = [interiors.map((): number[] => []), new Int32Array(A.rows).fill(-1)];
    const sides: Float64Array[] = [];
    interiors.forEach((unknowns, subdomain) => {
      const list = lists[subdomain];
      for (const row of unknowns) {
        subdomainOf[row] = subdomain;
        for (let k = loads.rowStart[row]; k < loads.rowStart[row + 1]; k++) {
          if (!list.includes(loads.columns[k])) list.push(loads.columns[k]);
          (sides[list.indexOf(loads.columns[k])] ??= zeros(A.rows))[row] = -loads.values[k];
        }
      }
    });
    const solution = zeros(A.rows);
    for (const side of sides) {
      inInteriors.apply(side, solution);
      side.set(solution);
    }
    return keep(() =>
      buildMatrix(A.rows, traces.width, (row, add) => {
        lists[subdomainOf[row]]?.forEach((column, k) => add(column, sides[k][row]));
        for (let k = traces.rowStart[row]; k < traces.rowStart[row + 1]; k++) add(traces.columns[k], traces.values[k]);
      }),
    );
  });

/**
 * Steps 1 to 3, with (2.5) for the inverse of the Schur complement. After the interiors' solves the residual lies on the skeleton, so a solve on
 * an edge and its two subdomains is one with that edge's block of the Schur complement.
 */
export function substructuring(A: SparseMatrix, skeleton: Skeleton): Operator {
  const { interiors, edges } = skeleton;
  const inInteriors = additiveSchwarz(A, interiors);
  const pairs = edges.map(({ unknowns, sides }) => unknowns.concat(interiors[sides[0]], interiors[sides[1]]));
  const coarse = remadeOperator(() => subspace(A, vertexFunctions(A, skeleton, inInteriors), shiftedCholesky(0)));
  return cycle(A, asSmoother(A, inInteriors), sum([additiveSchwarz(A, pairs), coarse]));
}

export const substructuringMethod: Method = (space) => {
  const subdomains = subdomainsOf(space.mesh);
  return around(space, (A) => substructuring(A, skeletonOf(space, A, subdomains)));
};
