/** The `bpx` preconditioner of a solve, on meshes that are graded towards a corner. */
import { dot, norm, vectorAt } from '../../../src/project/vector.ts';
import type { VerificationRow } from '../../../src/protocol/results.ts';
import { addLoad } from '../../fem/assembly.ts';
import { lagrange } from '../../fem/lagrange.ts';
import { uniformField } from '../../fem/sampling.ts';
import { createSpace } from '../../fem/space.ts';
import { transfer } from '../../fem/transfer.ts';
import { scoped, zeros } from '../../kernels/memory.ts';
import { CellMap } from '../../mesh/cell-map.ts';
import { vertexCount, type Mesh } from '../../mesh/mesh.ts';
import { refineMesh } from '../../mesh/refine/index.ts';
import { preconditionerFor } from '../../preconditioners/registry.ts';
import { gridMesh } from '../grid-mesh.ts';
import { iterationsFor } from '../iterations.ts';
import { linearLaplacian, valuesOf, wholePatch } from '../laplace.ts';
import { atMostRow } from '../rows.ts';

/** Bisects until each cell's size is below `size` · √r, with r the distance from the corner at the origin. */
function graded(mesh: Mesh, size: number): Mesh {
  const { dimension } = mesh;
  const center = 1 / (dimension + 1);
  const map = new CellMap(mesh);
  const bisections = Uint8Array.from(mesh.regions, (_, cell) => {
    const { determinant, position } = map.moveTo(cell, center, center, dimension === 3 ? center : 0);
    const excess = Math.abs(determinant) / (size * Math.sqrt(norm(position))) ** dimension;
    return Math.min(2 * dimension, Math.max(0, Math.ceil(Math.log2(excess))));
  });
  return bisections.some(Boolean) ? graded(refineMesh(mesh, bisections), size) : mesh;
}

/** For −Δu = 1. */
const iterationsOn = (mesh: Mesh): number =>
  scoped(() => {
    const { space, A } = linearLaplacian(mesh);
    const [values, load] = [valuesOf(space, wholePatch(mesh, 1)), zeros(space.size)];
    addLoad(values, uniformField(values, [1, 0, 0]), load);
    return iterationsFor(A, preconditionerFor(space, 'bpx')(A), load.subarray(0, A.rows));
  });

function linearFieldError(coarse: Mesh, fine: Mesh): number {
  const [from, to] = [coarse, fine].map((mesh) => createSpace(mesh, lagrange(mesh.dimension, 1)));
  const field = (mesh: Mesh): Float64Array =>
    new Float64Array(vertexCount(mesh)).map((_, vertex) => 1 + dot([2, -3, 5], vectorAt(mesh.points, vertex)));
  const exact = field(fine);
  return transfer(from, field(coarse), to).reduce((most, value, k) => Math.max(most, Math.abs(value - exact[k])), 0);
}

/** They give about 10³, 10⁴ and 10⁵ nodes. */
const SIZES = { 2: [0.051, 0.016, 0.005], 3: [0.145, 0.064, 0.027] };

export function adaptiveRows(dimension: 2 | 3): VerificationRow[] {
  const first = gridMesh({ dimension, divisions: 2 });
  const meshes = [first];
  for (const size of SIZES[dimension]) meshes.push(graded(meshes.at(-1)!, size));
  const counts = meshes.slice(1).map(iterationsOn);
  const list = counts.map((count, k) => `${count} at ${vertexCount(meshes[k + 1])}`).join(', ');
  return [
    atMostRow(
      `Growth of the iterations on graded meshes in ${dimension}D [${list} nodes]`,
      1.5,
      Math.max(...counts) / counts[0],
    ),
    atMostRow(
      `Error of a linear field carried to a graded mesh in ${dimension}D`,
      1e-12,
      linearFieldError(first, meshes[1]),
    ),
  ];
}
