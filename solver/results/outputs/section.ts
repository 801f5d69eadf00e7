import type { Section, Vector } from '../../../src/project/model.ts';
import { InputError } from '../../../src/project/problems.ts';
import {
  add,
  between,
  cross,
  distance,
  dot,
  norm,
  planeAxes,
  scale,
  subtract,
  unit,
  vectorAt,
} from '../../../src/project/vector.ts';
import { simplexRule } from '../../fem/quadrature.ts';
import { CellMap } from '../../mesh/cell-map.ts';
import { cellsInBox, lengthResolution, locate, surfaceError } from '../../mesh/locate.ts';
import type { Mesh } from '../../mesh/mesh.ts';
import { discClipper, polygonClipper, type Clipper } from '../clip.ts';
import { linear, withSensitivity } from '../combine.ts';
import { planFields, type AirPoint } from '../field-points.ts';
import { describePoint, fieldDegree, outsideAdvice, type Evaluator, type PlanContext } from '../plan.ts';
import { cutAir } from '../plane-air.ts';
import { cutCells } from '../plane-cut.ts';
import { sampleSheets, type FluxSample } from '../sheet-cut.ts';

const CURVED_DIVISIONS = 4;
const RIM_CHECKS = 32;
/** As a share of the section's. */
const NO_AREA = 1e-9;
/** See `AirWindow`. */
const AIR_FINENESS = 0.3;

/** A section in the coordinates (u, v, 0) of its plane. */
interface Figure {
  center: Vector;
  normal: Vector;
  axes: [Vector, Vector];
  area: number;
  /** Half the size of its bounding box in space. */
  reach: Vector;
  /** Some points of its rim, in space. */
  rim: Vector[];
  clip: Clipper;
  /** How far a point of the plane lies within the rim. */
  depth(at: Vector): number;
}

/** ∫ B · n dA / ∫ dA over a rectangle or a disc. */
export function planSection({ section }: { section: Section }, context: PlanContext): Evaluator {
  const { model, mesh, path } = context;
  const refuse = (message: string) => new InputError({ path: `${path}.section`, message });
  if (mesh.dimension !== 3) throw refuse('A section needs a 3D model.');
  const figure = figureOf(section, fieldDegree(model) + 1);
  const outside = [figure.center, ...figure.rim].find((point) => !mesh.isBare && locate(mesh, point).length === 0);
  if (outside) {
    throw refuse(
      `The section leaves the model: ${describePoint(outside, context)} is outside. ${outsideAdvice(model)}`,
    );
  }
  const samples = sampleFigure(mesh, figure);
  const missing = figure.area - samples.reduce((area, { areaVector }) => area + dot(areaVector, figure.normal), 0);
  if (!mesh.isBare && missing > areaUncertainty(mesh, figure, samples)) {
    const percent = Number(((100 * missing) / figure.area).toPrecision(2));
    const where = describePoint(figure.center, context);
    throw refuse(`The section about ${where} leaves the model with ${percent} % of its area. ${outsideAdvice(model)}`);
  }
  const { center, normal, axes, depth } = figure;
  const inSheets = sampleSheets(
    { point: center, normal },
    (point) => depth(inPlane(axes, subtract(point, center))),
    context,
  );
  const hasAir = !!mesh.isBare && missing > NO_AREA * figure.area;
  const all = [...samples, ...inSheets, ...(hasAir ? sampleAir(mesh, figure) : [])];
  // Where the section passes a shielded corner, what flux there is comes from elsewhere.
  const read = planFields(all, samples.length > 0 ? { ...context, check: undefined } : context);
  const evaluate = linear(
    { unit: 'T' },
    (solution) => read(solution).reduce((flux, B, k) => flux + dot(B, all[k].areaVector), 0) / figure.area,
  );
  return withSensitivity(evaluate, (_, [factor], visit) =>
    [...samples, ...inSheets].forEach((sample) => visit(sample, scale(sample.areaVector, factor / figure.area))),
  );
}

function figureOf(section: Section, degree: number): Figure {
  if (section.type === 'disc') {
    const { center, radius } = section;
    const normal = unit(section.normal);
    const axes = planeAxes(normal);
    const rim = Array.from({ length: RIM_CHECKS }, (_, k) => {
      const angle = (2 * Math.PI * k) / RIM_CHECKS;
      return add(center, combine(axes, [radius * Math.cos(angle), radius * Math.sin(angle), 0]));
    });
    const reach = normal.map((_, i) => radius * Math.hypot(axes[0][i], axes[1][i])) as Vector;
    const depth = (at: Vector): number => radius - norm(at);
    return { center, normal, axes, area: Math.PI * radius ** 2, reach, rim, clip: discClipper(radius, degree), depth };
  }
  const { corner, sides } = section;
  const center = add(corner, combine(sides, [0.5, 0.5, 0]));
  const normal = unit(cross(...sides));
  const axes = planeAxes(normal);
  // prettier-ignore
  const offsets = [[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], [-0.5, 0.5]].map(([s, t]) => combine(sides, [s, t, 0]));
  const polygon = offsets.map((offset) => inPlane(axes, offset));
  return {
    center,
    normal,
    axes,
    area: norm(cross(...sides)),
    reach: normal.map((_, i) => (Math.abs(sides[0][i]) + Math.abs(sides[1][i])) / 2) as Vector,
    rim: offsets.map((offset) => add(center, offset)),
    clip: polygonClipper(polygon, degree),
    depth: (at) =>
      Math.min(...polygon.map((from, k) => cross(unit(subtract(polygon[(k + 1) % 4], from)), subtract(at, from))[2])),
  };
}

const combine = ([first, second]: Vector[], [s, t]: Vector): Vector => add(scale(first, s), scale(second, t));
const inPlane = ([first, second]: Vector[], offset: Vector): Vector => [dot(offset, first), dot(offset, second), 0];

function sampleFigure(mesh: Mesh, figure: Figure): FluxSample[] {
  const { center, normal, reach } = figure;
  const map = new CellMap(mesh);
  const samples: FluxSample[] = [];
  const cells = cellsInBox(mesh, subtract(center, reach), add(center, reach));
  cutCells(mesh, cells, { point: center, normal }, { straight: 1, curved: CURVED_DIVISIONS }, (cell, corners) => {
    samples.push(...sampleTriangle(figure, corners, cell, mesh.curvedIndex[cell] < 0 ? undefined : map));
  });
  return samples;
}

/**
 * In a curved cell, for which `map` is given, the flat triangle stands for a slightly bent one. Those join into a surface
 * that follows every material boundary exactly, and since div B = 0 only its rim decides the flux. The narrow strip
 * between that rim and the section's is added, as ∮ B · (miss × dl).
 */
function sampleTriangle({ center, normal, axes, clip }: Figure, corners: Float64Array, cell: number, map?: CellMap) {
  const [a, b, c] = [0, 2, 4].map((k) => inPlane(axes, subtract(vectorAt(corners, k), center)));
  const [ab, ac] = [subtract(b, a), subtract(c, a)];
  const determinant = cross(ab, ac)[2];
  if (Math.abs(determinant) <= 1e-13 * (dot(ab, ab) + dot(ac, ac))) return [];
  const { area, rim } = clip(determinant > 0 ? [a, b, c] : [a, c, b]);

  const origin = vectorAt(corners, 1);
  const edges = [3, 5].map((k) => subtract(vectorAt(corners, k), origin));
  /** ∂ξ/∂u and ∂ξ/∂v. */
  const rates = [combine(edges, [ac[1], -ab[1], 0]), combine(edges, [-ac[0], ab[0], 0])].map((rate) =>
    scale(rate, 1 / determinant),
  );
  const referenceAt = (at: Vector) => add(origin, combine(rates, subtract(at, a)));

  const samples = area.map(({ at, weight }): FluxSample => {
    const reference = referenceAt(at);
    if (!map) return { cell, reference, areaVector: scale(normal, weight) };
    const { jacobian } = map.moveTo(cell, ...reference);
    const [du, dv] = rates.map((rate) => [0, 1, 2].map((i) => dot(vectorAt(jacobian, i), rate)) as Vector);
    return { cell, reference, areaVector: scale(cross(du, dv), weight) };
  });
  if (!map) return samples;
  for (const { at, step } of rim) {
    const reference = referenceAt(at);
    const miss = subtract(add(center, combine(axes, at)), map.moveTo(cell, ...reference).position);
    samples.push({ cell, reference, areaVector: cross(miss, combine(axes, step)) });
  }
  return samples;
}

/** The air's triangles end at the chords of curved faces, so the strip from there to the faces is taken off, as ∫ B · (miss × dl). */
function sampleAir(
  mesh: Mesh,
  { center, normal, axes, rim, clip, depth }: Figure,
): (AirPoint & { areaVector: Vector })[] {
  const halfWidth = 1.1 * Math.max(...rim.map((point) => distance(point, center)));
  const { points, triangles, outline } = cutAir(mesh, {
    point: center,
    normal,
    halfWidth,
    divisions: CURVED_DIVISIONS,
    fineness: AIR_FINENESS,
  });
  const flat = (position: Vector): Vector => inPlane(axes, subtract(position, center));
  const samples = triangles.flatMap((triangle) => {
    const [a, b, c] = triangle.map((corner) => flat(points[corner].position));
    if (cross(subtract(b, a), subtract(c, a))[2] <= 0) return [];
    return clip([a, b, c]).area.map(({ at, weight }) => ({
      at: add(center, combine(axes, at)),
      areaVector: scale(normal, weight),
    }));
  });
  const rule = simplexRule(1, 3);
  for (const {
    ends: [from, to],
    along,
  } of outline) {
    rule.points.forEach(([share], q) => {
      const [at, onChord] = [along(share), between(from.position, to.position, share)];
      const areaVector = scale(cross(subtract(to.position, from.position), subtract(at, onChord)), rule.weights[q]);
      if (depth(flat(onChord)) > 0 && distance(at, onChord) > lengthResolution(mesh)) samples.push({ at, areaVector });
    });
  }
  return samples;
}

/** How much area a section inside the model may yet seem to lack: a strip round its rim, wider along curved walls. */
function areaUncertainty(mesh: Mesh, { area, reach }: Figure, samples: FluxSample[]): number {
  const cells = [...new Set(samples.map(({ cell }) => cell))];
  const width = cells.reduce((most, cell) => Math.max(most, surfaceError(mesh, cell).typical), lengthResolution(mesh));
  return Math.min(1e-6 * area + 2 * Math.PI * norm(reach) * width, 0.02 * area);
}
