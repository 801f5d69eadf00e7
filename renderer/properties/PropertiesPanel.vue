<script setup lang="ts">
import { ChevronRight, Library } from '@lucide/vue';
import { computed, useTemplateRef, watch } from 'vue';
import { unassigned } from '../../src/project/materials/unassigned.ts';
import { formatPath } from '../../src/project/names.ts';
import { useMaterialEditorStore } from '../materials/editor-store.ts';
import MaterialEditor from '../materials/MaterialEditor.vue';
import MaterialSelect from '../materials/MaterialSelect.vue';
import { useFormStore } from '../model/form-store.ts';
import { useProblemStore } from '../model/problem-store.ts';
import { useSelectionStore } from '../model/selection-store.ts';
import { ancestorsOf, nodeFor } from '../model/tree-nodes.ts';
import OptimizeForm from '../optimize/OptimizeForm.vue';
import { useDocumentStore } from '../project/document-store.ts';
import SweepForm from '../sweep/SweepForm.vue';
import FieldRow from './FieldRow.vue';
import PlaceForm from './PlaceForm.vue';

const editing = useDocumentStore();
const form = useFormStore();
const selection = useSelectionStore();
const problems = useProblemStore();
const materialEditor = useMaterialEditorStore();
const fields = useTemplateRef('fields');

const node = computed(() => nodeFor(form.project, selection.path ?? []));
const count = computed(() => new Set(selection.paths.map((path) => nodeFor(form.project, path).id)).size);
const bodies = computed(() => [
  ...new Set(selection.paths.flatMap(([key, at]) => (key === 'bodies' && typeof at === 'number' ? at : []))),
]);

const waiting = computed(() => form.project.bodies.filter(({ material }) => material === unassigned));
/** With nothing selected, as after an import, with the list of bodies, or with one of those bodies. */
const offersWaiting = computed(() => {
  const { id, place } = node.value;
  const isAbout = id === '' || id === 'bodies' || waiting.value.some((body) => body === place.value);
  return waiting.value.length > 1 && count.value < 2 && isAbout;
});

/** A material or a circuit keeps its form, and so the focus, while it is renamed. */
const formKey = computed(() => {
  const [section, name] = node.value.place.path;
  const names = Object.keys(node.value.parent?.place.value ?? {});
  return typeof name === 'string' && !node.value.place.key
    ? `${String(section)} ${names.indexOf(name)}`
    : node.value.id;
});

watch(
  () => problems.sought,
  (sought) => {
    if (!sought || !fields.value) return;
    const marked = [...fields.value.querySelectorAll<HTMLElement>('[data-path]')];
    const ids = sought.path.map((_, dropped) => formatPath(sought.path.slice(0, sought.path.length - dropped)));
    const field = ids.flatMap((id) => marked.findLast(({ dataset }) => dataset.path === id) ?? [])[0] ?? fields.value;
    const controls = 'input, select, textarea, button:enabled';
    (field.matches(controls) ? field : field.querySelector<HTMLElement>(controls))?.focus();
    problems.sought = undefined;
  },
  { flush: 'post' },
);
</script>

<template>
  <!-- Delete, pressed on a control here, must not delete what is being edited. -->
  <section aria-label="Properties" @keydown.delete.stop>
    <template v-if="editing.document">
      <header class="row">
        <template v-for="{ id, label, place } in count > 1 ? [] : ancestorsOf(node).slice(-2)" :key="id">
          <button type="button" class="muted ellipsis crumb" @click="selection.select(place.path)">{{ label }}</button>
          <ChevronRight class="muted" aria-hidden="true" />
        </template>
        <h2 class="ellipsis">{{ count > 1 ? `${count} items` : node.label }}</h2>
      </header>
      <div ref="fields" :key="formKey" class="form fields">
        <button v-if="offersWaiting" type="button" class="button" @click="selection.selectMaterial(unassigned)">
          Select all {{ waiting.length }} without a material
        </button>
        <template v-if="count > 1">
          <FieldRow v-if="bodies.length" v-slot="{ control }" label="Material">
            <MaterialSelect v-bind="control" :bodies />
          </FieldRow>
          <p class="form-hint">Select one item to see all of its properties.</p>
        </template>
        <template v-else>
          <p v-if="node.place.path.length === 1 && node.place.node.kind !== 'variants'" class="form-hint">
            {{ node.place.key?.description }}
          </p>
          <SweepForm v-if="node.id === 'sweep'" />
          <OptimizeForm v-else-if="node.id === 'optimize'" />
          <PlaceForm v-else :place="node.place" />
          <button
            v-if="node.place.path[0] === 'materials'"
            type="button"
            class="button"
            @click="materialEditor.open(node.place.path[1] as string)"
          >
            <Library aria-hidden="true" />Material editor…
          </button>
        </template>
      </div>
      <MaterialEditor v-if="materialEditor.isOpen" />
    </template>
  </section>
</template>

<style scoped>
section {
  display: flex;
  flex-direction: column;
  height: 100%;
}

header {
  flex: none;
  gap: 2px;
  height: 36px;
  padding: 0 12px;
  border-bottom: 1px solid var(--border);
}

h2 {
  flex-shrink: 0.2;
  font-weight: 600;
}

.crumb:hover {
  color: var(--accent);
}

.fields {
  padding: 10px 12px 24px;
  overflow: hidden auto;
  /* A form may have a footer that stays in view. */
  scroll-padding-bottom: 48px;
}
</style>
