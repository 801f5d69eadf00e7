<script setup lang="ts">
/** The `optimize` section, with the free faces that it shapes. */
import { MousePointerClick } from '@lucide/vue';
import { computed, provide } from 'vue';
import { useFormStore } from '../model/form-store.ts';
import { placeAt } from '../model/places.ts';
import { useProblemStore } from '../model/problem-store.ts';
import { nestedField } from '../properties/field-props.ts';
import FieldNotes from '../properties/FieldNotes.vue';
import NodeField from '../properties/NodeField.vue';
import ObjectFields from '../properties/ObjectFields.vue';
import { parametersOf } from './controls.ts';
import ExcitationForm from './ExcitationForm.vue';
import { useFaceStore } from './face-store.ts';
import FaceForm from './FaceForm.vue';
import GoalForm from './GoalForm.vue';
import { usePlanStore } from './plan-store.ts';
import RunButtons from './RunButtons.vue';
import VariableTable from './VariableTable.vue';

const [form, faces, planning, problems] = [useFormStore(), useFaceStore(), usePlanStore(), useProblemStore()];
provide(nestedField, NodeField);

const ownKeys = ['variables', 'minimize', 'maximize', 'constraints', 'excitations'];

/** A parameter that several faces share is listed under the first. */
const groups = computed(() => {
  const { parameters, optimize } = form.project;
  const left = new Set([...Object.keys(parameters ?? {}), ...Object.keys(optimize?.variables ?? {})]);
  const ofFaces = faces.sites.map((site) => parametersOf(form.project, site).filter((name) => left.delete(name)));
  return { ofFaces, others: [...left] };
});
</script>

<template>
  <div class="form">
    <div class="form form-group" role="group" aria-label="Shape" data-path="optimize.variables">
      <div class="row form-title">
        <h3 class="spacer">Shape</h3>
        <button
          type="button"
          class="button quiet form-link"
          :aria-pressed="faces.isPicking"
          @click="faces.isPicking ? faces.stopPicking() : faces.startPicking()"
        >
          <MousePointerClick aria-hidden="true" />Pick a face
        </button>
      </div>
      <p v-if="!faces.sites.length" class="form-hint">A picked face becomes a curve that the search can bend.</p>
      <FaceForm
        v-for="(site, k) in faces.sites"
        :key="`${site.id} ${site.index}`"
        :site
        :parameters="groups.ofFaces[k]"
      />
    </div>
    <GoalForm />
    <div class="form form-group" role="group" aria-label="Other variables">
      <h3 class="row form-title">Other variables</h3>
      <FieldNotes :notes="problems.at(['optimize', 'variables'])" />
      <VariableTable v-if="groups.others.length" :names="groups.others" />
      <p v-else class="form-hint">Any parameter of the project can be ticked here, to vary a size or a current.</p>
    </div>
    <ExcitationForm />
    <div v-if="form.project.optimize" class="form form-group" role="group" aria-label="Search">
      <h3 class="row form-title">Search</h3>
      <ObjectFields :place="placeAt(form.project, ['optimize'])" :omitted="ownKeys" />
    </div>
    <div class="row footer">
      <span class="spacer form-hint">{{ planning.missing ?? (planning.errors.length ? 'Mend the errors.' : '') }}</span>
      <RunButtons is-primary />
    </div>
  </div>
</template>

<style scoped>
/* It reaches over the padding of the panel. */
.footer {
  position: sticky;
  bottom: -24px;
  margin: 6px -12px -24px;
  padding: 7px 12px;
  border-top: 1px solid var(--border);
  background: var(--panel);
}
</style>
