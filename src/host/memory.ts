import { readFileSync } from 'node:fs';
import { freemem, totalmem } from 'node:os';

/** Of this machine, or of the container if that has less. */
export const totalMemory = (): number => Math.min(totalmem(), process.constrainedMemory() || Infinity);

/** What the processes of our control group hold, without the cached files that its own count includes. */
function heldByGroup(): number {
  for (const path of ['/sys/fs/cgroup/memory.stat', '/sys/fs/cgroup/memory/memory.stat']) {
    try {
      return Number(/^(?:anon|total_rss) (\d+)$/m.exec(readFileSync(path, 'utf8'))?.[1] ?? 0);
    } catch {
      // That is the other version of control groups.
    }
  }
  return 0;
}

/** The share of the memory that can still be had. macOS counts its file cache as taken, so there it is not known. */
export function freeMemoryShare(): number {
  if (process.platform === 'darwin') return 1;
  const total = totalMemory();
  return Math.min(freemem(), total < totalmem() ? total - heldByGroup() : Infinity) / total;
}
