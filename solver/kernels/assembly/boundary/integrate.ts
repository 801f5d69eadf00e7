// Chooses the rule for a pair of panels.
import { real } from '../access';
import { integrateClose } from './close';
import { cross3, length3, quadrilateralDistance } from './distances';
import { add, all, lanesAt, mul, plus, single, sub, sumOfLanes } from './lanes';
import {
  addSources,
  addTest,
  bulgeOf,
  cornerOf,
  degreeFor,
  enqueue,
  etaOf,
  forgetSources,
  HIGHEST_DEGREE,
  listSource,
  order,
  placePair,
  queueIsFull,
  RADIUS,
  sampleQueue,
  sourceMonomials,
  sourceShape,
  sums,
  testShape,
  triangleRule,
  xiOf,
} from './pair';
import { findSharedCorners, integrateTouching } from './touching';

/** Corners within this share of the larger radius are one. */
const SAME_PLACE: f32 = 4e-6;

function centreOf(shape: usize): v128 {
  return mul(all(<f32>1 / 3), add(cornerOf(shape, 0), add(cornerOf(shape, 1), cornerOf(shape, 2))));
}

function distanceFrom(point: v128, shape: usize): f32 {
  const last = cornerOf(shape, 2);
  return quadrilateralDistance(point, point, cornerOf(shape, 0), cornerOf(shape, 1), last, last);
}

/** The largest Jacobian at a corner, over the least. */
function stretchOf(shape: usize): f32 {
  let least: f32 = Infinity;
  let most: f32 = 0;
  for (let corner = 0; corner < 3; corner++) {
    const xi = all(xiOf(corner));
    const eta = all(etaOf(corner));
    const first = plus(plus(lanesAt(shape, 1), add(xi, xi), lanesAt(shape, 3)), eta, lanesAt(shape, 4));
    const second = plus(plus(lanesAt(shape, 2), add(eta, eta), lanesAt(shape, 5)), xi, lanesAt(shape, 4));
    const jacobian = length3(cross3(first, second));
    least = min(least, jacobian);
    most = max(most, jacobian);
  }
  return min<f32>(most / least, 16);
}

/** The degree for a panel whose centre is so many radii from a singularity. */
export function degreeAt(radii: f32): i32 {
  if (radii < 1.01) return HIGHEST_DEGREE + 1;
  return max(<i32>ceil(degreeFor(radii + sqrt(radii * radii - 1))), order + 1);
}

/** Integrates over a panel and an image of another, for `integral` to read. */
export function integratePair(test: usize, source: usize, image: usize): void {
  placePair(test, source, image);
  const radius = <f32>(real(source, RADIUS) / real(test, RADIUS));
  const testCentre = centreOf(testShape);
  const sourceCentre = centreOf(sourceShape);
  const apart = length3(sub(testCentre, sourceCentre));
  if (apart > 3 * (1 + radius)) {
    return integrateApart(degreeAt(apart - 0.7 * radius), degreeAt((apart - 0.7) / radius));
  }
  const testBulge = bulgeOf(testShape);
  const sourceBulge = bulgeOf(sourceShape);
  const curving = max(testBulge, sourceBulge / radius);
  if (apart < 1.01 * (1 + radius) && findSharedCorners(SAME_PLACE * max<f32>(1, radius))) {
    const stretch = max(stretchOf(testShape), stretchOf(sourceShape));
    const extra = curving < 1e-5 ? 0 : curving < 0.08 ? 1 : curving < 0.25 ? 2 : 3;
    return integrateTouching(extra + <i32>Mathf.log2(stretch), sqrt(stretch));
  }
  const bulges = testBulge + sourceBulge;
  const testDegree = degreeAt(distanceFrom(testCentre, sourceShape) - bulges);
  const sourceDegree = degreeAt((distanceFrom(sourceCentre, testShape) - bulges) / radius);
  if (max(testDegree, sourceDegree) <= HIGHEST_DEGREE) integrateApart(testDegree, sourceDegree);
  else integrateClose(curving < 1e-5 ? 0 : 2);
}

function integrateApart(testDegree: i32, sourceDegree: i32): void {
  forgetSources();
  for (let y = triangleRule(sourceDegree), end = triangleRule(sourceDegree + 1); y < end; y += 12) {
    listSource(v128.load32_splat(y), v128.load32_splat(y, 4), v128.load32_splat(y, 8));
  }
  for (let x = triangleRule(testDegree), end = triangleRule(testDegree + 1); x < end; x += 12) {
    enqueue(single(x, 0), single(x, 1), single(x, 2));
    if (!queueIsFull() && x + 12 < end) continue;
    sampleQueue();
    addSources();
    addTest();
  }
}

/** The sum for one of the three kernels. The first is yet to be divided by the test panel's radius, and all by 4π. */
export function integral(kernel: i32, test: i32, source: i32): f32 {
  return sumOfLanes(lanesAt(sums, 3 * (test * sourceMonomials + source) + kernel));
}
