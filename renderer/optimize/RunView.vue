<script setup lang="ts">
/** The optimization as it goes on: its latest figures or its ending, beside a plot of its steps. */
import { useElementSize } from '@vueuse/core';
import { computed, ref, useTemplateRef } from 'vue';
import ChoiceSelect from '../properties/ChoiceSelect.vue';
import LinePlot from '../results/LinePlot.vue';
import ProblemList from '../results/ProblemList.vue';
import { figure, profilesOf } from './ending.ts';
import EndingSummary from './EndingSummary.vue';
import { failuresOf, historyPlot, historyTable, marginTraces, tracesOf } from './history.ts';
import { withDesign } from './outlines.ts';
import { usePlanStore } from './plan-store.ts';
import ProfilePlot from './ProfilePlot.vue';
import { useRunStore } from './run-store.ts';

const [running, planning] = [useRunStore(), usePlanStore()];
const plan = computed(() => running.run?.plan);
const designs = computed(() => running.run?.designs ?? []);

const problems = computed(() =>
  [...(running.isStale ? [] : (running.run?.problems ?? [])), ...(running.run ? [] : planning.errors)].map(
    (problem) => ({
      ...problem,
      kind: 'error' as const,
    }),
  ),
);
const nextStep = computed(() => {
  if (running.progress) return 'Meshing and solving the first design…';
  if (running.canResume) return 'A run of this project was paused or cut short. Resume goes on where it stopped.';
  return planning.missing
    ? `Select Optimization in the tree. ${planning.missing}`
    : 'Press Optimize to begin the search.';
});

const plotted = ref('0');
const traces = computed(() => (plan.value ? tracesOf(plan.value) : []));
const trace = computed(() => traces.value[Number(plotted.value)] ?? traces.value[0]);
const series = computed(() => historyPlot(designs.value, trace.value));
const profiles = computed(() => {
  const { run, latest } = running;
  const values = run?.results?.parameters ?? latest?.parameters;
  return values && run?.plan
    ? profilesOf([run.document, withDesign(run.document, run.plan.variables, values)], ['Before', 'Latest'])
    : [];
});
/** Where there is room, the profile stands beside the steps, and else it can be chosen in their place. */
const { width } = useElementSize(useTemplateRef<HTMLElement>('root'));
const isWide = computed(() => width.value > 1000 && profiles.value.length > 0);
const plots = computed(() => [
  ...optionsOf(traces.value.map(({ label }) => label)),
  ...(profiles.value.length && !isWide.value ? [{ value: 'profile', text: 'Profile of the face' }] : []),
]);
const shown = computed(() => (plots.value.some(({ value }) => value === plotted.value) ? plotted.value : '0'));
const failures = computed(() => failuresOf(designs.value));
const margins = computed(() => {
  const { latest } = running;
  return latest && plan.value ? marginTraces(plan.value).map(({ label, of }) => ({ label, margin: of(latest) })) : [];
});
const optionsOf = (texts: string[]) => texts.map((text, k) => ({ value: String(k), text }));
</script>

<template>
  <ProblemList v-if="problems.length" :problems />
  <div v-if="plan && designs.some(({ length }) => length)" ref="root" class="run">
    <div class="side" role="group" aria-label="State of the search" tabindex="0">
      <EndingSummary v-if="running.run?.results" :results="running.run.results" :document="running.run.document" />
      <template v-else>
        <ChoiceSelect
          v-if="plan.starts > 1"
          aria-label="Start that is shown"
          :value="String(running.start)"
          :options="optionsOf(designs.map((_, start) => `Start ${start}`))"
          @choose="running.start = Number($event)"
        />
        <dl class="figures">
          <dt>Step</dt>
          <dd>{{ running.latest?.iteration ?? '–' }}</dd>
          <dt>Designs tried</dt>
          <dd>{{ designs[running.start].length }}</dd>
          <dt>Cost</dt>
          <dd>{{ figure(running.latest?.objective) }}</dd>
          <template v-for="({ label, margin }, k) in margins" :key="k">
            <dt class="ellipsis" :title="label">{{ label }}</dt>
            <dd :class="{ missed: margin < 0 }">{{ margin < 0 ? `Off by ${figure(-margin, 2)}` : 'Met' }}</dd>
          </template>
        </dl>
        <p class="muted note">On the search’s own mesh, and not confirmed.</p>
      </template>
      <details v-if="failures.length" class="note">
        <summary class="missed">{{ failures.length }} failed {{ failures.length > 1 ? 'designs' : 'design' }}</summary>
        <p v-for="{ name, reason } in failures" :key="name">
          <b>{{ name }}.</b> {{ reason }}
        </p>
      </details>
    </div>
    <div v-if="series.curves.length" class="plot">
      <ChoiceSelect aria-label="Plotted quantity" :value="shown" :options="plots" @choose="plotted = $event" />
      <ProfilePlot v-if="shown === 'profile'" :profiles :is-stale="running.isStale" />
      <LinePlot
        v-else
        :key="plotted"
        :name="`${trace.symbol} by step`"
        :series
        :starts-log="trace === traces[0] && plan.sense === 'minimize'"
        :is-stale="running.isStale"
        :table="(delimiter) => historyTable(plan!, designs, delimiter)"
      />
    </div>
    <ProfilePlot v-if="isWide" :profiles :is-stale="running.isStale" />
  </div>
  <p v-else-if="!problems.length" class="empty">{{ nextStep }}</p>
</template>

<style scoped>
.run {
  display: grid;
  grid-template: minmax(0, 1fr) / clamp(230px, 22%, 380px);
  grid-auto-columns: minmax(0, 1fr);
  grid-auto-flow: column;
  height: 100%;
  min-height: 130px;
}

.side {
  display: flex;
  flex-direction: column;
  gap: 6px;
  padding: 8px 12px;
  overflow: hidden auto;
  border-right: 1px solid var(--border);
  overflow-wrap: anywhere;
}

.side > * {
  flex: none;
}

.figures {
  display: grid;
  grid-template-columns: minmax(0, 1fr) max-content;
  gap: 2px 12px;
  margin: 0;
}

dt {
  color: var(--muted);
}

dd {
  margin: 0;
  text-align: end;
}

.note {
  font-size: 12px;
}

.missed {
  color: var(--warning);
}

.plot {
  display: grid;
  grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
}

.plot > select {
  justify-self: start;
  max-width: calc(100% - 16px);
  height: 22px;
  margin: 4px 8px 0;
  font-size: 12px;
}
</style>
