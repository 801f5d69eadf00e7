<script setup lang="ts">
/** One number of an output against one parameter, with a curve for each value of the others. */
import { computed, ref, watch } from 'vue';
import { parameterText } from '../../src/project/sweep.ts';
import type { Measure } from '../../src/protocol/sweep-measures.ts';
import { longestAxis, sweepPlot } from '../../src/protocol/sweep-plots.ts';
import { sweepTable } from '../../src/protocol/sweep-tables.ts';
import type { Sweep } from '../../src/protocol/sweep.ts';
import ChoiceSelect, { type Option } from '../properties/ChoiceSelect.vue';
import LinePlot from '../results/LinePlot.vue';

const { sweep, measures } = defineProps<{ sweep: Sweep; measures: Measure[]; isStale: boolean }>();

const chosen = ref<{ title?: string; across?: string }>({});
/** By axis, the one value that is shown. */
const held = ref<(number | undefined)[]>([]);
watch(
  () => JSON.stringify(sweep.axes),
  () => (held.value = []),
);

/** At first, the greatest number of the first output, since a component may be mere noise. */
const measure = computed(() => {
  const sizeOf = ({ values }: Measure): number => values.reduce((sum, value) => sum + (Math.abs(value) || 0), 0);
  const [greatest] = measures
    .filter(({ output }) => output === measures[0].output)
    .sort((a, b) => sizeOf(b) - sizeOf(a));
  return measures.find(({ title }) => title === chosen.value.title) ?? greatest;
});
const across = computed(() => {
  const found = sweep.axes.findIndex(({ name }) => name === chosen.value.across);
  return found < 0 ? longestAxis(sweep.axes) : found;
});
const series = computed(() => sweepPlot(sweep.axes, measure.value, across.value, held.value));

const optionsOf = (texts: string[]): Option[] => texts.map((text) => ({ value: text, text }));
const others = computed(() =>
  sweep.axes.flatMap(({ name, values, unit }, axis) => {
    if (axis === across.value || values.length < 2) return [];
    const each = values.map((value, step) => ({
      value: String(step),
      text: `${name} = ${parameterText(value, unit)}`,
    }));
    return { name, axis, options: [{ value: '', text: `every ${name}` }, ...each] };
  }),
);
</script>

<template>
  <div class="plot">
    <div class="row choices">
      <ChoiceSelect
        aria-label="Plotted output"
        :value="measure.title"
        :options="optionsOf(measures.map(({ title }) => title))"
        @choose="chosen.title = $event"
      />
      <template v-if="sweep.axes.length > 1">
        <span class="muted">against</span>
        <ChoiceSelect
          aria-label="Parameter along the plot"
          :value="sweep.axes[across].name"
          :options="optionsOf(sweep.axes.map(({ name }) => name))"
          @choose="chosen.across = $event"
        />
        <span v-if="others.length" class="muted">for</span>
      </template>
      <ChoiceSelect
        v-for="{ name, axis, options } in others"
        :key="name"
        :aria-label="`Curves for ${name}`"
        :value="String(held[axis] ?? '')"
        :options
        @choose="held[axis] = $event ? Number($event) : undefined"
      />
    </div>
    <LinePlot :name="measure.title" :series :is-stale :table="(delimiter) => sweepTable(sweep, delimiter)" />
  </div>
</template>

<style scoped>
.plot {
  display: grid;
  grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
}

.choices {
  padding: 4px 8px 0;
  font-size: 12px;
}

.choices > select {
  height: 22px;
}

.plot > figure {
  grid-template-columns: minmax(0, 1fr) clamp(190px, 30%, 280px);
}
</style>
