/** How far the sources' field reaches into air that has no cells. */
import type { Vector } from '../../src/project/model.ts';
import { add, cross, distance, scale, subtract, unit, vectorAt } from '../../src/project/vector.ts';
import { DIGITS } from '../bem/fields/source-sum.ts';
import { panelPoint } from '../bem/surface.ts';
import { scoped } from '../kernels/memory.ts';
import { ballAround, boundsOf } from '../mesh/bounds.ts';
import { pointFinder } from '../mesh/locate.ts';
import { AirSampler } from '../physics/exterior/air-field.ts';
import type { Solution } from '../physics/solution.ts';
import { flatPoints, outerPanels } from './field-points.ts';

const [DIRECTIONS, MOST_SHELLS, SHELL_RATIO] = [300, 100, 1.25];
/** Panels are looked at from this share of their size above them. */
const HOVER = 0.02;
/** Rays are followed from points that lie at least this share as far out as the farthest. */
const PROMISING = 0.75;
const [MOST_RAYS, BISECTIONS, ZOOMS] = [400, 14, 7];
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

const directions = Array.from({ length: DIRECTIONS }, (_, k): Vector => {
  const z = (2 * k + 1) / DIRECTIONS - 1;
  return [Math.sqrt(1 - z * z) * Math.cos(GOLDEN_ANGLE * k), Math.sqrt(1 - z * z) * Math.sin(GOLDEN_ANGLE * k), z];
});
const stencil = Array.from(
  { length: 27 },
  (_, k) => [1, 3, 9].map((place) => (Math.floor(k / place) % 3) - 1) as Vector,
);

/** The greatest distance from `center` at which |B − applied field| is `level` in the air; -1 if it is weaker everywhere. */
export const reachInAir = (solution: Solution, level: number, center: Vector): number =>
  scoped(() => {
    const { mesh, appliedField } = solution;
    const sampler = new AirSampler(solution, DIGITS.map);
    const find = pointFinder(mesh);
    function areAbove(points: Vector[]): boolean[] {
      const field = sampler.at(flatPoints(points));
      return points.map((point, k) => distance(vectorAt(field, k), appliedField) >= level && !find(point));
    }
    const thoseAbove = (points: Vector[]): Vector[] =>
      areAbove(points).flatMap((isAbove, k) => (isAbove ? [points[k]] : []));
    const farthestFirst = (points: Vector[]): Vector[] =>
      points.sort((a, b) => distance(b, center) - distance(a, center));

    /** The farthest place to which rays from the centre through these points stay above the level. */
    function pushOut(starts: Vector[]): Vector {
      const rays = starts.map((start) => ({ way: subtract(start, center), above: 1, below: SHELL_RATIO ** 2 }));
      for (let step = 0; step < BISECTIONS; step++) {
        const trials = rays.map(({ way, above, below }) => add(center, scale(way, (above + below) / 2)));
        areAbove(trials).forEach(
          (isAbove, k) => (rays[k][isAbove ? 'above' : 'below'] = (rays[k].above + rays[k].below) / 2),
        );
      }
      return farthestFirst(rays.map(({ way, above }) => add(center, scale(way, above))))[0];
    }

    const panels = outerPanels(mesh);
    const found = thoseAbove(
      Array.from(panels.orientations, (orientation, panel) => {
        const { position, tangents } = panelPoint(panels, panel, 1 / 3, 1 / 3);
        return add(position, scale(unit(cross(...tangents)), orientation * HOVER * distance(...tangents)));
      }),
    );
    const ball = ballAround(boundsOf(mesh.points));
    for (let shell = -2; shell < MOST_SHELLS; shell++) {
      const own = thoseAbove(directions.map((way) => add(ball.center, scale(way, ball.radius * SHELL_RATIO ** shell))));
      if (own.length === 0 && shell >= 0) break;
      found.push(...own);
    }
    if (found.length === 0) return -1;

    const least = PROMISING * distance(farthestFirst(found)[0], center);
    let best = pushOut(found.filter((point) => distance(point, center) >= least).slice(0, MOST_RAYS));
    for (let zoom = 0, step = 0.15 * distance(best, ball.center); zoom < 2 * ZOOMS; zoom++, step /= Math.SQRT2)
      best = pushOut([best, ...thoseAbove(stencil.map((offset) => add(best, scale(offset, step))))]);
    return distance(best, center);
  });
