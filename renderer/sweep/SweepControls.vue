<script setup lang="ts">
/** The state of the sweep and its buttons, for the bar of the results. */
import { computed } from 'vue';
import { lineOutputsOf, sweepLineTable, sweepTable } from '../../src/protocol/sweep-tables.ts';
import { tableEntries } from '../results/export-entries.ts';
import ExportMenu from '../results/ExportMenu.vue';
import type { MenuEntry } from '../ui/menu.ts';
import { useSweepStore } from './sweep-store.ts';
import SweepButton from './SweepButton.vue';

const sweeping = useSweepStore();

const counts = computed(() => {
  const { progress, sweep } = sweeping;
  if (progress || !sweep) return progress;
  const ended = sweep.points.filter((point) => point !== undefined);
  const failed = ended.filter(({ status }) => status === 'failed').length;
  return { total: sweep.points.length, finished: ended.length, failed };
});

const exports = computed((): MenuEntry[] => {
  const { sweep } = sweeping;
  if (!sweep) return [];
  const lines = lineOutputsOf(sweep).map((name) => ({
    label: `Along ${name}`,
    items: tableEntries(name, (delimiter) => sweepLineTable(sweep, name, delimiter)),
  }));
  return [...tableEntries('sweep', (delimiter) => sweepTable(sweep, delimiter)), ...lines];
});
</script>

<template>
  <span v-if="sweeping.isStale" class="badge warning">Stale: run again</span>
  <span v-else-if="counts?.failed && !sweeping.progress" class="badge error">{{ counts.failed }} failed</span>
  <span role="status" aria-label="Sweep" class="muted ellipsis">
    {{ counts && `${counts.finished} of ${counts.total} done` }}
  </span>
  <progress
    v-if="sweeping.progress"
    aria-label="Points done"
    :value="sweeping.progress.finished"
    :max="sweeping.progress.total"
  />
  <ExportMenu v-else-if="sweeping.sweep" name="the sweep" :items="exports" />
  <SweepButton class="quiet" />
</template>

<style scoped>
progress {
  flex: 0 1 90px;
  min-width: 30px;
  height: 12px;
}
</style>
