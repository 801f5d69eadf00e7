/**
 * The solver takes the potential as linear across a conducting sheet, unless it is of constant permeability in a harmonic field. That
 * holds while the sheet is thin beside the skin depth, which is judged here from the field that was found.
 */
import { lazy } from '../../src/project/lazy.ts';
import { carriesEddyCurrents } from '../../src/project/conductors.ts';
import type { Model } from '../../src/project/model.ts';
import { quote } from '../../src/project/names.ts';
import type { Problem } from '../../src/project/problems.ts';
import { mu0 } from '../../src/project/units.ts';
import { norm } from '../../src/project/vector.ts';
import { atCrest } from '../../src/protocol/phasor.ts';
import { facetPoint } from '../mesh/cell-map.ts';
import type { Mesh } from '../mesh/mesh.ts';
import { BhCurve } from '../../src/project/materials/bh-interpolation.ts';
import type { Frame } from '../physics/solution.ts';
import { extentWithTwins, fluxDensityAt, sheetPoint } from './bodies.ts';
import { partsOf } from './combine.ts';

const MOST_SKIN_DEPTHS = 1.5;
const MOST_FACETS = 32;

/** Of one sheet, the greatest values so far. */
export interface SheetHistory {
  /** ω μ; in a transient, μ |dB/dt| with B on the sheet's two faces. */
  pace: number;
  /** In a transient, |B| there, by which the pace is divided; else one. */
  size: number;
  latest?: { time: number; fields: number[] };
}

export function planSheetWatch(model: Model, mesh: Mesh) {
  const watched = model.bodies.flatMap((body, index) => {
    const isLinearAcross = model.study.type === 'transient' || body.material.bh;
    if (!body.sheet || !carriesEddyCurrents(model, body) || !isLinearAcross) return [];
    const { facets } = extentWithTwins(mesh, [index]);
    const chosen = facets.filter((_, k) => k % Math.ceil(facets.length / MOST_FACETS) === 0);
    const middle = (): [number, number, number] => (mesh.dimension === 3 ? [1 / 3, 1 / 3, 0] : [1 / 2, 0, 0]);
    const inMetal = chosen.map((facet) => sheetPoint(mesh, facet, middle()));
    const onFaces = chosen.flatMap((facet) =>
      mesh.sheets![facet].sides.map(({ cell, local }) => ({
        cell,
        reference: facetPoint(mesh.dimension, local, middle()),
      })),
    );
    const curve = lazy(() => body.material.bh && new BhCurve(body.material.bh));
    return chosen.length > 0 ? [{ body, index, inMetal, onFaces, curve }] : [];
  });

  return {
    follow: (frame: Frame, histories: SheetHistory[]): SheetHistory[] =>
      watched.map(({ body, inMetal, onFaces, curve }, k) => {
        const { pace = 0, size = 0, latest } = histories[k] ?? {};
        const permeabilities = inMetal.map((point) => {
          const B = atCrest(partsOf(frame).map((part) => fluxDensityAt(part, point)));
          return curve() ? 1 / curve()!.moveTo(norm(B)).reluctivity : mu0 * body.material.relativePermeability;
        });
        const permeability = permeabilities.reduce((a, b) => a + b) / inMetal.length;
        const { time, frequency } = frame;
        if (time === undefined) return { pace: Math.max(pace, 2 * Math.PI * frequency! * permeability), size: 1 };
        const fields = onFaces.flatMap((point) => fluxDensityAt(frame.solution, point));
        const rate = latest ? Math.hypot(...fields.map((B, i) => B - latest.fields[i])) / (time - latest.time) : 0;
        return {
          pace: Math.max(pace, rate * permeability),
          size: Math.max(size, Math.hypot(...fields)),
          latest: { time, fields },
        };
      }),

    warnings: (histories: SheetHistory[]): Problem[] =>
      histories.flatMap(({ pace, size }, k) => {
        const { body, index } = watched[k];
        const depths = body.sheet!.thickness * Math.sqrt(((pace / size) * body.material.conductivity) / 2);
        if (!(depths > MOST_SKIN_DEPTHS)) return [];
        const message =
          `The sheet ${quote(body.name)} is about ${Number(depths.toPrecision(2))} skin depths thick where the field changes ` +
          'fastest. This study does not follow the skin within a sheet, so it underestimates the shielding. Draw the wall as a solid body.';
        return [{ path: `bodies[${index}].sheet.thickness`, message }];
      }),
  };
}
