import type { Vector } from '../../src/project/model.ts';
import { dot } from '../../src/project/vector.ts';
import { locate } from '../mesh/locate.ts';
import { AIR, localFacets, type Mesh } from '../mesh/mesh.ts';
import { normalAt } from '../mesh/patch.ts';
import { cellPatch } from '../mesh/side-patch.ts';
import { Neighbours } from './views/neighbours.ts';

/** Surfaces that meet at more than 25° make a sharp corner. */
const SHARP_COSINE = Math.cos((25 * Math.PI) / 180);
/** In barycentric coordinates. */
const ON_FACET = 1e-6;

/** Whether surfaces with these normals make a sharp corner. */
export const isKink = (normals: Vector[]): boolean =>
  normals.some((normal) => Math.abs(dot(normal, normals[0])) < SHARP_COSINE);

/** Whether a point is on a sharp corner or edge of the surfaces between regions that `differ`. */
export function isOnKink(mesh: Mesh, at: Vector, differ: (region: number, other: number) => boolean): boolean {
  const neighbours = Neighbours.of(mesh);
  const normals = locate(mesh, at).flatMap(({ cell, reference: [xi, eta, zeta] }) => {
    const shares = [1 - xi - eta - zeta, xi, eta, zeta];
    return localFacets[mesh.dimension].flatMap((corners, local) => {
      const other = neighbours.across({ cell, local });
      if (shares[mesh.dimension - local] > ON_FACET || (other < 0 && !mesh.isBare)) return [];
      if (!differ(mesh.regions[cell], mesh.regions[other] ?? AIR)) return [];
      const weights = corners.map((corner) => shares[corner]);
      return [normalAt(cellPatch(mesh, cell, corners), weights)];
    });
  });
  return isKink(normals);
}
