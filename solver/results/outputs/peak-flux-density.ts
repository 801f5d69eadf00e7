import { lazy } from '../../../src/project/lazy.ts';
import type { Vector } from '../../../src/project/model.ts';
import { norm } from '../../../src/project/vector.ts';
import { atCrest } from '../../../src/protocol/phasor.ts';
import { CellMap } from '../../mesh/cell-map.ts';
import { localFacets, type Mesh, type Side } from '../../mesh/mesh.ts';
import { midway, normalAt } from '../../mesh/patch.ts';
import { cellPatch } from '../../mesh/side-patch.ts';
import { selectSides, sideVertices } from '../../mesh/topology.ts';
import {
  refuseUnsolved,
  extentOf,
  fluxDensityAt,
  forEachNode,
  isMagnetic,
  namesOf,
  type BodyPoint,
} from '../bodies.ts';
import { overPeriod, partsOf } from '../combine.ts';
import { isKink } from '../kinks.ts';
import { describePoint, type Evaluator, type OutputOf, type PlanContext } from '../plan.ts';
import { weldedVertices } from '../surfaces.ts';

/** The greatest |B| in a body, and over the period of a harmonic field. */
export function planPeakFluxDensity({ body }: OutputOf<'peakFluxDensity'>, context: PlanContext): Evaluator {
  const { model, mesh, path, warn } = context;
  refuseUnsolved([body], `${context.path}.body`, context.model);
  const extent = extentOf([body], context);
  const surface = lazy(() => surfaceOf(body, context));
  const corners = new Map<number, boolean>();
  return (frame) => {
    const parts = partsOf(frame);
    let peak = -1;
    let where: BodyPoint = { cell: 0, reference: [0, 0, 0] };
    forEachNode(context, extent, (point) => {
      const magnitude = norm(atCrest(parts.map((part) => fluxDensityAt(part, point))));
      if (!(magnitude <= peak)) [peak, where] = [magnitude, point];
    });
    if (!corners.has(where.cell))
      corners.set(where.cell, isMagnetic(model.bodies[body]) && isAtCorner(where.cell, surface(), mesh));
    if (peak > 0 && corners.get(where.cell)) {
      const { position } = new CellMap(mesh).moveTo(where.cell, ...where.reference);
      const message =
        `The peak in ${namesOf(model, [body])} is at a sharp corner, near ${describePoint(position, context, 4)}, ` +
        'where it grows as the mesh is refined. Round the corner, or take the flux density through a section.';
      warn({ path, message });
      context.errorControl?.hasNoLimit();
    }
    return { value: peak, unit: 'T', ...overPeriod(frame, 'greatest') };
  };
}

/** Without its parts on a wall or on the axis, where the body is only cut off. */
function surfaceOf(body: number, { mesh }: PlanContext): Side[] {
  const { regions, sheets = [] } = mesh;
  const solid = selectSides(
    mesh,
    (cell, across) => regions[cell] === body && (across >= 0 || !!mesh.isBare) && regions[across] !== body,
  );
  return [...solid, ...sheets.filter((facet) => facet.body === body).map(({ sides }) => sides[0])];
}

/** Whether the surface has a kink at a vertex of the cell. */
function isAtCorner(cell: number, surface: Side[], mesh: Mesh): boolean {
  const welded = weldedVertices(mesh);
  const corners = mesh.dimension + 1;
  return mesh.cells.subarray(corners * cell, corners * (cell + 1)).some((vertex) => {
    const normals = surface.flatMap((side): Vector[] => {
      const corner = sideVertices(mesh, side).findIndex((other) => welded[other] === welded[vertex]);
      if (corner < 0) return [];
      const patch = cellPatch(mesh, side.cell, localFacets[mesh.dimension][side.local]);
      return [normalAt(patch, midway(patch, corner, corner))];
    });
    return isKink(normals);
  });
}
