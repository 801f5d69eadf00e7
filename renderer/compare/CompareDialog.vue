<script setup lang="ts">
/** Runs the linear solvers that suit the project side by side, and lets one be adopted. */
import { storeToRefs } from 'pinia';
import { computed } from 'vue';
import { summaryOf } from '../../src/project/preconditioners.ts';
import { methodsTable, residualsTable } from '../../src/protocol/comparison-tables.ts';
import { describeSystem } from '../../src/protocol/comparison.ts';
import { useProjectStore } from '../project/project-store.ts';
import { tableEntries } from '../results/export-entries.ts';
import ExportMenu from '../results/ExportMenu.vue';
import LinePlot from '../results/LinePlot.vue';
import { useCommand } from '../shell/use-commands.ts';
import ModalDialog from '../ui/ModalDialog.vue';
import { useCompareStore } from './compare-store.ts';
import MethodTable from './MethodTable.vue';
import { residualPlot } from './residual-plot.ts';

const [store, project] = [useCompareStore(), useProjectStore()];
const { settings, shown } = storeToRefs(store);
useCommand(
  'compareSolvers',
  () => (store.isOpen = true),
  () => project.model !== undefined,
);

const status = computed(() => {
  if (project.errors.length) return 'The project has errors. Mend them first.';
  if (store.isStale) return 'These figures are from before a change to the project.';
  if (store.progress) return describeSystem(store.progress.system);
  return store.isRunning ? 'Meshing…' : 'The choice changes the time and the memory of a solve, but not its results.';
});
const saving = tableEntries('Solvers', (delimiter) => methodsTable(store.results, delimiter));
</script>

<template>
  <ModalDialog v-if="store.isOpen" title="Compare linear solvers" :width="960" :height="780" @close="store.close">
    <div class="row settings">
      <span class="spacer ellipsis" :class="store.isStale ? 'stale' : 'muted'" role="status">{{ status }}</span>
      <label class="row" title="A finer mesh shows how the methods scale, and has the levels that some need">
        <input v-model="settings.refine" type="checkbox" :disabled="store.isRunning" />Halve the cells
      </label>
      <label class="row">
        Seconds for each
        <input
          v-model="settings.timeLimit"
          class="input"
          inputmode="decimal"
          :aria-invalid="!store.timeLimit"
          :disabled="store.isRunning"
        />
      </label>
      <ExportMenu v-if="store.results.length" name="Solvers" :items="saving" />
    </div>
    <div class="methods"><MethodTable /></div>
    <div v-if="store.errors.length" class="failed" role="alert">
      <p v-for="({ path, message }, k) in store.errors" :key="k">{{ path && `${path}: ` }}{{ message }}</p>
    </div>
    <template v-if="shown">
      <p :class="shown.reason ? 'failed' : 'muted'">
        <b>{{ shown.method }}:</b> {{ shown.reason ?? `${summaryOf(shown.method)}.` }}
      </p>
      <LinePlot
        v-if="shown.residuals.length > 1"
        class="plot"
        :name="shown.method"
        :series="residualPlot(shown, store.results)"
        :table="(delimiter) => residualsTable(store.results, delimiter)"
        starts-log
      />
    </template>
    <p v-else-if="!store.errors.length" class="empty plot">Each method's residuals appear here as it ends.</p>
    <template #footer>
      <button
        v-if="shown?.status === 'converged'"
        class="button"
        :disabled="store.inUse === shown.method"
        @click="store.adopt(shown.method)"
      >
        Use {{ shown.method }}
      </button>
      <button v-if="store.inUse !== 'auto'" class="button quiet" @click="store.adopt('auto')">Back to auto</button>
      <span class="spacer" />
      <button class="button" @click="store.close">Done</button>
      <button
        class="button primary"
        autofocus
        :disabled="!store.isRunning && !store.canRun"
        @click="store.isRunning ? store.stop() : store.run()"
      >
        {{ store.isRunning ? 'Stop' : 'Compare' }}
      </button>
    </template>
  </ModalDialog>
</template>

<style scoped>
.settings {
  gap: 16px;
  white-space: nowrap;
}

.input {
  width: 60px;
}

.stale {
  color: var(--warning);
}

.methods {
  flex: 0 1 auto;
  min-height: 100px;
  overflow: auto;
}

.plot {
  flex: 1 0 150px;
  min-height: 0;
}

p.plot {
  display: grid;
  place-content: center;
}

.failed {
  padding: 4px 10px;
  border-radius: var(--radius);
  background: var(--error-soft);
  color: var(--error);
  overflow-wrap: anywhere;
}
</style>
