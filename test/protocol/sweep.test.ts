import { expect, test } from 'vitest';
import { parametersAt, pointCount } from '../../src/project/sweep.ts';
import { plotSvg } from '../../src/protocol/plot-svg.ts';
import { measuresOf, measureText } from '../../src/protocol/sweep-measures.ts';
import { sweepPlot } from '../../src/protocol/sweep-plots.ts';
import { sweepTable } from '../../src/protocol/sweep-tables.ts';
import type { Sweep } from '../../src/protocol/sweep.ts';

function sweepOf(lists, solve): Sweep {
  const axes = Object.entries<number[]>(lists).map(([name, values]) => ({
    name,
    values,
    written: values,
    unit: '',
    isLog: false,
  }));
  const points = Array.from({ length: pointCount(axes) }, (_, index) => {
    const parameters = parametersAt(axes, index, 'values');
    return { parameters, status: 'converged', warnings: [], ...solve(parameters) };
  });
  return { dimension: 'planar', axes, points };
}

const digits = ({ a, b, c = 0 }) => ({ outputs: { n: { value: 100 * a + 10 * b + c, unit: '' } } });

test('a plot has a curve for each value of the other parameters, in the order of its own', () => {
  const sweep = sweepOf({ a: [1, 2], b: [3, 1, 2], c: [5, 6] }, digits);
  const [measure] = measuresOf(sweep);
  expect(sweepPlot(sweep.axes, measure, 1, [undefined, undefined, 1])).toMatchObject({
    abscissa: { label: 'b', values: [1, 2, 3] },
    note: 'c = 6',
    curves: [
      { label: 'a = 1', values: [116, 126, 136] },
      { label: 'a = 2', values: [216, 226, 236] },
    ],
  });
});

test('of too many curves an even choice is drawn, and the plot says so', () => {
  const sweep = sweepOf({ a: [1, 2], b: [...Array(15).keys()] }, digits);
  const plot = sweepPlot(sweep.axes, measuresOf(sweep)[0], 0);
  expect(plot.curves.map(({ label }) => label)).toEqual([0, 2, 4, 6, 8, 10, 12, 14].map((b) => `b = ${b}`));
  const svg = plotSvg(plot, { title: '<n>' });
  expect(svg).toContain('8 of 15 curves');
  expect(svg).not.toMatch(/undefined|NaN|<n>/);
});

test('points may differ in their columns and in their times', () => {
  const sweep = sweepOf({ n: [1, 2] }, ({ n }) => ({
    times: [0, 1, 2].slice(0, n + 1),
    outputs: { [`v${n}`]: { value: [1, -7, 3].slice(0, n + 1), unit: 'V' } },
  }));
  expect(sweepTable(sweep).trim().split('\n')).toEqual([
    'n,status,time [s],v1 [V],v2 [V]',
    ...['1,converged,0,1,', '1,converged,1,-7,', '2,converged,0,,1', '2,converged,1,,-7', '2,converged,2,,3'],
  ]);
  expect(measuresOf(sweep).map((measure) => [measure.title, measureText(measure, 1)])).toEqual([
    ['v1 greatest', ''],
    ['v1 at the end', ''],
    ['v2 greatest', '7.0000 V'],
    ['v2 at the end', '3.0000 V'],
  ]);
});

test('a complex number is its modulus and its parts, with its error', () => {
  const sweep = sweepOf({ n: [1] }, () => ({ outputs: { z: { value: 3, imag: -4, unit: 'Ω', error: 0.01 } } }));
  const measures = measuresOf(sweep);
  expect(measures.map(({ title, values }) => [title, ...values])).toEqual([
    ['z', 5],
    ['z real', 3],
    ['z imaginary', -4],
  ]);
  expect(measureText(measures[0], 0)).toMatch(/^5\.0+ Ω ± 10 mΩ$/);
});
