import { lazy } from '../../../src/project/lazy.ts';
import type { Vector } from '../../../src/project/model.ts';
import { InputError } from '../../../src/project/problems.ts';
import { add, cross, dot, scale, subtract } from '../../../src/project/vector.ts';
import { simplexRule } from '../../fem/quadrature.ts';
import { locateAll, sourceIn } from '../air-region.ts';
import { namesOf } from '../bodies.ts';
import { linear, withSensitivity } from '../combine.ts';
import { isInCell, planFields } from '../field-points.ts';
import type { Evaluator, OutputOf, PlanContext } from '../plan.ts';

/** A circle on which B is read: its radius over the reference radius, its place along the axis, and its weight. */
interface Ring {
  share: number;
  height: number;
  weight: number;
}

const PLANAR = { rings: 24, angles: 256 };
const SPATIAL = { angles: 64, ringsPerRadius: 12, fewestRings: 48, mostRings: 1000 };
/** Successive rings start this far round from each other, so that their points do not line up. */
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/**
 * By + i Bx = Σ Cn (z / R)^(n−1), so on a ring of radius ρR the Fourier coefficient of order n − 1 is Cn ρ^(n−1).
 * In a plane, Cn is the least-squares fit to rings that fill the disc, which averages out the steps between cells.
 * In space the series need not hold inside the circle, so the rings all have the reference radius.
 */
export function planMultipoles(output: OutputOf<'multipoles'>, context: PlanContext): Evaluator {
  const { frame, radius, count, length } = output;
  const { model, mesh, path } = context;
  const { origin, xAxis, yAxis } = frame;
  const axis = cross(xAxis, yAxis);
  const rings = mesh.dimension === 2 ? discRings() : axialRings(radius, length);
  const angles = Math.max(mesh.dimension === 2 ? PLANAR.angles : length ? SPATIAL.angles : PLANAR.angles, 4 * count);
  const places = rings.flatMap((ring, k) =>
    Array.from({ length: angles }, (_, j) => ({ ...ring, angle: k * GOLDEN_ANGLE + (2 * Math.PI * j) / angles })),
  );
  const points = places.map(({ share, height, angle }) => {
    const ray = add(scale(xAxis, Math.cos(angle)), scale(yAxis, Math.sin(angle)));
    return add(origin, add(scale(ray, share * radius), scale(axis, height)));
  });
  const samples = locateAll(points, 'circle', context);

  const halfLength = (length ?? 0.05 * radius) / 2;
  const depth = (point: Vector): number => {
    const offset = subtract(point, origin);
    return Math.min(
      radius - Math.hypot(dot(offset, xAxis), dot(offset, yAxis)),
      halfLength - Math.abs(dot(offset, axis)),
    );
  };
  const bounds = { center: origin, radius: Math.hypot(radius, halfLength) };
  const source = sourceIn({ bounds, depth, size: radius, samples }, context);
  if (source !== undefined) {
    const message =
      `${namesOf(model, [source])} reaches inside the circle. Multipoles describe a field only where there is ` +
      'no current and nothing magnetic: make the radius smaller, or move the centre.';
    throw new InputError({ path: `${path}.radius`, message });
  }

  const fits = lazy(() =>
    Array.from({ length: count }, (_, power) => {
      const total = places.reduce((sum, { share, weight }) => sum + weight * share ** (2 * power), 0);
      return [Math.cos, Math.sin].map((wave) =>
        Float64Array.from(
          places,
          ({ share, weight, angle }) => ((length ?? 1) * weight * share ** power * wave(power * angle)) / total,
        ),
      );
    }),
  );
  const labels = { rows: Array.from({ length: count }, (_, power) => String(power + 1)), columns: ['normal', 'skew'] };
  const read = planFields(samples, context);
  const evaluate = linear({ unit: length ? 'T·m' : 'T', labels }, (solution) => {
    const fields = read(solution);
    const [bx, by] = [xAxis, yAxis].map((along) => fields.map((field) => dot(field, along)));
    return fits().map(([cos, sin]) => {
      let [normal, skew] = [0, 0];
      for (let k = 0; k < fields.length; k++) {
        normal += by[k] * cos[k] + bx[k] * sin[k];
        skew += bx[k] * cos[k] - by[k] * sin[k];
      }
      return [normal, skew];
    });
  });
  return withSensitivity(evaluate, (_, direction, visit) =>
    samples.forEach((sample, k) => {
      if (!isInCell(sample)) return;
      let [alongX, alongY] = [0, 0];
      fits().forEach(([cos, sin], power) => {
        const [normal, skew] = [direction[2 * power], direction[2 * power + 1]];
        alongX += normal * sin[k] + skew * cos[k];
        alongY += normal * cos[k] - skew * sin[k];
      });
      visit(sample, add(scale(xAxis, alongX), scale(yAxis, alongY)));
    }),
  );
}

/** The weight fades towards the rim, where a sharp edge would cut through cells and leave their errors unbalanced. */
const discRings = (): Ring[] =>
  Array.from({ length: PLANAR.rings }, (_, k) => {
    const share = Math.sqrt((k + 0.5) / PLANAR.rings);
    return { share, height: 0, weight: 1 - share ** 4 };
  });

/** Gauss's rule on each of some equal stretches of the length. */
function axialRings(radius: number, length?: number): Ring[] {
  if (!length) return [{ share: 1, height: 0, weight: 1 }];
  const { points, weights } = simplexRule(1, 3);
  const wanted = Math.min(Math.max((SPATIAL.ringsPerRadius * length) / radius, SPATIAL.fewestRings), SPATIAL.mostRings);
  const stretches = Math.ceil(wanted / points.length);
  return Array.from({ length: stretches }).flatMap((_, k) =>
    points.map(([t], q) => ({ share: 1, height: length * ((k + t) / stretches - 0.5), weight: weights[q] })),
  );
}
