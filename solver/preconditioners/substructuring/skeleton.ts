/** Sorts the unknowns of linear triangles into the interiors of subdomains, the edges between two, and the vertices where edges end. */
import { distance, vectorAt } from '../../../src/project/vector.ts';
import type { Space } from '../../fem/space.ts';
import type { Pattern } from '../../linalg/sparse.ts';
import { vertexCount } from '../../mesh/mesh.ts';
import { facetsOf } from '../../mesh/topology.ts';
import { nodalLayout } from '../coarsened-mesh/layout.ts';
import { membersOf, type Partition } from '../schwarz/partition.ts';

export interface SkeletonEdge {
  /** The subdomains on its two sides. */
  sides: [number, number];
  unknowns: number[];
  /** How far along the edge each lies, between 0 and 1. */
  positions: number[];
  /** The places of its ends in `Skeleton.vertices`, or −1 where they are fixed. */
  ends: number[];
  /** −1 for an end whose value is minus its unknown. */
  signs: number[];
}

export interface Skeleton {
  interiors: number[][];
  edges: SkeletonEdge[];
  vertices: number[];
}

/** Stands for several subdomains. */
const SHARED = -1;
const UNSEEN = -2;

/** The one subdomain in which each unknown lies and has all its couplings to other such unknowns, or else `SHARED`. */
function owners(
  { mesh, firstOfEntity }: Space,
  { rows, rowStart, columns }: Pattern,
  { partOf }: Partition,
): Int32Array {
  const owner = new Int32Array(rows).fill(UNSEEN);
  mesh.cells.forEach((vertex, slot) => {
    const [unknown, part] = [firstOfEntity[0][vertex], partOf[Math.floor(slot / 3)]];
    if (unknown < rows) owner[unknown] = owner[unknown] === UNSEEN || owner[unknown] === part ? part : SHARED;
  });
  // A sheet couples unknowns that share no cell.
  return owner.map((own, row) => {
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++)
      if (owner[columns[k]] >= 0 && owner[columns[k]] !== own) return SHARED;
    return own;
  });
}

/** `subdomains` parts the cells, and A is a matrix of the first order. Unknowns that ties or sheets share among subdomains are vertices. */
export function skeletonOf(space: Space, A: Pattern, subdomains: Partition): Skeleton {
  const { mesh } = space;
  const { unknowns: unknownAt, signs } = nodalLayout(space);
  const [{ partOf }, facets] = [subdomains, facetsOf(mesh)];
  const owner = owners(space, A, subdomains);

  const cutsAt = new Map<number, number[]>();
  const isEnd = new Uint8Array(vertexCount(mesh));
  facets.vertices.forEach((vertex, slot) => {
    const [first, second] = [facets.cells[slot & ~1], facets.cells[slot | 1]];
    if (second < 0 || unknownAt[vertex] < 0) isEnd[vertex] = 1;
    if (second >= 0 && partOf[first] !== partOf[second]) cutsAt.set(vertex, [...(cutsAt.get(vertex) ?? []), slot]);
  });
  for (const [vertex, { length }] of cutsAt) if (length !== 2) isEnd[vertex] = 1;

  const isWalked = new Uint8Array(facets.count);
  const paths: { sides: [number, number]; path: number[] }[] = [];
  const walkFrom = (start: number): void => {
    for (const first of cutsAt.get(start)!) {
      const path = [start];
      for (let slot = first; !isWalked[slot >> 1];) {
        isWalked[slot >> 1] = 1;
        const next = facets.vertices[slot ^ 1];
        path.push(next);
        if (!isEnd[next]) slot = cutsAt.get(next)!.find((other) => other !== (slot ^ 1))!;
      }
      if (path.length > 2) paths.push({ sides: [partOf[facets.cells[first]], partOf[facets.cells[first ^ 1]]], path });
    }
  };
  for (const vertex of cutsAt.keys()) if (isEnd[vertex]) walkFrom(vertex);
  // What is left are loops, which begin and end anywhere.
  for (const vertex of cutsAt.keys()) walkFrom(vertex);

  const inEdges = new Set(paths.flatMap(({ path }) => path.slice(1, -1).map((vertex) => unknownAt[vertex])));
  const vertices = [...owner.keys()].filter((unknown) => owner[unknown] < 0 && !inEdges.has(unknown));
  const places = new Map(vertices.map((unknown, place) => [unknown, place]));
  const edges = paths.map(({ sides, path }): SkeletonEdge => {
    const points = path.map((vertex) => vectorAt(mesh.points, vertex));
    let length = 0;
    const lengths = points.slice(1).map((point, k) => (length += distance(points[k], point)));
    const tips = [path[0], path.at(-1)!];
    const unknowns = path.slice(1, -1).map((vertex) => unknownAt[vertex]);
    return {
      sides,
      unknowns,
      positions: lengths.slice(0, -1).map((along) => along / length),
      ends: tips.map((vertex) => places.get(unknownAt[vertex]) ?? -1),
      signs: tips.map((vertex) => signs[vertex]),
    };
  });
  return { interiors: membersOf({ count: subdomains.count, partOf: owner }), edges, vertices };
}
