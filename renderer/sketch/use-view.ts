import { computed, watch, type Ref } from 'vue';
import type { Vector } from '../../src/project/model.ts';
import { add } from '../../src/project/vector.ts';
import { useSize } from '../ui/use-size.ts';
import type { Gauge } from './gauge.ts';
import { encloses, isEmpty, joined, sizeOf, type Box } from './plane.ts';
import { fitted, gridSteps, tileFor, visibleBox, zoomed, type Pose, type Tile, type View } from './view.ts';

interface Subject {
  bounds: Readonly<Ref<Box>>;
  /** Whether a shape is still being read from its file. */
  isAwaited: Readonly<Ref<boolean>>;
  isRevolved: Readonly<Ref<boolean>>;
  gauge: Readonly<Ref<Gauge>>;
}

/** How far an empty sketch reaches from the origin, in its own unit. */
const emptyReach: Record<string, number> = { m: 1, cm: 10, in: 4 };

/** Pans and zooms a sketch. Without a `pose`, the view is fitted. */
export function useView(stage: Readonly<Ref<HTMLElement | null>>, pose: Ref<Pose | undefined>, subject: Subject) {
  const size = useSize(stage);

  function fitting(box: Box): Pose {
    if (sizeOf(box) === 0) {
      const reach = emptyReach[subject.gauge.value.lengthUnit] ?? 60;
      return fitted({ min: [subject.isRevolved.value ? 0 : -reach, -reach, 0], max: [reach, reach, 0] }, size.value);
    }
    return fitted(subject.isRevolved.value ? { ...box, min: [0, box.min[1], 0] } : box, size.value);
  }

  const view = computed<View>(() => ({ ...(pose.value ?? fitting(subject.bounds.value)), ...size.value }));
  const tile = computed<Tile>((previous) => tileFor(view.value, previous));
  const steps = computed(() => gridSteps(view.value.scale));

  const fit = (): void => void (pose.value = fitting(subject.bounds.value));
  const frame = (box: Box): void => void (pose.value = fitted(box, size.value));
  const panBy = (by: Vector): void =>
    void (pose.value = { center: add(view.value.center, by), scale: view.value.scale });
  const zoom = (factor: number, at = view.value.center): void => void (pose.value = zoomed(view.value, at, factor));
  const hold = (): void => void (pose.value || panBy([0, 0, 0]));

  /** Fits the view, if something new lies outside it or is a mere dot. */
  function reveal(box: Box): void {
    const isDot = sizeOf(box) > 0 && sizeOf(box) * view.value.scale < 6;
    if (!isDot && encloses(visibleBox(view.value), box)) return;
    const all = joined([subject.bounds.value, box]);
    pose.value = sizeOf(all) ? fitting(all) : { center: box.min, scale: view.value.scale };
  }

  // From the first shapes on, the view stands still, so that a changing parameter is seen to change them.
  watch(
    () => size.value.width > 0 && !isEmpty(subject.bounds.value) && !subject.isAwaited.value && !pose.value,
    (isDue) => isDue && hold(),
    { immediate: true, flush: 'post' },
  );

  return { view, tile, steps, fit, frame, panBy, zoom, hold, reveal };
}
