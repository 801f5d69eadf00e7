<script setup lang="ts">
import UPlot from 'uplot';
import 'uplot/dist/uPlot.min.css';
import { computed, ref, useTemplateRef, watch } from 'vue';
import { drawingSvg, type Drawing } from '../../src/protocol/drawing.ts';
import { plotDrawing } from '../../src/protocol/plot-svg.ts';
import { ordinateOf, shownCurves, type Plot } from '../../src/protocol/plots.ts';
import { useSolveStore } from '../solve/solve-store.ts';
import { formatNumber } from '../ui/quantity.ts';
import { useThemeStore } from '../ui/theme-store.ts';
import { useSize } from '../ui/use-size.ts';
import { drawingPng } from './drawing-png.ts';
import { pictureEntries, tableEntries, type TableText } from './export-entries.ts';
import ExportMenu from './ExportMenu.vue';
import { plotData, plotOptions } from './plot-options.ts';

/** `table` gives the plot's data. Unless it is told otherwise, the plot `isStale` if the latest solve is. */
const {
  name,
  series,
  table,
  startsLog,
  isStale = undefined,
} = defineProps<{
  name: string;
  series: Plot;
  table: TableText;
  startsLog?: boolean;
  isStale?: boolean;
}>();

const themes = useThemeStore();
const area = useTemplateRef('area');
const legend = useTemplateRef('legend');
const size = useSize(area);
const allowsLog = computed(() => !shownCurves(series, true).some(({ values }) => values.some((value) => value <= 0)));
const wantsLog = ref(startsLog);
const isLog = computed(() => wantsLog.value && allowsLog.value);
let plot: UPlot | undefined;

/** While this stays, new values go into the plot that there is. */
const layout = computed(() => {
  const { abscissa, errors } = series;
  const labels = shownCurves(series, isLog.value).map(({ label }) => label);
  return JSON.stringify([
    themes.theme,
    isLog.value,
    abscissa.label,
    abscissa.isLog,
    ordinateOf(series),
    labels,
    !errors,
    series.backdrop?.length,
  ]);
});

watch(
  [area, layout],
  ([element], _, onCleanup) => {
    if (!element) return;
    const options = plotOptions(series, isLog.value, element);
    const mount = (_plot: UPlot, rows: HTMLElement): void => legend.value?.replaceChildren(rows);
    plot = new UPlot({ ...options, legend: { mount } }, plotData(series, isLog.value), element);
    onCleanup(() => plot?.destroy());
  },
  { flush: 'post' },
);
watch(
  () => series,
  () => plot?.setData(plotData(series, isLog.value)),
  { flush: 'post' },
);
watch(size, (latest) => plot?.setSize(latest));

const errorText = computed(() => {
  if (!series.errors) return undefined;
  const greatest = series.errors.reduce((a, b) => Math.max(a, b));
  const isEven = series.errors.every((error) => error === greatest);
  return `${isEven ? '' : 'Up to '}± ${formatNumber(greatest, 2)} ${series.unit}`;
});

/** As it is zoomed. */
function drawing(): Drawing {
  const { min, max } = plot?.scales.x ?? {};
  const title = (isStale ?? useSolveStore().isStale) ? `${name} (stale)` : name;
  return plotDrawing(series, { title, isLog: isLog.value, range: min! < max! ? [min!, max!] : undefined });
}
const items = computed(() => [
  ...pictureEntries(name, { png: () => drawingPng(drawing()), svg: () => drawingSvg(drawing()) }),
  'separator' as const,
  ...tableEntries(name, table),
]);
</script>

<template>
  <figure>
    <div ref="area" class="area" role="img" :aria-label="`Plot of ${name}`" />
    <div class="side">
      <div class="row name">
        <span class="spacer ellipsis" :title="name">{{ name }}</span>
        <ExportMenu :name :items />
      </div>
      <p v-if="series.note" class="muted note">{{ series.note }}</p>
      <p v-if="errorText" class="muted note">{{ errorText }}</p>
      <label class="row"><input v-model="wantsLog" type="checkbox" :disabled="!allowsLog" />Log scale</label>
      <div ref="legend" />
    </div>
  </figure>
</template>

<style scoped>
figure {
  display: grid;
  grid-template: minmax(0, 1fr) / minmax(0, 1fr) 150px;
}

.area {
  overflow: hidden;
}

.side {
  overflow: hidden auto;
}

.name {
  gap: 0;
  margin: 2px 4px 0;
  font-weight: 600;
}

.note {
  margin: 0 4px 2px;
  font-size: 12px;
}

label {
  margin: 0 4px 2px;
  font-size: 12px;
}

figure :deep(.u-legend) {
  margin: 0;
  font-size: 12px;
  text-align: start;
}

figure :deep(.u-series) {
  display: block;
  white-space: nowrap;
}

figure :deep(.u-series > *) {
  padding: 0 4px;
  font-weight: normal;
}

figure :deep(:is(.u-series:first-child .u-marker, .u-series.edge)) {
  display: none;
}

/* The abscissa's row is a readout, and means nothing without the pointer. */
.area:not(:hover) + .side :deep(.u-series:first-child) {
  visibility: hidden;
}

figure :deep(.u-inline .u-series th::after) {
  content: none;
}

figure :deep(.u-marker) {
  width: 12px;
  height: 0;
  border-width: 1px !important;
}
</style>
