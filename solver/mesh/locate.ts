import type { Vector } from '../../src/project/model.ts';
import { add, distance, dot, norm, scale, subtract, unit, vectorAt } from '../../src/project/vector.ts';
import { CellMap } from './cell-map.ts';
import { cellCount, FAR_AIR, localEdges, localFacets, type Mesh } from './mesh.ts';
import { distanceTo } from './simplex.ts';

/** A point of a cell, by its reference coordinates (see `CellMap`). */
export interface CellPoint {
  cell: number;
  reference: Vector;
}

export interface Location extends CellPoint {
  /** False where only the true surface, which the cell's curved side approximates, may reach the point. */
  contained: boolean;
}

const FAN_OUT = 8;
const NEWTON_STEPS = 30;
const ROUND_OFF = 16 * Number.EPSILON;
/** A point this near a cell, as a share of the cell's size, is on it. */
const TOUCHING = 1e-7;

/**
 * Every cell that touches a point, `FAR_AIR` aside: several on a face, an edge or a vertex, and none outside the mesh.
 * A point of a curved surface touches the cells on both sides, though their quadratic faces miss it by a little.
 */
export function locate(mesh: Mesh, point: Vector): Location[] {
  const roundOff = ROUND_OFF * norm(point);
  const map = new CellMap(mesh);
  const near = cellsInBox(mesh, point, point).flatMap((cell) => {
    const size = Math.max(...edgeShapes(mesh, cell).map(({ length }) => length));
    const xi = invert(map, mesh.dimension, cell, point, 1e-12 * size + roundOff);
    if (!xi) return [];
    const { beyond, outward } = distanceBeyond(map, mesh.dimension, xi);
    const gap = beyond - TOUCHING * size - roundOff;
    const { typical, largest } = surfaceError(mesh, cell, outward);
    return gap <= largest ? [{ cell, reference: drawIntoCell(xi), gap, typical }] : [];
  });
  const touching = near.filter(({ gap, typical }) => gap <= typical);
  // The looser bound only ever takes in a point that is otherwise beyond a wall.
  const chosen = touching.length > 0 ? touching : near.sort((a, b) => a.gap - b.gap).slice(0, 1);
  return chosen.map(({ cell, reference, gap }) => ({ cell, reference, contained: gap <= 0 }));
}

/**
 * Gives what finds one cell for each of many points, far faster than `locate`: on a surface, that of the later body. If it `isStrict`, a
 * point just beyond a curved boundary is outside.
 */
export function pointFinder(mesh: Mesh, { isStrict = !!mesh.isBare } = {}): (point: Vector) => CellPoint | undefined {
  const map = new CellMap(mesh);
  const gradients = new Float64Array(9);
  const start = 1 / (mesh.dimension + 1);
  const chords = new CellMap(isStrict ? { ...mesh, curvedIndex: mesh.curvedIndex.map(() => -1) } : mesh);

  /** Newton's method, which gives up on a point that is plainly outside. A straight cell takes one step. */
  function referenceIn(cell: number, point: Vector): Vector | undefined {
    const xi: Vector = [start, start, mesh.dimension === 3 ? start : 0];
    for (let step = 0; step < NEWTON_STEPS; step++) {
      map.moveTo(cell, xi[0], xi[1], xi[2]).inverseTranspose(gradients);
      let change = 0;
      for (let j = 0; j < mesh.dimension; j++) {
        let along = 0;
        for (let i = 0; i < 3; i++) along += gradients[3 * i + j] * (point[i] - map.position[i]);
        xi[j] += along;
        change += Math.abs(along);
      }
      const least = Math.min(1 - xi[0] - xi[1] - xi[2], xi[0], xi[1], xi[2]);
      if (mesh.curvedIndex[cell] < 0 || change < TOUCHING) return least >= -TOUCHING ? xi : undefined;
      if (!(least > -1)) break;
    }
    return undefined;
  }

  /** A curved cell passes each side of its chords by at most 3/2 of its bulges across that side. */
  function mayHold(cell: number, point: Vector): boolean {
    const curved = mesh.curvedIndex[cell];
    if (curved < 0) return true;
    const { points, cells, bulges, dimension } = mesh;
    const edges = localEdges[dimension].length;
    const origin = 3 * cells[(dimension + 1) * cell];
    chords.moveTo(cell, 0, 0, 0).inverseTranspose(gradients);
    for (let corner = 0; corner <= dimension; corner++) {
      const rate = (i: number): number =>
        corner ? gradients[3 * i + corner - 1] : -gradients[3 * i] - gradients[3 * i + 1] - gradients[3 * i + 2];
      const x = rate(0);
      const y = rate(1);
      const z = rate(2);
      let lowest = 0;
      for (let at = 3 * edges * curved; at < 3 * edges * (curved + 1); at += 3)
        lowest = Math.min(lowest, x * bulges[at] + y * bulges[at + 1] + z * bulges[at + 2]);
      const share =
        x * (point[0] - points[origin]) + y * (point[1] - points[origin + 1]) + z * (point[2] - points[origin + 2]);
      if (share + Number(corner === 0) < 1.5 * lowest - 2 * TOUCHING) return false;
    }
    return true;
  }

  return (point) => {
    const candidates = cellsInBox(mesh, point, point)
      .filter((cell) => !isStrict || mayHold(cell, point))
      .sort((a, b) => mesh.regions[b] - mesh.regions[a]);
    for (const cell of candidates) {
      const reference = referenceIn(cell, point);
      if (reference) return { cell, reference };
    }
    const curved = candidates.filter((cell) => mesh.curvedIndex[cell] >= 0);
    if (!isStrict) return curved.length > 0 ? locate(mesh, point)[0] : undefined;
    for (const cell of curved) {
      const reference = invert(map, mesh.dimension, cell, point, lengthResolution(mesh));
      if (reference && Math.min(...barycentric(reference)) >= -TOUCHING) return { cell, reference };
    }
    return undefined;
  };
}

/**
 * How far a cell's curved sides may lie from the surface that they stand for. With bulge b on an edge of length h, a
 * quadratic face misses a sphere by 5 to 8 b³/h², and any smooth surface by the order of b²/h. Given a face's unit
 * normal, only the bulge along it counts, so the flat end of a cylinder stays sharp.
 */
export function surfaceError(mesh: Mesh, cell: number, normal?: Vector): { typical: number; largest: number } {
  const error = { typical: 0, largest: 0 };
  for (const { length, bulge } of edgeShapes(mesh, cell)) {
    const rise = normal ? Math.abs(dot(bulge, normal)) : norm(bulge);
    const bend = norm(bulge) / length;
    error.typical = Math.max(error.typical, 10 * rise * bend ** 2);
    error.largest = Math.max(error.largest, 2 * rise * bend);
  }
  return error;
}

function edgeShapes(mesh: Mesh, cell: number): { length: number; bulge: Vector }[] {
  const edges = localEdges[mesh.dimension];
  const corner = (k: number) => vectorAt(mesh.points, mesh.cells[(mesh.dimension + 1) * cell + k]);
  const curved = mesh.curvedIndex[cell];
  return edges.map(([a, b], edge) => ({
    length: distance(corner(a), corner(b)),
    bulge: curved < 0 ? [0, 0, 0] : vectorAt(mesh.bulges, edges.length * curved + edge),
  }));
}

/** Newton's method on x(ξ) = point. It leaves `map` at the answer, which may be outside the reference cell. */
function invert(map: CellMap, dimension: number, cell: number, point: Vector, tolerance: number): Vector | undefined {
  const start = 1 / (dimension + 1);
  const xi: Vector = [start, start, dimension === 3 ? start : 0];
  const gradients = new Float64Array(9);
  for (let step = 0; step < NEWTON_STEPS; step++) {
    map.moveTo(cell, ...xi).inverseTranspose(gradients);
    const miss = subtract(point, map.position);
    const change = columns(gradients, dimension).map((gradient) => dot(gradient, miss));
    // Long steps could land on a second sheet of the quadratic map.
    const damping = Math.min(1, 0.5 / Math.hypot(...change));
    for (let j = 0; j < dimension; j++) xi[j] += damping * change[j];
    if (norm(miss) <= tolerance) return xi;
  }
  return undefined;
}

const columns = (matrix: Float64Array, count: number): Vector[] =>
  Array.from({ length: count }, (_, j) => [matrix[j], matrix[3 + j], matrix[6 + j]]);

const barycentric = (xi: Vector): number[] => [1 - xi[0] - xi[1] - xi[2], ...xi];

/** The distance from ξ to the cell, with the map taken as linear about ξ, and the normal of the side it is farthest past. */
function distanceBeyond(map: CellMap, dimension: 2 | 3, xi: Vector): { beyond: number; outward?: Vector } {
  const shares = barycentric(xi);
  if (shares.every((share) => share >= 0)) return { beyond: 0 };
  const corners: Vector[] = [[0, 0, 0], ...columns(map.jacobian, dimension)];
  const point = corners.map((corner, k) => scale(corner, shares[k])).reduce(add);
  const sides = localFacets[dimension].map((facet) => facet.map((k) => corners[k]));

  const inverse = new Float64Array(9);
  map.inverseTranspose(inverse);
  const others = columns(inverse, dimension);
  const gradients = [scale(others.reduce(add), -1), ...others];
  const heights = gradients.map((gradient, k) => shares[k] / norm(gradient));
  return {
    beyond: Math.min(...sides.map((side) => distanceTo(point, side))),
    outward: scale(unit(gradients[heights.indexOf(Math.min(...heights))]), -1),
  };
}

function drawIntoCell(xi: Vector): Vector {
  const [a, b, c, d] = barycentric(xi).map((share) => Math.max(share, 0));
  return scale([b, c, d], 1 / (a + b + c + d));
}

/** Lengths below this are noise in the mesh's coordinates. */
export function lengthResolution(mesh: Mesh): number {
  const root = boxLevels(mesh).at(-1)!;
  const [min, max] = [vectorAt(root, 0), vectorAt(root, 1)];
  return 1e-10 * distance(min, max) + ROUND_OFF * (norm(min) + norm(max));
}

/** The cells, `FAR_AIR` aside, whose bounding boxes meet a box. */
export const cellsInBox = (mesh: Mesh, min: Vector, max: Vector): number[] =>
  searchCells(mesh, (boxes, at) => {
    for (let i = 0; i < 3; i++) if (boxes[at + i] > max[i] || boxes[at + 3 + i] < min[i]) return false;
    return true;
  });

/** The cells, `FAR_AIR` aside, whose bounding boxes meet a plane. */
export const cellsNearPlane = (mesh: Mesh, point: Vector, normal: Vector): number[] =>
  searchCells(mesh, (boxes, at) => {
    let lowest = 0;
    let highest = 0;
    for (let i = 0; i < 3; i++) {
      const a = normal[i] * (boxes[at + i] - point[i]);
      const b = normal[i] * (boxes[at + 3 + i] - point[i]);
      lowest += Math.min(a, b);
      highest += Math.max(a, b);
    }
    return lowest <= 0 && highest >= 0;
  });

/** A box is six numbers: its lowest corner, then its highest. */
function searchCells(mesh: Mesh, meets: (boxes: Float64Array, at: number) => boolean): number[] {
  const levels = boxLevels(mesh);
  const box = new Float64Array(6);
  const found: number[] = [];
  const descend = (level: number, node: number): void => {
    if (!meets(levels[level], 6 * node)) return;
    const end = Math.min(FAN_OUT * (node + 1), level > 0 ? levels[level - 1].length / 6 : cellCount(mesh));
    for (let child = FAN_OUT * node; child < end; child++) {
      if (level > 0) descend(level - 1, child);
      else if (boundCell(mesh, child, box) && meets(box, 0)) found.push(child);
    }
  };
  descend(levels.length - 1, 0);
  return found;
}

const knownLevels = new WeakMap<Mesh, Float64Array[]>();

/**
 * A tree of boxes round runs of 8, 64, … consecutive cells, with the root last. Cells that are near in number are near
 * in space, so it takes one pass and no sorting.
 */
function boxLevels(mesh: Mesh): Float64Array[] {
  const known = knownLevels.get(mesh);
  if (known) return known;
  const box = new Float64Array(6);
  const levels = [emptyParents(cellCount(mesh))];
  for (let cell = 0; cell < cellCount(mesh); cell++)
    if (boundCell(mesh, cell, box)) growParent(levels[0], cell, box, 0);
  for (let children = levels[0]; children.length > 6; children = levels.at(-1)!) {
    const parents = emptyParents(children.length / 6);
    for (let child = 0; 6 * child < children.length; child++) growParent(parents, child, children, 6 * child);
    levels.push(parents);
  }
  knownLevels.set(mesh, levels);
  return levels;
}

function emptyParents(children: number): Float64Array {
  const boxes = new Float64Array(6 * Math.ceil(children / FAN_OUT));
  for (let at = 0; at < boxes.length; at++) boxes[at] = at % 6 < 3 ? Infinity : -Infinity;
  return boxes;
}

function growParent(parents: Float64Array, child: number, boxes: Float64Array, at: number): void {
  const parent = 6 * Math.floor(child / FAN_OUT);
  for (let i = 0; i < 3; i++) {
    if (boxes[at + i] < parents[parent + i]) parents[parent + i] = boxes[at + i];
    if (boxes[at + 3 + i] > parents[parent + 3 + i]) parents[parent + 3 + i] = boxes[at + 3 + i];
  }
}

/** Writes a box that holds all that `locate` may count as touching the cell. False for a cell that is not searched. */
function boundCell(mesh: Mesh, cell: number, box: Float64Array): boolean {
  const { dimension, points, cells, bulges } = mesh;
  if (mesh.regions[cell] === FAR_AIR) return false;
  const at = (dimension + 1) * cell;
  let extent = 0;
  let reach = 0;
  for (let i = 0; i < 3; i++) {
    const a = points[3 * cells[at] + i];
    const b = points[3 * cells[at + 1] + i];
    const c = points[3 * cells[at + 2] + i];
    const d = points[3 * cells[at + dimension] + i];
    box[i] = Math.min(a, b, c, d);
    box[3 + i] = Math.max(a, b, c, d);
    extent += box[3 + i] - box[i];
    reach += Math.abs(a);
  }
  let margin = TOUCHING * extent + ROUND_OFF * reach;
  const curved = mesh.curvedIndex[cell];
  if (curved >= 0) {
    // A point moves by at most Σ 4 λa λb ≤ 3/2 times the largest bulge; the rest covers `surfaceError`.
    const edges = localEdges[dimension].length;
    let squared = 0;
    for (let k = 3 * edges * curved; k < 3 * edges * (curved + 1); k += 3) {
      squared = Math.max(squared, bulges[k] ** 2 + bulges[k + 1] ** 2 + bulges[k + 2] ** 2);
    }
    margin += 2 * Math.sqrt(squared);
  }
  for (let i = 0; i < 3; i++) {
    box[i] -= margin;
    box[3 + i] += margin;
  }
  return true;
}
