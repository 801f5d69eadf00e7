/** Runs the points of a sweep or the starts of an optimization, on this machine or on a cluster. */
import { mkdtemp, readFile, rm, stat } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { refuse } from '../../project/refuse.ts';
import { DESIGN_LOG_FILE, readDesignLog, type DesignRecord } from '../../protocol/optimization.ts';
import type { RunProgress } from '../../protocol/runs.ts';
import { unwritable } from '../atomic-file.ts';
import { checkThreads } from '../jobs.ts';
import { refuseIfQueued, runOnSlurm } from '../slurm/back-end.ts';
import { checkCluster, type ClusterOptions } from '../slurm/options.ts';
import type { Work } from './back-end.ts';
import { Journal } from './journal.ts';
import { runLocally } from './local.ts';
import type { TaskSet } from './task-set.ts';
import type { TaskKind, TaskOutcome } from './task.ts';

export interface RunOptions {
  threads?: number;
  jobs?: number;
  cluster?: ClusterOptions;
  resume?: boolean;
  signal?: AbortSignal;
  onProgress?: (progress: RunProgress) => void;
  /** What the user should know of the run, such as that a lost task is tried again. */
  onNote?: (text: string) => void;
  /** Once for each design of an optimization, with those from before it was resumed. */
  onDesign?: (start: number, design: DesignRecord) => void;
}

export function checkRunOptions({ threads, jobs, cluster }: RunOptions): void {
  checkThreads(threads);
  if (jobs !== undefined && !(Number.isInteger(jobs) && jobs >= 1))
    refuse('The number of jobs at once must be a whole number, 1 or more.');
  if (cluster) checkCluster(cluster);
}

/** Refuses a run that cannot be resumed, or one whose folder a cluster still uses. Gives the journal to resume. */
export async function checkEarlierRun(
  folder: string,
  tasks: TaskSet,
  { resume, cluster }: RunOptions,
): Promise<Journal | undefined> {
  const earlier = resume ? await Journal.resume(folder, tasks) : (await Journal.find(folder))?.journal;
  if (earlier && !(resume && cluster)) await refuseIfQueued(earlier);
  return resume ? earlier : undefined;
}

function designFeed(journal: Journal | undefined, { onDesign }: RunOptions): Pick<Work, 'design' | 'readDesigns'> {
  const told = new Map<number, number>();
  const sizes = new Map<number, number>();
  function design(start: number, record: DesignRecord): void {
    if (record.index <= (told.get(start) ?? -1)) return;
    told.set(start, record.index);
    onDesign?.(start, record);
  }
  async function readDesigns(start: number): Promise<void> {
    if (!journal || !onDesign) return;
    const path = join(journal.taskFolder(start), DESIGN_LOG_FILE);
    const size = (await stat(path).catch(() => undefined))?.size;
    if (size === undefined || size === sizes.get(start)) return;
    sizes.set(start, size);
    const { records } = readDesignLog(await readFile(path, 'utf8').catch(() => ''));
    for (const record of records) if (record.type === 'design') design(start, record);
  }
  return { design, readDesigns };
}

/** A cluster needs a folder that its nodes share, as they most likely do the working directory. */
async function withTemporaryJournal<T>(tasks: TaskSet, use: (journal: Journal) => Promise<T>): Promise<T> {
  const folder = await mkdtemp(resolve('.permea-run-')).catch(({ code }: NodeJS.ErrnoException) => {
    throw unwritable(resolve('.permea-run'), code!);
  });
  try {
    return await use(await Journal.start(folder, tasks));
  } finally {
    await rm(folder, { recursive: true, force: true, maxRetries: 5 }).catch(() => {});
  }
}

/** Gives every task's outcome. Of those that the journal holds, the ones that failed or were cut short are tried again. */
export async function runTasks<Kind extends TaskKind>(
  tasks: TaskSet<Kind>,
  journal: Journal | undefined,
  options: RunOptions & { onOutcome?: (index: number, outcome: TaskOutcome<Kind>) => void },
): Promise<TaskOutcome<Kind>[]> {
  const { kind, count } = tasks;
  const { threads, jobs, cluster, signal } = options;
  if (cluster && !journal) {
    const bound = { ...options, cluster: { ...cluster, outlivesUs: undefined } };
    return withTemporaryJournal(tasks, (temporary) => runTasks(tasks, temporary, bound));
  }
  const copies = await journal?.keep(tasks.files.located);
  const files = tasks.files.view((path, index) => copies?.[index] ?? path);
  const outcomes: TaskOutcome<Kind>[] = [];
  const pending = new Set(Array(count).keys());
  const repeated = new Set<number>();
  const progress: RunProgress = { total: count, finished: 0, failed: 0, running: 0 };

  function record(index: number, outcome: TaskOutcome): void {
    pending.delete(index);
    outcomes[index] = outcome as TaskOutcome<Kind>;
    progress.finished++;
    if (outcome.status !== 'done') progress.failed++;
    options.onOutcome?.(index, outcomes[index]);
  }
  const work: Work = {
    ...{ kind, count, pending, repeated, journal, threads, jobs, signal },
    ...designFeed(kind === 'start' ? journal : undefined, options),
    task: (index) => tasks.task(index, files),
    settle: record,
    report({ running, waitingFor }) {
      options.onProgress?.({ ...progress, running, ...(waitingFor && { waitingFor }) });
    },
    note: (text) => options.onNote?.(text),
  };

  for (const [index, errors] of tasks.invalid) record(index, { status: 'failed', errors });
  for (const index of pending) await work.readDesigns(index);
  for await (const [index, outcome] of journal?.outcomes(pending) ?? []) {
    if (outcome.status === 'done' && outcome.value.status !== 'unfinished') record(index, outcome);
    else repeated.add(index);
  }
  for (const index of repeated) await journal!.forget(index);
  signal?.throwIfAborted();
  work.report({ running: 0 });
  await (cluster ? runOnSlurm({ ...work, journal: journal! }, cluster) : runLocally(work));
  return outcomes;
}
