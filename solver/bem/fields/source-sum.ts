/**
 * The field of `Sources` at many points. A distant cluster acts through proxies on its grid; a box that is dense with points takes
 * what is distant from it on a grid of its own; and a near element is halved until its parts are far.
 */
import { simplexRule } from '../../fem/quadrature.ts';
import { Lifetime, reserve, scoped, share, zeros } from '../../kernels/memory.ts';
import { MOST_THREADS, partsFor, runKernel } from '../../kernels/threads.ts';
import { boundsOf } from '../../mesh/bounds.ts';
import { chebyshevTable, gridCount, gridOver, HALF, halveBox, SEPARATION, writeGridPoints } from './chebyshev.ts';
import { CELL, type Sources, type SourceTree } from './sources.ts';

export type Kind = 'field' | 'potential';

/** How many digits the grids keep at worst, as a share of the pulls that are summed. They mostly keep one or two more. */
export const DIGITS = { view: 3, map: 4, output: 6 };

/** See kernels/assembly/source-tree.ts. */
const [CHILD, NODE_SIZE, PAIR_SIZE, SCRATCH] = [12, 14, 14, 128];
const NEAR_DEGREE = 6;
/** A point counts as on a panel within about this share of the panel's size. */
const FINEST = { view: 1e-2, other: 5e-5 };
/** Proxies cost about as much as so many points do without them. */
const POINTS_WORTH_PROXIES = 500;
/** A box gets a grid if it has this many times as many points as that. */
const POINTS_PER_GRID_POINT = 2;
const FEWEST_POINTS = 50;

/** A triangle's rule, by pairs. A last odd point is paired with one of no weight. */
function pairedRule(degree: number): Float64Array {
  const { points, weights } = simplexRule(2, degree);
  const rule = new Float64Array(6 * Math.ceil(points.length / 2));
  points.forEach(([ξ, η], k) => [ξ, η, weights[k]].forEach((x, i) => (rule[6 * (k >> 1) + 2 * i + (k & 1)] = x)));
  return rule;
}

interface Layout {
  nodes: Float64Array;
  balls: Float64Array;
  proxyPairs: number;
  largestGrid: number;
}

const knownLayouts = new WeakMap<SourceTree, Map<string, Layout>>();

/** `clearance` is how many of its radii away an element's `pairs` of point sources begin to serve. */
function layoutOf(tree: SourceTree, digits: number, clearance: number, pairs: number): Layout {
  if (!knownLayouts.has(tree)) knownLayouts.set(tree, new Map());
  const [known, key] = [knownLayouts.get(tree)!, `${digits} ${pairs}`];
  if (known.has(key)) return known.get(key)!;
  const balls = tree.balls.map((value, at) => (at % 4 === 3 ? clearance * value : value));
  const layout = { nodes: new Float64Array(NODE_SIZE * tree.clusters.length), balls, proxyPairs: 0, largestGrid: 0 };
  tree.clusters.forEach(({ bounds, first, end, child }, k) => {
    const grid = gridOver(bounds, digits);
    let reach = 0;
    for (let at = 4 * first; at < 4 * end; at += 4) {
      const away = Math.sqrt(
        (balls[at] - grid[0]) ** 2 + (balls[at + 1] - grid[1]) ** 2 + (balls[at + 2] - grid[2]) ** 2,
      );
      reach = Math.max(reach, away + balls[at + 3]);
    }
    const own = Math.ceil(gridCount(grid) / 2);
    const pays = own < pairs * (end - first);
    layout.nodes.set([...grid, reach, first, end, child, pays ? layout.proxyPairs : -1], NODE_SIZE * k);
    if (pays) layout.proxyPairs += own;
    layout.largestGrid = Math.max(layout.largestGrid, gridCount(grid));
  });
  return known.set(key, layout).get(key)!;
}

/** The field of some sources on a grid. */
interface Interpolant {
  grid: Float64Array;
  values: Float64Array;
}

/** It lives in the memory of the `Lifetime` in which it is made. */
export class SourceSum {
  private readonly lifetime = Lifetime.current;
  private readonly digits: number;
  private readonly degree: number;
  private readonly layout: Layout;
  /** Of point sources in each element. */
  private readonly pairs: number;
  private readonly arrays;
  private proxies: Float64Array | null = null;
  private pointsSoFar = 0;

  constructor({ tree, degree, densities, pointSources }: Sources, digits: number) {
    const count = tree.order.length;
    const rule = pairedRule(Math.max(4, degree + 2));
    [this.digits, this.degree] = [digits, degree];
    this.pairs = pointSources ? pointSources.length / PAIR_SIZE / count : rule.length / 6;
    this.layout = layoutOf(tree, digits, degree === CELL ? 0.9 + digits / 6 : digits, this.pairs);
    reserve(
      8 * (PAIR_SIZE * (this.pairs * count + this.layout.proxyPairs) + 2 * tree.shapes.length + densities.length),
    );
    const arrays = (this.arrays = {
      nodes: share(this.layout.nodes),
      order: share(tree.order),
      balls: share(this.layout.balls),
      sources: pointSources ? share(pointSources) : zeros(PAIR_SIZE * this.pairs * count),
      shapes: share(tree.shapes),
      densities: share(densities),
      nearRule: share(pairedRule(NEAR_DEGREE)),
      table: share(chebyshevTable),
      scratch: zeros(SCRATCH * MOST_THREADS),
    });
    if (pointSources) return;
    const layer = [count, arrays.order, arrays.shapes, arrays.densities, degree];
    runKernel('placeLayer', partsFor(4 * arrays.sources.length), ...layer, rule, this.pairs, arrays.sources);
  }

  /** Three numbers for each point. They are NaN for one that lies on a panel. */
  at(points: Float64Array, kind: Kind = 'field'): Float64Array {
    const count = points.length / 3;
    const results = new Float64Array(points.length);
    if (count === 0) return results;
    this.pointsSoFar += count;
    if (this.pointsSoFar > POINTS_WORTH_PROXIES) this.proxies ??= this.spread();

    const descend = (items: Int32Array, roots: number[], outer?: Interpolant): void => {
      const bounds = boundsOf(points, items);
      const grid = items.length > FEWEST_POINTS ? gridOver(bounds, this.digits) : undefined;
      const pays = grid && roots.length > 0 && items.length >= POINTS_PER_GRID_POINT * gridCount(grid);
      const lower = pays ? halveBox(points, items, bounds) : 0;
      if (!grid || lower === 0) {
        const own = zeros(3 * items.length);
        for (let k = 0; k < items.length; k++) for (let i = 0; i < 3; i++) own[3 * k + i] = points[3 * items[k] + i];
        const sums = this.sum(own, kind, roots, outer);
        for (let k = 0; k < items.length; k++) for (let i = 0; i < 3; i++) results[3 * items[k] + i] = sums[3 * k + i];
        return;
      }
      const { far, near } = this.sortOut(grid, roots);
      const inner =
        far.length === 0
          ? outer
          : {
              grid: share(Float64Array.from(grid)),
              values: this.sum(writeGridPoints(grid, zeros(3 * gridCount(grid))), kind, far, outer),
            };
      for (const half of [items.subarray(0, lower), items.subarray(lower)]) scoped(() => descend(half, near, inner));
    };
    const all = new Int32Array(count).map((_, k) => k);
    scoped(() => descend(all, [0]));
    return results;
  }

  /** Splits the nodes `roots` into those whose field is smooth over a grid's box, and the rest. */
  private sortOut(grid: number[], roots: number[]): { far: number[]; near: number[] } {
    const { nodes } = this.layout;
    const size = Math.max(...grid.slice(HALF, HALF + 3));
    const [far, near]: number[][] = [[], []];
    const visit = (node: number): void => {
      const at = NODE_SIZE * node;
      let [square, own] = [0, 0];
      for (let axis = 0; axis < 3; axis++) {
        const gap = Math.abs(grid[axis] - nodes[at + axis]) - grid[HALF + axis] - nodes[at + HALF + axis];
        square += Math.max(gap, 0) ** 2;
        own = Math.max(own, nodes[at + HALF + axis]);
      }
      const child = nodes[at + CHILD];
      if (Math.sqrt(square) > SEPARATION * size) far.push(node);
      else if (child && own > size / 2) [child, child + 1].forEach(visit);
      else near.push(node);
    };
    roots.forEach(visit);
    return { far, near };
  }

  private sum(points: Float64Array, kind: Kind, roots: number[], outer?: Interpolant): Float64Array {
    const { nodes, order, balls, sources, shapes, densities, nearRule, table, scratch } = this.arrays;
    const results = zeros(points.length);
    const targets = [points.length / 3, points, results];
    if (outer) {
      const parts = partsFor((points.length * outer.values.length) / 3);
      runKernel('interpolateGrid', parts, ...targets, outer.grid, outer.values, table, scratch);
    }
    if (roots.length === 0) return results;
    const from = [roots.length, share(Int32Array.from(roots)), Number(kind === 'potential')];
    const tree = [nodes, order, balls, sources, this.pairs, shapes, densities, this.degree, this.proxies];
    runKernel(
      'sumSources',
      partsFor(1000 * points.length),
      ...targets,
      ...from,
      ...tree,
      nearRule,
      nearRule.length / 6,
      this.digits > DIGITS.view ? FINEST.other : FINEST.view,
      scratch,
    );
    return results;
  }

  private spread(): Float64Array {
    const { nodes, sources, table } = this.arrays;
    const proxies = this.lifetime.own(() => zeros(PAIR_SIZE * this.layout.proxyPairs));
    const [parts, room] = [partsFor(100 * sources.length), SCRATCH + 4 * this.layout.largestGrid];
    const tree = [nodes.length / NODE_SIZE, nodes, sources, this.pairs];
    scoped(() => runKernel('spreadSources', parts, ...tree, proxies, table, zeros(parts * room), room));
    return proxies;
  }
}
