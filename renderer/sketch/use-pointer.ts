import { useEventListener } from '@vueuse/core';
import type { Ref } from 'vue';
import { subtract } from '../../src/project/vector.ts';
import { useFaceStore } from '../optimize/face-store.ts';
import type { Hands } from './hands.ts';
import type { Gesture, Pointer, Sketch } from './use-sketch.ts';
import { fromPixel } from './view.ts';

/** In pixels: a press that moves less is a click. */
const slack = 4;

/** Turns the pointer's events on the stage into gestures. Gives a function that cancels the one under way, if any. */
export function usePointer(stage: Readonly<Ref<HTMLElement | null>>, sketch: Sketch, hands: Hands): () => boolean {
  const { drawing, reshaping, selecting } = hands;
  const faces = useFaceStore();
  let pressed: { gesture: Gesture; event: PointerEvent; hasMoved: boolean } | undefined;

  function pointerOf(event: MouseEvent): Pointer {
    const { left, top } = stage.value!.getBoundingClientRect();
    const at = fromPixel(sketch.view.value, [event.clientX - left, event.clientY - top]);
    return { at, isAdding: event.shiftKey || event.ctrlKey || event.metaKey, isFree: event.altKey };
  }

  function gestureFor(event: PointerEvent): Gesture {
    const pointer = pointerOf(event);
    if (event.button !== 0 || faces.isPicking) return { move: ({ at }) => sketch.panBy(subtract(pointer.at, at)) };
    if (drawing.isActive.value) return drawing.press(pointer);
    sketch.complaint.value = undefined;
    const onHandle = pointer.isAdding && sketch.tool.value === 'select' ? undefined : reshaping.press(pointer);
    if (!onHandle) reshaping.release();
    return onHandle ?? selecting.press(pointer);
  }

  function cancel(): boolean {
    const gesture = pressed?.gesture;
    pressed = undefined;
    gesture?.cancel?.();
    return !!gesture;
  }

  useEventListener(stage, 'pointerdown', (event) => {
    if (pressed) return;
    // Else the middle button starts the browser's own scrolling.
    if (event.button === 1) event.preventDefault();
    stage.value!.focus();
    stage.value!.setPointerCapture(event.pointerId);
    sketch.hold();
    pressed = { gesture: gestureFor(event), event, hasMoved: false };
  });
  useEventListener(stage, 'pointermove', (event) => {
    if (pressed) {
      pressed.hasMoved ||=
        Math.hypot(event.clientX - pressed.event.clientX, event.clientY - pressed.event.clientY) > slack;
      if (pressed.hasMoved) pressed.gesture.move?.(pointerOf(event));
    }
    sketch.pointer.value = faces.isPicking ? undefined : pointerOf(event);
  });
  useEventListener(stage, 'pointerup', (event) => {
    const ended = pressed;
    pressed = undefined;
    ended?.gesture.end?.(pointerOf(event), ended.hasMoved);
  });
  useEventListener(stage, 'pointercancel', cancel);
  useEventListener(stage, 'pointerleave', () => (sketch.pointer.value = undefined));
  useEventListener(stage, 'contextmenu', (event) => event.preventDefault());
  useEventListener(stage, 'dblclick', (event) => {
    const grip = reshaping.hovered.value;
    // Two quick clicks that bend a side, or that are refused, do not end the outline.
    if (drawing.isActive.value) {
      if (drawing.progress.value.wanted === 'end' && !sketch.complaint.value) sketch.attempt(drawing.finish);
    } else if (sketch.tool.value !== 'select') return;
    else if (grip?.handle.kind === 'side') sketch.attempt(() => reshaping.insert(grip));
    else if (!grip) selecting.pickPart(pointerOf(event));
  });
  useEventListener(
    stage,
    'wheel',
    (event) => {
      event.preventDefault();
      // A pinch on a touchpad comes as small steps with Ctrl held.
      const pixels = event.deltaY * (event.deltaMode ? 30 : event.ctrlKey ? 5 : 1);
      sketch.zoom(Math.exp(-Math.max(-300, Math.min(300, pixels)) / 500), pointerOf(event).at);
    },
    { passive: false },
  );
  return cancel;
}
