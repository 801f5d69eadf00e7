/**
 * Magnetostatics: ∫ (H(B) − H0) · curl v = ∫ J · v for every v, where H0 is the applied field.
 *
 * In the meshed space the unknown is the total potential, so a weak field inside a shield is not the difference of two strong
 * ones. In the far cells it is the potential of B − B0, which decays. Where the air has no cells, the `Exterior` adds its terms.
 */
import { addLoad, addMatrix, createMatrix, evaluate } from '../fem/assembly.ts';
import { integral, transformSize, weightAt } from '../fem/sampling.ts';
import { scoped, share, zeros } from '../kernels/memory.ts';
import type { SparseMatrix } from '../linalg/sparse.ts';
import type { SystemMatrix } from '../linalg/system-matrix.ts';
import { addScaled, combine, copy, dot } from '../linalg/vectors.ts';
import type { Discretization } from './discretization.ts';
import { appliedVector, type Excitation } from './excitation.ts';
import type { FieldState } from './field-state.ts';
import { magnitudeAt, type StepModel } from './materials/laws.ts';
import { createTerms, type Term } from './terms.ts';

const SHARE_OF_STRONGEST = 0.1;

/** The discrete equations, in the memory of the current `Lifetime`. */
export class Magnetostatics {
  /** All the unknowns, the fixed ones included. */
  readonly unknowns: Float64Array;
  readonly linear: boolean;
  private readonly discretization: Discretization;
  private readonly terms: Term[];
  private readonly load: Float64Array;
  /** The applied field's potential on the outer sides. */
  private readonly applied: Float64Array;
  private readonly work: Float64Array;
  private readonly stepModels = new Map<Term, StepModel | undefined>();

  /** It starts at zero field, with nothing to drive it. */
  constructor(discretization: Discretization, terms = createTerms(discretization)) {
    const { size } = discretization.formulation.space;
    this.discretization = discretization;
    this.terms = terms;
    this.linear = terms.every(({ law }) => law.linear);
    [this.unknowns, this.load, this.applied, this.work] = [zeros(size), zeros(size), zeros(size), zeros(size)];
  }

  static at(discretization: Discretization, state: FieldState): Magnetostatics {
    const system = new Magnetostatics(discretization);
    system.excite(state);
    system.unknowns.set(state.unknowns);
    return system;
  }

  /** Sets the load, and the fixed unknowns on flux-parallel walls and where a potential is given. */
  excite({ appliedField, drives, isImaginary }: Excitation): void {
    const { appliedParts, coils, formulation, given } = this.discretization;
    const { freeCount } = formulation.space;
    appliedVector(appliedParts, 'potential', appliedField, this.applied);
    this.unknowns.set(this.applied.subarray(freeCount), freeCount);
    appliedVector(appliedParts, 'load', appliedField, this.load);
    for (const { body, load } of coils) if (drives[body]) addScaled(drives[body], load, this.load);
    if (!given) return;
    const { load, potential } = given.parts[isImaginary ? 1 : 0];
    addScaled(1, load, this.load);
    addScaled(1, potential.subarray(freeCount), this.unknowns.subarray(freeCount));
  }

  /** Writes the residual of the free unknowns, in amperes. */
  residual(result: Float64Array): void {
    this.work.fill(0);
    for (const term of this.terms) {
      term.law.strength(this.fluxDensity(term), term.field);
      addLoad(term.sampling, term.field, this.work);
    }
    this.discretization.exterior?.add(this.unknowns, this.work);
    combine(1, this.load.subarray(0, result.length), -1, this.work, result);
  }

  /**
   * The tangent matrix, that of frozen permeability or that of a Newton step (see `StepModel`), and a function that brings its
   * values up to date with the unknowns.
   */
  tangent(
    kind: 'tangent' | 'secant' | 'step' = 'tangent',
    matrix = this.emptyMatrix(),
  ): { matrix: SystemMatrix; update(): void } {
    const { exterior } = this.discretization;
    const add = (term: Term): void =>
      scoped(() => {
        const B = term.law.linear ? zeros(3) : this.fluxDensity(term);
        const tensors = zeros(3 * B.length);
        if (kind === 'step') (this.stepModel(term) ?? term.law).tangent(B, tensors);
        else term.law[kind](B, tensors);
        addMatrix(term.sampling, tensors, matrix);
      });
    this.terms.filter(({ law }) => law.linear).forEach(add);
    const linearPart = this.linear ? undefined : share(matrix.values);
    const update = (): void => {
      if (linearPart) copy(linearPart, matrix.values);
      this.terms.filter(({ law }) => !law.linear).forEach(add);
    };
    return { matrix: exterior ? { ...matrix, addDense: (x, y) => exterior.add(x, y) } : matrix, update };
  }

  /** Zeros, in the pattern of the tangent. */
  emptyMatrix(): SparseMatrix {
    return createMatrix(
      this.discretization.formulation.space,
      this.terms.map(({ sampling }) => sampling),
    );
  }

  /** Tells the laws of a Newton step of the free unknowns, before any of it is taken. */
  foresee(step: Float64Array): void {
    this.work.fill(0).set(step);
    for (const term of this.terms) {
      scoped(() => this.stepModel(term)?.foresee(this.fluxDensity(term), evaluate(term.sampling, this.work)));
    }
  }

  /** In the far cells, that of B − B0 alone. */
  energy(): number {
    this.discretization.exterior?.add(this.unknowns, this.work.fill(0));
    const ofDense = this.discretization.exterior ? dot(this.unknowns, this.work) / 2 : 0;
    return this.terms.reduce((sum, term) => {
      if (term.kind === 'skin') return sum;
      const B = this.fluxDensity(term);
      return sum + integral(term.sampling, (point) => term.law.energyDensity(B, point));
    }, ofDense);
  }

  /**
   * The size of the terms that the residual balances in each cell, Σ |∫ H · curl v|. Where the residual
   * is not well below that, the cell's field is not resolved. Deep in `conductors`, and across many panels, the field rightly falls to
   * nothing, so there each cell counts with a share of the strongest.
   */
  cellStrengths(conductors: number[] = []): Float64Array {
    const near = this.terms.filter(({ kind }) => kind === 'cells' || kind === 'wall' || kind === 'air');
    const strengths = new Float64Array(near.reduce((sum, { sampling }) => sum + sampling.cellCount, 0));
    let count = 0;
    for (const term of near) {
      const { sampling, field, kind, body } = term;
      const own = strengths.subarray(count, (count += sampling.cellCount));
      term.law.strength(this.fluxDensity(term), field);
      for (let cell = 0, point = 0; cell < sampling.cellCount; cell++) {
        for (let q = 0; q < sampling.pointsPerCell; q++, point++) {
          own[cell] += weightAt(sampling, point) * magnitudeAt(field, point) * transformSize(sampling, point);
        }
      }
      if (kind === 'air' || conductors.includes(body))
        own.fill(SHARE_OF_STRONGEST * own.reduce((a, b) => Math.max(a, b)));
    }
    return strengths;
  }

  private stepModel(term: Term): StepModel | undefined {
    if (!this.stepModels.has(term)) this.stepModels.set(term, term.law.stepModel?.(term.sampling.pointCount));
    return this.stepModels.get(term);
  }

  private fluxDensity({ kind, sampling, field }: Term): Float64Array {
    if (kind !== 'far') return evaluate(sampling, this.unknowns, field);
    return scoped(() => {
      const reaction = zeros(this.unknowns.length);
      combine(1, this.unknowns, -1, this.applied, reaction);
      return evaluate(sampling, reaction, field);
    });
  }
}
