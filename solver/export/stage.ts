/** A flat picture of a solution: a 2D model, or a section of a 3D one, with its axes and the bodies' outlines. */
import type { Model, Vector } from '../../src/project/model.ts';
import { between, dot, scale, vectorAt } from '../../src/project/vector.ts';
import {
  drawingSvg,
  frameMarks,
  linearTicks,
  pathThrough,
  type Mark,
  type Point,
  type Rectangle,
} from '../../src/protocol/drawing.ts';
import type { Section } from '../../src/protocol/exports.ts';
import { axisNames } from '../../src/protocol/output-components.ts';
import type { BodySurface, Lines, Plane } from '../../src/protocol/views.ts';
import { boundsOf, joinBounds, type Bounds } from '../mesh/bounds.ts';
import { IDENTITY } from '../../src/project/placement.ts';
import { lengthResolution } from '../mesh/locate.ts';
import { FAR_AIR, selectCells, type Mesh } from '../mesh/mesh.ts';
import { pointAt } from '../mesh/patch.ts';
import { sidePatch } from '../mesh/side-patch.ts';
import { crossingShare, crossTriangle } from '../results/level-set.ts';
import { LinesBuilder } from '../results/views/lines-builder.ts';
import { bodyFaces } from '../results/views/skin.ts';
import { Raster } from './raster.ts';

/** Pixels to a CSS pixel: enough for print. */
export const DENSITY = 2;
/** In CSS pixels, the most room that the picture itself takes. */
export const ROOM = { width: 540, height: 440 };
/** The air that is shown round the bodies, as a share of their size. */
const MARGIN = 0.25;
const EVERYWHERE: Bounds = { min: [-Infinity, -Infinity, -Infinity], max: [Infinity, Infinity, Infinity] };

/** Through the middle of the bodies, and as nearly along their field as an axis allows. */
function middleSection(skins: BodySurface[], middle: Vector): Section {
  // The bias settles ties: x-z before y-z before x-y.
  const [across, bias] = [
    [0, 0, 0],
    [1.1, 1, 1.2],
  ];
  for (const { field, imaginaryField } of skins)
    for (const part of [field, imaginaryField])
      part?.forEach((value, at) => (across[at % 3] += bias[at % 3] * (value ** 2 || 0)));
  const axis = ([1, 0, 2] as const).find((k) => across[k] === Math.min(...across))!;
  return { axis, at: middle[axis] };
}

export class Stage {
  readonly section: Section;
  readonly plane: Plane;
  readonly frame: Rectangle;
  readonly raster: Raster;
  /** In metres, the longer side of what is shown. */
  readonly size: number;

  private readonly model: Model;
  private readonly mesh: Mesh;
  private readonly skins: BodySurface[];
  /** The axes that run across and up, and the range of each. */
  private readonly sides: { axis: number; low: number; high: number }[];

  constructor(model: Model, mesh: Mesh, skins: BodySurface[], section?: Section) {
    [this.model, this.mesh, this.skins] = [model, mesh, skins];
    const corners = mesh.dimension + 1;
    const nearCorners = mesh.cells.subarray(0, corners * selectCells(mesh, (region) => region !== FAR_AIR).length);
    const meshed = mesh.isBare ? EVERYWHERE : boundsOf(mesh.points, nearCorners);
    const { min, max } = skins.some(({ points }) => points.length)
      ? joinBounds(skins.map(({ points }) => boundsOf(points)))
      : meshed;
    // The middle of a symmetric model comes out as zero.
    const step = 10 ** Math.floor(Math.log10(Math.max(...max.map((high, axis) => high - min[axis])) / 100));
    const middle = between(min, max, 0.5).map((x) => step * Math.round(x / step)) as Vector;
    this.section = mesh.dimension === 2 ? { axis: 2, at: 0 } : (section ?? middleSection(skins, middle));
    const normal = IDENTITY.axes[this.section.axis];
    this.plane = { point: scale(normal, this.section.at), normal };

    const axes = [0, 1, 2].filter((axis) => axis !== this.section.axis);
    const margin = MARGIN * Math.max(...axes.map((axis) => max[axis] - min[axis]));
    this.sides = axes.map((axis) => ({
      axis,
      low: Math.max(min[axis] - margin, Math.min(min[axis], meshed.min[axis])),
      high: Math.min(max[axis] + margin, Math.max(max[axis], meshed.max[axis])),
    }));
    const lengths = this.sides.map(({ low, high }) => high - low);
    const zoom = Math.min(ROOM.width / lengths[0], ROOM.height / lengths[1]);
    const [width, height] = lengths.map((length) => Math.ceil(zoom * length));
    this.size = Math.max(...lengths);
    this.frame = { x: 68, y: 34, width, height };
    this.raster = new Raster(DENSITY * width, DENSITY * height, (point) => {
      const [x, y] = this.toPixel(point);
      return [DENSITY * x, DENSITY * y, 0];
    });
  }

  /** Such as "y = 0 mm". Empty in 2D. */
  get place(): string {
    const { name, metres } = this.model.lengthUnit;
    const { axis, at } = this.section;
    return this.mesh.dimension === 2 ? '' : `${'xyz'[axis]} = ${Number((at / metres).toPrecision(6))} ${name}`;
  }

  heightOf = (point: Vector): number => dot(point, this.plane.normal) - this.section.at;

  /** Whether a point lies in or near the frame. */
  shows = (point: Vector): boolean =>
    this.sides.every(({ axis, low, high }) => point[axis] > low - this.size / 4 && point[axis] < high + this.size / 4);

  /** From the frame's upper left corner. */
  private toPixel(point: Vector): Point {
    const [across, up] = this.sides.map(({ axis, low, high }) => (point[axis] - low) / (high - low));
    return [across * this.frame.width, (1 - up) * this.frame.height];
  }

  /** As an SVG path, without the points that add nothing at this size. */
  pathOf(lines: Vector[][]): string {
    const paths = lines.map((line) => {
      const kept: Point[] = [];
      line.forEach((point, k) => {
        const [x, y] = this.toPixel(point);
        const [at, last] = [[x + this.frame.x, y + this.frame.y] satisfies Point, kept.at(-1)];
        if (!last || k === line.length - 1 || Math.hypot(at[0] - last[0], at[1] - last[1]) > 0.5) kept.push(at);
      });
      return pathThrough(kept);
    });
    return paths.join('');
  }

  private outlines(): Vector[][] {
    const { mesh } = this;
    if (mesh.dimension === 2) {
      const sides = [...bodyFaces(mesh), ...(mesh.sheets ?? []).map(({ sides }) => sides[0])];
      return sides.map((side) => [0, 0.25, 0.5, 0.75, 1].map((t) => pointAt(sidePatch(mesh, side), [1 - t, t])));
    }
    const ends: Vector[] = [];
    for (const { points, triangles } of this.skins) {
      const heights = Float64Array.from({ length: points.length / 3 }, (_, k) => this.heightOf(vectorAt(points, k)));
      const crossing = (from: number, to: number): Vector =>
        between(vectorAt(points, from), vectorAt(points, to), crossingShare(heights, from, to));
      for (let at = 0; at < triangles.length; at += 3)
        crossTriangle([...triangles.subarray(at, at + 3)], heights, (a, toA, b, toB) =>
          ends.push(crossing(a, toA), crossing(b, toB)),
        );
    }
    const builder = new LinesBuilder();
    builder.addJoined(ends, 1e4 * lengthResolution(mesh));
    return polylines(builder.finish());
  }

  /** The picture as SVG. `marks` lie over the raster and under the outlines, and may use `beside` CSS pixels to the right. */
  finish(title: string, { marks = [] as Mark[], ink = '#1c2128', beside = 20 } = {}): string {
    const { frame, model } = this;
    const { name, metres } = model.lengthUnit;
    const [across, up] = this.sides.map(({ axis, low, high }, k) => ({
      label: `${axisNames[model.dimension][axis]} (${name})`,
      ticks: linearTicks(low / metres, high / metres, k ? frame.height / 50 : frame.width / 60),
    }));
    const all: Mark[] = [
      { text: title, x: frame.x, y: 22, isBold: true },
      ...marks,
      { path: this.pathOf(this.outlines()), stroke: ink, width: 1.1, isClipped: true },
      ...frameMarks(frame, across, up),
    ];
    const width = frame.x + Math.max(frame.width + beside, 7.5 * title.length);
    return drawingSvg({ title, width, height: frame.y + frame.height + 46, frame, marks: all }, this.raster.png());
  }
}

export const polylines = ({ points, starts }: Lines): Vector[][] =>
  Array.from(starts.subarray(1), (end, line) =>
    Array.from({ length: end - starts[line] }, (_, k) => vectorAt(points, starts[line] + k)),
  );
