/** Sorts the surfaces of the bodies by the space of air that they face. Each space has its own equations, so a cavity's weak field is not the difference of strong ones. */
import { groupBy } from '../../../src/project/group-by.ts';
import type { Model, Vector } from '../../../src/project/model.ts';
import { cross, dot, subtract, vectorAt } from '../../../src/project/vector.ts';
import { unfoldPanels } from '../../bem/fields/layers.ts';
import { windingNumbers } from '../../bem/fields/nearest.ts';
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

/** Negative for the wall of a cavity. The origin lies on every mirror, so the faces that close a piece there add nothing. */
function enclosedVolume(surface: Surface, origin: Vector): number {
  let sum = 0;
  for (let panel = 0; panel < panelCount(surface); panel++) {
    const nodes = PANEL_NODES.map((_, k) => subtract(vectorAt(surface.nodes, 6 * panel + k), origin));
    for (const [a, b, c] of QUARTERS) sum += surface.orientations[panel] * dot(nodes[a], cross(nodes[b], nodes[c]));
  }
  return sum / 6;
}

/** The open space comes first, if any of the `sides` face it. */
export function findAirSpaces(model: Model, domain: Domain, sides: Side[]): AirSpace[] {
  const { mesh, center } = domain;
  const joined = new DisjointSets(vertexCount(mesh));
  for (const side of sides) sideVertices(mesh, side).forEach((vertex, _, [first]) => joined.join(first, vertex));
  const groups = groupBy(sides, (side) => joined.find(sideVertices(mesh, side)[0]));
  const pieces = [...groups.values()].map((own) => {
    const surface = surfaceOf(model, domain, own);
    return { own, surface, volume: enclosedVolume(surface, center) };
  });
  const cavities = pieces.filter(({ volume }) => volume < 0).sort((a, b) => b.volume - a.volume);
  const members = [undefined, ...cavities].map((cavity) => (cavity ? [cavity.own] : []));
  const skins = pieces.filter(({ volume }) => volume >= 0).map(({ own }) => own);
  const map = new CellMap(mesh);
  const within = Float64Array.from(skins.flatMap(([{ cell }]) => [...map.moveTo(cell, 0.25, 0.25, 0.25).position]));
  const windings = cavities.map(({ surface }) => windingNumbers(unfoldPanels(surface, surface.images), within));
  // The cavities run from the least up, so the first that holds a body is the innermost.
  skins.forEach((own, k) => members[1 + windings.findIndex((numbers) => numbers[k] > 0.5)].push(own));
  return members.flatMap((lists, k) => {
    const own = lists.flat().sort((a, b) => a.cell - b.cell);
    return own.length > 0 ? [{ surface: surfaceOf(model, domain, own), sides: own, isOpen: k === 0 }] : [];
  });
}
