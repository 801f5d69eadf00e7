import type { PreconditionerName } from '../../src/project/model.ts';
import type { Space } from '../fem/space.ts';
import { Lifetime } from '../kernels/memory.ts';
import { conjugateGradient, type KrylovOptions, type KrylovOutcome } from '../linalg/conjugate-gradient.ts';
import { systemOperator, type SystemMatrix } from '../linalg/system-matrix.ts';
import type { Solver } from '../preconditioners/cycle.ts';
import { refreshable, type Refreshable } from '../preconditioners/refresh.ts';
import { preconditionerFor } from '../preconditioners/registry.ts';

/** A preconditioner that was built for other values is worn once a digit takes this many times the iterations that it took then. */
const WORN = 1.5;
/** At this many times those iterations, a solve is given up and started again. */
const HOPELESS = 4;

export type Iteration = (
  options: Pick<KrylovOptions, 'preconditioner' | 'tolerance' | 'maxIterations'>,
) => KrylovOutcome;

/** The first digit counts too, since every solve takes some iterations to get going. */
const digits = (relativeResidual: number): number =>
  1 + Math.max(0, -Math.log10(Math.max(relativeResidual, Number.EPSILON)));

/**
 * Keeps a preconditioner fit for a matrix whose values change, at the least cost that the iteration counts allow: as it is, refreshed, or built
 * anew. It lasts as long as the current `Lifetime`.
 */
export class LinearSolver {
  readonly matrix: SystemMatrix;
  private readonly build: Solver;
  private readonly lifetime = Lifetime.current.child();
  private built: Refreshable | undefined;
  /** What the next solve does first. */
  private due: 'nothing' | 'refresh' | 'build' = 'build';
  private refreshed = false;
  /** In the first solve after the last build. */
  private iterationsPerDigit = 0;

  constructor(space: Space, matrix: SystemMatrix, name: PreconditionerName = 'auto') {
    this.matrix = matrix;
    this.build = preconditionerFor(space, name);
  }

  /** To be called when the matrix has changed, or when the preconditioner is known not to fit. */
  refresh(): void {
    if (this.due === 'nothing') this.due = 'refresh';
  }

  /** By conjugate gradients. */
  solve(
    b: Float64Array,
    x: Float64Array,
    tolerance: number,
    onIteration?: (relativeResidual: number) => void,
  ): KrylovOutcome {
    return this.run(
      (options) => conjugateGradient(systemOperator(this.matrix), b, x, { ...options, onIteration }),
      tolerance,
    );
  }

  /** Runs any iteration. If the matrix only stands in for a system that has moved on, `catchUp` brings it up to date when that is worth it. */
  run(iterate: Iteration, tolerance: number, catchUp?: () => void): KrylovOutcome {
    const { due } = this;
    this.due = 'nothing';
    if (due !== 'nothing') catchUp?.();
    if (due === 'build') {
      this.lifetime.end();
      this.built = this.lifetime.own(() => refreshable(() => this.build(this.matrix)));
      this.refreshed = false;
      const outcome = iterate({ preconditioner: this.built, tolerance });
      this.iterationsPerDigit = Math.max(1, outcome.iterations / digits(outcome.relativeResidual));
      return outcome;
    }
    const preconditioner = this.built!;
    if (due === 'refresh') {
      preconditioner.refresh();
      this.refreshed = true;
    }
    const lags = catchUp !== undefined && due === 'nothing';
    if (!lags && !this.refreshed) return iterate({ preconditioner, tolerance });

    const maxIterations = Math.ceil(HOPELESS * this.iterationsPerDigit * digits(tolerance));
    const outcome = iterate({ preconditioner, tolerance, maxIterations });
    // A stall near the tolerance is from rounding errors, which no preconditioner mends.
    const failed =
      outcome.status === 'exhausted' ||
      (outcome.status === 'stalled' && !(outcome.relativeResidual <= Math.sqrt(tolerance)));
    const worn = outcome.iterations > WORN * this.iterationsPerDigit * digits(outcome.relativeResidual);
    if (failed || worn) this.due = lags ? 'refresh' : 'build';
    if (!failed) return outcome;
    const again = this.run(iterate, tolerance, catchUp);
    return { ...again, iterations: outcome.iterations + again.iterations };
  }
}
