<script setup lang="ts">
/** The results of the sweep: its table and its plot, side by side where there is room. */
import { computed } from 'vue';
import { measuresOf } from '../../src/protocol/sweep-measures.ts';
import ProblemList from '../results/ProblemList.vue';
import { useSweepStore } from './sweep-store.ts';
import SweepPlot from './SweepPlot.vue';
import SweepTable from './SweepTable.vue';

const sweeping = useSweepStore();
const measures = computed(() => (sweeping.sweep ? measuresOf(sweeping.sweep) : []));
const problems = computed(() =>
  [...sweeping.errors, ...sweeping.section.errors].map((problem) => ({ ...problem, kind: 'error' as const })),
);
</script>

<template>
  <ProblemList v-if="problems.length" :problems />
  <div v-if="sweeping.sweep" class="sweep">
    <SweepPlot v-if="measures.length" class="drawn" :sweep="sweeping.sweep" :measures :is-stale="sweeping.isStale" />
    <SweepTable class="listed" :sweep="sweeping.sweep" :measures />
  </div>
  <p v-else-if="!problems.length" class="empty">Run the sweep to solve every combination of its values.</p>
</template>

<style scoped>
/* The table's headings show that there is one. */
.drawn {
  height: clamp(150px, 100cqh - 28px, 420px);
  border-bottom: 1px solid var(--border);
}

@container (width > 960px) {
  .sweep {
    display: flex;
    height: 100%;
  }

  .sweep > * {
    flex: 1;
    min-width: 0;
  }

  .drawn {
    height: auto;
    border-right: 1px solid var(--border);
    border-bottom: 0;
  }

  .listed {
    overflow: auto;
  }
}
</style>
