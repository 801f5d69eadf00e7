/**
 * Flux that runs along a thin wall has a potential that is a gradient in the air on either side, but not the same one. It costs
 * little energy, and no nodal vector field is like it. These are its subspaces, in which A is a Laplacian on the wall.
 */
import type { Operator } from '../linalg/operator.ts';
import { buildMatrix, type SparseMatrix } from '../linalg/sparse.ts';
import { subspace } from './cycle.ts';
import { edgeReluctivities, type EdgeGraph } from './edge-graph.ts';
import { shiftedCholesky } from './shifted-cholesky.ts';

/** An edge is in iron alone if it is this much softer than the stiffest edge at its vertex. */
const CONTRAST = 30;

/** The gradients of hat functions, on those ends of edges (places in `ends`) that are `kept`. */
export function partialGradients({ points, ends }: EdgeGraph, kept: (end: number) => boolean): SparseMatrix {
  const columns = new Int32Array(points.length / 3).fill(-1);
  let count = 0;
  for (let end = 0; end < ends.length; end++) if (columns[ends[end]] < 0 && kept(end)) columns[ends[end]] = count++;
  return buildMatrix(ends.length / 2, count, (edge, add) => {
    if (kept(2 * edge)) add(columns[ends[2 * edge]], -1);
    if (kept(2 * edge + 1)) add(columns[ends[2 * edge + 1]], 1);
  });
}

/** For each vertex on the surface of iron, the part of its gradient that lies within the iron. */
function ironGradients(A: SparseMatrix, graph: EdgeGraph): SparseMatrix {
  const { points, ends } = graph;
  const reluctivity = edgeReluctivities(A, graph);
  const stiffest = new Float64Array(points.length / 3);
  for (let end = 0; end < ends.length; end++)
    stiffest[ends[end]] = Math.max(stiffest[ends[end]], reluctivity[end >> 1]);
  return partialGradients(graph, (end) => CONTRAST * reluctivity[end >> 1] < stiffest[ends[end]]);
}

/** Whether a vertex is a copy, made by a sheet, of the one before it. */
export const isCopy = ({ points }: EdgeGraph, vertex: number): boolean =>
  vertex > 0 &&
  points[3 * vertex] === points[3 * vertex - 3] &&
  points[3 * vertex + 1] === points[3 * vertex - 2] &&
  points[3 * vertex + 2] === points[3 * vertex - 1];

/** For each vertex that a sheet has split, the gradients of its copies: all of them if they may carry current, or else all but the first. */
const sheetGradients = (graph: EdgeGraph): SparseMatrix =>
  partialGradients(
    graph,
    (end) => isCopy(graph, graph.ends[end]) || (graph.conducts && isCopy(graph, graph.ends[end] + 1)),
  );

/** A direct solve in each of those subspaces that the model has. */
export const wallCorrections = (A: SparseMatrix, graph: EdgeGraph): Operator[] =>
  [ironGradients(A, graph), ...(graph.hasSheets ? [sheetGradients(graph)] : [])]
    .filter(({ width }) => width > 0)
    .map((walls) => subspace(A, walls, shiftedCholesky()));
