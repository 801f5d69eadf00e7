/** What the runs of many tasks have in common. A task is a point of a sweep, or a start of an optimization. */

export interface RunProgress {
  total: number;
  /** The tasks that have ended, those that `failed` among them. */
  finished: number;
  failed: number;
  running: number;
  /** On a cluster, the scheduler's word for why nothing runs, such as "Priority". */
  waitingFor?: string;
}

export const runProgressText = ({ total, finished, failed, running, waitingFor }: RunProgress, noun: string): string =>
  [
    `${finished} of ${total} ${noun}${total === 1 ? '' : 's'} done`,
    ...(failed ? [`${failed} failed`] : []),
    ...(running ? [`${running} running`] : []),
    ...(waitingFor ? [`waiting (${waitingFor})`] : []),
  ].join(', ');
