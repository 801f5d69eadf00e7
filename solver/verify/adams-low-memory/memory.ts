import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

export interface ArrayUse<T> {
  result: T;
  /** The length of the longest array. */
  longest: number;
  /** The most bytes that arrays were seen to hold, beyond those held before. */
  peak: number;
}

/** Watches each `Float64Array` that the synchronous `work` makes. Whenever it has made `interval` bytes more, the engine is asked what is still alive. */
export function watchArrays<T>(interval: number, work: () => T): ArrayUse<T> {
  setFlagsFromString('--expose-gc');
  const collectGarbage = runInNewContext('gc') as () => void;
  const liveBytes = (): number => {
    // Buffers are freed in the background, which the next collection waits for.
    collectGarbage();
    collectGarbage();
    return process.memoryUsage().arrayBuffers;
  };
  const [before, original] = [liveBytes(), Float64Array];
  let [longest, peak, unseen] = [0, 0, 0];
  globalThis.Float64Array = new Proxy(original, {
    construct(target, given) {
      const array = Reflect.construct(target, given) as Float64Array;
      longest = Math.max(longest, array.length);
      unseen += array.byteLength;
      if (unseen >= interval) [peak, unseen] = [Math.max(peak, liveBytes() - before), 0];
      return array;
    },
  });
  try {
    const result = work();
    return { result, longest, peak };
  } finally {
    globalThis.Float64Array = original;
  }
}
