import { defineStore } from 'pinia';
import { computed, shallowRef } from 'vue';
import { formatPath, type Path } from '../../src/project/names.ts';
import type { Problem } from '../../src/project/problems.ts';
import { usePlanStore } from '../optimize/plan-store.ts';
import { useDocumentStore } from '../project/document-store.ts';
import { useProjectStore } from '../project/project-store.ts';
import { placeOfProblem } from './problem-places.ts';
import { useSelectionStore } from './selection-store.ts';
import { nodeFor } from './tree-nodes.ts';

export interface Note {
  severity: 'error' | 'warning';
  message: string;
  path: Path;
}

/** The project's errors and warnings by their places. */
export const useProblemStore = defineStore('problems', () => {
  const project = useProjectStore();
  const editing = useDocumentStore();
  const selection = useSelectionStore();
  const planning = usePlanStore();

  const notesOf = (problems: Problem[], severity: Note['severity']): Note[] =>
    problems.map(({ path, message }) => ({ severity, message, path: placeOfProblem(path) }));

  /** Each note is listed under its place, and under every place above that. Errors come first. */
  const index = computed(() => {
    const found = new Map<string, Note[]>();
    const errors = notesOf([...project.errors, ...planning.errors], 'error');
    for (const note of [...errors, ...notesOf([...project.warnings, ...planning.warnings], 'warning')]) {
      for (let depth = 0; depth <= note.path.length; depth++) {
        const id = formatPath(note.path.slice(0, depth));
        if (!found.get(id)?.push(note)) found.set(id, [note]);
      }
    }
    return found;
  });

  const under = (path: Path): Note[] => index.value.get(formatPath(path)) ?? [];
  const at = (path: Path): Note[] => under(path).filter((note) => note.path.length === path.length);

  /** The field that is to take the focus. A new object for each request. */
  const sought = shallowRef<{ path: Path }>();

  /** Selects what a problem is about, and moves the focus to its field. */
  function reveal(pathText: string): void {
    if (!editing.document) return;
    const path = placeOfProblem(pathText);
    selection.select(nodeFor(editing.document, path).place.path);
    sought.value = { path };
  }

  return { under, at, sought, reveal };
});
