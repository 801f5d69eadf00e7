import type { Vector } from '../../../src/project/model.ts';
import { between, distance } from '../../../src/project/vector.ts';
import { CellMap, facetPoint, referenceCorners } from '../../mesh/cell-map.ts';
import { FAR_AIR, selectCells, type Mesh, type Side } from '../../mesh/mesh.ts';
import { reachInAir } from '../air-reach.ts';
import { isMagnetic } from '../bodies.ts';
import { lattice } from '../lattice.ts';
import { planOuterSeries } from '../outer-series.ts';
import type { Evaluator, OutputOf, PlanContext } from '../plan.ts';
import { outerSides } from '../surfaces.ts';

const DIVISIONS = { 2: 8, 3: 4 };
const BISECTIONS = 30;
/** The last far cells end at infinity, so all cells are read this share of the way in from their sides. */
const INSET = 1e-7;
/** Within a cell, the field is taken to stay below this multiple of the greatest at its corners and middle. */
const OVERSHOOT = 2;

/** The stray field at a point of a cell, over the level. */
type Strength = (cell: number, reference: Vector) => number;

/** The greatest distance from the centre at which |B − applied field| is `level` or more, outside magnetic bodies. */
export function planStrayField({ level, center }: OutputOf<'strayField'>, context: PlanContext): Evaluator {
  const { model, mesh, path, warn } = context;
  const magnetic = model.bodies.map(isMagnetic);
  const series = planOuterSeries(context);
  const reachBeyond = mesh.isBare ? reachInAir : series?.reach;
  const cells = selectCells(mesh, (region) => !magnetic[region] && !(series && region === FAR_AIR));
  const walls = mesh.farField ? [] : outerSides(model, mesh).filter(({ cell }) => !magnetic[mesh.regions[cell]]);
  const say = (message: string): void => warn({ path: `${path}.level`, message });

  return ({ solution }) => {
    const map = new CellMap(mesh);
    const strength: Strength = (cell, reference) =>
      series && distance(map.moveTo(cell, ...reference).position, series.ball.center) > series.ball.radius
        ? 0
        : distance(solution.fluxDensity(cell, reference), model.appliedField) / level;
    const { reach, cell } = searchCells(mesh, cells, strength, center, reachBeyond?.(solution, level, center) ?? -1);

    const isReached = ({ cell, local }: Side): boolean =>
      referenceCorners
        .slice(0, mesh.dimension)
        .some((at) => strength(cell, facetPoint(mesh.dimension, local, at)) >= 1);
    if (reach < 0) say('Outside the magnetic bodies the field is nowhere this strong, so its reach is given as zero.');
    if (walls.some(isReached))
      say('The field is still this strong at the wall, which cuts its reach short. Use an open "exterior".');
    if (mesh.regions[cell] === FAR_AIR)
      say('This level lies beyond the mesh, where its reach may be far too great. Mesh more of the air.');
    return { value: Math.max(reach, 0), unit: 'm' };
  };
}

/** The farthest point of these cells at which the strength is one, if it is beyond `reach`; and its cell, or -1. */
function searchCells(mesh: Mesh, cells: Int32Array, strength: Strength, center: Vector, reach: number) {
  const { dimension } = mesh;
  const share = 1 / (dimension + 1);
  const middle: Vector = [share, share, dimension === 3 ? share : 0];
  const inset = (points: Vector[]): Vector[] => points.map((point) => between(point, middle, INSET));
  const coarse = [...inset(lattice(dimension, 1).points), middle];
  const { points, simplices } = lattice(dimension, DIVISIONS[dimension]);
  const fine = inset(points);
  const neighbours = fine.map((_, k) => [...new Set(simplices.filter((simplex) => simplex.includes(k)).flat())]);

  const map = new CellMap(mesh);
  const reachOf = (cell: number, reference: Vector): number =>
    distance(map.moveTo(cell, ...reference).position, center);
  const crossing = (cell: number, above: Vector, below: Vector): number => {
    for (let step = 0; step < BISECTIONS; step++) {
      const halfway = between(above, below, 0.5);
      if (strength(cell, halfway) >= 1) above = halfway;
      else below = halfway;
    }
    return reachOf(cell, above);
  };

  let best = { reach, cell: -1 };
  const bounded = Array.from(cells, (cell) => ({ cell, bound: Math.max(...coarse.map((at) => reachOf(cell, at))) }));
  for (const { cell, bound } of bounded.sort((a, b) => b.bound - a.bound)) {
    if (bound <= best.reach) break;
    if (!coarse.some((at) => OVERSHOOT * strength(cell, at) >= 1)) continue;
    const isAbove = fine.map((at) => strength(cell, at) >= 1);
    const reaches = fine.map((at) => reachOf(cell, at));
    fine.forEach((at, k) => {
      if (!isAbove[k]) return;
      const beyond = neighbours[k].filter((other) => !isAbove[other] && reaches[other] > best.reach);
      const found = Math.max(reaches[k], ...beyond.map((other) => crossing(cell, at, fine[other])));
      if (found > best.reach) best = { reach: found, cell };
    });
  }
  return best;
}
