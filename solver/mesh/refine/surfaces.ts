/** Smooth surfaces, each continued beyond its face. In 2D they are curves, extruded along z. */
import { bezierRates, bezierValue, patchRates } from '../../../src/project/bezier.ts';
import { levelOf } from '../../../src/project/free-faces.ts';
import type { FreeFace, Vector } from '../../../src/project/model.ts';
import { place, turn, unplace, type Placement } from '../../../src/project/placement.ts';
import { add, distance, dot, norm, scale, subtract, unit } from '../../../src/project/vector.ts';

/** How far a point lies from a surface along the unit normal at the nearest place. */
export interface Offset {
  height: number;
  normal: Vector;
}

export interface Surface {
  isFlat: boolean;
  /** Of a flat one: whether other numbers in its shape could curve it. */
  mayBend?: boolean;
  offsetOf(point: Vector): Offset;
  /** Whether a point of the surface lies on its face, or within `margin` of that. */
  covers(point: Vector, margin: number): boolean;
  /** Coordinates that keep their meaning when the shape's sizes and place change, and the way back from them. */
  toChart(point: Vector): Vector;
  fromChart(coordinates: Vector): Vector;
  /** Two planes through each end of a curve, which cover that end alone. They fix a corner even where its sides are tangent. */
  corners: Surface[];
}

/** The shortest step that takes away these heights, to first order. A surface that crosses those before it at a lesser sine is left out. */
export function stepOnto(offsets: Offset[], leastSine: number): Vector {
  const spanned: Vector[] = [];
  let change: Vector = [0, 0, 0];
  for (const { height, normal } of offsets) {
    const free = spanned.reduce((rest, axis) => subtract(rest, scale(axis, dot(rest, axis))), normal);
    const sine = norm(free);
    if (!(sine > leastSine)) continue;
    spanned.push(scale(free, 1 / sine));
    change = add(change, scale(free, -(height + dot(normal, change)) / sine ** 2));
  }
  return change;
}

const same = (point: Vector): Vector => point;
const endless = { covers: () => true, toChart: same, fromChart: same, corners: [] };

export const plane = (on: Vector, normal: Vector): Surface => ({
  ...endless,
  isFlat: true,
  offsetOf: (point) => ({ height: dot(subtract(point, on), normal), normal }),
});

export const leftOf = ([x, y]: Vector): Vector => unit([-y, x, 0]);

export const circle = (center: Vector, radius: number): Surface => ({
  ...endless,
  isFlat: false,
  offsetOf([x, y]) {
    const ray: Vector = [x - center[0], y - center[1], 0];
    return { height: norm(ray) - radius, normal: norm(ray) > 0 ? unit(ray) : [1, 0, 0] };
  },
  toChart: ([x, y, z]) => [(x - center[0]) / radius, (y - center[1]) / radius, z],
  fromChart: ([x, y, z]) => [center[0] + radius * x, center[1] + radius * y, z],
});

export function bezier(controls: Vector[]): Surface {
  const [xs, ys] = [0, 1].map((axis) => controls.map((control) => control[axis]));
  const [xRates, yRates] = [xs, ys].map(bezierRates);
  const pointAt = (t: number): Vector => [bezierValue(xs, t), bezierValue(ys, t), 0];
  const tangentAt = (t: number): Vector => [bezierValue(xRates, t), bezierValue(yRates, t), 0];
  const count = 12 * controls.length;
  const samples = Array.from({ length: count + 1 }, (_, k) => pointAt(k / count));

  function footOf([x, y]: Vector): { t: number; isBeyond: boolean } {
    const point: Vector = [x, y, 0];
    const squares = samples.map((sample) => (x - sample[0]) ** 2 + (y - sample[1]) ** 2);
    const nearest = squares.indexOf(Math.min(...squares));
    // Halving the interval is safe where the tangent vanishes, as it does at an end that is also a control point.
    let [low, high] = [Math.max(0, nearest - 1) / count, Math.min(count, nearest + 1) / count];
    const pull = (t: number): number => dot(subtract(point, pointAt(t)), tangentAt(t));
    for (let step = 0; step < 20; step++) {
      const middle = (low + high) / 2;
      if (pull(middle) > 0) low = middle;
      else high = middle;
    }
    // A last secant makes the foot a smooth function of the point.
    const [before, after] = [pull(low), pull(high)];
    const t = low + (high - low) * (before > 0 && after <= 0 ? before / (before - after) : 0.5);
    const isOff = distance(point, pointAt(t)) > 1e-6 * distance(samples[0], samples[count >> 1]);
    return { t, isBeyond: (low === 0 || high === 1) && isOff };
  }

  return {
    ...endless,
    isFlat: false,
    offsetOf(point) {
      const { t, isBeyond } = footOf(point);
      const [ray, normal] = [subtract([point[0], point[1], 0], pointAt(t)), leftOf(tangentAt(t))];
      const across = dot(ray, normal);
      return { height: isBeyond ? (across < 0 ? -1 : 1) * norm(ray) : across, normal };
    },
    toChart: (point) => [footOf(point).t, 0, point[2]],
    fromChart: ([t, , z]) => add(pointAt(t), [0, 0, z]),
  };
}

/** The free end of an extrusion, in the coordinates of that. */
export function patch(face: FreeFace): Surface {
  const { origin, sides, offsets } = face;
  const [width, depth, way] = [sides[0][0], sides[1][1], face.normal[2]];
  return {
    ...endless,
    isFlat: false,
    offsetOf(point) {
      const overFoot = ([x, y]: Vector): Offset => {
        const [alongU, alongV] = patchRates(offsets, (x - origin[0]) / width, (y - origin[1]) / depth);
        const normal = unit([-alongU / width, -alongV / depth, way]);
        return { height: dot(subtract(point, [x, y, levelOf(face, [x, y, 0])]), normal), normal };
      };
      // The foot on the tangent plane is off by the square of the height.
      const first = overFoot(point);
      return Math.abs(first.height) < 1e-9 * width
        ? first
        : overFoot(subtract(point, scale(first.normal, first.height)));
    },
    toChart: ([x, y]) => [(x - origin[0]) / width, (y - origin[1]) / depth, 0],
    fromChart([u, v]) {
      const [x, y] = [origin[0] + u * width, origin[1] + v * depth];
      return [x, y, levelOf(face, [x, y, 0])];
    },
  };
}

const inSection = ([x, y, z]: Vector): Vector => [Math.hypot(x, z), y, 0];

/** A curve of the half plane x ≥ 0, turned about the y axis, from +x towards −z by `angle`. */
export const revolved = (curve: Surface, angle = 2 * Math.PI): Surface => ({
  isFlat: curve.isFlat && Math.abs(curve.offsetOf([0, 0, 0]).normal[0]) < 1e-14,
  mayBend: true,
  offsetOf([x, y, z]) {
    const radius = Math.hypot(x, z);
    const { height, normal } = curve.offsetOf([radius, y, 0]);
    const [cos, sin] = radius > 0 ? [x / radius, z / radius] : [1, 0];
    return { height, normal: [normal[0] * cos, normal[1], normal[0] * sin] };
  },
  covers: (point, margin) =>
    curve.covers(inSection(point), margin) && (turnOf(point) - angle) * inSection(point)[0] <= margin,
  toChart(point) {
    const [s, t] = curve.toChart(inSection(point));
    return [s, t, turnOf(point) / angle];
  },
  fromChart([s, t, share]) {
    const [radius, y] = curve.fromChart([s, t, 0]);
    return [radius * Math.cos(share * angle), y, -radius * Math.sin(share * angle)];
  },
  corners: curve.corners.map((corner) => ({ ...revolved(corner, angle), mayBend: false })),
});

/** The angle of a point about the y axis, from just under zero. */
export function turnOf([x, , z]: Vector): number {
  const angle = Math.atan2(-z, x);
  return angle < -1e-6 ? angle + 2 * Math.PI : angle;
}

export const placed = (placement: Placement, surface: Surface): Surface => ({
  isFlat: surface.isFlat,
  mayBend: surface.mayBend,
  offsetOf(point) {
    const { height, normal } = surface.offsetOf(unplace(placement, point));
    return { height, normal: turn(placement, normal) };
  },
  covers: (point, margin) => surface.covers(unplace(placement, point), margin),
  toChart: (point) => surface.toChart(unplace(placement, point)),
  fromChart: (coordinates) => place(placement, surface.fromChart(coordinates)),
  corners: surface.corners.map((corner) => placed(placement, corner)),
});

/** The part of a surface, and of its corners, for which `covers` holds too. */
export const limited = (surface: Surface, covers: Surface['covers']): Surface => ({
  ...surface,
  covers: (point, margin) => covers(point, margin) && surface.covers(point, margin),
  corners: surface.corners.map((corner) => limited(corner, covers)),
});
