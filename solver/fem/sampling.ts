import type { Vector } from '../../src/project/model.ts';
import { allocate, reserve, zeros } from '../kernels/memory.ts';
import { CellMap } from '../mesh/cell-map.ts';
import type { Mesh } from '../mesh/mesh.ts';
import type { FieldOperator } from './operators.ts';
import { simplexRule, type QuadratureRule } from './quadrature.ts';
import type { Space } from './space.ts';

/** What a unit of the mesh's area or volume stands for at a place: 1 in 3D, the depth in a plane, 2πr about an axis. */
export type Measure = (position: Vector) => number;

/** Some cells, and how to integrate over them. Its points run by cell, then by the rule's points. */
export interface Patch {
  mesh: Mesh;
  cells: Int32Array;
  rule: QuadratureRule;
  measure: Measure;
  /** By cell, the share of it that counts, if not all does. */
  shares?: Map<number, number>;
}

export const createPatch = (mesh: Mesh, cells: Int32Array, degree: number, measure: Measure = () => 1): Patch => ({
  mesh,
  cells,
  rule: simplexRule(mesh.dimension, degree),
  measure,
});

/** Calls `visit` at each point of the patch, with the map moved there. */
export function forEachPoint(
  { mesh, cells, rule, measure, shares }: Patch,
  visit: (point: number, map: CellMap, weight: number, cell: number, reference: Vector) => void,
): void {
  const map = new CellMap(mesh);
  for (let k = 0, point = 0; k < cells.length; k++) {
    const share = shares?.get(cells[k]) ?? 1;
    for (let q = 0; q < rule.points.length; q++) {
      const reference = rule.points[q];
      map.moveTo(cells[k], reference[0], reference[1], reference[2]);
      const weight = share * rule.weights[q] * Math.abs(map.determinant) * measure(map.position);
      visit(point++, map, weight, cells[k], reference);
    }
  }
}

/** Each point's record in `Sampling.geometry` is the operator's matrix T and then the weight. */
export const POINT_SIZE = 10;

/** An operator at the points of a patch, laid out for the kernels of `assembly.ts`. */
export interface Sampling {
  space: Space;
  cellCount: number;
  pointsPerCell: number;
  pointCount: number;
  functionsPerCell: number;
  /** The unknowns of each cell. */
  unknowns: Int32Array;
  /** See `Space.flips`. */
  flips?: Uint8Array;
  /** Three numbers for each function, at each of a cell's points. */
  table: Float64Array;
  geometry: Float64Array;
}

export function sample(operator: FieldOperator, patch: Patch): Sampling {
  const { space } = operator;
  const { cells, rule } = patch;
  const size = operator.table.size;
  const pointCount = cells.length * rule.points.length;
  reserve(8 * POINT_SIZE * pointCount + 4 * size * cells.length);
  const geometry = zeros(POINT_SIZE * pointCount);
  forEachPoint(patch, (point, map, weight, cell, reference) => {
    operator.transform(map, geometry, POINT_SIZE * point, cell, reference);
    geometry[POINT_SIZE * point + 9] = weight;
  });
  const gathered = unknownsOfCells(space, cells, size);
  const table = zeros(3 * size * rule.points.length);
  rule.points.forEach((point, q) => operator.table.evaluate(point, table, 3 * size * q));
  return {
    space,
    cellCount: cells.length,
    pointsPerCell: rule.points.length,
    pointCount,
    functionsPerCell: size,
    ...gathered,
    table,
    geometry,
  };
}

/** The first `size` unknowns of each cell. */
function unknownsOfCells(space: Space, cells: Int32Array, size: number): Pick<Sampling, 'unknowns' | 'flips'> {
  const stride = space.element.value.size;
  function gather<T extends Int32Array | Uint8Array>(all: T, gathered: T): T {
    for (let n = 0, at = 0; n < cells.length; n++)
      for (let slot = stride * cells[n], end = slot + size; slot < end; slot++) gathered[at++] = all[slot];
    return gathered;
  }
  return {
    unknowns: gather(space.unknowns, allocate(Int32Array, size * cells.length)),
    flips: space.flips && gather(space.flips, allocate(Uint8Array, size * cells.length)),
  };
}

/** The `count` entries of `space.unknowns`, and of its flips, that `slotOf` picks. */
export function gatherUnknowns(
  space: Space,
  count: number,
  slotOf: (k: number) => number,
): Pick<Sampling, 'unknowns' | 'flips'> {
  const unknowns = allocate(Int32Array, count);
  const flips = space.flips && allocate(Uint8Array, count);
  for (let k = 0; k < count; k++) {
    unknowns[k] = space.unknowns[slotOf(k)];
    if (flips) flips[k] = space.flips![slotOf(k)];
  }
  return { unknowns, flips };
}

/** The place of each point of a patch, three numbers each. */
export function positionsOf(patch: Patch): Float64Array {
  const positions = new Float64Array(3 * patch.cells.length * patch.rule.points.length);
  forEachPoint(patch, (point, { position }) => positions.set(position, 3 * point));
  return positions;
}

export const weightAt = ({ geometry }: Sampling, point: number): number => geometry[POINT_SIZE * point + 9];

/** ∫ integrand over the sampled cells. */
export function integral(sampling: Sampling, integrand: (point: number) => number): number {
  let sum = 0;
  for (let point = 0; point < sampling.pointCount; point++) sum += weightAt(sampling, point) * integrand(point);
  return sum;
}

/** The same three components at every point. */
export function uniformField({ pointCount }: Sampling, vector: Vector): Float64Array {
  const field = zeros(3 * pointCount);
  for (let k = 0; k < field.length; k++) field[k] = vector[k % 3];
  return field;
}

/** The Frobenius norm of T, which is about the size of a basis function's field at the point. */
export function transformSize({ geometry }: Sampling, point: number): number {
  let sum = 0;
  for (let k = POINT_SIZE * point; k < POINT_SIZE * point + 9; k++) sum += geometry[k] ** 2;
  return Math.sqrt(sum);
}
