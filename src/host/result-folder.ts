import { mkdirSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { InputError, ProblemError, SolveError } from '../project/problems.ts';

export const RESULTS_FILE = 'results.json';

/** Lists the files that we wrote, which are the only ones that a later run removes. */
const MANIFEST = '.permea-files.json';
const STAGING_PREFIX = '.permea-partial-';

/** A folder that holds the files of one run, whole or not at all, beside files that are not ours to touch. */
export class ResultFolder {
  readonly #path: string;

  /** Makes the folder, proves it writable, and removes an earlier run's files. `reserved` names must then be free. */
  constructor(path: string, reserved: string[], isInput: (path: string) => boolean = () => false) {
    if (path === '') throw new InputError({ path: '', message: 'The folder for the results needs a name.' });
    this.#path = resolve(path);
    const input = this.#listed()
      .map((name) => join(this.#path, String(name)))
      .find(isInput);
    if (input)
      throw new InputError({
        path: '',
        message: `The run would remove "${input}", which it reads. Choose another folder.`,
      });
    try {
      mkdirSync(this.#path, { recursive: true });
      this.#clear();
      rmSync(this.#makeStaging(), { recursive: true });
    } catch (error) {
      throw new InputError({ path: '', message: this.#cannotWrite(error) });
    }
    this.reserve((name) => reserved.includes(name));
  }

  /** Throws if a file that is not ours has a name, in lower case, that this run needs. */
  reserve(isNeeded: (name: string) => boolean): void {
    const taken = readdirSync(this.#path).find((name) => isNeeded(name.toLowerCase()));
    if (taken) {
      const message = `"${join(this.#path, taken)}" was not written by Permea. Move it, or choose another folder.`;
      throw new InputError({ path: '', message });
    }
  }

  /** In lower case, since many file systems do not tell the cases apart. */
  takenNames(): Set<string> {
    return new Set(readdirSync(this.#path).map((name) => name.toLowerCase()));
  }

  /**
   * Has `write` fill an empty folder, then moves in the files at the paths `ready` and those of that folder. The results
   * file comes last, and marks a whole run.
   */
  async publish(
    write: (staging: string) => void | Promise<void>,
    { signal, ready = [] }: { signal?: AbortSignal; ready?: string[] } = {},
  ): Promise<void> {
    let staging: string | undefined;
    try {
      staging = this.#makeStaging();
      await write(staging);
      const names = readdirSync(staging).sort((a, b) => Number(a === RESULTS_FILE) - Number(b === RESULTS_FILE));
      const all = [...ready.map((path) => basename(path)), ...names];
      writeFileSync(join(staging, MANIFEST), JSON.stringify(all));
      this.#clear();
      // Someone may have put a file there during a long run.
      const needed = new Set(all.map((name) => name.toLowerCase()));
      this.reserve((name) => needed.has(name));
      const paths = [join(staging, MANIFEST), ...ready, ...names.map((name) => join(staging!, name))];
      for (const path of paths) renameSync(path, join(this.#path, basename(path)));
    } catch (error) {
      if (error instanceof ProblemError || signal?.aborted) throw error;
      throw new SolveError({ path: '', message: this.#cannotWrite(error) });
    } finally {
      if (staging) rmSync(staging, { recursive: true, force: true });
    }
  }

  #makeStaging(): string {
    return mkdtempSync(join(this.#path, `${STAGING_PREFIX}${process.pid}-`));
  }

  #listed(): unknown[] {
    const listed = this.#readJson(MANIFEST);
    return Array.isArray(listed) ? listed : [];
  }

  #clear(): void {
    const ours = new Set([MANIFEST, ...this.#listed()]);
    // A copy of the folder may have left the hidden list behind.
    const { status } = Object(this.#readJson(RESULTS_FILE)) as { status?: unknown };
    if (ours.has(RESULTS_FILE) || status === 'converged' || status === 'failed') {
      rmSync(join(this.#path, RESULTS_FILE), { force: true });
    }
    // Only entries of this folder are removed, whatever the list says.
    for (const entry of readdirSync(this.#path, { withFileTypes: true })) {
      const stale = entry.isDirectory() ? isAbandonedStaging(entry.name) : ours.has(entry.name);
      if (stale) rmSync(join(this.#path, entry.name), { recursive: true, force: true });
    }
  }

  #readJson(name: string): unknown {
    try {
      return JSON.parse(readFileSync(join(this.#path, name), 'utf8'));
    } catch {
      return undefined;
    }
  }

  #cannotWrite(error: unknown): string {
    const { code = '', message } = error as NodeJS.ErrnoException;
    const causes: Record<string, string> = {
      EEXIST: 'it is a file, not a folder',
      ENOTDIR: 'a part of that path is a file',
      EACCES: 'permission is denied',
      EPERM: 'permission is denied',
      EROFS: 'the disk is read-only',
      ENOSPC: 'the disk is full',
    };
    return `Cannot write results to "${this.#path}": ${causes[code] ?? message}.`;
  }
}

/** Whether a run that was killed left this folder. */
const isAbandonedStaging = (name: string): boolean =>
  name.startsWith(STAGING_PREFIX) && !processExists(parseInt(name.slice(STAGING_PREFIX.length)));

export function processExists(id: number): boolean {
  try {
    process.kill(id, 0); // Signal 0 only asks whether the process exists.
    return true;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
}
