/** Does tasks as Slurm's job arrays. Outcomes come through the journal, and the queue only tells which tasks are lost. */
import { randomBytes } from 'node:crypto';
import { mkdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../../project/problems.ts';
import { refuse } from '../../project/refuse.ts';
import { distPath } from '../dist-path.ts';
import type { Work } from '../runs/back-end.ts';
import type { Journal } from '../runs/journal.ts';
import { arrayLimit, cancel, MissingCommand, queueOf, submit, TooManyJobs, type Queued } from './commands.ts';
import { arrayFile, ARRAYS, logFile, LOGS, SCRIPT, SCRIPT_FILE, taskFile, type ArrayRecord } from './layout.ts';
import type { ClusterOptions } from './options.ts';

const FOLDER_MILLISECONDS = 400;
/** The scheduler serves everyone, so it is asked ever less often while nothing is submitted. */
const QUEUE_MILLISECONDS = { first: 1000, growth: 1.3, most: 30_000 };
/** How long the scheduler may fail to answer, as it does while it restarts. */
const SILENCE_MILLISECONDS = 900_000;

const LOSSES: Record<string, string> = {
  TIMEOUT: 'it reached its time limit',
  OUT_OF_MEMORY: 'it ran out of memory',
  NODE_FAIL: 'its node failed',
  CANCELLED: 'it was cancelled',
  PREEMPTED: 'it was preempted',
  COMPLETED: 'it ended, but its result did not appear',
};

interface Placement {
  name: string;
  slot: number;
  queued?: Queued;
  /** When it was first seen to have ended. */
  ended?: number;
}

/** The tasks of the journal's arrays that Slurm still knows of. */
async function placementsIn(journal: Journal, signal?: AbortSignal): Promise<(Placement & { index: number })[]> {
  const names = (await journal.list(ARRAYS)).flatMap((file) => /^(permea-[0-9a-f]+)\.json$/.exec(file)?.[1] ?? []);
  const queue = await queueOf(names, signal);
  const arrays = await Promise.all(names.map((name) => journal.read<ArrayRecord>(arrayFile(name))));
  return names
    .flatMap((name, k) =>
      (arrays[k]?.tasks ?? []).map((index, slot) => ({ name, slot, index, queued: queue(name, slot) })),
    )
    .filter(({ queued }) => queued);
}

/** Refuses if a cluster still has tasks of this run to do. A machine without Slurm cannot tell. */
export async function refuseIfQueued(journal: Journal): Promise<void> {
  const placements = await placementsIn(journal).catch((error: unknown) => {
    if (error instanceof MissingCommand) return [];
    throw error;
  });
  const jobs = placements.flatMap(({ queued }) =>
    queued!.isLive && queued!.state !== 'COMPLETING' ? queued!.job : [],
  );
  if (!jobs.length) return;
  refuse(
    'Slurm still has tasks of the run in this folder. Resume it on the cluster, or end them with ' +
      `"scancel ${[...new Set(jobs)].join(' ')}".`,
  );
}

class SlurmRun {
  readonly #work: Work & { journal: Journal };
  readonly #options: ClusterOptions & { retries: number; grace: number };
  /** The pending tasks that are with Slurm. The others are still to be submitted. */
  readonly #placed = new Map<number, Placement>();
  readonly #losses = new Map<number, number>();
  /** The arrays that may have tasks in the queue. */
  readonly #arrays = new Set<string>();
  #arraySize: number | undefined;
  #interval = QUEUE_MILLISECONDS.first;
  #lastLook = performance.now();
  #lastAnswer = performance.now();
  /** After Slurm has refused even one more job, none is submitted until one has left. */
  #fullAt = Infinity;

  constructor(work: Work & { journal: Journal }, options: ClusterOptions) {
    this.#work = work;
    this.#options = { ...options, retries: options.retries ?? 2, grace: options.grace ?? 60 };
  }

  async run(): Promise<void> {
    const { pending, signal } = this.#work;
    try {
      if (pending.size) await this.#attach();
      while (pending.size) {
        signal?.throwIfAborted();
        // The queue comes first: what has left it by now has written its outcome by now.
        const hasLooked = performance.now() - this.#lastLook >= this.#interval && (await this.#look());
        await this.#collect();
        if (hasLooked) await this.#findLost();
        await this.#submitMore();
        this.#report();
        if (pending.size) await sleep(FOLDER_MILLISECONDS, undefined, { signal });
      }
    } catch (error) {
      if (!(signal?.aborted && this.#options.outlivesUs?.())) await this.#cancel();
      throw signal?.aborted ? signal.reason : error;
    }
    // Tasks that are just ending must not hold up the next run.
    if (!this.#losses.size) await this.#work.journal.remove(ARRAYS);
    else await this.#cancel();
  }

  /** Takes over the tasks that an earlier command submitted, and that are still under way or have only just completed. */
  async #attach(): Promise<void> {
    const { journal, pending, repeated, signal, note } = this.#work;
    for (const { index, ...placement } of await placementsIn(journal, signal)) {
      const { isLive, state } = placement.queued!;
      const mayShowYet = state === 'COMPLETED' && !repeated.has(index) && !this.#placed.has(index);
      if (!pending.has(index) || !(isLive || mayShowYet)) continue;
      this.#placed.set(index, placement);
      this.#arrays.add(placement.name);
    }
    const jobs = new Set([...this.#placed.values()].map(({ queued }) => queued!.job));
    if (jobs.size) note(`Following Slurm job ${[...jobs].join(', ')} again.`);
  }

  async #look(): Promise<boolean> {
    const { signal, note } = this.#work;
    const wasAnswering = this.#lastAnswer >= this.#lastLook;
    this.#interval = Math.min(this.#interval * QUEUE_MILLISECONDS.growth, QUEUE_MILLISECONDS.most);
    this.#lastLook = performance.now();
    try {
      const queue = await queueOf([...new Set([...this.#placed.values()].map(({ name }) => name))], signal);
      for (const placement of this.#placed.values()) placement.queued = queue(placement.name, placement.slot);
      this.#lastAnswer = performance.now();
      return true;
    } catch (error) {
      const isHopeless = error instanceof MissingCommand || this.#lastLook - this.#lastAnswer > SILENCE_MILLISECONDS;
      if (isHopeless || signal?.aborted) throw error;
      if (wasAnswering) note(`${(error as Error).message}\nThe tasks go on, and Slurm will be asked again.`);
      return false;
    }
  }

  async #collect(): Promise<void> {
    const { journal, pending, settle, readDesigns } = this.#work;
    for await (const [index, outcome] of journal.outcomes(pending)) {
      await readDesigns(index);
      this.#placed.delete(index);
      settle(index, outcome);
    }
    for (const index of this.#placed.keys()) await readDesigns(index);
  }

  async #findLost(): Promise<void> {
    const { kind, journal, settle, note } = this.#work;
    const { retries, grace } = this.#options;
    for (const [index, placement] of this.#placed) {
      const { queued, name, slot } = placement;
      placement.ended = queued?.isLive ? undefined : (placement.ended ?? performance.now());
      if (placement.ended === undefined) continue;
      // Unless Slurm knows that the task went wrong, its result may be on its way through a slow file system.
      const mayShowYet = !queued || queued.state === 'COMPLETED';
      if (mayShowYet && performance.now() - placement.ended < 1000 * grace) continue;

      this.#placed.delete(index);
      const attempts = (this.#losses.get(index) ?? 0) + 1;
      this.#losses.set(index, attempts);
      const cause = queued
        ? (LOSSES[queued.state] ?? `it ended as ${queued.state}`)
        : 'it left the queue without a result';
      if (attempts <= retries) {
        note(`The task of ${kind} ${index} was lost: ${cause}. It is tried again.`);
        continue;
      }
      const path = join(journal.folder, logFile(name, slot));
      const lastWords = await readFile(path, 'utf8').then(
        (text) => text.trim().split('\n').at(-1)!.slice(-400),
        () => `It left no log: check that the nodes share ${JSON.stringify(journal.folder)}.`,
      );
      const message = `The task was lost${attempts > 1 ? ` ${attempts} times` : ''}: ${cause}. ${lastWords}`.trimEnd();
      const outcome = { status: 'lost' as const, errors: [{ path: '', message }] };
      await journal.log(index, outcome);
      settle(index, outcome);
    }
  }

  /** The next array goes once the last has no task waiting. Slurm limits each array by itself, so under a limit they take turns. */
  async #submitMore(): Promise<void> {
    const { pending, jobs, signal } = this.#work;
    const placements = [...this.#placed.values()];
    const isHeldUp = placements.some(({ queued }) => (jobs ? queued?.isLive : queued?.state === 'PENDING'));
    if (pending.size === placements.length || isHeldUp || placements.length >= this.#fullAt) return;
    this.#arraySize ??= await arrayLimit(signal);
    const wanted = [...pending].filter((index) => !this.#placed.has(index));
    for (let size = Math.min(wanted.length, this.#arraySize); ; size = Math.ceil(size / 2)) {
      try {
        await this.#submit(wanted.slice(0, size));
        this.#fullAt = Infinity;
        return;
      } catch (error) {
        if (!(error instanceof TooManyJobs) || (size === 1 && !placements.length)) throw error;
        if (size === 1) return void (this.#fullAt = placements.length);
      }
    }
  }

  async #submit(tasks: number[]): Promise<void> {
    const { kind, journal, threads, jobs, signal, task, note } = this.#work;
    const { cpus = 1, grace } = this.#options;
    const name = `permea-${randomBytes(6).toString('hex')}`;
    for (const index of tasks) {
      signal?.throwIfAborted();
      await journal.write(taskFile(index), task(index));
    }
    await journal.write(SCRIPT_FILE, SCRIPT);
    await journal.write(arrayFile(name), { tasks } satisfies ArrayRecord);
    await mkdir(join(journal.folder, LOGS), { recursive: true });
    const command = [
      ...[join(journal.folder, SCRIPT_FILE), join(journal.folder, LOGS, name)],
      ...[process.env.PERMEA_NODE || process.execPath, distPath('slurm-task.js')],
      ...[journal.folder, journal.id, name, String(Math.min(cpus, threads ?? cpus)), String(grace)],
    ];
    // An sbatch that times out may have submitted the array all the same.
    this.#arrays.add(name);
    const job = await submit({ name, size: tasks.length, throttle: jobs, command }, this.#options).catch(
      async (error: unknown) => {
        if (!(error instanceof InputError)) throw error;
        this.#arrays.delete(name);
        await journal.remove(arrayFile(name));
        throw error;
      },
    );
    const queued = { job, state: 'PENDING', reason: 'None', isLive: true };
    tasks.forEach((index, slot) => this.#placed.set(index, { name, slot, queued }));
    this.#interval = QUEUE_MILLISECONDS.first;
    this.#lastLook = this.#lastAnswer = performance.now();
    note(`Submitted ${tasks.length} ${kind}${tasks.length === 1 ? '' : 's'} as Slurm job ${job}.`);
  }

  #report(): void {
    const states = [...this.#placed.values()].flatMap(({ queued }) => queued ?? []);
    const running = states.filter(({ state }) => state === 'RUNNING').length;
    const waiting = states.find(({ state, reason }) => state === 'PENDING' && reason !== 'None');
    this.#work.report({ running, waitingFor: running ? undefined : waiting?.reason });
  }

  async #cancel(): Promise<void> {
    const tell = (name: string) => (error: Error) =>
      this.#work.note(`${error.message}\nTasks may be left, which "scancel --name=${name}" ends.`);
    await Promise.all([...this.#arrays].map((name) => cancel(name).catch(tell(name))));
  }
}

export const runOnSlurm = (work: Work & { journal: Journal }, options: ClusterOptions): Promise<void> =>
  new SlurmRun(work, options).run();
