/** The flux density in air that has no cells, from the traces round it and the sources in it. */
import { remembered } from '../../../src/project/lazy.ts';
import type { Vector } from '../../../src/project/model.ts';
import { vectorAt } from '../../../src/project/vector.ts';
import { layerOf, layerSources, traceAt, treeOf, unfoldPanels, type Layer } from '../../bem/fields/layers.ts';
import { nearestFoot, windingNumbers } from '../../bem/fields/nearest.ts';
import { SourceSum } from '../../bem/fields/source-sum.ts';
import type { Sources } from '../../bem/fields/sources.ts';
import type { Surface, Traces } from '../../bem/surface.ts';
import { Lifetime, scoped } from '../../kernels/memory.ts';
import type { Solution } from '../solution.ts';
import type { AirSpace } from './air-space.ts';

export type Surroundings = Pick<Solution, 'air' | 'appliedField' | 'outsideCurrents' | 'onAirRead'>;

/** A surface with its images. */
export const wholePanels = remembered((surface: Surface) => unfoldPanels(surface, surface.images));

export const wholeLayer = remembered((traces: Traces) =>
  layerOf(traces, traces.surface.images, wholePanels(traces.surface)),
);

/** The place of the open space among `spaces`. It is -1, and has no surface, if there are only coils. */
export const openSpace = (spaces: AirSpace[]): number => spaces.findIndex(({ isOpen }) => isOpen);

/** The entries `chosen` of a flat list of triples. */
function someTriples(triples: Float64Array, chosen: Int32Array): Float64Array {
  if (3 * chosen.length === triples.length) return triples;
  const some = new Float64Array(3 * chosen.length);
  chosen.forEach((item, k) => {
    for (let i = 0; i < 3; i++) some[3 * k + i] = triples[3 * item + i];
  });
  return some;
}

/** For each point of the air or of its surface, the place of its space among `spaces`. */
export function spacesAt(spaces: AirSpace[], points: Float64Array): Int32Array {
  const found = new Int32Array(points.length / 3).fill(openSpace(spaces));
  spaces.forEach(({ surface, isOpen }, space) => {
    if (isOpen) return;
    const panels = wholePanels(surface);
    const { min, max } = treeOf(panels).clusters[0].bounds;
    const slack = 1e-6 * (max[0] - min[0]);
    const isInBox = (k: number): boolean =>
      min.every((low, i) => points[3 * k + i] >= low - slack && points[3 * k + i] <= max[i] + slack);
    const near = found.map((_, k) => k).filter(isInBox);
    if (near.length === 0) return;
    windingNumbers(panels, someTriples(points, near)).forEach((number, k) => {
      if (!(number < 0.5)) found[near[k]] = space;
    });
  });
  return found;
}

/** For many calls. It lives in the memory of the `Lifetime` in which it is made. */
export class AirSampler {
  private readonly lifetime = Lifetime.current;
  private readonly around: Surroundings;
  private readonly digits: number;
  private readonly sums = new Map<Sources | Layer, SourceSum>();

  constructor(around: Surroundings, digits: number) {
    [this.around, this.digits] = [around, digits];
  }

  /** B at points outside the solved bodies. On their surface it is that on the side of the air. */
  at(points: Float64Array, spaces = spacesAt(this.around.air!, points)): Float64Array {
    this.around.onAirRead?.(points);
    const field = new Float64Array(points.length);
    for (const space of new Set(spaces)) {
      const chosen = spaces.map((_, k) => k).filter((k) => spaces[k] === space);
      const own = this.inSpace(space, someTriples(points, chosen));
      chosen.forEach((item, k) => {
        for (let i = 0; i < 3; i++) field[3 * item + i] = own[3 * k + i];
      });
    }
    return field;
  }

  private inSpace(space: number, points: Float64Array): Float64Array {
    const { air, appliedField, outsideCurrents = [] } = this.around;
    const layer = space < 0 ? undefined : wholeLayer(air![space].traces);
    const field = layer ? this.sumOf(layer).at(points) : new Float64Array(points.length);
    if (space === openSpace(air!)) for (let at = 0; at < field.length; at++) field[at] += appliedField[at % 3];
    for (const { sources, current, space: own } of outsideCurrents) {
      if (own !== space || current === 0) continue;
      const perAmpere = this.sumOf(sources).at(points);
      for (let at = 0; at < field.length; at++) field[at] += current * perAmpere[at];
    }
    for (let k = 0; layer && 3 * k < field.length; k++)
      if (Number.isNaN(field[3 * k])) field.set(onSurface(layer, vectorAt(points, k)), 3 * k);
    return field;
  }

  private sumOf(of: Sources | Layer): SourceSum {
    const make = (): SourceSum => new SourceSum('tree' in of ? of : layerSources(of), this.digits);
    if (!this.sums.has(of)) this.sums.set(of, this.lifetime.own(make));
    return this.sums.get(of)!;
  }
}

function onSurface(layer: Layer, point: Vector): Vector {
  const { panel, ξ, η } = nearestFoot(layer.panels, point);
  return traceAt(layer, panel, ξ, η);
}

/** See `AirSampler.at`. */
export const fieldInAir = (
  around: Surroundings,
  points: Float64Array,
  digits: number,
  spaces?: Int32Array,
): Float64Array => scoped(() => new AirSampler(around, digits).at(points, spaces));
