import type { Vector } from '../../src/project/model.ts';
import type { Excitation } from './excitation.ts';

/** A converged field at one instant, or the real or imaginary part of a harmonic one. Its arrays are in ordinary memory. */
export interface FieldState extends Excitation {
  unknowns: Float64Array;
  /** For each body, the current in its wire. */
  currents: number[];
  /** The unknowns' rates of change, unless the field is static. */
  rates?: Float64Array;
  /** Those of the currents and of the applied field, beside `rates` where there are `OutsideCoils`. */
  sourceRates?: { currents: number[]; appliedField: Vector };
  /** In rad/s, for a part of a harmonic field. */
  angularFrequency?: number;
}
