/** Charges and currents on curved elements, in a tree of boxes. All arrays are ordinary ones. */
import type { Vector } from '../../../src/project/model.ts';
import { distance, vectorAt } from '../../../src/project/vector.ts';
import { boundsOf, joinBounds, type Bounds } from '../../mesh/bounds.ts';
import { localEdges } from '../../mesh/mesh.ts';
import { halveBox } from './chebyshev.ts';

/** In place of a layer's degree. */
export const CELL = -1;
const LEAF_SIZE = 8;

export interface Cluster {
  bounds: Bounds;
  /** Its elements, as a range of the tree's `order`. */
  first: number;
  end: number;
  /** The first of its two children, or zero. */
  child: number;
}

export interface SourceTree {
  /** For each panel, or each outward face of each cell, the vectors of x = c0 + c1 ξ + c2 η + c3 ξ² + c4 ξ η + c5 η². */
  shapes: Float64Array;
  order: Int32Array;
  /** In that order, each element's middle and radius. */
  balls: Float64Array;
  /** The root first. */
  clusters: Cluster[];
}

/** Their field is ∫ (σ r + K × r) / (4π |r|³), and their potential is ∫ K / (4π |r|), where r runs from the source. */
export interface Sources {
  tree: SourceTree;
  /** That of a `Layer`, or `CELL`. */
  degree: number;
  /** A `Layer`'s; or for each cell a point, K there, and ∂K/∂x, ∂K/∂y and ∂K/∂z. */
  densities: Float64Array;
  /** Of cells: those of a rule, in the tree's order and as kernels/assembly/point-sources.ts has them. */
  pointSources?: Float64Array;
}

/** `nodes` holds `faces` triangles for each element, as a `Surface` does. */
export function sourceTree(nodes: Float64Array, faces: number): SourceTree {
  const size = 18 * faces;
  const order = new Int32Array(nodes.length / size).map((_, element) => element);
  const own = Array.from(order, (element) => nodes.subarray(size * element, size * (element + 1)));
  const boxes = own.map(boundsOfTriangles);
  const middles = new Float64Array(3 * order.length);
  own.forEach((points, element) => points.forEach((x, k) => (middles[3 * element + (k % 3)] += x / (6 * faces))));

  const clusterOf = (first: number, end: number): Cluster => ({
    bounds: joinBounds(Array.from(order.subarray(first, end), (element) => boxes[element])),
    first,
    end,
    child: 0,
  });
  const clusters = [clusterOf(0, order.length)];
  for (const cluster of clusters) {
    const { first, end } = cluster;
    if (end - first <= LEAF_SIZE) continue;
    const items = order.subarray(first, end);
    const split = first + halveBox(middles, items, boundsOf(middles, items));
    if (split > first) cluster.child = clusters.push(clusterOf(first, split), clusterOf(split, end)) - 2;
  }

  const balls = new Float64Array(4 * order.length);
  order.forEach((element, k) => {
    const middle = vectorAt(middles, element);
    balls.set([...middle, radiusAbout(middle, own[element])], 4 * k);
  });
  return { shapes: shapesOf(nodes), order, balls, clusters };
}

/** A curved triangle lies within the hull of its Bézier points. */
export function boundsOfTriangles(nodes: Float64Array): Bounds {
  const controls = nodes.slice();
  for (let first = 0; first < nodes.length; first += 18) {
    localEdges[2].forEach(([a, b], edge) => {
      for (let at = first; at < first + 3; at++)
        controls[at + 9 + 3 * edge] = 2 * nodes[at + 9 + 3 * edge] - (nodes[at + 3 * a] + nodes[at + 3 * b]) / 2;
    });
  }
  return boundsOf(controls);
}

function radiusAbout(middle: Vector, points: Float64Array): number {
  let radius = 0;
  for (let k = 0; 3 * k < points.length; k++) radius = Math.max(radius, distance(middle, vectorAt(points, k)));
  return radius;
}

function shapesOf(nodes: Float64Array): Float64Array {
  const shapes = new Float64Array(nodes.length);
  for (let first = 0; first < nodes.length; first += 18) {
    for (let at = first; at < first + 3; at++) {
      const [a, b, c] = [nodes[at], nodes[at + 3], nodes[at + 6]];
      const ab = 4 * nodes[at + 9] - 2 * (a + b);
      const ac = 4 * nodes[at + 12] - 2 * (a + c);
      const bc = 4 * nodes[at + 15] - 2 * (b + c);
      [a, b - a + ab, c - a + ac, -ab, bc - ab - ac, -ac].forEach((value, k) => (shapes[at + 3 * k] = value));
    }
  }
  return shapes;
}
