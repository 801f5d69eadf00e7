import { useThrottleFn } from '@vueuse/core';
import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import type { Problem } from '../../src/project/problems.ts';
import { parametersAt, pointCount, pointText } from '../../src/project/sweep.ts';
import type { RunProgress } from '../../src/protocol/runs.ts';
import type { Sweep } from '../../src/protocol/sweep.ts';
import { useHostStore } from '../host/host-store.ts';
import { useDocumentStore } from '../project/document-store.ts';
import { useProjectStore } from '../project/project-store.ts';
import { showToast } from '../ui/toasts.ts';
import { readSweep } from './sweep-entries.ts';

const REDRAW_MILLISECONDS = 250;

export const useSweepStore = defineStore('sweep', () => {
  const host = useHostStore();
  const project = useProjectStore();
  const editing = useDocumentStore();

  /** The latest sweep, as far as it has come. */
  const sweep = shallowRef<Sweep>();
  /** Only while it runs. */
  const progress = shallowRef<RunProgress>();
  const failure = shallowRef<{ input: string; problems: Problem[] }>();
  const sweptInput = ref<string>();
  let [askedInput, points]: [string, Sweep['points']] = ['', []];

  const section = computed(() => (editing.document ? readSweep(editing.document) : { errors: [] }));
  /** What the results depend on. The project's own values of the swept parameters are no part of that. */
  const input = computed(() => {
    const { parameters = {}, sweep = {}, optimize, name, description, ...rest } = editing.document ?? {};
    const fixed = Object.entries(parameters).filter(([parameter]) => !Object.hasOwn(sweep, parameter));
    return JSON.stringify([rest, fixed, section.value.axes]);
  });
  const isStale = computed(() => sweep.value !== undefined && sweptInput.value !== input.value);
  const isUnfinished = computed(() => !!sweep.value?.points.includes(undefined));
  const hasTab = computed(() => !!(editing.document?.sweep ?? sweep.value ?? progress.value));
  const canRun = computed(() => !!section.value.axes && !progress.value && host.status === 'connected');
  const errors = computed(() => (failure.value?.input === input.value ? failure.value.problems : []));

  const show = (): void => void (sweep.value &&= { ...sweep.value, points: [...points] });
  const showSoon = useThrottleFn(show, REDRAW_MILLISECONDS, true);

  host.on('run', (event) => {
    if (event.kind !== 'sweep' || !progress.value) return;
    if (event.type === 'progress') progress.value = event.progress;
    else if (event.type === 'note') showToast(event.text);
    else if (event.type === 'point') {
      points[event.index] = event.point;
      void showSoon();
    } else if (event.plan.kind === 'sweep') {
      const { dimension, axes } = event.plan;
      points = Array.from({ length: pointCount(axes) }, () => undefined);
      [sweep.value, sweptInput.value] = [{ dimension, axes, points: [...points] }, askedInput];
    }
  });

  /** Points that an earlier run of this very project has solved before it was stopped are not solved again. */
  async function run(): Promise<void> {
    if (!canRun.value || !project.draft) return;
    const { opened } = project;
    [askedInput, failure.value] = [input.value, undefined];
    progress.value = { total: pointCount(section.value.axes!), finished: 0, failed: 0, running: 0 };
    const outcome = await host.calls().sweep(project.draft, true);
    if (opened !== project.opened) return;
    progress.value = undefined;
    if (outcome.status === 'failed') failure.value = { input: askedInput, problems: outcome.problems };
    show();
  }

  const cancel = (): void => void (progress.value && host.calls().pauseRun('sweep'));

  const valuesAt = (point: number): [string, number | string][] =>
    Object.entries(parametersAt(sweep.value!.axes, point, 'written'));
  const isApplied = (point: number): boolean =>
    valuesAt(point).every(([name, value]) => editing.document?.parameters?.[name] === value);

  function apply(point: number): void {
    const gone = valuesAt(point).find(([name]) => !Object.hasOwn(editing.document?.parameters ?? {}, name));
    if (gone) return showToast(`The project has no parameter "${gone[0]}" any more.`, 'error');
    editing.edit(`Apply ${pointText(sweep.value!.axes, point)}`, ({ parameters }) =>
      Object.assign(parameters!, Object.fromEntries(valuesAt(point))),
    );
  }

  watch(
    () => project.opened,
    () => (sweep.value = progress.value = failure.value = undefined),
    { flush: 'sync' },
  );

  return { section, sweep, progress, errors, isStale, isUnfinished, hasTab, canRun, run, cancel, isApplied, apply };
});
