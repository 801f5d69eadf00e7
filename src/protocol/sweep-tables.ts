/** A sweep as CSV: the tables of its points, one below the other, with their parameters in front. */
import { heading, lineCells, summaryCells, toCsv, type Cells } from './csv-tables.ts';
import { axisOf } from './output-series.ts';
import type { Sweep, SweepPoint } from './sweep.ts';

/** Points may differ in their columns, as when a count of multipoles is swept. One without cells has an empty row. */
function stacked(
  { axes, points }: Sweep,
  cellsOf: (point: SweepPoint) => Cells | undefined,
  delimiter?: string,
): string {
  const columns = new Map<string, number>();
  const rows = points.flatMap((point) => {
    if (!point) return [];
    const { fields, rows } = cellsOf(point) ?? { fields: [], rows: [[]] };
    const seen = new Map<string, number>();
    const places = fields.map((field) => {
      const key = `${seen.set(field, (seen.get(field) ?? 0) + 1).get(field)} ${field}`;
      return columns.get(key) ?? columns.set(key, columns.size).size - 1;
    });
    const front = [...axes.map(({ name }) => point.parameters[name]), point.status];
    return rows.map((row) => ({ front, numbers: new Map(places.map((place, k) => [place, row[k]])) }));
  });
  return toCsv(
    [
      ...axes.map(({ name, unit }) => (unit ? heading(name, unit) : name)),
      'status',
      ...[...columns.keys()].map((key) => key.slice(key.indexOf(' ') + 1)),
    ],
    rows.map(({ front, numbers }) => [...front, ...[...columns.values()].map((place) => numbers.get(place) ?? NaN)]),
    delimiter,
  );
}

/** Every output but those along a line: a row for each point, at each of its times or frequencies. */
export const sweepTable = (sweep: Sweep, delimiter?: string): string =>
  stacked(sweep, (point) => summaryCells(point.outputs, sweep.dimension, axisOf(point)), delimiter);

export const lineOutputsOf = ({ points }: Sweep): string[] => [
  ...new Set(
    points.flatMap((point) => Object.keys(point?.outputs ?? {}).filter((name) => point!.outputs[name].positions)),
  ),
];

export const sweepLineTable = (sweep: Sweep, name: string, delimiter?: string): string =>
  stacked(
    sweep,
    (point) =>
      Object.hasOwn(point.outputs, name)
        ? lineCells(name, point.outputs[name], sweep.dimension, axisOf(point))
        : undefined,
    delimiter,
  );
