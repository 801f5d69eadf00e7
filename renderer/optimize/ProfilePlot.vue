<script setup lang="ts">
/** A free face's offset along it, over that of the design before in grey. It shows what is too slight for an outline. */
import { computed, ref } from 'vue';
import { toCsv } from '../../src/protocol/csv-tables.ts';
import ChoiceSelect from '../properties/ChoiceSelect.vue';
import LinePlot from '../results/LinePlot.vue';
import type { Profile } from './ending.ts';

const { profiles } = defineProps<{ profiles: Profile[]; isStale: boolean }>();
const chosen = ref(0);
const profile = computed(() => profiles[chosen.value] ?? profiles[0]);

function table(delimiter: string): string {
  const { abscissa, curves, backdrop, unit } = profile.value.plot;
  const rows = abscissa.values.map((at, k) => [at, backdrop![0][k], curves[0].values[k]]);
  return toCsv([abscissa.label, ...['Before', curves[0].label].map((title) => `${title} (${unit})`)], rows, delimiter);
}
</script>

<template>
  <div class="profile">
    <ChoiceSelect
      v-if="profiles.length > 1"
      aria-label="Profile"
      :value="String(profiles.indexOf(profile))"
      :options="profiles.map(({ name }, k) => ({ value: String(k), text: name }))"
      @choose="chosen = Number($event)"
    />
    <LinePlot :name="profile.name" :series="profile.plot" :is-stale :table />
  </div>
</template>

<style scoped>
.profile {
  display: flex;
  flex-direction: column;
}

.profile > select {
  flex: none;
  align-self: start;
  max-width: calc(100% - 16px);
  height: 22px;
  margin: 4px 8px 0;
  font-size: 12px;
}

.profile > figure {
  flex: 1 1 0;
  min-height: 0;
}
</style>
