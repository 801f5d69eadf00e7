/** The zones that moving faces sweep, and a mesh that follows everything outside them. */
import { followedBodies } from '../../../src/project/fixed-grid.ts';
import type { Body, Model, Output, Shape, Vector } from '../../../src/project/model.ts';
import { InputError, ProblemError, SolveError, type Problem } from '../../../src/project/problems.ts';
import { add, between, distance, subtract } from '../../../src/project/vector.ts';
import type { MeshOptions, MeshResult } from '../gmsh/mesh-from-shapes.ts';
import { findings } from '../gmsh/model-script.ts';
import { meshModel } from '../mesh-model.ts';
import { AIR } from '../mesh.ts';
import { depth, ModelledPart } from '../modelled-part.ts';
import { figureOf, type Stroke } from './figure.ts';
import { convexHull, holds, measure } from './polygons.ts';

export interface Zone {
  body: number;
  /** For each stroke of the body that moves, the hull of all its places. That of a side which slides along itself is a line. */
  hulls: (Vector[] | undefined)[];
  /** As they were meshed. */
  strokes: Stroke[];
}

/** A zone reaches beyond the bounds by this share of them, so that a face at a bound does not lie along the cells' edges. */
const MARGIN = 0.03;
/** A zone has as many cells as a square with this many along its side. */
const CELLS_ACROSS = 50;

const areAlike = (a: Stroke[], b: Stroke[]): boolean =>
  a.length === b.length && a.every(({ controls }, k) => controls.length === b[k].controls.length);

export const isSame = (a: unknown, b: unknown): boolean => a === b || JSON.stringify(a) === JSON.stringify(b);

/** Points whose hull holds the smooth path through some evenly spaced places, and its margins. */
function around(path: Vector[]): Vector[] {
  // Between two places, a path strays from the chord by a quarter of this.
  const bends = path.slice(1, -1).map((place, k) => subtract(place, between(path[k], path[k + 2], 0.5)));
  const beyond = [0, -1].map((end) => between(path.at(end)!, path.at(-1 - end)!, -MARGIN));
  const places = [beyond[0], ...path, beyond[1]];
  const bendAt = (k: number): Vector => bends[Math.min(Math.max(k - 2, 0), bends.length - 1)] ?? [0, 0, 0];
  return places.flatMap((place, k) => [place, add(place, bendAt(k))]);
}

/** All that a point reaches as the variables act together, if their effects add up. `paths` has its places under each alone. */
function reachOf(point: Vector, paths: Vector[][]): Vector[] {
  let reach = [point];
  for (const path of paths.filter((places) => places.some((place) => distance(place, point) > 0))) {
    const shifts = [point, ...around(path)].map((place) => subtract(place, point));
    reach = convexHull(reach.flatMap((corner) => shifts.map((shift) => add(corner, shift))));
  }
  return reach;
}

/** `ranges` has, for each variable, the model at some values from its least to its greatest. */
export function zonesOf(model: Model, ranges: Model[][]): Zone[] {
  const followed = followedBodies(model);
  return model.bodies.flatMap(({ shape }, body) => {
    const shapes = ranges
      .map((range) => range.map(({ bodies }) => bodies[body].shape!))
      .filter((range) => range.some((other) => !isSame(other, shape)));
    if (shapes.length === 0 || followed.has(body)) return [];
    const { strokes } = figureOf(shape!);
    const moved = shapes.map((range) =>
      range.map((other) => figureOf(other).strokes).filter((other) => areAlike(other, strokes)),
    );
    const hulls = strokes.map(({ controls }, k) => {
      const pathsOf = (n: number): Vector[][] => moved.map((range) => range.map((other) => other[k].controls[n]));
      const reaches = controls.map((point, n) => reachOf(point, pathsOf(n)));
      return reaches.some(({ length }) => length > 1) ? convexHull(reaches.flat()) : undefined;
    });
    return [{ body, hulls, strokes }];
  });
}

/** Whether a body with these strokes is, outside its zone, as it was meshed. */
export const keepsTo = ({ hulls, strokes }: Zone, others: Stroke[]): boolean =>
  areAlike(strokes, others) &&
  others.every(({ controls }, k) =>
    hulls[k] ? controls.every((point) => holds(hulls[k]!, point)) : isSame(controls, strokes[k].controls),
  );

export const hasArea = (hull: Vector[] | undefined): hull is Vector[] => hull !== undefined && hull.length > 2;

/** A body of air over the zone, but for the earlier bodies that the mesh must follow. Later ones cover it anyway. */
function coverOf(model: Model, { body, hulls }: Zone): Body | undefined {
  const { cuts } = new ModelledPart(model);
  const areas = hulls.filter(hasArea).filter((hull) => cuts.every((cut) => hull.some((at) => depth(cut, at) > 0)));
  if (areas.length === 0) return undefined;
  const outlines = areas.map((hull): Shape => ({
    type: 'outline',
    segments: hull.map((to) => ({ type: 'line', to })),
  }));
  const whole: Shape = outlines.length > 1 ? { type: 'union', of: outlines } : outlines[0];
  const spared = [...followedBodies(model).keys()].filter((other) => other < body).map((k) => model.bodies[k].shape!);
  const side = Math.sqrt(areas.reduce((sum, hull) => sum + measure(hull).area, 0));
  const { name, meshSize = model.mesh.size ?? Infinity } = model.bodies[body];
  return {
    name: `the zone in which ${name} moves`,
    material: { name: 'air', relativePermeability: 1, conductivity: 0, remanence: 0 },
    shape: spared.length > 0 ? { type: 'difference', of: [whole, ...spared] } : whole,
    meshSize: Math.min(meshSize, side / (CELLS_ACROSS * model.mesh.refinement)),
  };
}

/** Those that ask for cell sizes, with their bodies' new numbers. */
const renumbered = (outputs: Output[], regions: number[]): Output[] =>
  JSON.parse(JSON.stringify(outputs.filter((output) => !('bodies' in output))), (key, value: unknown) =>
    key === 'body' ? regions.indexOf(value as number) : value,
  );

/** The cells in the zone of body b get the region `model.bodies.length + b`. */
export async function meshAroundZones(model: Model, zones: Zone[], options: MeshOptions): Promise<MeshResult> {
  const [count, followed] = [model.bodies.length, followedBodies(model)];
  let parts = model.bodies.flatMap((body, region) => {
    const zone = zones.find((own) => own.body === region);
    const cover = zone && coverOf(model, zone);
    return [{ body, region }, ...(cover ? [{ body: cover, region: count + region }] : [])];
  });
  const placeOf = (path: string): number => Number(/^bodies\[(\d+)\]/.exec(path)?.[1]);
  const restored = ({ path, message }: Problem): Problem => ({
    path: path.replace(/^bodies\[\d+\]/, () => `bodies[${parts[placeOf(path)].region % count}]`),
    message,
  });
  for (;;) {
    const regions = parts.map(({ region }) => region);
    try {
      const covered = { ...model, bodies: parts.map(({ body }) => body), outputs: renumbered(model.outputs, regions) };
      const { mesh } = await meshModel(covered, options);
      return { mesh: { ...mesh, regions: mesh.regions.map((own) => (own < 0 ? AIR : regions[own])) }, warnings: [] };
    } catch (error) {
      if (!(error instanceof ProblemError)) throw error;
      // A body may lie wholly in a zone, and a zone wholly under a body.
      const [{ path, message }] = error.problems;
      const lost = placeOf(path);
      const isHidden = findings.some((finding) => message.endsWith(`${finding}.`));
      if (!isHidden || !parts[lost] || followed.has(regions[lost]))
        throw new (error instanceof InputError ? InputError : SolveError)(...error.problems.map(restored));
      parts = parts.toSpliced(lost, 1);
    }
  }
}
