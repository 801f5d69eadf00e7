/** Which vertices a coarser mesh keeps. Each function marks those that it excludes. */
import { CORNER, INTERIOR, RIDGE, SURFACE, type Features } from './features.ts';
import { distanceBetween } from './shape.ts';

const [UNKNOWN, EXCLUDED, INCLUDED] = [0, 1, 2];

/**
 * Goes through the ranks from the top. In each, the vertices that are kept already and then the undecided ones in turn exclude undecided ones
 * of that rank: their neighbours in its stratum that are `tooNear`, and if the search `spreads`, the neighbours of those.
 */
function select(
  { strata, ranks }: Features,
  tooNear: (kept: number, other: number) => boolean,
  spreads: boolean,
): Uint8Array {
  const states = ranks.map((rank) => (rank === CORNER ? INCLUDED : UNKNOWN));
  for (const rank of [RIDGE, SURFACE, INTERIOR]) {
    const { around, simplices } = strata[rank];
    const include = (vertex: number): void => {
      states[vertex] = INCLUDED;
      const merged = [vertex];
      for (const from of merged) {
        for (const simplex of around[from]) {
          for (const other of simplices[simplex]) {
            if (states[other] !== UNKNOWN || ranks[other] !== rank || !tooNear(vertex, other)) continue;
            states[other] = EXCLUDED;
            if (spreads) merged.push(other);
          }
        }
      }
    };
    ranks.forEach((own, vertex) => own > rank && states[vertex] === INCLUDED && include(vertex));
    ranks.forEach((own, vertex) => own === rank && states[vertex] === UNKNOWN && include(vertex));
  }
  return states.map((state) => Number(state === EXCLUDED));
}

/** Adams's maximal independent set of the modified graph. */
export const independentSet = (features: Features): Uint8Array => select(features, () => true, false);

/** The graph coarsening of Brune, Knepley and Scott: neighbours must be β (Sp(v) + Sp(w)) apart (7), with Sp half the shortest edge at a vertex. */
export function wellSpaced(features: Features, β: number): Uint8Array {
  const { points, strata } = features;
  const spacing = new Float64Array(points.length / 3).fill(Infinity);
  for (const cell of strata[INTERIOR].simplices) {
    for (const a of cell)
      for (const b of cell) if (a !== b) spacing[a] = Math.min(spacing[a], distanceBetween(points, a, b) / 2);
  }
  return select(features, (v, w) => distanceBetween(points, v, w) <= β * (spacing[v] + spacing[w]), true);
}
