/**
 * An approximate inverse of D, level by level from the leaves. Each cluster's diagonal block is scaled to the identity,
 * T D Tᵀ = I. Few directions Q then couple it to the rest; the others are solved for at once, and those go on to its parent:
 *   D⁻¹ ≈ Tᵀ (I − Q Qᵀ + Q D_c⁻¹ Qᵀ) T, with D_c = Qᵀ T D Tᵀ Q.
 * As D_c is a Galerkin matrix, this is positive definite whatever is dropped. See Xing and Chow, "Preserving positive
 * definiteness in hierarchically semiseparable matrix approximations".
 */
import { allocate, Lifetime, scoped, share, zeros } from '../../kernels/memory.ts';
import { partsFor, runKernel } from '../../kernels/threads.ts';
import { runTasks } from '../integrals/tasks.ts';
import type { ClusterTree, Pair } from './clusters.ts';
import type { FarField } from './far-field.ts';
import type { NearField } from './near-field.ts';
import { blockTable, largest, Offsets, tableOf, type Block } from './records.ts';

/** As in kernels/assembly/boundary/records.ts. */
// prettier-ignore
const MEMBER = [
  'cluster', 'size', 'rank', 'firstBlock', 'endBlock', 'start', 'coarseStart', 'square',
  'currents', 'coarseCurrents', 'parentCurrents', 'kept',
] as const;
const MERGE = ['offset', 'width', 'firstBlock', 'endBlock', 'firstPair', 'endPair'] as const;
type Member = Record<(typeof MEMBER)[number], number>;

/** D on one level: the blocks of near clusters, and for the rest each cluster's currents on its skeleton. */
interface LevelMatrix {
  sizes: number[];
  blocks: Block[];
  values: Float32Array;
  currentOffsets: number[];
  currents: Float32Array;
}

interface Level {
  count: number;
  members: Int32Array;
  kept: Float32Array;
  x: Float64Array;
  y: Float64Array;
}

export interface Factor {
  /** Where each potential lies in `vector`. */
  positions: Int32Array;
  vector: Float64Array;
  /** Overwrites `vector`. */
  solve(): void;
  /** The roots of D's diagonal. */
  scales: Float64Array;
  bytes: number;
}

/** The diagonal entries of the `pinned` potentials are doubled, which fixes the constants that D leaves free. */
export function factorize(
  tree: ClusterTree,
  near: NearField,
  far: FarField,
  pinned: number[],
  tolerance: number,
): Factor {
  const { leaves, depth } = tree;
  const starts = new Offsets();
  const inVector = new Int32Array(tree.size);
  for (const { start, fluxes, potentials } of leaves) {
    for (let k = 0; k < potentials; k++) inVector[start + fluxes + k] = starts.take(1);
  }
  const positions = tree.potentialPositions.map((position) => inVector[position]);

  let matrix = leafMatrix(tree, near, far);
  const diagonal = matrix.blocks
    .filter(({ row, column }) => row === column)
    .flatMap(({ row, offset, width }) => Array.from({ length: matrix.sizes[row] }, (_, k) => offset + k * (width + 1)));
  const scales = Float64Array.from(positions, (position) => Math.sqrt(2 * near.values[diagonal[position]]));

  const levels = scoped((keep) => {
    const pins = zeros(starts.end);
    for (const unknown of pinned) pins[positions[unknown]] = 1;
    const lifetimes = [Lifetime.current.child(), Lifetime.current.child()];
    return Array.from({ length: depth + 1 }, (_, step) => {
      const next = lifetimes[step % 2];
      next.end();
      const [level, coarse] = scoped(() =>
        eliminate(matrix, {
          level: depth - step,
          pairs: tree.far[depth - step],
          far,
          tolerance,
          keep,
          next,
          pins: step ? null : pins,
        }),
      );
      matrix = coarse;
      return level;
    });
  });

  function apply(upwards: number, step: number): void {
    const { count, members, kept, x, y } = levels[step];
    const parts = Math.min(count, partsFor(kept.length));
    runKernel('applyFactor', parts, upwards, count, members, kept, x, y, levels[step + 1]?.x ?? null);
  }

  return {
    positions,
    scales,
    vector: levels[0].x,
    bytes: levels.reduce((sum, { kept }) => sum + kept.byteLength, 0),
    solve() {
      for (let step = 0; step <= depth; step++) apply(1, step);
      for (let step = depth; step >= 0; step--) apply(0, step);
    },
  };
}

function leafMatrix({ leaves }: ClusterTree, { blocks, values }: NearField, far: FarField): LevelMatrix {
  return {
    sizes: leaves.map(({ potentials }) => potentials),
    blocks: blocks.map((block) => ({
      ...block,
      offset: block.offset + leaves[block.row].fluxes * block.width + leaves[block.column].fluxes,
    })),
    values,
    currentOffsets: leaves.map(({ fluxes, potentials }, leaf) => {
      const { rank, offset } = far.skeletons[leaves.length + leaf];
      return offset + rank * (fluxes + potentials);
    }),
    currents: far.matrices,
  };
}

interface Step {
  level: number;
  pairs: Pair[];
  far: FarField;
  tolerance: number;
  pins: Float64Array | null;
  keep: <T>(make: () => T) => T;
  /** Owns the next level's matrix. */
  next: Lifetime;
}

const singles = (length: number): Float32Array => allocate(Float32Array, length);

/** With each one's blocks, the diagonal one first. */
function membersOf({ sizes, blocks, currentOffsets }: LevelMatrix): { members: Member[]; lists: Block[] } {
  const ofMember = sizes.map((): Block[] => []);
  for (const block of blocks) {
    if (block.row === block.column) ofMember[block.row].unshift(block);
    else for (const end of [block.row, block.column]) ofMember[end].push(block);
  }
  const [listed, starts, squares] = [new Offsets(), new Offsets(), new Offsets()];
  const members = sizes.map((size, index) => ({
    cluster: sizes.length + index,
    size,
    firstBlock: listed.take(ofMember[index].length),
    endBlock: listed.end,
    start: starts.take(size),
    square: squares.take(size * size),
    currents: currentOffsets[index],
    ...{ rank: 0, coarseStart: 0, coarseCurrents: 0, parentCurrents: 0, kept: 0 },
  }));
  return { members, lists: ofMember.flat() };
}

function eliminate(matrix: LevelMatrix, step: Step): [Level, LevelMatrix] {
  const { level, far, keep, next } = step;
  const { members, lists } = membersOf(matrix);
  const [count, last] = [members.length, members.at(-1)!];
  const [length, widest] = [last.start + last.size, largest(members, ({ size }) => size) + 8];
  const room = 4 * 3 * (widest + largest(far.skeletons, ({ rank }) => rank) + 32) ** 2;
  const [inverses, spaces] = [0, 1].map(() => singles(last.square + last.size ** 2));
  const [first, blocks] = [tableOf(members, MEMBER), blockTable(lists)];
  runTasks('invertDiagonals', count, room, first, blocks, matrix.values, step.pins, inverses);
  if (level > 0) {
    scoped(() => {
      const probes = singles(length * widest);
      runTasks('drawProbes', count, room, first, inverses, widest, probes);
      const args = [first, blocks, matrix.values, inverses, widest, probes, ...far.geometry, matrix.currents];
      runTasks('findCoupledSpaces', count, room, ...args, step.tolerance, spaces);
    });
  }

  const [starts, kept, own, ofParents] = [new Offsets(), new Offsets(), new Offsets(), new Offsets()];
  members.forEach((member, index) => {
    const rank = (member.rank = first[MEMBER.length * index + MEMBER.indexOf('rank')]);
    member.coarseStart = starts.take(rank);
    member.kept = kept.take((member.size * (member.size + 4)) / 2 + rank * member.size);
    member.coarseCurrents = own.take(3 * far.skeletons[member.cluster].rank * rank);
  });
  const sizes = Array.from(
    { length: count >> 1 },
    (_, parent) => members[2 * parent].rank + members[2 * parent + 1].rank,
  );
  const currentOffsets = sizes.map((size, parent) => {
    const [left, right] = members.slice(2 * parent, 2 * parent + 2);
    left.parentCurrents = ofParents.take(3 * far.skeletons[left.cluster >> 1].rank * size);
    right.parentCurrents = left.parentCurrents + left.rank;
    return left.parentCurrents;
  });
  const result = keep(() => ({
    count,
    kept: singles(kept.end),
    members: tableOf(members, MEMBER),
    x: zeros(length),
    y: zeros(length),
  }));
  const [coarseCurrents, currents] = [singles(own.end), next.own(() => singles(ofParents.end))];
  const bases = [far.geometry[1], far.matrices, matrix.currents, coarseCurrents, currents];
  runTasks('coarsenMembers', count, room, result.members, inverses, spaces, result.kept, ...bases);

  const plan = planMerges(level > 0 ? matrix.blocks : [], step.pairs, sizes);
  const values = next.own(() => singles(plan.entries));
  const near = [tableOf(plan.merges, MERGE), count, result.members, blockTable(plan.blocks), matrix.values, spaces];
  const pairs = share(Int32Array.from(plan.pairs.flat()));
  runTasks(
    'mergeBlocks',
    plan.merges.length,
    room,
    ...near,
    pairs,
    far.images,
    ...far.geometry,
    coarseCurrents,
    values,
  );
  return [result, { sizes, blocks: plan.merges, values, currentOffsets, currents }];
}

interface MergePlan {
  merges: (Block & Record<(typeof MERGE)[number], number>)[];
  blocks: Block[];
  pairs: Pair[];
  entries: number;
}

/** Groups blocks and far pairs by their parents, which have those `sizes`. */
function planMerges(blocks: Block[], pairs: Pair[], sizes: number[]): MergePlan {
  const groups = new Map<number, { row: number; column: number; blocks: Block[]; pairs: Pair[] }>();
  const groupOf = (row: number, column: number): { blocks: Block[]; pairs: Pair[] } => {
    const key = row * sizes.length + column;
    if (!groups.has(key)) groups.set(key, { row, column, blocks: [], pairs: [] });
    return groups.get(key)!;
  };
  for (const block of blocks) groupOf(block.row >> 1, block.column >> 1).blocks.push(block);
  for (const pair of pairs) groupOf((pair[0] >> 1) - sizes.length, (pair[1] >> 1) - sizes.length).pairs.push(pair);
  const [entries, ofBlocks, ofPairs] = [new Offsets(), new Offsets(), new Offsets()];
  const all = [...groups.values()];
  const merges = all.map(({ row, column, blocks, pairs }) => ({
    row,
    column,
    offset: entries.take(sizes[row] * sizes[column]),
    width: sizes[column],
    firstBlock: ofBlocks.take(blocks.length),
    endBlock: ofBlocks.end,
    firstPair: ofPairs.take(pairs.length),
    endPair: ofPairs.end,
  }));
  return { merges, blocks: all.flatMap((g) => g.blocks), pairs: all.flatMap((g) => g.pairs), entries: entries.end };
}
