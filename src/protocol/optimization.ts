/** The results of an optimization, and the log that each of its starts keeps in a folder of its own. */
import type { DesignValues } from '../project/optimize.ts';
import type { Problem } from '../project/problems.ts';
import type { DesignRecord } from './design-record.ts';
import type { ConvergedResults, RunStatistics } from './results.ts';

export type { DesignRecord };

export type SolvedOutputs = Pick<ConvergedResults, 'outputs' | 'times' | 'frequencies' | 'accuracy'>;

/** A design as it was found on a fresh, finer mesh. `outputs` are under the project's own parameters. */
export interface ConfirmedDesign extends SolvedOutputs {
  parameters: DesignValues;
  objective: number;
  excitations?: Record<string, SolvedOutputs>;
  constraints: ConstraintResult[];
}

/** Of a constraint on a list, the entry that is nearest to failing. */
export interface ConstraintResult {
  /** As written. That of a body's free-form faces is `maxSlope of "name"`, and its value is a share of the limit. */
  constraint: string;
  /** Its left side and its right, in SI. */
  value: number;
  limit: number;
  satisfied: boolean;
  /** Whether it holds the design back. */
  active: boolean;
}

/** What happens if lengths are made too long or too short by `tolerance`, in metres. */
export interface MachiningSensitivity {
  tolerance: number;
  /** For each length alone, how much worse the objective gets at most. */
  variables: Record<string, number>;
  /** Their sum, for all lengths off at once. */
  objective: number;
  /** Likewise, how far each of the results' `constraints` moves towards failing. */
  constraints: number[];
}

export interface StartSummary {
  start: number;
  status: OptimizationResults['status'] | 'failed';
  parameters?: DesignValues;
  objective?: number;
}

export interface OptimizationResults extends ConfirmedDesign {
  /** `unfinished`: the search was cut short. `infeasible`: the constraints are not met. `errors` then says why. */
  status: 'converged' | 'unfinished' | 'infeasible';
  errors?: Problem[];
  /** The search's own figure for `objective`, on its last mesh. */
  searchObjective: number;
  /** The project's own design, judged in the same way. Only start 0 has it, and only if it can be solved. */
  initial?: ConfirmedDesign;
  /** The variables that end at a bound. */
  activeBounds: Record<string, 'min' | 'max'>;
  /** Absent if no variable is a length. */
  machining?: MachiningSensitivity;
  /** Counted from 0, which is the project's own design. */
  start: number;
  /** Where there were several, how each ended. */
  starts?: StartSummary[];
  search: { iterations: number; designs: number; failures: number; meshes: number; unknowns: number; seconds: number };
  /** Of the solve that gave `outputs`. */
  run: RunStatistics;
  warnings: Problem[];
}

/** One JSON text a line, each written as soon as it is known. */
export const DESIGN_LOG_FILE = 'designs.jsonl';
/** The mesh of the log's last `mesh` record. */
export const DESIGN_MESH_FILE = 'mesh.bin';
export const DESIGN_LOG_FORMAT = 1;

/** The first line. */
export interface StartRecord {
  type: 'start';
  format: number;
  /** Changes with anything in the project that bears on the run. */
  fingerprint: string;
  start: number;
}

/** The search begins anew from `parameters`, on a mesh made for them. The designs that follow are on that mesh. */
export interface MeshRecord {
  type: 'mesh';
  /** An index into the levels. */
  level: number;
  /** How many steps came before. */
  iteration: number;
  parameters: DesignValues;
  /** What the search carries over from the mesh before. Only the solver reads it. */
  carried?: unknown;
}

export interface EndRecord {
  type: 'end';
  results: OptimizationResults;
}

export type LogRecord = StartRecord | MeshRecord | DesignRecord | EndRecord;

/** The records up to the first line that is unfinished or damaged, and the length of the text that holds them. */
export function readDesignLog(text: string): { records: LogRecord[]; length: number } {
  const records: LogRecord[] = [];
  let length = 0;
  for (const line of text.split('\n').slice(0, -1)) {
    try {
      const record = JSON.parse(line) as LogRecord;
      if (typeof record.type !== 'string') break;
      records.push(record);
    } catch {
      break;
    }
    length += line.length + 1;
  }
  return { records, length };
}

/** The best of several starts, as judged on their fresh meshes. A start that failed is undefined; if all did, so is the result. */
export function bestOfStarts(
  starts: (OptimizationResults | undefined)[],
  sense: 'minimize' | 'maximize',
): OptimizationResults | undefined {
  const sign = sense === 'minimize' ? 1 : -1;
  const shortfall = ({ status, constraints }: OptimizationResults): number =>
    status === 'infeasible' || constraints.some(({ satisfied }) => !satisfied)
      ? constraints.reduce((sum, { satisfied, value, limit }) => sum + (satisfied ? 0 : Math.abs(value - limit)), 0)
      : 0;
  const ended = starts.filter((results) => results !== undefined);
  const [best] = ended.toSorted((a, b) => shortfall(a) - shortfall(b) || sign * (a.objective - b.objective));
  if (!best || starts.length === 1) return best;
  const summaries = starts.map((results, start): StartSummary => {
    if (!results) return { start, status: 'failed' };
    return { start, status: results.status, parameters: results.parameters, objective: results.objective };
  });
  const failed = starts.length - ended.length;
  const message = `${failed} of the ${starts.length} starts failed.`;
  const warnings = [...best.warnings, ...(failed ? [{ path: 'optimize.starts', message }] : [])];
  return { ...best, initial: starts[0]?.initial, starts: summaries, warnings };
}
