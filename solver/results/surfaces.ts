/** The surfaces of a solution's mesh. It is slit along its sheets, so a side with no neighbour need not be on a wall. */
import type { Model } from '../../src/project/model.ts';
import { vectorAt } from '../../src/project/vector.ts';
import { lengthResolution } from '../mesh/locate.ts';
import { FAR_AIR, vertexCount, type Mesh, type Side } from '../mesh/mesh.ts';
import { boundarySides, selectSides, sideVertices } from '../mesh/topology.ts';

const knownWelds = new WeakMap<Mesh, Int32Array>();

/** For each vertex, the one of its copies that stands for them all. */
export function weldedVertices(mesh: Mesh): Int32Array {
  if (knownWelds.has(mesh)) return knownWelds.get(mesh)!;
  const welded = new Int32Array(vertexCount(mesh)).map((_, vertex) => vertex);
  const firstAt = new Map<string, number>();
  for (const vertex of mesh.sheets?.length ? boundarySides(mesh).flatMap((side) => sideVertices(mesh, side)) : []) {
    const place = vectorAt(mesh.points, vertex).join();
    if (!firstAt.has(place)) firstAt.set(place, vertex);
    welded[vertex] = firstAt.get(place)!;
  }
  knownWelds.set(mesh, welded);
  return welded;
}

/** The same for the two sides of a facet, even across a slit. */
export function facetKey(mesh: Mesh, side: Side): string {
  const welded = weldedVertices(mesh);
  return sideVertices(mesh, side)
    .map((vertex) => welded[vertex])
    .sort()
    .join();
}

/** Where the modelled space ends: at a wall, or where the far cells begin. The axis of revolution is no such end. */
export function outerSides(model: Model, mesh: Mesh): Side[] {
  const { regions, points } = mesh;
  if (mesh.isBare) return [];
  if (mesh.farField)
    return selectSides(mesh, (cell, across) => regions[cell] !== FAR_AIR && regions[across] === FAR_AIR);
  const unpaired = new Map<string, Side>();
  for (const side of boundarySides(mesh)) {
    const key = facetKey(mesh, side);
    if (!unpaired.delete(key)) unpaired.set(key, side);
  }
  const axis = model.dimension === 'axisymmetric' ? lengthResolution(mesh) : -Infinity;
  return [...unpaired.values()].filter((side) => sideVertices(mesh, side).some((vertex) => points[3 * vertex] > axis));
}
