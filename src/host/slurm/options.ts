import { refuse } from '../../project/refuse.ts';

export interface ClusterOptions {
  type: 'slurm';
  /** These four go to `sbatch` as they are. The time and the memory are for each task, as in "1:30:00" and "8G". */
  partition?: string;
  account?: string;
  time?: string;
  memory?: string;
  /** For each task. By default, one. */
  cpus?: number;
  /** How often a task that is lost is submitted again. By default, twice. */
  retries?: number;
  /** How many seconds a file may take to show on another machine. By default, 60. */
  grace?: number;
  /** Asked when the run is cancelled: whether to leave its tasks to the cluster, for a later run to resume. */
  outlivesUs?(): boolean;
}

export function checkCluster({ type, partition, account, time, memory, cpus, retries, grace }: ClusterOptions): void {
  if (type !== 'slurm') refuse('The one kind of cluster is "slurm".');
  for (const [name, value] of Object.entries({ partition, account }))
    if (value !== undefined && !/^[^\p{Cc}]+$/u.test(value)) refuse(`The ${name} must be a name on one line.`);
  if (time !== undefined && !/^(\d+-)?\d+(:\d+){0,2}$/.test(time))
    refuse('The time is in minutes, or as in 1:30:00 for hours or 2-12 for days and hours.');
  if (memory !== undefined && !/^\d+([KMGT]B?)?$/i.test(memory))
    refuse('The memory is a whole number with K, M, G or T, as in 8G.');
  for (const [name, value, least] of [
    ['cpus', cpus, 1],
    ['retries', retries, 0],
    ['grace', grace, 0],
  ] as const)
    if (value !== undefined && !(Number.isInteger(value) && value >= least))
      refuse(`"${name}" must be a whole number, ${least} or more.`);
}
