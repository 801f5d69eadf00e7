import { panelBasis } from '../../solver/bem/panel-basis.ts';
import { panelPoint, type Surface, type Traces } from '../../solver/bem/surface.ts';
import { simplexRule } from '../../solver/fem/quadrature.ts';
import type { Vector } from '../../src/project/model.ts';
import { cross, dot } from '../../src/project/vector.ts';

/** The traces that a field in closed form leaves on a surface. */
export function projectedTraces(surface: Surface, order: number, field: (at: Vector) => Vector): Traces {
  const [size, fluxSize] = [panelBasis(order).size, panelBasis(order - 1).size];
  const count = surface.orientations.length;
  const [flux, tangential] = [new Float64Array(fluxSize * count), new Float64Array(2 * size * count)];
  const { points, weights } = simplexRule(2, 2 * order + 4);
  points.forEach(([ξ, η], q) => {
    const values = panelBasis(order).values(ξ, η);
    surface.orientations.forEach((orientation, panel) => {
      const { position, tangents } = panelPoint(surface, panel, ξ, η);
      const B = field(position);
      values.forEach((value, k) => {
        if (k < fluxSize) flux[fluxSize * panel + k] += weights[q] * value * orientation * dot(B, cross(...tangents));
        tangents.forEach((along, i) => (tangential[(2 * panel + i) * size + k] += weights[q] * value * dot(B, along)));
      });
    });
  });
  return { surface, order, flux, tangential };
}
