// The fields of a surface current, against the monomials of every panel.
import { addReal, integer, real, realsFrom, setReal } from '../access';
import { imageAt, panelAt } from './bases';
import { integral, integratePair } from './integrate';
import { HANDEDNESS, ORIENTATION, RADIUS, SIGN, turnedAxis, useCurrent, useIntegrand, useRules } from './pair';
import { claim, roomOf } from './tasks';

/**
 * `strip` lists the panels that carry the current, and `forms` has h · ∂ξ and h · ∂η on each. For each panel and each
 * monomial of degree up to order + 1, `moments` gets five numbers: the vector potential, and its curl along ∂ξ and ∂η.
 */
// prettier-ignore
export function integrateCurrent(
  part: i32, _parts: i32, work: usize,
  order: i32, precision: f64, gauss: usize, ruleStarts: usize, rulePoints: usize, panels: usize, images: usize,
  imageCount: i32, stripCount: i32, strip: usize, forms: usize, moments: usize,
): void {
  useRules(order, precision, gauss, ruleStarts, rulePoints);
  const monomials = ((order + 2) * (order + 3)) >> 1;
  const current = useIntegrand(roomOf(work, part), monomials, 3);
  for (let index = claim(work); index >= 0; index = claim(work)) {
    const test = panelAt(panels, index);
    for (let k = 0; k < stripCount * imageCount; k++) {
      const source = panelAt(panels, integer(strip, k / imageCount)), image = imageAt(images, k % imageCount);
      const factor = (0.25 / Math.PI) * real(source, ORIENTATION) * real(image, SIGN) * real(image, HANDEDNESS);
      const alongXi = real(forms, 2 * (k / imageCount)), alongEta = real(forms, 2 * (k / imageCount) + 1);
      const size = abs(alongXi) + abs(alongEta);
      useCurrent(alongXi / size, alongEta / size);
      integratePair(test, source, image);
      expandCurrent(current, source, image, alongXi, alongEta);
      for (let i = 0; i < monomials; i++) {
        const to = realsFrom(moments, 5 * (index * monomials + i));
        for (let j = 0; j < 3; j++) {
          const moment = (factor * integral(0, i, j)) / real(test, RADIUS);
          for (let axis = 0; axis < 3; axis++) addReal(to, axis, moment * real(current, 3 * axis + j));
        }
        addReal(to, 3, factor * size * integral(1, i, 0));
        addReal(to, 4, factor * size * integral(2, i, 0));
      }
    }
  }
}

/** For each axis, the coefficients of alongXi ∂η y − alongEta ∂ξ y in the three monomials about the centroid. */
function expandCurrent(to: usize, source: usize, image: usize, alongXi: f64, alongEta: f64): void {
  for (let axis = 0; axis < 3; axis++) {
    const mixed = turnedAxis(image, realsFrom(source, 12), axis);
    const byXi = alongXi * mixed - 2 * alongEta * turnedAxis(image, realsFrom(source, 9), axis);
    const byEta = 2 * alongXi * turnedAxis(image, realsFrom(source, 15), axis) - alongEta * mixed;
    const first = turnedAxis(image, realsFrom(source, 3), axis);
    const atCorner = alongXi * turnedAxis(image, realsFrom(source, 6), axis) - alongEta * first;
    setReal(to, 3 * axis, atCorner + (byXi + byEta) / 3);
    setReal(to, 3 * axis + 1, byXi);
    setReal(to, 3 * axis + 2, byEta);
  }
}
