/** Slurm's commands. No shell comes between, and none of them needs accounting. */
import { spawn } from 'node:child_process';
import { InputError, SolveError } from '../../project/problems.ts';
import type { ClusterOptions } from './options.ts';

const COMMAND_MILLISECONDS = 120_000;
/** Slurm's own default. */
const USUAL_ARRAY_SIZE = 1001;

/** The states that a job does not leave. One that is requeued after a node's failure shows as pending. */
const ENDED = new Set(
  'BOOT_FAIL CANCELLED COMPLETED DEADLINE FAILED NODE_FAIL OUT_OF_MEMORY PREEMPTED TIMEOUT'.split(' '),
);

export interface Queued {
  job: string;
  state: string;
  reason: string;
  isLive: boolean;
}

/** Gives what Slurm knows of one task of an array, if it still knows of it. */
export type Queue = (name: string, slot: number) => Queued | undefined;

export class MissingCommand extends InputError {}

/** Another size of array, or another time, may do. */
export class TooManyJobs extends InputError {}

/** The user's defaults would hide jobs from `squeue` and `scancel`, or make `sbatch` wait. */
function environment(): NodeJS.ProcessEnv {
  const kept = Object.entries(process.env).filter(([name]) => !/^(SQUEUE_|SCANCEL_|SBATCH_WAIT$)/.test(name));
  const { SBATCH_CLUSTERS } = process.env;
  return { ...Object.fromEntries(kept), ...(SBATCH_CLUSTERS && { SLURM_CLUSTERS: SBATCH_CLUSTERS }) };
}

function run(command: string, args: string[], signal?: AbortSignal): Promise<string> {
  // In a process group of its own, so that Ctrl-C does not leave a submission half made.
  const child = spawn(command, args, {
    env: environment(),
    detached: true,
    windowsHide: true,
    signal,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  // Node's own `timeout` keeps the process alive if the command is missing.
  const timer = setTimeout(() => child.kill(), COMMAND_MILLISECONDS).unref();
  let [output, complaint] = ['', ''];
  child.stdout.setEncoding('utf8').on('data', (text: string) => (output += text));
  child.stderr.setEncoding('utf8').on('data', (text: string) => (complaint += text));
  return new Promise((resolve, reject) => {
    child.on('error', ({ code, message }: NodeJS.ErrnoException) => {
      if (code !== 'ENOENT') return reject(new SolveError({ path: '', message: `${command} did not run: ${message}` }));
      const advice = 'Run this on a login node of the cluster, or leave the cluster out to run it here.';
      reject(new MissingCommand({ path: '', message: `Slurm's "${command}" is not on the PATH. ${advice}` }));
    });
    child.on('close', (status, stoppedBy) => {
      clearTimeout(timer);
      if (status === 0) return resolve(output);
      const cause =
        complaint.replaceAll(`${command}: error: `, '').trim() || `it ended with ${stoppedBy ?? `status ${status}`}.`;
      reject(new SolveError({ path: '', message: `${command} failed: ${cause}` }));
    });
  });
}

/** The most tasks in one array. */
export async function arrayLimit(signal?: AbortSignal): Promise<number> {
  const config = await run('scontrol', ['show', 'config'], signal).catch(() => '');
  const size = Number(/^MaxArraySize\s*=\s*(\d+)/m.exec(config)?.[1] ?? USUAL_ARRAY_SIZE);
  if (size === 0)
    throw new InputError({ path: '', message: 'This cluster allows no job arrays: its MaxArraySize is 0.' });
  return Math.min(size, Number(/\bmax_array_tasks=(\d+)/.exec(config)?.[1] ?? size));
}

export interface Submission {
  name: string;
  size: number;
  /** The most that may run at once. */
  throttle?: number;
  /** The script's path, and its arguments. */
  command: string[];
}

/** Gives the job's id. */
export async function submit({ name, size, throttle, command }: Submission, options: ClusterOptions): Promise<string> {
  const { partition, account, time, memory, cpus = 1 } = options;
  const flags = {
    'job-name': name,
    array: `0-${size - 1}${throttle ? `%${throttle}` : ''}`,
    // Slurm would expand % and \ in the path of a log, so the script opens that itself.
    ...{ output: '/dev/null', error: '/dev/null', export: 'ALL' },
    ...{ nodes: 1, ntasks: 1, 'cpus-per-task': cpus, partition, account, time, mem: memory },
  };
  const words = Object.entries(flags).flatMap(([flag, value]) => (value === undefined ? [] : `--${flag}=${value}`));
  try {
    // A task that Slurm requeued by itself would be beyond our count of attempts, and might be held for good.
    const answer = await run('sbatch', ['--parsable', '--no-requeue', ...words, ...command]);
    return /^\d+/m.exec(answer)?.[0] ?? name;
  } catch (error) {
    if (!(error instanceof SolveError) || /contact|timed out|connect|ended with SIG/i.test(error.message)) throw error;
    const problem = { path: '', message: error.message.replace(/^sbatch failed/, 'sbatch refused the job') };
    const isCount = /MaxSubmit|GrpSubmit|job array specification/i.test(problem.message);
    throw new (isCount ? TooManyJobs : InputError)(problem);
  }
}

/** Reads the lines that `queueOf` asks for. One whose index is no number stands for all of its array that have no line. */
export function parseQueue(text: string): Queue {
  const found = new Map<string, Queued>();
  for (const line of text.split('\n')) {
    const [name, job, slot, state, reason] = line.trim().split('|');
    if (reason === undefined) continue;
    const key = /^\d+$/.test(slot) ? `${name} ${slot}` : name;
    if (!found.get(key)?.isLive) found.set(key, { job, state, reason, isLive: !ENDED.has(state) });
  }
  return (name, slot) => found.get(`${name} ${slot}`) ?? found.get(name);
}

/** Arrays go by their names, which unlike their ids are known before they are submitted, and are never used again. */
export async function queueOf(names: string[], signal?: AbortSignal): Promise<Queue> {
  if (!names.length) return () => undefined;
  const flags = ['--noheader', '--array', '--all', '--states=all', '--format=%j|%F|%K|%T|%r'];
  return parseQueue(await run('squeue', [...flags, `--name=${names.join(',')}`], signal));
}

export const cancel = (name: string): Promise<unknown> => run('scancel', [`--name=${name}`]);
