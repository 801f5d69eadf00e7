/** What a search has come to, told honestly. */
import { firstDesign } from '../../../src/project/optimize-design.ts';
import { problemsOf, type Problem } from '../../../src/project/problems.ts';
import type { DesignRecord, OptimizationResults } from '../../../src/protocol/optimization.ts';
import type { SqpOutcome } from '../../linalg/sqp.ts';
import type { SolveOptions } from '../run.ts';
import { confirm, SLACK, type Confirmation } from './confirm.ts';
import type { DesignLog } from './design-log.ts';
import type { Goals } from './goals.ts';
import { machiningSensitivity } from './machining.ts';

export interface SearchEnd {
  search: SqpOutcome;
  /** The design that it ended at. */
  last: DesignRecord;
  best: Confirmation;
}

/** The shortfall of a constraint beyond which the design is no answer at all. */
const UNACCEPTABLE = 10 * SLACK;
/** The share of the objective by which the two meshes may differ without a warning. */
const DISAGREEMENT = 0.1;

const rounded = (value: number): number => Number(value.toPrecision(4));

function whyUnfinished({ optimization }: Goals, log: DesignLog, status: SqpOutcome['status']): Problem[] {
  if (status === 'converged') return [];
  if (status === 'limit') {
    const message = `The search had not converged after ${optimization.maxIterations} steps. Raise this, and resume.`;
    return [{ path: 'optimize.maxIterations', message }];
  }
  if (status === 'infeasible') {
    const message =
      'The search found no design that meets the constraints on its mesh. Widen the bounds, ease the constraints, or try more starts.';
    return [{ path: 'optimize.constraints', message }];
  }
  const message =
    'The search was stopped by designs that cannot be solved. Keep it from them with bounds or constraints. The last of them failed as follows.';
  return [
    { path: 'optimize.variables', message },
    ...(log.all('design').findLast(({ errors }) => errors)?.errors ?? []),
  ];
}

function doubtsOf(goals: Goals, { last, best }: SearchEnd, initial: Confirmation | undefined): Problem[] {
  const { sense } = goals.optimization;
  const [fine, own, before] = [best.design.objective, last.objective!, initial?.design.objective];
  const doubts: Problem[] = [];
  // A goal that can be met exactly differs by any factor between two meshes, and none of that matters.
  const isNegligible = before !== undefined && Math.abs(fine - own) <= 1e-4 * Math.abs(before - fine);
  if (Math.abs(fine - own) > DISAGREEMENT * Math.abs(fine) && !isNegligible) {
    const message =
      `The search's mesh gave ${rounded(own)}, but the finer one gives ${rounded(fine)}, which is reported. ` +
      'The search may have fitted the errors of its mesh: add a finer level.';
    doubts.push({ path: `optimize.${sense}`, message });
  }
  const wasFeasible = initial?.design.constraints.every(({ satisfied }) => satisfied);
  if (wasFeasible && (sense === 'minimize' ? 1 : -1) * (fine - before!) > SLACK * Math.abs(fine)) {
    const message = `On the finer mesh, the project's own design is the better one, with ${rounded(before!)}.`;
    doubts.push({ path: `optimize.${sense}`, message });
  }
  return doubts;
}

export async function conclude(
  goals: Goals,
  log: DesignLog,
  end: SearchEnd,
  { start, began, ...options }: SolveOptions & { start: number; began: number },
): Promise<OptimizationResults> {
  const { variables, tolerance } = goals.optimization;
  const { search, last, best } = end;
  const warnings = [...best.warnings];
  const without = (what: string) => (error: unknown) =>
    void warnings.push(...problemsOf(error).map(({ path, message }) => ({ path, message: `${what}: ${message}` })));

  const initial =
    start > 0
      ? undefined
      : await confirm(goals, firstDesign(variables), search, { ...options, isBest: false }).catch(
          without("The project's own design could not be solved for comparison"),
        );
  const machining = await machiningSensitivity(goals, log, last.parameters, options).catch(
    without('The machining tolerance could not be tried'),
  );
  warnings.push(...doubtsOf(goals, end, initial));

  const errors = whyUnfinished(goals, log, search.status);
  best.design.constraints.forEach(({ satisfied, value, limit }, k) => {
    if (satisfied) return;
    const message = `On the finer mesh this is not met: its sides are ${rounded(value)} and ${rounded(limit)}.`;
    (best.shortfalls[k] > UNACCEPTABLE ? errors : warnings).push({ path: goals.constraints[k].path, message });
  });
  const isUnmet = best.shortfalls.some(
    (shortfall) => shortfall > (search.status === 'converged' ? UNACCEPTABLE : SLACK),
  );
  const status = isUnmet && search.status !== 'limit' ? 'infeasible' : errors.length > 0 ? 'unfinished' : 'converged';

  const designs = log.all('design');
  const path = designs.filter(({ level, outcome }) => level === last.level && outcome === 'accepted');
  warnings.push(...(path.findLast((design) => design.warnings)?.warnings ?? []));
  const failures = designs.filter(({ outcome }) => outcome === 'failed');
  if (failures.length > 0) {
    const cause = failures[0].errors?.[0]?.message;
    const message = `${failures.length} of ${designs.length} designs could not be solved, and were stepped around. The first: ${cause}`;
    warnings.push({ path: 'optimize', message });
  }
  const sides = search.at.x.map((x) => (x <= tolerance ? 'min' : x >= 1 - tolerance ? 'max' : undefined));
  return {
    status,
    ...(errors.length > 0 && { errors }),
    ...best.design,
    searchObjective: last.objective!,
    initial: initial?.design,
    activeBounds: Object.fromEntries(variables.flatMap(({ name }, i) => (sides[i] ? [[name, sides[i]]] : []))),
    machining,
    start,
    search: {
      iterations: last.iteration,
      designs: designs.length,
      failures: failures.length,
      meshes: log.all('mesh').length,
      unknowns: last.unknowns ?? 0,
      seconds: designs.reduce((sum, { seconds }) => sum + seconds, (performance.now() - began) / 1000),
    },
    run: best.run,
    warnings,
  };
}
