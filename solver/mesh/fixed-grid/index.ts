/** A 2D mesh that stays as it is while faces move through its cells. See docs/fixed-grid.md. */
import { followedBodies, surroundingsOf } from '../../../src/project/fixed-grid.ts';
import type { Model, Vector } from '../../../src/project/model.ts';
import { quote } from '../../../src/project/names.ts';
import { SolveError, type Problem } from '../../../src/project/problems.ts';
import { add, between, distance, scale, subtract } from '../../../src/project/vector.ts';
import { locate, pointFinder } from '../locate.ts';
import { AIR, type Mesh } from '../mesh.ts';
import { ModelledPart } from '../modelled-part.ts';
import { chordsOf, cornersOf, CutCells } from './cut-cells.ts';
import { figureOf, type Figure, type Stroke } from './figure.ts';
import { measure } from './polygons.ts';
import { hasArea, isSame, keepsTo, type Zone } from './zones.ts';

/** In cells: the thickness below which a wall is too thin, and the length below which it is only the tip of a corner. */
const [THINNEST, SHORTEST] = [2, 4];
/** A straight face is looked at in so many places, and a curved one at each chord. */
const PLACES = 128;

export class FixedGrid {
  /** With air in the zones. */
  readonly mesh: Mesh;
  private readonly model: Model;
  private readonly zones: Zone[];
  private readonly zoned: Mesh;
  private readonly figures: (Figure | undefined)[];

  /** `zoned` is what `meshAroundZones` gave. */
  constructor(model: Model, zones: Zone[], zoned: Mesh) {
    [this.model, this.zones, this.zoned] = [model, zones, zoned];
    this.mesh = { ...zoned, regions: zoned.regions.map((region) => (region < model.bodies.length ? region : AIR)) };
    const [followed, last] = [followedBodies(model), zones.at(-1)?.body ?? -1];
    this.figures = model.bodies.map(({ shape }, k) => (k > last || followed.has(k) ? undefined : figureOf(shape!)));
  }

  /** Undefined if the design differs from the meshed one outside the zones. */
  cut(model: Model): CutCells | undefined {
    if (!isSame(surroundingsOf(model), surroundingsOf(this.model))) return undefined;
    const figures = [...this.figures];
    for (const [body, { shape }] of model.bodies.entries()) {
      if (isSame(shape, this.model.bodies[body].shape)) continue;
      const zone = this.zones.find((own) => own.body === body);
      if (!zone || !keepsTo(zone, (figures[body] = figureOf(shape!)).strokes)) return undefined;
    }
    return new CutCells(model, this.zoned, figures);
  }

  /** Throws if a moving face cuts into a body that the mesh follows. */
  refuseTrespass(cut: CutCells): void {
    const [{ bodies }, followed] = [this.model, followedBodies(this.model)];
    for (const { body, stroke } of this.movingStrokes(cut)) {
      for (const { at } of placesAlong(stroke)) {
        const regions = locate(this.zoned, at).map(({ cell }) => this.zoned.regions[cell]);
        if (regions.length === 0 || regions.some((region) => region > body || region === AIR)) continue;
        const other = Math.min(...regions);
        const cause = other < body && followed.get(other);
        const what = cause ? `${quote(bodies[other].name)}, as ${cause}` : 'a body that the mesh must follow';
        const message = `On a fixed grid, a moving face of ${quote(bodies[body].name)} cannot cut into ${what}.`;
        throw new SolveError({ path: `bodies[${body}].shape`, message });
      }
    }
  }

  /** A cut cell acts as air towards flux along the face, so a wall of few cells carries too little. */
  thinWalls(cut: CutCells, isWall: (region: number) => boolean): Problem[] {
    const [find, part] = [pointFinder(this.zoned), new ModelledPart(this.model)];
    const regionAt = (point: Vector): number | undefined => {
      const folded = part.fold(point);
      const cell = find(folded)?.cell;
      return cell === undefined ? undefined : cut.regionAt(cell, folded);
    };
    const isOpen = (region?: number): boolean => region !== undefined && !isWall(region);
    const wallAt = (at: Vector, step: Vector): number | undefined => {
      const across = (cells: number) => regionAt(add(at, scale(step, cells)));
      const wall = across(1e-3);
      if (wall === undefined || !isWall(wall) || !isOpen(across(-1e-3))) return undefined;
      return [0.25, 0.5, 0.75, 1].some((share) => isOpen(across(share * THINNEST))) ? wall : undefined;
    };
    const thin = new Set<number>();
    let run = 0;
    for (const { at, normal, length } of this.movingStrokes(cut).flatMap(({ stroke }) => placesAlong(stroke))) {
      const cell = find(at)?.cell;
      if (cell === undefined || !cut.isInZone(cell)) continue;
      const size = Math.sqrt((4 / Math.sqrt(3)) * measure(cornersOf(this.zoned, cell)).area);
      const wall = wallAt(at, scale(normal, size)) ?? wallAt(at, scale(normal, -size));
      run = wall === undefined ? 0 : run + length / size;
      if (run > SHORTEST) thin.add(wall!);
    }
    return [...thin].map((body) => ({
      path: `bodies[${body}]`,
      message:
        `The search met designs in which ${quote(this.model.bodies[body].name)} is thinner than two cells of the fixed grid. ` +
        'It carries too little flux there, which may have misled the search. Add a finer level, or use "movingMesh".',
    }));
  }

  private movingStrokes({ figures }: CutCells): { body: number; stroke: Stroke }[] {
    return this.zones.flatMap(({ body, hulls }) =>
      figures[body]!.strokes.filter((_, k) => hasArea(hulls[k])).map((stroke) => ({ body, stroke })),
    );
  }
}

/** The middles of short pieces of a stroke. */
function placesAlong({ points }: Stroke): { at: Vector; normal: Vector; length: number }[] {
  const count = points.length > 2 ? 1 : PLACES;
  return chordsOf(points).flatMap(([from, to]) => {
    const [[x, y], length] = [subtract(to, from), distance(from, to)];
    return Array.from({ length: length > 0 ? count : 0 }, (_, k) => ({
      at: between(from, to, (k + 0.5) / count),
      normal: scale([y, -x, 0], 1 / length),
      length: length / count,
    }));
  });
}
