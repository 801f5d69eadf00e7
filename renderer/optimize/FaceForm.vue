<script setup lang="ts">
/** One free face: its layout, its slope limit and its variables. */
import { ScanSearch, Trash2 } from '@lucide/vue';
import { computed } from 'vue';
import { useFormStore } from '../model/form-store.ts';
import { placeAt } from '../model/places.ts';
import { useProblemStore } from '../model/problem-store.ts';
import ChoiceSelect, { type Option } from '../properties/ChoiceSelect.vue';
import FieldNotes from '../properties/FieldNotes.vue';
import FieldRow from '../properties/FieldRow.vue';
import QuantityInput from '../properties/QuantityInput.vue';
import IconButton from '../ui/IconButton.vue';
import { canRelay, layoutOf, makePlain, relay, type Axis } from './face-edits.ts';
import { useFaceStore } from './face-store.ts';
import type { FreeSite } from './faces.ts';
import VariableTable from './VariableTable.vue';

const { site } = defineProps<{ site: FreeSite; parameters: string[] }>();
const [form, faces, problems] = [useFormStore(), useFaceStore(), useProblemStore()];

const layout = computed(() => layoutOf(site.entry));
const isFixed = computed(() => !canRelay(form.project, site));
const path = computed(() => [...site.path, 'freeFaces', site.index]);
const slopePath = computed(() => [...path.value, 'maxSlope']);
const notes = computed(() => problems.under(path.value).filter((note) => note.path.at(-1) !== 'maxSlope'));
const labels = computed(() => (layout.value.length === 1 ? ['Points'] : ['Rows', 'Columns']));

/** A patch keeps under the limit of 200 variables. */
function optionsFor({ isMirrored }: Axis): Option[] {
  const counts = Array.from({ length: layout.value.length === 1 ? 25 : 13 }, (_, k) => k + 1);
  return counts.filter((count) => !isMirrored || count % 2).map((count) => ({ value: `${count}`, text: `${count}` }));
}

function change(axis: number, keys: Partial<Axis>): void {
  const { points, isMirrored } = { ...layout.value[axis], ...keys };
  const next = layout.value.with(axis, { points: isMirrored && points % 2 === 0 ? points + 1 : points, isMirrored });
  form.attempt('Change the control points', (draft) => relay(draft, form.project, site, next));
}

const remove = (): void => void form.attempt(`Flatten ${site.label}`, (draft) => makePlain(draft, form.project, site));
</script>

<template>
  <div class="form" role="group" :aria-label="site.label">
    <div class="row title">
      <span class="spacer ellipsis" :title="site.label">{{ site.label }}</span>
      <IconButton :icon="ScanSearch" :label="`Zoom to ${site.label}`" @click="faces.zoomTo(site)" />
      <IconButton :icon="Trash2" :label="`Flatten ${site.label}`" @click="remove" />
    </div>
    <FieldNotes :notes />
    <FieldRow v-for="(axis, k) in layout" :key="k" v-slot="{ control }" :label="labels[k]">
      <ChoiceSelect
        v-bind="control"
        :value="`${axis.points}`"
        :options="optionsFor(axis)"
        :disabled="isFixed"
        @choose="change(k, { points: Number($event) })"
      />
      <label class="row mirror">
        <input
          type="checkbox"
          :aria-label="`Mirror the ${labels[k].toLowerCase()}`"
          :checked="axis.isMirrored"
          :disabled="isFixed"
          @change="change(k, { isMirrored: !axis.isMirrored })"
        />Mirror
      </label>
    </FieldRow>
    <p v-if="isFixed && site.copies.length" class="form-hint">
      The points can be laid out anew only if each is a parameter that nothing else reads.
    </p>
    <FieldRow v-slot="{ control }" label="Slope limit" hint="Against the plain face: 1 is 45°." :path="slopePath">
      <QuantityInput
        v-bind="control"
        :value="site.entry.maxSlope"
        placeholder="None"
        @commit="(value, gesture) => form.set(placeAt(form.project, slopePath), value, gesture)"
      />
    </FieldRow>
    <VariableTable :names="parameters" />
  </div>
</template>

<style scoped>
.title {
  gap: 0;
}

.mirror {
  flex: none;
  padding-left: 6px;
}

select:disabled {
  opacity: 0.6;
}
</style>
