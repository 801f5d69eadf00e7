/** Where the nodes of a mesh belong. Node v is vertex v, and node `vertexCount + e` the middle of edge e. */
import type { Vector } from '../../../src/project/model.ts';
import { add, cross, norm, scale, subtract, vectorAt } from '../../../src/project/vector.ts';
import { cellCount, vertexCount, type Mesh } from '../mesh.ts';
import { oppositeSide } from '../topology.ts';
import { EdgeTable, edgesOfFacet } from './edge-table.ts';
import type { Face } from './faces.ts';
import { moveNodes } from './move-nodes.ts';
import { stepOnto, type Surface } from './surfaces.ts';
import type { Twins } from './twins.ts';

/** Surfaces that meet at a smaller angle than this count as one. */
const TANGENT = 0.02;
const NEWTON_STEPS = 4;
/** As a share of its width, a mean height that a fitted face does not have. */
const WELL_OFF = 5e-4;

/** The height that a node is to have over each of its surfaces. Under `undefined` is one that is not known. */
type Heights = Map<Surface | undefined, number>;

/** The nearest point that has these heights, by Newton's method. */
function project(start: Vector, heights: Heights): Vector {
  if (heights.has(undefined)) return start;
  // Of two that touch, the flat one is kept, so that symmetry planes stay exact.
  const surfaces = ([...heights.keys()] as Surface[]).sort((a, b) => Number(b.isFlat) - Number(a.isFlat));
  if (surfaces.every(({ isFlat }) => isFlat)) return start;
  let point = start;
  for (let step = 0; step < (surfaces.length > 1 ? NEWTON_STEPS : 1); step++) {
    const offsets = surfaces.map((surface) => {
      const { height, normal } = surface.offsetOf(point);
      return { height: height - heights.get(surface)!, normal };
    });
    point = add(point, stepOnto(offsets, TANGENT));
  }
  return point;
}

/** Barycentric points and weights, exact to degree 5 on a segment (Gauss) and on a triangle (Radon). */
function meanRule(corners: number): [number[], number][] {
  const root = Math.sqrt(15);
  if (corners === 2) return [-1, 0, 1].map((k) => [[0.5 - (k * root) / 10, 0.5 + (k * root) / 10], k ? 5 / 18 : 4 / 9]);
  const orbit = (a: number, weight: number): [number[], number][] =>
    [0, 1, 2].map((k) => [[a, a, a].with(k, 1 - 2 * a), weight]);
  return [
    [[1 / 3, 1 / 3, 1 / 3], 9 / 40],
    ...[-root, root].flatMap((signed) => orbit((6 + signed) / 21, (155 + signed) / 1200)),
  ];
}

/** A face's size, and its mean height over its surface. */
function meanHeight(table: EdgeTable, vertices: number[], surface: Surface): { size: number; height: number } {
  const corners = vertices.map((vertex) => vectorAt(table.points, vertex));
  const pointAt = (λ: number[]): Vector =>
    [
      ...corners.map((corner, k) => scale(corner, λ[k])),
      ...edgesOfFacet(vertices).map(([i, j]) =>
        scale(vectorAt(table.bulges, table.find(vertices[i], vertices[j])), 4 * λ[i] * λ[j]),
      ),
    ].reduce(add);
  let [size, volume] = [0, 0];
  for (const [λ, weight] of meanRule(vertices.length)) {
    // Central differences are exact for a quadratic.
    const stepped = (k: number, step: number): Vector => pointAt(λ.with(0, λ[0] - step).with(k, λ[k] + step));
    const [u, v] = corners.slice(1).map((_, k) => subtract(stepped(k + 1, 0.5), stepped(k + 1, -0.5)));
    const share = weight * norm(v ? cross(u, v) : u);
    size += share;
    volume += share * surface.offsetOf(pointAt(λ)).height;
  }
  return { size, height: volume / size };
}

/** For each cell, the volume between those of its faces that are still well off their surfaces, and the surfaces. In 2D it is an area. */
export function misfitsOf(mesh: Mesh, faces: Face[]): Float64Array {
  const [table, misfits] = [new EdgeTable(mesh), new Float64Array(cellCount(mesh))];
  for (const { vertices, surface, side } of faces) {
    if (!side || !surface || surface.isFlat) continue;
    const { size, height } = meanHeight(table, vertices, surface);
    const [extent, width] = mesh.dimension === 3 ? [size / 2, Math.sqrt(size)] : [size, size];
    if (Math.abs(height) < WELL_OFF * width) continue;
    for (const { cell } of [side, oppositeSide(mesh, side)]) if (cell >= 0) misfits[cell] += extent * Math.abs(height);
  }
  return misfits;
}

/**
 * Puts the faces' nodes on their surfaces. With `inTheMean`, the edges' middles are then set off by what makes the faces' mean
 * height vanish: raising them all by δ raises a triangle by δ in the mean, and a segment by 2δ / 3.
 */
export function fitSurfaces(mesh: Mesh, faces: Face[], twins: Twins[], inTheMean = false): Mesh {
  if (faces.length + twins.length === 0) return mesh;
  const table = new EdgeTable(mesh);
  const middlesOf = (facet: number[]): number[] =>
    edgesOfFacet(facet).map(([i, j]) => vertexCount(mesh) + table.find(facet[i], facet[j]));
  const nodesOf = (facet: number[]): number[] => [...facet, ...middlesOf(facet)];
  const pointsOf = (facet: number[]): Vector[] => [
    ...facet.map((vertex) => vectorAt(mesh.points, vertex)),
    ...edgesOfFacet(facet).map(([i, j]) => table.middlePoint(facet[i], facet[j])),
  ];

  const nodes = new Map<number, { at: Vector; heights: Heights; sizes: Heights }>();
  const enter = (facet: number[]) =>
    pointsOf(facet).map((at, k) => {
      const node = nodesOf(facet)[k];
      if (!nodes.has(node)) nodes.set(node, { at, heights: new Map(), sizes: new Map() });
      return nodes.get(node)!;
    });
  for (const { vertices, surface } of faces) {
    const mean = inTheMean && surface && !surface.isFlat ? meanHeight(table, vertices, surface) : undefined;
    enter(vertices).forEach(({ at, heights, sizes }, k) => {
      if (!heights.has(surface)) heights.set(surface, 0);
      if (!mean || k < vertices.length) return;
      const wanted = surface!.offsetOf(at).height - (vertices.length === 2 ? 1.5 : 1) * mean.height;
      const size = (sizes.get(surface) ?? 0) + mean.size;
      sizes.set(surface, size);
      heights.set(surface, heights.get(surface)! + (mean.size / size) * (wanted - heights.get(surface)!));
    });
  }
  for (const { first, second } of twins) [first, second].forEach(enter);

  const targets = new Map([...nodes].map(([node, { at, heights }]) => [node, project(at, heights)]));
  const pairs = twins.flatMap(({ first, second, follow }) =>
    nodesOf(first).map((lead, k): [number, number] => {
      const own = nodesOf(second)[k];
      targets.set(own, follow(targets.get(lead)!, targets.get(own)!));
      return [lead, own];
    }),
  );
  const shifts = new Map([...targets].map(([node, target]) => [node, subtract(target, nodes.get(node)!.at)]));
  return moveNodes(mesh, shifts, pairs);
}
