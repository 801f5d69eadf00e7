import type { Sources } from '../../bem/fields/sources.ts';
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

/** The part of a coil, with its images, that lies in one space of air. */
export interface OutsideCurrent {
  body: number;
  /** The space's place in their list, or -1 for an open one that has no surface. */
  space: number;
  /** For one ampere. */
  sources: Sources;
  current: number;
}
