import type { Vector } from '../../../src/project/model.ts';
import { InputError } from '../../../src/project/problems.ts';
import { add, distance, norm, scale, unit } from '../../../src/project/vector.ts';
import type { Ball } from '../../mesh/bounds.ts';
import type { Solution } from '../../physics/solution.ts';
import { independentCount, locateAll, sourceIn } from '../air-region.ts';
import {
  extentOf,
  fluxDensityAt,
  forEachNode,
  forEachVolume,
  namesOf,
  sweptLength,
  type BodyPoint,
} from '../bodies.ts';
import { withDerivative } from '../combine.ts';
import { isInCell, planFields } from '../field-points.ts';
import { ballRule, ballSpace, fitHarmonics, greatestInBall, rimOf } from '../harmonic-fit.ts';
import { fieldDegree, type Evaluator, type OutputOf, type PlanContext, type Sensitivity } from '../plan.ts';
import { spreadOf } from '../spread.ts';

const PPM = 1e6;
/** The share of the spread that the misfit may reach without a warning. */
const DOUBTFUL_MISFIT = 0.25;
const FEWEST_CELLS = { 2: 20, 3: 100 };
/** A soft extreme is sought on the rim, and at one in so many of the points inside. */
const SPARSE = 7;

/** (greatest |B| − least |B|) / mean |B|. */
export function planHomogeneity({ region, softness }: OutputOf<'homogeneity'>, context: PlanContext): Evaluator {
  return region.type === 'body' ? planInBody(region.body, softness, context) : planInBall(region, softness, context);
}

function planInBody(body: number, softness: number | undefined, context: PlanContext): Evaluator {
  const extent = extentOf([body], context);
  const [nodes, samples, volumes]: [BodyPoint[], BodyPoint[], number[]] = [[], [], []];
  forEachNode(context, extent, (point) => nodes.push(point));
  forEachVolume(context, extent, fieldDegree(context.model) + 1, (point, volume) => {
    samples.push(point);
    volumes.push(volume);
  });
  const read = (solution: Solution) => {
    const [atNodes, fields] = [nodes, samples].map((points) => points.map((point) => fluxDensityAt(solution, point)));
    return ratioOf({ candidates: atNodes, fields, volumes, softness }, context);
  };
  return withDerivative(
    ({ solution }) => read(solution).result,
    (solution, [factor], visit) => {
      const { byCandidates, byFields } = read(solution).derivatives(factor);
      byCandidates.forEach((derivative, k) => visit(nodes[k], derivative));
      byFields.forEach((derivative, k) => visit(samples[k], derivative));
    },
  );
}

function planInBall(ball: Ball, softness: number | undefined, context: PlanContext): Evaluator {
  const { model, path, warn } = context;
  const { dimension, place, turn, turnBack } = ballSpace(model, ball);
  // Off an axis of revolution, the ball is a ring with a round section.
  const isRing = model.dimension === 'axisymmetric' && dimension === 2;
  const exists = (at: Vector): boolean => !isRing || place(at)[0] >= 0;
  const rule = ballRule(dimension).filter(({ at }) => exists(at));
  const points = rule.map(({ at }) => at);
  const volumes = rule.map(({ at, weight }) => weight * (isRing ? sweptLength(model, place(at)) : 1));
  const rim = rimOf(rule);
  const samples = locateAll(points.map(place), 'ball', context);
  const cells = independentCount(samples);

  const depth = (point: Vector): number => ball.radius - distance(point, ball.center);
  const source = sourceIn({ bounds: ball, depth, size: ball.radius, samples }, context);
  if (source !== undefined) {
    const message = `${namesOf(model, [source])} reaches into the ball, and the field in it counts towards the spread.`;
    warn({ path: `${path}.radius`, message });
  }
  const canFit = source === undefined && !isRing;
  const surface = canFit ? [] : rim.map((k) => unit(points[k])).filter(exists);
  const onSurface = locateAll(surface.map(place), 'ball', context);
  const readAll = planFields([...samples, ...onSurface], context);

  function read(solution: Solution) {
    const all = readAll(solution);
    const fields = points.map((point, k) => turn(all[k], point));
    if (!canFit) {
      const candidates = [...fields, ...all.slice(points.length)];
      return { fields, fit: undefined, places: [], ...ratioOf({ candidates, fields, volumes, softness }, context) };
    }
    const fit = fitHarmonics({ dimension, rule, fields, cells });
    const places = softness
      ? [...points.filter((_, k) => k % SPARSE === 0), ...rim.map((k) => unit(points[k]))]
      : [-1, 1].map((sign) => greatestInBall((at) => sign * norm(fit(at)), points, dimension).at);
    return { fields, fit, places, ...ratioOf({ candidates: places.map(fit), fields, volumes, softness }, context) };
  }

  const derivative: Sensitivity = (solution, [factor], visit) => {
    const { fit, places, derivatives } = read(solution);
    const { byCandidates, byFields } = derivatives(factor);
    const through = fit?.derivatives(places.map((at, k) => ({ at, weight: byCandidates[k] }))) ?? byCandidates;
    samples.forEach(
      (sample, k) => isInCell(sample) && visit(sample, turnBack(add(byFields[k], through[k]), points[k])),
    );
    onSurface.forEach((sample, k) => isInCell(sample) && visit(sample, byCandidates[samples.length + k]));
  };

  const evaluate: Evaluator = ({ solution }) => {
    const { fields, fit, mean, result } = read(solution);
    if (!fit) return result;
    const misfits = rim.map((k) => volumes[k] * distance(fit(points[k]), fields[k]) ** 2);
    const error = (PPM * Math.sqrt(sum(misfits) / sum(rim.map((k) => volumes[k])))) / mean;
    const doubt =
      cells < FEWEST_CELLS[context.mesh.dimension]
        ? `The ball meets only ${cells} of the mesh's cells, too few to resolve the spread.`
        : error > Math.max(DOUBTFUL_MISFIT * result.value, 0.01) &&
          `The mesh's noise in the ball, ${Number(error.toPrecision(2))} ppm, is not small beside the spread.`;
    if (doubt) warn({ path, message: `${doubt} Raise "mesh.order" or "mesh.refinement".` });
    return { ...result, error };
  };
  return withDerivative(evaluate, derivative);
}

const sum = (values: number[]): number => values.reduce((a, b) => a + b, 0);

/** The spread of the `candidates`' magnitudes over the mean magnitude of the `fields`, which stand for `volumes`. */
function ratioOf(
  {
    candidates,
    fields,
    volumes,
    softness,
  }: Record<'candidates' | 'fields', Vector[]> & { volumes: number[]; softness?: number },
  { path }: PlanContext,
) {
  const volume = sum(volumes);
  const mean = sum(fields.map((field, k) => volumes[k] * norm(field))) / volume;
  if (mean === 0)
    throw new InputError({ path, message: 'There is no field in this region, so it has no homogeneity.' });
  const { spread, rates } = spreadOf(candidates.map(norm), softness);
  const along = (field: Vector, size: number): Vector => scale(field, size / (norm(field) || 1));
  return {
    mean,
    result: { value: (PPM * spread) / mean, unit: 'ppm' },
    derivatives: (factor: number) => ({
      byCandidates: candidates.map((field, k) => along(field, (factor * PPM * rates[k]) / mean)),
      byFields: fields.map((field, k) => along(field, (-factor * PPM * spread * volumes[k]) / (volume * mean ** 2))),
    }),
  };
}
