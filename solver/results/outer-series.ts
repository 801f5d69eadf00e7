/**
 * Outside a ball that holds all sources, their field is a series of multipoles. Fitted to the meshed air, it stays accurate at
 * any distance, which the field in the far cells does not. Kelvin's inversion in the ball makes it a harmonic polynomial.
 */
import type { Vector } from '../../src/project/model.ts';
import { distance, dot, norm, scale, subtract, unit, vectorAt } from '../../src/project/vector.ts';
import type { Ball } from '../mesh/bounds.ts';
import type { Solution } from '../physics/solution.ts';
import { hasNetCurrent } from '../physics/unbounded.ts';
import { independentCount, locateAll } from './air-region.ts';
import { extentWithTwins, isSource } from './bodies.ts';
import { isInCell, planFields } from './field-points.ts';
import { ballRule, ballSpace, fitHarmonics, greatestInBall, rimOf, type HarmonicFit } from './harmonic-fit.ts';
import type { PlanContext, Sensitivity } from './plan.ts';
import { sideVertices } from '../mesh/topology.ts';

/** The ball is this much larger than the sources, so that the series converges fast. */
const CLEARANCE = 1.4;
/** The shell of air that the series is fitted in reaches at least and at most these multiples of the ball's radius. */
const [THINNEST, THICKEST] = [1.1, 2];
/** A ray is searched inwards from 2 to this power radii. */
const [DOUBLINGS, BISECTIONS] = [40, 16];

export interface OuterSeries {
  ball: Ball;
  /** The sources' field, without the applied one, at points outside the ball. */
  field(solution: Solution): (point: Vector) => Vector;
  /** Hands `visit` the derivative of `weight` · that field at `point` by B at each point that the series is fitted to. */
  derivative(solution: Solution, point: Vector, weight: Vector, visit: Parameters<Sensitivity>[2]): void;
  /** The greatest distance from `center` at which the sources' field outside the ball is `level`; -1 if it is weaker. */
  reach(solution: Solution, level: number, center: Vector): number;
}

/** There is none unless space is open, enough air is meshed, and bodies are the only sources. */
export function planOuterSeries(context: PlanContext): OuterSeries | undefined {
  const { model, mesh } = context;
  if (!mesh.farField || model.boundaries?.length) return undefined;
  const { center, facets } = mesh.farField;
  let meshed = Infinity;
  for (let k = 0; 3 * k < facets.length; k++) meshed = Math.min(meshed, 1 / norm(vectorAt(facets, k)));
  const ball = { center, radius: CLEARANCE * radiusOfSources(center, context) };
  if (ball.radius === 0 || meshed < THINNEST * ball.radius) return undefined;

  const { dimension, place, turn, turnBack } = ballSpace(model, ball);
  const invert = (at: Vector): Vector => scale(at, 1 / dot(at, at));
  const kelvinFactor = (at: Vector): number => norm(at) ** (dimension - 2);
  const rule = ballRule(dimension, Math.max(ball.radius / meshed, 1 / THICKEST));
  const samples = locateAll(
    rule.map(({ at }) => place(invert(at))),
    'air',
    context,
  ).filter(isInCell);
  const [cells, read] = [independentCount(samples), planFields(samples, context)];
  // No field falls off more slowly than a dipole's, but for that of a current with no return.
  const lowest = hasNetCurrent(model) ? 1 : 2;

  function fitTo(solution: Solution): HarmonicFit {
    const fields = read(solution).map((B, k) => {
      const own = subtract(B, solution.appliedField);
      return scale(turn(own, rule[k].at), 1 / kelvinFactor(rule[k].at));
    });
    return fitHarmonics({ dimension, rule, fields, cells }, lowest);
  }

  // A revolved ball has its pole along the mesh's second axis, and the mesh in its plane y = 0.
  const arrange = ([x, y, z]: Vector): Vector => (dimension > mesh.dimension ? [x, z, y] : [x, y, z]);
  const inverted = (point: Vector): Vector => invert(arrange(scale(subtract(point, center), 1 / ball.radius)));

  return {
    ball,
    derivative(solution, point, weight, visit) {
      const at = inverted(point);
      fitTo(solution)
        .derivatives([{ at, weight: scale(arrange(weight), kelvinFactor(at)) }])
        .forEach((own, k) => visit(samples[k], scale(turnBack(own, rule[k].at), 1 / kelvinFactor(rule[k].at))));
    },
    field(solution) {
      const fit = fitTo(solution);
      return (point) => {
        const at = inverted(point);
        return arrange(scale(fit(at), kelvinFactor(at)));
      };
    },
    reach(solution, level, from) {
      const fit = fitTo(solution);
      const isAbove = (at: Vector): boolean => kelvinFactor(at) * norm(fit(at)) >= level;
      const directions = rimOf(rule).map((k) => unit(rule[k].at));
      // In the inverted ball, smaller is farther. Nothing is as strong as the level inside `clear`.
      let clear = 1;
      for (let k = 0; k < DOUBLINGS && directions.some((ray) => isAbove(scale(ray, clear))); k++) clear /= 2;
      const reachAlong = (towards: Vector): number => {
        const ray = unit(towards);
        let [below, above] = [clear / 2, clear / 2];
        while (!isAbove(scale(ray, above))) {
          if (above === 1) return -1;
          [below, above] = [above, Math.min(1.5 * above, 1)];
        }
        for (let step = 0; step < BISECTIONS; step++) {
          const middle = (below + above) / 2;
          if (isAbove(scale(ray, middle))) above = middle;
          else below = middle;
        }
        return distance(place(scale(ray, 1 / above)), from);
      };
      return greatestInBall(reachAlong, directions, dimension).best;
    },
  };
}

function radiusOfSources(center: Vector, { model, mesh }: PlanContext): number {
  const { cells, facets } = extentWithTwins(
    mesh,
    [...model.bodies.keys()].filter((body) => isSource(model, model.bodies[body])),
  );
  const corners = mesh.dimension + 1;
  let radius = 0;
  const reach = (vertex: number): void =>
    void (radius = Math.max(radius, distance(vectorAt(mesh.points, vertex), center)));
  for (const cell of cells) mesh.cells.subarray(corners * cell, corners * (cell + 1)).forEach(reach);
  for (const facet of facets) sideVertices(mesh, mesh.sheets![facet].sides[0]).forEach(reach);
  return radius;
}
