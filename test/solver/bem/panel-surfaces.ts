/** Surfaces of boxes and spheres, and fields on them, for the boundary matrices. */
import { panelBasis } from '../../../solver/bem/panel-basis.ts';
import { ON_FLUX_NORMAL, ON_FLUX_PARALLEL, panelCount, panelPoint } from '../../../solver/bem/surface.ts';
import { simplexRule } from '../../../solver/fem/quadrature.ts';
import { imagesFrom, mirrorImage } from '../../../src/project/symmetry.ts';
import { between, cross, dot, scale, subtract, unit } from '../../../src/project/vector.ts';

export const evenly = (count, from = -1, to = 1) =>
  Array.from({ length: count + 1 }, (_, k) => from + ((to - from) * k) / count);

/** The triangles of a box with those grid lines, anticlockwise as seen from outside, and mirrored alike in each octant. */
export function boxTriangles(xs, ys = xs, zs = xs) {
  const lines = [xs, ys, zs];
  return [0, 1, 2].flatMap((axis) =>
    [false, true].flatMap((isUpper) => {
      const [us, vs] = [lines[(axis + 1) % 3], lines[(axis + 2) % 3]];
      const at = (u, v) => [0, 1, 2].map((k) => [lines[axis].at(isUpper ? -1 : 0), u, v][(k + 3 - axis) % 3]);
      return us.slice(1).flatMap((u, i) =>
        vs.slice(1).flatMap((v, j) => {
          const ring = [at(us[i], vs[j]), at(u, vs[j]), at(u, v), at(us[i], v)];
          if ((u + us[i]) * (v + vs[j]) < 0) ring.push(ring.shift());
          if (!isUpper) ring.splice(1, 3, ring[3], ring[2], ring[1]);
          return [ring.slice(0, 3), [ring[0], ring[2], ring[3]]];
        }),
      );
    }),
  );
}

export const onSphere = (radius) => (point) => scale(unit(point), radius);

/** Each piece is `{ triangles, map, isCavity }`. Of `mirrors`, a sign for each of the first axes, the positive side is kept. */
export function surfaceOf(pieces, mirrors = []) {
  const [nodes, corners, orientations, onMirror] = [[], [], [], []];
  for (const { triangles, map = (point) => point, isCavity = false } of pieces) {
    const numbers = new Map();
    const numberOf = (point) => {
      const bits = mirrors.map((sign, axis) => (point[axis] ? 0 : sign > 0 ? ON_FLUX_PARALLEL : ON_FLUX_NORMAL));
      if (!numbers.has(`${point}`)) numbers.set(`${point}`, onMirror.push(bits.reduce((a, b) => a | b, 0)) - 1);
      return numbers.get(`${point}`);
    };
    const normalOf = ([a, b, c]) => cross(subtract(b, a), subtract(c, a));
    for (const triangle of triangles) {
      if (triangle.some((point) => mirrors.some((_, axis) => point[axis] < 0))) continue;
      const [a, b, c] = triangle.toSorted((p, q) => numberOf(p) - numberOf(q));
      corners.push(...[a, b, c].map(numberOf));
      nodes.push(...[a, b, c, between(a, b, 0.5), between(a, c, 0.5), between(b, c, 0.5)].flatMap(map));
      orientations.push(Math.sign(dot(normalOf(triangle), normalOf([a, b, c]))) * (isCavity ? -1 : 1));
    }
  }
  const planes = mirrors.map((sign, axis) => ({
    type: sign > 0 ? 'fluxParallel' : 'fluxNormal',
    point: [0, 0, 0],
    normal: [0, 1, 2].map((k) => Number(k === axis)),
  }));
  return {
    nodes: Float64Array.from(nodes),
    corners: Int32Array.from(corners),
    orientations: Int8Array.from(orientations),
    images: imagesFrom(planes.map(mirrorImage)),
    onMirror: Uint8Array.from(onMirror),
  };
}

export const sphere = (cells, radius = 1, mirrors = []) =>
  surfaceOf([{ triangles: boxTriangles(evenly(cells)), map: onSphere(radius) }], mirrors);

/** The moments of a function of the position and of n dS / (dξ dη), against `panelBasis(degree)`. */
export function momentsOf(surface, degree, density) {
  const basis = panelBasis(degree);
  const { points, weights } = simplexRule(2, 2 * degree + 6);
  const values = points.map(([ξ, η]) => basis.values(ξ, η));
  const moments = new Float64Array(basis.size * panelCount(surface));
  for (let panel = 0; panel < panelCount(surface); panel++) {
    points.forEach(([ξ, η], k) => {
      const { position, tangents } = panelPoint(surface, panel, ξ, η);
      const value = weights[k] * density(position, scale(cross(...tangents), surface.orientations[panel]), tangents);
      values[k].forEach((q, i) => (moments[basis.size * panel + i] += value * q));
    });
  }
  return moments;
}

/** The coefficients of a polynomial in ξ and η. */
export function expand(degree, polynomial) {
  const { points, weights } = simplexRule(2, 2 * degree);
  const terms = points.map(([ξ, η], k) =>
    panelBasis(degree)
      .values(ξ, η)
      .map((q) => q * weights[k] * polynomial(ξ, η)),
  );
  return terms.reduce((sum, term) => sum.map((value, i) => value + term[i]));
}

export const fluxOf = (surface, order, field) =>
  momentsOf(surface, order - 1, (position, normal) => dot(field(position), normal));

export function times(operator, input, size = input.length) {
  const output = new Float64Array(size);
  operator.apply(input, output);
  return output;
}

export const inner = (x, y) => x.reduce((sum, value, k) => sum + value * y[k], 0);
export const energy = (operator, x) => inner(x, times(operator, x));
export const noise = (size, seed = 1) => Float64Array.from({ length: size }, (_, k) => Math.sin(seed * (k + 1) ** 2));
