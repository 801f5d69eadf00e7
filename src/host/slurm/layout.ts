/** What a run keeps in its journal for Slurm, by name. */
import { join } from 'node:path';

/** An array's `slot`th task does the run's task `tasks[slot]`. It is written before the array is submitted. */
export interface ArrayRecord {
  tasks: number[];
}

export const ARRAYS = join('slurm', 'arrays');
export const LOGS = join('slurm', 'logs');
export const SCRIPT_FILE = join('slurm', 'task.sh');

export const arrayFile = (name: string): string => join(ARRAYS, `${name}.json`);
export const taskFile = (index: number): string => join('slurm', 'tasks', `${index}.json`);
export const logFile = (name: string, slot: number): string => join(LOGS, `${name}-${slot}.log`);

/** Every path reaches it as an argument, so it holds no text but ours. */
export const SCRIPT = `#!/bin/sh
exec >"$1-$SLURM_ARRAY_TASK_ID.log" 2>&1
shift
exec "$@"
`;
