import type { Vector } from '../../../src/project/model.ts';
import { compose, identity, imageOfPoint, turnsAlike, type Image } from '../../../src/project/symmetry.ts';
import { accumulate } from '../../linalg/sparse.ts';
import type { Potentials } from '../integrals/potentials.ts';
import { functionsOfDegree, padded } from '../integrals/tables.ts';
import { panelCount, type Surface } from '../surface.ts';
import { bisect } from './bisection.ts';

/** As in kernels/assembly/boundary/records.ts. */
export interface Leaf {
  firstPanel: number;
  endPanel: number;
  start: number;
  fluxes: number;
  potentials: number;
}

/** A cluster, and an image of one whose number is not larger. */
export type Pair = [row: number, column: number, image: number];

/**
 * The panels, halved `depth` times. Cluster 1 is the root, and the children of t are 2t and 2t + 1. Each potential
 * belongs to one of the leaves that it lives on, so a leaf's box reaches a little beyond its own panels.
 */
export interface ClusterTree {
  depth: number;
  leaves: Leaf[];
  /** The surface's panels, leaf by leaf. All else here counts panels in this sequence. */
  sequence: Int32Array;
  /** The length of a vector that has each leaf's fluxes and potentials in turn. */
  size: number;
  /** For each panel's fluxes and then potentials, their places in that vector and the leaves that own them, or -1. */
  positions: Int32Array;
  owners: Int32Array;
  /** The places of the surface's own unknowns. */
  fluxPositions: Int32Array;
  potentialPositions: Int32Array;
  /** For each leaf, the panels that its unknowns live on. */
  reachStart: Int32Array;
  reach: Int32Array;
  /** For each cluster, its centre, its half sides, and the margin beyond which all is far. */
  boxes: Float64Array;
  /** For each level, the pairs that are near, and those that are far though their parents are near. */
  near: Pair[][];
  far: Pair[][];
  /** For each image, its inverse. */
  inverses: number[];
}

export interface TreeOptions {
  /** On average, to within a factor of √2. */
  leafPanels: number;
  /** A cluster's margin, in diameters. */
  separation: number;
}

export function clusterTree(
  surface: Surface,
  order: number,
  potentials: Potentials,
  options: TreeOptions,
): ClusterTree {
  const depth = Math.max(0, Math.round(Math.log2(panelCount(surface) / options.leafPanels)));
  const { sequence, ends } = bisect(surface, depth);
  const layout = layOut(sequence, ends, order, potentials);
  const boxes = boxesOf(surface, sequence, layout, options.separation);
  const { images } = surface;
  const inverses = images.map((image) => images.findIndex((other) => turnsAlike(compose(image, other), identity)));
  return { depth, sequence, ...layout, boxes, inverses, ...pairsOf(boxes, depth, images, inverses) };
}

type Layout = Omit<ClusterTree, 'depth' | 'sequence' | 'boxes' | 'near' | 'far' | 'inverses'>;

function layOut(sequence: Int32Array, ends: number[], order: number, { count, unknowns }: Potentials): Layout {
  const [m, n] = [functionsOfDegree(order - 1), functionsOfDegree(order)];
  const [positions, owners] = [0, 1].map(() => new Int32Array((m + n) * sequence.length).fill(-1));
  const fluxPositions = new Int32Array(m * sequence.length);
  const [potentialPositions, ownerOf] = [0, 1].map(() => new Int32Array(count).fill(-1));
  const reaches = ends.map(() => new Set<number>());
  let size = 0;
  const leaves = reaches.map((_, leaf): Leaf => {
    const [firstPanel, endPanel] = [ends[leaf - 1] ?? 0, ends[leaf]];
    const [start, fluxes] = [size, padded(m * (endPanel - firstPanel))];
    size += fluxes;
    for (let k = firstPanel; k < endPanel; k++) {
      reaches[leaf].add(k);
      for (let i = 0; i < m; i++) {
        positions[(m + n) * k + i] = fluxPositions[m * sequence[k] + i] = start + m * (k - firstPanel) + i;
        owners[(m + n) * k + i] = leaf;
      }
      for (let j = 0; j < n; j++) {
        const unknown = unknowns[n * sequence[k] + j];
        if (unknown < 0) continue;
        if (ownerOf[unknown] < 0) [ownerOf[unknown], potentialPositions[unknown]] = [leaf, size++];
        positions[(m + n) * k + m + j] = potentialPositions[unknown];
        owners[(m + n) * k + m + j] = ownerOf[unknown];
        reaches[ownerOf[unknown]].add(k);
      }
    }
    size = padded(size);
    return { firstPanel, endPanel, start, fluxes, potentials: size - start - fluxes };
  });
  const reachStart = accumulate(Int32Array.from([0, ...reaches.map((panels) => panels.size)]));
  const reach = Int32Array.from(reaches.flatMap((panels) => [...panels]));
  return { leaves, size, positions, owners, fluxPositions, potentialPositions, reachStart, reach };
}

const BOX_REALS = 7;

function boxesOf({ nodes }: Surface, sequence: Int32Array, layout: Layout, separation: number): Float64Array {
  const { leaves, reachStart, reach } = layout;
  const boxes = new Float64Array(2 * BOX_REALS * leaves.length);
  for (let cluster = 2 * leaves.length - 1; cluster > 0; cluster--) {
    const box = boxes.subarray(BOX_REALS * cluster);
    const leaf = cluster - leaves.length;
    for (let axis = 0; axis < 3; axis++) {
      const ends: number[] = [];
      if (leaf >= 0) {
        for (const k of reach.subarray(reachStart[leaf], reachStart[leaf + 1])) {
          for (let node = 0; node < 6; node++) ends.push(nodes[18 * sequence[k] + 3 * node + axis]);
        }
      } else {
        for (const at of [2 * cluster, 2 * cluster + 1].map((child) => BOX_REALS * child + axis)) {
          ends.push(boxes[at] - boxes[at + 3], boxes[at] + boxes[at + 3]);
        }
      }
      const [least, most] = [Math.min(...ends), Math.max(...ends)];
      [box[axis], box[3 + axis]] = [(least + most) / 2, (most - least) / 2];
    }
    box[6] = 2 * separation * Math.hypot(box[3], box[4], box[5]);
  }
  return boxes;
}

/** Whether the image of the box at s lies beyond the margin of that at t. */
function liesBeyond(boxes: Float64Array, t: number, s: number, image: Image): boolean {
  const centre: Vector = imageOfPoint(image, [boxes[s], boxes[s + 1], boxes[s + 2]]);
  let square = 0;
  for (let axis = 0; axis < 3; axis++) {
    let gap = Math.abs(centre[axis] - boxes[t + axis]) - boxes[t + 3 + axis];
    for (let k = 0; k < 3; k++) gap -= Math.abs(image.axes[k][axis]) * boxes[s + 3 + k];
    square += Math.max(gap, 0) ** 2;
  }
  return square > boxes[t + 6] ** 2;
}

function pairsOf(
  boxes: Float64Array,
  depth: number,
  images: Image[],
  inverses: number[],
): { near: Pair[][]; far: Pair[][] } {
  const [near, far]: Pair[][][] = [[images.map((_, image): Pair => [1, 1, image])], [[]]];
  for (let level = 1; level <= depth; level++) {
    [near[level], far[level]] = [[], []];
    for (const [row, column, image] of near[level - 1]) {
      for (let k = 0; k < 4; k++) {
        const [t, s] = [2 * row + (k >> 1), 2 * column + (k & 1)];
        if (t < s) continue;
        const isFar =
          liesBeyond(boxes, BOX_REALS * t, BOX_REALS * s, images[image]) &&
          liesBeyond(boxes, BOX_REALS * s, BOX_REALS * t, images[inverses[image]]);
        (isFar ? far : near)[level].push([t, s, image]);
      }
    }
  }
  return { near, far };
}
