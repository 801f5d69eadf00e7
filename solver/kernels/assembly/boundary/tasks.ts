// Kernels whose threads claim tasks one by one, each with room of its own. See bem/integrals/tasks.ts.

/** The work begins with the number of tasks, the next task, and the size of a room in KiB. The rooms follow. */
export function roomOf(work: usize, part: i32): usize {
  return work + 64 + <usize>part * ((<usize>load<i32>(work, 8)) << 10);
}

/** The next task, or -1. */
export function claim(work: usize): i32 {
  const task = atomic.add<i32>(work + 4, 1);
  return task < load<i32>(work) ? task : -1;
}

/** An item of a table of records. */
export function recordAt<T>(table: usize, index: i32): T {
  return changetype<T>(table + <usize>index * offsetof<T>());
}
