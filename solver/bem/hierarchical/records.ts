/** Tables of integers, as kernels/assembly/boundary/records.ts reads them. */
import { share } from '../../kernels/memory.ts';
import type { Leaf } from './clusters.ts';

/** A dense block between two clusters, which are counted within their level. */
export interface Block {
  row: number;
  column: number;
  offset: number;
  width: number;
}

export function tableOf<T extends Record<K, number>, K extends string>(records: T[], fields: readonly K[]): Int32Array {
  const table = new Int32Array(records.length * fields.length);
  records.forEach((record, i) => fields.forEach((field, j) => (table[i * fields.length + j] = record[field])));
  return share(table);
}

export const blockTable = (blocks: Block[]): Int32Array => tableOf(blocks, ['row', 'column', 'offset', 'width']);

export const leafTable = (leaves: Leaf[]): Int32Array =>
  tableOf(leaves, ['firstPanel', 'endPanel', 'start', 'fluxes', 'potentials']);

/** The terms of the symmetric matrix [V, K; Kᵀ, D]. A product takes one, or V with Kᵀ. */
export const [WITH_V, WITH_K, WITH_KT, WITH_D] = [1, 2, 4, 8];

/** Hands out consecutive ranges of an array that is yet to be allocated. */
export class Offsets {
  end = 0;

  take(count: number): number {
    return (this.end += count) - count;
  }
}

export const largest = <T>(items: T[], sizeOf: (item: T) => number): number =>
  items.reduce((most, item) => Math.max(most, sizeOf(item)), 0);
