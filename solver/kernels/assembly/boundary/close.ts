// Panels that nearly touch. The inner integral is smooth on the test panel, except where that passes the source panel's
// edges and corners. So the test panel is swept by rays from a corner, and both the rule across the rays and the rule
// along each are graded towards those places.
import { alongFirst, arcDistance, length3 } from './distances';
import { add, all, lanesAt, setLanes, setSingle, single, sub } from './lanes';
import {
  addTest,
  bendAlong,
  cornerOf,
  enqueue,
  etaOf,
  gaussCountFor,
  gaussRule,
  queueIsFull,
  ruleRoom,
  sampleQueue,
  shortestEdgeFaces,
  sourceShape,
  testShape,
  xiOf,
} from './pair';
import { addPolar, nearEta, nearSquare, nearXi, POLAR_BYTES, project, sinhCount } from './polar';

/** Either direction has six singularities, each as its place in [0, 1] and its distance from there. */
const SINGULARITIES = 6;
const LEAST_WIDTH: f32 = 1e-4;

/** Newton's steps towards nearest points, which flat panels do not need. */
let steps = 0;
let apex = 0;
/** The ray being integrated along, in ξ and η, and its weight. */
let rayXi: f32 = 0;
let rayEta: f32 = 0;
let rayWeight: f32 = 0;

function singularities(alongRay: bool): usize {
  return ruleRoom + POLAR_BYTES + (alongRay ? 48 : 0);
}

function setSingularity(list: usize, k: i32, place: f32, width: f32): void {
  setSingle(list, 2 * k, place);
  setSingle(list, 2 * k + 1, max(min<f32>(width, 100), LEAST_WIDTH));
}

export function integrateClose(newtonSteps: i32): void {
  steps = newtonSteps;
  apex = shortestEdgeFaces(testShape);
  const b = (apex + 1) % 3;
  const c = (apex + 2) % 3;
  const list = singularities(false);
  const base = sub(cornerOf(testShape, c), cornerOf(testShape, b));
  passEdges(list, cornerOf(testShape, b), base, bendAlong(testShape, xiOf(c) - xiOf(b), etaOf(c) - etaOf(b)));

  const corners = list + 96;
  for (let k = 0; k < 4; k++) {
    setLanes(corners, 3, cornerOf(sourceShape, k % 3));
    for (let axis = 0; axis < 3; axis++) setSingle(corners, 4 * axis + k, single(corners, 12 + axis));
  }
  project(testShape, corners, steps + 1);
  setLanes(corners, 0, sub(all(1), add(nearXi, nearEta)));
  setLanes(corners, 1, nearXi);
  setLanes(corners, 2, nearEta);
  setLanes(corners, 3, nearSquare);
  for (let k = 0; k < 3; k++) {
    const u = max<f32>(single(corners, 4 * b + k) + single(corners, 4 * c + k), 1e-6);
    const width = sqrt(single(corners, 12 + k)) / (u * length3(base));
    setSingularity(list, 3 + k, single(corners, 4 * c + k) / u, width);
  }
  integrateInterval(false, 0, 1);
  addQueue();
}

/** Where an arc of the test panel passes each edge of the source panel. */
function passEdges(list: usize, start: v128, chord: v128, bend: v128): void {
  for (let k = 0; k < 3; k++) {
    const next = (k + 1) % 3;
    const from = cornerOf(sourceShape, k);
    const edgeBend = bendAlong(sourceShape, xiOf(next) - xiOf(k), etaOf(next) - etaOf(k));
    const tangent = sub(sub(cornerOf(sourceShape, next), from), edgeBend);
    const distance = arcDistance(start, sub(chord, bend), bend, from, tangent, edgeBend, steps);
    setSingularity(list, k, alongFirst, distance / length3(chord));
  }
}

function integrateRay(v: f32, weight: f32): void {
  const b = (apex + 1) % 3;
  const c = (apex + 2) % 3;
  const xi: f32 = (1 - v) * xiOf(b) + v * xiOf(c);
  const eta: f32 = (1 - v) * etaOf(b) + v * etaOf(c);
  rayXi = xi - xiOf(apex);
  rayEta = eta - etaOf(apex);
  rayWeight = weight;
  const start = cornerOf(testShape, apex);
  const linear = add(f32x4.mul(all(xi), lanesAt(testShape, 1)), f32x4.mul(all(eta), lanesAt(testShape, 2)));
  const chord = sub(add(linear, bendAlong(testShape, xi, eta)), start);
  const bend = bendAlong(testShape, rayXi, rayEta);
  const list = singularities(true);
  passEdges(list, start, chord, bend);
  for (let k = 0; k < 3; k++) {
    const distance = arcDistance(start, sub(chord, bend), bend, cornerOf(sourceShape, k), all(0), all(0), steps);
    setSingularity(list, 3 + k, alongFirst, distance / length3(chord));
  }
  integrateInterval(true, 0, 1);
}

/** Splits until one singularity at most matters, and lies at an end. */
function integrateInterval(alongRay: bool, from: f32, to: f32): void {
  const list = singularities(alongRay);
  const length = to - from;
  let nearest = 0;
  let least: f32 = Infinity;
  for (let k = 0; k < SINGULARITIES; k++) {
    const beyond = max<f32>(max(from - single(list, 2 * k), single(list, 2 * k) - to), 0);
    const distance = sqrt(beyond * beyond + single(list, 2 * k + 1) * single(list, 2 * k + 1));
    if (distance < least) nearest = k;
    least = min(least, distance);
  }
  if (least > 0.4 * length) {
    const count = gaussCountFor((2.4 * least) / length);
    for (let k = 0, rule = gaussRule(count); k < count; k++) {
      addPoint(alongRay, from + length * single(rule, 2 * k), length * single(rule, 2 * k + 1));
    }
    return;
  }

  const place = single(list, 2 * nearest);
  const end = place - from < to - place ? from : to;
  const direction: f32 = end === from ? 1 : -1;
  let cut = direction * (place - end) > 0.7 * least ? place : end;
  for (let k = 0; k < SINGULARITIES && cut === end; k++) {
    const away = direction * (single(list, 2 * k) - end);
    const width = single(list, 2 * k + 1);
    if (k === nearest || width > 0.9 * away || away < 2 * least || away + width > 1.7 * length) continue;
    cut = end + direction * (away < length - 0.7 * width ? away : 0.5 * length);
  }
  if (cut !== end) {
    integrateInterval(alongRay, from, cut);
    return integrateInterval(alongRay, cut, to);
  }

  const range = Mathf.asinh(length / least);
  const count = sinhCount(range / Mathf.LN2, 0.6, 1.5);
  for (let k = 0, rule = gaussRule(count); k < count; k++) {
    const growth = Mathf.exp(range * single(rule, 2 * k));
    const weight: f32 = 0.5 * least * range * (growth + 1 / growth) * single(rule, 2 * k + 1);
    addPoint(alongRay, end + 0.5 * direction * least * (growth - 1 / growth), weight);
  }
}

function addPoint(alongRay: bool, place: f32, weight: f32): void {
  if (!alongRay) return integrateRay(place, weight);
  enqueue(xiOf(apex) + place * rayXi, etaOf(apex) + place * rayEta, place * weight * rayWeight);
  if (queueIsFull()) addQueue();
}

function addQueue(): void {
  if (!sampleQueue()) return;
  addPolar(steps + 1);
  addTest();
}
