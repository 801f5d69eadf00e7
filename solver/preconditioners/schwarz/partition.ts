/** Subdomains from a graph alone: a symmetric pattern, whose rows list their neighbours. */
import { scoped } from '../../kernels/memory.ts';
import { product } from '../../linalg/sparse-product.ts';
import { accumulate, allocatePattern, transpose, type Pattern } from '../../linalg/sparse.ts';

export interface Partition {
  count: number;
  /** The part of each item. */
  partOf: Int32Array;
}

/** Gives what lists the items within so many steps of some distinct seeds, in order of distance. */
export function ringFinder({ rows, rowStart, columns }: Pattern): (seeds: Iterable<number>, steps: number) => number[] {
  const seenIn = new Int32Array(rows);
  let search = 0;
  return (seeds, steps) => {
    const found = [...seeds];
    search++;
    for (const seed of found) seenIn[seed] = search;
    for (let step = 0, at = 0; step < steps; step++) {
      for (const end = found.length; at < end; at++) {
        for (let k = rowStart[found[at]], stop = rowStart[found[at] + 1]; k < stop; k++) {
          if (seenIn[columns[k]] === search) continue;
          seenIn[columns[k]] = search;
          found.push(columns[k]);
        }
      }
    }
    return found;
  };
}

/** Connected parts, each of the items that are nearest to one seed. The seeds are more than 2 · `radius` apart, so each part holds a whole ball. */
export function partitionIntoBalls(graph: Pattern, radius: number): Partition {
  const { rows, rowStart, columns } = graph;
  const within = ringFinder(graph);
  const isNearSeed = new Uint8Array(rows);
  const partOf = new Int32Array(rows).fill(-1);
  const reached: number[] = [];
  for (let item = 0; item < rows; item++) {
    if (isNearSeed[item]) continue;
    partOf[item] = reached.push(item) - 1;
    for (const near of within([item], 2 * radius)) isNearSeed[near] = 1;
  }
  const count = reached.length;
  for (const item of reached) {
    for (let k = rowStart[item]; k < rowStart[item + 1]; k++) {
      if (partOf[columns[k]] >= 0) continue;
      partOf[columns[k]] = partOf[item];
      reached.push(columns[k]);
    }
  }
  return { count, partOf };
}

/** The items of each part, ascending. Those of part −1 are left out. */
export function membersOf({ count, partOf }: Partition): number[][] {
  const members = Array.from({ length: count }, (): number[] => []);
  partOf.forEach((part, item) => part >= 0 && members[part].push(item));
  return members;
}

/** The pattern that has these rows. */
export function patternOf(lists: number[][], width: number): Pattern {
  const pattern = allocatePattern(width, accumulate(Int32Array.from([0, ...lists.map(({ length }) => length)])));
  lists.forEach((list, row) => pattern.columns.set(list, pattern.rowStart[row]));
  return pattern;
}

/** Sorts subdomains into colours, within which they share no unknown and no entry of A. Each takes the first colour that it can. */
export const inColours = ({ rows, width, rowStart, columns }: Pattern, subdomains: number[][]): number[][][] =>
  scoped(() => {
    const members = patternOf(subdomains, rows);
    const touching = product(product(members, { rows, width, rowStart, columns }), transpose(members));
    const colourOf = new Int32Array(subdomains.length).fill(-1);
    const colours: number[][][] = [];
    subdomains.forEach((subdomain, own) => {
      const others = touching.columns.subarray(touching.rowStart[own], touching.rowStart[own + 1]);
      const taken = new Set(others.map((other) => colourOf[other]));
      do colourOf[own]++;
      while (taken.has(colourOf[own]));
      (colours[colourOf[own]] ??= []).push(subdomain);
    });
    return colours;
  });
