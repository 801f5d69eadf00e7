/**
 * Coarser meshes of any mesh, on subsets of its vertices: Brune, Knepley and Scott, "Unstructured Geometric Multigrid in Two and Three Dimensions
 * on Complex and Graded Meshes".
 */
import { indicesWhere, type SparseMatrix } from '../../linalg/sparse.ts';
import { vertexCount, type Mesh } from '../mesh.ts';
import type { Complex } from './complex.ts';
import { featuresOf, INTERIOR } from './features.ts';
import { findHost } from './hosts.ts';
import { removeVertices } from './remesh.ts';
import { independentSet, wellSpaced } from './select.ts';

export type Selection = 'spacing' | 'independent-set';

export interface CoarsenOptions {
  selection?: Selection;
  /** The factor β by which the selection by spacing stretches the shortest edges. */
  spacing?: number;
  /** Marks vertices that must stay. */
  pinned?: Uint8Array;
}

/** Compressed rows in ordinary memory. Their columns need not ascend. */
export type Weights = Pick<SparseMatrix, 'rowStart' | 'columns' | 'values'>;

export interface Coarsened {
  /** Its cells are straight, and it has neither sheets nor a far field. */
  mesh: Mesh;
  /** The fine vertex that each of its vertices is. */
  kept: Int32Array;
  /** For each fine vertex, the linear interpolation from the coarse ones. */
  weights: Weights;
}

/** Just above √2 and √3, which would double the spacing of a regular grid. */
const SPACING = { 2: 1.5, 3: 1.8 };
/** A mesh of at most so many vertices is the last. */
const LAST_VERTICES = { 2: 200, 3: 300 };
/** A mesh that keeps more than this share of the vertices is not worth a level. */
const MOST_KEPT = 0.75;

function meshOf(fine: Mesh, cells: Complex, kept: Int32Array, numbers: Int32Array): Mesh {
  const remaining = cells.remaining();
  const sorted = (cell: number): number[] =>
    cells.simplices[cell].map((vertex) => numbers[vertex]).sort((a, b) => a - b);
  return {
    dimension: fine.dimension,
    points: new Float64Array(3 * kept.length).map((_, k) => fine.points[3 * kept[Math.floor(k / 3)] + (k % 3)]),
    cells: Int32Array.from(remaining.flatMap(sorted)),
    regions: Int32Array.from(remaining, (cell) => cells.labels[cell]),
    curvedIndex: new Int32Array(remaining.length).fill(-1),
    bulges: new Float64Array(0),
  };
}

export function coarsenMesh(mesh: Mesh, options: CoarsenOptions = {}): Coarsened {
  const { selection = 'spacing', spacing = SPACING[mesh.dimension], pinned } = options;
  const features = featuresOf(mesh, pinned);
  const { strata, ranks } = features;
  const labels = Array.from(ranks, (rank, vertex) => strata[rank]?.labels[strata[rank].around[vertex][0]]);
  const excluded = selection === 'spacing' ? wellSpaced(features, spacing) : independentSet(features);
  const heirs = removeVertices(features, excluded, mesh.dimension);

  const kept = indicesWhere(heirs.length, (vertex) => heirs[vertex] < 0);
  const numbers = new Int32Array(heirs.length);
  kept.forEach((vertex, number) => (numbers[vertex] = number));
  const rowStart = new Int32Array(heirs.length + 1);
  const [columns, values]: number[][] = [[], []];
  ranks.forEach((rank, vertex) => {
    let start = vertex;
    while (heirs[start] >= 0) start = heirs[start];
    const { vertices, weights } =
      start === vertex
        ? { vertices: [vertex], weights: [1] }
        : findHost(mesh.points, strata[rank], { vertex, label: labels[vertex], start, isCell: rank === INTERIOR });
    weights.forEach((weight, k) => {
      if (weight === 0) return;
      columns.push(numbers[vertices[k]]);
      values.push(weight);
    });
    rowStart[vertex + 1] = columns.length;
  });
  return {
    mesh: meshOf(mesh, strata[INTERIOR], kept, numbers),
    kept,
    weights: { rowStart, columns: Int32Array.from(columns), values: Float64Array.from(values) },
  };
}

/** Each is coarsened from the one before it, until one is small or its features keep it from shrinking. */
export function coarsenedMeshes(mesh: Mesh, options: CoarsenOptions = {}): Coarsened[] {
  if (vertexCount(mesh) <= LAST_VERTICES[mesh.dimension]) return [];
  const level = coarsenMesh(mesh, options);
  if (level.kept.length > MOST_KEPT * vertexCount(mesh)) return [];
  const pinned = options.pinned && Uint8Array.from(level.kept, (vertex) => options.pinned![vertex]);
  return [level, ...coarsenedMeshes(level.mesh, { ...options, pinned })];
}
