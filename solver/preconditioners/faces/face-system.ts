import { addMatrix, createMatrix, setIsotropic } from '../../fem/assembly.ts';
import { divergenceMatrix } from '../../fem/face-maps.ts';
import { nedelec } from '../../fem/nedelec.ts';
import { fluxOf, raviartThomas } from '../../fem/raviart-thomas.ts';
import { sample, weightAt, type Patch, type Sampling } from '../../fem/sampling.ts';
import { createSpace, type Space } from '../../fem/space.ts';
import { scoped, share, zeros } from '../../kernels/memory.ts';
import { product } from '../../linalg/sparse-product.ts';
import { transpose, type SparseMatrix } from '../../linalg/sparse.ts';
import { addScaled } from '../../linalg/vectors.ts';
import type { Side } from '../../mesh/mesh.ts';

export interface FaceProblem {
  /** All the cells of a tetrahedral mesh. */
  patch: Patch;
  /** The sides that no flux crosses. */
  walls?: Side[];
  /** λ and μ in each cell. */
  stiffness?(cell: number): number;
  density(cell: number): number;
}

/** ∫ λ div u div v + μ u · v on the lowest face elements. */
export interface FaceSystem {
  flux: Sampling;
  /** The edge elements whose curls lie among the faces' free unknowns. */
  edges: Space;
  /** Dᵀ W D + M. */
  matrix: SparseMatrix;
  mass: SparseMatrix;
  divergence: SparseMatrix;
  /** W: λ over the volume of each cell. */
  weights: Float64Array;
}

export function faceSystem({ patch, walls, stiffness = () => 1, density }: FaceProblem): FaceSystem {
  const [faces, edges] = [raviartThomas(3), nedelec(1)].map((element) =>
    createSpace(patch.mesh, element, { fixedSides: walls }),
  );
  const flux = sample(fluxOf(faces), patch);
  const [mass, divergence] = [createMatrix(faces, [flux]), divergenceMatrix(faces)];
  const volumes = new Float64Array(flux.cellCount);
  return scoped((keep) => {
    const tensors = zeros(9 * flux.pointCount);
    for (let point = 0; point < flux.pointCount; point++) {
      const cell = Math.floor(point / flux.pointsPerCell);
      setIsotropic(tensors, point, density(cell));
      volumes[cell] += weightAt(flux, point);
    }
    addMatrix(flux, tensors, mass);
    const weights = volumes.map((volume, cell) => stiffness(cell) / volume);
    const gather = transpose(divergence);
    const weighted = { ...gather, values: share(gather.values.map((sign, k) => sign * weights[gather.columns[k]])) };
    // Both terms join the faces that share a cell, so they have one pattern.
    const matrix = keep(() => product(weighted, divergence));
    addScaled(1, mass.values, matrix.values);
    return { flux, edges, matrix, mass, divergence, weights };
  });
}
