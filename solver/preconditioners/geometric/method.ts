import type { Operator } from '../../linalg/operator.ts';
import type { SparseMatrix } from '../../linalg/sparse.ts';
import { distanceTwoCoarsening } from '../amg/distance-two.ts';
import { algebraic } from '../amg/method.ts';
import { around } from '../around.ts';
import type { Method } from '../cycle.ts';
import { direct } from '../direct.ts';
import type { EdgeGraph } from '../edge-graph.ts';
import { shiftedCholesky } from '../shifted-cholesky.ts';
import { geometricMultigrid, type Composition } from './multigrid.ts';

/** Up to this many unknowns, the first mesh of a refined one is solved directly in 3D. In 2D it always is. */
const MOST_COARSEST_UNKNOWNS = 5000;

/** A mesh that has not been refined has no levels, and is left to `unrefined`. */
export const onLevels =
  (compose: Composition, unrefined: Method): Method =>
  (space) => {
    if (!space.mesh.parents) return unrefined(space);
    const coarsest = (A: SparseMatrix, graph?: EdgeGraph): Operator => {
      if (space.mesh.dimension === 3 && A.rows > MOST_COARSEST_UNKNOWNS)
        return algebraic({ coarsening: distanceTwoCoarsening }, graph)(A);
      return (graph ? shiftedCholesky() : direct(space))(A);
    };
    return around(space, geometricMultigrid(space, compose, coarsest));
  };
