/** A comparison of the linear solvers on one model. */
import type { PreconditionerName } from '../project/preconditioners.ts';
import type { Problem } from '../project/problems.ts';

export const DEFAULT_TIME_LIMIT = 60;
/** A day. */
export const MOST_TIME_LIMIT = 86_400;

export interface ComparisonSettings {
  /** Left out, all that suit the model. */
  methods?: PreconditionerName[];
  /** The seconds that each may take. */
  timeLimit?: number;
  /** Whether every cell is first halved in size, which gives the mesh the levels that some methods need. */
  refine?: boolean;
}

export interface MethodResult {
  method: PreconditionerName;
  status: 'converged' | 'failed' | 'timedOut' | 'skipped';
  /** Why it has not converged. */
  reason?: string;
  /** The relative residual at the start, and after each iteration. */
  residuals: number[];
  /** These are of the work that was done, which for a method that did not converge is not all. */
  iterations?: number;
  newtonSteps?: number;
  setupSeconds?: number;
  solveSeconds?: number;
  /** The most that the preconditioner kept, beside the matrix. */
  memoryBytes?: number;
  /** Of the last system under its preconditioner: an estimate from below. */
  condition?: number;
}

/** The system on which the methods are compared. */
export interface ComparedSystem {
  cells: number;
  unknowns: number;
  /** Which solves of the study are made, in words. */
  solves: string;
  /** What `auto` takes. */
  automatic: PreconditionerName;
  warnings: Problem[];
}

export interface Comparison extends ComparedSystem {
  /** `failed` if no method converged. */
  status: 'compared' | 'failed';
  methods: MethodResult[];
}

/** Sent before each method. */
export interface ComparisonProgress {
  system: ComparedSystem;
  done: MethodResult[];
  /** The first of these is running. */
  waiting: PreconditionerName[];
}

const totalSeconds = ({ setupSeconds = 0, solveSeconds = 0 }: MethodResult): number => setupSeconds + solveSeconds;

export const fastestOf = (results: MethodResult[]): MethodResult | undefined =>
  results.filter(({ status }) => status === 'converged').sort((a, b) => totalSeconds(a) - totalSeconds(b))[0];

export const statusLabels: Record<MethodResult['status'], string> = {
  converged: 'converged',
  failed: 'failed',
  timedOut: 'out of time',
  skipped: 'skipped',
};

const rounded = (value: number | undefined, digits: number): string =>
  value === undefined ? '' : Number(value.toPrecision(digits)).toLocaleString('en', { maximumFractionDigits: 3 });

/** The figures of a method as text, for the command line, the app and the manual alike. */
export const figureColumns: { title: string; text(result: MethodResult): string }[] = [
  { title: 'Iterations', text: ({ iterations }) => iterations?.toLocaleString('en') ?? '' },
  { title: 'Set-up (s)', text: ({ setupSeconds }) => setupSeconds?.toFixed(2) ?? '' },
  { title: 'Solve (s)', text: ({ solveSeconds }) => solveSeconds?.toFixed(2) ?? '' },
  { title: 'Total (s)', text: (result) => (result.solveSeconds === undefined ? '' : totalSeconds(result).toFixed(2)) },
  { title: 'Memory (MB)', text: ({ memoryBytes }) => rounded(memoryBytes && memoryBytes / 1e6, 3) },
  { title: 'Condition', text: ({ condition }) => rounded(condition, 3) },
];

export const outOfTime = (timeLimit: number): Pick<MethodResult, 'status' | 'reason'> => ({
  status: 'timedOut',
  reason: `It had not converged after ${timeLimit} s.`,
});

export const describeSystem = ({ unknowns, cells, solves }: ComparedSystem): string =>
  `Figures for ${solves}, with ${unknowns.toLocaleString('en')} unknowns on ${cells.toLocaleString('en')} cells.`;
