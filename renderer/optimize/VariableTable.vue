<script setup lang="ts">
/** Parameters, each with a tick that makes it a variable, its value and its bounds. */
import { computed } from 'vue';
import { formatPath, type Path } from '../../src/project/names.ts';
import type { Written } from '../geometry/written.ts';
import { useFormStore } from '../model/form-store.ts';
import { useProblemStore } from '../model/problem-store.ts';
import { useDocumentStore } from '../project/document-store.ts';
import { setAt, valueAt } from '../project/paths.ts';
import FieldNotes from '../properties/FieldNotes.vue';
import QuantityInput from '../properties/QuantityInput.vue';
import { useFaceStore } from './face-store.ts';
import { boundsOf, removeVariable, sectionOf, startingBounds } from './variables.ts';

const { names } = defineProps<{ names: string[] }>();
const [form, editing, problems, faces] = [useFormStore(), useDocumentStore(), useProblemStore(), useFaceStore()];

const rows = computed(() =>
  names.map((name) => {
    const variable = ['optimize', 'variables', name];
    const cell = (label: string, path: Path) => ({
      ...{ label: `${label} of ${name}`, path, value: valueAt(form.project, path) },
      isInvalid: problems.under(path).some(({ severity }) => severity === 'error'),
    });
    const cells = [
      cell('Min', [...variable, 'min']),
      cell('Value', ['parameters', name]),
      cell('Max', [...variable, 'max']),
    ];
    const notes = [...problems.under(variable), ...problems.under(['parameters', name])];
    return { name, variable, isTicked: !!boundsOf(form.project, name), cells, notes };
  }),
);

function toggle(name: string, box: HTMLInputElement): void {
  if (!box.checked) form.attempt(`Fix ${name}`, (draft) => removeVariable(draft, name));
  else form.attempt(`Vary ${name}`, (draft) => (sectionOf(draft).variables[name] = startingBounds(form.project, name)));
  box.checked = !!boundsOf(form.project, name);
}

function change(label: string, path: Path, value: Written | undefined, gesture?: object): void {
  if (value !== undefined)
    editing.edit(
      `Change the ${label.replace(/^M|^V/, (first) => first.toLowerCase())}`,
      (draft) => setAt(draft, path, value),
      gesture,
    );
}
</script>

<template>
  <div class="variables">
    <div v-if="rows.some(({ isTicked }) => isTicked)" class="line form-hint" aria-hidden="true">
      <span>Vary</span><span>Min</span><span>Value</span><span>Max</span>
    </div>
    <template v-for="{ name, variable, isTicked, cells, notes } in rows" :key="name">
      <div
        class="line"
        :class="{ active: faces.active === name && isTicked }"
        :data-path="formatPath(variable)"
        @focusin="faces.active = name"
      >
        <label class="row" :class="{ wide: !isTicked }" :title="name">
          <input
            type="checkbox"
            :checked="isTicked"
            :aria-label="`Vary ${name}`"
            @change="toggle(name, $event.target as HTMLInputElement)"
          />
          <span class="ellipsis">{{ name }}</span>
        </label>
        <QuantityInput
          v-for="{ label, path, value, isInvalid } in isTicked ? cells : [cells[1]]"
          :key="label"
          :value
          :aria-label="label"
          :aria-invalid="isInvalid || undefined"
          :data-path="formatPath(path)"
          @commit="(typed, gesture) => change(label, path, typed, gesture)"
        />
      </div>
      <FieldNotes :notes />
    </template>
  </div>
</template>

<style scoped>
.variables {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 2px;
}

.line {
  display: grid;
  grid-template-columns: minmax(0, 1.3fr) repeat(3, minmax(0, 1fr));
  gap: 3px;
  border-radius: var(--radius);
}

.line :deep(.input) {
  height: 24px;
  padding: 0 4px;
}

.wide,
.wide + * {
  grid-column: span 2;
}

.active {
  background: var(--accent-soft);
}
</style>
