/** Linear elasticity on straight cells, to carry a motion of some vertices to the others. */
import type { Vector } from '../../../src/project/model.ts';
import { dot, vectorAt } from '../../../src/project/vector.ts';
import { scoped, zeros } from '../../kernels/memory.ts';
import { cholesky } from '../../linalg/cholesky/index.ts';
import type { Operator } from '../../linalg/operator.ts';
import { buildMatrix } from '../../linalg/sparse.ts';
import { CellMap } from '../cell-map.ts';
import type { Mesh } from '../mesh.ts';

/** Lamé's first constant over the shear modulus. Poisson's ratio is then 0.3. */
const LAME = 1.5;

/** How a vertex may move: by an unknown amount along each direction. Vertices that share an owner share those amounts. */
export interface Freedom {
  owner: number;
  directions: Vector[];
  /** Pulls it back, as a share of its own stiffness. */
  spring: number;
}

export const isMoved = (shifts: Float64Array, index: number): boolean =>
  shifts[3 * index] !== 0 || shifts[3 * index + 1] !== 0 || shifts[3 * index + 2] !== 0;

/** In the memory of the current `Lifetime`. */
export class Elasticity {
  private readonly mesh: Mesh;
  private readonly cells: Int32Array;
  /** For each corner of each cell, the gradient of its hat function times the root of the cell's weight. */
  private readonly gradients: Float64Array;
  private readonly movers: { vertex: number; first: number; directions: Vector[] }[] = [];
  private readonly inverse: Operator | undefined;

  /** If `isStiffened`, a cell's modulus goes as one over its volume, so that small cells move nearly rigidly and large ones yield. */
  constructor(mesh: Mesh, cells: Int32Array, freedoms: Map<number, Freedom>, isStiffened: boolean) {
    const corners = mesh.dimension + 1;
    [this.mesh, this.cells] = [mesh, cells];
    const gradients = (this.gradients = hatGradients(mesh, cells, isStiffened));

    const rows: { slots: number[]; direction: number; spring: number }[] = [];
    const owners = new Map<number, { first: number; slots: number[] }>();
    const moverAt = new Map<number, Elasticity['movers'][number]>();
    for (const [vertex, { owner, directions, spring }] of freedoms) {
      if (!owners.has(owner)) {
        const { slots } = owners.set(owner, { first: rows.length, slots: [] }).get(owner)!;
        directions.forEach((_, direction) => rows.push({ slots, direction, spring }));
      }
      this.movers.push({ vertex, first: owners.get(owner)!.first, directions });
      moverAt.set(vertex, this.movers.at(-1)!);
    }
    const atSlot = Array.from({ length: corners * cells.length }, (_, slot) => {
      const vertex = mesh.cells[corners * cells[Math.floor(slot / corners)] + (slot % corners)];
      owners.get(freedoms.get(vertex)?.owner ?? -1)?.slots.push(slot);
      return moverAt.get(vertex);
    });
    if (rows.length === 0) return;

    const [sums, seenIn] = [new Float64Array(rows.length), new Int32Array(rows.length).fill(-1)];
    const fill: Parameters<typeof buildMatrix>[2] = (row, add) => {
      const columns: number[] = [];
      for (const slot of rows[row].slots) {
        const [t, a] = [atSlot[slot]!.directions[rows[row].direction], vectorAt(gradients, slot)];
        for (let other = slot - (slot % corners), end = other + corners; other < end; other++) {
          const b = vectorAt(gradients, other);
          atSlot[other]?.directions.forEach((s, k) => {
            const column = atSlot[other]!.first + k;
            if (seenIn[column] !== row) {
              columns.push(column);
              [seenIn[column], sums[column]] = [row, 0];
            }
            sums[column] += LAME * dot(t, a) * dot(s, b) + dot(t, s) * dot(a, b) + dot(t, b) * dot(s, a);
          });
        }
      }
      sums[row] *= 1 + rows[row].spring;
      for (const column of columns.sort((p, q) => p - q)) add(column, sums[column]);
    };
    this.inverse = scoped((keep) => {
      const matrix = buildMatrix(rows.length, rows.length, fill);
      return keep(() => cholesky(matrix));
    });
  }

  /** Adds to the vertices' `shifts` the motion within their freedoms that leaves the least strain energy. */
  relax(shifts: Float64Array): void {
    const { inverse, movers } = this;
    if (!inverse) return;
    const forces = this.forces(shifts);
    scoped(() => {
      const [load, amounts] = [zeros(inverse.size), zeros(inverse.size)];
      for (const { vertex, first, directions } of movers)
        for (let k = 0; k < directions.length; k++)
          for (let i = 0; i < 3; i++) load[first + k] -= directions[k][i] * forces[3 * vertex + i];
      inverse.apply(load, amounts);
      for (const { vertex, first, directions } of movers)
        for (let k = 0; k < directions.length; k++)
          for (let i = 0; i < 3; i++) shifts[3 * vertex + i] += amounts[first + k] * directions[k][i];
    });
  }

  /** The stiffness matrix of all vertices, times their shifts. */
  private forces(shifts: Float64Array): Float64Array {
    const { mesh, cells, gradients } = this;
    const corners = mesh.dimension + 1;
    const [forces, G] = [new Float64Array(shifts.length), new Float64Array(9)];
    for (let n = 0; n < cells.length; n++) {
      let isStrained = false;
      for (let slot = corners * cells[n], end = slot + corners; slot < end; slot++)
        isStrained ||= isMoved(shifts, mesh.cells[slot]);
      if (!isStrained) continue;
      G.fill(0);
      for (let corner = 0; corner < corners; corner++) {
        const at = 3 * mesh.cells[corners * cells[n] + corner];
        const own = 3 * (corners * n + corner);
        for (let i = 0; i < 3; i++) for (let j = 0; j < 3; j++) G[3 * i + j] += shifts[at + i] * gradients[own + j];
      }
      const pressure = LAME * (G[0] + G[4] + G[8]);
      for (let corner = 0; corner < corners; corner++) {
        const at = 3 * mesh.cells[corners * cells[n] + corner];
        const own = 3 * (corners * n + corner);
        for (let i = 0; i < 3; i++) {
          let force = pressure * gradients[own + i];
          for (let j = 0; j < 3; j++) force += (G[3 * i + j] + G[3 * j + i]) * gradients[own + j];
          forces[at + i] += force;
        }
      }
    }
    return forces;
  }
}

function hatGradients(mesh: Mesh, cells: Int32Array, isStiffened: boolean): Float64Array {
  const { dimension } = mesh;
  const map = new CellMap({ ...mesh, curvedIndex: mesh.curvedIndex.map(() => -1) });
  const [gradients, inverse] = [new Float64Array(3 * (dimension + 1) * cells.length), new Float64Array(9)];
  cells.forEach((cell, n) => {
    map.moveTo(cell, 0, 0, 0).inverseTranspose(inverse);
    const [root, first] = [isStiffened ? 1 : Math.sqrt(Math.abs(map.determinant)), 3 * (dimension + 1) * n];
    for (let j = 0; j < dimension; j++) {
      for (let i = 0; i < dimension; i++) {
        gradients[first + 3 * (j + 1) + i] = root * inverse[3 * i + j];
        gradients[first + i] -= root * inverse[3 * i + j];
      }
    }
  });
  return gradients;
}
