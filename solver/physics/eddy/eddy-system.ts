/**
 * The magnetoquasistatic equations for all stages of a `Scheme` at once: ∫ H · curl v − ∫ σ E · v = Σ drive · load at each.
 *
 * The circuits are linear, so their currents are eliminated: they are an affine function of the flux linkages. A solid coil's drive is its
 * current plus its induced voltage over its resistance, which cancels the net current that E alone would give.
 */
import type { Vector } from '../../../src/project/model.ts';
import type { Drives } from '../../../src/project/study.ts';
import { createMatrix } from '../../fem/assembly.ts';
import { share, zeros } from '../../kernels/memory.ts';
import type { SparseMatrix } from '../../linalg/sparse.ts';
import { systemOperator, type SystemMatrix } from '../../linalg/system-matrix.ts';
import { addScaled, combine, copy, dot, mix, split } from '../../linalg/vectors.ts';
import { coilResistance } from '../coils/coil-quantities.ts';
import type { Discretization } from '../discretization.ts';
import type { Excitation } from '../excitation.ts';
import type { FieldState } from '../field-state.ts';
import { Magnetostatics } from '../magnetostatics.ts';
import { skinFactorOf } from '../materials/alternating.ts';
import { createTerms } from '../terms.ts';
import { atRest, circuitCurrents, consistentCurrents, type CircuitState } from './circuits.ts';
import { Conduction } from './conduction.ts';
import { HarmonicIron } from './harmonic-iron.ts';
import { ratesOf, typicalRate, type Scheme } from './scheme.ts';

/** One solve. Lists run by stage. */
export interface EddyProblem {
  scheme: Scheme;
  appliedFields: Vector[];
  /** For each circuit, its source at each stage. */
  sources: number[][];
  /** ∫ J · v for currents that no circuit drives. */
  loads?: Float64Array[];
  /** The state before a time step. */
  start?: { unknowns: Float64Array; circuits: CircuitState[]; appliedField: Vector };
}

/** In the memory of the current `Lifetime`. */
export class EddySystem {
  /** The free unknowns of each stage in turn. */
  readonly unknowns: Float64Array;
  readonly linear: boolean;
  /** Whether the tangent is complex symmetric, as a linear harmonic one is unless something turns. */
  readonly complexSymmetric: boolean;
  /** Whether it is symmetric, as that of an implicit Euler step is unless something turns. */
  readonly realSymmetric: boolean;
  /** Stiffness plus mass, which is like each stage's part of the tangent. */
  readonly matrix: SparseMatrix;
  problem!: EddyProblem;

  private readonly discretization: Discretization;
  private readonly drives: Drives;
  private readonly stages: Magnetostatics[];
  private readonly stiffness: { matrix: SystemMatrix; update(): void }[];
  private readonly irons: HarmonicIron[];
  private readonly conduction: Conduction;
  private readonly coils: { body: number; load: Float64Array; resistance: number; solid: boolean }[];
  /** For each stage, room for all the unknowns. */
  private readonly work: Record<'rates' | 'loads' | 'changes', Float64Array[]>;

  constructor(discretization: Discretization, drives: Drives, stageCount: number) {
    const { model, formulation } = discretization;
    const { space } = formulation;
    this.discretization = discretization;
    this.drives = drives;
    const terms = createTerms(discretization);
    const joining = model.study.type === 'harmonic' ? terms.filter((term) => !term.law.linear || term.response) : [];
    this.irons = joining.map((term) => new HarmonicIron(term));
    this.stages = Array.from(
      { length: stageCount },
      () =>
        new Magnetostatics(
          discretization,
          terms.filter((term) => !joining.includes(term)),
        ),
    );
    this.conduction = new Conduction(discretization);
    this.linear = terms.every(({ law }) => law.linear);
    const still = !this.conduction.terms.some(({ motion }) => motion);
    this.complexSymmetric = still && model.study.type === 'harmonic' && this.linear;
    this.realSymmetric = still && stageCount === 1;

    this.matrix = createMatrix(
      space,
      [...terms, ...this.conduction.terms].map(({ sampling }) => sampling),
    );
    const stiffnessOf = (stage: Magnetostatics) =>
      stage.tangent('step', { ...this.matrix, values: zeros(this.matrix.values.length) });
    const first = stiffnessOf(this.stages[0]);
    this.stiffness = this.stages.map((stage, s) => (s === 0 || stage.linear ? first : stiffnessOf(stage)));
    this.coils = discretization.coils.map(({ body, load }) => ({
      body,
      load: share(load),
      resistance: coilResistance(discretization, body),
      solid: model.bodies[body].coil!.solid,
    }));
    this.unknowns = zeros(stageCount * space.freeCount);
    const room = (): Float64Array[] => this.stages.map(() => zeros(space.size));
    this.work = { rates: room(), loads: room(), changes: room() };
  }

  pose(problem: EddyProblem): void {
    this.problem = problem;
    this.stages.forEach((stage, s) => stage.excite({ ...this.givenAt(s), drives: [] }));
    for (const iron of this.irons) iron.tune(problem.scheme.angularFrequency!);
  }

  residual(result: Float64Array): void {
    const fields = this.distribute();
    const { loads } = this.work;
    this.respond(fields, true);
    for (const iron of this.irons) {
      iron.moveTo(fields);
      iron.addTo(loads);
    }
    split(result, this.stages.length).forEach((part, s) => {
      const weight = this.problem.scheme.weights[s];
      this.stages[s].residual(part);
      if (this.problem.loads) addScaled(1, this.problem.loads[s].subarray(0, part.length), part);
      combine(weight, part, -weight, loads[s], part);
    });
  }

  /** Brings the tangent up to date with the unknowns last given to `residual`. */
  updateTangent(): void {
    this.stages.forEach((stage, s) => stage.linear || this.stiffness[s].update());
  }

  applyTangent(change: Float64Array, result: Float64Array): void {
    const { changes, loads } = this.work;
    const parts = split(change, this.stages.length);
    parts.forEach((part, s) => copy(part, changes[s]));
    this.respond(changes, false);
    for (const iron of this.irons) iron.addTo(loads, changes);
    split(result, this.stages.length).forEach((part, s) => {
      const weight = this.problem.scheme.weights[s];
      systemOperator(this.stiffness[s].matrix).apply(parts[s], part);
      combine(weight, part, weight, loads[s], part);
    });
  }

  /** See `Magnetostatics.foresee`. */
  foresee(step: Float64Array): void {
    split(step, this.stages.length).forEach((part, s) => this.stages[s].foresee(part));
  }

  /** Brings `matrix` up to date with the tangent. */
  updateMatrix(): void {
    const { scheme } = this.problem;
    mix(
      this.stiffness.map(() => 1 / this.stages.length),
      this.stiffness.map(({ matrix }) => matrix.values),
      this.matrix.values,
    );
    for (const iron of this.irons) iron.addStiffness(this.matrix);
    this.conduction.addMass(this.matrix, typicalRate(scheme), scheme.angularFrequency);
  }

  /** uᵀ K u, about twice the magnetic energy, for some free unknowns. */
  fieldSquare(u: Float64Array): number {
    const product = this.work.loads[0].subarray(0, u.length);
    systemOperator(this.stiffness[0].matrix).apply(u, product);
    return dot(u, product);
  }

  /** What the circuits' currents add to `fieldSquare`. */
  currentSquare(currents: number[]): number {
    const { outsideCoils, domain } = this.discretization;
    return (outsideCoils?.square(this.ofBodies(currents)) ?? 0) / domain.images.length;
  }

  /** See `Magnetostatics.cellStrengths`. */
  cellStrengths(): Float64Array {
    const conducting = this.conduction.terms.map(({ body }) => body);
    const [first, ...others] = this.stages.map((stage) => stage.cellStrengths(conducting));
    return others.reduce((sum, other) => sum.map((strength, k) => Math.hypot(strength, other[k])), first);
  }

  /** The state at each stage, and each circuit's currents. */
  states(): { fields: FieldState[]; currents: number[][] } {
    const fields = this.distribute();
    const { currents, drives } = this.respond(fields, true);
    const { bodies } = this.discretization.model;
    const sourceRates = this.discretization.outsideCoils && this.sourceRates(currents, true);
    return {
      currents,
      fields: fields.map((unknowns, s) => ({
        unknowns: Float64Array.from(unknowns),
        rates: Float64Array.from(this.work.rates[s]),
        ...this.givenAt(s),
        angularFrequency: this.problem.scheme.angularFrequency,
        currents: this.ofBodies(currents.map((own) => own[s])),
        ...(sourceRates && { sourceRates: sourceRates[s] }),
        drives: bodies.map((_, body) => drives.get(body)?.[s] ?? 0),
      })),
    };
  }

  /** For each body, the value of its circuit. */
  private ofBodies(ofCircuits: number[]): number[] {
    const circuitOf = (body: number): number => this.drives.circuits.findIndex(({ coils }) => coils.includes(body));
    return this.discretization.model.bodies.map((_, body) => ofCircuits[circuitOf(body)] ?? 0);
  }

  /** At each stage, from each circuit's currents. */
  private sourceRates(currents: number[][], withSources: boolean): Required<FieldState>['sourceRates'][] {
    const { scheme, appliedFields } = this.problem;
    const start = withSources ? this.problem.start : undefined;
    const ofCircuits = currents.map((own, k) => ratesOf(scheme, own, start?.circuits[k].current));
    const ofAxes = [0, 1, 2].map((axis) =>
      ratesOf(
        scheme,
        appliedFields.map((field) => (withSources ? field[axis] : 0)),
        start?.appliedField[axis],
      ),
    );
    return scheme.rates.map((_, s) => ({
      currents: this.ofBodies(ofCircuits.map((own) => own[s])),
      appliedField: ofAxes.map((own) => own[s]) as Vector,
    }));
  }

  private givenAt(stage: number): Omit<Excitation, 'drives'> {
    const { appliedFields, scheme } = this.problem;
    return { appliedField: appliedFields[stage], isImaginary: !!scheme.angularFrequency && stage === 1 };
  }

  private distribute(): Float64Array[] {
    return split(this.unknowns, this.stages.length).map((part, s) => {
      copy(part, this.stages[s].unknowns);
      return this.stages[s].unknowns;
    });
  }

  /** Writes the rates of `fields`, and the loads of their eddy and coil currents with the sign of the left side. Without sources it is linear. */
  private respond(
    fields: Float64Array[],
    withSources: boolean,
  ): { currents: number[][]; drives: Map<number, number[]> } {
    const { scheme, sources } = this.problem;
    const start = withSources ? this.problem.start : undefined;
    const { rates, loads } = this.work;
    scheme.rates.forEach((row, s) => {
      mix(row, fields, rates[s]);
      if (start) addScaled(-row.reduce((a, b) => a + b), start.unknowns, rates[s]);
      loads[s].fill(0);
    });
    this.conduction[withSources ? 'addTo' : 'addChanges'](loads, rates, fields, scheme.angularFrequency);

    const { model, domain, outsideCoils } = this.discretization;
    const copies = domain.images.length;
    const circuits = this.drives.circuits.map((circuit) => {
      const coils = this.coils.filter(({ body }) => circuit.coils.includes(body));
      const induced = coils.map(({ load }) => rates.map((rate) => copies * dot(load, rate)));
      const wholeInduced = rates.map((_, s) => induced.reduce((sum, voltages) => sum + voltages[s], 0));
      const wholeResistance = coils.reduce(
        (sum, { body, resistance }) => sum + resistance * skinFactorOf(model.bodies[body], scheme.angularFrequency),
        0,
      );
      return { circuit, coils, induced, wholeInduced, wholeResistance };
    });
    /** `throughAir` has, for each stage and body, the voltage that does not come from the unknowns. */
    const currentsWith = (throughAir?: number[][]): number[][] =>
      circuits.map(({ circuit, wholeInduced, wholeResistance }, k) =>
        circuitCurrents(circuit, wholeResistance, {
          scheme,
          start: start?.circuits[k] ?? atRest,
          sources: sources[k].map((source) => (withSources ? source : 0)),
          induced: wholeInduced.map((voltage, s) =>
            circuit.coils.reduce((sum, body) => sum + (throughAir?.[s][body] ?? 0), voltage),
          ),
        }),
      );
    const currents = outsideCoils
      ? consistentCurrents(this.drives.circuits, currentsWith(), (own) =>
          currentsWith(
            this.sourceRates(own, withSources).map((rate) => outsideCoils.linkages(rate.currents, rate.appliedField)),
          ),
        )
      : currentsWith();

    const drives = new Map<number, number[]>();
    circuits.forEach(({ circuit, coils, induced, wholeInduced, wholeResistance }, k) => {
      const own = currents[k];
      coils.forEach(({ body, load, resistance, solid }, n) => {
        // Branches in parallel are one solid conductor.
        const [voltages, against] = circuit.parallel ? [wholeInduced, wholeResistance] : [induced[n], resistance];
        drives.set(
          body,
          own.map((current, s) => current + (solid ? voltages[s] / against : 0)),
        );
        drives.get(body)!.forEach((drive, s) => addScaled(-drive, load, loads[s]));
      });
    });
    return { currents, drives };
  }
}
