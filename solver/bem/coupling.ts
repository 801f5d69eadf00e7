/**
 * The symmetric coupling of Prato Torres, "FE/BE coupling for time-dependent interface problems in electromagnetics", for one space of air.
 *
 * Let t be the tangential B on the side of the air, b(v) = n · curl v, and A₀, B₀ the field of sources in the air. The bodies' weak form
 * has the term ∮ t ∧ v / μ0. For every v, and every tangential ζ without curl,
 *
 *     ∮ t ∧ v = ∮ B₀ ∧ v + V(b(A), b(v)) + K(t, v)        D(ζ, t) = K(ζ, A) − ∮ ζ ∧ A₀
 *
 * where K(ζ, v) = ∮ (the field of the surface current n × ζ, on the side of the air) ∧ v. t is a gradient, for which the scalar matrices
 * serve, plus a field for each loop of the surface, which the thesis lacks. The second equation eliminates t.
 */
import { SolveError } from '../../src/project/problems.ts';
import { lagrange } from '../fem/lagrange.ts';
import type { Space } from '../fem/space.ts';
import { scoped, zeros } from '../kernels/memory.ts';
import { applyDense, invertDense } from '../linalg/dense.ts';
import type { Operator } from '../linalg/operator.ts';
import { indicesWhere, multiply, transpose, type SparseMatrix } from '../linalg/sparse.ts';
import { addScaled, combine, dot } from '../linalg/vectors.ts';
import type { Side } from '../mesh/mesh.ts';
import { edgesOf } from '../mesh/topology.ts';
import { coefficientsOf, emptyForm, FormSpace } from './forms.ts';
import { loopFields, Periods, topologyOf } from './loops.ts';
import { boundaryOperators, currentMoments, type BoundaryOperators, type BoundaryOptions } from './operators.ts';
import type { Surface, Traces } from './surface.ts';
import { TraceSpace } from './traces.ts';

/** The field of currents in the air, or of an applied field, as `formsOf` gives it. */
export interface SurfaceSource {
  potential: Float64Array;
  fluxDensity: Float64Array;
  /** μ0 times the current that a loop of the surface links each time that it links the source. Zero for an applied field. */
  linking: number;
}

/** The unknowns of t: its potential at the nodes, and its share of each loop's field. */
interface Tangential {
  potential: Float64Array;
  loops: number[];
}

/** What a source does while A is zero on the surface. In ordinary memory. */
export interface SourceResponse {
  /** −∮ t ∧ v for each unknown v of the space. */
  load: Float64Array;
  /** ∮ ζ ∧ A₀, and the t that answers it. */
  drive: Tangential;
  tangential: Tangential;
}

/** ∮ t ∧ A₀ for the t that answers one source and the A₀ of another. It is symmetric. */
export const reactionBetween = ({ drive }: SourceResponse, { tangential }: SourceResponse): number =>
  dot(drive.potential, tangential.potential) +
  drive.loops.reduce((sum, value, j) => sum + value * tangential.loops[j], 0);

/** A loop's field, less the gradient that is nearest to it in D. So D has no terms between loops and gradients. */
interface Loop {
  edges: Float64Array;
  potential: Float64Array;
  /** K of it, for each trace unknown. */
  work: Float64Array;
}

/** A sparse stand-in for a loop's term, weight · (values · A)²: the flux through a hole, from the few unknowns along one path round it. */
export interface HoleTerm {
  unknowns: Int32Array;
  values: Float64Array;
  weight: number;
}

/** In quanta: the most by which quadrature may miss a loop's period, and within which a source's is taken for a whole number. */
const MOST_MISS = 0.05;

/** In the memory of the current `Lifetime`. */
export class Coupling {
  readonly holeTerms: HoleTerm[];
  private readonly space: Space;
  private readonly surface: Surface;
  private readonly traces: TraceSpace;
  private readonly operators: BoundaryOperators;
  private readonly gradients: FormSpace;
  private readonly edgeFields: FormSpace;
  private readonly periods: Periods;
  private readonly toFlux: SparseMatrix;
  private readonly fromFlux: SparseMatrix;
  private readonly loops: Loop[];
  private readonly inverseOfLoops: number[][];

  constructor(space: Space, surface: Surface, sides: Side[], options?: BoundaryOptions) {
    [this.space, this.surface] = [space, surface];
    const { order } = space.element;
    const traces = (this.traces = new TraceSpace(space, surface, sides));
    this.operators = boundaryOperators(surface, order, options);
    const { derivative } = lagrange(2, order);
    const slopes = coefficientsOf(derivative, [...new Array(derivative.size).keys()], [0, 1], order);
    this.gradients = new FormSpace(surface, slopes, this.operators.potentials);
    const { count, ofCell } = edgesOf(topologyOf(surface));
    this.edgeFields = new FormSpace(surface, traces.edgeFunctions, { count, unknowns: ofCell });
    this.periods = new Periods(
      surface,
      Uint8Array.from(traces.inSpace.subarray(0, count), (unknown) => Number(unknown < 0)),
    );
    this.toFlux = traces.fluxMatrix();
    this.fromFlux = transpose(this.toFlux);
    const { loops, energies } = this.findLoops();
    [this.loops, this.inverseOfLoops] = [loops, invertDense(energies)];
    this.holeTerms = this.findHoleTerms(energies);
  }

  /** result += factor · (∮ t ∧ v, less the `holeTerms` and Σ local · b(A) · b(v) over the flux's coefficients), for the A of `u` and no sources. */
  add(factor: number, u: Float64Array, local: Float64Array, result: Float64Array): void {
    scoped(() => {
      const { trace, flux } = this.gather(u);
      const moments = zeros(flux.length);
      this.operators.fluxToPotential.apply(flux, moments);
      for (let k = 0; k < flux.length; k++) moments[k] -= local[k] * flux[k];
      this.traces.scatter(factor, this.sumOf(moments, this.loopsOf(trace)), result);
    });
    for (const { unknowns, values, weight } of this.holeTerms) {
      const flux = values.reduce((sum, value, k) => sum + value * u[unknowns[k]], 0);
      values.forEach((value, k) => (result[unknowns[k]] -= factor * weight * flux * value));
    }
  }

  /** Adds factor · [V, −K; Kᵀ, D] (A, φ): the equations before the potential φ of t is eliminated. The few loops are eliminated still. */
  addBlocks(factor: number, [u, potential]: Float64Array[], [result, onSurface]: Float64Array[]): void {
    scoped(() => {
      const { singleLayer, doubleLayer, doubleLayerTransposed, hypersingular } = this.operators;
      const { trace, flux } = this.gather(u);
      const [single, double, moments] = [flux.length, flux.length, potential.length].map(zeros);
      singleLayer.apply(flux, single);
      doubleLayer.apply(potential, double);
      addScaled(-1, double, single);
      this.traces.scatter(factor, this.sumOf(single, this.loopsOf(trace)), result);
      doubleLayerTransposed.apply(flux, moments);
      addScaled(factor, moments, onSurface);
      hypersingular.apply(potential, moments);
      addScaled(factor, moments, onSurface);
    });
  }

  /** D⁻¹. */
  get surfaceInverse(): Operator {
    return this.operators.solveHypersingular;
  }

  respondTo({ potential, fluxDensity, linking }: SurfaceSource): SourceResponse {
    return scoped(() => {
      const onNodes = this.gradients.wedge(potential).map((value) => -value);
      const onEdges = this.edgeFields.wedge(potential);
      const drive = {
        potential: onNodes,
        loops: this.loops.map((loop) => dot(loop.potential, onNodes) - dot(loop.edges, onEdges)),
      };
      const answer = this.solve(drive);
      const direct = this.traces.forms.wedge(fluxDensity);
      this.mend(direct, linking);
      const load = new Float64Array(this.space.size);
      this.traces.scatter(1, this.workOf(answer), load);
      this.traces.scatter(-1, direct, load);
      const tangential = { potential: answer.potential.map((value) => -value), loops: answer.loops.map((x) => -x) };
      return { load, drive, tangential };
    });
  }

  /** The field on the surface, for the A of `u` and some multiples of sources. */
  tracesOf(u: Float64Array, sources: [factor: number, response: SourceResponse][]): Traces {
    return scoped(() => {
      const { trace, flux } = this.gather(u);
      const { potential, loops } = this.solve(this.driveOf(trace, flux));
      for (const [factor, { tangential }] of sources) {
        addScaled(factor, tangential.potential, potential);
        tangential.loops.forEach((value, j) => (loops[j] += factor * value));
      }
      const { surface } = this;
      const { order } = this.space.element;
      const edges = zeros(this.edgeFields.count);
      this.loops.forEach((loop, j) => {
        addScaled(loops[j], loop.edges, edges);
        addScaled(loops[j], loop.potential, potential);
      });
      const tangential = this.edgeFields.addTo(this.gradients.addTo(emptyForm(surface, order), potential), edges);
      return { surface, order, flux: Float64Array.from(flux), tangential };
    });
  }

  private gather(u: Float64Array): { trace: Float64Array; flux: Float64Array } {
    const [trace, flux] = [this.traces.gather(u, zeros(this.toFlux.width)), zeros(this.toFlux.rows)];
    multiply(this.toFlux, trace, flux);
    return { trace, flux };
  }

  /** Each loop's share of t. */
  private loopsOf(trace: Float64Array): number[] {
    return applyDense(
      this.inverseOfLoops,
      this.loops.map(({ work }) => dot(work, trace)),
    );
  }

  /** K(ζ, A). For a gradient, K(dψ, A) = −(Kh ψ) · b(A). */
  private driveOf(trace: Float64Array, flux: Float64Array): Tangential {
    const potential = zeros(this.gradients.count);
    this.operators.doubleLayerTransposed.apply(flux, potential);
    combine(-1, potential, 0, potential, potential);
    return { potential, loops: this.loops.map(({ work }) => dot(work, trace)) };
  }

  private solve(drive: Tangential): Tangential {
    const potential = zeros(this.gradients.count);
    this.operators.solveHypersingular.apply(drive.potential, potential);
    return { potential, loops: applyDense(this.inverseOfLoops, drive.loops) };
  }

  /** K(t, v) for each trace unknown v. */
  private workOf({ potential, loops }: Tangential): Float64Array {
    const moments = zeros(this.toFlux.rows);
    this.operators.doubleLayer.apply(potential, moments);
    combine(-1, moments, 0, moments, moments);
    return this.sumOf(moments, loops);
  }

  /** moments · b(v), and K of those multiples of the loops. */
  private sumOf(moments: Float64Array, loops: number[]): Float64Array {
    const work = zeros(this.toFlux.width);
    multiply(this.fromFlux, moments, work);
    loops.forEach((factor, j) => addScaled(factor, this.loops[j].work, work));
    return work;
  }

  /** The modelled part has its share of each period of the whole. */
  private mend(work: Float64Array, linking: number, mostMiss = MOST_MISS): number {
    return this.periods.mend(work.subarray(0, this.traces.edgeCount), linking / this.surface.images.length, mostMiss);
  }

  private findLoops(): { loops: Loop[]; energies: number[][] } {
    const { surface, operators, gradients, edgeFields } = this;
    const { order } = this.space.element;
    const fields = loopFields(surface);
    if (fields.length === 0) return { loops: [], energies: [] };
    const onPanels = fields.map((edges) => Float64Array.from(edgeFields.unknowns, (edge) => edges[edge]));
    const found = currentMoments(surface, order, onPanels).map(({ potential: vectorPotential, curl }, j) => {
      // D(ζ, t) = ∮ ζ ∧ (the vector potential of t).
      const [onNodes, onEdges] = [gradients, edgeFields].map((tests) => tests.wedge(vectorPotential).map((x) => -x));
      const [potential, product, work] = [zeros(gradients.count), zeros(gradients.count), zeros(this.toFlux.width)];
      const half = fields[j].map((value) => value / 2);
      work.set(this.traces.forms.wedge(edgeFields.addTo(curl.slice(), half)));
      if (this.mend(work, 1, 0.5) > MOST_MISS) {
        const message =
          'The boundary elements could not resolve a hole in the bodies. Refine the mesh, or use the "elements" method.';
        throw new SolveError({ path: 'exterior.method', message });
      }
      scoped(() => {
        operators.solveHypersingular.apply(
          onNodes.map((x) => -x),
          potential,
        );
        operators.hypersingular.apply(potential, product);
        addScaled(1, this.workOf({ potential, loops: [] }), work);
      });
      return { loop: { edges: fields[j], potential, work }, onNodes, onEdges, product };
    });
    // In this form, the error of the solve for the nearest gradient enters only by its square.
    const energies = found.map((a) =>
      found.map(
        (b) =>
          (dot(a.loop.edges, b.onEdges) + dot(b.loop.edges, a.onEdges)) / 2 +
          dot(a.loop.potential, b.onNodes) +
          dot(b.loop.potential, a.onNodes) +
          dot(a.loop.potential, b.product),
      ),
    );
    return { loops: found.map(({ loop }) => loop), energies };
  }

  private findHoleTerms(energies: number[][]): HoleTerm[] {
    const { surface, traces, edgeFields, loops } = this;
    const onEdges = (work: Float64Array): Float64Array => work.subarray(0, traces.edgeCount);
    const strips = loops.map(({ edges }) =>
      onEdges(traces.forms.wedge(edgeFields.addTo(emptyForm(surface, this.space.element.order), edges))),
    );
    const works = loops.map(({ work }) => onEdges(work));
    return this.periods.matchBy(strips, works).flatMap((path, j) => {
      const edges = indicesWhere(path.length, (edge) => Math.abs(path[edge]) > 1e-9);
      const [unknowns, values] = [
        edges.map((edge) => traces.inSpace[edge]),
        Float64Array.from(edges, (edge) => path[edge]),
      ];
      return edges.length > 0 ? [{ unknowns, values, weight: 1 / energies[j][j] }] : [];
    });
  }
}
