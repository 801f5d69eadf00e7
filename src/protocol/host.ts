/** What the renderer may ask of the host, and what the host tells it, over either transport. */
import { z } from 'zod';
import type { Problem } from '../project/problems.ts';
import type { ArgumentsOf } from './calls/arguments.ts';
import { comparisonArguments, type ComparisonCalls } from './calls/comparison.ts';
import { exportArguments, type ExportFileCalls } from './calls/export.ts';
import { fileArguments, type FileCalls } from './calls/files.ts';
import { importArguments, type ImportCalls } from './calls/import.ts';
import { runArguments, type RunCalls, type RunEvent } from './calls/runs.ts';
import { solutionArguments, type SolutionCalls } from './calls/solution.ts';
import type { Command } from './commands.ts';
import type { ComparisonProgress } from './comparison.ts';
import type { Progress } from './results.ts';

export interface HostCalls extends FileCalls, SolutionCalls, ImportCalls, ExportFileCalls, RunCalls, ComparisonCalls {
  /** Ends all jobs, frees the solution and stops watching the file. */
  closeProject(): void;
}

export type Outcome<T> =
  { status: 'done'; value: T } | { status: 'failed'; problems: Problem[] } | { status: 'cancelled' };

/** The calls as the renderer sees them: failure is a value, never a rejection. */
export type Host = {
  [Name in keyof HostCalls]: (...args: Parameters<HostCalls[Name]>) => Promise<Outcome<ReturnType<HostCalls[Name]>>>;
};

export interface HostEvents {
  progress(progress: Progress): void;
  /** Of a sweep or an optimization. */
  run(event: RunEvent): void;
  comparisonProgress(progress: ComparisonProgress): void;
  fileChanged(path: string): void;
  /** A choice from the native menu. */
  command(command: Command): void;
  /** From the native menu, or from the system. */
  openFile(path: string): void;
  /** The window stays open until the page calls `closeWindow`. */
  closeRequested(): void;
}

export const hostEventNames = Object.keys({
  progress: true,
  run: true,
  comparisonProgress: true,
  fileChanged: true,
  command: true,
  openFile: true,
  closeRequested: true,
} satisfies Record<keyof HostEvents, true>) as (keyof HostEvents)[];

/** One end of a transport. It carries the frames of `frames.ts`. */
export interface Channel {
  send(frame: Uint8Array<ArrayBuffer>): void;
  onFrame(listener: (frame: Uint8Array) => void): void;
}

/** The host checks every call against these before it acts. */
export const hostArguments: ArgumentsOf<HostCalls> = {
  ...fileArguments,
  ...solutionArguments,
  ...importArguments,
  ...exportArguments,
  ...comparisonArguments,
  ...runArguments,
  closeProject: z.tuple([]),
};
