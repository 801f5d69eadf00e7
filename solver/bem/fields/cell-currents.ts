/** Currents in cells, as sources for the law of Biot and Savart. */
import type { Vector } from '../../../src/project/model.ts';
import { add, between, scale, subtract } from '../../../src/project/vector.ts';
import { mu0 } from '../../../src/project/units.ts';
import { simplexRule } from '../../fem/quadrature.ts';
import { solveDense } from '../../linalg/dense.ts';
import { CellMap, facetPoint } from '../../mesh/cell-map.ts';
import type { Mesh, Side } from '../../mesh/mesh.ts';
import type { Panels } from './layers.ts';
import { CELL, sourceTree, type Sources, type SourceTree } from './sources.ts';

/** Its 14 points follow a curved cell's volume, and pair up. */
const cellRule = simplexRule(3, 5);
/** A smooth field is taken as linear in a cell, through its values at these Gauss points. */
const elementRule = simplexRule(3, 2);
/** At each point of `cellRule`, the linear function that is one at each of those and zero at the others. */
const elementShares = cellRule.points.map((point) =>
  solveDense([[1, 1, 1, 1], ...[0, 1, 2].map((axis) => elementRule.points.map((at) => at[axis]))], [1, ...point]),
);

export interface CellSources extends Sources {
  /** The vectors e for which μ0 ∫ J · F dV = Σ e · F over the `elementPoints`, for a smooth field F. */
  elements: Float64Array;
}

export function elementPoints(mesh: Mesh, cells: Int32Array): Float64Array {
  const map = new CellMap(mesh);
  const points = new Float64Array(12 * cells.length);
  cells.forEach((cell, k) =>
    elementRule.points.forEach((at, n) => points.set(map.moveTo(cell, ...at).position, 12 * k + 3 * n)),
  );
  return points;
}

/** Sides of cells as panels, whose air is outside those cells. Their corners ascend; or, if `outward`, make all orientations 1. */
export function sidePanels(mesh: Mesh, sides: Side[], outward = false): Panels {
  const panels = { nodes: new Float64Array(18 * sides.length), orientations: new Int8Array(sides.length) };
  const map = new CellMap(mesh);
  sides.forEach(({ cell, local }, panel) => {
    // In the reference tetrahedron, the odd faces are listed anticlockwise as seen from outside.
    const isOutward = map.moveTo(cell, 0.25, 0.25, 0.25).determinant > 0 === (local % 2 === 1);
    const corners: Vector[] = [
      [0, 0, 0],
      [1, 0, 0],
      [0, 1, 0],
    ];
    const [a, b, c] = (outward && !isOutward ? corners.reverse() : corners).map((at) => facetPoint(3, local, at));
    [a, b, c, between(a, b, 0.5), between(a, c, 0.5), between(b, c, 0.5)].forEach((node, k) =>
      panels.nodes.set(map.moveTo(cell, ...node).position, 18 * panel + 3 * k),
    );
    panels.orientations[panel] = outward || isOutward ? 1 : -1;
  });
  return panels;
}

const knownTrees = new WeakMap<Int32Array, SourceTree>();

/**
 * Their field is B and their potential is A, of the current density J in some cells. Near a cell, J counts as the linear function that
 * is nearest to it.
 */
export function cellSources(
  mesh: Mesh,
  cells: Int32Array,
  J: (cell: number, reference: Vector) => Vector,
): CellSources {
  if (!knownTrees.has(cells)) {
    const sides = Array.from(cells).flatMap((cell) => [0, 1, 2, 3].map((local) => ({ cell, local })));
    knownTrees.set(cells, sourceTree(sidePanels(mesh, sides, true).nodes, 4));
  }
  const tree = knownTrees.get(cells)!;
  const { points, weights } = cellRule;
  const map = new CellMap(mesh);
  const densities = new Float64Array(15 * cells.length);
  const pointSources = new Float64Array(7 * points.length * cells.length);
  const elements = new Float64Array(12 * cells.length);
  tree.order.forEach((element, k) => {
    const samples = points.map((reference, q): Sample => {
      const { position, determinant } = map.moveTo(cells[element], ...reference);
      const volume = weights[q] * Math.abs(determinant);
      return { position: [...position], volume, element: scale(J(cells[element], reference), mu0 * volume) };
    });
    samples.forEach(({ position, element: own }, q) => {
      const at = 7 * (points.length * k + q - (q & 1)) + (q & 1);
      [...position, 0, ...own].forEach((value, i) => (pointSources[at + 2 * i] = value));
      for (let n = 0; n < 12; n++) elements[12 * element + n] += elementShares[q][Math.floor(n / 3)] * own[n % 3];
    });
    densities.set(fitLinear(samples), 15 * element);
  });
  return { tree, degree: CELL, densities, pointSources, elements };
}

interface Sample {
  position: Vector;
  volume: number;
  /** The density times the volume. */
  element: Vector;
}

/** By least squares: the centroid, the mean, and the derivatives along each axis. */
function fitLinear(samples: Sample[]): number[] {
  const sum = (term: (sample: Sample, q: number) => Vector): Vector => samples.map(term).reduce(add);
  const volume = samples.reduce((total, sample) => total + sample.volume, 0);
  const centroid = sum((sample) => scale(sample.position, sample.volume / volume));
  const offsets = samples.map(({ position }) => subtract(position, centroid));
  const axes = [0, 1, 2];
  const spread = axes.map((i) => sum((sample, q) => scale(offsets[q], sample.volume * offsets[q][i])));
  const gradients = axes.map((i) =>
    solveDense(
      spread,
      sum(({ element }, q) => scale(offsets[q], element[i])),
    ),
  );
  const mean = sum(({ element }) => scale(element, 1 / volume));
  return [...centroid, ...mean, ...axes.flatMap((j) => gradients.map((gradient) => gradient[j]))];
}
