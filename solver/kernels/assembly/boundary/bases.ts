// The panels' basis functions, as square tables of the coefficients of monomials; see bem/integrals/tables.ts.
import { real, realsFrom } from '../access';
import { clearLanes, padded, singlesFrom } from './lanes';
import { HANDEDNESS, IMAGE_REALS, ORIENTATION, PANEL_REALS, SIGN, turnedAxis } from './pair';
import { addScaledSingles } from './singles';

export const FLUX = 0;
export const POTENTIAL = 1;
/** Five tables: what each of a shape's coefficients adds to the surface curl. */
const CURL = 2;
/** Added to the above. */
export const TRANSPOSED = 7;
export const MASS = 14;

/** The functions on a panel, and the side of a table. */
export let fluxCount = 0;
export let potentialCount = 0;
export let side = 0;
let tables: usize = 0;

export function useBases(order: i32, basisTables: usize): void {
  fluxCount = (order * (order + 1)) >> 1;
  potentialCount = fluxCount + order + 1;
  side = padded(potentialCount);
  tables = basisTables;
}

export function squareAt(squares: usize, index: i32): usize {
  return singlesFrom(squares, index * side * side);
}

export function table(index: i32): usize {
  return squareAt(tables, index);
}

export function panelAt(panels: usize, index: i32): usize {
  return realsFrom(panels, PANEL_REALS * index);
}

export function imageAt(images: usize, index: i32): usize {
  return realsFrom(images, IMAGE_REALS * index);
}

/** Three tables, for the components of n × ∇ψ dS / (dξ dη) on an image of the panel. */
export function curlTables(to: usize, panel: usize, image: usize, transposed: i32): void {
  const factor = real(panel, ORIENTATION) * real(image, SIGN) * real(image, HANDEDNESS);
  clearLanes(to, (3 * side * side) >> 2);
  for (let axis = 0; axis < 3; axis++) {
    for (let k = 0; k < 5; k++) {
      const component = <f32>(factor * turnedAxis(image, realsFrom(panel, 3 * k + 3), axis));
      addScaledSingles(side * side, component, table(CURL + k + transposed), squareAt(to, axis));
    }
  }
}
