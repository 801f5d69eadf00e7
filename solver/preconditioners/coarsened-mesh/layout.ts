/** From interpolation between the vertices of two meshes to that between their unknowns. */
import type { Space } from '../../fem/space.ts';
import { buildMatrix, indicesWhere, type SparseMatrix } from '../../linalg/sparse.ts';
import type { Coarsened } from '../../mesh/coarsen/index.ts';
import { vertexCount, type Mesh } from '../../mesh/mesh.ts';
import { edgesOf, sideVertices } from '../../mesh/topology.ts';

/** How the unknowns of a nodal field lie on a mesh. */
export interface NodalLayout {
  components: number;
  /** Those that lie at no vertex are kept on every level. */
  count: number;
  /** For each vertex and each component its unknown, or −1 if that is fixed. Tied vertices share one. */
  unknowns: Int32Array;
  /** Beside `unknowns`, −1 where the value is minus the unknown, and else 1. */
  signs: Int8Array;
}

/** Of the first order of a Lagrange space. */
export function nodalLayout({ mesh, element, blockEnds, firstOfEntity, flips }: Space): NodalLayout {
  const [count, corners] = [blockEnds[0], mesh.dimension + 1];
  const signs = new Int8Array(vertexCount(mesh)).fill(1);
  mesh.cells.forEach((vertex, slot) => {
    if (flips?.[element.value.size * Math.floor(slot / corners) + (slot % corners)]) signs[vertex] = -1;
  });
  return { components: 1, count, unknowns: firstOfEntity[0].map((unknown) => (unknown < count ? unknown : -1)), signs };
}

/** The first of `count` unknowns lie one each at these vertices, or at all. */
export function layoutAt(
  mesh: Mesh,
  count: number,
  vertices: Int32Array = indicesWhere(vertexCount(mesh), () => true),
): NodalLayout {
  const unknowns = new Int32Array(vertexCount(mesh)).fill(-1);
  vertices.forEach((vertex, unknown) => (unknowns[vertex] = unknown));
  return { components: 1, count, unknowns, signs: new Int8Array(unknowns.length).fill(1) };
}

/**
 * Marks the vertices that ties and sheets couple to others beyond their cells. Every level keeps them, since the two sides would be coarsened
 * differently.
 */
export function seamVertices({ mesh, element, firstOfEntity, size, freeCount }: Space): Uint8Array {
  const marks = new Uint8Array(vertexCount(mesh));
  for (const { sides } of mesh.sheets ?? [])
    for (const side of sides) for (const vertex of sideVertices(mesh, side)) marks[vertex] = 1;
  const uses = new Int32Array(size);
  for (const unknown of firstOfEntity[0]) uses[unknown]++;
  const ends = element.family === 'nedelec' ? edgesOf(mesh).vertices : undefined;
  firstOfEntity[0].forEach((unknown, entity) => {
    if (unknown >= freeCount || uses[unknown] < 2) return;
    if (ends) marks[ends[2 * entity]] = marks[ends[2 * entity + 1]] = 1;
    else marks[entity] = 1;
  });
  return marks;
}

/** Each component is interpolated as the vertices are. A coarse vertex has the unknowns that it has in the fine mesh. */
export function interpolateUnknowns(
  { kept, weights }: Pick<Coarsened, 'kept' | 'weights'>,
  { components, count, unknowns, signs }: NodalLayout,
): { P: SparseMatrix; coarse: NodalLayout } {
  const slotOf = new Int32Array(count).fill(-1);
  unknowns.forEach((unknown, slot) => unknown >= 0 && (slotOf[unknown] = slot));
  const numbers = new Int32Array(count).fill(-1);
  const size = components * kept.length;
  const coarse = { components, count: 0, unknowns: new Int32Array(size).fill(-1), signs: new Int8Array(size) };
  for (let own = 0; own < size; own++) {
    const slot = components * kept[Math.floor(own / components)] + (own % components);
    const unknown = unknowns[slot];
    if (unknown < 0) continue;
    if (numbers[unknown] < 0) numbers[unknown] = coarse.count++;
    [coarse.unknowns[own], coarse.signs[own]] = [numbers[unknown], signs[slot]];
  }
  slotOf.forEach((slot, unknown) => slot < 0 && (numbers[unknown] = coarse.count++));
  const P = buildMatrix(count, coarse.count, (unknown, add) => {
    const slot = slotOf[unknown];
    if (numbers[unknown] >= 0) return add(numbers[unknown], 1);
    const vertex = Math.floor(slot / components);
    const sums = new Map<number, number>();
    for (let k = weights.rowStart[vertex]; k < weights.rowStart[vertex + 1]; k++) {
      const source = components * weights.columns[k] + (slot % components);
      const column = coarse.unknowns[source];
      if (column >= 0)
        sums.set(column, (sums.get(column) ?? 0) + signs[slot] * coarse.signs[source] * weights.values[k]);
    }
    sums.forEach((weight, column) => add(column, weight));
  });
  return { P, coarse };
}
