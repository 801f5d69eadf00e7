import { defineStore } from 'pinia';
import { computed, reactive, ref, shallowRef, watch } from 'vue';
import { comparablePreconditioners, needsLevels, type PreconditionerName } from '../../src/project/preconditioners.ts';
import type { Problem } from '../../src/project/problems.ts';
import {
  DEFAULT_TIME_LIMIT,
  fastestOf,
  MOST_TIME_LIMIT,
  type ComparisonProgress,
} from '../../src/protocol/comparison.ts';
import { useHostStore } from '../host/host-store.ts';
import { useDocumentStore } from '../project/document-store.ts';
import { useProjectStore } from '../project/project-store.ts';

export const useCompareStore = defineStore('compare', () => {
  const [host, project, editing] = [useHostStore(), useProjectStore(), useDocumentStore()];

  const isOpen = ref(false);
  const isRunning = ref(false);
  const settings = reactive({ timeLimit: String(DEFAULT_TIME_LIMIT), refine: false });
  const leftOut = reactive(new Set<PreconditionerName>());
  /** Of the running comparison, or else of the last. */
  const progress = shallowRef<ComparisonProgress>();
  const errors = shallowRef<Problem[]>([]);
  const picked = ref<PreconditionerName>();
  /** The `problem` that the figures are of. */
  const measured = ref('');

  const names = computed(() => {
    const { model } = project;
    return model ? comparablePreconditioners({ dimension: model.dimension }) : [];
  });
  const isAvailable = (name: PreconditionerName): boolean => settings.refine || !needsLevels(name);
  const chosen = computed(() => names.value.filter((name) => isAvailable(name) && !leftOut.has(name)));
  const timeLimit = computed(() => {
    const seconds = Number(settings.timeLimit);
    return seconds > 0 && seconds <= MOST_TIME_LIMIT ? seconds : undefined;
  });
  const canRun = computed(
    () => !isRunning.value && !project.errors.length && chosen.value.length > 0 && !!timeLimit.value,
  );

  const results = computed(() => progress.value?.done ?? []);
  const fastest = computed(() => fastestOf(results.value));
  const shown = computed(
    () => results.value.find(({ method }) => method === picked.value) ?? fastest.value ?? results.value[0],
  );
  const inUse = computed(() => editing.document?.solver?.preconditioner ?? 'auto');
  /** The project, but for what has no bearing on the figures. */
  const problem = computed(() => {
    const { solver, outputs: _outputs, ...rest } = editing.document ?? {};
    return JSON.stringify([rest, solver?.tolerance]);
  });
  const isStale = computed(() => results.value.length > 0 && measured.value !== problem.value);

  async function run(): Promise<void> {
    if (!canRun.value) return;
    const { opened } = project;
    forget();
    [isRunning.value, measured.value] = [true, problem.value];
    const asked = { methods: chosen.value, timeLimit: timeLimit.value, refine: settings.refine };
    const outcome = await host.calls().compareSolvers(project.draft!, asked);
    isRunning.value = false;
    if (opened !== project.opened) return forget();
    if (outcome.status === 'failed') errors.value = outcome.problems;
    if (outcome.status === 'done') progress.value = { system: outcome.value, done: outcome.value.methods, waiting: [] };
    else if (progress.value) progress.value = { ...progress.value, waiting: [] };
  }

  function forget(): void {
    [progress.value, errors.value, picked.value] = [undefined, [], undefined];
  }

  function stop(): void {
    if (isRunning.value) void host.calls().cancelComparison();
  }

  function close(): void {
    stop();
    isOpen.value = false;
  }

  const adopt = (name: PreconditionerName): void =>
    editing.edit(`Use ${name}`, (draft) => ((draft.solver ??= {}).preconditioner = name));

  host.on('comparisonProgress', (latest) => (progress.value = latest));
  watch(
    () => project.opened,
    () => (close(), forget()),
  );

  return {
    ...{ isOpen, isRunning, settings, leftOut, progress, errors, picked },
    ...{ names, chosen, timeLimit, canRun, results, fastest, shown, inUse, isStale },
    ...{ isAvailable, run, stop, close, adopt },
  };
});
