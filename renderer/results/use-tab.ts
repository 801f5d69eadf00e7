import { useEventListener } from '@vueuse/core';
import { ref, watch, type Ref } from 'vue';
import { useProbeStore } from '../field/probe-store.ts';
import { useRunStore } from '../optimize/run-store.ts';
import { useDocumentStore } from '../project/document-store.ts';
import { useProjectStore } from '../project/project-store.ts';
import { useSolveStore } from '../solve/solve-store.ts';
import { useSweepStore } from '../sweep/sweep-store.ts';

type Tab = 'results' | 'probe' | 'sweep' | 'optimize' | 'convergence' | 'problems';

/** The bottom panel's tab. It follows a solve, a run, a dragged line and a faulty file, but never an edit. */
export function useTab(): Ref<Tab> {
  const project = useProjectStore();
  const editing = useDocumentStore();
  const solving = useSolveStore();
  const probes = useProbeStore();
  const optimizing = useRunStore();
  const runs = [
    ['sweep', useSweepStore()],
    ['optimize', optimizing],
  ] as const;

  const tab = ref<Tab>('results');
  let before: Tab = tab.value;
  let hasTyped = false;
  useEventListener('input', () => (hasTyped = true), { capture: true });
  const isTyping = (): boolean =>
    hasTyped && !!document.activeElement?.matches('input[type=text], input:not([type]), textarea');

  watch(
    () => !!solving.progress,
    (isSolving) => {
      if (isSolving) [before, tab.value, hasTyped] = [tab.value, 'convergence', false];
      else if (isTyping()) return;
      else if (solving.setback?.status === 'failed') tab.value = 'problems';
      else if (tab.value === 'convergence') tab.value = before === 'problems' ? 'results' : before;
    },
  );
  for (const [name, store] of runs) {
    watch(
      () => !!store.progress,
      (isRunning) => isRunning && (tab.value = name),
    );
    watch(
      () => store.hasTab,
      (hasTab) => !hasTab && tab.value === name && (tab.value = 'results'),
    );
  }
  watch(
    () => optimizing.canResume && !optimizing.run,
    (isWaiting) => isWaiting && editing.undoLabel === undefined && (tab.value = 'optimize'),
  );
  watch(
    () => probes.line,
    (line) => line && (tab.value = 'probe'),
  );
  watch(
    [() => project.opened, () => project.errors.length > 0],
    ([opened, hasErrors], [earlier]) => {
      const isEdited = editing.undoLabel !== undefined || editing.redoLabel !== undefined;
      if (opened !== earlier || !isEdited) tab.value = hasErrors ? 'problems' : 'results';
    },
    { immediate: true },
  );
  return tab;
}
