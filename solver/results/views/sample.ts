import type { Vector } from '../../../src/project/model.ts';
import type { Samples } from '../../../src/protocol/views.ts';
import { DIGITS } from '../../bem/fields/source-sum.ts';
import { CellMap } from '../../mesh/cell-map.ts';
import { pointFinder, type CellPoint } from '../../mesh/locate.ts';
import { AIR } from '../../mesh/mesh.ts';
import { facetFrame } from '../../physics/sheets/jump.ts';
import type { BodyPoint } from '../bodies.ts';
import { Neighbours, sharesOf } from './neighbours.ts';
import type { ShownField } from './shown-field.ts';

/** The field at some points. On a surface it is that of the later body, and within a sheet's thickness that in its metal. */
export function sample(shown: ShownField, points: Vector[], beyond?: (point: Vector) => Vector[] | undefined): Samples {
  const { mesh } = shown;
  const find = pointFinder(mesh);
  const parts = Array.from({ length: shown.isComplex ? 2 : 1 }, () => new Float64Array(3 * points.length).fill(NaN));
  const bodies = new Int32Array(points.length).fill(AIR);
  const keep = (k: number, values: Vector[] = []): void =>
    values.forEach((value, part) => parts[part].set(value, 3 * k));
  const outside: number[] = [];
  points.forEach(([x, y, z], k) => {
    const place: Vector = [x, y, mesh.dimension === 3 ? z : 0];
    const found = find(place);
    if (!found) return shown.inAir ? outside.push(k) : keep(k, beyond?.(place));
    const point: BodyPoint = inSheet(shown, found) ?? found;
    bodies[k] = point.facet === undefined ? mesh.regions[point.cell] : mesh.sheets![point.facet].body;
    keep(k, shown.at(point));
  });
  shown
    .inAir?.(
      outside.map((k) => points[k]),
      DIGITS.output,
    )
    .forEach((values, n) => keep(outside[n], values));
  return { points: Float32Array.from(points.flat()), field: parts[0], imaginaryField: parts[1], bodies };
}

function inSheet({ model, mesh }: ShownField, point: CellPoint): BodyPoint | undefined {
  if (!mesh.sheets?.length) return undefined;
  const neighbours = Neighbours.of(mesh);
  const { cell, reference } = point;
  for (let local = 0; local <= mesh.dimension; local++) {
    const facet = neighbours.sheetOn({ cell, local });
    if (facet === undefined) continue;
    // The point of the facet that lies beneath, as seen from the opposite corner.
    const shares = sharesOf(reference);
    const height = shares[mesh.dimension - local];
    const foot = shares.map((share, k) => (k === mesh.dimension - local ? 0 : share / (1 - height))).slice(1) as Vector;
    const map = new CellMap(mesh);
    const [x, y, z] = map.moveTo(cell, ...reference).position;
    const { normal } = facetFrame(map.moveTo(cell, ...foot), mesh.dimension, { cell, local });
    const away = [x, y, z].reduce((sum, coordinate, i) => sum + (coordinate - map.position[i]) * normal[i], 0);
    const { body, sides } = mesh.sheets[facet];
    if (Math.abs(away) <= model.bodies[body].sheet!.thickness / 2)
      return { ...neighbours.pointIn(sides[0].cell, { cell, reference: foot }), facet };
  }
  return undefined;
}
