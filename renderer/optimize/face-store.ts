import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import { useFieldStore } from '../field/field-store.ts';
import { useFormStore } from '../model/form-store.ts';
import { useSelectionStore } from '../model/selection-store.ts';
import { useProjectStore } from '../project/project-store.ts';
import { makeFree } from './face-edits.ts';
import { freeSitesOf, plainSitesOf, type FaceCopy, type FreeSite, type Picked } from './faces.ts';

/** The free faces, and the picking of another. The form and the viewport share this. */
export const useFaceStore = defineStore('faces', () => {
  const form = useFormStore();
  const project = useProjectStore();
  const selection = useSelectionStore();
  const field = useFieldStore();

  const sites = computed(() => freeSitesOf(form.project));
  const isPicking = ref(false);
  const candidates = computed(() => (isPicking.value ? plainSitesOf(form.project) : []));
  /** The face that a click would pick. */
  const pointed = shallowRef<Picked>();
  /** Of a face with copies, the one that was picked has the handles. */
  const pickedCopies = ref<Record<string, number>>({});
  /** The face that the view is to zoom to. A new object for each request. */
  const sought = shallowRef<{ copy: FaceCopy }>();
  /** The parameter whose handle or fields were last touched. */
  const active = ref<string>();

  const copyOf = ({ id, copies }: FreeSite): FaceCopy | undefined => copies[pickedCopies.value[id]] ?? copies[0];

  function zoomTo(site: FreeSite): void {
    const copy = copyOf(site);
    [field.mode, sought.value] = ['geometry', copy && { copy }];
  }

  function startPicking(): void {
    selection.select(['optimize']);
    [field.mode, isPicking.value] = ['geometry', true];
  }

  const stopPicking = (): void => void ([isPicking.value, pointed.value] = [false, undefined]);

  function pick({ site, copy }: Picked): void {
    const around = { model: project.model, surfaces: project.preview?.bodies ?? [] };
    if (!form.attempt(`Free ${site.label}`, (draft) => makeFree(draft, form.project, site, around))) return;
    pickedCopies.value[site.id] = copy;
    stopPicking();
    zoomTo(sites.value.find(({ id }) => id === site.id)!);
  }

  watch([() => selection.path?.[0], () => selection.sketched, () => field.mode], ([section, sketched, mode]) => {
    if (section !== 'optimize' || sketched || mode !== 'geometry') stopPicking();
  });
  watch(
    () => project.opened,
    () => ([pickedCopies.value, sought.value] = [{}, undefined]),
  );

  return { sites, isPicking, candidates, pointed, sought, active, copyOf, zoomTo, startPicking, stopPicking, pick };
});
