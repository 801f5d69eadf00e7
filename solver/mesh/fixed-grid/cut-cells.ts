/** How much of each cell in the zones each body fills. */
import type { Model, Vector } from '../../../src/project/model.ts';
import { vectorAt } from '../../../src/project/vector.ts';
import { boundsOf } from '../bounds.ts';
import { cellsInBox } from '../locate.ts';
import { AIR, type Mesh } from '../mesh.ts';
import type { Figure } from './figure.ts';
import { cutAlong, measure, type Chord } from './polygons.ts';

/** For each region, the share that it fills of some cells' volumes; or the rate at which that changes. */
export type Fills = Map<number, Map<number, number>>;

/** Lesser shares are from rounding, where a face lies along the cells' edges. */
const NEGLIGIBLE = 1e-13;

export const cornersOf = ({ points, cells }: Mesh, cell: number): Vector[] =>
  [0, 1, 2].map((corner) => vectorAt(points, cells[3 * cell + corner]));

export const chordsOf = (points: Vector[]): Chord[] => points.slice(1).map((to, k) => [points[k], to]);

export function volumeOf({ dimension, depth = 1 }: Model, corners: Vector[]): number {
  const { area, centroid } = measure(corners);
  return area * (dimension === 'axisymmetric' ? 2 * Math.PI * centroid[0] : depth);
}

/** One design on the grid. A curved cell gets the shares of the straight one with its corners. */
export class CutCells {
  /** By body. Those that are left out fill no cell of a zone. */
  readonly figures: (Figure | undefined)[];
  private readonly model: Model;
  private readonly mesh: Mesh;
  /** Of the cells in zones that a face may enter. */
  private readonly chords = new Map<number, Chord[]>();

  /** The mesh's regions are those of `meshAroundZones`. */
  constructor(model: Model, mesh: Mesh, figures: (Figure | undefined)[]) {
    [this.model, this.mesh, this.figures] = [model, mesh, figures];
    for (const { points } of figures.flatMap((figure) => figure?.strokes ?? [])) {
      for (const chord of chordsOf(points)) {
        const { min, max } = boundsOf(chord.flat());
        for (const cell of cellsInBox(mesh, min, max)) {
          if (!this.isInZone(cell)) continue;
          if (!this.chords.has(cell)) this.chords.set(cell, []);
          this.chords.get(cell)!.push(chord);
        }
      }
    }
  }

  isInZone(cell: number): boolean {
    return this.mesh.regions[cell] >= this.model.bodies.length;
  }

  /** At a point of that cell. */
  regionAt(cell: number, [x, y]: Vector): number {
    if (!this.isInZone(cell)) return this.mesh.regions[cell];
    for (let body = this.mesh.regions[cell] - this.model.bodies.length; body >= 0; body--)
      if (this.figures[body]?.contains(x, y)) return body;
    return AIR;
  }

  fills(): Fills {
    const fills: Fills = new Map();
    for (let cell = 0; cell < this.mesh.regions.length; cell++) if (this.isInZone(cell)) this.add(cell, 1, fills);
    return withoutLesser(fills, NEGLIGIBLE);
  }

  /** The fills of this design less those of one very near it, over `span`. */
  ratesFrom(behind: CutCells, span: number): Fills {
    const rates: Fills = new Map();
    for (const cell of new Set([...this.chords.keys(), ...behind.chords.keys()])) {
      this.add(cell, 1 / span, rates);
      behind.add(cell, -1 / span, rates);
    }
    return withoutLesser(rates, NEGLIGIBLE / Math.abs(span));
  }

  private add(cell: number, factor: number, fills: Fills): void {
    const corners = cornersOf(this.mesh, cell);
    const whole = volumeOf(this.model, corners);
    for (const part of cutAlong(corners, this.chords.get(cell) ?? [])) {
      const region = this.regionAt(cell, measure(part).centroid);
      if (!fills.has(region)) fills.set(region, new Map());
      const shares = fills.get(region)!;
      shares.set(cell, (shares.get(cell) ?? 0) + (factor * volumeOf(this.model, part)) / whole);
    }
  }
}

function withoutLesser(fills: Fills, least: number): Fills {
  for (const shares of fills.values())
    for (const [cell, share] of shares) if (Math.abs(share) < least) shares.delete(cell);
  return fills;
}
