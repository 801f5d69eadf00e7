<script setup lang="ts">
import { Pause, Play, RotateCcw } from '@lucide/vue';
import { computed } from 'vue';
import IconButton from '../ui/IconButton.vue';
import { useRunStore } from './run-store.ts';

defineProps<{ isPrimary?: boolean }>();
const running = useRunStore();
const label = computed(() => (running.progress ? 'Pause' : running.canResume ? 'Resume' : 'Optimize'));
</script>

<template>
  <IconButton
    v-if="running.canResume && running.canRun"
    :icon="RotateCcw"
    label="Start afresh"
    @click="running.begin(false)"
  />
  <!-- One button, so that it keeps the keyboard's focus when it turns into Pause. -->
  <button
    type="button"
    class="button"
    :class="isPrimary ? 'primary' : 'quiet'"
    :disabled="!running.progress && !running.canRun"
    @click="running.progress ? running.pause() : running.begin()"
  >
    <component :is="running.progress ? Pause : Play" aria-hidden="true" />{{ label }}
  </button>
</template>
