/** A sweep's outputs as single numbers, which its tables show and its plots draw. */
import { DIGITS, quantityFormat } from '../project/display-unit.ts';
import { digitsFor } from './accuracy-text.ts';
import { axisNames, components, componentsAlong, greatestOf, sizeOf, type Component } from './output-components.ts';
import { axisOf, framesOf } from './output-series.ts';
import type { OutputValue } from './results.ts';
import type { Sweep, SweepPoint } from './sweep.ts';

/** One number of an output at each point. A value is NaN where there is none. */
export interface Measure {
  output: string;
  /** With the output's name, as in "force z". */
  title: string;
  unit: string;
  statistic?: OutputValue['statistic'];
  values: number[];
  errors: (number | undefined)[];
  /** The greatest of the output's numbers at each point, beside which a value may be mere noise. */
  scales: number[];
}

interface Reading {
  label: string;
  value: number;
  error?: number;
}

/** A complex vector is known by its amplitudes, and any other complex number by its parts as well. */
function readingsOf(frame: OutputValue, axes: string[]): Reading[] {
  const isVector = Array.isArray(frame.value) && !frame.labels;
  const parts = ({ label, value, imag }: Component): Reading[] => {
    if (imag === undefined) return [{ label, value }];
    const modulus = { label, value: Math.hypot(value, imag) };
    return isVector
      ? [modulus]
      : [modulus, { label: `${label} real`, value }, { label: `${label} imaginary`, value: imag }];
  };
  return components(frame, axes)
    .flatMap(parts)
    .map((reading) => ({ ...reading, error: frame.error }));
}

/** A line is known by its greatest value, and a series by its greatest and by its last. */
function readingsAt(point: SweepPoint, name: string, axes: string[]): Reading[] {
  const [output, axis] = [point.outputs[name], axisOf(point)];
  const frames = framesOf(output, axis);
  if (!axis && !output.positions) return readingsOf(frames[0], axes);
  const sizesOf = (frame: OutputValue): number[] =>
    (output.positions ? componentsAlong(frame, axes) : [components(frame, axes)])
      .map(greatestOf)
      .filter((size) => !Number.isNaN(size));
  const greatest = frames
    .flatMap((frame) => sizesOf(frame).map((value) => ({ label: 'greatest', value, error: frame.error })))
    .reduce((most, next) => (most.value >= next.value ? most : next), { label: 'greatest', value: NaN } as Reading);
  if (output.positions) return [greatest];
  const last = readingsOf(frames.at(-1)!, axes);
  const when = axis!.name === 'time' ? 'at the end' : 'at the last frequency';
  return [greatest, ...last.map((reading) => ({ ...reading, label: `${reading.label} ${when}` }))];
}

export function measuresOf({ dimension, points }: Sweep): Measure[] {
  const measures = new Map<string, Measure>();
  const blank = <T>(value: T): T[] => Array.from(points, () => value);
  points.forEach((point, index) => {
    for (const [output, { unit, statistic }] of Object.entries(point?.outputs ?? {})) {
      const readings = readingsAt(point!, output, axisNames[dimension]);
      const scale = readings.reduce((most, reading) => Math.max(most, sizeOf(reading) || 0), 0);
      for (const { label, value, error } of readings) {
        const key = JSON.stringify([output, label]);
        const title = `${output} ${label.trim()}`.trimEnd();
        const measure = measures.get(key) ?? {
          ...{ output, title, unit, statistic },
          ...{ values: blank(NaN), errors: blank(undefined), scales: blank(0) },
        };
        measures.set(key, measure);
        [measure.values[index], measure.errors[index], measure.scales[index]] = [value, error, scale];
      }
    }
  });
  return [...measures.values()];
}

/** With its unit, and its error where that is known. */
export function measureText({ values, errors, scales, unit }: Measure, point: number): string {
  const [value, error, scale] = [values[point], errors[point], scales[point]];
  if (Number.isNaN(value)) return '';
  const text = quantityFormat([scale], unit, error === undefined ? DIGITS : digitsFor(scale, error))(value);
  return error === undefined ? text : `${text} ± ${quantityFormat([error], unit, 2)(error)}`;
}
