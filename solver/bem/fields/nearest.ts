/** Where points lie with respect to panels. */
import type { Vector } from '../../../src/project/model.ts';
import {
  add,
  between,
  cross,
  distance,
  dot,
  norm,
  scale,
  subtract,
  unit,
  vectorAt,
} from '../../../src/project/vector.ts';
import { scoped } from '../../kernels/memory.ts';
import { BoxTree, weightedDistanceToBox } from '../../mesh/box-tree.ts';
import { localEdges } from '../../mesh/mesh.ts';
import { panelPoint } from '../surface.ts';
import { layerSources, projectLayer, type Panels } from './layers.ts';
import { DIGITS, SourceSum } from './source-sum.ts';
import { boundsOfTriangles, type Sources } from './sources.ts';

/** The point of some panels that is nearest to another. */
export interface Foot {
  panel: number;
  ξ: number;
  η: number;
  position: Vector;
  distance: number;
  /** The unit normal there, into the air. */
  normal: Vector;
  /** The panel's longest side. */
  size: number;
}

const NEWTON_STEPS = 6;

const knownFinders = new WeakMap<Panels, { tree: BoxTree; bulges: number[] }>();

export function nearestFoot(panels: Panels, point: Vector): Foot {
  if (!knownFinders.has(panels)) {
    const own = Array.from(panels.orientations, (_, panel) => panels.nodes.subarray(18 * panel, 18 * (panel + 1)));
    const bulges = own.map((nodes) =>
      Math.max(
        ...localEdges[2].map(([a, b], edge) =>
          distance(vectorAt(nodes, 3 + edge), between(vectorAt(nodes, a), vectorAt(nodes, b), 0.5)),
        ),
      ),
    );
    knownFinders.set(panels, { tree: new BoxTree(own.map(boundsOfTriangles)), bulges });
  }
  const { tree, bulges } = knownFinders.get(panels)!;
  let best = { panel: 0, ξ: 0, η: 0, distance: Infinity };
  tree.least(weightedDistanceToBox(point, 1), (panel) => {
    const foot = footOn(panels, panel, point, bulges[panel], best.distance);
    if (foot.distance < best.distance) best = foot;
    return foot.distance;
  });
  const { panel, ξ, η } = best;
  const { position, tangents } = panelPoint(panels, panel, ξ, η);
  const normal = scale(unit(cross(...tangents)), panels.orientations[panel]);
  const corner = (k: number): Vector => vectorAt(panels.nodes, 6 * panel + k);
  return {
    ...best,
    position,
    normal,
    size: Math.max(...localEdges[2].map(([a, b]) => distance(corner(a), corner(b)))),
  };
}

/** Starts from the panel's chord, and goes on in its tangent planes unless it cannot come within `limit`. */
function footOn(panels: Panels, panel: number, point: Vector, bulge: number, limit: number) {
  const [a, b, c] = [0, 1, 2].map((k) => vectorAt(panels.nodes, 6 * panel + k));
  const [s, t, away] = footOnTriangle(subtract(point, a), subtract(b, a), subtract(c, a));
  let [ξ, η] = [s, t];
  if (bulge < 1e-9 * distance(a, b) || away - (4 / 3) * bulge > limit) return { panel, ξ, η, distance: away };
  let best = { panel, ξ, η, distance: Infinity };
  for (let step = 0; step < NEWTON_STEPS; step++) {
    const { position, tangents } = panelPoint(panels, panel, ξ, η);
    const miss = subtract(point, position);
    if (!(norm(miss) < 0.999 * best.distance)) break;
    best = { panel, ξ, η, distance: norm(miss) };
    [ξ, η] = footOnTriangle(add(miss, add(scale(tangents[0], ξ), scale(tangents[1], η))), ...tangents);
  }
  return best;
}

/** The ξ and η of the reference triangle for which ξ u + η v is nearest to `point`, and how near. */
function footOnTriangle(point: Vector, u: Vector, v: Vector): [number, number, number] {
  const [uu, uv, vv, pu, pv] = [dot(u, u), dot(u, v), dot(v, v), dot(point, u), dot(point, v)];
  const at = (ξ: number, η: number): [number, number, number] => {
    let square = 0;
    for (let i = 0; i < 3; i++) square += (point[i] - ξ * u[i] - η * v[i]) ** 2;
    return [ξ, η, Math.sqrt(square)];
  };
  const [ξ, η] = [(pu * vv - pv * uv) / (uu * vv - uv * uv), (pv * uu - pu * uv) / (uu * vv - uv * uv)];
  if (ξ >= 0 && η >= 0 && ξ + η <= 1) return at(ξ, η);
  const within = (share: number): number => Math.min(Math.max(share, 0), 1);
  const along = within((pv - pu + uu - uv) / (uu - 2 * uv + vv));
  return [at(within(pu / uu), 0), at(0, within(pv / vv)), at(1 - along, along)].reduce((p, q) => (q[2] < p[2] ? q : p));
}

const knownUniforms = new WeakMap<Panels, Sources>();

/**
 * For closed panels round a cavity, the winding number of each point: 1 in the cavity, 0 outside, and NaN on a panel. It is the field
 * of the layer that a unit field leaves.
 */
export function windingNumbers(panels: Panels, points: Float64Array): Float64Array {
  if (!knownUniforms.has(panels)) knownUniforms.set(panels, layerSources(projectLayer(panels, 2, () => [0, 0, 1])));
  return scoped(() => new SourceSum(knownUniforms.get(panels)!, DIGITS.map).at(points)).filter((_, at) => at % 3 === 2);
}
