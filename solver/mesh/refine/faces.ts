/** Finds out which of the model's surfaces each facet of an interface, a wall or a sheet stands for. */
import { curveShape } from '../../../src/project/boundaries.ts';
import type { Body, Model, Shape, Vector } from '../../../src/project/model.ts';
import { cross, distance, norm, vectorAt } from '../../../src/project/vector.ts';
import { isAirless } from '../airless.ts';
import { classifyBoundary } from '../boundary.ts';
import type { Mesh, Side } from '../mesh.ts';
import { oppositeSide, selectSides, sideVertices } from '../topology.ts';
import { traceCurve, traceGap } from '../trace.ts';
import { EdgeTable, edgesOfFacet } from './edge-table.ts';
import { hasImport, surfacesOf } from './shape-surfaces.ts';
import { circle, plane, type Surface } from './surfaces.ts';

/** A facet, or an edge at which a sheet ends or has a seam. One without a surface stays as it is. */
export interface Face {
  vertices: number[];
  surface?: Surface;
  /** Of a facet of an interface, a wall or a sheet. */
  side?: Side;
}

/**
 * As shares of a facet's size, how far its vertices may be from its surface: where that is surely among those tried, and where
 * it may be one of a CAD file. Then how far the middles of its edges may be, and what counts as no distance at all.
 */
const [NEAR, NEAR_IMPORT, MIDDLE, ON] = [0.05, 1e-5, 0.3, 1e-7];

export const shapesOf = ({ shape, sheet }: Partial<Body> = {}): Shape[] =>
  shape ? [shape, ...(sheet?.openings ?? []), ...(sheet?.joints.map((joint) => joint.shape) ?? [])] : [];
export const wallOf = ({ exterior }: Model): Shape[] => ('shape' in exterior && exterior.shape ? [exterior.shape] : []);

/** False if some surfaces are known only as the mesh has them: those of a mesh file or a CAD file. */
export const isGeometryExact = (model: Model): boolean =>
  !model.mesh.file && ![...model.bodies.flatMap(shapesOf), ...wallOf(model)].some(hasImport);

/** The surfaces of some shapes, with the one that fitted last in front, since the next facet is likely its neighbour. */
interface Candidates {
  surfaces: Surface[];
  near: number;
}

const candidatesOf = (shapes: Shape[]): Candidates => ({
  surfaces: shapes.flatMap(surfacesOf),
  near: shapes.some(hasImport) ? NEAR_IMPORT : NEAR,
});

function surfaceFinder(mesh: Mesh) {
  const table = new EdgeTable(mesh);
  return (vertices: number[], groups: Candidates[], accepts?: (surface: Surface) => boolean): Surface | undefined => {
    const corners = vertices.map((vertex) => vectorAt(mesh.points, vertex));
    const edges = edgesOfFacet(vertices);
    const middles = edges.map(([i, j]) => table.middlePoint(vertices[i], vertices[j]));
    const size = Math.max(...edges.map(([i, j]) => distance(corners[i], corners[j])));
    const miss = (surface: Surface, points: Vector[], limit: number): number => {
      let most = 0;
      for (let k = 0; k < points.length && most <= limit; k++)
        most = Math.max(most, Math.abs(surface.offsetOf(points[k]).height) / size);
      return most <= limit ? most : Infinity;
    };
    const near = Math.min(...groups.map((group) => group.near));
    let [best, least]: [Surface | undefined, number] = [undefined, Infinity];
    for (let k = 0; groups.some(({ surfaces }) => k < surfaces.length); k++) {
      for (const { surfaces } of groups) {
        const surface = surfaces[k];
        const offCorners = surface ? miss(surface, corners, near) : Infinity;
        if (offCorners === Infinity || (accepts && !accepts(surface))) continue;
        // Beside a CAD file's face, a surface through the same vertices may well be another.
        const score = 100 * offCorners + miss(surface, middles, near === NEAR ? MIDDLE : 100 * NEAR_IMPORT);
        if (score < least) [best, least] = [surface, score];
        if (score > ON) continue;
        [surfaces[0], surfaces[k]] = [surface, surfaces[0]];
        return surface;
      }
    }
    return best;
  };
}

/** If the model has no curved surface, only those of its conditions. */
export function findFaces(model: Model, mesh: Mesh): Face[] {
  const ofBodies = model.bodies.map((body) => candidatesOf(shapesOf(body)));
  const wall = candidatesOf(wallOf(model));
  const conditions = conditionFaces(model, mesh);
  if ([...ofBodies, wall].every(({ surfaces }) => surfaces.every(({ isFlat }) => isFlat))) return conditions;

  const find = surfaceFinder(mesh);
  const faceOf = (side: Side, regions: number[], others: Candidates[] = []): Face => {
    const vertices = sideVertices(mesh, side);
    return {
      vertices,
      side,
      surface: find(vertices, [...regions.flatMap((region) => ofBodies[region] ?? []), ...others]),
    };
  };
  const { regions } = mesh;
  const interfaces = selectSides(mesh, (cell, other) => other >= 0 && regions[other] < regions[cell]).map((side) =>
    faceOf(side, [regions[side.cell], regions[oppositeSide(mesh, side).cell]]),
  );

  const { planes, sector, outer } = classifyBoundary(model, mesh);
  const onBodies = isAirless(model, mesh);
  const walls = outer.map((side) => {
    if (onBodies) return faceOf(side, [regions[side.cell]]);
    return model.exterior.type === 'open' ? { vertices: sideVertices(mesh, side) } : faceOf(side, [], [wall]);
  });
  const onPlane = (sides: Side[], surface: Surface): Face[] =>
    sides.map((side) => ({ vertices: sideVertices(mesh, side), surface }));
  const cuts = model.symmetry.planes.flatMap(({ point, normal }, k) => onPlane(planes[k], plane(point, normal)));
  const sectorSides = [sector?.first ?? [], sector?.last ?? []].flatMap((sides, k) => {
    const { start = 0, count = 1 } = model.symmetry.sector ?? {};
    const angle = start + (2 * Math.PI * k) / count;
    return onPlane(sides, plane([0, 0, 0], [-Math.sin(angle), Math.cos(angle), 0]));
  });

  const sheets = (mesh.sheets ?? []).map(({ body, sides }) => faceOf(sides[0], [body]));
  const rims = (mesh.dimension === 3 ? sheetRims(mesh) : []).flatMap(({ vertices, facet }): Face[] => {
    const [own, candidates] = [sheets[facet].surface, ofBodies[mesh.sheets![facet].body]];
    const point = vectorAt(mesh.points, vertices[0]);
    const crosses = (other: Surface): boolean =>
      norm(cross(other.offsetOf(point).normal, own!.offsetOf(point).normal)) > 1e-3;
    const surface = own && find(vertices, [candidates], crosses);
    return surface ? [{ vertices, surface }] : [];
  });
  return [...interfaces, ...walls, ...cuts, ...sectorSides, ...sheets, ...rims, ...conditions];
}

/** The edges, or in 2D the vertices, that only one facet of a sheet has, among those in the same joints. */
export function sheetRims(mesh: Mesh): { vertices: number[]; facet: number }[] {
  const rims = new Map<string, { vertices: number[]; facet: number }>();
  mesh.sheets?.forEach(({ body, joints, sides }, facet) => {
    const corners = sideVertices(mesh, sides[0]);
    for (const left of corners.keys()) {
      const vertices = corners.toSpliced(corners.length - 1 - left, 1);
      const key = `${vertices} ${body} ${joints}`;
      if (!rims.delete(key)) rims.set(key, { vertices, facet });
    }
  });
  return [...rims.values()];
}

/** A condition is found by the vertices on its curve, so they must stay on it, even in a mesh file. */
const conditionFaces = ({ boundaries = [] }: Model, mesh: Mesh): Face[] =>
  boundaries.flatMap((boundary) => {
    const on = (traced: { side: Side }[], surface: Surface): Face[] =>
      traced.map(({ side }) => ({ vertices: sideVertices(mesh, side), surface }));
    if (boundary.type === 'airGap') {
      const radii = [boundary.innerRadius, boundary.outerRadius];
      return traceGap(mesh, boundary).flatMap((traced, k) => on(traced, circle(boundary.center, radii[k])));
    }
    const curves = 'curves' in boundary ? boundary.curves : [];
    return curves.flatMap((curve) => on(traceCurve(mesh, curve), surfacesOf(curveShape(curve))[0]));
  });
