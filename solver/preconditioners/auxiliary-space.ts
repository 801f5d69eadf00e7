/**
 * The auxiliary-space preconditioner for lowest-order edge elements (Hiptmair and Xu, "Nodal auxiliary space preconditioning
 * in H(curl) and H(div) spaces"), in the V-cycle of Aghabarati's thesis. What a sweep over the edges leaves is, up to a
 * gradient, a smooth nodal vector field, and is corrected there. Gradients are the kernel of A and need no correction, except in conductors.
 */
import type { Operator } from '../linalg/operator.ts';
import type { SparseMatrix } from '../linalg/sparse.ts';
import { conductorGradients, verticesOfGradients } from './conductor-space.ts';
import { cycle, subspace, sum } from './cycle.ts';
import type { EdgeGraph } from './edge-graph.ts';
import { gaussSeidel } from './gauss-seidel.ts';
import { nodalVectorCorrection } from './nodal-vectors.ts';
import { raiseDiagonal } from './shifted-cholesky.ts';
import { wallCorrections } from './wall-spaces.ts';

/** `vertices` has the vertex of each unknown, unless they have the same numbers. */
export type NodalSolver = (A: SparseMatrix, vertices?: Int32Array) => Operator;

export const auxiliarySpace = (A: SparseMatrix, graph: EdgeGraph, nodalSolver: NodalSolver): Operator =>
  cycle(A, gaussSeidel(A), auxiliaryCorrection(A, graph, nodalSolver));

/** The sum of the corrections in the nodal spaces. */
export function auxiliaryCorrection(A: SparseMatrix, graph: EdgeGraph, nodalSolver: NodalSolver): Operator {
  const corrections = [nodalVectorCorrection(A, graph, nodalSolver), ...wallCorrections(A, graph)];
  const charges = graph.conducts ? conductorGradients(A, graph) : undefined;
  if (charges?.width)
    corrections.push(
      subspace(A, charges, (nodal) => nodalSolver(raiseDiagonal(nodal), verticesOfGradients(charges, graph))),
    );
  return sum(corrections);
}
