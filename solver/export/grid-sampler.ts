/** The flux density at the points of a grid. */
import { lazy } from '../../src/project/lazy.ts';
import { coordinatesOf, type Grid } from '../../src/project/grid.ts';
import type { Vector } from '../../src/project/model.ts';
import { add, vectorAt } from '../../src/project/vector.ts';
import { DIGITS } from '../bem/fields/source-sum.ts';
import { CellWalker, farFinder } from '../mesh/walk.ts';
import { fieldInAir, spacesAt } from '../physics/exterior/air-field.ts';
import type { Solution } from '../physics/solution.ts';
import { seriesOf } from '../results/views/outer-field.ts';

/** In place of a cell. */
const [NO_VALUE, BEYOND] = [-1, -2];

export interface GridSampler {
  /** Three components for each point, with the last axis varying fastest. NaN where there is no value. */
  sample(part: Solution): Float64Array;
  warnings: string[];
}

/** Finds the points once, for all frames on this solution's mesh. */
export function gridSampler(solution: Solution, grid: Grid): GridSampler {
  const { model, mesh } = solution;
  const [xs, ys, zs = [0]] = coordinatesOf(grid);
  const isRevolved = model.dimension === 'axisymmetric' && grid.points.length === 3;
  const total = xs.length * ys.length * zs.length;
  const place: Vector = [0, 0, 0];

  /** Sets `place` to each point in the mesh's coordinates. The cosine and sine turn a radial component to x and y. */
  function forEachPoint(visit: (index: number, cosine: number, sine: number) => void): void {
    let index = 0;
    for (const x of xs) {
      for (const y of ys) {
        const radius = Math.hypot(x, y);
        for (const z of zs) {
          place[0] = isRevolved ? radius : x;
          place[1] = isRevolved ? z : y;
          place[2] = mesh.dimension === 3 ? z : 0;
          visit(index++, x / radius || 0, y / radius || 0);
        }
      }
    }
  }

  const [cells, references] = [new Int32Array(total), new Float64Array(3 * total)];
  const walker = new CellWalker(mesh);
  const series = lazy(() => seriesOf(solution));
  const findFar = lazy(() => farFinder(mesh));
  const places = new Float64Array(3 * total);
  let beyondCount = 0;
  const counts = { outside: 0, unsolved: 0, far: 0 };
  forEachPoint((index) => {
    const isMeshed = walker.moveTo(place);
    if (!isMeshed && (mesh.isBare || series())) {
      places.set(place, 3 * beyondCount++);
      return void (cells[index] = BEYOND);
    }
    const found = isMeshed ? walker : mesh.farField && findFar()(place);
    cells[index] = NO_VALUE;
    if (!found) return void counts.outside++;
    const region = mesh.regions[found.cell];
    if (region >= 0 && model.bodies[region].surfaceImpedance) return void counts.unsolved++;
    if (!isMeshed) counts.far++;
    cells[index] = found.cell;
    for (let i = 0; i < 3; i++) references[3 * index + i] = found.reference[i];
  });

  const beyond = places.slice(0, 3 * beyondCount);
  const spaces = lazy(() => spacesAt(solution.air!, beyond));
  function sampleBeyond(part: Solution): Float64Array {
    if (mesh.isBare) return fieldInAir(part, beyond, DIGITS.map, spaces());
    const [outer, values] = [series()!.field(part), new Float64Array(beyond.length)];
    for (let k = 0; k < beyondCount; k++) values.set(add(outer(vectorAt(beyond, k)), part.appliedField), 3 * k);
    return values;
  }

  function sample(part: Solution): Float64Array {
    const values = new Float64Array(3 * total).fill(NaN);
    const outer = lazy(() => sampleBeyond(part));
    let next = 0;
    const reference: Vector = [0, 0, 0];
    forEachPoint((index, cosine, sine) => {
      const cell = cells[index];
      if (cell === NO_VALUE) return;
      for (let i = 0; i < 3; i++) reference[i] = references[3 * index + i];
      const B = cell === BEYOND ? vectorAt(outer(), next++) : part.fluxDensity(cell, reference);
      values[3 * index] = isRevolved ? B[0] * cosine : B[0];
      values[3 * index + 1] = isRevolved ? B[0] * sine : B[1];
      values[3 * index + 2] = isRevolved ? B[1] : mesh.dimension === 3 ? B[2] : 0;
    });
    return values;
  }

  const remarks = {
    outside: 'outside the model, and have the value NaN',
    unsolved: 'inside a body with a surface impedance, and have the value NaN',
    far: 'beyond the meshed air, where this model gives only a rough field: far out, it can be wrong by half. Mesh the air out to there',
  };
  const warnings = (['outside', 'unsolved', 'far'] as const)
    .filter((kind) => counts[kind] > 0)
    .map((kind) => `${counts[kind]} of the map's ${total} points lie ${remarks[kind]}.`);
  return { sample, warnings };
}
