import type { Handlers } from '../protocol/calls/arguments.ts';
import type { HostCalls, HostEvents } from '../protocol/host.ts';
import { comparisonCalls } from './calls/comparison.ts';
import { exportCalls } from './calls/export.ts';
import { fileCalls, type FileOptions } from './calls/files.ts';
import { importCalls } from './calls/import.ts';
import { runCalls } from './calls/runs.ts';
import { solutionCalls } from './calls/solution.ts';

export interface AppOptions extends FileOptions {
  threads?: number;
}

export type AppHost = Handlers<HostCalls>;

/** The files and jobs of one window or page. `closeProject` releases everything it holds. */
export function createAppHost(options: AppOptions, events: HostEvents): AppHost {
  const [files, solutions, imports] = [fileCalls(options, events), solutionCalls(options, events), importCalls()];
  const exports = exportCalls(options, solutions.held);
  const runs = runCalls(options, events);
  const comparisons = comparisonCalls(options, events);
  return {
    ...files.calls,
    ...solutions.calls,
    ...imports.calls,
    ...exports.calls,
    ...runs.calls,
    ...comparisons.calls,
    closeProject: async () =>
      void (await Promise.all(
        [files, solutions, imports, exports, runs, comparisons].map((group) => group.release?.()),
      )),
  };
}
