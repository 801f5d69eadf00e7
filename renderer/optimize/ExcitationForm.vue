<script setup lang="ts">
/** Named sets of other values for parameters that are no variables. */
import { Plus, Trash2 } from '@lucide/vue';
import { computed } from 'vue';
import type { Path } from '../../src/project/names.ts';
import { useFormStore } from '../model/form-store.ts';
import { placeAt } from '../model/places.ts';
import { useProblemStore } from '../model/problem-store.ts';
import { freeName, setAt, valueAt } from '../project/paths.ts';
import FieldNotes from '../properties/FieldNotes.vue';
import FieldRow from '../properties/FieldRow.vue';
import QuantityInput from '../properties/QuantityInput.vue';
import CommitInput from '../ui/CommitInput.vue';
import DropdownMenu from '../ui/DropdownMenu.vue';
import IconButton from '../ui/IconButton.vue';
import type { MenuAction } from '../ui/menu.ts';
import { boundsOf, sectionOf } from './variables.ts';

const [form, problems] = [useFormStore(), useProblemStore()];
const excitations = computed(() => form.project.optimize?.excitations ?? {});
const pathOf = (...names: string[]): Path => ['optimize', 'excitations', ...names];

const additionsTo = (name: string): MenuAction[] =>
  Object.entries(form.project.parameters ?? {})
    .filter(([key]) => !boundsOf(form.project, key) && valueAt(form.project, pathOf(name, key)) === undefined)
    .map(([key, value]) => ({
      label: key,
      run: () =>
        form.attempt(`Set ${key} in ${name}`, (draft) => setAt(sectionOf(draft), ['excitations', name, key], value)),
    }));
const additions = computed(() => additionsTo(freeName('case', Object.keys(excitations.value))));

/** What is left empty goes too. */
function remove(name: string, key: string): void {
  const path = pathOf(name, key);
  const holds = (depth: number): number => Object.keys(valueAt(form.project, path.slice(0, depth)) as object).length;
  const depth = holds(3) > 1 ? 4 : holds(2) > 1 ? 3 : 2;
  form.attempt(`Remove ${key} from ${name}`, (draft) => setAt(draft, path.slice(0, depth), undefined));
}
</script>

<template>
  <div class="form form-group" role="group" aria-label="Excitations">
    <div class="row form-title">
      <h3 class="spacer">Excitations</h3>
      <DropdownMenu :items="additions" align="end">
        <button type="button" class="button quiet form-link" :disabled="!additions.length">
          <Plus aria-hidden="true" />Add an excitation
        </button>
      </DropdownMenu>
    </div>
    <p class="form-hint">Other values, such as a second current, under which the goal can judge each design too.</p>
    <div v-for="(values, name, k) in excitations" :key="k" class="form form-group" role="group" :aria-label="name">
      <FieldRow v-slot="{ control }" label="Name">
        <CommitInput v-bind="control" :text="name" @commit="form.renameItem(pathOf(name), $event)" />
        <DropdownMenu :items="additionsTo(name)" align="end">
          <IconButton :icon="Plus" :label="`Set another parameter in ${name}`" :disabled="!additionsTo(name).length" />
        </DropdownMenu>
      </FieldRow>
      <FieldNotes :notes="problems.at(pathOf(name))" />
      <FieldRow v-for="(value, key) in values" :key v-slot="{ control }" :label="key" :path="pathOf(name, key)">
        <QuantityInput
          v-bind="control"
          :value
          @commit="(typed, gesture) => form.set(placeAt(form.project, pathOf(name, key)), typed ?? value, gesture)"
        />
        <IconButton :icon="Trash2" :label="`Remove ${key} from ${name}`" @click="remove(name, key)" />
      </FieldRow>
    </div>
  </div>
</template>
