import type { Vector } from '../../src/project/model.ts';
import type { Image } from '../../src/project/symmetry.ts';

/**
 * Quadratically curved triangles, the panels, that with their images close round one connected space of air.
 * As in a `Mesh`, corners ascend, so that neighbours agree on every edge.
 */
export interface Surface {
  /** For each panel, x, y, z of its three corners and then of the middles of its edges 01, 02 and 12. */
  nodes: Float64Array;
  /** Three for each panel, numbered from 0 without gaps. */
  corners: Int32Array;
  /** For each panel, 1 if ∂x/∂ξ × ∂x/∂η points into the air, and -1 if it points into the body. */
  orientations: Int8Array;
  /** The identity first; the rest are made of mirrorings. B · n and the scalar potential take each one's `sign`. */
  images: Image[];
  /** For each corner, bit 0 if it lies on a mirror that the flux runs along, and bit 1 if on one that the flux crosses. */
  onMirror: Uint8Array;
}

export const [ON_FLUX_PARALLEL, ON_FLUX_NORMAL] = [1, 2];

export const panelCount = (surface: Surface): number => surface.orientations.length;

/** The field on a surface, as coefficients of `panelBasis`. In the air it decides all that the bodies add to the sources' field. */
export interface Traces {
  surface: Surface;
  /** That of the elements. */
  order: number;
  /** B · n dS / (dξ dη), with n into the air: for each panel, the coefficients of degree `order − 1`. */
  flux: Float64Array;
  /** B · ∂x/∂ξ on the side of the air: for each panel the coefficients of degree `order`, and then those of B · ∂x/∂η. */
  tangential: Float64Array;
}

/** A point of a panel, with ∂x/∂ξ and ∂x/∂η. */
export function panelPoint(
  { nodes }: Pick<Surface, 'nodes'>,
  panel: number,
  ξ: number,
  η: number,
): { position: Vector; tangents: [Vector, Vector] } {
  const λ = 1 - ξ - η;
  const combine = (weights: number[]): Vector => {
    const sum: Vector = [0, 0, 0];
    for (let node = 0, at = 18 * panel; node < 6; node++) {
      for (let axis = 0; axis < 3; axis++) sum[axis] += weights[node] * nodes[at++];
    }
    return sum;
  };
  return {
    position: combine([λ * (2 * λ - 1), ξ * (2 * ξ - 1), η * (2 * η - 1), 4 * λ * ξ, 4 * λ * η, 4 * ξ * η]),
    tangents: [
      combine([1 - 4 * λ, 4 * ξ - 1, 0, 4 * (λ - ξ), -4 * η, 4 * η]),
      combine([1 - 4 * λ, 0, 4 * η - 1, -4 * ξ, 4 * (λ - η), 4 * ξ]),
    ],
  };
}
