import { checkCells } from './check-mesh.ts';
import { sortAlongHilbertCurve } from './hilbert.ts';
import { cellCount, localEdges, type Mesh } from './mesh.ts';
import { findSheetFacets, type SheetBlock } from './sheet-facets.ts';
import { crowdTowardsFreeEdges } from './sheet-tips.ts';
import { edgesOf } from './topology.ts';
import { untangle } from './untangle.ts';

/** Cells of one region, each as its vertices and then, at second order, its edge nodes in Gmsh's order. */
export interface CellBlock {
  region: number;
  nodesPerCell: number;
  nodes: Int32Array;
}

/** Where Gmsh lists the node between vertices a and b of a triangle and of a tetrahedron. */
// prettier-ignore
const edgeNode = {
  2: [[-1, 3, 5], [3, -1, 4], [5, 4, -1]],
  3: [[-1, 4, 6, 7], [4, -1, 5, 9], [6, 5, -1, 8], [7, 9, 8, -1]],
};

/** A bulge below this share of its edge's length is rounding. */
const STRAIGHT = 1e-7;

export interface BuiltMesh {
  mesh: Mesh;
  /** Whether the repair had to make a surface straighter. */
  straightened: boolean;
}

/**
 * Makes a `Mesh` of cells in any order and numbering, and repairs those that their curved edges turn inside out.
 * A cell that is listed twice takes the higher region. Throws `MeshFault` if the cells do not fit together,
 * and `StraySheet` if a sheet is not between them.
 */
export function buildMesh(
  dimension: 2 | 3,
  nodePoints: Float64Array,
  blocks: CellBlock[],
  sheets: SheetBlock[] = [],
): BuiltMesh {
  const corners = dimension + 1;
  const { points, vertexOfNode } = numberVertices(dimension, nodePoints, blocks);

  const total = blocks.reduce((sum, { nodes, nodesPerCell }) => sum + nodes.length / nodesPerCell, 0);
  const listed = new Int32Array(corners * total);
  const listedRegions = new Int32Array(total);
  let count = 0;
  for (const { region, nodes, nodesPerCell } of blocks) {
    for (let at = 0; at < nodes.length; at += nodesPerCell, count++) {
      const first = corners * count;
      for (let corner = 0; corner < corners; corner++) {
        const vertex = vertexOfNode[nodes[at + corner]];
        let slot = first + corner;
        for (; slot > first && listed[slot - 1] > vertex; slot--) listed[slot] = listed[slot - 1];
        listed[slot] = vertex;
      }
      listedRegions[count] = region;
    }
  }

  const { cells, regions, cellOfListed } = sortCells(listed, listedRegions, corners, points.length / 3);
  const curvedIndex = new Int32Array(regions.length).fill(-1);
  const mesh: Mesh = { dimension, points, cells, regions, curvedIndex, bulges: new Float64Array(0) };
  checkCells(mesh);
  if (sheets.length) mesh.sheets = findSheetFacets(mesh, sheets, vertexOfNode);
  if (blocks.every(({ nodesPerCell }) => nodesPerCell === corners)) return { mesh, straightened: false };

  const edgeBulges = readBulges(mesh, { nodePoints, blocks, vertexOfNode, cellOfListed });
  const straightened = untangle(mesh, edgeBulges);
  if (mesh.sheets && dimension === 3) crowdTowardsFreeEdges(mesh, edgeBulges);
  return { mesh: withBulges(mesh, edgeBulges), straightened };
}

function numberVertices(
  dimension: 2 | 3,
  nodePoints: Float64Array,
  blocks: CellBlock[],
): { points: Float64Array; vertexOfNode: Int32Array } {
  const vertexOfNode = new Int32Array(nodePoints.length / 3).fill(-1);
  const used: number[] = [];
  for (const { nodes, nodesPerCell } of blocks) {
    for (let at = 0; at < nodes.length; at += nodesPerCell) {
      for (let corner = 0; corner <= dimension; corner++) {
        const node = nodes[at + corner];
        if (vertexOfNode[node] < 0) vertexOfNode[node] = used.push(node);
      }
    }
  }
  const order = new Int32Array(used);
  sortAlongHilbertCurve(nodePoints, order, dimension);
  const points = new Float64Array(3 * order.length);
  order.forEach((node, vertex) => {
    vertexOfNode[node] = vertex;
    for (let axis = 0; axis < dimension; axis++) points[3 * vertex + axis] = nodePoints[3 * node + axis];
  });
  return { points, vertexOfNode };
}

/** Sorts cells by their vertices, one counting sort for each from the last to the first, and merges equal ones. */
function sortCells(
  listed: Int32Array,
  listedRegions: Int32Array,
  corners: number,
  vertexCount: number,
): { cells: Int32Array; regions: Int32Array; cellOfListed: Int32Array } {
  const total = listedRegions.length;
  let order = new Int32Array(total);
  let spare = new Int32Array(total);
  for (let cell = 0; cell < total; cell++) order[cell] = cell;
  for (let corner = corners - 1; corner >= 0; corner--) {
    const next = new Int32Array(vertexCount + 1);
    for (let cell = 0; cell < total; cell++) next[listed[corners * cell + corner] + 1]++;
    for (let vertex = 0; vertex < vertexCount; vertex++) next[vertex + 1] += next[vertex];
    for (let at = 0; at < total; at++) spare[next[listed[corners * order[at] + corner]]++] = order[at];
    [order, spare] = [spare, order];
  }

  const cells = new Int32Array(listed.length);
  const regions = new Int32Array(total);
  const cellOfListed = spare;
  let count = 0;
  for (let at = 0; at < total; at++) {
    const source = order[at];
    let repeated = count > 0;
    for (let corner = 0; corner < corners; corner++) {
      const slot = corners * count + corner;
      cells[slot] = listed[corners * source + corner];
      repeated &&= cells[slot] === cells[slot - corners];
    }
    if (repeated) regions[count - 1] = Math.max(regions[count - 1], listedRegions[source]);
    else regions[count++] = listedRegions[source];
    cellOfListed[source] = count - 1;
  }
  return { cells: cells.slice(0, corners * count), regions: regions.slice(0, count), cellOfListed };
}

interface Source {
  nodePoints: Float64Array;
  blocks: CellBlock[];
  vertexOfNode: Int32Array;
  cellOfListed: Int32Array;
}

/** One bulge for each edge of the mesh, so that all cells round an edge agree on it. */
function readBulges(mesh: Mesh, { nodePoints, blocks, vertexOfNode, cellOfListed }: Source): Float64Array {
  const { dimension, cells } = mesh;
  const corners = dimension + 1;
  const locals = localEdges[dimension];
  const edges = edgesOf(mesh);
  const bulges = new Float64Array(3 * edges.count);
  const seen = new Uint8Array(edges.count);
  const listedCorner = new Int32Array(corners);
  let source = 0;
  for (const { nodes, nodesPerCell } of blocks) {
    for (let at = 0; at < nodes.length; at += nodesPerCell) {
      const cell = cellOfListed[source++];
      if (nodesPerCell === corners) continue;
      for (let corner = 0; corner < corners; corner++) {
        let found = 0;
        while (vertexOfNode[nodes[at + found]] !== cells[corners * cell + corner]) found++;
        listedCorner[corner] = found;
      }
      for (let local = 0; local < locals.length; local++) {
        const edge = edges.ofCell[locals.length * cell + local];
        const a = listedCorner[locals[local][0]];
        const b = listedCorner[locals[local][1]];
        if (seen[edge] || a === b) continue;
        seen[edge] = 1;
        const middle = nodes[at + edgeNode[dimension][a][b]];
        let excess = 0;
        for (let axis = 0; axis < dimension; axis++) {
          const from = nodePoints[3 * nodes[at + a] + axis];
          const to = nodePoints[3 * nodes[at + b] + axis];
          const bulge = nodePoints[3 * middle + axis] - (from + to) / 2;
          bulges[3 * edge + axis] = bulge;
          excess += bulge ** 2 - (STRAIGHT * (to - from)) ** 2 - (4 * Number.EPSILON * from) ** 2;
        }
        if (excess <= 0) bulges[3 * edge] = bulges[3 * edge + 1] = bulges[3 * edge + 2] = 0;
      }
    }
  }
  return bulges;
}

/** The mesh with the bulge of each of its edges given to the cells round it. Those round an edge that `countsAsCurved` are curved in any case. */
export function withBulges(mesh: Mesh, edgeBulges: Float64Array, countsAsCurved?: Uint8Array): Mesh {
  const perCell = localEdges[mesh.dimension].length;
  const { ofCell } = edgesOf(mesh);
  const curvedIndex = new Int32Array(cellCount(mesh)).fill(-1);
  let count = 0;
  for (let slot = 0; slot < ofCell.length; slot++) {
    const at = 3 * ofCell[slot];
    const cell = Math.floor(slot / perCell);
    if (
      curvedIndex[cell] < 0 &&
      (edgeBulges[at] || edgeBulges[at + 1] || edgeBulges[at + 2] || countsAsCurved?.[ofCell[slot]])
    ) {
      curvedIndex[cell] = count++;
    }
  }
  const bulges = new Float64Array(3 * perCell * count);
  curvedIndex.forEach((index, cell) => {
    for (let local = 0; index >= 0 && local < perCell; local++) {
      for (let axis = 0; axis < 3; axis++) {
        bulges[3 * (perCell * index + local) + axis] = edgeBulges[3 * ofCell[perCell * cell + local] + axis];
      }
    }
  });
  return { ...mesh, curvedIndex, bulges };
}
