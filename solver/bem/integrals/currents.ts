import { dot, vectorAt } from '../../../src/project/vector.ts';
import { scoped, share, zeros } from '../../kernels/memory.ts';
import { indicesWhere } from '../../linalg/sparse.ts';
import { panelBasis } from '../panel-basis.ts';
import { panelCount, type Surface } from '../surface.ts';
import { INTEGRAND_BYTES, quadratureOn, shapeOf } from './geometry.ts';
import { functionsOfDegree, inMonomials, shapeSlopes } from './tables.ts';
import { runTasks } from './tasks.ts';

/** The moments ∫ q_k F · ∂x/∂ξ_i dξ dη, laid out as `Traces.tangential`, in ordinary memory. */
export interface CurrentMoments {
  /** F = ∮ Φ n × h. */
  potential: Float64Array;
  /** The principal value of its curl. On the side of the air, the curl is this plus h / 2. */
  curl: Float64Array;
}

/** Each current is a closed Whitney form h: its integrals along the edges 01, 02 and 12 of each panel. */
export function currentMoments(
  surface: Surface,
  order: number,
  currents: ArrayLike<number>[],
  { tolerance = 1e-5 } = {},
): CurrentMoments[] {
  const count = panelCount(surface);
  return scoped(() => {
    const { args } = quadratureOn(surface, Int32Array.from(surface.orientations.keys()), order, tolerance);
    const moments = zeros(5 * functionsOfDegree(order + 1) * count);
    return currents.map((h) => {
      const strip = share(indicesWhere(count, (panel) => h[3 * panel] !== 0 || h[3 * panel + 1] !== 0));
      const forms = share(Float64Array.from([...strip].flatMap((panel) => [h[3 * panel], h[3 * panel + 1]])));
      const current = [surface.images.length, strip.length, strip, forms];
      runTasks('integrateCurrent', count, INTEGRAND_BYTES, ...args, ...current, moments.fill(0));
      return alongTangents(surface, order, moments);
    });
  });
}

/** From the kernel's five moments of each monomial. */
function alongTangents(surface: Surface, order: number, moments: Float64Array): CurrentMoments {
  const basis = panelBasis(order);
  const plain = inMonomials(order + 1, (ξ, η) => basis.values(ξ, η));
  const timesSlope = (tangent: number, k: number): number[][] =>
    inMonomials(order + 1, (ξ, η) => basis.values(ξ, η).map((q) => q * shapeSlopes(ξ, η)[k][tangent]));
  const sloped = [0, 1].map((tangent) => [0, 1, 2, 3, 4].map((k) => timesSlope(tangent, k)));
  const monomials = plain[0].length;
  const [potential, curl] = [0, 1].map(() => new Float64Array(2 * basis.size * panelCount(surface)));
  for (let panel = 0; panel < panelCount(surface); panel++) {
    const shape = shapeOf(surface, panel).slice(1);
    for (let j = 0; j < monomials; j++) {
      const five = moments.subarray(5 * (panel * monomials + j));
      const along = shape.map((coefficient) => dot(coefficient, vectorAt(five, 0)));
      for (let tangent = 0, at = 2 * basis.size * panel; tangent < 2; tangent++) {
        for (let i = 0; i < basis.size; i++, at++) {
          curl[at] += plain[i][j] * five[3 + tangent];
          for (let k = 0; k < 5; k++) potential[at] += sloped[tangent][k][i][j] * along[k];
        }
      }
    }
  }
  return { potential, curl };
}
