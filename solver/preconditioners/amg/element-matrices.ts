/**
 * Element preconditioning (Reitzinger, "Robust algebraic multigrid methods in magnetic shielding problems"): an element matrix
 * with a positive coupling is replaced by a spectrally equivalent M-matrix, and the hierarchy is built on the sum of those.
 *
 * All matrices here are symmetric, with the constants as their kernel. A quadrilateral's nodes are in tensor order:
 * (0, 0), (p, 0), (0, q), (p, q).
 */
import type { Vector } from '../../../src/project/model.ts';
import { cross, distance, dot, norm, subtract } from '../../../src/project/vector.ts';
import { inner } from '../../linalg/dense.ts';
import { symmetricEigenvalues } from '../../linalg/spectrum.ts';

export type ElementMatrix = number[][];

/** Two nodes, and the weight of the link between them. */
export type Link = [i: number, j: number, weight: number];

export const isMMatrix = (A: ElementMatrix): boolean => A.every((row, i) => row.every((a, j) => i === j || a <= 0));

/** Σ weight · (e_i − e_j)(e_i − e_j)ᵀ. */
export function matrixOfLinks(size: number, links: Link[]): ElementMatrix {
  const B = Array.from({ length: size }, () => new Array<number>(size).fill(0));
  for (const [i, j, weight] of links) {
    B[i][i] += weight;
    B[j][j] += weight;
    B[i][j] = B[j][i] -= weight;
  }
  return B;
}

// prettier-ignore
const linkedSides = (alongP: number, alongQ: number): ElementMatrix =>
  matrixOfLinks(4, [[0, 1, alongP], [2, 3, alongP], [0, 2, alongQ], [1, 3, alongQ]]);

/** The Laplacian of a quadrilateral that is cut into two linear triangles by its shorter diagonal. On a rectangle it is (165). */
export function splitQuadrilateral(corners: Vector[]): ElementMatrix {
  // prettier-ignore
  const halves = distance(corners[0], corners[3]) < distance(corners[1], corners[2]) ? [[0, 1, 3], [0, 2, 3]] : [[0, 1, 2], [1, 2, 3]];
  // A side's weight is half the cotangent of the angle that faces it.
  const links = halves.flatMap((nodes) =>
    nodes.map((apex, k): Link => {
      const [i, j] = [nodes[(k + 1) % 3], nodes[(k + 2) % 3]];
      const [u, v] = [i, j].map((node) => subtract(corners[node], corners[apex]));
      return [i, j, dot(u, v) / (2 * norm(cross(u, v)))];
    }),
  );
  return matrixOfLinks(4, links);
}

/** Algorithm 7, scaled to give (166) on a rectangle: the diagonals' couplings move to the long sides. It needs no geometry. */
export function lumpedQuadrilateral(A: ElementMatrix): ElementMatrix {
  if (isMMatrix(A)) return A;
  const [alongP, alongQ, diagonals] = [A[0][1] + A[2][3], A[0][2] + A[1][3], A[0][3] + A[1][2]].map((sum) => -sum / 2);
  return alongP < alongQ ? linkedSides(alongP + diagonals, alongQ) : linkedSides(alongP, alongQ + diagonals);
}

/** The map v ↦ L⁻¹ v, where L Lᵀ is the positive definite leading block of that size. It ignores the rest of v. */
export function whitening(A: number[][], size = A.length): (v: number[]) => number[] {
  const L: number[][] = [];
  const substitute = (v: number[]): number[] => {
    const y: number[] = [];
    for (const row of L) y.push((v[y.length] - inner(y, row)) / row[y.length]);
    return y;
  };
  for (const row of A.slice(0, size)) {
    const y = substitute(row);
    L.push([...y, Math.sqrt(row[y.length] - inner(y, y))]);
  }
  return substitute;
}

/** The λ of A u = λ B u, in ascending order, without that of the constants. They bound those of the assembled pair. */
export function relativeEigenvalues(A: ElementMatrix, B: ElementMatrix): number[] {
  // Holding the last node at zero removes the constants.
  const whiten = whitening(B, B.length - 1);
  const half = A.map(whiten);
  return symmetricEigenvalues(half[0].map((_, i) => whiten(half.map((row) => row[i]))));
}
