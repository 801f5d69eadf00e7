/**
 * Overlapping Schwarz methods for the lowest order: additive with a coarse mesh, as in Toselli, "Some Numerical Results Using an Additive
 * Schwarz Method for Maxwell's Equations", and multiplicative with smoothed aggregates, as in Janka, "Algebraic domain decomposition solver
 * for linear elasticity".
 */
import { lazy } from '../../../src/project/lazy.ts';
import type { Space } from '../../fem/space.ts';
import { scoped } from '../../kernels/memory.ts';
import type { Operator } from '../../linalg/operator.ts';
import { type SparseMatrix } from '../../linalg/sparse.ts';
import { around } from '../around.ts';
import { auxiliaryCorrection } from '../auxiliary-space.ts';
import { coarseMeshSpace } from '../coarsened-mesh/coarse-space.ts';
import { cycle, inEachLane, subspace, sum, type Method, type Solver } from '../cycle.ts';
import { edgeGraphOf, vertexGraph, type EdgeGraph } from '../edge-graph.ts';
import { shiftedCholesky } from '../shifted-cholesky.ts';
import { aggregatesOf, smoothInterpolation, tentativeInterpolation } from './aggregates.ts';
import { additiveSchwarz, multiplicativeSchwarz, type LocalOptions } from './local-solves.ts';
import { inColours, membersOf, partitionIntoBalls, ringFinder, type Partition } from './partition.ts';

export type Combination = 'additive' | 'multiplicative';

/** In steps along edges. */
const RADIUS = { 2: 4, 3: 2 };
/** The layers of nodes that a subdomain has beyond its aggregate. */
const OVERLAP = { 2: 2, 3: 1 };

const nothing: Operator = { size: 0, apply: () => {} };

/** The solves on the subdomains, joined with a coarse correction if there is one. */
export function schwarz(
  A: SparseMatrix,
  subdomains: number[][],
  { combination, coarse, ...options }: LocalOptions & { combination: Combination; coarse?: Operator },
): Operator {
  if (combination === 'multiplicative')
    return cycle(A, multiplicativeSchwarz(A, inColours(A, subdomains), options), coarse ?? nothing);
  return sum([additiveSchwarz(A, subdomains, options), ...(coarse ? [coarse] : [])]);
}

/** The aggregates, each with so many layers of its neighbours in A. */
export function overlapping(A: SparseMatrix, aggregates: Partition, layers: number): number[][] {
  const within = ringFinder(A);
  return membersOf(aggregates).map((members) => within(members, layers));
}

/** The exact correction in the span of the smoothed modes. */
export function aggregateCorrection(
  A: SparseMatrix,
  aggregates: Partition,
  degree: number,
  modes?: Float64Array[],
): Operator {
  const P = smoothInterpolation(A, tentativeInterpolation(aggregates, modes), degree);
  return subspace(A, P, (coarse) => inEachLane(coarse, shiftedCholesky(0)(coarse)));
}

/** All the edges at each ball of vertices. So each vertex's gradient lies in a subdomain, and neighbours overlap by a cell. */
const edgeSubdomains = (graph: EdgeGraph): number[][] =>
  scoped(() => {
    const { ends } = graph;
    const { count, partOf } = partitionIntoBalls(vertexGraph(graph), RADIUS[3]);
    const subdomains = Array.from({ length: count }, (): number[] => []);
    ends.forEach((vertex, end) => {
      if (end % 2 === 0 || partOf[vertex] !== partOf[ends[end - 1]]) subdomains[partOf[vertex]].push(end >> 1);
    });
    return subdomains;
  });

type CoarseSpace = 'none' | 'aggregates' | 'mesh';

function lowestOrder(space: Space, combination: Combination, coarseSpace: CoarseSpace): Solver {
  const { dimension } = space.mesh;
  const radius = RADIUS[dimension];
  const graph = space.element.family === 'nedelec' ? edgeGraphOf(space) : undefined;
  const onMesh = coarseSpace === 'mesh' ? coarseMeshSpace(space, 2 * radius, graph) : undefined;
  const onAggregates: Solver = (A) => aggregateCorrection(A, aggregatesOf(A, radius), radius);
  const subdomains = graph && edgeSubdomains(graph);
  return (A) => {
    let coarse = onMesh?.(A);
    const aggregates = lazy(() => aggregatesOf(A, radius));
    if (coarseSpace === 'aggregates')
      coarse = graph ? auxiliaryCorrection(A, graph, onAggregates) : aggregateCorrection(A, aggregates(), radius);
    const own = subdomains ?? overlapping(A, aggregates(), OVERLAP[dimension]);
    return schwarz(A, own, { combination, coarse, singular: !!graph });
  };
}

export const schwarzMethod =
  (combination: Combination, coarseSpace: CoarseSpace): Method =>
  (space) =>
    around(space, lowestOrder(space, combination, coarseSpace));
