/** One start of an optimization: searches on one mesh after another, from coarse to fine, and the ending. See docs/optimizing.md. */
import type { DesignValues, Optimization } from '../../../src/project/optimize.ts';
import { problemsOf, SolveError } from '../../../src/project/problems.ts';
import type { DesignRecord, OptimizationResults } from '../../../src/protocol/optimization.ts';
import type { SqpOutcome } from '../../linalg/sqp.ts';
import type { SolveOptions } from '../run.ts';
import { confirm, SLACK, type Confirmation } from './confirm.ts';
import { DesignLog } from './design-log.ts';
import { conclude } from './ending.ts';
import { Goals } from './goals.ts';
import { searchOnMesh, type LegOutcome } from './leg.ts';
import { pointOf, startingDesign, substitute } from './starts.ts';

export interface OptimizeOptions extends SolveOptions {
  /** 0, the project's own design, if left out. */
  start?: number;
  /** Where the log is kept. A run that is logged there is resumed. */
  runFolder?: string;
}

/** All that the search on a mesh takes over from those before. It is logged, so the last one alone resumes a run. */
interface Plan {
  level: number;
  iteration: number;
  from: DesignValues;
  /** How many designs at or near `from` have failed. */
  attempt: number;
  /** Whether no design has been solved yet. */
  isFirst?: boolean;
  hessian?: number[][];
  /** The margins of `from` on the finer mesh, if a constraint was off there; and how often that has happened. */
  confirmed?: number[];
  corrections: number;
}

const MAX_CORRECTIONS = 3;
/** On the search's mesh. Beyond, error bars on the finer one would take more than a few seconds. */
const MOST_UNKNOWNS_TO_ESTIMATE = 30_000;

const acceptedIn = (designs: DesignRecord[]): DesignRecord[] => designs.filter(({ outcome }) => outcome === 'accepted');

/** The next search, or undefined if the last has been made. */
function planAfter(plan: Plan, { search, isLost, designs }: LegOutcome, levelCount: number): Plan | undefined {
  const accepted = acceptedIn(designs);
  const last = accepted.at(-1);
  if (!last) return { ...plan, attempt: plan.attempt + (isLost ? 0 : 1) };
  const { level, corrections } = plan;
  const next = { level, corrections, iteration: last.iteration, from: last.parameters, attempt: 0 };
  const isStuck = search?.status === 'blocked' && designs.some(({ outcome }) => outcome === 'distorted');
  if (!search || search.status === 'interrupted' || (isStuck && accepted.length > 1)) return next;
  if (search.status === 'limit' || level === levelCount - 1) return undefined;
  return { ...next, level: level + 1, hessian: search.hessian };
}

/** Whether a constraint fails on the finer mesh; or, the first time, holds the design back though it has room there. */
const needsCorrection = ({ design, shortfalls }: Confirmation, corrections: number): boolean =>
  corrections < MAX_CORRECTIONS &&
  shortfalls.some(
    (shortfall, k) =>
      shortfall > SLACK || (corrections === 0 && design.constraints[k].active && shortfall < -5 * SLACK),
  );

/** Stands for a search that could not go on from an accepted design, as no new mesh could be made there. */
function blockedAt(
  { variables }: Optimization,
  { parameters, objective, margins, gradients }: DesignRecord,
): SqpOutcome {
  const x = pointOf(variables, parameters);
  const scaled = gradients!.map((row) => variables.map(({ min, max }, i) => row[i] * (max - min)));
  const at = { x, cost: objective!, margins: margins!, gradients: scaled };
  return { status: 'blocked', at, multipliers: margins!.map(() => 0), hessian: [] };
}

/** Throws if no design can be solved, or if the best cannot be solved on the finer mesh. */
export async function optimize(
  optimization: Optimization,
  { start = 0, runFolder, ...options }: OptimizeOptions = {},
): Promise<OptimizationResults> {
  const log = new DesignLog(optimization, start, runFolder);
  const ended = log.records.at(-1)!;
  if (ended.type === 'end') {
    const { errors, search } = ended.results;
    const mayGoOn = errors?.[0].path === 'optimize.maxIterations' && search.iterations < optimization.maxIterations;
    if (!mayGoOn) return ended.results;
  }
  const goals = new Goals(optimization);
  const first = { level: 0, iteration: 0, attempt: 0, corrections: 0, isFirst: true };

  /** Logs the plan, unless no design is left to try. */
  function begin(plan: Plan): boolean {
    const isScattered = start > 0 && plan.isFirst === true;
    const parameters = substitute(optimization, plan.from, { attempt: plan.attempt, isScattered });
    if (parameters) log.add({ type: 'mesh', level: plan.level, iteration: plan.iteration, parameters, carried: plan });
    return parameters !== undefined;
  }

  if (log.all('mesh').length === 0) begin({ ...first, from: startingDesign(optimization, start) });
  for (;;) {
    const plan = log.all('mesh').at(-1)!.carried as Plan;
    const isOwnDesign = start === 0 && plan.isFirst === true && plan.attempt === 0;
    const leg = await searchOnMesh(goals, log, { ...options, ...plan, isOwnDesign });
    const next = planAfter(plan, leg, optimization.levels.length);
    if (next && begin(next)) continue;

    const began = performance.now();
    const last = acceptedIn(log.all('design')).at(-1);
    if (!last) {
      const message = 'Neither the starting design nor any near it could be solved.';
      throw new SolveError({ path: 'optimize', message }, ...(log.all('design')[0].errors ?? []));
    }
    const search = leg.search ?? blockedAt(optimization, last);
    const setting = { ...options, isBest: true, mayEstimate: last.unknowns! <= MOST_UNKNOWNS_TO_ESTIMATE };
    const best = await confirm(goals, last.parameters, search, setting).catch((error: unknown) => {
      const message = `The best design, ${JSON.stringify(last.parameters)}, could not be solved on the finer mesh.`;
      throw new SolveError({ path: 'optimize.confirm', message }, ...problemsOf(error));
    });
    // The search's mesh errs by much the same for designs near each other, so its constraints can be shifted by that error.
    if (search.status === 'converged' && needsCorrection(best, plan.corrections)) {
      const [from, corrections] = [last.parameters, plan.corrections + 1];
      const { level, iteration } = last;
      begin({ level, iteration, from, attempt: 0, corrections, hessian: search.hessian, confirmed: best.margins });
      continue;
    }
    const results = await conclude(goals, log, { search, last, best }, { ...options, start, began });
    log.add({ type: 'end', results });
    return results;
  }
}
