/**
 * Turns a residual into energy. An error that a cell confines to a length ℓ meets the stiffness a / ℓ² + c, where a multiplies the
 * derivative in the energy norm and c the field itself. The two cells of a facet resist in parallel, so the stiffer one decides.
 *
 * These are the weights of Bernardi and Verfürth, "Adaptive finite element methods for elliptic equations with non-smooth coefficients",
 * and of Verfürth, "Robust a posteriori error estimators for a singularly perturbed reaction-diffusion equation". Lengths are the cell's
 * heights, so that thin and stretched cells are not overrated.
 */
import { CellMap } from '../../mesh/cell-map.ts';
import type { Side } from '../../mesh/mesh.ts';
import { facetsOf } from '../../mesh/topology.ts';
import { referenceFacets } from './continuity.ts';
import type { ResidualNorms } from './residual.ts';

export interface EnergyNorm {
  /** The element's order. */
  order: number;
  /** a and c in each cell. Cells where a is zero take no part. */
  stiffness: Float64Array;
  mass?: Float64Array;
  /** a in the space that has no cells, beyond these sides. It resists as a cell would that is as high as the facet is wide. */
  beyond?: { sides: Side[]; stiffness: number };
}

/** Adds each cell's η² to `indicators`. */
export function addEnergyIndicators(
  { mesh, cells, facets, misfits, sides }: ResidualNorms,
  { order, stiffness, mass, beyond }: EnergyNorm,
  indicators: Float64Array,
): void {
  const corners = mesh.dimension + 1;
  const normals = referenceFacets(mesh.dimension).map(({ normal }) => normal);
  const [map, G] = [new CellMap(mesh), new Float64Array(9)];
  const centre = 1 / corners;
  // A polynomial of degree p can confine a jump to about 1 / (p + 1)² of a height, and has about p + 1 lobes across it.
  const [layers, waves] = [(order + 1) ** 2, Math.PI * (order + 1)];
  const resistances = new Float64Array(corners * stiffness.length);
  for (let cell = 0; cell < stiffness.length; cell++) {
    const a = stiffness[cell];
    if (a === 0) continue;
    const c = mass ? mass[cell] : 0;
    map.moveTo(cell, centre, centre, mesh.dimension === 3 ? centre : 0).inverseTranspose(G);
    let steepest = 0;
    for (let local = 0; local < corners; local++) {
      const n = normals[local];
      // One over the height, squared.
      let slope = 0;
      for (let i = 0; i < 9; i += 3) slope += (G[i] * n[0] + G[i + 1] * n[1] + G[i + 2] * n[2]) ** 2;
      resistances[corners * cell + local] = Math.sqrt(a * (a * layers ** 2 * slope + c));
      steepest = Math.max(steepest, slope);
    }
    indicators[cell] += cells.squares[cell] / (a * waves ** 2 * steepest + c) + misfits[cell] / a;
  }
  for (const { cell, local } of beyond?.sides ?? []) {
    const width = facets.measures[facetsOf(mesh).ofCell[corners * cell + local]] ** (1 / (mesh.dimension - 1));
    if (width > 0) resistances[corners * cell + local] += (beyond!.stiffness * layers) / width;
  }
  for (let facet = 0; facet < facets.squares.length; facet++) {
    const first = sides[2 * facet];
    const second = sides[2 * facet + 1];
    if (first < 0) continue;
    const total = resistances[first] + (second < 0 ? 0 : resistances[second]);
    if (total === 0) continue;
    const share = facets.squares[facet] / total ** 2;
    indicators[Math.floor(first / corners)] += share * resistances[first];
    if (second >= 0) indicators[Math.floor(second / corners)] += share * resistances[second];
  }
}
