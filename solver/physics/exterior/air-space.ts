import type { Surface, Traces } from '../../bem/surface.ts';
import type { Side } from '../../mesh/mesh.ts';

/** One connected space of air that has no cells: the open one, or a cavity. Its field depends on its own surface alone. */
export interface AirSpace {
  /** Of the modelled part. */
  surface: Surface;
  /** The side of the domain's mesh that each panel is. Its corners are in the same order. */
  sides: Side[];
  /** The applied field acts in the open space alone. */
  isOpen: boolean;
}

/** B = B₀ + ∮ (B · n (x − y) + (n × B) × (x − y)) / (4π |x − y|³) dS, over the surface and its images. */
export interface AirField extends AirSpace {
  traces: Traces;
}
