import { levelOf } from '../../src/project/free-faces.ts';
import type { Shape, Vector } from '../../src/project/model.ts';
import { flatten } from '../../src/project/outline.ts';
import { alongAxis, framePlacement, motionOf, unplace, type Placement } from '../../src/project/placement.ts';
import { distance, subtract } from '../../src/project/vector.ts';
import { boundsOf, type Bounds } from './bounds.ts';
import { turnOf } from './refine/surfaces.ts';

/** Whether a point lies in a shape; undefined if that depends on a CAD file. */
export type Inside = (point: Vector) => boolean | undefined;

const within =
  (placement: Placement, isInside: Inside): Inside =>
  (point) =>
    isInside(unplace(placement, point));

const isInBox = ({ min, max }: Bounds, point: Vector): boolean =>
  point.every((x, axis) => x >= min[axis] && x <= max[axis]);

const isInRing = ({ radius, innerRadius = 0 }: { radius: number; innerRadius?: number }, r: number): boolean =>
  r >= innerRadius && r <= radius;

/** False if any is, else undefined if any is. */
const all = (answers: (boolean | undefined)[]): boolean | undefined =>
  answers.includes(false) ? false : answers.includes(undefined) ? undefined : true;
const not = (answer: boolean | undefined): boolean | undefined => (answer === undefined ? undefined : !answer);

/** By counting the sides that a ray crosses. The polygon is made when it is first needed. */
function insideOutline({ segments }: Extract<Shape, { type: 'outline' }>): Inside {
  let corners: Vector[] | undefined;
  let bounds: Bounds | undefined;
  return ([x, y]) => {
    corners ??= flatten(segments);
    if (!isInBox((bounds ??= boundsOf(corners.flat())), [x, y, 0])) return false;
    let isInside = false;
    for (let k = 0, a = corners.at(-1)!; k < corners.length; a = corners[k++]) {
      const b = corners[k];
      if (a[1] > y !== b[1] > y && x < a[0] + ((y - a[1]) * (b[0] - a[0])) / (b[1] - a[1])) isInside = !isInside;
    }
    return isInside;
  };
}

/** A 2D shape takes points with z = 0. Plates and paths have no inside. */
export function insideOf(shape: Shape): Inside {
  switch (shape.type) {
    case 'outline':
      return insideOutline(shape);
    case 'circle':
    case 'sphere':
      return (point) => isInRing(shape, distance(point, shape.center));
    case 'box':
      return (point) => isInBox(shape, point);
    case 'cylinder': {
      const { from, to } = shape;
      const isInside: Inside = ([x, y, z]) => z >= 0 && z <= distance(from, to) && isInRing(shape, Math.hypot(x, y));
      return within(alongAxis(from, subtract(to, from)), isInside);
    }
    case 'torus': {
      const isInside: Inside = ([x, y, z]) => Math.hypot(Math.hypot(x, y) - shape.radius, z) <= shape.tubeRadius;
      return within(alongAxis(shape.center, shape.axis), isInside);
    }
    case 'extrude': {
      const inProfile = insideOf(shape.profile);
      const [low, high] = [-1, 1].map((way) => shape.freeFaces?.find(({ normal }) => normal[2] === way));
      return within(framePlacement(shape.frame), ([x, y, z]) => {
        const at: Vector = [x, y, 0];
        const isOver = inProfile(at);
        if (isOver === false) return false;
        return z >= (low ? levelOf(low, at) : 0) && z <= (high ? levelOf(high, at) : shape.length) && isOver;
      });
    }
    case 'revolve': {
      const inProfile = insideOf(shape.profile);
      const isInside: Inside = ([x, y, z]) => turnOf([x, y, z]) <= shape.angle && inProfile([Math.hypot(x, z), y, 0]);
      return within(framePlacement(shape.frame), isInside);
    }
    case 'union':
    case 'difference':
    case 'intersection': {
      const parts = shape.of.map(insideOf);
      if (shape.type === 'union') return (point) => not(all(parts.map((isInside) => not(isInside(point)))));
      const isCut = shape.type === 'difference';
      return (point) => all(parts.map((isInside, k) => (isCut && k > 0 ? not(isInside(point)) : isInside(point))));
    }
    case 'move':
    case 'rotate':
    case 'mirror':
      return within(motionOf(shape), insideOf(shape.shape));
    case 'import':
      return () => undefined;
    case 'plate':
    case 'path':
      return () => false;
  }
}
