<script setup lang="ts">
/** Before beside after: the shapes, the figures from the fresh mesh, and what to be wary of. */
import { Download } from '@lucide/vue';
import type { OptimizationResults } from '../../src/protocol/optimization.ts';
import { unitOf } from '../geometry/measure.ts';
import ModalDialog from '../ui/ModalDialog.vue';
import { formatIn } from '../ui/quantity.ts';
import ApplyButton from './ApplyButton.vue';
import { comparisonOf, figure, problemText, profilesOf, verdicts } from './ending.ts';
import OutlineOverlay from './OutlineOverlay.vue';
import { withDesign } from './outlines.ts';
import ProfilePlot from './ProfilePlot.vue';
import { useRunStore } from './run-store.ts';

const { results } = defineProps<{ results: OptimizationResults }>();
defineEmits<{ close: [] }>();

const running = useRunStore();
const [document, plan] = [running.run!.document, running.run!.plan!];
const isOptimum = results.status === 'converged';
const titles = ['Before', isOptimum ? 'After' : 'Last tried'];
const designs = [
  results.initial ? withDesign(document, plan.variables, results.initial.parameters) : document,
  withDesign(document, plan.variables, results.parameters),
];
const groups = comparisonOf(plan, results, document);
const tolerance = results.machining && formatIn(results.machining.tolerance, unitOf(document));
const notes = [
  ...(results.errors ?? []).map((problem) => ({ message: problemText(problem, document), severity: 'error' })),
  ...results.warnings.map((problem) => ({ message: problemText(problem, document), severity: 'warning' })),
];

const profiles = profilesOf(designs, titles);
</script>

<template>
  <ModalDialog
    :title="isOptimum ? 'Before and after' : verdicts[results.status]"
    :width="1180"
    :height="760"
    @close="$emit('close')"
  >
    <div class="panes">
      <div class="pictures">
        <OutlineOverlay class="picture" :designs :titles />
        <ProfilePlot v-if="profiles.length" class="picture" :profiles :is-stale="running.isStale" />
      </div>
      <div class="figures" role="group" aria-label="Figures" tabindex="0" autofocus>
        <p v-if="running.isStale" class="form-note warning">The project has changed since this run.</p>
        <p v-for="({ message, severity }, k) in notes" :key="k" class="form-note" :class="severity">{{ message }}</p>
        <p class="form-hint">
          These figures are from a fresh, finer mesh. On its own mesh the search found a cost of
          {{ figure(results.searchObjective) }}, after {{ results.search.iterations }} steps.
          <template v-if="tolerance">
            The last column is how much worse a figure can get if the lengths are machined {{ tolerance }} off; for a
            variable, how much worse the cost can get by that one alone.
          </template>
        </p>
        <table class="table" aria-label="Before and after">
          <thead>
            <tr>
              <td />
              <th v-for="title in titles" :key="title" scope="col" class="number">{{ title }}</th>
              <th scope="col">Note</th>
              <th v-if="tolerance" scope="col" class="number">± {{ tolerance }}</th>
            </tr>
          </thead>
          <tbody v-for="[heading, rows] in groups" :key="heading">
            <tr>
              <th class="heading" scope="rowgroup" :colspan="tolerance ? 5 : 4">{{ heading }}</th>
            </tr>
            <tr v-for="({ name, before, after, note, severity, machining }, k) in rows" :key="k">
              <th scope="row" class="name">{{ name }}</th>
              <td class="number muted">{{ before }}</td>
              <td class="number">{{ after }}</td>
              <td>
                <span :class="severity ? ['badge', severity] : 'muted'">{{ note }}</span>
              </td>
              <td v-if="tolerance" class="number muted">{{ machining }}</td>
            </tr>
          </tbody>
        </table>
      </div>
    </div>
    <template #footer>
      <button v-if="isOptimum" type="button" class="button" :disabled="running.isSaving" @click="running.save">
        <Download aria-hidden="true" />{{ running.isSaving ? 'Exporting…' : 'Export STEP, DXF and points…' }}
      </button>
      <span class="spacer" />
      <button type="button" class="button" @click="$emit('close')">Done</button>
      <ApplyButton />
    </template>
  </ModalDialog>
</template>

<style scoped>
.panes {
  display: grid;
  flex: 1;
  grid-template: minmax(0, 1fr) / minmax(0, 2fr) minmax(0, 3fr);
  gap: 16px;
  min-height: 0;
}

.pictures,
.figures {
  display: flex;
  flex-direction: column;
  gap: 8px;
}

.picture {
  flex: 1 1 0;
  min-height: 0;
}

.figures {
  overflow: auto;
  outline: 0;
}

.figures > * {
  flex: none;
}

.table :is(th, td) {
  height: 25px;
  padding: 0 7px;
}

.table .heading {
  background: var(--chrome);
  font-weight: 600;
}

.table .name {
  width: 100%;
  overflow-wrap: anywhere;
  white-space: normal;
}
</style>
