/** Multigrid on a series of meshes that are made by coarsening the model's, with Galerkin matrices. */
import type { Operator } from '../../linalg/operator.ts';
import type { SparseMatrix } from '../../linalg/sparse.ts';
import { coarsenedMeshes, type Coarsened, type Selection } from '../../mesh/coarsen/index.ts';
import { distanceTwoCoarsening } from '../amg/distance-two.ts';
import { algebraicMultigrid } from '../amg/multigrid.ts';
import { around } from '../around.ts';
import { auxiliarySpace } from '../auxiliary-space.ts';
import { cycleOf, subspace, type Method, type Solver } from '../cycle.ts';
import { edgeGraphOf } from '../edge-graph.ts';
import { gaussSeidel, type Smoother } from '../gauss-seidel.ts';
import { interpolateUnknowns, layoutAt, nodalLayout, seamVertices, type NodalLayout } from './layout.ts';

/** Thin walls, sheets and ties can keep the last mesh large. Beyond this many unknowns, algebraic coarsening goes on from it. */
const MOST_DIRECT_UNKNOWNS = 20_000;

const lastLevel: Solver = (A) =>
  algebraicMultigrid(A, { coarsening: distanceTwoCoarsening, coarsestSize: MOST_DIRECT_UNKNOWNS });

/** A V-cycle for the unknowns of `layout`, on the mesh that `levels` were coarsened from. */
export function meshMultigrid(
  A: SparseMatrix,
  layout: NodalLayout,
  [level, ...coarser]: Coarsened[],
  smoothers: (A: SparseMatrix) => Smoother[] = (A) => [gaussSeidel(A)],
): Operator {
  if (!level) return lastLevel(A);
  const { P, coarse } = interpolateUnknowns(level, layout);
  return cycleOf(
    A,
    smoothers(A),
    subspace(A, P, (matrix) => meshMultigrid(matrix, coarse, coarser, smoothers)),
  );
}

/** With edge elements, it solves the nodal problems of the auxiliary-space cycle. The meshes last through every change of the matrix. */
export const coarsenedMeshMethod =
  (selection: Selection): Method =>
  (space) => {
    const { mesh } = space;
    const levels = coarsenedMeshes(mesh, { selection, pinned: seamVertices(space) });
    if (space.element.family !== 'nedelec') return around(space, (A) => meshMultigrid(A, nodalLayout(space), levels));
    const graph = edgeGraphOf(space);
    return around(space, (A) =>
      auxiliarySpace(A, graph, (nodal, vertices) => meshMultigrid(nodal, layoutAt(mesh, nodal.rows, vertices), levels)),
    );
  };
