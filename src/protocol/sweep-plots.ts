import { displayUnit } from '../project/display-unit.ts';
import { pointCount, pointText, shownUnit, stepsOf, type SweepAxis } from '../project/sweep.ts';
import { MOST_IN_FAMILY, type Plot } from './plots.ts';
import type { Measure } from './sweep-measures.ts';

/** The axis with the most values. Of several, the first. */
export const longestAxis = (axes: SweepAxis[]): number =>
  axes.reduce((best, { values }, k) => (values.length > axes[best].values.length ? k : best), 0);

/**
 * A measure against the axis `across`, with a curve for each combination of the other axes' values, or an even choice of
 * them if there are too many. `held` gives, by axis, the index of the one value to show.
 */
export function sweepPlot(
  axes: SweepAxis[],
  measure: Measure,
  across: number,
  held: (number | undefined)[] = [],
): Plot {
  const { name, values, unit, isLog } = axes[across];
  const stride = pointCount(axes.slice(across + 1));
  const order = [...values.keys()].sort((a, b) => values[a] - values[b]);
  const firsts = [...measure.values.keys()].filter((point) =>
    stepsOf(axes, point).every((step, k) => step === (k === across ? 0 : (held[k] ?? step))),
  );
  const count = Math.min(firsts.length, MOST_IN_FAMILY);
  const chosen = Array.from(
    { length: count },
    (_, k) => firsts[Math.round((k * (firsts.length - 1)) / (count - 1 || 1))],
  );
  const rows = chosen.map((first) => order.map((step) => first + step * stride));

  const largest = (numbers: number[]): number => numbers.reduce((most, next) => Math.max(most, Math.abs(next) || 0), 0);
  const along = shownUnit(unit, largest(values));
  const upright = displayUnit(largest(rows.flat().map((point) => measure.values[point])), measure.unit);
  const varies = (k: number): boolean => held[k] === undefined && axes[k].values.length > 1;
  const textOf = (point: number, isMeant: (k: number) => boolean): string =>
    pointText(axes, point, (k) => k !== across && isMeant(k));
  const errors = count === 1 ? rows[0].map((point) => measure.errors[point]) : [];
  const notes = [
    textOf(firsts[0], (k) => !varies(k)),
    measure.statistic,
    count < firsts.length && `${count} of ${firsts.length} curves`,
  ].filter(Boolean);
  return {
    abscissa: {
      label: along.name ? `${name} (${along.name})` : name,
      values: order.map((step) => values[step] / along.size),
      isLog: isLog && values[0] > 0,
    },
    curves: rows.map((points, k) => ({
      label: textOf(chosen[k], varies) || measure.title,
      values: points.map((point) => measure.values[point] / upright.size),
    })),
    isFamily: true,
    unit: upright.name,
    note: notes.join(', ') || undefined,
    ...(errors.some((error) => error !== undefined) && { errors: errors.map((error = 0) => error / upright.size) }),
  };
}
