<script setup lang="ts">
/** The goal and the constraints, from templates or typed. */
import { Plus, Target, Trash2 } from '@lucide/vue';
import { computed, ref, shallowRef } from 'vue';
import { useFormStore } from '../model/form-store.ts';
import { setAt } from '../project/paths.ts';
import ChoiceSelect from '../properties/ChoiceSelect.vue';
import DropdownMenu from '../ui/DropdownMenu.vue';
import IconButton from '../ui/IconButton.vue';
import type { MenuEntry } from '../ui/menu.ts';
import ExpressionField from './ExpressionField.vue';
import TemplateDialog from './TemplateDialog.vue';
import { templates, type Purpose, type Template } from './templates.ts';
import { sectionOf } from './variables.ts';

type Sense = 'minimize' | 'maximize';

const form = useFormStore();
const chosen = shallowRef<{ template: Template; purpose: Purpose }>();
/** While there is no expression to hold it. */
const wantedSense = ref<Sense>('minimize');

const section = computed(() => form.project.optimize);
const sense = computed(() =>
  section.value?.minimize ? 'minimize' : section.value?.maximize ? 'maximize' : wantedSense.value,
);
const goal = computed(() => String(section.value?.[sense.value] ?? ''));
const constraints = computed(() => (Array.isArray(section.value?.constraints) ? section.value.constraints : []));
const senses = [
  { value: 'minimize', text: 'Minimize' },
  { value: 'maximize', text: 'Maximize' },
];

const menuFor = (purpose: Purpose): MenuEntry[] =>
  (Object.values(templates) as Template[])
    .filter(({ goal }) => goal || purpose === 'constraint')
    .map((template) => {
      const obstacle = template.obstacle?.(form.project);
      const run = () => (chosen.value = { template, purpose });
      return { label: `${template.label}…`, hint: obstacle ?? template.hint, disabled: !!obstacle, run };
    });

function setGoal(to: Sense, text: string): void {
  wantedSense.value = to;
  form.attempt('Change the goal', (draft) => {
    for (const key of ['minimize', 'maximize']) setAt(draft, ['optimize', key], undefined);
    if (text) sectionOf(draft)[to] = text;
  });
}

function setConstraint(index: number, text: string): void {
  const all = constraints.value.toSpliced(index, 1, ...(text ? [text] : []));

  form.attempt(text ? 'Change a constraint' : 'Remove a constraint', (draft) =>
    setAt(sectionOf(draft), ['constraints'], all.length ? all : undefined),
  );
}
</script>

<template>
  <div class="form form-group" role="group" aria-label="Goal">
    <div class="row form-title">
      <h3 class="spacer">Goal</h3>
      <DropdownMenu :items="menuFor('goal')" align="end">
        <button type="button" class="button quiet form-link"><Target aria-hidden="true" />Choose a goal</button>
      </DropdownMenu>
    </div>
    <ChoiceSelect aria-label="Sense" :value="sense" :options="senses" @choose="setGoal($event as Sense, goal)" />
    <ExpressionField
      label="Cost"
      placeholder="Or type one over the outputs"
      :text="goal"
      :path="['optimize', sense]"
      @commit="setGoal(sense, $event)"
    />
  </div>
  <div class="form form-group" role="group" aria-label="Constraints">
    <div class="row form-title">
      <h3 class="spacer">Constraints</h3>
      <DropdownMenu :items="menuFor('constraint')" align="end">
        <button type="button" class="button quiet form-link"><Plus aria-hidden="true" />Add a constraint</button>
      </DropdownMenu>
    </div>
    <ExpressionField
      v-for="(text, k) in constraints"
      :key="k"
      :label="`Constraint ${k + 1}`"
      :text="String(text)"
      :path="['optimize', 'constraints', k]"
      @commit="setConstraint(k, $event)"
    >
      <IconButton :icon="Trash2" :label="`Remove constraint ${k + 1}`" @click="setConstraint(k, '')" />
    </ExpressionField>
    <ExpressionField
      label="New constraint"
      placeholder="Or type one, with >=, <= or =="
      text=""
      :path="['optimize', 'constraints', constraints.length]"
      @commit="setConstraint(constraints.length, $event)"
    />
  </div>
  <TemplateDialog v-if="chosen" v-bind="chosen" @close="chosen = undefined" />
</template>
