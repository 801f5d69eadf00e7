import { imageOfPoint } from '../../../src/project/symmetry.ts';
import { add, cross, distance, dot, norm, scale, subtract, vectorAt } from '../../../src/project/vector.ts';
import { functionCorners } from '../../fem/element.ts';
import { lagrange } from '../../fem/lagrange.ts';
import { simplexRule } from '../../fem/quadrature.ts';
import { DisjointSets } from '../../linalg/disjoint-sets.ts';
import { ON_FLUX_NORMAL, panelCount, panelPoint, type Surface } from '../surface.ts';
import { componentOf } from './tables.ts';

/** The continuous potentials, which vanish on mirrors that the flux crosses. */
export interface Potentials {
  count: number;
  /** For each panel and each function of `lagrange(2, order)`, its unknown or -1. */
  unknowns: Int32Array;
}

export function potentialsOn(surface: Surface, order: number): Potentials {
  const { corners, onMirror } = surface;
  const functions = functionCorners(2, lagrange(2, order));
  const unknowns = new Int32Array(functions.length * panelCount(surface));
  const firstOfEdge = new Map<number, number>();
  const ofCorner = new Int32Array(onMirror.length).fill(-1);
  const isHeld = (corner: number): boolean => (onMirror[corner] & ON_FLUX_NORMAL) !== 0;
  let count = 0;
  for (let panel = 0, at = 0; panel < panelCount(surface); panel++) {
    const seen = [0, 0, 0];
    for (const local of functions) {
      const [a, b] = local.map((corner) => corners[3 * panel + corner]);
      if (local.length === 3) unknowns[at++] = count++;
      else if (local.length === 1)
        unknowns[at++] = isHeld(a) || ofCorner[a] >= 0 ? ofCorner[a] : (ofCorner[a] = count++);
      else {
        const [edge, key] = [local[0] + local[1] - 1, a * onMirror.length + b];
        if (isHeld(a) && isHeld(b) && liesOnFluxNormal(surface, panel, local)) unknowns[at++] = -1;
        else {
          if (!firstOfEdge.has(key)) firstOfEdge.set(key, (count += order - 1) - (order - 1));
          unknowns[at++] = firstOfEdge.get(key)! + seen[edge]++;
        }
      }
    }
  }
  return { count, unknowns };
}

/** Whether an image of negative sign leaves the edge where it is. */
function liesOnFluxNormal({ nodes, images }: Surface, panel: number, [i, j]: readonly number[]): boolean {
  const points = [i, j, 2 + i + j].map((node) => vectorAt(nodes, 6 * panel + node));
  const tolerance = 1e-5 * distance(points[0], points[1]);
  return images.some(
    (image) => image.sign < 0 && points.every((point) => distance(point, imageOfPoint(image, point)) < tolerance),
  );
}

/** A closed piece of the surface on which a constant potential is free. */
export interface Piece {
  /** Those of its corners, which are 1 in that constant. */
  constant: number[];
  /** All of its unknowns, and each one's share in the mean of a potential. */
  unknowns: number[];
  means: number[];
  area: number;
  /** Whether it is the wall of a cavity, with the air within. */
  enclosesAir: boolean;
}

export function freePieces(surface: Surface, order: number, { count, unknowns }: Potentials): Piece[] {
  const { corners, onMirror, images, orientations } = surface;
  const sets = new DisjointSets(onMirror.length);
  corners.forEach((corner, k) => sets.join(corner, corners[k - (k % 3)]));
  const held = new Set<number>();
  onMirror.forEach((mirrors, corner) => mirrors & ON_FLUX_NORMAL && held.add(sets.find(corner)));

  const { points, weights } = simplexRule(2, 4);
  const potentials = componentOf(lagrange(2, order).value, 0);
  const values = points.map(([ξ, η]) => potentials(ξ, η));
  const size = values[0].length;
  // On all mirrors, so that they add nothing to a volume ∮ (x − origin) · n / 3.
  const origin = scale(
    images.map((image) => imageOfPoint(image, vectorAt(surface.nodes, 0))).reduce(add),
    1 / images.length,
  );
  const integrals = new Float64Array(count);
  const isListed = new Uint8Array(count);
  const pieces = new Map<number, { constant: number[]; unknowns: number[]; area: number; volume: number }>();
  for (let panel = 0; panel < panelCount(surface); panel++) {
    const root = sets.find(corners[3 * panel]);
    if (held.has(root)) continue;
    if (!pieces.has(root)) pieces.set(root, { constant: [], unknowns: [], area: 0, volume: 0 });
    const [piece, own] = [pieces.get(root)!, unknowns.subarray(size * panel, size * (panel + 1))];
    own.forEach((unknown, j) => {
      if (isListed[unknown]) return;
      isListed[unknown] = 1;
      piece.unknowns.push(unknown);
      if (j < 3) piece.constant.push(unknown);
    });
    points.forEach(([ξ, η], k) => {
      const { position, tangents } = panelPoint(surface, panel, ξ, η);
      const normal = scale(cross(...tangents), weights[k] * orientations[panel]);
      const area = norm(normal);
      piece.area += area;
      piece.volume += dot(subtract(position, origin), normal) / 3;
      own.forEach((unknown, j) => (integrals[unknown] += area * values[k][j]));
    });
  }
  return [...pieces.values()].map(({ volume, ...piece }) => ({
    ...piece,
    means: piece.unknowns.map((unknown) => integrals[unknown] / piece.area),
    enclosesAir: volume < 0,
  }));
}
