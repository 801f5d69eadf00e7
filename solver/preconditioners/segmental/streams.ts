/**
 * Fields on a uniform grid that are rules, not arrays. A sweep makes each strip of rows when it is first read, and drops it once all
 * its readers have passed. A strip depends on nothing but its inputs, so one that is read again later is simply made again.
 */

/** The cells of the unit interval or square, in `size` rows. In 1D a row is one cell. */
export interface Grid {
  dimension: 1 | 2;
  size: number;
  /** The rows that are made at once. */
  strip: number;
}

export const widthOf = ({ dimension, size }: Grid): number => (dimension === 2 ? size : 1);

/** The columns that a window has beyond each end of a row, in 2D. */
const MARGIN = 2;

/** Some rows of a field. Beyond the grid it goes on by odd reflection, so it is zero on the boundary. */
export interface Window {
  values: Float64Array;
  /** The cell in column x of row y is at `origin + stride · y + x`. */
  origin: number;
  stride: number;
}

export type Read = (input: Field, from: number, to: number) => Window;

export interface Field {
  grid: Grid;
  /** All that `rows` reads. */
  inputs: Field[];
  /** The values of the rows from `from` up to `to`. */
  rows(from: number, to: number, read: Read): Float64Array;
}

/** The rows from `from` up to `to`, cell by cell. */
export function tabulate(grid: Grid, from: number, to: number, value: (x: number, y: number) => number): Float64Array {
  const width = widthOf(grid);
  const values = new Float64Array(width * (to - from));
  for (let y = from, at = 0; y < to; y++) for (let x = 0; x < width; x++) values[at++] = value(x, y);
  return values;
}

/** A function of the cells' centres. In 1D, the place is its second argument. */
export const sampled = (grid: Grid, value: (x: number, y: number) => number): Field => ({
  grid,
  inputs: [],
  rows: (from, to) => tabulate(grid, from, to, (x, y) => value((x + 0.5) / grid.size, (y + 0.5) / grid.size)),
});

export const storedField = (grid: Grid, values: Float64Array): Field => ({
  grid,
  inputs: [],
  rows: (from, to) => values.subarray(widthOf(grid) * from, widthOf(grid) * to),
});

/** a + factor · b. */
export const plus = (a: Field, factor: number, b: Field): Field => ({
  grid: a.grid,
  inputs: [a, b],
  rows(from, to, read) {
    const [{ values, origin, stride }, other] = [read(a, from, to), read(b, from, to).values];
    return tabulate(a.grid, from, to, (x, y) => {
      const at = origin + stride * y + x;
      return values[at] + factor * other[at];
    });
  },
});

/** A field during one sweep. */
class Stream {
  private readonly field: Field;
  private readonly strips = new Map<number, Float64Array>();
  /** For each reader, the first row that it last asked for. */
  private readonly places: number[] = [];
  private readonly readers: Map<Field, (from: number, to: number) => Window>;

  constructor(field: Field, streamOf: (input: Field) => Stream) {
    this.field = field;
    this.readers = new Map(field.inputs.map((input) => [input, streamOf(input).reader()]));
  }

  reader(): (from: number, to: number) => Window {
    const own = this.places.push(0) - 1;
    return (from, to) => {
      this.places[own] = from;
      const first = Math.floor(Math.min(...this.places) / this.field.grid.strip);
      for (const index of this.strips.keys()) if (index < first) this.strips.delete(index);
      return this.window(from, to);
    };
  }

  private strip(index: number): Float64Array {
    if (!this.strips.has(index)) {
      const { size, strip } = this.field.grid;
      const read: Read = (input, from, to) => this.readers.get(input)!(from, to);
      this.strips.set(index, this.field.rows(strip * index, Math.min(size, strip * (index + 1)), read));
    }
    return this.strips.get(index)!;
  }

  private window(from: number, to: number): Window {
    const { dimension, size, strip } = this.field.grid;
    const [width, margin] = [widthOf(this.field.grid), dimension === 2 ? MARGIN : 0];
    const stride = width + 2 * margin;
    const values = new Float64Array(stride * (to - from));
    for (let y = from, at = margin; y < to; y++, at += stride) {
      const row = y < 0 ? -1 - y : y < size ? y : 2 * size - 1 - y;
      const [source, start, sign] = [this.strip(Math.floor(row / strip)), width * (row % strip), row === y ? 1 : -1];
      for (let x = 0; x < width; x++) values[at + x] = sign * source[start + x];
      for (let x = 0; x < margin; x++) {
        values[at - 1 - x] = -values[at + x];
        values[at + width + x] = -values[at + width - 1 - x];
      }
    }
    return { values, origin: margin - stride * from, stride };
  }
}

/** Is given the value of one of the swept fields in column x of row y. */
export type Visit = (value: number, x: number, y: number, field: number) => void;

/** Visits every cell of some fields on one grid. `order` may rearrange the strips, which costs time and memory but changes no value. */
export function sweep(fields: Field[], visit: Visit, order = (strips: number[]): number[] => strips): void {
  const streams = new Map<Field, Stream>();
  const streamOf = (field: Field): Stream => {
    // What has no inputs is cheaper to make again than to keep for its slowest reader.
    if (!streams.has(field) || field.inputs.length === 0) streams.set(field, new Stream(field, streamOf));
    return streams.get(field)!;
  };
  const readers = fields.map((field) => streamOf(field).reader());
  const { size, strip } = fields[0].grid;
  const width = widthOf(fields[0].grid);
  for (const from of order(Array.from({ length: Math.ceil(size / strip) }, (_, index) => strip * index))) {
    const to = Math.min(size, from + strip);
    readers.forEach((read, field) => {
      const { values, origin, stride } = read(from, to);
      for (let y = from; y < to; y++)
        for (let x = 0; x < width; x++) visit(values[origin + stride * y + x], x, y, field);
    });
  }
}

/** All the values of some fields on one grid, from one sweep. */
export function collect(fields: Field[], order?: (strips: number[]) => number[]): Float64Array[] {
  const { grid } = fields[0];
  const width = widthOf(grid);
  const arrays = fields.map(() => new Float64Array(width * grid.size));
  sweep(fields, (value, x, y, field) => (arrays[field][width * y + x] = value), order);
  return arrays;
}

/** The same fields as arrays, which no longer hold on to their inputs. */
export const store = (fields: Field[]): Field[] =>
  collect(fields).map((values, k) => storedField(fields[k].grid, values));
