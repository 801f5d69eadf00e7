import type { Vector } from '../../../src/project/model.ts';
import { add, between, cross, dot, norm, scale, subtract, vectorAt } from '../../../src/project/vector.ts';
import type { Isosurface, LevelView, Surface } from '../../../src/protocol/views.ts';
import { nearestFoot } from '../../bem/fields/nearest.ts';
import { CellMap } from '../../mesh/cell-map.ts';
import { pointFinder } from '../../mesh/locate.ts';
import { cellCount, selectCells, type Mesh } from '../../mesh/mesh.ts';
import { quadraticNodes, quadraticWeights } from '../../mesh/quadratic-nodes.ts';
import { spacesAt } from '../../physics/exterior/air-field.ts';
import type { Frame } from '../../physics/solution.ts';
import { flatPoints, outerPanels } from '../field-points.ts';
import { lattice, type Lattice } from '../lattice.ts';
import { crossingShare, crossTetrahedron } from '../level-set.ts';
import { airMesh } from './air-mesh.ts';
import { Contours, weldingDistance } from './contours.ts';
import { shownField } from './shown-field.ts';
import { magnitudeIn, smoothMagnitude, type SmoothMagnitude } from './smooth-magnitude.ts';
import { affordableDivisions } from './surface-builder.ts';
import { PlaceNumbers, Triples } from './triples.ts';

const DIVISIONS = { 2: 6, 3: 4 };
/** About how many triangles a cell gives for each square of its divisions, and as many again for the cost of joining them. */
const TRIANGLES_PER_CELL = 4;
/** Keeps the nodes of the last far cells off infinity, where they end. */
const INSET = 1e-9;

/** The latest of each frame, so that a new level costs little. */
const known = new WeakMap<Frame, { key: string; magnitude: SmoothMagnitude; inAir?: Float32Array }>();

/** Where a quantity's magnitude is `level`, facing the weaker side. Where it jumps past that, at a material's face, there is nothing. */
export function isosurface(frame: Frame, level: number, view: LevelView = {}): Isosurface {
  const { mesh } = frame.solution;
  const key = JSON.stringify([view.quantity, frame.imaginary && view.phase, !!view.ownField]);
  const air = mesh.isBare ? airMesh(mesh) : undefined;
  if (known.get(frame)?.key !== key) {
    const magnitude = smoothMagnitude(frame, view);
    known.set(frame, { key, magnitude, inAir: air && magnitudesInAir(frame, view, air).map(magnitude.root) });
  }
  const { magnitude, inAir } = known.get(frame)!;
  const height = magnitude.root(level);
  const inCells = levelIn(mesh, magnitude.values, height);
  if (mesh.dimension === 2) return inCells;
  if (!air) return withNormals(inCells.points, inCells.triangles);

  const { points, triangles } = levelIn(air, inAir!, height);
  const find = pointFinder(mesh);
  const free = Array.from({ length: triangles.length / 3 }, (_, k) => vectorAt(triangles, k)).filter(
    (corners) => !find(scale(corners.map((corner) => vectorAt(points, corner)).reduce(add), 1 / 3)),
  );
  const first = inCells.points.length / 3;
  return withNormals(
    Float32Array.from([...inCells.points, ...points]),
    Uint32Array.from([...inCells.triangles, ...free.flat().map((corner) => first + corner)]),
  );
}

/** As `SmoothMagnitude.values`. A node in a body has the value of the nearest air; a cell that reaches into two spaces has none. */
function magnitudesInAir(frame: Frame, view: LevelView, air: Mesh): Float32Array {
  const { mesh } = frame.solution;
  const { positions, ofCell } = quadraticNodes(air);
  const find = pointFinder(mesh);
  const points = Array.from({ length: positions.length / 3 }, (_, node) => {
    const position = vectorAt(positions, node);
    return find(position) ? nearestFoot(outerPanels(mesh), position).position : position;
  });
  const magnitudes = shownField(frame, view.quantity).inAir!(points).map(magnitudeIn(frame, view));
  const spaces = spacesAt(frame.solution.air!, flatPoints(points));
  return Float32Array.from(ofCell, (node, slot) =>
    spaces[node] === spaces[ofCell[slot - (slot % 10)]] ? magnitudes[node] : NaN,
  );
}

/** `values` are those of a `SmoothMagnitude`. */
function levelIn(mesh: Mesh, values: Float32Array, height: number): Isosurface {
  const { dimension } = mesh;
  const size = values.length / cellCount(mesh);

  // A quadratic may pass the range of its nodes' values by up to half that range. A NaN fails both tests.
  const cells = selectCells(mesh, (_, cell) => {
    let [least, greatest] = [Infinity, -Infinity];
    for (let at = size * cell; at < size * (cell + 1); at++) {
      least = Math.min(least, values[at]);
      greatest = Math.max(greatest, values[at]);
    }
    return height > 1.5 * least - 0.5 * greatest && height < 1.5 * greatest - 0.5 * least;
  });
  const grid = lattice(dimension, affordableDivisions(DIVISIONS[dimension], TRIANGLES_PER_CELL * cells.length));
  const weights = grid.points.map((point) => quadraticWeights(dimension, point));
  const heightsIn = (cell: number): number[] =>
    weights.map((node) => node.reduce((sum, weight, k) => sum + weight * values[size * cell + k], 0) - height);

  if (dimension === 3) return march(mesh, cells, grid, heightsIn);
  const contours = new Contours(mesh);
  for (const cell of cells) contours.add(cell, grid, heightsIn(cell), 0);
  return { points: new Float32Array(), triangles: new Uint32Array(), contour: contours.finish() };
}

function march(
  mesh: Mesh,
  cells: Int32Array,
  { points: nodes, simplices }: Lattice,
  heightsIn: (cell: number) => number[],
): Surface {
  const map = new CellMap(mesh);
  const places = new PlaceNumbers(weldingDistance(mesh));
  const [points, triangles] = [new Triples(Float32Array), new Triples(Uint32Array)];
  for (const cell of cells) {
    const heights = heightsIn(cell);
    const handedness = map.moveTo(cell, 0.25, 0.25, 0.25).determinant;
    const inCell = new Map<number, { reference: Vector; number: number }>();
    const crossing = (from: number, to: number): { reference: Vector; number: number } => {
      const key = from * nodes.length + to;
      if (inCell.has(key)) return inCell.get(key)!;
      const reference = between(nodes[from], nodes[to], Math.max(INSET, crossingShare(heights, from, to)));
      const { position } = map.moveTo(cell, ...reference);
      const number = places.of(position);
      if (number === points.count) points.push(...position);
      return inCell.set(key, { reference, number }).get(key)!;
    };
    const addTriangle = (below: number, above: number, ...others: number[]): void => {
      const [a, b, c] = [crossing(below, above), crossing(others[0], others[1]), crossing(others[2], others[3])];
      if (a.number === b.number || b.number === c.number || c.number === a.number) return;
      const turn = cross(subtract(b.reference, a.reference), subtract(c.reference, a.reference));
      if (handedness * dot(turn, subtract(nodes[below], nodes[above])) > 0)
        triangles.push(a.number, b.number, c.number);
      else triangles.push(a.number, c.number, b.number);
    };
    for (const simplex of simplices) crossTetrahedron(simplex, heights, addTriangle);
  }
  return { points: points.copy(), triangles: triangles.copy() };
}

/** At each point, the mean of its triangles' normals, weighted by their areas. */
function withNormals(points: Float32Array, triangles: Uint32Array): Surface {
  const sums = new Float64Array(points.length);
  for (let k = 0; 3 * k < triangles.length; k++) {
    const corners = vectorAt(triangles, k);
    const [a, b, c] = corners.map((corner) => vectorAt(points, corner));
    const normal = cross(subtract(b, a), subtract(c, a));
    for (const corner of corners) for (let i = 0; i < 3; i++) sums[3 * corner + i] += normal[i];
  }
  const normals = Float32Array.from(sums, (sum, at) => sum / norm(vectorAt(sums, Math.floor(at / 3))) || 0);
  return { points, triangles, normals };
}
