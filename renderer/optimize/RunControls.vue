<script setup lang="ts">
/** The state of the optimization and its buttons, for the bar of the results. */
import { computed } from 'vue';
import { runProgressText } from '../../src/protocol/runs.ts';
import { useRunStore } from './run-store.ts';
import RunButtons from './RunButtons.vue';

const running = useRunStore();
const state = computed(() => {
  const { run, progress, canResume } = running;
  if (progress) return progress.total > 1 ? runProgressText(progress, 'start') : 'Running';
  return run?.problems ? 'Failed' : run?.results ? 'Ended' : canResume ? 'Paused' : '';
});
</script>

<template>
  <span v-if="running.isStale" class="badge warning">Stale: run again</span>
  <span role="status" aria-label="Optimization" class="muted ellipsis">{{ state }}</span>
  <RunButtons />
</template>
