import { allocate, scoped, share, zeros } from '../../kernels/memory.ts';
import { partsFor, runKernel } from '../../kernels/threads.ts';
import { INTEGRAND_BYTES, type Quadrature } from '../integrals/geometry.ts';
import { runTasks } from '../integrals/tasks.ts';
import type { ClusterTree, Pair } from './clusters.ts';
import { blockTable, largest, leafTable, Offsets, type Block } from './records.ts';

/** The blocks of [V, K; Kᵀ, D] between near leaves, on and below the diagonal, each summed over its near images. */
export interface NearField {
  blocks: Block[];
  values: Float32Array;
  /** Returns those terms times x, in an array that the next call overwrites. */
  times(terms: number, x: Float64Array): Float64Array;
}

export function nearField(tree: ClusterTree, quadrature: Quadrature, tables: Float32Array): NearField {
  const { leaves, size } = tree;
  const count = leaves.length;
  const pairs = tree.near[tree.depth].map(([t, s, image]): Pair => [t - count, s - count, image]);
  const sizes = leaves.map(({ fluxes, potentials }) => fluxes + potentials);
  const offsets = new Offsets();
  const blocks = [...new Set(pairs.map(([row, column]) => row * count + column))]
    .sort((a, b) => a - b)
    .map((key): Block => {
      const [row, column] = [Math.floor(key / count), key % count];
      return { row, column, offset: offsets.take(sizes[row] * sizes[column]), width: sizes[column] };
    });
  const values = allocate(Float32Array, offsets.end);
  const [blockRecords, leafRecords] = [blockTable(blocks), leafTable(leaves)];

  scoped(() => {
    const { places, ownersOf } = ownersByLeaf(tree);
    const { rounds, targets } = planAssembly(tree, pairs, blocks, ownersOf);
    const squares = 11 + 3 * largest(leaves, (leaf) => leaf.endPanel - leaf.firstPanel);
    const bytes = INTEGRAND_BYTES + (squares * tables.byteLength) / 15;
    const args = [...quadrature.args, tables, leafRecords, share(places)];
    const shared = share(Int32Array.from(targets));
    for (const tasks of rounds) {
      runTasks('assembleNear', tasks.length / 5, bytes, ...args, share(Int32Array.from(tasks)), shared, values);
    }
  });

  const parts = partsFor(values.length / 16);
  const results = zeros(parts * size);
  return {
    blocks,
    values,
    times(terms, x) {
      runKernel('multiplyNear', parts, terms, blocks.length, blockRecords, leafRecords, values, size, x, results);
      runKernel('sumVectors', parts, parts - 1, size, results);
      return results.subarray(0, size);
    },
  };
}

/** The leaves that own the unknowns of each leaf's panels, and for each function which of those, and its index there. */
function ownersByLeaf({ leaves, owners, positions, sequence }: ClusterTree): {
  places: Int32Array;
  ownersOf: number[][];
} {
  const functions = owners.length / sequence.length;
  const places = new Int32Array(2 * owners.length).fill(-1);
  const ownersOf = leaves.map(({ firstPanel, endPanel }) => {
    const list: number[] = [];
    for (let k = functions * firstPanel; k < functions * endPanel; k++) {
      if (owners[k] < 0) continue;
      if (!list.includes(owners[k])) list.push(owners[k]);
      places[2 * k] = list.indexOf(owners[k]);
      places[2 * k + 1] = positions[k] - leaves[owners[k]].start;
    }
    return list;
  });
  return { places, ownersOf };
}

/**
 * Each pair of panels is integrated once, by the task of its two leaves, and adds to several blocks. No two tasks of a
 * round share a block, so there are no locks, and sums do not depend on the threads.
 */
function planAssembly(
  { leaves, inverses }: ClusterTree,
  pairs: Pair[],
  blocks: Block[],
  ownersOf: number[][],
): { rounds: number[][]; targets: number[] } {
  const count = leaves.length;
  const keyOf = (row: number, column: number, image: number): number => (image * count + row) * count + column;
  const indexOf = new Map(blocks.map(({ row, column }, index) => [keyOf(row, column, 0), index]));
  const usersOf = leaves.map((): number[] => []);
  ownersOf.forEach((owners, leaf) => owners.forEach((owner) => usersOf[owner].push(leaf)));

  const blockOf = new Map<number, number>();
  const tasks = new Map<number, Pair>();
  for (const [t, s, g] of pairs) {
    for (const [row, column, image] of [
      [t, s, g],
      [s, t, inverses[g]],
    ]) {
      blockOf.set(keyOf(row, column, image), indexOf.get(keyOf(t, s, 0))!);
      for (const a of usersOf[row])
        for (const b of usersOf[column]) if (a >= b) tasks.set(keyOf(a, b, image), [a, b, image]);
    }
  }

  const [rounds, targets]: [number[][], number[]] = [[], []];
  const busyRounds = blocks.map(() => 0n);
  for (const [a, b, image] of tasks.values()) {
    const [first, touched]: [number, number[]] = [targets.length, []];
    for (const row of ownersOf[a]) {
      for (const column of ownersOf[b]) {
        const index = blockOf.get(keyOf(row, column, image));
        if (index === undefined) targets.push(-1, 0, 0);
        else {
          const { offset, width } = blocks[index];
          targets.push(offset, row >= column ? width : 1, row >= column ? 1 : width);
          touched.push(index);
        }
      }
    }
    const busy = touched.reduce((bits, index) => bits | busyRounds[index], 0n);
    const firstFree = ~busy & (busy + 1n);
    for (const index of touched) busyRounds[index] |= firstFree;
    (rounds[firstFree.toString(2).length - 1] ??= []).push(a, b, image, first, ownersOf[b].length);
  }
  return { rounds, targets };
}
