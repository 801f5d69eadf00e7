import type { Vector } from '../../src/project/model.ts';

/** Points inside the reference simplex, with positive weights that sum to its measure. */
export interface QuadratureRule {
  points: Vector[];
  weights: number[];
}

/** Barycentric coordinates, taken in every distinct order, and the weight of each such point. */
type Orbit = [coordinates: number[], weight: number];

export const triangleOrbit = (a: number, weight: number): Orbit => [[a, a, 1 - 2 * a], weight];
const cornerOrbit = (a: number, weight: number): Orbit => [[a, a, a, 1 - 3 * a], weight];
const edgeOrbit = (a: number, weight: number): Orbit => [[a, a, 0.5 - a, 0.5 - a], weight];

/** The last of each list is from Dunavant, "High degree efficient symmetrical Gaussian quadrature rules for the
 * triangle", and from Walkington, "Quadrature on simplices of arbitrary dimension". */
const symmetricRules: Record<number, { degree: number; orbits: Orbit[] }[]> = {
  1: [],
  2: [
    { degree: 1, orbits: [[[1 / 3, 1 / 3, 1 / 3], 1 / 2]] },
    { degree: 2, orbits: [triangleOrbit(1 / 6, 1 / 6)] },
    {
      degree: 4,
      orbits: [
        triangleOrbit(0.4459484909159649, 0.22338158967801147 / 2),
        triangleOrbit(0.09157621350977074, 0.10995174365532187 / 2),
      ],
    },
  ],
  3: [
    { degree: 1, orbits: [cornerOrbit(1 / 4, 1 / 6)] },
    { degree: 2, orbits: [cornerOrbit((5 - Math.sqrt(5)) / 20, 1 / 24)] },
    {
      degree: 5,
      orbits: [
        cornerOrbit(0.3108859192633006, 0.018781320953002643),
        cornerOrbit(0.09273525031089122, 0.012248840519393659),
        edgeOrbit(0.04550370412564965, 0.007091003462846911),
      ],
    },
  ],
};

const knownRules = new Map<string, QuadratureRule>();

/** A rule that is exact for polynomials up to `degree` on the reference segment, triangle or tetrahedron. */
export function simplexRule(dimension: 1 | 2 | 3, degree: number): QuadratureRule {
  const key = `${dimension} ${degree}`;
  if (!knownRules.has(key)) {
    const symmetric = symmetricRules[dimension].find((rule) => rule.degree >= degree);
    knownRules.set(key, symmetric ? expandOrbits(symmetric.orbits) : collapsedGauss(dimension, degree));
  }
  return knownRules.get(key)!;
}

export function expandOrbits(orbits: Orbit[]): QuadratureRule {
  const rule: QuadratureRule = { points: [], weights: [] };
  for (const [coordinates, weight] of orbits) {
    for (const [, xi, eta, zeta = 0] of distinctOrders(coordinates)) {
      rule.points.push([xi, eta, zeta]);
      rule.weights.push(weight);
    }
  }
  return rule;
}

function distinctOrders(values: number[]): number[][] {
  if (values.length === 0) return [[]];
  return [...new Set(values)].flatMap((first) =>
    distinctOrders(values.toSpliced(values.indexOf(first), 1)).map((rest) => [first, ...rest]),
  );
}

/** A simplex is a stack of shrinking simplices of one dimension less, each with (1 − t)^(dimension − 1) of the measure. */
function collapsedGauss(dimension: number, degree: number): QuadratureRule {
  if (dimension === 0) return { points: [[0, 0, 0]], weights: [1] };
  const base = dimension === 3 ? simplexRule(2, degree) : collapsedGauss(dimension - 1, degree);
  const rule: QuadratureRule = { points: [], weights: [] };
  for (const [t, weight] of gaussLegendre(Math.ceil((degree + dimension) / 2))) {
    base.points.forEach((point, k) => {
      rule.points.push(point.map((x, axis) => (axis === dimension - 1 ? t : x * (1 - t))) as Vector);
      rule.weights.push(weight * base.weights[k] * (1 - t) ** (dimension - 1));
    });
  }
  return rule;
}

/** Points and weights on [0, 1], by Newton's method on the Legendre polynomial. */
export function gaussLegendre(count: number): [number, number][] {
  return Array.from({ length: count }, (_, k) => {
    let x = Math.cos((Math.PI * (k + 0.75)) / (count + 0.5));
    let slope = 1;
    for (let step = 0; step < 8; step++) {
      let [lower, value] = [1, x];
      for (let n = 2; n <= count; n++) [lower, value] = [value, ((2 * n - 1) * x * value - (n - 1) * lower) / n];
      slope = (count * (x * value - lower)) / (x * x - 1);
      x -= value / slope;
    }
    return [(1 - x) / 2, 1 / ((1 - x * x) * slope * slope)];
  });
}
