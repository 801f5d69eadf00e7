import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fullMultigrid } from '../../../solver/preconditioners/segmental/full-multigrid.ts';
import { collect } from '../../../solver/preconditioners/segmental/streams.ts';
import { watchArrays } from '../../../solver/verify/adams-low-memory/memory.ts';
import { bump, discreteError, errorOf, sineSeries, wall } from '../../../solver/verify/adams-low-memory/problems.ts';

const settings = { patch: 2, halo: 4, sweeps: 2, segmentalLevels: 3 };

describe('full multigrid with segmental refinement', () => {
  it('reaches the exact solution of the difference equations if cycled', () =>
    expect(errorOf(sineSeries(64), { ...settings, segmentalLevels: 0, cycles: 8 }) / discreteError(64)).toBeCloseTo(
      1,
      4,
    ));

  it.each([
    ['the sine series', sineSeries, 128, settings],
    ['a saturating square', (size) => bump(2, size, true), 32, { ...settings, patch: 16, segmentalLevels: 1 }],
    ['a steel wall', (size) => wall('steel-1010', 1000, size), 128, { ...settings, patch: 16 }],
  ])('is of second order on %s', (_, known, size, own) =>
    expect(errorOf(known(size), own) / errorOf(known(2 * size), own)).toBeGreaterThan(3.5),
  );

  it('gives the same values stored, streamed, and streamed in any order', () => {
    const choices = fc.record({
      patch: fc.constantFrom(2, 4, 32),
      halo: fc.constantFrom(0, 2),
      sweeps: fc.constantFrom(1, 2),
      segmentalLevels: fc.integer({ min: 1, max: 3 }),
    });
    fc.assert(
      fc.property(fc.constantFrom(bump(1, 128, true), bump(2, 32, false)), choices, fc.nat(), (known, own, seed) => {
        const shuffle = (strips) => strips.toSorted((a, b) => Math.sin(a * seed) - Math.sin(b * seed));
        const stored = collect([fullMultigrid({ ...known, ...own, storeAll: true })]);
        expect(collect([fullMultigrid({ ...known, ...own })], shuffle)).toEqual(stored);
      }),
      { seed: 1, numRuns: 8 },
    );
  });

  it('makes no array as long as a segmental level', () => {
    const longest = (storeAll) =>
      watchArrays(Infinity, () => errorOf(bump(1, 1024, false), { ...settings, storeAll })).longest;
    expect([longest(false), longest(true)]).toEqual([128, 1024]);
  });

  it.each([{ size: 48 }, { patch: 3 }, { halo: 1 }])('refuses %o', (wrong) =>
    expect(() => fullMultigrid({ ...sineSeries(64), ...settings, ...wrong })).toThrow(RangeError),
  );
});
