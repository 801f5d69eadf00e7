<script setup lang="ts">
import { SplitterGroup, SplitterPanel, SplitterResizeHandle } from 'reka-ui';
import { onMounted, useTemplateRef, watchEffect } from 'vue';
import { formatPath } from '../../src/project/names.ts';
import ModelTree from '../model/ModelTree.vue';
import { useProblemStore } from '../model/problem-store.ts';
import { useSelectionStore } from '../model/selection-store.ts';
import { useProjectStore } from '../project/project-store.ts';
import PropertiesPanel from '../properties/PropertiesPanel.vue';
import ResultsPanel from '../results/ResultsPanel.vue';
import ViewportPanel from '../viewport/ViewportPanel.vue';
import { useCommand } from './use-commands.ts';

/** In per cent of the window. */
const sizes = { tree: 18, results: 30, properties: 24 };
const panels = Object.entries(sizes).map(([name, size]) => ({
  size,
  panel: useTemplateRef<InstanceType<typeof SplitterPanel>>(name),
}));
useCommand('resetLayout', () => panels.forEach(({ panel, size }) => panel.value?.resize(size)));

// A new sketch is a union of nothing.
const [project, selection] = [useProjectStore(), useSelectionStore()];
watchEffect(() => (project.unfinished = selection.sketched && formatPath([...selection.sketched, 'of'])));

useCommand('optimize', () => useProblemStore().reveal('optimize.variables'));

// The keys of the drawing tools work at once.
onMounted(() => document.querySelector<HTMLElement>('[role=application]')?.focus());

const region = { 'data-region': '', tabindex: -1 };
</script>

<template>
  <main>
    <SplitterGroup direction="horizontal" auto-save-id="columns">
      <SplitterPanel ref="tree" v-bind="region" :default-size="sizes.tree" :min-size="12" :max-size="45"
        ><ModelTree
      /></SplitterPanel>
      <SplitterResizeHandle class="handle" aria-label="Width of the model panel" />
      <SplitterPanel :min-size="30">
        <SplitterGroup direction="vertical" auto-save-id="rows">
          <SplitterPanel v-bind="region" :min-size="30"><ViewportPanel /></SplitterPanel>
          <SplitterResizeHandle class="handle" aria-label="Height of the results panel" />
          <SplitterPanel ref="results" v-bind="region" :default-size="sizes.results" :min-size="10"
            ><ResultsPanel
          /></SplitterPanel>
        </SplitterGroup>
      </SplitterPanel>
      <SplitterResizeHandle class="handle" aria-label="Width of the properties" />
      <SplitterPanel ref="properties" v-bind="region" :default-size="sizes.properties" :min-size="16" :max-size="45"
        ><PropertiesPanel
      /></SplitterPanel>
    </SplitterGroup>
  </main>
</template>

<style scoped>
.handle {
  position: relative;
  z-index: 1;
  flex: 0 0 1px;
  background: var(--border);
}

/* Keeps a drag that starts beside the line from also turning the model. */
.handle::after {
  position: absolute;
  inset: -5px;
  content: '';
}

.handle:is(:focus-visible, [data-state='hover'], [data-state='drag']) {
  background: var(--accent);
  outline: 1px solid var(--accent);
  outline-offset: 0;
}
</style>
