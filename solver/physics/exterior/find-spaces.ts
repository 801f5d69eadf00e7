/** Sorts the surfaces of the bodies by the space of air that they face. Each space has its own equations, so a cavity's weak field is not the difference of strong ones. */
import type { Model, Vector } from '../../../src/project/model.ts';
import { imageOfPoint } from '../../../src/project/symmetry.ts';
import { add, cross, dot, norm, scale, subtract, vectorAt } from '../../../src/project/vector.ts';
import { ON_FLUX_NORMAL, ON_FLUX_PARALLEL, panelCount, type Surface } from '../../bem/surface.ts';
import { DisjointSets } from '../../linalg/disjoint-sets.ts';
import { CellMap, facetPoint } from '../../mesh/cell-map.ts';
import { outwardNormal } from '../../mesh/far-field.ts';
import { vertexCount, type Side } from '../../mesh/mesh.ts';
import { sideVertices } from '../../mesh/topology.ts';
import type { Domain } from '../domain.ts';
import type { AirSpace } from './air-space.ts';

// prettier-ignore
const PANEL_NODES: Vector[] = [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0.5, 0, 0], [0, 0.5, 0], [0.5, 0.5, 0]];
/** The flat triangles between those. */
// prettier-ignore
const QUARTERS = [[0, 3, 4], [3, 1, 5], [4, 5, 2], [3, 5, 4]];

function surfaceOf({ symmetry }: Model, { mesh, images, seams }: Domain, sides: Side[]): Surface {
  const ofSides = sides.map((side) => sideVertices(mesh, side));
  const vertices = Int32Array.from(new Set(ofSides.flat())).sort();
  const numbers = new Map(Array.from(vertices, (vertex, corner) => [vertex, corner]));
  const onMirror = new Uint8Array(vertices.length);
  symmetry.planes.forEach(({ type }, k) => {
    for (const vertex of seams[k].pairs.flatMap(([side]) => sideVertices(mesh, side)))
      if (numbers.has(vertex))
        onMirror[numbers.get(vertex)!] |= type === 'fluxParallel' ? ON_FLUX_PARALLEL : ON_FLUX_NORMAL;
  });
  const map = new CellMap(mesh);
  const nodes = new Float64Array(18 * sides.length);
  sides.forEach(({ cell, local }, panel) =>
    PANEL_NODES.forEach((node, k) => {
      const exact = k < 3 ? vectorAt(mesh.points, ofSides[panel][k]) : undefined;
      nodes.set(exact ?? map.moveTo(cell, ...facetPoint(3, local, node)).position, 18 * panel + 3 * k);
    }),
  );
  const orientations = Int8Array.from(sides, (side, panel) => {
    const [a, b, c] = ofSides[panel].map((vertex) => vectorAt(mesh.points, vertex));
    return Math.sign(dot(cross(subtract(b, a), subtract(c, a)), outwardNormal(mesh, side)));
  });
  return {
    nodes,
    corners: Int32Array.from(ofSides.flat(), (vertex) => numbers.get(vertex)!),
    orientations,
    images,
    onMirror,
  };
}

/** Σ orientation · measure over the quarters of the panels, with their corners taken from `origin`. */
function sumOverQuarters(surface: Surface, origin: Vector, measure: (...corners: Vector[]) => number): number {
  let sum = 0;
  for (let panel = 0; panel < panelCount(surface); panel++) {
    const nodes = PANEL_NODES.map((_, k) => subtract(vectorAt(surface.nodes, 6 * panel + k), origin));
    for (const quarter of QUARTERS) sum += surface.orientations[panel] * measure(...quarter.map((k) => nodes[k]));
  }
  return sum;
}

const coneVolume = (a: Vector, b: Vector, c: Vector): number => dot(a, cross(b, c)) / 6;

/** Van Oosterom and Strackee, "The solid angle of a plane triangle". */
function solidAngle(a: Vector, b: Vector, c: Vector): number {
  const [p, q, r] = [norm(a), norm(b), norm(c)];
  return 2 * Math.atan2(dot(a, cross(b, c)), p * q * r + dot(a, b) * r + dot(b, c) * p + dot(c, a) * q);
}

/** 1 within a body's skin, and -1 within a cavity. */
const windingNumber = (surface: Surface, point: Vector): number =>
  surface.images.reduce((sum, image) => sum + sumOverQuarters(surface, imageOfPoint(image, point), solidAngle), 0) /
  (4 * Math.PI);

/** The open space comes first, if any of the `sides` face it. */
export function findAirSpaces(model: Model, domain: Domain, sides: Side[]): AirSpace[] {
  const { mesh, center } = domain;
  const joined = new DisjointSets(vertexCount(mesh));
  for (const side of sides) sideVertices(mesh, side).forEach((vertex, _, [first]) => joined.join(first, vertex));
  const groups = new Map<number, Side[]>();
  for (const side of sides) {
    const leader = joined.find(sideVertices(mesh, side)[0]);
    (groups.get(leader) ?? groups.set(leader, []).get(leader)!).push(side);
  }
  // The centre lies on every mirror, so the faces that close a piece there add no volume.
  const pieces = [...groups.values()].map((own) => {
    const surface = surfaceOf(model, domain, own);
    return { own, surface, volume: sumOverQuarters(surface, center, coneVolume) };
  });
  const cavities = pieces.filter(({ volume }) => volume < 0).sort((a, b) => b.volume - a.volume);
  const members = [undefined, ...cavities].map((cavity) => (cavity ? [cavity.own] : []));
  for (const { own, volume } of pieces) {
    if (volume < 0) continue;
    const corners = [...mesh.cells.subarray(4 * own[0].cell, 4 * own[0].cell + 4)];
    const within = scale(corners.map((vertex) => vectorAt(mesh.points, vertex)).reduce(add), 1 / 4);
    members[1 + cavities.findIndex(({ surface }) => windingNumber(surface, within) < -0.5)].push(own);
  }
  return members.flatMap((lists, k) => {
    const own = lists.flat().sort((a, b) => a.cell - b.cell);
    return own.length > 0 ? [{ surface: surfaceOf(model, domain, own), sides: own, isOpen: k === 0 }] : [];
  });
}
