// Panels that share a corner, an edge or everything, after Sauter and Schwab, "Boundary Element Methods", chapter 5.
// With λ on what they share, the domain falls into regions x = (1 − ρ) λ + ρ X, y = (1 − ρ) λ + ρ Y, in which X and Y
// run over a face of either triangle, and those faces are apart. The Jacobian's power of ρ cancels the singularity.
// Where the faces come close, as on slender panels and in sharp wedges, they are cut into patches.
import { length3, quadrilateralDistance } from './distances';
import { all, lanesAt, plus, single, sub } from './lanes';
import {
  addSources,
  addTest,
  cornerOf,
  enqueue,
  etaOf,
  forgetSources,
  gaussCountFor,
  gaussRule,
  listSource,
  order,
  queue,
  queueIsFull,
  ruleRoom,
  sampleQueue,
  shortestEdgeFaces,
  sourceShape,
  testShape,
  xiOf,
} from './pair';

/** Faces that are closer than this, in radii of the test panel, are not cut further. */
const LEAST_DISTANCE: f32 = 2e-4;

/** Part of a corner, edge or triangle: the points a + u (b − a) + u v (c − b) for a box of u and v. */
@unmanaged
@final
class Patch {
  shape: usize;
  dimension: i32;
  a: i32;
  b: i32;
  c: i32;
  u: f32;
  uLength: f32;
  v: f32;
  vLength: f32;
  uCount: i32;
  vCount: i32;
}

const PATCH_BYTES: usize = 64;
/** The corners that the panels share, two bits each, as each panel numbers them. */
let sharedOfTest = 0;
let sharedOfSource = 0;
let sharedCount = 0;
/** The points that ρ and λ need beyond those that are exact on flat panels. */
let extraPoints = 0;
/** How much closer than on the flat triangles two faces are taken to be. */
let caution: f32 = 1;

function patchAt(index: usize): Patch {
  return changetype<Patch>(ruleRoom + index * PATCH_BYTES);
}

function cornerIn(list: i32, index: i32): i32 {
  return (list >> (2 * index)) & 3;
}

/** Says whether the panels touch. */
export function findSharedCorners(tolerance: f32): bool {
  sharedOfTest = sharedOfSource = sharedCount = 0;
  for (let i = 0; i < 3; i++) {
    for (let j = 0; j < 3; j++) {
      if (length3(sub(cornerOf(testShape, i), cornerOf(sourceShape, j))) > tolerance) continue;
      sharedOfTest |= i << (2 * sharedCount);
      sharedOfSource |= j << (2 * sharedCount++);
      break;
    }
  }
  return sharedCount > 0;
}

export function integrateTouching(extra: i32, distortion: f32): void {
  caution = distortion;
  extraPoints = extra;
  const x = 1 << cornerIn(sharedOfTest, 0);
  const y = 1 << cornerIn(sharedOfSource, 0);
  // In each region, every shared corner is left out of one of the two faces.
  for (let choice = 0; choice < 1 << sharedCount; choice++) {
    let testFace = choice & 1 ? 7 ^ x : 7;
    let sourceFace = choice & 1 ? 7 : 7 ^ y;
    for (let k = 1; k < sharedCount; k++) {
      if ((choice >> k) & 1) testFace ^= 1 << cornerIn(sharedOfTest, k);
      else sourceFace ^= 1 << cornerIn(sharedOfSource, k);
    }
    if (testFace === 0 || sourceFace === 0) continue;
    integratePatches(wholeFace(patchAt(0), testShape, testFace), wholeFace(patchAt(1), sourceShape, sourceFace));
  }
}

/** `corners` has a bit for each. */
function wholeFace(patch: Patch, shape: usize, corners: i32): Patch {
  patch.shape = shape;
  patch.dimension = popcnt(corners) - 1;
  patch.a = corners === 7 ? shortestEdgeFaces(shape) : ctz(corners);
  patch.b = corners === 7 ? (patch.a + 1) % 3 : 31 - clz(corners);
  patch.c = corners === 7 ? (patch.a + 2) % 3 : patch.b;
  patch.u = patch.v = 0;
  patch.uLength = patch.vLength = 1;
  return patch;
}

/** A corner of the patch, on the flat triangle. */
function patchCorner(patch: Patch, i: f32, j: f32): v128 {
  const a = cornerOf(patch.shape, patch.a);
  const b = cornerOf(patch.shape, patch.b);
  const far = plus(b, all(patch.v + j * patch.vLength), sub(cornerOf(patch.shape, patch.c), b));
  return plus(a, all(patch.u + i * patch.uLength), sub(far, a));
}

function distanceBetween(line: Patch, other: Patch): f32 {
  const a = patchCorner(other, 0, 0);
  const b = patchCorner(other, 1, 0);
  const c = patchCorner(other, 1, 1);
  return quadrilateralDistance(patchCorner(line, 0, 0), patchCorner(line, 1, 0), a, b, c, patchCorner(other, 0, 1));
}

/** Sets the patch's numbers of points, and returns the larger. */
function countPoints(patch: Patch, distance: f32): i32 {
  const b = patchCorner(patch, 1, 0);
  const c = patchCorner(patch, 1, 1);
  const long = max(length3(sub(b, patchCorner(patch, 0, 0))), length3(sub(c, patchCorner(patch, 0, 1))));
  patch.uCount = patch.dimension > 0 ? gaussCountFor((2 * distance) / long) : 1;
  patch.vCount = patch.dimension > 1 ? gaussCountFor((2 * distance) / length3(sub(c, b))) : 1;
  return max(patch.uCount, patch.vCount);
}

function integratePatches(X: Patch, Y: Patch): void {
  const distance = max((X.dimension < 2 ? distanceBetween(X, Y) : distanceBetween(Y, X)) / caution, LEAST_DISTANCE);
  const ofTest = countPoints(X, distance);
  const ofSource = countPoints(Y, distance);
  if (max(ofTest, ofSource) <= min(gaussCountFor(0.8), 11)) return applyRules(X, Y);
  const cut = ofTest > ofSource ? X : Y;
  const u = cut.u;
  const v = cut.v;
  const uLength = cut.uLength;
  const vLength = cut.vLength;
  const alongU = cut.uCount >= cut.vCount;
  if (alongU) cut.uLength /= 2;
  else cut.vLength /= 2;
  integratePatches(X, Y);
  if (alongU) cut.u += cut.uLength;
  else cut.v += cut.vLength;
  integratePatches(X, Y);
  cut.u = u;
  cut.v = v;
  cut.uLength = uLength;
  cut.vLength = vLength;
}

/** Writes ξ, η and the weight of each point, and returns where they end. */
function listPoints(patch: Patch, to: usize): usize {
  const us = gaussRule(patch.uCount);
  const vs = gaussRule(patch.vCount);
  for (let i = 0; i < patch.uCount; i++) {
    const u = patch.u + patch.uLength * single(us, 2 * i);
    const weight = patch.uLength * patch.vLength * single(us, 2 * i + 1) * (patch.dimension === 2 ? u : 1);
    for (let j = 0; j < patch.vCount; j++, to += 12) {
      const uv = u * (patch.v + patch.vLength * single(vs, 2 * j));
      store<f32>(to, (1 - u) * xiOf(patch.a) + (u - uv) * xiOf(patch.b) + uv * xiOf(patch.c));
      store<f32>(to, (1 - u) * etaOf(patch.a) + (u - uv) * etaOf(patch.b) + uv * etaOf(patch.c), 4);
      store<f32>(to, weight * single(vs, 2 * j + 1), 8);
    }
  }
  return to;
}

function listShared(corners: i32, to: usize): usize {
  const shared = wholeFace(patchAt(2), testShape, 1);
  shared.dimension = sharedCount - 1;
  shared.a = cornerIn(corners, 0);
  shared.b = cornerIn(corners, min(1, shared.dimension));
  shared.c = cornerIn(corners, shared.dimension);
  shared.uCount = sharedCount > 1 ? order + extraPoints + sharedCount - 2 : 1;
  shared.vCount = sharedCount > 2 ? order + extraPoints : 1;
  return listPoints(shared, to);
}

function applyRules(X: Patch, Y: Patch): void {
  const xs = ruleRoom + 3 * PATCH_BYTES;
  const ys = listPoints(X, xs);
  const onTest = listPoints(Y, ys);
  const onSource = listShared(sharedOfTest, onTest);
  listShared(sharedOfSource, onSource);
  const count = order + 1 + extraPoints;
  for (let k = 0; k < count; k++) {
    const rho = single(gaussRule(count), 2 * k);
    const rest: f32 = 1 - rho;
    let jacobian = single(gaussRule(count), 2 * k + 1);
    for (let power = 1; power < 4; power++) jacobian *= power < sharedCount ? rest : rho;
    for (let at = onTest; at < onSource; at += 12) {
      for (let x = xs; x < ys; x += 12) {
        const xi = rest * single(at, 0) + rho * single(x, 0);
        const lane = enqueue(xi, rest * single(at, 1) + rho * single(x, 1), jacobian * single(at, 2) * single(x, 2));
        store<f32>(lane, rest * single(at + onSource - onTest, 0), 48);
        store<f32>(lane, rest * single(at + onSource - onTest, 1), 64);
        store<f32>(lane, rho, 80);
        if (queueIsFull()) addQueue(ys, onTest);
      }
    }
  }
  addQueue(ys, onTest);
}

function addQueue(ys: usize, end: usize): void {
  if (!sampleQueue()) return;
  forgetSources();
  for (let y = ys; y < end; y += 12) {
    const xi = plus(lanesAt(queue, 3), lanesAt(queue, 5), v128.load32_splat(y));
    listSource(xi, plus(lanesAt(queue, 4), lanesAt(queue, 5), v128.load32_splat(y, 4)), v128.load32_splat(y, 8));
  }
  addSources();
  addTest();
}
