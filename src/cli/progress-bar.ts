import type { Progress } from '../protocol/results.ts';
import { printable } from './text.ts';

const PHASE_TITLES: Record<Progress['phase'], string> = {
  mesh: 'Meshing',
  assemble: 'Assembling',
  solve: 'Solving',
  outputs: 'Evaluating',
};
const CELLS = 20;
const FRAME_MILLISECONDS = 100;
const CLEAR_LINE = '\r\x1b[K';

export const showsProgressBar = (): boolean => process.stderr.isTTY && process.env.TERM !== 'dumb';

/** Makes room for a message. The bar comes back below it. */
export function clearProgressBar(): void {
  if (showsProgressBar()) process.stderr.write(CLEAR_LINE);
}

/** Shows the progress of `work` on one line of standard error, if that is a terminal, and erases it afterwards. */
export async function withProgressBar<T>(work: (onProgress?: (progress: Progress) => void) => Promise<T>): Promise<T> {
  const { stderr } = process;
  if (!showsProgressBar()) return work();

  const started = performance.now();
  let latest: Progress | undefined;
  const timer = setInterval(() => {
    if (!latest) return;
    // A line that wraps could not be erased.
    stderr.write(CLEAR_LINE + describe(latest, performance.now() - started).slice(0, (stderr.columns || 80) - 1));
  }, FRAME_MILLISECONDS);
  try {
    return await work((progress) => (latest = progress));
  } finally {
    clearInterval(timer);
    stderr.write(CLEAR_LINE);
  }
}

function describe({ phase, fraction, detail, residual }: Progress, milliseconds: number): string {
  // Where the fraction is not known, a short block travels along the bar.
  const head = Math.floor(milliseconds / FRAME_MILLISECONDS);
  const isLit = (cell: number): boolean =>
    fraction === undefined ? (head + CELLS - cell) % CELLS < 3 : cell < Math.round(fraction * CELLS);
  return [
    PHASE_TITLES[phase].padEnd(10),
    Array.from({ length: CELLS }, (_, cell) => (isLit(cell) ? '█' : '░')).join(''),
    `${(milliseconds / 1000).toFixed(0)} s`,
    detail && printable(detail),
    residual !== undefined && `residual ${residual.toExponential(1)}`,
  ]
    .filter(Boolean)
    .join('  ');
}
