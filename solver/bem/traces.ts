import { functionsOnFacets, type Space } from '../fem/space.ts';
import { buildMatrix, type SparseMatrix } from '../linalg/sparse.ts';
import type { Side } from '../mesh/mesh.ts';
import { edgesOf } from '../mesh/topology.ts';
import { coefficientsOf, FormSpace } from './forms.ts';
import { topologyOf } from './loops.ts';
import { panelCount, type Surface } from './surface.ts';

/** For each facet of the reference cell, the edge functions that have a curl along it. They are alike, and in one order, on every facet. */
export const curlingFunctions = (space: Space): number[][] =>
  functionsOnFacets(space).map((functions) => functions.filter((k) => k < space.element.derivative.size));

/** For each of those, the coefficients of its flux through the facet. */
export function fluxCoefficients(space: Space): Float64Array[] {
  const { derivative, order } = space.element;
  return coefficientsOf(derivative, curlingFunctions(space)[0], [2], order - 1);
}

/**
 * The tangential part of a space of edge elements on a surface. Gradients of higher order are left out, since the air does not feel them.
 * The first unknowns are the edges of `topologyOf`.
 */
export class TraceSpace {
  readonly forms: FormSpace;
  /** For each of its unknowns, the free one of the space, or -1. */
  readonly inSpace: Int32Array;
  readonly edgeCount: number;
  /** The functions of the three edges of a panel. */
  readonly edgeFunctions: Float64Array[];
  private readonly space: Space;
  private readonly surface: Surface;

  constructor(space: Space, surface: Surface, sides: Side[]) {
    [this.space, this.surface] = [space, surface];
    const { value, order } = space.element;
    const onFacets = curlingFunctions(space);
    const size = onFacets[0].length;
    const edges = edgesOf(topologyOf(surface));
    let count = (this.edgeCount = edges.count);
    const unknowns = new Int32Array(size * sides.length);
    this.inSpace = new Int32Array(count + (size - 3) * sides.length);
    sides.forEach(({ cell, local }, panel) =>
      onFacets[local].forEach((k, n) => {
        const [own, unknown] = [n < 3 ? edges.ofCell[3 * panel + n] : count++, space.unknowns[value.size * cell + k]];
        this.inSpace[own] = unknown < space.freeCount ? unknown : -1;
        unknowns[size * panel + n] = unknown < space.freeCount ? own : -1;
      }),
    );
    const functions = coefficientsOf(value, onFacets[0], [0, 1], order);
    this.edgeFunctions = functions.slice(0, 3);
    this.forms = new FormSpace(surface, functions, { count, unknowns });
  }

  /** From its unknowns to `Traces.flux`, in the memory of the current `Lifetime`. */
  fluxMatrix(): SparseMatrix {
    const { surface, forms } = this;
    const functions = fluxCoefficients(this.space);
    const size = functions[0].length;
    return buildMatrix(size * panelCount(surface), forms.count, (row, add) => {
      const panel = Math.floor(row / size);
      functions.forEach((own, n) => {
        const [unknown, value] = [forms.unknowns[functions.length * panel + n], own[row % size]];
        // An edge's flux is exactly that of its neighbours, so that gradients have none.
        const entry = n < 3 ? Math.sign(value) * Math.abs(functions[0][0]) : value;
        if (unknown >= 0 && Math.abs(value) > 1e-10) add(unknown, surface.orientations[panel] * entry);
      });
    });
  }

  gather(u: Float64Array, trace: Float64Array): Float64Array {
    const { inSpace } = this;
    for (let k = 0; k < inSpace.length; k++) trace[k] = inSpace[k] < 0 ? 0 : u[inSpace[k]];
    return trace;
  }

  /** u += factor · trace. */
  scatter(factor: number, trace: Float64Array, u: Float64Array): void {
    const { inSpace } = this;
    for (let k = 0; k < inSpace.length; k++) if (inSpace[k] >= 0) u[inSpace[k]] += factor * trace[k];
  }
}
