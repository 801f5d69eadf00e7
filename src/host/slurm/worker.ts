/** What a task of a job array runs. It ends with status 0 if the task's outcome is in the journal, and else is lost. */
import { setTimeout as sleep } from 'node:timers/promises';
import { problemsOf } from '../../project/problems.ts';
import { refuse } from '../../project/refuse.ts';
import { withSolver } from '../jobs.ts';
import { Journal } from '../runs/journal.ts';
import { performTask, type Task } from '../runs/task.ts';
import { arrayFile, taskFile, type ArrayRecord } from './layout.ts';

const [folder, runId, arrayName, threads, grace] = process.argv.slice(2);

const stop = new AbortController();
const { signal } = stop;
for (const name of ['SIGTERM', 'SIGINT', 'SIGHUP'] as const)
  process.on(name, () => stop.abort(new Error(`The task was stopped by ${name}.`)));

async function onceVisible<Content>(read: () => Promise<Content | undefined>): Promise<Content> {
  for (const start = performance.now(); ; await sleep(500, undefined, { signal })) {
    const content = await read();
    if (content !== undefined) return content;
    if (performance.now() - start > 1000 * Number(grace))
      refuse(`This node does not see the run's files in ${folder}.`);
  }
}

try {
  await withSolver(async (solver) => {
    const { journal } = await onceVisible(() =>
      Journal.find(folder).then((run) => (run?.id === runId ? run : undefined)),
    );
    const { tasks } = await onceVisible(() => journal.read<ArrayRecord>(arrayFile(arrayName)));
    const index = tasks[Number(process.env.SLURM_ARRAY_TASK_ID)];
    // An attempt that was taken for lost may have come through after all.
    if ((await journal.outcomeOf(index))?.status === 'done') return;
    const task = await onceVisible(() => journal.read<Task>(taskFile(index)));
    const outcome = await performTask(solver, task, journal.taskFolder(index), { threads: Number(threads), signal });
    if (outcome.status === 'lost') refuse(outcome.errors[0].message);
    await journal.log(index, outcome);
  });
} catch (error) {
  console.error(signal.aborted ? signal.reason.message : problemsOf(error)[0].message);
  process.exitCode = 1;
}
