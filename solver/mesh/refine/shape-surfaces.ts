/** The surfaces of which a shape's skin is made. Shapes that differ only in their numbers list theirs in the same order. */
import { levelOf } from '../../../src/project/free-faces.ts';
import type { Segment, Shape, Vector } from '../../../src/project/model.ts';
import {
  alongAxis,
  compose,
  framePlacement,
  motionOf,
  translation,
  type Placement,
} from '../../../src/project/placement.ts';
import { add, cross, distance, dot, norm, scale, subtract, unit } from '../../../src/project/vector.ts';
import { insideOf } from '../inside-shape.ts';
import { bezier, circle, leftOf, limited, patch, placed, plane, revolved, type Surface } from './surfaces.ts';

const ORIGIN: Vector = [0, 0, 0];
// prettier-ignore
const [X, Y, Z]: Vector[] = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];
const Y_TO_Z: Placement = { origin: ORIGIN, axes: [X, Z, [0, -1, 0]] };

const placeAll = (placement: Placement, surfaces: Surface[]): Surface[] =>
  surfaces.map((surface) => placed(placement, surface));

/** The two planes that fix a point of the plane. */
export const cornerAt = (at: Vector): Surface[] =>
  [X, Y].map((axis) => limited(plane(at, axis), ([x, y], margin) => Math.hypot(x - at[0], y - at[1]) <= margin));

function line(from: Vector, to: Vector): Surface {
  const [along, length] = [unit(subtract(to, from)), distance(from, to)];
  const shareOf = (point: Vector): number => dot(subtract(point, from), along) / length;
  return {
    ...plane(from, leftOf(along)),
    covers: (point, margin) => Math.abs(shareOf(point) - 0.5) <= 0.5 + margin / length,
    toChart: (point) => [shareOf(point), 0, point[2]],
    fromChart: ([share, , z]) => add(from, add(scale(along, share * length), [0, 0, z])),
  };
}

/** Through `stations`, each at most a quarter turn from the one before it. */
function arc(center: Vector, stations: Vector[]): Surface {
  const radius = distance(stations.at(-1)!, center);
  const rays = stations.map((station) => subtract(station, center));
  const angleBetween = (a: Vector, b: Vector): number => Math.atan2(cross(a, b)[2], dot(a, b));
  const sweep = rays.slice(1).reduce((sum, ray, k) => sum + angleBetween(rays[k], ray), 0);
  const middle = Math.atan2(rays[0][1], rays[0][0]) + sweep / 2;
  const rayAt = (share: number): Vector => [Math.cos(middle + share * sweep), Math.sin(middle + share * sweep), 0];
  const shareOf = (point: Vector): number => angleBetween(rayAt(0), subtract(point, center)) / sweep;
  return {
    ...circle(center, radius),
    covers: (point, margin) => Math.abs(shareOf(point)) <= 0.5 + margin / Math.abs(radius * sweep),
    toChart: (point) => [shareOf(point), 0, point[2]],
    fromChart: ([share, , z]) => add(center, add(scale(rayAt(share), radius), [0, 0, z])),
  };
}

/** The pieces of one arc are one curve, however many its angle makes. */
function segmentCurves(start: Vector, segments: Segment[]): Surface[] {
  const goesOn = (k: number): boolean => {
    const [own, next] = [segments[k], segments[k + 1]];
    return own.type === 'arc' && next?.type === 'arc' && distance(own.center, next.center) === 0;
  };
  let stations = [start];
  return segments.flatMap((segment, k) => {
    stations.push(segment.to);
    if (goesOn(k)) return [];
    const [passed, from, to] = [stations, stations[0], segment.to];
    stations = [to];
    if (segment.type === 'line' && distance(from, to) === 0) return [];
    const curve =
      segment.type === 'line'
        ? line(from, to)
        : segment.type === 'arc'
          ? arc(segment.center, passed)
          : bezier([from, ...segment.controls, to]);
    return { ...curve, corners: [from, to].flatMap(cornerAt) };
  });
}

const rings = (center: Vector, { radius, innerRadius }: { radius: number; innerRadius?: number }): Surface[] =>
  [radius, ...(innerRadius ? [innerRadius] : [])].map((size) => circle(center, size));

/** A surface as far as it lies over a profile. */
function over(profile: Shape, surface: Surface): Surface {
  const isInside = insideOf(profile);
  return limited(surface, ([x, y]) => isInside([x, y, 0]) !== false);
}

function prismSurfaces({ profile, length, freeFaces }: Omit<Extract<Shape, { type: 'extrude' }>, 'type' | 'frame'>) {
  const faces = [-1, 1].map((way) => freeFaces?.find(({ normal }) => normal[2] === way));
  const levelAt = (end: number, point: Vector): number => (faces[end] ? levelOf(faces[end], point) : end * length);
  const stretched = (curve: Surface): Surface => ({
    ...curve,
    toChart(point) {
      const [[s, t], low] = [curve.toChart(point), levelAt(0, point)];
      return [s, t, (point[2] - low) / (levelAt(1, point) - low)];
    },
    fromChart([s, t, share]) {
      const point = curve.fromChart([s, t, 0]);
      return [point[0], point[1], (1 - share) * levelAt(0, point) + share * levelAt(1, point)];
    },
  });
  const isBetween: Surface['covers'] = (point, margin) =>
    point[2] >= levelAt(0, point) - margin && point[2] <= levelAt(1, point) + margin;
  return [
    ...surfacesOf(profile).map((curve) => limited(stretched(curve), isBetween)),
    ...faces.map((face, end) =>
      over(profile, face ? patch(face) : placed(translation([0, 0, end * length]), plane(ORIGIN, Z))),
    ),
  ];
}

function boxSurfaces(min: Vector, max: Vector): Surface[] {
  const own: Pick<Surface, 'covers' | 'toChart' | 'fromChart'> = {
    covers: (point, margin) => point.every((x, axis) => x >= min[axis] - margin && x <= max[axis] + margin),
    toChart: (point) => point.map((x, axis) => (x - min[axis]) / (max[axis] - min[axis])) as Vector,
    fromChart: (shares) => shares.map((share, axis) => min[axis] + share * (max[axis] - min[axis])) as Vector,
  };
  return Y_TO_Z.axes.flatMap((axis) => [min, max].map((corner) => ({ ...plane(corner, axis), ...own })));
}

/** Those of a CAD file are not known. */
export function surfacesOf(shape: Shape): Surface[] {
  switch (shape.type) {
    case 'outline':
      return segmentCurves(shape.segments.at(-1)!.to, shape.segments);
    case 'path':
      return segmentCurves(shape.from, shape.segments);
    case 'circle':
      return rings(shape.center, shape);
    case 'box':
      return boxSurfaces(shape.min, shape.max);
    case 'sphere':
      return rings(ORIGIN, shape).map((ring) => placed(translation(shape.center), revolved(ring)));
    case 'cylinder': {
      const axis = subtract(shape.to, shape.from);
      const profile: Shape = { type: 'circle', center: ORIGIN, radius: shape.radius, innerRadius: shape.innerRadius };
      return placeAll(alongAxis(shape.from, axis), prismSurfaces({ profile, length: norm(axis) }));
    }
    case 'torus': {
      const tube = revolved(circle([shape.radius, 0, 0], shape.tubeRadius));
      return [placed(compose(alongAxis(shape.center, shape.axis), Y_TO_Z), tube)];
    }
    case 'extrude':
      return placeAll(framePlacement(shape.frame), prismSurfaces(shape));
    case 'plate':
      return placeAll(framePlacement(shape.frame), [
        over(shape.profile, plane(ORIGIN, Z)),
        ...surfacesOf(shape.profile),
      ]);
    case 'revolve': {
      const { profile, angle } = shape;
      const end = limited(over(profile, plane(ORIGIN, Z)), ([x]) => x >= 0 && angle < 2 * Math.PI);
      const last = placed(motionOf({ type: 'rotate', shape, center: ORIGIN, axis: Y, angle }), end);
      const sides = surfacesOf(profile).map((curve) => revolved(curve, angle));
      return placeAll(framePlacement(shape.frame), [...sides, end, last]);
    }
    case 'union':
    case 'difference':
    case 'intersection':
      return shape.of.flatMap(surfacesOf);
    case 'move':
    case 'rotate':
    case 'mirror':
      return placeAll(motionOf(shape), surfacesOf(shape.shape));
    case 'import':
      return [];
  }
}

export function hasImport(shape: Shape): boolean {
  if ('of' in shape) return shape.of.some(hasImport);
  if ('shape' in shape) return hasImport(shape.shape);
  return 'profile' in shape ? hasImport(shape.profile) : shape.type === 'import';
}
