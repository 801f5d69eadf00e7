/** Panels, images and rules of quadrature, laid out for kernels/assembly/boundary/pair.ts. */
import type { Vector } from '../../../src/project/model.ts';
import type { Image } from '../../../src/project/symmetry.ts';
import { add, cross, distance, dot, norm, scale, subtract, unit, vectorAt } from '../../../src/project/vector.ts';
import { expandOrbits, gaussLegendre, simplexRule, triangleOrbit, type QuadratureRule } from '../../fem/quadrature.ts';
import { share } from '../../kernels/memory.ts';
import { accumulate } from '../../linalg/sparse.ts';
import type { Surface } from '../surface.ts';
import type { KernelArgument } from './tasks.ts';

const PANEL_REALS = 29;
const MOST_GAUSS_POINTS = 32;
const HIGHEST_DEGREE = 20;
/** What `useIntegrand` takes at most. */
export const INTEGRAND_BYTES = 2 ** 17;

/** Of degrees 6 and 8, from Dunavant, "High degree efficient symmetrical Gaussian quadrature rules for the triangle". */
const twelvePoints = expandOrbits([
  triangleOrbit(0.24928674517091, 0.116786275726379 / 2),
  triangleOrbit(0.063089014491502, 0.050844906370207 / 2),
  [[0.053145049844817, 0.310352451033784, 0.636502499121399], 0.082851075618374 / 2],
]);
const sixteenPoints = expandOrbits([
  [[1 / 3, 1 / 3, 1 / 3], 0.144315607677787 / 2],
  triangleOrbit(0.459292588292723, 0.095091634267285 / 2),
  triangleOrbit(0.17056930775176, 0.103217370534718 / 2),
  triangleOrbit(0.050547228317031, 0.032458497623198 / 2),
  [[0.008394777409958, 0.263112829634638, 0.728492392955404], 0.027230314174435 / 2],
]);

const triangleRule = (degree: number): QuadratureRule =>
  degree <= 4 || degree > 8 ? simplexRule(2, degree) : degree <= 6 ? twelvePoints : sixteenPoints;

/** The coefficients of 1, ξ, η, ξ², ξη and η² in a panel's points. */
export function shapeOf({ nodes }: Surface, panel: number): Vector[] {
  const [a, b, c, ab, ac, bc] = [0, 1, 2, 3, 4, 5].map((node) => vectorAt(nodes, 6 * panel + node));
  const bend = (from: Vector, middle: Vector, to: Vector): Vector =>
    scale(add(subtract(from, middle), subtract(to, middle)), 2);
  const [first, second] = [bend(a, ab, b), bend(a, ac, c)];
  const mixed = subtract(add(first, second), bend(b, bc, c));
  return [a, subtract(subtract(b, a), first), subtract(subtract(c, a), second), first, mixed, second];
}

/** Its shape, a frame along its longest edge divided by its radius, that radius, and its orientation. */
function panelRecord(surface: Surface, panel: number): number[] {
  const [a, b, c] = [0, 1, 2].map((node) => vectorAt(surface.nodes, 6 * panel + node));
  const centre = scale(add(a, add(b, c)), 1 / 3);
  const radius = Math.max(distance(a, centre), distance(b, centre), distance(c, centre));
  const edges = [subtract(b, a), subtract(c, a), subtract(c, b)].sort((p, q) => norm(q) - norm(p));
  const [along, normal] = [unit(edges[0]), unit(cross(edges[0], edges[2]))];
  const frame = [along, cross(normal, along), normal].flatMap((axis) => scale(axis, 1 / radius));
  return [...shapeOf(surface, panel).flat(), ...frame, radius, surface.orientations[panel]];
}

function imageRecord({ axes, shift, sign }: Image): number[] {
  return [...axes.flat(), ...shift, sign, Math.sign(dot(axes[0], cross(axes[1], axes[2])))];
}

export interface Quadrature {
  panels: Float64Array;
  images: Float64Array;
  /** With which every integrating kernel begins. */
  args: KernelArgument[];
}

/** For the panels in that `sequence`. */
export function quadratureOn(surface: Surface, sequence: Int32Array, order: number, tolerance: number): Quadrature {
  const records = new Float64Array(PANEL_REALS * sequence.length);
  sequence.forEach((panel, k) => records.set(panelRecord(surface, panel), PANEL_REALS * k));
  if (!records.every(Number.isFinite)) throw new Error('A panel of the surface has no area.');
  const [panels, images] = [records, Float64Array.from(surface.images.flatMap(imageRecord))].map(share);

  const gauss = Array.from({ length: MOST_GAUSS_POINTS }, (_, k) => gaussLegendre(k + 1)).flat(2);
  const rules = Array.from({ length: HIGHEST_DEGREE + 1 }, (_, degree) => triangleRule(degree));
  const starts = accumulate(Int32Array.of(0, ...rules.map(({ weights }) => weights.length)));
  const points = rules.flatMap(({ points, weights }) => points.flatMap(([ξ, η], k) => [ξ, η, weights[k]]));
  const tables = [Float32Array.from(gauss), starts, Float32Array.from(points)].map(share);
  return { panels, images, args: [order, -Math.log(tolerance), ...tables, panels, images] };
}
