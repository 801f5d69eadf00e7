/**
 * Tangential fields on a surface, as 1-forms: F · ∂x/∂ξ and F · ∂x/∂η in the coefficients of `panelBasis`, laid out as
 * `Traces.tangential`. The pairing ∮ (n × F) · G = ∮ F ∧ G then needs no geometry, so what holds by topology holds exactly.
 */
import type { Vector } from '../../src/project/model.ts';
import { dot } from '../../src/project/vector.ts';
import type { BasisTable } from '../fem/polynomial.ts';
import { simplexRule } from '../fem/quadrature.ts';
import { panelBasis } from './panel-basis.ts';
import { panelCount, panelPoint, type Surface } from './surface.ts';

/** The coefficients of some `components` of a table's `functions`, on the triangle ζ = 0: one array for each function. */
export function coefficientsOf(
  table: BasisTable,
  functions: number[],
  components: number[],
  degree: number,
): Float64Array[] {
  const basis = panelBasis(degree);
  const { points, weights } = simplexRule(2, 2 * degree);
  const result = functions.map(() => new Float64Array(components.length * basis.size));
  const values = new Float64Array(3 * table.size);
  points.forEach((point, q) => {
    table.evaluate(point, values);
    basis.values(point[0], point[1]).forEach((value, k) => {
      functions.forEach((own, n) =>
        components.forEach((axis, i) => (result[n][i * basis.size + k] += weights[q] * value * values[3 * own + axis])),
      );
    });
  });
  return result;
}

/** A space of tangential fields: the same functions on each panel, and the unknown that each belongs to, or -1. */
export class FormSpace {
  readonly count: number;
  readonly unknowns: Int32Array;
  private readonly surface: Surface;
  private readonly functions: Float64Array[];

  constructor(surface: Surface, functions: Float64Array[], { count, unknowns }: Pick<FormSpace, 'count' | 'unknowns'>) {
    [this.surface, this.functions, this.count, this.unknowns] = [surface, functions, count, unknowns];
  }

  /** Adds the field that has these values of the unknowns to `form`. */
  addTo(form: Float64Array, values: ArrayLike<number>): Float64Array {
    this.forEach((unknown, own, at) => {
      if (values[unknown] !== 0) for (let k = 0; k < own.length; k++) form[at + k] += values[unknown] * own[k];
    });
    return form;
  }

  /** ∮ form ∧ v for each basis function v. */
  wedge(form: Float64Array): Float64Array {
    const result = new Float64Array(this.count);
    this.forEach((unknown, own, at, panel) => {
      const half = own.length / 2;
      let sum = 0;
      for (let k = 0; k < half; k++) sum += form[at + k] * own[half + k] - form[at + half + k] * own[k];
      result[unknown] += this.surface.orientations[panel] * sum;
    });
    return result;
  }

  private forEach(visit: (unknown: number, own: Float64Array, at: number, panel: number) => void): void {
    const { functions, unknowns } = this;
    for (let panel = 0, slot = 0; slot < unknowns.length; panel++) {
      for (const own of functions) {
        const unknown = unknowns[slot++];
        if (unknown >= 0) visit(unknown, own, panel * own.length, panel);
      }
    }
  }
}

export const emptyForm = (surface: Surface, order: number): Float64Array =>
  new Float64Array(2 * panelBasis(order).size * panelCount(surface));

/** The tangential part of some smooth fields. `fieldsAt` gets three numbers for each point, and gives as many for each field. */
export function formsOf(
  surface: Surface,
  order: number,
  fieldsAt: (positions: Float64Array) => Float64Array[],
  degree = 2 * order + 2,
): Float64Array[] {
  const basis = panelBasis(order);
  const { points, weights } = simplexRule(2, degree);
  const values = points.map(([ξ, η]) => basis.values(ξ, η));
  const forEachPoint = (
    visit: (at: number, point: ReturnType<typeof panelPoint>, panel: number, q: number) => void,
  ) => {
    for (let panel = 0, at = 0; panel < panelCount(surface); panel++)
      points.forEach(([ξ, η], q) => visit(3 * at++, panelPoint(surface, panel, ξ, η), panel, q));
  };
  const positions = new Float64Array(3 * points.length * panelCount(surface));
  forEachPoint((at, { position }) => positions.set(position, at));
  const fields = fieldsAt(positions);
  const forms = fields.map(() => emptyForm(surface, order));
  forEachPoint((at, { tangents }, panel, q) =>
    fields.forEach((field, n) =>
      tangents.forEach((tangent, i) => {
        const along = weights[q] * dot([field[at], field[at + 1], field[at + 2]] as Vector, tangent);
        for (let k = 0; k < basis.size; k++) forms[n][(2 * panel + i) * basis.size + k] += along * values[q][k];
      }),
    ),
  );
  return forms;
}
