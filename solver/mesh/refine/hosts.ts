/** Finds, for the cells of one mesh, the cells of another in which they lie. */
import type { Vector } from '../../../src/project/model.ts';
import { add, cross, dot, scale, subtract, vectorAt } from '../../../src/project/vector.ts';
import { CellMap, referenceCorners } from '../cell-map.ts';
import { pointFinder } from '../locate.ts';
import { AIR, FAR_AIR, type Mesh } from '../mesh.ts';

/** The reference point ξ of the part is `origin` + Σ ξj · `axes[j]` in the host. */
export interface Host {
  cell: number;
  origin: Vector;
  axes: Vector[];
}

/** The share of a grid's step by which moving the nodes onto true surfaces may have shifted a corner. */
const SHIFT = 0.1;

const unstretched = (mesh: Mesh): Mesh => ({
  ...mesh,
  farField: undefined,
  regions: mesh.regions.map((region) => (region === FAR_AIR ? AIR : region)),
});

const spanned = (cell: number, [origin, ...others]: Vector[]): Host => ({
  cell,
  origin,
  axes: others.map((corner) => subtract(corner, origin)),
});
const volumeOf = ({ axes: [u, v, w = [0, 0, 1]] }: Host): number => dot(cross(u, v), w);

/** Bisection puts a part's corners on a grid of step 2⁻ⁿ in its host. */
function onGrid(cell: number, corners: Vector[]): Host {
  const found = spanned(cell, corners);
  for (let steps = 1; steps * Math.abs(volumeOf(found)) < 2 && steps < 2 ** 40; steps *= 2) {
    if (corners.some((corner) => corner.some((x) => Math.abs(steps * x - Math.round(steps * x)) > SHIFT))) continue;
    const rounded = spanned(
      cell,
      corners.map((corner) => corner.map((x) => Math.round(steps * x) / steps) as Vector),
    );
    if (Math.abs(volumeOf(rounded) / volumeOf(found) - 1) < 0.3) return rounded;
  }
  return found;
}

/** The host is the cell that holds the part's centre. A part that lies outside the coarse mesh has none. */
export function hostFinder(coarse: Mesh, fine: Mesh): (cell: number) => Host | undefined {
  const { dimension } = fine;
  const corners = referenceCorners.slice(0, dimension + 1);
  const isSame =
    coarse.cells.length === fine.cells.length && coarse.cells.every((vertex, k) => vertex === fine.cells[k]);
  if (isSame) return (cell) => spanned(cell, corners);

  const [hosts, parts] = [coarse, fine].map(unstretched);
  const [find, hostMap, partMap] = [pointFinder(hosts, { isStrict: false }), new CellMap(hosts), new CellMap(parts)];
  const center = scale(corners.reduce(add), 1 / corners.length);
  const inverse = new Float64Array(9);
  return (cell) => {
    const host = find(partMap.moveTo(cell, ...center).position);
    if (!host) return undefined;
    hostMap.moveTo(host.cell, ...host.reference).inverseTranspose(inverse);
    const within = corners.map((corner) =>
      partMap
        .pushForward(subtract(corner, center))
        .reduce((sum, along, i) => add(sum, scale(vectorAt(inverse, i), along)), host.reference),
    );
    return fine.parents && fine.regions[cell] !== FAR_AIR ? onGrid(host.cell, within) : spanned(host.cell, within);
  };
}
