/** In air that is free of sources, each Cartesian component of B is a sum of harmonic polynomials. */
import type { Model, Vector } from '../../src/project/model.ts';
import { add, dot, norm, scale, subtract, unit } from '../../src/project/vector.ts';
import { simplexRule } from '../fem/quadrature.ts';
import type { Ball } from '../mesh/bounds.ts';

/** A point of the unit disc or ball. */
export interface BallPoint {
  at: Vector;
  weight: number;
}

const HIGHEST_DEGREE = { 2: 30, 3: 14 };
const RULE_SIZES = { 2: { shells: 24, parallels: 1, meridians: 192 }, 3: { shells: 8, parallels: 24, meridians: 48 } };
/** A degree is kept if it holds this many times the power that noise would put there. */
const SIGNIFICANCE = 4;

/** For the unit ball, less that of radius `hollow`, in shells. The harmonics are orthogonal on each shell. */
export function ballRule(dimension: 2 | 3, hollow = 0): BallPoint[] {
  const { shells, parallels, meridians } = RULE_SIZES[dimension];
  const gauss = (count: number) => {
    const { points, weights } = simplexRule(1, 2 * count - 1);
    return points.map(([t], k) => [t, weights[k]]);
  };
  const radii = gauss(shells).map(([t, weight]) => [hollow + t * (1 - hollow), weight]);
  return radii.flatMap(([radius, radial], shell) =>
    gauss(parallels).flatMap(([t, polar]) =>
      Array.from({ length: meridians }, (_, k) => {
        const angle = (2 * Math.PI * (k + shell / shells)) / meridians;
        const z = dimension === 3 ? radius * (2 * t - 1) : 0;
        const across = Math.sqrt(radius ** 2 - z ** 2);
        const weight = (dimension * radius ** (dimension - 1) * radial * polar) / meridians;
        return { at: [across * Math.cos(angle), across * Math.sin(angle), z] as Vector, weight };
      }),
    ),
  );
}

/** The places in a `ballRule` of its outermost shell. */
export function rimOf(rule: BallPoint[]): number[] {
  const outermost = rule.reduce((most, { at }) => Math.max(most, norm(at)), 0);
  return [...rule.keys()].filter((k) => norm(rule[k].at) > outermost - 1e-9);
}

/** Visits the real solid harmonics up to a degree, always in the same order. In 2D they are the parts of (x + iy)^m. */
function forEachHarmonic(
  dimension: 2 | 3,
  [x, y, z]: Vector,
  visit: (index: number, value: number, degree: number) => void,
): void {
  const highest = HIGHEST_DEGREE[dimension];
  const squared = x * x + y * y + z * z;
  let [real, imaginary, index] = [1, 0, 0];
  for (let m = 0; m <= highest; m++) {
    let [lower, legendre] = [0, 1];
    for (let degree = m; degree <= (dimension === 3 ? highest : m); degree++) {
      visit(index++, legendre * real, degree);
      if (m > 0) visit(index++, legendre * imaginary, degree);
      const next = ((2 * degree + 1) * z * legendre - (degree + m) * squared * lower) / (degree - m + 1);
      lower = legendre;
      legendre = next;
    }
    [real, imaginary] = [real * x - imaginary * y, real * y + imaginary * x];
  }
}

export interface HarmonicFit {
  (at: Vector): Vector;
  /** The derivative of Σ weight · fit(at) by each of the fields that it was fitted to. */
  derivatives(readings: { at: Vector; weight: Vector }[]): Vector[];
}

/**
 * The harmonic field nearest to `fields`, which are given at the points of a `ballRule` and fall into `cells` cells.
 * The series runs from the first degree that stands out from their noise, but not below `lowest`, to the last.
 */
export function fitHarmonics(
  { dimension, rule, fields, cells }: { dimension: 2 | 3; rule: BallPoint[]; fields: Vector[]; cells: number },
  lowest = 0,
): HarmonicFit {
  const terms: { degree: number; square: number; moment: Vector }[] = [];
  forEachHarmonic(dimension, [0, 0, 0], (_, __, degree) => terms.push({ degree, square: 0, moment: [0, 0, 0] }));
  let unexplained = 0;
  rule.forEach(({ at, weight }, k) => {
    // Taking one field from all keeps the digits of parts per million.
    const field = subtract(fields[k], fields[0]);
    unexplained += weight * dot(field, field);
    forEachHarmonic(dimension, at, (index, value) => {
      const term = terms[index];
      term.square += weight * value * value;
      for (let i = 0; i < 3; i++) term.moment[i] += weight * value * field[i];
    });
  });

  const degrees = Array.from({ length: HIGHEST_DEGREE[dimension] + 1 }, () => ({ power: 0, count: 0 }));
  for (const { degree, square, moment } of terms) {
    degrees[degree].power += dot(moment, moment) / square;
    degrees[degree].count++;
    unexplained -= dot(moment, moment) / square;
  }
  terms[0].moment = add(terms[0].moment, scale(fields[0], terms[0].square));
  const standsOut = degrees.map(
    ({ power, count }, degree) =>
      degree >= lowest && (degree === 0 || power > (SIGNIFICANCE * count * unexplained) / cells),
  );
  const [first, last] = [standsOut.indexOf(true), standsOut.lastIndexOf(true)];
  const seriesOf = (moments: Vector[]) => (at: Vector) => {
    const field: Vector = [0, 0, 0];
    forEachHarmonic(dimension, at, (index, value, degree) => {
      if (degree < first || degree > last) return;
      for (let i = 0; i < 3; i++) field[i] += (value * moments[index][i]) / terms[index].square;
    });
    return field;
  };
  const derivatives: HarmonicFit['derivatives'] = (readings) => {
    const moments = terms.map((): Vector => [0, 0, 0]);
    for (const { at, weight } of readings) {
      forEachHarmonic(dimension, at, (index, value) => {
        for (let i = 0; i < 3; i++) moments[index][i] += value * weight[i];
      });
    }
    return rule.map(({ at, weight }) => scale(seriesOf(moments)(at), weight));
  };
  return Object.assign(seriesOf(terms.map(({ moment }) => moment)), { derivatives });
}

/** The greatest value in the unit ball and its place, by a compass search from the best of some points. */
export function greatestInBall(
  valueAt: (at: Vector) => number,
  starts: Vector[],
  dimension: number,
): { at: Vector; best: number } {
  let [at, best] = [starts[0], -Infinity];
  const consider = (point: Vector): void => {
    const value = valueAt(point);
    if (value > best) [at, best] = [point, value];
  };
  starts.forEach(consider);
  for (let step = 0.1, round = 0; step > 1e-5 && round < 500; round++) {
    const before = best;
    for (let move = 0; move < 2 * dimension; move++) {
      const moved = at.with(move >> 1, at[move >> 1] + (move % 2 ? step : -step)) as Vector;
      consider(norm(moved) > 1 ? unit(moved) : moved);
    }
    if (best === before) step /= 2;
  }
  return { at, best };
}

/** How a ball about `center` lies in a mesh. On an axis of revolution it is a ball in space, with its pole along that axis. */
export function ballSpace({ dimension }: Model, { center, radius }: Ball) {
  const isRevolved = dimension === 'axisymmetric' && center[0] <= 1e-9 * radius;
  return {
    dimension: (isRevolved || dimension === '3d' ? 3 : 2) as 2 | 3,
    /** The place in the mesh of a point of the unit ball. */
    place: ([x, y, z]: Vector): Vector => add(center, scale(isRevolved ? [Math.hypot(x, y), z, 0] : [x, y, z], radius)),
    /** The ball's components of the field that the mesh has there. */
    turn: (field: Vector, [x, y]: Vector): Vector =>
      isRevolved ? [(field[0] * x) / Math.hypot(x, y), (field[0] * y) / Math.hypot(x, y), field[1]] : field,
    /** The transpose of that. */
    turnBack: (weight: Vector, [x, y]: Vector): Vector =>
      isRevolved ? [(weight[0] * x + weight[1] * y) / Math.hypot(x, y), weight[2], 0] : weight,
  };
}
