import { watchDebounced } from '@vueuse/core';
import { defineStore } from 'pinia';
import { computed, ref, shallowRef } from 'vue';
import type { Problem } from '../../src/project/problems.ts';
import { useHostStore } from '../host/host-store.ts';
import { watchAndAsk } from '../host/watch-and-ask.ts';
import { useDocumentStore } from '../project/document-store.ts';
import { useProjectStore } from '../project/project-store.ts';
import type { OptimizePlan } from './history.ts';

const QUIET_MILLISECONDS = 150;

/** What the host makes of the `optimize` section: its faults, or whether a run of it waits to be resumed. */
export const usePlanStore = defineStore('optimize-plan', () => {
  const host = useHostStore();
  const project = useProjectStore();
  const editing = useDocumentStore();

  /** What the section still needs. That is no mistake yet. */
  const missing = computed(() => {
    const { variables, minimize, maximize } = editing.document?.optimize ?? {};
    if (!Object.keys(variables ?? {}).length) return 'Pick a face, or tick a parameter.';
    return minimize || maximize ? undefined : 'Choose a goal.';
  });

  const asked = ref(0);
  const question = computed(() =>
    host.status === 'connected' && project.draft && !missing.value
      ? { draft: project.draft, opened: project.opened, count: asked.value }
      : undefined,
  );
  const settled = shallowRef(question.value);
  watchDebounced(question, (latest) => (settled.value = latest), { debounce: QUIET_MILLISECONDS });
  const answer = shallowRef<{
    question: NonNullable<typeof question.value>;
    plan?: OptimizePlan;
    problems: Problem[];
  }>();
  watchAndAsk(
    () => settled.value,
    ({ draft }) => host.calls().planRun('optimize', draft),
    (outcome, { question }) => {
      const plan = outcome.status === 'done' ? (outcome.value as OptimizePlan) : undefined;
      answer.value = { question, plan, problems: outcome.status === 'failed' ? outcome.problems : [] };
    },
  );

  /** The latest answer stays in view until the next comes, so that nothing flickers. */
  const shown = computed(() =>
    question.value && answer.value?.question.opened === project.opened ? answer.value : undefined,
  );
  const ofSection = (problems: Problem[] = []): Problem[] =>
    problems.filter(({ path }) => path.startsWith('optimize') && !project.errors.some((error) => error.path === path));

  return {
    missing,
    plan: computed(() => shown.value?.plan),
    isCurrent: computed(() => !!shown.value && shown.value.question.draft === project.draft),
    errors: computed(() => ofSection(shown.value?.problems)),
    warnings: computed(() => ofSection(shown.value?.plan?.warnings)),
    /** After a run has changed what can be resumed. */
    refresh: (): void => void asked.value++,
  };
});
