/** What its surroundings allow a face: how far it can move, and whether it must stay symmetric. */
import type { Model, Vector } from '../../src/project/model.ts';
import { add, cross, distance, dot, norm, scale, subtract, unit } from '../../src/project/vector.ts';
import type { Plane, Surface } from '../../src/protocol/views.ts';
import { wireframe } from '../geometry/wireframe.ts';
import { hitDistance, type Ray } from '../viewport/ray.ts';
import { normalAt, placeOver, type FaceCopy } from './faces.ts';

/** `surfaces` are those of the bodies, and are needed in 3D only. */
export interface Surroundings {
  model?: Pick<Model, 'dimension' | 'bodies' | 'symmetry'>;
  surfaces: Surface[];
}

/** Two faces that move towards each other still leave a fifth of their gap. */
const SHARE_OF_GAP = 0.4;
const SHARE_OF_WIDTH = 0.1;
const PROBES = [0.05, 0.275, 0.5, 0.725, 0.95];

function mirrorsOf({ model }: Surroundings): Plane[] {
  const axis: Plane[] = model?.dimension === 'axisymmetric' ? [{ point: [0, 0, 0], normal: [1, 0, 0] }] : [];
  return [...axis, ...(model?.symmetry.planes ?? [])];
}

/** How far a ray in the plane runs until it crosses a segment. */
function crossingDistance({ origin, direction }: Ray, from: Vector, to: Vector): number {
  const [side, arm] = [subtract(to, from), subtract(from, origin)];
  const [along, share] = [side, direction].map((vector) => cross(arm, vector)[2] / cross(direction, side)[2]);
  return share >= 0 && share <= 1 ? along : Infinity;
}

/** How far the face may move either way, in metres, without meeting another face or a mirror plane. */
export function reachOf(copy: FaceCopy, around: Surroundings): number {
  const { model, surfaces } = around;
  const width = Math.min(...copy.face.sides.map(norm));
  // The facets of a round face lie a little off it.
  const near = copy.sweep && 'angle' in copy.sweep ? 0.02 * (Math.abs(copy.face.origin[0]) + width) : 1e-4 * width;
  const isSolid = model?.dimension === '3d';
  const edges = isSolid ? [] : (model?.bodies ?? []).flatMap(({ shape }) => (shape ? wireframe(shape) : []));

  function gapAlong(ray: Ray): number {
    const isAhead = (point: Vector): boolean => dot(subtract(point, ray.origin), ray.direction) > near;
    return [
      ...mirrorsOf(around).map(
        ({ point, normal }) => dot(subtract(point, ray.origin), normal) / dot(ray.direction, normal),
      ),
      ...(isSolid ? surfaces : []).map((surface) => hitDistance(surface, ray, isAhead)),
      ...edges.flatMap((line) => line.slice(1).map((to, k) => crossingDistance(ray, line[k], to))),
    ].reduce((least, gap) => (gap > near && gap < least ? gap : least), Infinity);
  }

  const gaps = PROBES.flatMap((u) =>
    (isSolid ? PROBES : [0]).flatMap((v) =>
      [1, -1].map((sign) =>
        gapAlong({ origin: placeOver(copy, u, v, 0), direction: scale(normalAt(copy, u, v), sign) }),
      ),
    ),
  );
  return Math.min(SHARE_OF_WIDTH * width, SHARE_OF_GAP * Math.min(...gaps));
}

/** For each axis of a face, whether one of the model's mirror planes halves it in any of its copies. */
export function mirrorsAcross(copies: FaceCopy[], around: Surroundings): boolean[] {
  const isHalved = (copy: FaceCopy, axis: number): boolean => {
    const across = copy.face.sides.length === 2 ? 0.5 : 0;
    const [from, to] = [0, 1].map((end) =>
      axis === 0 ? placeOver(copy, end, across, 0) : placeOver(copy, 0.5, end, 0),
    );
    return mirrorsOf(around).some(({ point, normal }) => {
      const image = add(from, scale(unit(normal), 2 * dot(subtract(point, from), unit(normal))));
      return distance(image, to) < 1e-6 * distance(from, to);
    });
  };
  return copies[0].face.sides.map((_, axis) => copies.some((copy) => isHalved(copy, axis)));
}
