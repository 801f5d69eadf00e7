/**
 * What the holes of a surface add. A field without curl along a ring need not be a gradient: it may circle the ring's
 * cross-section, or its hole.
 */
import { scoped, zeros } from '../kernels/memory.ts';
import { cholesky } from '../linalg/cholesky/index.ts';
import { applyDense, invertDense } from '../linalg/dense.ts';
import { DisjointSets } from '../linalg/disjoint-sets.ts';
import { product } from '../linalg/sparse-product.ts';
import { buildMatrix, multiply, multiplyAdd, transpose } from '../linalg/sparse.ts';
import { addScaled, dot } from '../linalg/vectors.ts';
import { cutsOfFaces } from '../mesh/cohomology.ts';
import type { Mesh } from '../mesh/mesh.ts';
import { edgesOf } from '../mesh/topology.ts';
import { ON_FLUX_NORMAL, panelCount, type Surface } from './surface.ts';

/** The panels as a mesh, for their topology alone. */
export const topologyOf = (surface: Surface): Mesh => ({
  dimension: 2,
  points: new Float64Array(3 * surface.onMirror.length),
  cells: surface.corners,
  regions: new Int32Array(panelCount(surface)),
  curvedIndex: new Int32Array(panelCount(surface)).fill(-1),
  bulges: new Float64Array(0),
});

/** The tangential fields of B that have no curl and are no gradients, by their circulation along each edge of `topologyOf`. */
export function loopFields(surface: Surface): Float64Array[] {
  const mesh = topologyOf(surface);
  const { count, ofCell, vertices } = edgesOf(mesh);
  const panelsAt = new Uint8Array(count);
  for (const edge of ofCell) panelsAt[edge]++;
  const crosses = (end: number): boolean => (surface.onMirror[vertices[end]] & ON_FLUX_NORMAL) > 0;
  const isFixed = panelsAt.map((panels, edge) =>
    Number(panels % 2 === 1 && crosses(2 * edge) && crosses(2 * edge + 1)),
  );
  return cutsOfFaces(mesh, ofCell, isFixed);
}

/**
 * The work of a surface current on a potential A that has no curl along the surface is a linked current times a linked flux: zero for
 * a gradient, and else a whole number of quanta. Quadrature misses that slightly, and the least miss would drive a false flux round
 * a ring of iron, or leave the equations without a solution. So it is mended, by the least change. In the current `Lifetime`.
 */
export class Periods {
  /** Whole numbers on the edges, one list for each loop of A. */
  readonly loops: Float64Array[];
  private readonly removeGradients: (values: Float64Array) => Float64Array;
  private readonly smoothLoops: Float64Array[];
  private readonly inverseGram: number[][];

  /** `isFixed` marks the edges of `topologyOf` along which A is zero. */
  constructor(surface: Surface, isFixed: Uint8Array) {
    const mesh = topologyOf(surface);
    this.removeGradients = gradientRemover(mesh, isFixed);
    this.loops = cutsOfFaces(mesh, edgesOf(mesh).ofCell, isFixed);
    const smooth = (this.smoothLoops = this.loops.map((loop) => this.removeGradients(loop.slice())));
    this.inverseGram = invertDense(smooth.map((a) => smooth.map((b) => dot(a, b))));
  }

  /** Mends the work on each edge in place. Gives the greatest miss, in quanta. A miss above `mostMiss` is taken as real, and left. */
  mend(work: Float64Array, quantum: number, mostMiss = 0.5): number {
    this.removeGradients(work);
    const misses = this.smoothLoops.map((loop) => {
      const period = dot(work, loop);
      const miss = period - (quantum > 0 ? quantum * Math.round(period / quantum) : 0);
      return quantum > 0 && Math.abs(miss) > mostMiss * quantum ? 0 : miss;
    });
    applyDense(this.inverseGram, misses).forEach((share, i) => addScaled(-share, this.smoothLoops[i], work));
    return quantum > 0 ? Math.max(0, ...misses.map(Math.abs)) / quantum : 0;
  }

  /** For each of `works`, the sum of `strips` that has its periods. */
  matchBy(strips: Float64Array[], works: Float64Array[]): Float64Array[] {
    const periodsOf = (work: Float64Array): Float64Array => Float64Array.from(this.loops, (loop) => dot(loop, work));
    const ofStrips = strips.map(periodsOf);
    // Where bodies touch along an edge, the strips' periods need not be independent.
    const inverse = invertDense(ofStrips.map((a, i) => ofStrips.map((b, j) => dot(a, b) + (i === j ? 1e-9 : 0))));
    return works.map((work) => {
      const wanted = periodsOf(work);
      const sum = new Float64Array(strips[0].length);
      applyDense(
        inverse,
        ofStrips.map((periods) => dot(periods, wanted)),
      ).forEach((share, k) => Math.abs(share) > 1e-4 && addScaled(share, strips[k], sum));
      return sum;
    });
  }
}

/** x − G (Gᵀ G)⁻¹ Gᵀ x in place, where G has the gradients of the corners that no fixed edge touches. */
function gradientRemover(mesh: Mesh, isFixed: Uint8Array): (values: Float64Array) => Float64Array {
  const { count, vertices } = edgesOf(mesh);
  const cornerCount = mesh.points.length / 3;
  // Item 0 stands for all that is fixed. Each other piece is held at its first corner.
  const pieces = new DisjointSets(cornerCount + 1);
  const isHeld = new Uint8Array(cornerCount);
  vertices.forEach((corner, end) => {
    pieces.join(corner + 1, isFixed[end >> 1] ? 0 : vertices[end ^ 1] + 1);
    isHeld[corner] |= isFixed[end >> 1];
  });
  let width = 0;
  const columns = Int32Array.from(isHeld, (held, corner) =>
    held || pieces.find(corner + 1) === corner + 1 ? -1 : width++,
  );
  if (width === 0) return (values) => values;
  const gradient = buildMatrix(count, width, (edge, add) => {
    for (const end of [0, 1])
      if (columns[vertices[2 * edge + end]] >= 0) add(columns[vertices[2 * edge + end]], 2 * end - 1);
  });
  const divergence = transpose(gradient);
  const inverse = cholesky(product(divergence, gradient));
  return (values) =>
    scoped(() => {
      const [load, potential] = [zeros(width), zeros(width)];
      // The second pass takes what rounding errors left.
      for (let pass = 0; pass < 2; pass++) {
        multiply(divergence, values, load);
        inverse.apply(load, potential);
        multiplyAdd(gradient, -1, potential, values, values);
      }
      return values;
    });
}
