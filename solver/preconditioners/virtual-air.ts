/**
 * Boundary elements give a smooth field on the bodies' surface the energy of its continuation into the air, which no sparse matrix on
 * the mesh has. For the nodal Laplacian a network stands in for that air: layers of ever larger patches of the surface, each as thick
 * as its patches are wide, and the last tied to infinity. It needs no place in space, so it has no gaps to fit into.
 */
import { mu0 } from '../../src/project/units.ts';
import { norm, vectorAt } from '../../src/project/vector.ts';
import { scoped } from '../kernels/memory.ts';
import { buildMatrix, entryCount, type SparseMatrix } from '../linalg/sparse.ts';
import { vertexCount, type Mesh, type Side } from '../mesh/mesh.ts';
import { areaNormal } from '../mesh/simplex.ts';
import { sideVertices } from '../mesh/topology.ts';
import { onRefresh } from './refresh.ts';
import { partitionIntoBalls, patternOf } from './schwarz/partition.ts';

/** Conductances between nodes. The mesh's vertices come first, and -1 is infinity. */
export interface Network {
  nodeCount: number;
  links: [from: number, to: number, conductance: number][];
}

interface Patch {
  node: number;
  area: number;
  neighbours: Set<Patch>;
}

/** A layer's thickness, and the conductance between its neighbours, as shares of its patches' width. */
const [THICKNESS, ALONG] = [0.4, 0.1];
/** A sphere has 4π r to infinity. */
const TO_INFINITY = Math.sqrt(4 * Math.PI);

function surfacePatches(mesh: Mesh, sides: Side[]): Patch[] {
  const patches = new Map<number, Patch>();
  const patchOf = (node: number): Patch =>
    patches.get(node) ?? patches.set(node, { node, area: 0, neighbours: new Set() }).get(node)!;
  for (const side of sides) {
    const corners = sideVertices(mesh, side);
    const area = norm(areaNormal(corners.map((vertex) => vectorAt(mesh.points, vertex))));
    for (const patch of corners.map(patchOf)) {
      patch.area += area / 3;
      for (const other of corners) if (other !== patch.node) patch.neighbours.add(patchOf(other));
    }
  }
  return [...patches.values()];
}

/** Each parent has a patch with its neighbours. The least are taken first, which evens out a graded surface. */
function parentsOf(layer: Patch[], create: () => Patch): Map<Patch, Patch> {
  const rising = layer.toSorted((a, b) => a.area - b.area);
  const places = new Map(rising.map((patch, k) => [patch, k]));
  const lists = rising.map(({ neighbours }) => Array.from(neighbours, (other) => places.get(other)!));
  const { count, partOf } = scoped(() => partitionIntoBalls(patternOf(lists, lists.length), 1));
  const parents = Array.from({ length: count }, create);
  return new Map(rising.map((patch, k) => [patch, parents[partOf[k]]]));
}

export function virtualAir(mesh: Mesh, sides: Side[]): Network {
  const network: Network = { nodeCount: vertexCount(mesh), links: [] };
  const link = (from: number, to: number, length: number): number => network.links.push([from, to, length / mu0]);
  for (let layer = surfacePatches(mesh, sides); layer.length > 0;) {
    const parents = parentsOf(layer, () => ({ node: network.nodeCount++, area: 0, neighbours: new Set() }));
    for (const [patch, parent] of parents) {
      parent.area += patch.area;
      for (const other of patch.neighbours)
        if (parents.get(other) !== parent) parent.neighbours.add(parents.get(other)!);
    }
    for (const [patch, parent] of parents)
      link(patch.node, parent.node, patch.area / (THICKNESS * Math.sqrt(parent.area)));
    layer = [...new Set(parents.values())];
    for (const { node, area, neighbours } of layer) {
      if (neighbours.size === 0) link(node, -1, TO_INFINITY * Math.sqrt(area));
      for (const other of neighbours)
        if (other.node < node) link(node, other.node, ALONG * Math.sqrt(Math.min(area, other.area)));
    }
    layer = layer.filter(({ neighbours }) => neighbours.size > 0);
  }
  return network;
}

/** The Laplacian with the network's nodes and links. It follows the Laplacian's values. */
export function withNetwork(laplacian: SparseMatrix, { nodeCount, links }: Network): SparseMatrix {
  const { rows, rowStart, columns } = laplacian;
  const added = new Map<number, Map<number, number>>();
  const addAt = (row: number, column: number, value: number): void => {
    const entries = added.get(row) ?? added.set(row, new Map()).get(row)!;
    entries.set(column, (entries.get(column) ?? 0) + value);
  };
  for (const [from, to, conductance] of links) {
    addAt(from, from, conductance);
    if (to < 0) continue;
    addAt(to, to, conductance);
    addAt(from, to, -conductance);
    addAt(to, from, -conductance);
  }
  const joined = buildMatrix(nodeCount, nodeCount, (row, add) => {
    const own = row < rows ? columns.subarray(rowStart[row], rowStart[row + 1]) : new Int32Array(0);
    for (const column of own) add(column, added.get(row)?.get(column) ?? 0);
    for (const [column, value] of added.get(row) ?? []) if (!own.includes(column)) add(column, value);
  });
  const ofNetwork = joined.values.slice(0, entryCount(joined));
  const fill = (): void => {
    joined.values.set(ofNetwork);
    for (let row = 0; row < rows; row++) {
      for (let k = rowStart[row], at = joined.rowStart[row]; k < rowStart[row + 1]; k++) {
        while (joined.columns[at] !== columns[k]) at++;
        joined.values[at] += laplacian.values[k];
      }
    }
  };
  fill();
  onRefresh(fill);
  return { ...joined, lanes: laplacian.lanes };
}
