/**
 * The preconditioner of Tuminaro, Xu and Zhu, "Auxiliary Space Preconditioners for Mixed Finite Element Methods". What sweeps over the faces
 * and the edges leave is a smooth nodal vector field plus the curl of another, and each is corrected by algebraic multigrid.
 */
import { curlMatrix, nodalVectorMatrix } from '../../fem/face-maps.ts';
import { scoped } from '../../kernels/memory.ts';
import type { Operator } from '../../linalg/operator.ts';
import { galerkinProduct } from '../../linalg/sparse-product.ts';
import { buildMatrix, forEachComponent, transpose, type SparseMatrix } from '../../linalg/sparse.ts';
import { distanceTwoCoarsening } from '../amg/distance-two.ts';
import { algebraicMultigrid, type Coarsening } from '../amg/multigrid.ts';
import { cycle, cycleOf, subspace, sum, through, twice, type Solver } from '../cycle.ts';
import { gaussSeidel } from '../gauss-seidel.ts';
import { asSmoother } from '../smoothers.ts';
import type { FaceSystem } from './face-system.ts';

/** Two symmetric Gauss-Seidel sweeps: cycles with nothing to correct. */
const relaxation = (A: SparseMatrix): Operator => twice(A, cycle(A, gaussSeidel(A), { size: 0, apply() {} }));

export type Composition = 'additive' | 'multiplicative';

export function faceAuxiliarySpace({ flux, edges, matrix: A, mass }: FaceSystem, composition: Composition): Operator {
  const curl = curlMatrix(flux.space, edges);
  const curlTransposed = transpose(curl);
  // This is Cᵀ A C, since D C = 0. Formed from A, it would drown in rounding errors where μ is small.
  const curlCurl = galerkinProduct(curlTransposed, mass, curl);
  const ofCurls = (inner: Operator): Operator => through(curl, inner, curlTransposed);

  const [onFaces, onEdges] = [relaxation(A), ofCurls(relaxation(curlCurl))];
  const fields = subspace(A, nodalVectorMatrix(flux.space), vectorMultigrid);
  const curls = ofCurls(subspace(curlCurl, nodalVectorMatrix(edges), vectorMultigrid));
  if (composition === 'additive') return sum([onFaces, onEdges, fields, curls]);
  // The paper corrects the curls once, which is not symmetric.
  const steps = [onEdges, onFaces, curls].map((step) => asSmoother(A, step));
  return cycleOf(A, steps, fields);
}

/**
 * For three unknowns at each vertex. The traces of the 3×3 blocks of div-div, and of curl-curl, make a Laplacian, whose interpolation
 * serves each component.
 */
const byVertices: Coarsening = (A) =>
  scoped((keep) => {
    const { rowStart, columns, values } = A;
    const traces = buildMatrix(A.rows / 3, A.rows / 3, (vertex, add) => {
      // The three rows of a vertex have the same whole blocks.
      for (let k = 0; k < rowStart[3 * vertex + 1] - rowStart[3 * vertex]; k += 3) {
        const entry = (axis: number): number => values[rowStart[3 * vertex + axis] + k + axis];
        add(columns[rowStart[3 * vertex] + k] / 3, entry(0) + entry(1) + entry(2));
      }
    });
    const P = distanceTwoCoarsening(traces);
    return keep(() => forEachComponent(P, 3));
  });

const vectorMultigrid: Solver = (A) => algebraicMultigrid(A, { coarsening: byVertices });
