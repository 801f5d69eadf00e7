/** The plane geometry of outlines: arcs, fillets, and whether an outline encloses one area. */
import type { Segment, Vector } from './model.ts';
import { refuse } from './refuse.ts';
import { add, between, cross, distance, dot, norm, scale, subtract, unit } from './vector.ts';

/** Lengths closer than this share of a shape's size count as equal. */
export const closeness = 1e-9;

const signedArea = (a: Vector, b: Vector): number => cross(a, b)[2];
const angleBetween = (a: Vector, b: Vector): number => Math.atan2(signedArea(a, b), dot(a, b));

function turned(point: Vector, center: Vector, angle: number): Vector {
  const [x, y] = subtract(point, center);
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return add(center, [x * cos - y * sin, x * sin + y * cos, 0]);
}

/** The diagonal of the points' bounding box. */
export function extent(points: Vector[]): number {
  const span = (axis: number) =>
    points.reduce((max, p) => Math.max(max, p[axis]), -Infinity) -
    points.reduce((min, p) => Math.min(min, p[axis]), Infinity);
  return Math.hypot(span(0), span(1));
}

/** An arc in pieces of at most a quarter turn. The centre may be off by the rounding of typed coordinates. */
export function arcAbout(from: Vector, to: Vector, center: Vector, clockwise: boolean): Segment[] {
  const radius = distance(from, center);
  if (Math.abs(distance(to, center) - radius) > 1e-3 * Math.min(radius, distance(from, to))) {
    refuse('The two ends of the arc are not equally far from its centre.');
  }
  const chord = unit(subtract(to, from));
  const exact = add(center, scale(chord, dot(subtract(between(from, to, 0.5), center), chord)));
  let sweep = angleBetween(subtract(from, exact), subtract(to, exact));
  if (clockwise !== sweep < 0) sweep += clockwise ? -2 * Math.PI : 2 * Math.PI;
  const count = Math.max(1, Math.ceil(Math.abs(sweep) / (Math.PI / 2) - closeness));
  return Array.from({ length: count }, (_, i) => ({
    type: 'arc',
    to: i === count - 1 ? to : turned(from, exact, (sweep * (i + 1)) / count),
    center: exact,
  }));
}

export function arcThrough(from: Vector, through: Vector, to: Vector): Segment[] {
  const [a, b] = [subtract(through, from), subtract(to, from)];
  const area = signedArea(a, b);
  if (Math.abs(area) <= closeness * norm(a) * norm(b)) refuse('The three points of the arc lie on one line.');
  const [x, y] = subtract(scale(b, dot(a, a)), scale(a, dot(b, b)));
  return arcAbout(from, to, add(from, scale([y, -x, 0], 0.5 / area)), area < 0);
}

/** A corner after rounding: the sides end at `start` and `end`, each `setback` short of it. */
export interface Corner {
  start: Vector;
  end: Vector;
  setback: number;
  arc: Segment[];
}

export const sharpCorner = (at: Vector): Corner => ({ start: at, end: at, setback: 0, arc: [] });

export function roundCorner(before: Vector, at: Vector, after: Vector, radius: number): Corner {
  const [incoming, outgoing] = [unit(subtract(at, before)), unit(subtract(after, at))];
  const turn = angleBetween(incoming, outgoing);
  if (Math.abs(turn) < closeness) return sharpCorner(at);
  const setback = radius * Math.tan(Math.abs(turn) / 2);
  if (setback > (1 + closeness) * Math.min(distance(before, at), distance(at, after))) {
    refuse('The fillet is too large for the sides of this corner.');
  }
  const [start, end] = [subtract(at, scale(incoming, setback)), add(at, scale(outgoing, setback))];
  const center = add(start, scale([-incoming[1], incoming[0], 0], radius * Math.sign(turn)));
  return { start, end, setback, arc: arcAbout(start, end, center, turn < 0) };
}

/** De Casteljau's construction. */
export const bezierPoint = (points: Vector[], t: number): Vector =>
  points.length === 1
    ? points[0]
    : bezierPoint(
        points.slice(1).map((next, i) => between(points[i], next, t)),
        t,
      );

/** A polygon that follows the outline; its chords leave an arc by under 2e-5 of the radius. */
export function flatten(segments: Segment[]): Vector[] {
  const steps = (count: number) => Array.from({ length: count - 1 }, (_, i) => (i + 1) / count);
  return segments.flatMap((segment, i) => {
    const from = segments.at(i - 1)!.to;
    if (segment.type === 'line') return [segment.to];
    if (segment.type === 'bezier') {
      return [...steps(128).map((t) => bezierPoint([from, ...segment.controls, segment.to], t)), segment.to];
    }
    const sweep = angleBetween(subtract(from, segment.center), subtract(segment.to, segment.center));
    const count = Math.ceil((Math.abs(sweep) * 256) / Math.PI);
    return [...steps(count).map((t) => turned(from, segment.center, t * sweep)), segment.to];
  });
}

function distanceToSide(point: Vector, a: Vector, b: Vector): number {
  const side = subtract(b, a);
  return distance(point, between(a, b, Math.min(1, Math.max(0, dot(subtract(point, a), side) / dot(side, side)))));
}

/** A place where a chain of points crosses or touches itself, if there is one. A closed one without area always does. */
export function selfContact(points: Vector[], isClosed = true): Vector | undefined {
  const tolerance = closeness * extent(points);
  const sides = points
    .map((b, i) => ({ a: points.at(i - 1)!, b }))
    .slice(isClosed ? 0 : 1)
    .map(({ a, b }) => ({ a, b, left: Math.min(a[0], b[0]), right: Math.max(a[0], b[0]) }))
    .map((side) => ({ ...side, low: Math.min(side.a[1], side.b[1]), high: Math.max(side.a[1], side.b[1]) }))
    .sort((p, q) => p.left - q.left);
  type Side = (typeof sides)[number];
  const endOn = (p: Side, q: Side) =>
    [p.a, p.b].find((end) => end !== q.a && end !== q.b && distanceToSide(end, q.a, q.b) <= tolerance);
  const offsets = (p: Side, q: Side) =>
    [p.a, p.b].map((end) => signedArea(unit(subtract(q.b, q.a)), subtract(end, q.a)));
  const straddles = ([u, v]: number[]) => Math.min(u, v) < -tolerance && Math.max(u, v) > tolerance;

  for (const [i, p] of sides.entries()) {
    for (let j = i + 1; j < sides.length && sides[j].left <= p.right + tolerance; j++) {
      const q = sides[j];
      if (q.low > p.high + tolerance || p.low > q.high + tolerance) continue;
      const touch = endOn(p, q) ?? endOn(q, p);
      if (touch) return touch;
      const [u, v] = offsets(p, q);
      if (straddles([u, v]) && straddles(offsets(q, p))) return between(p.a, p.b, u / (u - v));
    }
  }
  return undefined;
}
