import type { Vector } from '../../../src/project/model.ts';
import type { FieldOperator } from '../../fem/operators.ts';
import type { CellMap } from '../../mesh/cell-map.ts';
import { localEdges, type Mesh } from '../../mesh/mesh.ts';
import { edgesOf } from '../../mesh/topology.ts';
import type { NodeShifts } from './design-mesh.ts';
import type { Reading } from './linearized.ts';

/** As a share of a cell's size. */
const STEP = 1e-5;

/** The derivative of a sum over quadrature points by the places of a mesh's vertices and by the bulges of its edges. */
export class NodalGradient {
  private readonly mesh: Mesh;
  private readonly isRound: boolean;
  private readonly edgeOfCell: Int32Array;
  private readonly points: Float64Array;
  private readonly bulges: Float64Array;
  private readonly work = Array.from({ length: 4 }, () => new Float64Array(9));

  /** If `isRound`, volumes go as the radius. */
  constructor(mesh: Mesh, isRound: boolean) {
    const { count, ofCell } = edgesOf(mesh);
    [this.mesh, this.isRound, this.edgeOfCell] = [mesh, isRound, ofCell];
    [this.points, this.bulges] = [new Float64Array(mesh.points.length), new Float64Array(3 * count)];
  }

  along({ points, bulges }: NodeShifts): number {
    let sum = 0;
    for (let k = 0; k < points.length; k++) sum += points[k] * this.points[k];
    for (let k = 0; k < bulges.length; k++) sum += bulges[k] * this.bulges[k];
    return sum;
  }

  /**
   * Adds a term that goes as the volume of its point, and has the derivative `byT` by the matrix T of an operator. T depends on the nodes
   * through the Jacobian and the radius. Its derivatives by those are taken by differences, which serves every operator.
   */
  add(
    map: CellMap,
    cell: number,
    reference: Vector,
    value: number,
    operator: FieldOperator | undefined,
    byT: Float64Array,
    more?: Reading['geometry'],
  ): void {
    const { dimension } = this.mesh;
    const { jacobian, position, determinant } = map;
    const [T, inverse, byJacobian, byPlace] = this.work;
    const step = STEP * (dimension === 2 ? Math.sqrt : Math.cbrt)(Math.abs(determinant));
    const slope = (numbers: Float64Array | number[], at: number, ofDeterminant: number): number => {
      if (!operator) return 0;
      const start = numbers[at];
      let sum = 0;
      for (let sign = 1; sign >= -1; sign -= 2) {
        numbers[at] = start + sign * step;
        map.determinant = determinant * (1 + sign * step * ofDeterminant);
        operator.transform(map, T, 0, cell, reference);
        for (let k = 0; k < 9; k++) sum += sign * byT[k] * T[k];
      }
      numbers[at] = start;
      map.determinant = determinant;
      return sum / (2 * step);
    };
    map.inverseTranspose(inverse);
    for (let i = 0; i < dimension; i++) {
      byPlace[i] = more ? more.byPlace[i] : 0;
      for (let j = 0, k = 3 * i; j < dimension; j++, k++) {
        byJacobian[k] = value * inverse[k] + slope(jacobian, k, inverse[k]);
        // G = δJ J⁻¹.
        for (let n = 0; more && n < dimension; n++) byJacobian[k] += more.left[i] * inverse[3 * n + j] * more.right[n];
      }
    }
    if (this.isRound) byPlace[0] += value / position[0] + slope(position, 0, 0);
    this.scatter(cell, reference, byJacobian, byPlace);
  }

  /** x = Σ λa xa + Σ 4 λa λb · bulge, and the Jacobian is its derivative. */
  private scatter(cell: number, reference: Vector, byJacobian: Float64Array, byPlace: Float64Array): void {
    const { dimension, cells } = this.mesh;
    const edges = localEdges[dimension];
    const λ = [1 - reference[0] - reference[1] - reference[2], reference[0], reference[1], reference[2]];
    for (let i = 0; i < dimension; i++) {
      const rates = [0, byJacobian[3 * i], byJacobian[3 * i + 1], byJacobian[3 * i + 2]];
      rates[0] = -rates[1] - rates[2] - rates[3];
      for (let a = 0; a <= dimension; a++)
        this.points[3 * cells[(dimension + 1) * cell + a] + i] += rates[a] + λ[a] * byPlace[i];
      for (let k = 0; k < edges.length; k++) {
        const a = edges[k][0];
        const b = edges[k][1];
        this.bulges[3 * this.edgeOfCell[edges.length * cell + k] + i] +=
          4 * (λ[a] * rates[b] + λ[b] * rates[a] + λ[a] * λ[b] * byPlace[i]);
      }
    }
  }
}
