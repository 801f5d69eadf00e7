/** The solver resolves a project anew for each design, but reads none of the user's tables: it is given what was read. */
import type { ProjectFiles } from './reader.ts';
import { refuse } from './refuse.ts';

/** Each answer of a `ProjectFiles`, by the JSON of the call's name and arguments. */
export type RecordedFiles = Record<string, unknown>;

type Call = (...args: unknown[]) => unknown;

const filesThat = (answer: (name: keyof ProjectFiles, args: unknown[], key: string) => unknown): ProjectFiles =>
  new Proxy({} as ProjectFiles, {
    get:
      (_, name: keyof ProjectFiles): Call =>
      (...args) =>
        answer(name, args, JSON.stringify([name, ...args])),
  });

/** Files that note their answers in `recorded`, and read each only once. */
export const recordingFiles = (files: ProjectFiles, recorded: RecordedFiles): ProjectFiles =>
  filesThat((name, args, key) => structuredClone((recorded[key] ??= (files[name] as Call)(...args))));

export const replayedFiles = (recorded: RecordedFiles): ProjectFiles =>
  filesThat(
    (_name, _args, key) => structuredClone(recorded[key]) ?? refuse('This file was not read with the project.'),
  );

/** The absolute paths of the meshes and CAD files, which the solver reads itself. */
export const locatedFiles = (recorded: RecordedFiles): string[] =>
  Object.entries(recorded).flatMap(([key, path]) => (key.startsWith('["locate"') ? [path as string] : []));
