/** The field beyond the meshed air, from the series of multipoles, which stays accurate at any distance. */
import { lazy } from '../../../src/project/lazy.ts';
import type { Vector } from '../../../src/project/model.ts';
import { add, distance } from '../../../src/project/vector.ts';
import type { Quantity } from '../../../src/protocol/views.ts';
import { FAR_AIR, type Mesh } from '../../mesh/mesh.ts';
import type { Frame, Solution } from '../../physics/solution.ts';
import { partsOf } from '../combine.ts';
import { planOuterSeries, type OuterSeries } from '../outer-series.ts';
import { shownField } from './shown-field.ts';

const knownSeries = new WeakMap<Mesh, OuterSeries | undefined>();
const knownFits = new WeakMap<Solution, (point: Vector) => Vector>();

export function seriesOf({ model, mesh }: Solution): OuterSeries | undefined {
  if (!knownSeries.has(mesh)) knownSeries.set(mesh, planOuterSeries({ model, mesh, path: '', warn: () => {} }));
  return knownSeries.get(mesh);
}

/** The same frame, with B in the far cells taken from the series, if there is one, at the place that `placeOf` gives. */
export function withOuterSeries(frame: Frame, placeOf: (cell: number, reference: Vector) => Vector): Frame {
  const series = seriesOf(frame.solution);
  if (!series) return frame;
  const [solution, imaginary] = partsOf(frame).map((part): Solution => {
    if (!knownFits.has(part)) knownFits.set(part, series.field(part));
    const outer = knownFits.get(part)!;
    return {
      ...part,
      fluxDensity: (cell, reference) =>
        part.mesh.regions[cell] === FAR_AIR
          ? add(part.appliedField, outer(placeOf(cell, reference)))
          : part.fluxDensity(cell, reference),
    };
  });
  return { ...frame, solution, imaginary };
}

/** Gives what reads a quantity at a point outside the mesh, where the series reaches. */
export function fieldBeyond(frame: Frame, quantity?: Quantity): (point: Vector) => Vector[] | undefined {
  const { model, mesh } = frame.solution;
  let place: Vector;
  const shown = lazy(() =>
    shownField(
      withOuterSeries(frame, () => place),
      quantity,
    ),
  );
  return (point) => {
    if (model.dimension === 'axisymmetric' && point[0] < 0) return undefined;
    const ball = seriesOf(frame.solution)?.ball;
    if (!ball || distance(point, ball.center) <= ball.radius) return undefined;
    place = point;
    // Any far cell stands for the air there.
    return shown().at({ cell: mesh.farField!.firstCell, reference: [0, 0, 0] });
  };
}
