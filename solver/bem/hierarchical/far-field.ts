import { allocate, reserve, scoped, share, zeros } from '../../kernels/memory.ts';
import { partsFor, runKernel } from '../../kernels/threads.ts';
import { accumulate, indicesWhere } from '../../linalg/sparse.ts';
import type { Quadrature } from '../integrals/geometry.ts';
import { padded } from '../integrals/tables.ts';
import { runTasks, workspace } from '../integrals/tasks.ts';
import type { ClusterTree } from './clusters.ts';
import { largest, leafTable, Offsets, tableOf, WITH_D } from './records.ts';

interface Skeleton {
  rank: number;
  start: number;
  offset: number;
}

/**
 * What far clusters do to each other, with nested bases: each cluster's sources become charges on its skeleton, which
 * act by Φ alone. So V, K, D and all images share the one set of skeletons, and no block between them is stored.
 */
export interface FarField {
  skeletons: Skeleton[];
  /** The boxes, the skeletons and their points, for kernels. */
  geometry: [boxes: Float64Array, skeletons: Int32Array, coordinates: Float32Array];
  matrices: Float32Array;
  images: Float64Array;
  /** y += those terms times x. */
  addTimes(terms: number, x: Float64Array, y: Float64Array): void;
}

export function farField(tree: ClusterTree, quadrature: Quadrature, tables: Float32Array, tolerance: number): FarField {
  const { leaves, depth } = tree;
  const boxes = share(tree.boxes);
  const leafRecords = leafTable(leaves);
  const { skeletons, total, records, coordinates, matrices } = scoped((keep) => {
    const reach = [tree.reachStart, tree.reach].map(share);
    const most = padded(Math.ceil(9 * Math.log10(tolerance) ** 2));
    const chosen = zeros(12 * most * leaves.length);
    const ranks = allocate(Int32Array, 2 * leaves.length);
    const farFrom = Array.from(ranks, (): number[] => []);
    for (const [t, s, image] of tree.far.flat()) {
      farFrom[t].push(s, image);
      if (t !== s) farFrom[s].push(t, tree.inverses[image]);
    }
    const farStart = accumulate(Int32Array.from([0, ...farFrom.map((list) => list.length / 2)]));
    const lists = [...reach, ...[farStart, Int32Array.from(farFrom.flat())].map(share)];
    // Only a cluster that something is far from, be it through an ancestor, needs a skeleton.
    const sources = farFrom.map((list) => list.length / 2);
    for (let cluster = 2; cluster < ranks.length; cluster++) sources[cluster] += sources[cluster >> 1];
    const room = 26 * most * (most + 8) + 48 * largest(sources, (count) => count);
    for (let level = depth; level > 0; level--) {
      const clusters = share(indicesWhere(2 << level, (cluster) => cluster >> level === 1 && sources[cluster] > 0));
      const args = [clusters, leaves.length, boxes, tolerance, quadrature.panels, quadrature.images, ...lists];
      runTasks('chooseSkeletons', clusters.length, room, ...args, most, chosen, ranks);
    }

    const sourcesOf = (cluster: number): number => {
      const leaf = leaves[cluster - leaves.length];
      return leaf ? leaf.fluxes + 4 * leaf.potentials : ranks[2 * cluster] + ranks[2 * cluster + 1];
    };
    const [starts, offsets] = [new Offsets(), new Offsets()];
    const skeletons = Array.from(ranks, (rank, cluster) => ({
      rank,
      start: starts.take(rank),
      offset: offsets.take(rank * sourcesOf(cluster)),
    }));
    reserve(4 * offsets.end + 64 * starts.end);
    const records = keep(() => tableOf(skeletons, ['rank', 'start', 'offset']));
    const [coordinates, matrices] = [3 * starts.end, offsets.end].map((n) => keep(() => allocate(Float32Array, n)));
    const bytes = tables.byteLength + 8 * most * (64 + most + 2 * largest([...ranks.keys()], sourcesOf));
    const layout = [leaves.length, leafRecords, share(tree.positions), ...reach, boxes];
    const results = [most, chosen, records, coordinates, matrices];
    runTasks('buildClusterBases', ranks.length, bytes, ...quadrature.args, tables, ...layout, ...results);
    return { skeletons, total: starts.end, records, coordinates, matrices };
  });

  const pairs = tree.far.flat();
  const pairRecords = share(Int32Array.from(pairs.flat()));
  const geometry: FarField['geometry'] = [boxes, records, coordinates];
  const parts = partsFor(pairs.reduce((sum, [t, s]) => sum + skeletons[t].rank * skeletons[s].rank, 0));
  const work = workspace(parts, 60 * largest(skeletons, ({ rank }) => rank));
  const [charges, results] = [zeros(3 * total), zeros(3 * total * parts)];
  const { images } = quadrature;

  function transfer(
    upwards: number,
    terms: number,
    level: number,
    onSkeletons: Float64Array,
    vector: Float64Array,
  ): void {
    const args = [leaves.length, leafRecords, records, matrices, total, onSkeletons, level === depth ? vector : null];
    runKernel('transferCharges', Math.min(parts, 1 << level), upwards, terms, 1 << level, ...args);
  }

  function addTimes(terms: number, x: Float64Array, y: Float64Array): void {
    if (pairs.length === 0) return;
    const components = terms === WITH_D ? 3 : 1;
    for (let level = depth; level > 0; level--) transfer(1, terms, level, charges, x);
    runKernel(
      'multiplyFar',
      parts,
      work,
      components,
      pairs.length,
      pairRecords,
      images,
      ...geometry,
      total,
      charges,
      results,
    );
    runKernel('sumVectors', parts, parts - 1, components * total, results);
    for (let level = 1; level <= depth; level++) transfer(0, terms, level, results, y);
  }

  return { skeletons, geometry, matrices, images, addTimes };
}
