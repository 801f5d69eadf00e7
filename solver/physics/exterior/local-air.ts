/**
 * The energy that the air would have if it answered each panel's flux by itself alone, as it does for the shortest waves. That is sparse,
 * so it goes into the matrix that preconditioners see. The dense part of the system takes it out again.
 */
import { distance, vectorAt } from '../../../src/project/vector.ts';
import type { HoleTerm } from '../../bem/coupling.ts';
import { panelCount, type Surface } from '../../bem/surface.ts';
import { curlingFunctions, fluxCoefficients } from '../../bem/traces.ts';
import { gatherUnknowns, POINT_SIZE, type Sampling } from '../../fem/sampling.ts';
import type { Space } from '../../fem/space.ts';
import { share, zeros } from '../../kernels/memory.ts';
import type { AirSpace } from './air-space.ts';

/** The depth to which a panel's flux reaches into the air, as a share of the panel's least height. */
const REACH = 0.45;

/** For each coefficient of `Traces.flux`, the factor of its square in ∫ |B|². */
export function localWeights(surface: Surface, order: number): Float64Array {
  const degrees = Array.from({ length: order }, (_, degree) => new Array<number>(degree + 1).fill(degree)).flat();
  const weights = new Float64Array(degrees.length * panelCount(surface));
  for (let panel = 0; panel < panelCount(surface); panel++) {
    const [a, b, c] = [0, 1, 2].map((k) => vectorAt(surface.nodes, 6 * panel + k));
    const longest = Math.max(distance(a, b), distance(a, c), distance(b, c));
    degrees.forEach((degree, k) => (weights[degrees.length * panel + k] = REACH / (1 + degree) / longest));
  }
  return weights;
}

/** Each coefficient of a panel's flux is a point, with that weight. */
export function sampleLocalAir(space: Space, { surface, sides }: AirSpace): Sampling {
  const [functions, onFacets] = [fluxCoefficients(space), curlingFunctions(space)];
  const [size, pointsPerCell] = [functions.length, functions[0].length];
  const table = zeros(3 * size * pointsPerCell);
  functions.forEach((own, n) => own.forEach((value, point) => (table[3 * (size * point + n)] = value)));
  const weights = localWeights(surface, space.element.order);
  const gathered = gatherUnknowns(space, size * sides.length, (k) => {
    const { cell, local } = sides[Math.floor(k / size)];
    return space.element.value.size * cell + onFacets[local][k % size];
  });
  const counts = { cellCount: sides.length, pointsPerCell, pointCount: weights.length, functionsPerCell: size };
  return { space, ...counts, ...gathered, table, geometry: geometryOf(weights) };
}

/** As one cell with one point. Without it, the matrix would give a flux through a ring's hole no energy. */
export function sampleHole(space: Space, { unknowns, values, weight }: HoleTerm): Sampling {
  const table = zeros(3 * values.length);
  values.forEach((value, k) => (table[3 * k] = value));
  const counts = { cellCount: 1, pointsPerCell: 1, pointCount: 1, functionsPerCell: values.length };
  return { space, ...counts, unknowns: share(unknowns), table, geometry: geometryOf(Float64Array.of(weight)) };
}

/** Each point's first component, with a weight. */
function geometryOf(weights: Float64Array): Float64Array {
  const geometry = zeros(POINT_SIZE * weights.length);
  weights.forEach((weight, point) => geometry.set([1, 0, 0, 0, 0, 0, 0, 0, 0, weight], POINT_SIZE * point));
  return geometry;
}
