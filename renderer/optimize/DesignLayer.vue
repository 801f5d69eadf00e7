<script setup lang="ts">
/** Over the sketch or the 3D view, whose parent element it shares: the picking of a face, control points, and the running design. */
import { useEventListener, useParentElement } from '@vueuse/core';
import { computed, watch } from 'vue';
import type { Vector } from '../../src/project/model.ts';
import { boxOfPoints } from '../geometry/measure.ts';
import { pathOf } from '../geometry/svg-paths.ts';
import { useFormStore } from '../model/form-store.ts';
import { useSelectionStore } from '../model/selection-store.ts';
import { useShortcutHelp } from '../shell/shortcuts.ts';
import { withAir, type Box } from '../viewport/box.ts';
import type { Projection } from '../viewport/projection.ts';
import type { Pixel } from '../viewport/scene.ts';
import ControlMarks from './ControlMarks.vue';
import { useFaceStore } from './face-store.ts';
import FacePicker from './FacePicker.vue';
import { linesOf, siteNear, type Picked, type Site } from './faces.ts';
import { linesApart, outlinesOf } from './outlines.ts';
import { useRunStore } from './run-store.ts';

/** `pointAt` gives the point of the model under a pixel. */
const { projection, pointAt } = defineProps<{
  projection: Projection;
  pointAt: (pixel: Pixel) => Vector | undefined;
}>();
const emit = defineEmits<{ frame: [box: Box] }>();

const [form, selection, faces, running] = [useFormStore(), useSelectionStore(), useFaceStore(), useRunStore()];
const parent = useParentElement();

const REACH_IN_PIXELS = 10;

function pixelOf({ clientX, clientY }: MouseEvent): Pixel {
  const { left, top } = parent.value!.getBoundingClientRect();
  return [clientX - left, clientY - top];
}

const isShown = ({ body }: Site): boolean => !selection.hidden.has(form.project.bodies[body].name);
const isOnModel = ({ target }: Event): boolean => !!(target as Element).closest('[role=application]');

function faceUnder(event: MouseEvent): Picked | undefined {
  const point = pointAt(pixelOf(event));
  return point && siteNear(faces.candidates.filter(isShown), point, REACH_IN_PIXELS * projection.metresPerPixel);
}

let pressed: PointerEvent | undefined;
useEventListener(parent, 'pointerdown', (event: PointerEvent) => (pressed = event), { capture: true });
useEventListener(
  parent,
  'pointermove',
  (event: PointerEvent) => faces.isPicking && !event.buttons && isOnModel(event) && (faces.pointed = faceUnder(event)),
  { capture: true },
);
useEventListener(parent, 'click', (event: MouseEvent) => {
  const isTap = pressed && Math.hypot(event.x - pressed.x, event.y - pressed.y) < 4;
  const picked = faces.isPicking && isTap && isOnModel(event) && faceUnder(event);
  if (picked) faces.pick(picked);
});

watch(
  () => faces.sought,
  (sought) => {
    const box = sought && boxOfPoints(linesOf(sought.copy).flat());
    if (box) emit('frame', withAir(box, form.project.dimension === '3d' ? 0.25 : 0.08));
    faces.sought = undefined;
  },
  { immediate: true, flush: 'post' },
);

/** A selected body has handles of its own. */
const marked = computed(() => {
  if (faces.isPicking || running.progress || selection.bodies.length) return [];
  if (!form.project.optimize && selection.path?.[0] !== 'optimize') return [];
  return faces.sites.filter(isShown).flatMap((site) => {
    const copy = faces.copyOf(site);
    return copy ? { site, copy } : [];
  });
});

const pointed = computed(() => faces.pointed?.site.copies.flatMap((copy) => linesOf(copy)) ?? []);
const own = computed(() => outlinesOf(form.project));
const moved = computed(() => (running.design ? linesApart(outlinesOf(running.design), own.value) : []));
const caption = computed(() =>
  running.run?.results?.status === 'converged'
    ? 'The optimum, not applied'
    : `The design of step ${running.latest?.iteration ?? 0}`,
);

useShortcutHelp('Control points', [
  ['Tab', 'Next point or bound'],
  ['Arrows', 'Move it; ten steps with Shift'],
  ['Enter', 'Type its value'],
]);
</script>

<template>
  <svg class="layer" role="group" aria-label="Free faces" fill="none" stroke-linejoin="round">
    <path class="pointed" :d="pathOf(pointed, projection)" />
    <ControlMarks v-for="{ site, copy } in marked" :key="site.id" v-bind="{ site, copy, projection, pixelOf }" />
    <path class="moved" :d="pathOf(moved, projection)" />
  </svg>
  <FacePicker v-if="faces.isPicking" class="card" />
  <p v-else-if="moved.length" class="row card caption"><span class="swatch" />{{ caption }}</p>
</template>

<style scoped>
.layer {
  position: absolute;
  inset: 0;
  width: 100%;
  height: 100%;
  pointer-events: none;
  user-select: none;
}

.moved {
  stroke: var(--series-6);
  stroke-width: 2;
}

.pointed {
  stroke: var(--accent);
  stroke-width: 3;
}

.card {
  position: absolute;
  top: 8px;
  right: 8px;
  max-width: calc(100% - 40px);
  padding: 5px 8px;
  border: 1px solid var(--border);
  border-radius: var(--radius);
  background: var(--panel);
}

.caption {
  font-size: 12px;
  pointer-events: none;
}

.swatch {
  width: 14px;
  border-top: 2px solid var(--series-6);
}
</style>
