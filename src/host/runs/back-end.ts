/** What the runner gives to that which does the tasks. */
import type { DesignRecord } from '../../protocol/optimization.ts';
import type { RunProgress } from '../../protocol/runs.ts';
import type { Journal } from './journal.ts';
import type { Task, TaskKind, TaskOutcome } from './task.ts';

/** A back end is done when no task is `pending`. It rejects only once it has stopped all that it started. */
export interface Work {
  kind: TaskKind;
  count: number;
  pending: ReadonlySet<number>;
  /** Those of the pending tasks that failed, or were cut short, before the run was resumed. */
  repeated: ReadonlySet<number>;
  journal?: Journal;
  threads?: number;
  /** The most tasks at once. */
  jobs?: number;
  signal?: AbortSignal;
  task(index: number): Task;
  /** Takes a task from `pending`. */
  settle(index: number, outcome: TaskOutcome): void;
  report(activity: Pick<RunProgress, 'running' | 'waitingFor'>): void;
  /** A design of a start. The same may be told twice. */
  design(start: number, record: DesignRecord): void;
  /** Tells of the designs in a start's log, if that has grown. */
  readDesigns(start: number): Promise<void>;
  note(text: string): void;
}
