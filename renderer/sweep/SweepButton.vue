<script setup lang="ts">
import { Play, Square } from '@lucide/vue';
import { computed } from 'vue';
import { useSweepStore } from './sweep-store.ts';

const sweeping = useSweepStore();
const label = computed(() => {
  if (sweeping.progress) return 'Cancel sweep';
  return sweeping.isUnfinished && !sweeping.isStale ? 'Resume sweep' : 'Run sweep';
});
</script>

<template>
  <!-- One button, so that it keeps the keyboard's focus when it turns into Cancel. -->
  <button
    type="button"
    class="button"
    :disabled="!sweeping.progress && !sweeping.canRun"
    @click="sweeping.progress ? sweeping.cancel() : sweeping.run()"
  >
    <component :is="sweeping.progress ? Square : Play" aria-hidden="true" />{{ label }}
  </button>
</template>
