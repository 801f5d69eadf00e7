<script setup lang="ts">
/** Says what to click, and lists the faces for the keyboard and for those that are out of sight. */
import { useEventListener } from '@vueuse/core';
import { computed, onMounted, useTemplateRef } from 'vue';
import { useFormStore } from '../model/form-store.ts';
import { useProblemStore } from '../model/problem-store.ts';
import ChoiceSelect from '../properties/ChoiceSelect.vue';
import { useFaceStore } from './face-store.ts';
import { describeSite } from './faces.ts';

const [form, faces, problems] = [useFormStore(), useFaceStore(), useProblemStore()];
const root = useTemplateRef('root');
const noun = computed(() => (form.project.dimension === '3d' ? 'face' : 'side'));
const options = computed(() => [
  { value: '', text: 'or choose from the list', disabled: true },
  ...faces.candidates.map((site) => ({
    value: site.id,
    text: describeSite(site, form.project),
    group: form.project.bodies[site.body].name,
  })),
]);

const point = (id: string): void =>
  void (faces.pointed = { site: faces.candidates.find((site) => site.id === id)!, copy: 0 });

/** The picker is about to go, and would take the focus with it. */
function leave(action: () => void): void {
  action();
  if (!faces.isPicking) problems.sought = { path: ['optimize', 'variables'] };
}

onMounted(() => root.value?.querySelector<HTMLElement>('select, button')?.focus());
useEventListener(
  'keydown',
  (event) => {
    if (event.key !== 'Escape') return;
    event.stopPropagation();
    leave(faces.stopPicking);
  },
  { capture: true },
);
</script>

<template>
  <div ref="root" class="row picker" role="group" aria-label="Pick a face">
    <template v-if="faces.candidates.length">
      <strong>Click a {{ noun }}</strong>
      <ChoiceSelect aria-label="Face" :value="faces.pointed?.site.id ?? ''" :options @choose="point" />
      <button type="button" class="button" :disabled="!faces.pointed" @click="leave(() => faces.pick(faces.pointed!))">
        Make free-form
      </button>
    </template>
    <span v-else
      >Only a straight side, or a face of a box, cylinder or extrusion, can be free-form. There is none.</span
    >
    <button type="button" class="button" @click="leave(faces.stopPicking)">Cancel</button>
  </div>
</template>

<style scoped>
.picker {
  flex-wrap: wrap;
}

select {
  width: 210px;
}
</style>
