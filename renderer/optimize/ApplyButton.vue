<script setup lang="ts">
/** Gives the project the values that were found. Only a run that converged offers them as an optimum. */
import { Check } from '@lucide/vue';
import { computed } from 'vue';
import { useRunStore } from './run-store.ts';

const running = useRunStore();
const isOptimum = computed(() => running.run?.results?.status === 'converged');
</script>

<template>
  <button
    type="button"
    class="button"
    :class="{ primary: isOptimum && !running.isApplied }"
    :disabled="running.isStale"
    :title="running.isStale ? 'The project has changed since this run. Undo that, or run again.' : undefined"
    @click="running.apply"
  >
    <template v-if="running.isApplied"><Check aria-hidden="true" />Applied</template>
    <template v-else>{{ isOptimum ? 'Apply' : 'Take as start' }}</template>
  </button>
</template>
