/** Triangles over the part of a plane that a mesh without air leaves free. They are finer near the bodies, and follow their outline. */
import Delaunator from 'delaunator';
import type { Vector } from '../../src/project/model.ts';
import { add, between, cross, distance, dot, planeAxes, scale, subtract } from '../../src/project/vector.ts';
import type { Plane } from '../../src/protocol/views.ts';
import { nearestFoot } from '../bem/fields/nearest.ts';
import { panelPoint } from '../bem/surface.ts';
import { BoxTree, weightedDistanceToBox } from '../mesh/box-tree.ts';
import { sortAlongHilbertCurve } from '../mesh/hilbert.ts';
import { lengthResolution, pointFinder } from '../mesh/locate.ts';
import type { Mesh } from '../mesh/mesh.ts';
import { flatPoints, outerPanels } from './field-points.ts';
import { lattice } from './lattice.ts';
import { crossingShare, crossTriangle } from './level-set.ts';
import { PlaceNumbers } from './views/triples.ts';

/** A square is halved at least and at most so often. */
const [FEWEST_HALVINGS, MOST_HALVINGS] = [3, 12];
/** A piece of the outline that the triangles miss is halved, at most so often. */
const MOST_MENDINGS = 6;

/** A square about the plane's point. */
export interface AirWindow extends Plane {
  halfWidth: number;
  /** Into how many parts the edges of the bodies' faces are split. */
  divisions: number;
  /** A triangle's sides are about this share of its distance from the bodies, plus the size of the cells there. */
  fineness: number;
}

export interface PlanePoint {
  position: Vector;
  /** Where the field is read. On the outline, that is the point of the curved face that `position` stands for. */
  at: Vector;
}

/** A piece of the outline, with the body on its left. */
interface Segment {
  ends: [PlanePoint, PlanePoint];
  /** The point of the face at a share of the way. */
  along(share: number): Vector;
}

export interface PlaneAir {
  points: PlanePoint[];
  /** Anticlockwise about the normal. Those that are near in number are near in space. */
  triangles: number[][];
  outline: Segment[];
}

export function cutAir(mesh: Mesh, window: AirWindow): PlaneAir {
  const axes = planeAxes(window.normal);
  const outline = outlineOf(mesh, window);
  const places = new PlaceNumbers(1000 * lengthResolution(mesh));
  const points: PlanePoint[] = [];
  function numberOf(point: PlanePoint): number {
    const number = places.of(point.position);
    points[number] ??= point;
    return number;
  }
  let pieces = outline.map((segment) => ({ segment, from: 0, to: 1, ends: segment.ends.map(numberOf) }));
  clearOf(outline, gradedPoints(mesh, window, axes)).forEach((position) => numberOf({ position, at: position }));

  const triangulate = (): Uint32Array =>
    new Delaunator(points.flatMap(({ position }) => axes.map((axis) => dot(subtract(position, window.point), axis))))
      .triangles;
  let corners = triangulate();
  for (let round = 0; round < MOST_MENDINGS; round++) {
    const count = points.length;
    const keyOf = (a: number, b: number): number => Math.min(a, b) * count + Math.max(a, b);
    const edges = new Set(
      Array.from(corners, (corner, slot) => keyOf(corner, corners[slot % 3 ? slot - 1 : slot + 2])),
    );
    pieces = pieces.flatMap(({ segment, from, to, ends: [a, b] }) => {
      if (a === b || edges.has(keyOf(a, b))) return [{ segment, from, to, ends: [a, b] }];
      const share = (from + to) / 2;
      const middle = numberOf({
        position: between(points[a].position, points[b].position, 0.5),
        at: segment.along(share),
      });
      return [
        { segment, from, to: share, ends: [a, middle] },
        { segment, from: share, to, ends: [middle, b] },
      ];
    });
    if (points.length === count) break;
    corners = triangulate();
  }

  // Delaunator's triangles turn clockwise.
  const all = Array.from({ length: corners.length / 3 }, (_, k) => [
    corners[3 * k],
    corners[3 * k + 2],
    corners[3 * k + 1],
  ]);
  const middles = all.map((triangle) => scale(triangle.map((corner) => points[corner].position).reduce(add), 1 / 3));
  const find = pointFinder(mesh);
  const free = Int32Array.from(all.keys()).filter((k) => !find(middles[k]));
  if (free.length > 0) sortAlongHilbertCurve(flatPoints(middles), free, 3);
  const numbers = new Map<number, number>();
  const renumbered = (corner: number): number => numbers.get(corner) ?? numbers.set(corner, numbers.size).size - 1;
  const triangles = Array.from(free, (k) => all[k].map(renumbered));
  return { points: [...numbers.keys()].map((corner) => points[corner]), triangles, outline };
}

/** Each panel is cut as `cutCells` cuts its cell. Of faces that lie in the plane it takes the rim. */
function outlineOf(mesh: Mesh, { point, normal, halfWidth, divisions }: AirWindow): Segment[] {
  const panels = outerPanels(mesh);
  const resolution = lengthResolution(mesh);
  const heightOf = (position: Vector): number => {
    const height = dot(subtract(position, point), normal);
    return Math.abs(height) <= resolution ? 0 : height;
  };
  const { points: nodes, simplices } = lattice(2, divisions);
  const segments: Segment[] = [];
  panels.orientations.forEach((orientation, panel) => {
    const middle = panelPoint(panels, panel, 1 / 3, 1 / 3);
    const reach = Math.hypot(...middle.tangents.flat());
    if (
      Math.abs(heightOf(middle.position)) > reach ||
      distance(middle.position, point) > Math.SQRT2 * halfWidth + reach
    )
      return;
    const placeOf = ([ξ, η]: Vector): Vector => panelPoint(panels, panel, ξ, η).position;
    const places = nodes.map(placeOf);
    const heights = places.map(heightOf);
    const addSegment = (...edges: number[]): void => {
      const crossing = (of: Vector[], k: number): Vector =>
        between(of[edges[k]], of[edges[k + 1]], crossingShare(heights, edges[k], edges[k + 1]));
      const { tangents } = panelPoint(panels, panel, nodes[edges[0]][0], nodes[edges[0]][1]);
      const right = cross(subtract(crossing(places, 2), crossing(places, 0)), normal);
      const order = orientation * dot(right, cross(...tangents)) > 0 ? [0, 2] : [2, 0];
      const [from, to] = order.map((k) => crossing(nodes, k));
      const along = (share: number): Vector => placeOf(between(from, to, share));
      const [start, end] = order.map((k, n) => ({ position: crossing(places, k), at: along(n) }));
      segments.push({ ends: [start, end], along });
    };
    const turned = heights.map((height) => -height);
    for (const triangle of simplices) {
      crossTriangle(triangle, heights, addSegment);
      if (triangle.every((node) => heights[node] >= 0)) crossTriangle(triangle, turned, addSegment);
    }
  });
  return segments;
}

/** The corners of a quadtree's squares. */
function gradedPoints(mesh: Mesh, { point, halfWidth, fineness }: AirWindow, axes: Vector[]): Vector[] {
  const placeOf = (u: number, v: number): Vector =>
    add(point, add(scale(axes[0], u * halfWidth), scale(axes[1], v * halfWidth)));
  const corners = new Map<string, Vector>();
  function visit(u: number, v: number, depth: number): void {
    const half = 2 ** -depth;
    const foot = nearestFoot(outerPanels(mesh), placeOf(u, v));
    const isCoarse =
      depth < FEWEST_HALVINGS ||
      (depth < MOST_HALVINGS && 2 * half * halfWidth > fineness * (foot.distance + foot.size));
    for (const s of [-half, half]) {
      for (const t of [-half, half]) {
        if (isCoarse) visit(u + s / 2, v + t / 2, depth + 1);
        else corners.set(`${u + s} ${v + t}`, placeOf(u + s, v + t));
      }
    }
  }
  visit(0, 0, 0);
  // The window's own corners come first.
  return [placeOf(-1, -1), placeOf(1, -1), placeOf(1, 1), placeOf(-1, 1), ...corners.values()];
}

/** Leaves out points, but for the first four, that would keep a piece of the outline from being an edge. */
function clearOf(outline: Segment[], points: Vector[]): Vector[] {
  const balls = outline.map(({ ends: [a, b] }) => ({
    center: between(a.position, b.position, 0.5),
    radius: 0.6 * distance(a.position, b.position),
  }));
  const tree = new BoxTree(
    balls.map(({ center }) => ({ min: center, max: center })),
    balls.map(({ radius }) => -radius),
  );
  const isClear = (point: Vector): boolean =>
    tree.least(weightedDistanceToBox(point, 1), (k) => distance(point, balls[k].center) - balls[k].radius, 0).item < 0;
  return points.filter((point, k) => k < 4 || balls.length === 0 || isClear(point));
}
