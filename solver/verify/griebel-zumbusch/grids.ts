/** Finite differences on the inner nodes of a square or cube of `cells` cells a side, with zero on the boundary. */
import type { Operator } from '../../linalg/operator.ts';
import { buildMatrix, transpose, type SparseMatrix } from '../../linalg/sparse.ts';
import { subspace, through } from '../../preconditioners/cycle.ts';
import { additive } from '../../preconditioners/geometric/multigrid.ts';
import { schwarz } from '../../preconditioners/schwarz/method.ts';
import { cholesky } from '../../linalg/cholesky/index.ts';

const placesOf = (node: number, side: number, dimension: number): number[] =>
  Array.from({ length: dimension }, (_, axis) => Math.floor(node / side ** axis) % side);

/** The 5- or 7-point stencil, times h^(d − 2) as a finite element matrix is. */
export function laplacian(dimension: number, cells: number): SparseMatrix {
  const [side, factor] = [cells - 1, cells ** (2 - dimension)];
  return buildMatrix(side ** dimension, side ** dimension, (node, add) => {
    add(node, 2 * dimension * factor);
    placesOf(node, side, dimension).forEach((place, axis) => {
      if (place > 0) add(node - side ** axis, -factor);
      if (place < side - 1) add(node + side ** axis, -factor);
    });
  });
}

/** Multilinear, from cells that are `ratio` times as large. */
function interpolation(dimension: number, cells: number, ratio: number): SparseMatrix {
  const [side, coarseSide] = [cells - 1, cells / ratio - 1];
  return buildMatrix(side ** dimension, coarseSide ** dimension, (node, add) => {
    const places = placesOf(node, side, dimension);
    const spread = (axis: number, column: number, weight: number): void => {
      if (axis === dimension) return add(column, weight);
      const at = (places[axis] + 1) / ratio;
      for (let k = Math.max(1, Math.floor(at)); k <= Math.min(coarseSide, Math.ceil(at)); k++)
        spread(axis + 1, column + (k - 1) * coarseSide ** axis, weight * (1 - Math.abs(at - k)));
    };
    spread(0, 0, 1);
  });
}

/** Down to one node. `A` is the grid's `laplacian`. */
export function bpx(A: SparseMatrix, dimension: number, cells: number): Operator {
  if (cells === 2) return cholesky(A);
  const P = interpolation(dimension, cells, 2);
  return additive(
    A,
    { first: 0 },
    through(P, bpx(laplacian(dimension, cells / 2), dimension, cells / 2), transpose(P)),
  );
}

/** Additive Schwarz on a square: subdomains of `width` cells, widened by `overlap` cells each way, and the grid of their corners. */
export function gridSchwarz(A: SparseMatrix, cells: number, width: number, overlap: number): Operator {
  const count = cells / width;
  const subdomains = Array.from({ length: count ** 2 }, (_, subdomain) => {
    const centers = placesOf(subdomain, count, 2).map((place) => (place + 0.5) * width - 1);
    return [...Array(A.rows).keys()].filter((node) =>
      placesOf(node, cells - 1, 2).every((place, axis) => Math.abs(place - centers[axis]) < width / 2 + overlap),
    );
  });
  const coarse = subspace(A, interpolation(2, cells, width), (matrix) => cholesky(matrix));
  return schwarz(A, subdomains, { combination: 'additive', coarse });
}
