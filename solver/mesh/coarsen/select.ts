/** Which vertices a coarser mesh keeps. Each function marks those that it excludes. */
import { INTERIOR, RIDGE, SURFACE, type Features } from './features.ts';
import { distanceBetween } from './shape.ts';

/** Adams's maximal independent set of the modified graph, taken by falling rank. */
export function independentSet({ strata, ranks }: Features): Uint8Array {
  const [excluded, isKept] = [new Uint8Array(ranks.length), ranks.map((rank) => Number(rank > RIDGE))];
  for (const rank of [RIDGE, SURFACE, INTERIOR]) {
    ranks.forEach((own, vertex) => {
      if (own !== rank) return;
      excluded[vertex] = Number(strata[rank].neighbours(vertex).some((other) => isKept[other]));
      isKept[vertex] = 1 - excluded[vertex];
    });
  }
  return excluded;
}

/**
 * The graph coarsening of Brune, Knepley and Scott. A vertex takes in the neighbours that are within β (Sp(v) + Sp(w)) of it (7), and then
 * theirs; Sp is half the shortest edge at a vertex. In each stratum all vertices of higher rank go first, which keeps the others clear of them.
 */
export function wellSpaced({ points, strata, ranks }: Features, β: number): Uint8Array {
  const spacing = new Float64Array(ranks.length).fill(Infinity);
  for (const cell of strata[INTERIOR].simplices) {
    for (const a of cell)
      for (const b of cell)
        if (a < b) for (const end of [a, b]) spacing[end] = Math.min(spacing[end], distanceBetween(points, a, b) / 2);
  }
  const [excluded, isDecided] = [new Uint8Array(ranks.length), new Uint8Array(ranks.length)];
  for (const rank of [INTERIOR, SURFACE, RIDGE]) {
    const takeIn = (vertex: number): void => {
      const merged = [vertex];
      for (const from of merged) {
        for (const other of strata[rank].neighbours(from)) {
          if (ranks[other] !== rank || isDecided[other]) continue;
          if (distanceBetween(points, vertex, other) > β * (spacing[vertex] + spacing[other])) continue;
          excluded[other] = isDecided[other] = 1;
          merged.push(other);
        }
      }
    };
    ranks.forEach((own, vertex) => own > rank && takeIn(vertex));
    ranks.forEach((own, vertex) => {
      if (own !== rank || isDecided[vertex]) return;
      isDecided[vertex] = 1;
      takeIn(vertex);
    });
  }
  return excluded;
}
