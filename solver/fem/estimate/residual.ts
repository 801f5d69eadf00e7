/**
 * The one residual of error estimation (Carstensen, Eigel, Hoppe and Löbhard, "A Review of Unified A Posteriori Finite Element Error
 * Control"). A flux p should satisfy D p = source, with D a curl or a divergence. It fails by source − D p within cells, and by the jumps of
 * its trace on facets. Equilibrium is such an equation for the flux; consistency is one for the gradient or the potential, without a source.
 *
 * The flux is known only at quadrature points, so any law may have made it. In each cell a polynomial is fitted to it.
 */
import type { Vector } from '../../../src/project/model.ts';
import { CellMap, facetPoint } from '../../mesh/cell-map.ts';
import { cellCount, type Mesh, type Side } from '../../mesh/mesh.ts';
import { facetsOf } from '../../mesh/topology.ts';
import { simplexRule, type QuadratureRule } from '../quadrature.ts';
import type { Measure, Patch } from '../sampling.ts';
import type { Tie } from '../space.ts';
import { referenceFacets, stretchOf, type Continuity, type ReferenceFacet } from './continuity.ts';
import { fitFor } from './fit.ts';

/** Of a residual R on each cell, or on each facet. */
export interface Moments {
  /** ∫ 1. It is zero for what takes no part. */
  measures: Float64Array;
  /** ∫ |R|². */
  squares: Float64Array;
  /** ∫ R, three numbers each. */
  sums: Float64Array;
}

export interface ResidualNorms {
  mesh: Mesh;
  cells: Moments;
  /** In the order of `facetsOf`. */
  facets: Moments;
  /** For each cell, ∫ |flux − its fit|²: the oscillation of the flux. */
  misfits: Float64Array;
  /** Two for each facet: (dimension + 1) · cell + local of each of its sides, or -1. */
  sides: Int32Array;
}

const createMoments = (count: number): Moments => ({
  measures: new Float64Array(count),
  squares: new Float64Array(count),
  sums: new Float64Array(3 * count),
});

function addMoment({ measures, squares, sums }: Moments, k: number, weight: number, R: Float64Array): void {
  measures[k] += weight;
  squares[k] += weight * (R[0] * R[0] + R[1] * R[1] + R[2] * R[2]);
  for (let i = 0; i < 3; i++) sums[3 * k + i] += weight * R[i];
}

/** Gathers a residual piece by piece. Where a facet has cells on one side only, the flux beyond it counts as zero. */
export class Residual {
  /** Jumps are known at these points (s, t) of each facet. */
  readonly facetRule: QuadratureRule;
  private readonly continuity: Continuity;
  private readonly measure: Measure;
  private readonly norms: ResidualNorms;
  private readonly map: CellMap;
  private readonly facetOfSlot: Int32Array;
  private readonly corners: number;
  private readonly locals: ReferenceFacet[];
  private readonly facetPoints: Vector[][];
  /** For each local facet, the trace's six factors in a cell whose Jacobian is positive, and in one where it is negative. */
  private readonly traceRows: Float64Array[][];
  /** Two numbers for each point of each facet. */
  private readonly jumps: Float64Array;

  /** Jumps are integrated exactly up to the polynomial `degree`. */
  constructor(mesh: Mesh, continuity: Continuity, degree: number, measure: Measure = () => 1) {
    const { dimension } = mesh;
    const { count, ofCell } = facetsOf(mesh);
    this.continuity = continuity;
    this.measure = measure;
    this.map = new CellMap(mesh);
    this.facetOfSlot = ofCell;
    this.corners = dimension + 1;
    this.facetRule = simplexRule(dimension === 3 ? 2 : 1, 2 * degree);
    this.locals = referenceFacets(dimension);
    this.facetPoints = this.locals.map((_, local) => this.facetRule.points.map((p) => facetPoint(dimension, local, p)));
    this.traceRows = this.locals.map((facet) =>
      [1, -1].map((orientation) => Float64Array.from(continuity.traceRows(facet, orientation).flat())),
    );
    this.jumps = new Float64Array(2 * this.facetRule.points.length * count);
    this.norms = {
      mesh,
      cells: createMoments(cellCount(mesh)),
      facets: createMoments(count),
      misfits: new Float64Array(cellCount(mesh)),
      sides: new Int32Array(2 * count).fill(-1),
    };
  }

  /** Each cell may be added once. The fields have three numbers for each point of the patch, whose rule must be exact to twice the fit's `degree`. */
  addCells({ mesh, cells, rule }: Patch, degree: number, flux: Float64Array, source?: Float64Array): void {
    const { map, continuity, norms, corners } = this;
    const { points, weights } = rule;
    const fit = fitFor(mesh.dimension, rule, degree);
    const facetTables = this.facetPoints.map((own) => fit.tabulate(own));
    const [pulled, coefficients] = [new Float64Array(3 * points.length), new Float64Array(3 * fit.size)];
    const [vector, slopes] = [new Float64Array(3), new Float64Array(9)];
    for (let k = 0; k < cells.length; k++) {
      const cell = cells[k];
      const first = pulled.length * k;
      for (let i = 0; i < pulled.length; i++) pulled[i] = flux[first + i];
      for (let q = 0; q < points.length; q++) continuity.pullBack(this.moveTo(cell, points[q]), pulled, 3 * q);
      fit.project(pulled, coefficients);

      for (let q = 0, at = first; q < points.length; q++, at += 3) {
        this.moveTo(cell, points[q]);
        const weight = weights[q] * Math.abs(map.determinant) * this.measure(map.position);
        fit.evaluate(coefficients, fit.values, q, vector);
        continuity.pushForward(map, vector);
        for (let i = 0; i < 3; i++) norms.misfits[cell] += weight * (flux[at + i] - vector[i]) ** 2;
        for (let axis = 0; axis < mesh.dimension; axis++)
          fit.evaluate(coefficients, fit.slopes[axis], q, slopes, 3 * axis);
        continuity.derivative(map, slopes, vector);
        for (let i = 0; i < 3; i++) vector[i] = (source ? source[at + i] : 0) - vector[i];
        addMoment(norms.cells, cell, weight, vector);
      }

      for (let local = 0; local < corners; local++) {
        const facet = this.facetOfSlot[corners * cell + local];
        norms.sides[2 * facet + Number(norms.sides[2 * facet] >= 0)] = corners * cell + local;
        for (let q = 0; q < this.facetPoints[local].length; q++) {
          fit.evaluate(coefficients, facetTables[local], q, vector);
          this.addTrace(facet, local, q, vector);
        }
      }
    }
  }

  /** Adds a field to the flux on these sides, after any cells: minus the data of a natural condition. Points run by side, then by `facetRule`. */
  addSides(sides: Side[], fieldAt: (map: CellMap, side: Side, point: number) => Vector): void {
    const vector = new Float64Array(3);
    const known = this.norms.sides;
    for (const side of sides)
      if (known[2 * this.facetOf(side)] < 0) known[2 * this.facetOf(side)] = this.corners * side.cell + side.local;
    sides.forEach((side, k) =>
      this.facetPoints[side.local].forEach((point, q, { length }) => {
        vector.set(fieldAt(this.moveTo(side.cell, point), side, length * k + q));
        this.continuity.pullBack(this.map, vector, 0);
        this.addTrace(this.facetOf(side), side.local, q, vector);
      }),
    );
  }

  /** To be called last. The `omitted` sides may have any trace, and each pair of a tie makes one facet. */
  finish({ omitted = [], ties = [] }: { omitted?: Side[]; ties?: Tie[] } = {}): ResidualNorms {
    const { jumps, norms } = this;
    const size = 2 * this.facetRule.points.length;
    const omit = (facet: number): void => void norms.sides.fill(-1, 2 * facet, 2 * facet + 2);
    for (const side of omitted) omit(this.facetOf(side));
    for (const { pairs, sign } of ties) {
      for (const pair of pairs) {
        const [first, second] = pair.map((side) => this.facetOf(side));
        if (norms.sides[2 * first] < 0 || norms.sides[2 * second] < 0) continue;
        for (let k = 0; k < size; k++) jumps[size * first + k] += sign * jumps[size * second + k];
        norms.sides[2 * first + 1] = norms.sides[2 * second];
        omit(second);
      }
    }
    this.integrateJumps();
    return norms;
  }

  private integrateJumps(): void {
    const { jumps, norms, corners, facetRule } = this;
    const [frame, vector] = [new Float64Array(6), new Float64Array(3)];
    for (let facet = 0; 2 * facet < norms.sides.length; facet++) {
      const slot = norms.sides[2 * facet];
      if (slot < 0) continue;
      const points = this.facetPoints[slot % corners];
      const { tangents } = this.locals[slot % corners];
      for (let q = 0, at = 2 * points.length * facet; q < points.length; q++, at += 2) {
        const { jacobian: J, position } = this.moveTo(Math.floor(slot / corners), points[q]);
        for (let k = 0; k < 2; k++) {
          const t = tangents[k];
          for (let i = 0; i < 3; i++) frame[3 * k + i] = J[3 * i] * t[0] + J[3 * i + 1] * t[1] + J[3 * i + 2] * t[2];
        }
        const stretch = stretchOf(frame);
        this.continuity.jump(jumps[at] / stretch, jumps[at + 1] / stretch, frame, vector);
        addMoment(norms.facets, facet, facetRule.weights[q] * stretch * Math.abs(this.measure(position)), vector);
      }
    }
  }

  /** The map is anywhere in the side's cell. */
  private addTrace(facet: number, local: number, point: number, pulled: Float64Array): void {
    const rows = this.traceRows[local][this.map.determinant > 0 ? 0 : 1];
    const at = 2 * (this.facetRule.points.length * facet + point);
    this.jumps[at] += rows[0] * pulled[0] + rows[1] * pulled[1] + rows[2] * pulled[2];
    this.jumps[at + 1] += rows[3] * pulled[0] + rows[4] * pulled[1] + rows[5] * pulled[2];
  }

  private facetOf({ cell, local }: Side): number {
    return this.facetOfSlot[this.corners * cell + local];
  }

  private moveTo(cell: number, reference: Vector): CellMap {
    return this.map.moveTo(cell, reference[0], reference[1], reference[2]);
  }
}
