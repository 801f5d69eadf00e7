/** Algebraic multigrid for nodal elements, and the auxiliary-space cycle over it for edge elements. */
import { around } from '../around.ts';
import { auxiliarySpace } from '../auxiliary-space.ts';
import type { Method, Solver } from '../cycle.ts';
import { edgeGraphOf, type EdgeGraph } from '../edge-graph.ts';
import { algebraicMultigrid, type MultigridOptions } from './multigrid.ts';

/** For the lowest order; edge elements have a graph. */
export function algebraic(options: MultigridOptions, graph?: EdgeGraph): Solver {
  const nodal: Solver = (A) => algebraicMultigrid(A, options);
  return graph ? (A) => auxiliarySpace(A, graph, nodal) : nodal;
}

export const algebraicMethod =
  (options: MultigridOptions): Method =>
  (space) =>
    around(space, algebraic(options, space.element.family === 'nedelec' ? edgeGraphOf(space) : undefined));
