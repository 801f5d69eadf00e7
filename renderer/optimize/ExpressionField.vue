<script setup lang="ts">
/** A goal or a constraint as text, over as many lines as it needs, with its faults below it. The slot is beside it. */
import { useTextareaAutosize } from '@vueuse/core';
import { computed, useTemplateRef, watch } from 'vue';
import { formatPath, type Path } from '../../src/project/names.ts';
import { useProblemStore } from '../model/problem-store.ts';
import FieldNotes from '../properties/FieldNotes.vue';

const { text, path } = defineProps<{ text: string; label: string; path: Path; placeholder?: string }>();
const emit = defineEmits<{ commit: [typed: string] }>();

const problems = useProblemStore();
const notes = computed(() => problems.under(path));
const { input } = useTextareaAutosize({ element: useTemplateRef<HTMLTextAreaElement>('area') });
const reset = (): void => void (input.value = text);
watch(() => text, reset, { immediate: true });

function commit(): void {
  const typed = input.value.replace(/\s+/g, ' ').trim();
  reset();
  if (typed !== text) emit('commit', typed);
}
</script>

<template>
  <div class="form" :data-path="formatPath(path)">
    <div class="row expression">
      <textarea
        ref="area"
        v-model="input"
        class="input"
        rows="1"
        spellcheck="false"
        :placeholder
        :aria-label="label"
        :aria-invalid="notes[0]?.severity === 'error' || undefined"
        :aria-description="notes.map(({ message }) => message).join(' ') || undefined"
        @blur="commit"
        @keydown.enter.prevent="commit"
        @keydown.escape="reset"
      />
      <slot />
    </div>
    <FieldNotes :notes />
  </div>
</template>

<style scoped>
.expression {
  gap: 2px;
  align-items: start;
}

textarea {
  min-height: var(--control);
  padding: 4px 7px;
  overflow: hidden;
  color: inherit;
  font:
    12px/16px ui-monospace,
    Consolas,
    monospace;
  resize: none;
}
</style>
