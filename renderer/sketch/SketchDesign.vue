<script setup lang="ts">
/** The marks of an optimization, which are in metres, over the sketch. */
import { computed } from 'vue';
import { scale } from '../../src/project/vector.ts';
import DesignLayer from '../optimize/DesignLayer.vue';
import { projectionOf } from '../viewport/projection.ts';
import type { Box } from './plane.ts';
import type { Sketch } from './use-sketch.ts';

const { sketch } = defineProps<{ sketch: Sketch }>();
const { view, gauge } = sketch;

const projection = computed(() => {
  const { metres } = gauge.value;
  const halfHeight = (metres * view.value.height) / view.value.scale / 2;
  return projectionOf(
    { centre: scale(view.value.center, metres), toViewer: [0, 0, 1], up: [0, 1, 0], halfHeight },
    view.value,
  );
});

const frame = ({ min, max }: Box): void =>
  sketch.frame({ min: scale(min, 1 / gauge.value.metres), max: scale(max, 1 / gauge.value.metres) });
</script>

<template>
  <DesignLayer :projection :point-at="(pixel) => projection.ray(pixel).origin" @frame="frame" />
</template>
