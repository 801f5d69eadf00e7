import fc from 'fast-check';
import { expect, test } from 'vitest';
import { loopFields, Periods, topologyOf } from '../../../solver/bem/loops.ts';
import { identity } from '../../../src/project/symmetry.ts';
import { scoped } from '../../../solver/kernels/memory.ts';
import { edgesOf } from '../../../solver/mesh/topology.ts';

/** Separate tori on grids of these sizes. Only their topology is given. */
function tori(grids) {
  let first = 0;
  const corners = grids.flatMap(([m, n]) => {
    const at = (i, j) => first + (i % m) * n + (j % n);
    const own = Array.from({ length: m * n }, (_, k) => {
      const [i, j] = [Math.floor(k / n), k % n];
      return [at(i + 1, j), at(i, j + 1)].map((side) => [at(i, j), side, at(i + 1, j + 1)].sort((a, b) => a - b));
    });
    first += m * n;
    return own.flat(2);
  });
  const orientations = new Int8Array(corners.length / 3);
  return { corners: Int32Array.from(corners), orientations, images: [identity], onMirror: new Uint8Array(first) };
}

const side = fc.integer({ min: 3, max: 7 });
const grids = fc.array(fc.tuple(side, side), { minLength: 1, maxLength: 3 });
const dot = (a, b) => a.reduce((sum, x, k) => sum + x * b[k], 0);

test('each torus has two loop fields, which have no curl', () => {
  fc.assert(
    fc.property(grids, (sizes) => {
      const surface = tori(sizes);
      const { ofCell } = edgesOf(topologyOf(surface));
      const fields = loopFields(surface);
      expect(fields).toHaveLength(2 * sizes.length);
      for (const field of fields)
        for (let k = 0; k < ofCell.length; k += 3)
          expect(Math.abs(field[ofCell[k]] - field[ofCell[k + 1]] + field[ofCell[k + 2]])).toBe(0);
    }),
    { seed: 17, numRuns: 20 },
  );
});

test('mended work is zero on gradients, and whole quanta on loops', () => {
  fc.assert(
    fc.property(grids, fc.double({ min: 0.1, max: 10, noNaN: true }), (sizes, quantum) =>
      scoped(() => {
        const surface = tori(sizes);
        const { count, vertices } = edgesOf(topologyOf(surface));
        const periods = new Periods(surface, new Uint8Array(count));
        const work = Float64Array.from({ length: count }, (_, edge) => 5 * Math.sin(quantum * edge * edge));
        periods.mend(work, quantum);
        const gradient = work.map((_, edge) => Math.cos(vertices[2 * edge + 1]) - Math.cos(vertices[2 * edge]));
        expect(dot(work, gradient)).toBeCloseTo(0, 9);
        for (const loop of periods.loops) {
          const quanta = dot(work, loop) / quantum;
          expect(quanta).toBeCloseTo(Math.round(quanta), 9);
        }
      }),
    ),
    { seed: 17, numRuns: 20 },
  );
});
