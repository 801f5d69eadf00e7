import type { ComparisonCalls } from '../../protocol/calls/comparison.ts';
import type { HostEvents } from '../../protocol/host.ts';
import { compareMethods } from '../compare.ts';
import { withSolver } from '../jobs.ts';
import { Cancelled, type CallGroup } from './call-group.ts';
import { loadSoundOutputs } from './faulty-drafts.ts';

export function comparisonCalls({ threads }: { threads?: number }, events: HostEvents): CallGroup<ComparisonCalls> {
  let running: AbortController | undefined;
  let allEnded: Promise<unknown> = Promise.resolve();
  const cancelComparison = (): void => running?.abort(new Cancelled());
  return {
    calls: {
      compareSolvers(draft, settings) {
        cancelComparison();
        const { signal } = (running = new AbortController());
        const comparison = withSolver(async (solver) =>
          compareMethods(solver, (await loadSoundOutputs(draft)).model, {
            ...settings,
            threads,
            signal,
            onProgress: (progress) => events.comparisonProgress(progress),
          }),
        );
        allEnded = Promise.allSettled([allEnded, comparison]);
        return comparison;
      },
      cancelComparison,
    },
    async release() {
      cancelComparison();
      await allEnded;
    },
  };
}
