/** From the variables' values to the objective, the margins and their gradients, on the mesh of one design. */
import { acrossRange } from '../../../src/project/fixed-grid.ts';
import { clamped, neighbours } from '../../../src/project/optimize-design.ts';
import type { DesignValues, DesignVariable, Level } from '../../../src/project/optimize.ts';
import { ProblemError, SolveError, type Problem } from '../../../src/project/problems.ts';
import type { Mesh } from '../../mesh/mesh.ts';
import type { Design, DesignSolver, SolvedDesign, Variation } from '../sensitivity/types.ts';
import type { Assessment, Goals } from './goals.ts';
import { methods, type MethodOptions } from './methods.ts';

export interface Evaluation {
  objective: number;
  margins: number[];
  quality: number;
  /** Whether the design, once accepted, needs a mesh of its own. */
  isWorn: boolean;
  unknowns: number;
  /** See `SolvedDesign`. */
  doubts: Problem[];
  /** Of the objective and each margin, by each variable. Only the latest evaluation can be asked. */
  gradients(): Promise<number[][]>;
}

/** The mesh cannot be moved so far. */
export class DistortionError extends SolveError {}

/** Of a variable's range. Between two meshes, only so long a step stands out from their noise. */
const REMESHED_STEP = 0.01;
/** The same between whole solves on one mesh, where no adjoint applies. */
const WIDE_STEP = 5e-4;

interface End {
  values: DesignValues;
  design: Design;
}

/** Two designs that differ a little in the variable of that name. */
interface Pair {
  name: string;
  ends: [End, End];
}

interface Solved extends End {
  found: SolvedDesign;
  assessment: Assessment;
}

function openSolver(goals: Goals, values: DesignValues, level: Level, options: MethodOptions): Promise<DesignSolver> {
  const { method, variables } = goals.optimization;
  const designAt = (own: DesignValues): Design => goals.design(own, level);
  const ranges = () => variables.map((variable) => acrossRange(values, variable, designAt));
  return methods[method].open(designAt(values), { ...options, ranges });
}

export class Evaluator {
  private readonly goals: Goals;
  private readonly level: Level;
  private readonly threads?: number;
  private readonly solver: DesignSolver;
  /** For the latest design that the mesh could not follow to, as its faces meet otherwise. */
  private spare?: DesignSolver;

  private constructor(goals: Goals, level: Level, solver: DesignSolver, threads?: number) {
    [this.goals, this.level, this.solver, this.threads] = [goals, level, solver, threads];
  }

  static async open(goals: Goals, values: DesignValues, level: Level, options: MethodOptions): Promise<Evaluator> {
    const solver = await openSolver(goals, values, level, options);
    return new Evaluator(goals, level, solver, options.threads);
  }

  get meshes(): Mesh[] {
    return this.solver.meshes;
  }

  /** Throws for a design that cannot be resolved, meshed or solved. */
  async evaluate(values: DesignValues): Promise<Evaluation> {
    this.closeSpare();
    const design = this.goals.design(values, this.level);
    let found = this.solver.solve(design);
    if (found.status === 'unreached' && found.cause === 'topology') {
      this.spare = await openSolver(this.goals, values, this.level, { threads: this.threads });
      found = this.spare.solve(design);
    }
    if (found.status === 'unreached') throw new DistortionError({ path: '', message: found.message });
    const assessment = this.goals.assess(values, design[0], found.outputs);
    const solved = { values, design, found, assessment };
    return {
      objective: assessment.objective.value,
      margins: assessment.margins.map(({ value }) => value),
      quality: found.quality,
      isWorn: found.isWorn || this.spare !== undefined,
      unknowns: (this.spare ?? this.solver).statistics().unknowns,
      doubts: found.doubts ?? [],
      gradients: () => this.gradientsAt(solved),
    };
  }

  close(): void {
    this.closeSpare();
    this.solver.close();
  }

  private closeSpare(): void {
    this.spare?.close();
    this.spare = undefined;
  }

  /** A design next to `at` in one variable: ahead for side 0, behind for side 1. Undefined if bounds or rules forbid it. */
  private beside(at: End, variable: DesignVariable, side: number): Pair | undefined {
    const { name } = variable;
    const values = neighbours(at.values, variable)[side];
    if (values[name] === at.values[name]) return undefined;
    return unlessRefused(() => ({ name, ends: [{ values, design: this.goals.design(values, this.level) }, at] }));
  }

  private wideVariation(at: End, name: string): Variation {
    const variable = this.goals.optimization.variables.find((own) => own.name === name)!;
    const [ahead, behind] = [WIDE_STEP, -WIDE_STEP].map((share): End => {
      const values = {
        ...at.values,
        [name]: clamped(variable, at.values[name] + share * (variable.max - variable.min)),
      };
      return unlessRefused(() => ({ values, design: this.goals.design(values, this.level) })) ?? at;
    });
    return { ahead: ahead.design, behind: behind.design, span: ahead.values[name] - behind.values[name] };
  }

  /** For each variable, the derivatives of the objective and the margins by it. */
  private derivatives(at: Solved, pairs: Pair[]): number[][] {
    const { found, assessment } = at;
    const variations = pairs.map(({ name, ends: [ahead, behind] }) => ({
      ahead: ahead.design,
      behind: behind.design,
      span: ahead.values[name] - behind.values[name],
      wider: () => this.wideVariation(at, name),
    }));
    const sums = this.goals.weightsOf(assessment);
    const solved = sums.filter(({ length }) => length > 0);
    const throughField = solved.length > 0 ? found.gradients(solved, variations) : [];
    const places = sums.map((sum) => solved.indexOf(sum));
    return pairs.map(({ ends }, i) =>
      this.goals
        .directChanges(assessment, ...ends)
        .map((change, k) => change / variations[i].span + (throughField[places[k]]?.[i] ?? 0)),
    );
  }

  private async gradientsAt(at: Solved): Promise<number[][]> {
    const { variables } = this.goals.optimization;
    const pairs = variables.flatMap((variable) => this.beside(at, variable, 0) ?? this.beside(at, variable, 1) ?? []);
    const together = pairs.length === variables.length ? unlessRefused(() => this.derivatives(at, pairs)) : undefined;
    // Where faces just touch, the mesh may follow a variable to one side only, or to neither.
    const alone = (variable: DesignVariable, side: number): number[] | undefined => {
      const pair = this.beside(at, variable, side);
      return pair && unlessRefused(() => this.derivatives(at, [pair])[0]);
    };
    const columns = together ?? variables.map((variable) => alone(variable, 0) ?? alone(variable, 1));
    for (const [i, variable] of variables.entries()) columns[i] ??= await this.remeshedDifference(at, variable);
    const gradients = columns[0]!.map((_, k) => columns.map((column) => column![k]));
    if (gradients.flat().every(Number.isFinite)) return gradients;
    throw new SolveError({ path: 'optimize', message: 'The objective or a constraint has no finite gradient here.' });
  }

  private async remeshedDifference({ values }: End, variable: DesignVariable): Promise<number[]> {
    const { name, min, max } = variable;
    const places = [1, -1].map((sign) => clamped(variable, values[name] + sign * REMESHED_STEP * (max - min)));
    const sides: number[][] = [];
    for (const place of places) {
      const side = { ...values, [name]: place };
      const evaluator = await Evaluator.open(this.goals, side, this.level, { threads: this.threads });
      const { objective, margins } = await evaluator.evaluate(side).finally(() => evaluator.close());
      sides.push([objective, ...margins]);
    }
    return sides[0].map((value, k) => (value - sides[1][k]) / (places[0] - places[1]));
  }
}

function unlessRefused<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof ProblemError) return undefined;
    throw error;
  }
}
