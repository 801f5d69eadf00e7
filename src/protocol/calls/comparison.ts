import { z } from 'zod';
import { preconditionerNames } from '../../project/preconditioners.ts';
import { MOST_TIME_LIMIT, type Comparison, type ComparisonSettings } from '../comparison.ts';
import { draft, type ArgumentsOf, type Draft } from './arguments.ts';

export interface ComparisonCalls {
  /** Ends any comparison that is running. */
  compareSolvers(draft: Draft, settings: ComparisonSettings): Comparison;
  cancelComparison(): void;
}

const settings = z.strictObject({
  methods: z.array(z.enum(preconditionerNames)).min(1).optional(),
  timeLimit: z.number().positive().max(MOST_TIME_LIMIT).optional(),
  refine: z.boolean().optional(),
});

export const comparisonArguments: ArgumentsOf<ComparisonCalls> = {
  compareSolvers: z.tuple([draft, settings]),
  cancelComparison: z.tuple([]),
};
