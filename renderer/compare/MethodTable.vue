<script setup lang="ts">
/** A row for each method that suits the project: whether to run it, and its figures. */
import { computed } from 'vue';
import { summaryOf, type PreconditionerName } from '../../src/project/preconditioners.ts';
import { figureColumns, statusLabels } from '../../src/protocol/comparison.ts';
import { useCompareStore } from './compare-store.ts';

const store = useCompareStore();
const badges = { converged: '', skipped: '', timedOut: 'badge warning', failed: 'badge error' };

const rows = computed(() =>
  store.names.map((name) => {
    const result = store.results.find(({ method }) => method === name);
    const place = store.progress?.waiting.indexOf(name) ?? -1;
    const idle = store.isAvailable(name) ? '' : 'needs halved cells';
    const status = result ? statusLabels[result.status] : place === 0 ? 'running…' : place > 0 ? 'waiting' : idle;
    const tags = [
      name === store.fastest?.method && 'fastest',
      name === store.progress?.system.automatic && 'auto',
      name === store.inUse && 'in use',
    ];
    return { name, result, status, tags: tags.filter((tag) => tag !== false) };
  }),
);

const areAllChosen = computed(() => !store.names.some((name) => store.leftOut.has(name)));
const choose = (names: PreconditionerName[], { target }: Event): void =>
  names.forEach((name) => store.leftOut[(target as HTMLInputElement).checked ? 'delete' : 'add'](name));
</script>

<template>
  <table class="table" aria-label="Methods">
    <thead>
      <tr>
        <th scope="col" class="choice">
          <input
            type="checkbox"
            aria-label="Run all"
            :checked="areAllChosen"
            :disabled="store.isRunning"
            @change="choose(store.names, $event)"
          />
        </th>
        <th scope="col">Method</th>
        <th scope="col" class="status">Status</th>
        <th v-for="{ title } in figureColumns" :key="title" scope="col" class="number">{{ title }}</th>
      </tr>
    </thead>
    <tbody>
      <tr
        v-for="{ name, result, status, tags } in rows"
        :key="name"
        :class="{ selected: result && result === store.shown }"
        @click="result && (store.picked = name)"
      >
        <td class="choice">
          <input
            type="checkbox"
            :aria-label="`Run ${name}`"
            :checked="store.chosen.includes(name)"
            :disabled="store.isRunning || !store.isAvailable(name)"
            @change="choose([name], $event)"
          />
        </td>
        <th scope="row" :title="summaryOf(name)">
          <button v-if="result" :aria-pressed="result === store.shown">{{ name }}</button>
          <span v-else>{{ name }}</span>
          <span v-for="tag in tags" :key="tag" class="badge">{{ tag }}</span>
        </th>
        <td :title="result?.reason">
          <span :class="result ? badges[result.status] : 'muted'">{{ status }}</span>
        </td>
        <td
          v-for="{ title, text } in figureColumns"
          :key="title"
          class="number"
          :class="{ muted: result?.status !== 'converged' }"
        >
          {{ result && text(result) }}
        </td>
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
.table :is(th, td) {
  height: 23px;
  padding: 0 8px;
}

.choice {
  width: 0;
}

.choice input {
  display: block;
}

.status {
  width: 130px;
}

thead .number {
  width: 80px;
}

th .badge {
  margin-left: 6px;
}

tbody tr:has(button):hover {
  background: var(--hover);
}

tbody tr.selected,
tbody tr.selected:hover {
  background: var(--accent-soft);
}
</style>
