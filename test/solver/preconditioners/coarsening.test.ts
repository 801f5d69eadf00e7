import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { scoped, share, zeros } from '../../../solver/kernels/memory.ts';
import { buildMatrix, multiply } from '../../../solver/linalg/sparse.ts';
import { distanceTwoCoarsening } from '../../../solver/preconditioners/amg/distance-two.ts';
import { matrixOfLinks } from '../../../solver/preconditioners/amg/element-matrices.ts';
import { moleculeCoarsening } from '../../../solver/preconditioners/amg/molecules.ts';
import { algebraicMultigrid } from '../../../solver/preconditioners/amg/multigrid.ts';
import { rugeStuebenCoarsening } from '../../../solver/preconditioners/amg/ruge-stueben.ts';
import { solveWith } from './systems.ts';

const sparse = (dense) =>
  buildMatrix(dense.length, dense.length, (row, add) => dense[row].forEach((a, j) => a && add(j, a)));
const chain = (size) => Array.from({ length: size - 1 }, (_, k) => [k, k + 1, 1]);

function denseOf({ rows, width, rowStart, columns, values }) {
  const dense = Array.from({ length: rows }, () => Array(width).fill(0));
  dense.forEach((row, i) => {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) row[columns[k]] = values[k];
  });
  return dense;
}

describe.each(Object.entries({ rugeStuebenCoarsening, distanceTwoCoarsening, moleculeCoarsening }))(
  '%s',
  (_, coarsening) => {
    it('halves a chain, and interpolates linearly', () => {
      // prettier-ignore
      expect(denseOf(coarsening(sparse(matrixOfLinks(5, chain(5)))))).toEqual([[1, 0], [1, 0], [0.5, 0.5], [0, 1], [0, 1]]);
    });

    it('reproduces constants with positive weights on any connected graph', () => {
      const node = fc.nat(29);
      const link = fc.tuple(
        node,
        node,
        fc.integer({ min: -3, max: 3 }).map((power) => 10 ** power),
      );
      const property = fc.property(fc.array(link, { maxLength: 90, size: 'max' }), (links) =>
        scoped(() => {
          const P = coarsening(sparse(matrixOfLinks(30, [...chain(30), ...links.filter(([i, j]) => i !== j)])));
          const constant = zeros(30);
          multiply(P, share(new Float64Array(P.width).fill(1)), constant);
          expect(P.width).toBeLessThan(30);
          expect(Math.min(...P.values)).toBeGreaterThan(0);
          for (const value of constant) expect(value).toBeCloseTo(1, 9);
        }),
      );
      fc.assert(property, { seed: 7, numRuns: 200 });
    });

    it('leaves a matrix without couplings to the smoother', () =>
      scoped(() => {
        const A = buildMatrix(50, 50, (row, add) => add(row, row + 1));
        expect(solveWith(A, algebraicMultigrid(A, { coarsening, coarsestSize: 10 })).iterations).toBe(1);
      }));
  },
);

it('the second pass leaves no two fine neighbours without a common source', () => {
  // On a ring of five, the first pass picks two points, and the two fine neighbours that remain share neither.
  const ring = sparse(matrixOfLinks(5, [...chain(5), [4, 0, 1]]));
  expect([distanceTwoCoarsening(ring).width, rugeStuebenCoarsening(ring).width]).toEqual([2, 3]);
});
