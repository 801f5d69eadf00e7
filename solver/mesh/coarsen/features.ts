/**
 * What coarsening must preserve: the boundary and the interfaces between regions, as faces, ridges and corners (Adams, "Multigrid Equation
 * Solvers for Large Scale Nonlinear Finite Element Simulations", 5.3.3), told apart by the angles of Brune, Knepley and Scott.
 */
import type { Vector } from '../../../src/project/model.ts';
import { dot, unit, vectorAt } from '../../../src/project/vector.ts';
import { DisjointSets } from '../../linalg/disjoint-sets.ts';
import { vertexCount, type Mesh } from '../mesh.ts';
import { areaNormal } from '../simplex.ts';
import { selectSides, sideVertices } from '../topology.ts';
import { Complex } from './complex.ts';
import { angleAt, determinant } from './shape.ts';

/** A surface or a ridge that turns by more has a ridge or a corner there. */
export const SHARP = Math.PI / 3;

export const [INTERIOR, SURFACE, RIDGE, CORNER] = [0, 1, 2, 3];

export interface Features {
  points: Float64Array;
  /**
   * By rank: the cells, turned to positive determinants and labelled by region; the facets, labelled by face; the edges of the ridges. A vertex
   * may only yield to a neighbour in the stratum of its own rank, which is Adams's modified graph.
   */
  strata: Complex[];
  ranks: Uint8Array;
}

export const normalOf = (points: Float64Array, facet: number[]): Vector =>
  unit(areaNormal(facet.map((vertex) => vectorAt(points, vertex))));

/** The same vertices, in an order that makes the determinant with `more` after them positive. */
const turned = (points: Float64Array, vertices: number[], ...more: number[]): number[] =>
  determinant(points, [...vertices, ...more]) < 0 ? [vertices[1], vertices[0], ...vertices.slice(2)] : vertices;

/** Each is turned towards the higher of its two regions, and labelled by them. */
function featureFacets(mesh: Mesh): Complex {
  const { regions, dimension, points } = mesh;
  const facets = new Complex(vertexCount(mesh));
  const neighbours: number[] = [];
  const sides = selectSides(
    mesh,
    (cell, neighbour) => (neighbour < 0 || regions[cell] > regions[neighbour]) && neighbours.push(neighbour) > 0,
  );
  const labels = new Map<string, number>();
  sides.forEach((side, k) => {
    const pair = `${regions[side.cell]} ${regions[neighbours[k]]}`;
    if (!labels.has(pair)) labels.set(pair, labels.size);
    const apex = mesh.cells[(dimension + 1) * side.cell + dimension - side.local];
    facets.add(turned(points, sideVertices(mesh, side), apex), labels.get(pair)!);
  });
  return facets;
}

/** Labels the facets by face instead, and gives the vertices (2D) or edges (3D) at which they do not join smoothly. */
function findFaces(points: Float64Array, facets: Complex): number[][] {
  const { simplices, labels } = facets;
  const normals = simplices.map((facet) => normalOf(points, facet));
  const faces = new DisjointSets(simplices.length);
  const breaks: number[][] = [];
  simplices.forEach((facet, own) => {
    for (const omitted of facet) {
      const hinge = facet.filter((vertex) => vertex !== omitted);
      const [first, second, third] = facets.atEdge(hinge[0], hinge.at(-1)!);
      if (first !== own) continue;
      const joins = third === undefined && labels[first] === labels[second];
      if (joins && dot(normals[first], normals[second]) >= Math.cos(SHARP)) faces.join(first, second);
      else breaks.push(hinge);
    }
  });
  labels.forEach((_, facet) => (labels[facet] = faces.find(facet)));
  return breaks;
}

function rankOf(points: Float64Array, facets: Complex, ridges: Complex, vertex: number): number {
  const own = facets.around[vertex];
  if (own.length === 0) return INTERIOR;
  if (ridges.around[vertex].length > 0) {
    const ends = ridges.neighbours(vertex);
    return ends.length === 2 && angleAt(points, vertex, ends[0], ends[1]) >= Math.PI - SHARP ? RIDGE : CORNER;
  }
  if (facets.simplices[own[0]].length === 2) return SURFACE;
  // The tip of a cone, or a point at which two surfaces touch.
  let defect = 2 * Math.PI;
  for (const facet of own) {
    const [a, b] = facets.simplices[facet].filter((other) => other !== vertex);
    defect -= angleAt(points, vertex, a, b);
  }
  return Math.abs(defect) > SHARP ? CORNER : SURFACE;
}

/** The `pinned` vertices count as corners. */
export function featuresOf(mesh: Mesh, pinned?: Uint8Array): Features {
  const { points, regions } = mesh;
  const [cells, ridges] = [new Complex(vertexCount(mesh)), new Complex(vertexCount(mesh))];
  const size = mesh.dimension + 1;
  regions.forEach((region, cell) =>
    cells.add(turned(points, [...mesh.cells.subarray(size * cell, size * (cell + 1))]), region),
  );
  const facets = featureFacets(mesh);
  for (const hinge of findFaces(points, facets)) ridges.add(hinge, 0);
  const ranks = Uint8Array.from(cells.around, (_, vertex) =>
    pinned?.[vertex] ? CORNER : rankOf(points, facets, ridges, vertex),
  );
  return { points, strata: [cells, facets, ridges], ranks };
}
