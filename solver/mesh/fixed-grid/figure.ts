/** A 2D shape as fine polygons, whose corners are smooth functions of its sizes. */
import type { Segment, Shape, Vector } from '../../../src/project/model.ts';
import { bezierPoint } from '../../../src/project/outline.ts';
import { compose, IDENTITY, motionOf, place, type Placement } from '../../../src/project/placement.ts';
import { add, cross, dot, norm, scale, subtract } from '../../../src/project/vector.ts';
import { boundsOf } from '../bounds.ts';

/** A piece of an outline. */
export interface Stroke {
  /** It lies in their convex hull. */
  controls: Vector[];
  /** From end to end. */
  points: Vector[];
}

export interface Figure {
  /** Of all its parts, so some may be hidden. */
  strokes: Stroke[];
  contains(x: number, y: number): boolean;
}

/** Chords leave an arc by under 2e-5 of its radius. */
const [BEZIER_CHORDS, STROKES_PER_ARC, CHORDS_PER_STROKE] = [128, 4, 32];

const steps = (count: number): number[] => Array.from({ length: count + 1 }, (_, k) => k / count);

function arcStrokes(from: Vector, to: Vector, center: Vector): Stroke[] {
  const [first, last] = [subtract(from, center), subtract(to, center)];
  const [start, sweep] = [Math.atan2(first[1], first[0]), Math.atan2(cross(first, last)[2], dot(first, last))];
  const share = sweep / STROKES_PER_ARC;
  const at = (turns: number, stretch = 1): Vector =>
    add(center, scale([Math.cos(start + turns * share), Math.sin(start + turns * share), 0], stretch * norm(first)));
  return Array.from({ length: STROKES_PER_ARC }, (_, k) => ({
    controls: [at(k), at(k + 0.5, 1 / Math.cos(share / 2)), at(k + 1)],
    points: steps(CHORDS_PER_STROKE).map((t) => at(k + t)),
  }));
}

function loopOf(segments: Segment[], placement: Placement): Figure {
  const placed = (point: Vector): Vector => place(placement, point);
  const strokes = segments.flatMap((segment, k): Stroke[] => {
    const [from, to] = [segments.at(k - 1)!.to, segment.to].map(placed);
    if (segment.type === 'arc') return arcStrokes(from, to, placed(segment.center));
    if (segment.type === 'line') return [{ controls: [from, to], points: [from, to] }];
    const controls = [from, ...segment.controls.map(placed), to];
    return [{ controls, points: steps(BEZIER_CHORDS).map((t) => bezierPoint(controls, t)) }];
  });
  const corners = Float64Array.from(strokes.flatMap(({ points }) => points.slice(1).flat()));
  const { min, max } = boundsOf(corners);
  function contains(x: number, y: number): boolean {
    if (x < min[0] || x > max[0] || y < min[1] || y > max[1]) return false;
    let isInside = false;
    for (let b = 0, a = corners.length - 3; b < corners.length; a = b, b += 3) {
      if (corners[a + 1] > y === corners[b + 1] > y) continue;
      const along = (y - corners[a + 1]) / (corners[b + 1] - corners[a + 1]);
      if (x < corners[a] + along * (corners[b] - corners[a])) isInside = !isInside;
    }
    return isInside;
  }
  return { strokes, contains };
}

const circle = (center: Vector, radius: number): Segment[] =>
  [0, 1, 0, -1].map((x, k, all) => ({
    type: 'arc',
    center,
    to: add(center, scale([x, -all.at(k - 3)!, 0], radius)),
  }));

function combined(type: 'union' | 'difference' | 'intersection', parts: Figure[]): Figure {
  const contains: Figure['contains'] =
    type === 'union'
      ? (x, y) => parts.some((part) => part.contains(x, y))
      : (x, y) => parts.every((part, k) => part.contains(x, y) === (k === 0 || type === 'intersection'));
  return { strokes: parts.flatMap(({ strokes }) => strokes), contains };
}

/** The shape must not come from a CAD file. */
export function figureOf(shape: Shape, placement: Placement = IDENTITY): Figure {
  if ('shape' in shape) return figureOf(shape.shape, compose(placement, motionOf(shape)));
  if ('of' in shape) {
    const parts = shape.of.map((part) => figureOf(part, placement));
    return combined(shape.type, parts);
  }
  if (shape.type === 'outline') return loopOf(shape.segments, placement);
  if (shape.type !== 'circle') throw new RangeError(`A shape of the type "${shape.type}" has no figure.`);
  const radii = shape.innerRadius ? [shape.radius, shape.innerRadius] : [shape.radius];
  const discs = radii.map((radius) => loopOf(circle(shape.center, radius), placement));
  return combined('difference', discs);
}
