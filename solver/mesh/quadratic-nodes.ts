/** Quadratic interpolation between a cell's corners and the middles of its `localEdges`. */
import type { Vector } from '../../src/project/model.ts';
import { between } from '../../src/project/vector.ts';
import { CellMap, referenceCorners } from './cell-map.ts';
import { localEdges, vertexCount, type Mesh } from './mesh.ts';
import { edgesOf } from './topology.ts';

/** The weight of each of a cell's nodes at a reference point. */
export function quadraticWeights(dimension: 2 | 3, [xi, eta, zeta]: Vector): number[] {
  const shares = [1 - xi - eta - zeta, xi, eta, zeta].slice(0, dimension + 1);
  return [
    ...shares.map((share) => share * (2 * share - 1)),
    ...localEdges[dimension].map(([a, b]) => 4 * shares[a] * shares[b]),
  ];
}

/** The nodes of some tetrahedra, each once, and the ten of each cell. */
export function quadraticNodes(
  mesh: Mesh,
  cells: Int32Array = mesh.regions.map((_, cell) => cell),
): { positions: Float64Array; ofCell: Int32Array } {
  const edges = edgesOf(mesh);
  const references = [
    ...referenceCorners,
    ...localEdges[3].map(([a, b]) => between(referenceCorners[a], referenceCorners[b], 0.5)),
  ];
  const numbers = new Int32Array(vertexCount(mesh) + edges.count).fill(-1);
  const map = new CellMap(mesh);
  const positions: number[] = [];
  const ofCell = new Int32Array(10 * cells.length).map((_, slot) => {
    const [cell, node] = [cells[Math.floor(slot / 10)], slot % 10];
    const place = node < 4 ? mesh.cells[4 * cell + node] : vertexCount(mesh) + edges.ofCell[6 * cell + node - 4];
    if (numbers[place] < 0) numbers[place] = positions.push(...map.moveTo(cell, ...references[node]).position) / 3 - 1;
    return numbers[place];
  });
  return { positions: Float64Array.from(positions), ofCell };
}
