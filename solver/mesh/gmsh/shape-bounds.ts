import type { Shape, Vector } from '../../../src/project/model.ts';
import { distance, subtract } from '../../../src/project/vector.ts';
import { boundsOf, boxCorners, commonBounds, isEmpty, joinBounds, type Bounds } from '../bounds.ts';
import type { CadFiles } from './cad-files.ts';
import {
  alongAxis,
  compose,
  framePlacement,
  IDENTITY,
  motionOf,
  place,
  type Placement,
} from '../../../src/project/placement.ts';

/** Levels along an extrusion between which it lies, with its free ends. */
export function spanOf({ length, freeFaces = [] }: Pick<Extract<Shape, { type: 'extrude' }>, 'length' | 'freeFaces'>) {
  const [below, above] = [-1, 1].map((way) =>
    Math.max(...(freeFaces.find(({ normal }) => normal[2] === way)?.offsets.flat() ?? [0])),
  );
  return [0 - below, length + above];
}

/** A box that holds the shape, though not always the smallest. */
export function shapeBounds(shape: Shape, files: CadFiles, placement: Placement = IDENTITY): Bounds {
  const around = (points: Vector[], local: Placement = IDENTITY): Bounds =>
    boundsOf(points.flatMap((point) => place(placement, place(local, point))));
  const aroundBox = (box: Bounds, local?: Placement): Bounds => around(isEmpty(box) ? [] : boxCorners(box), local);
  const aroundBall = (center: Vector, radius: number, height: number): Bounds => {
    const [x, y, z] = place(placement, center);
    return { min: [x - radius, y - radius, z - height], max: [x + radius, y + radius, z + height] };
  };
  const aroundRod = (radius: number, from: number, to: number, local: Placement): Bounds =>
    aroundBox({ min: [-radius, -radius, from], max: [radius, radius, to] }, local);

  switch (shape.type) {
    case 'outline':
    case 'path': {
      const start = shape.type === 'path' ? shape.from : shape.segments.at(-1)!.to;
      return joinBounds([
        around([start]),
        ...shape.segments.map((segment, index) => {
          if (segment.type !== 'arc') return around([segment.to, ...(segment.type === 'line' ? [] : segment.controls)]);
          // An arc of at most a quarter turn stays inside the triangle of its ends and this point.
          const from = shape.segments[index - 1]?.to ?? start;
          const apex = from.map((x, axis) => x + segment.to[axis] - segment.center[axis]) as Vector;
          const share = Math.min(1, (distance(from, segment.to) / distance(from, segment.center)) ** 2);
          const middle = from.map((x, axis) => (x + segment.to[axis]) / 2);
          return around([segment.to, middle.map((x, axis) => x + share * (apex[axis] - x)) as Vector]);
        }),
      ]);
    }
    case 'plate':
      return aroundBox(shapeBounds(shape.profile, files), framePlacement(shape.frame));
    case 'circle':
      return aroundBall(shape.center, shape.radius, 0);
    case 'sphere':
      return aroundBall(shape.center, shape.radius, shape.radius);
    case 'box':
      return aroundBox(shape);
    case 'cylinder': {
      const { from, to, radius } = shape;
      return aroundRod(radius, 0, distance(from, to), alongAxis(from, subtract(to, from)));
    }
    case 'torus': {
      const { center, axis, radius, tubeRadius } = shape;
      return aroundRod(radius + tubeRadius, -tubeRadius, tubeRadius, alongAxis(center, axis));
    }
    case 'extrude': {
      const { min, max } = shapeBounds(shape.profile, files);
      const [low, high] = spanOf(shape);
      return aroundBox({ min: [min[0], min[1], low], max: [max[0], max[1], high] }, framePlacement(shape.frame));
    }
    case 'revolve': {
      const { min, max } = shapeBounds(shape.profile, files);
      return aroundBox({ min: [-max[0], min[1], -max[0]], max: [max[0], max[1], max[0]] }, framePlacement(shape.frame));
    }
    case 'union':
      return joinBounds(shape.of.map((part) => shapeBounds(part, files, placement)));
    case 'difference':
      return shapeBounds(shape.of[0], files, placement);
    case 'intersection':
      return shape.of.map((part) => shapeBounds(part, files, placement)).reduce(commonBounds);
    case 'move':
    case 'rotate':
    case 'mirror':
      return shapeBounds(shape.shape, files, compose(placement, motionOf(shape)));
    case 'import':
      return aroundBox(files.get(shape)!.bounds);
  }
}
