<script setup lang="ts">
import { computed, onMounted, useTemplateRef } from 'vue';
import type { Path } from '../../src/project/names.ts';
import MeshFacts from '../geometry/MeshFacts.vue';
import AppliedField from './AppliedField.vue';
import { useHands } from './hands.ts';
import SketchBodies from './SketchBodies.vue';
import SketchDesign from './SketchDesign.vue';
import SketchDraft from './SketchDraft.vue';
import SketchGrid from './SketchGrid.vue';
import SketchGuides from './SketchGuides.vue';
import SketchHandles from './SketchHandles.vue';
import SketchRulers from './SketchRulers.vue';
import SketchStatus from './SketchStatus.vue';
import SketchToolbar from './SketchToolbar.vue';
import SketchTools from './SketchTools.vue';
import type { Tool } from './tools.ts';
import { useKeys } from './use-keys.ts';
import { usePointer } from './use-pointer.ts';
import { useSketch } from './use-sketch.ts';
import { tileTransform } from './view.ts';

/** Edits the bodies of a 2D project or, given the path of a `profile`, that one 2D shape of a 3D project. */
const props = defineProps<{ profile?: Path }>();
defineEmits<{ done: [] }>();

const root = useTemplateRef<HTMLElement>('root');
const stage = useTemplateRef<HTMLElement>('stage');
const status = useTemplateRef<InstanceType<typeof SketchStatus>>('status');

const sketch = useSketch(
  computed(() => props.profile),
  stage,
);
const hands = useHands(sketch);
const cancelGesture = usePointer(stage, sketch, hands);
const enter = useKeys(sketch, hands, { root, stage, cancelGesture, startTyping: (text) => status.value?.start(text) });
const { view, tile, tool } = sketch;

const isBlank = computed(() =>
  props.profile
    ? sketch.shapes.value.every(({ drawing }) => !drawing.rings.length && !drawing.fault)
    : !sketch.project.value.bodies.length,
);
const cursor = computed(() => {
  if (tool.value !== 'select') return 'crosshair';
  return hands.reshaping.hovered.value ? 'pointer' : hands.selecting.moving.value ? 'move' : 'default';
});

const focusStage = (): void => stage.value?.focus();
function choose(chosen: Tool): void {
  tool.value = chosen;
  focusStage();
}
onMounted(() => props.profile && focusStage());
</script>

<template>
  <div ref="root" class="sketcher">
    <SketchToolbar :sketch :drawing="hands.drawing" @done="$emit('done')"><slot /></SketchToolbar>
    <div class="middle">
      <SketchTools :tool @choose="choose" />
      <div class="frame">
        <div
          ref="stage"
          class="stage"
          :class="cursor"
          role="application"
          aria-label="Sketch"
          tabindex="0"
          data-region-focus
          :data-view="[view.center[0], view.center[1], view.scale].join(' ')"
        >
          <svg v-if="view.width" aria-hidden="true" fill="none" stroke-linejoin="round">
            <SketchGrid :sketch />
            <g :transform="tileTransform(tile, view)"><SketchBodies :sketch /></g>
            <SketchGuides :sketch />
            <SketchHandles :sketch :hands />
            <SketchDraft :sketch :hands />
            <SketchRulers :sketch />
          </svg>
        </div>
        <SketchDesign v-if="!profile && view.width" :sketch />
        <p v-if="isBlank && tool === 'select'" class="welcome" :class="{ aside: sketch.backdrop.value.length }">
          <strong>Draw {{ profile ? 'the profile' : 'the first body' }}</strong>
          Choose a tool on the left, or press R for a rectangle, C for a circle or L for a polyline. Then click, or type
          coordinates.
        </p>
        <div class="cards">
          <AppliedField :sketch />
          <MeshFacts v-if="!profile" />
        </div>
      </div>
    </div>
    <SketchStatus ref="status" :sketch :hands :enter @leave="focusStage" />
  </div>
</template>

<style scoped>
.sketcher {
  display: flex;
  flex: 1;
  flex-direction: column;
  height: 100%;
  min-height: 0;
}

.middle {
  display: flex;
  flex: 1;
  min-height: 0;
}

.frame {
  position: relative;
  flex: 1;
  overflow: hidden;
}

.stage {
  position: absolute;
  inset: 0;
  background: var(--canvas);
  outline-width: 1px;
  outline-offset: -1px;
  touch-action: none;
  user-select: none;
}

.crosshair {
  cursor: crosshair;
}

.pointer {
  cursor: pointer;
}

.move {
  cursor: move;
}

.stage > svg {
  display: block;
  width: 100%;
  height: 100%;
  pointer-events: none;
}

.stage :deep(path) {
  vector-effect: non-scaling-stroke;
}

.stage :deep(g:not(.ruler) > text) {
  fill: currentColor;
  stroke: var(--canvas);
  stroke-width: 3;
  font-size: 11px;
  paint-order: stroke;
}

.welcome {
  position: absolute;
  top: 50%;
  left: 50%;
  width: 310px;
  padding: 12px 16px;
  border: 1px solid var(--border);
  border-radius: var(--radius);
  background: var(--panel);
  color: var(--muted);
  text-align: center;
  translate: -50% -50%;
  pointer-events: none;
}

.welcome.aside {
  top: 8px;
  right: 8px;
  left: auto;
  width: 200px;
  translate: none;
}

.welcome strong {
  display: block;
  color: var(--text);
}

.cards {
  position: absolute;
  top: 8px;
  left: 26px;
  display: flex;
  flex-direction: column;
  gap: 6px;
  align-items: start;
}
</style>
