/** Sweeps and optimizations in the app. One of each may run at a time, beside any solve. */
import { z } from 'zod';
import type { ConstraintLayout } from '../../project/optimize-constraints.ts';
import type { DesignVariable } from '../../project/optimize.ts';
import type { Problem } from '../../project/problems.ts';
import type { DesignRecord, OptimizationResults } from '../optimization.ts';
import type { RunProgress } from '../runs.ts';
import type { Sweep, SweepPoint, SweepResults } from '../sweep.ts';
import { draft, path, type ArgumentsOf, type Draft } from './arguments.ts';

export type RunKind = 'sweep' | 'optimize';

/** What a run is of. It can be resumed with any draft that has the same `identity`. */
export type RunPlan = { identity: string; canResume: boolean } & (
  | ({ kind: 'sweep' } & Omit<Sweep, 'points'>)
  | {
      kind: 'optimize';
      variables: DesignVariable[];
      sense: 'minimize' | 'maximize';
      starts: number;
      constraints: ConstraintLayout[];
      hasSlopeLimits: boolean;
      warnings: Problem[];
    }
);

/** A run first tells its `plan`, then all that it had found before it was resumed, and then each thing as it is found. */
export type RunEvent =
  | { type: 'plan'; kind: RunKind; plan: RunPlan }
  | { type: 'progress'; kind: RunKind; progress: RunProgress }
  | { type: 'note'; kind: RunKind; text: string }
  | { type: 'point'; kind: 'sweep'; index: number; point: SweepPoint }
  | { type: 'design'; kind: 'optimize'; start: number; design: DesignRecord };

export interface RunCalls {
  /** Fails with what is wrong with the section. A run that was paused, or whose app was closed or died, `canResume`. */
  planRun(kind: RunKind, draft: Draft): RunPlan;
  /** With `resume`, goes on with what is kept of this very draft, if anything is. Takes the place of a running sweep. */
  sweep(draft: Draft, resume: boolean): SweepResults;
  /** Likewise. */
  optimize(draft: Draft, resume: boolean): OptimizationResults;
  /** Ends the run, whose call is then cancelled, and keeps what it has done. */
  pauseRun(kind: RunKind): void;
  /** Writes what `permea optimize --out` does, of the optimization that ended last. Gives the exports' warnings. */
  saveOptimum(folder: string): string[];
}

const kind = z.enum(['sweep', 'optimize']);

export const runArguments: ArgumentsOf<RunCalls> = {
  planRun: z.tuple([kind, draft]),
  sweep: z.tuple([draft, z.boolean()]),
  optimize: z.tuple([draft, z.boolean()]),
  pauseRun: z.tuple([kind]),
  saveOptimum: z.tuple([path]),
};
