import { describe, expect, it } from 'vitest';
import { cellSources, sidePanels } from '../../../solver/bem/fields/cell-currents.ts';
import { layerOf, layerSources, traceAt, unfoldPanels } from '../../../solver/bem/fields/layers.ts';
import { nearestFoot, windingNumbers } from '../../../solver/bem/fields/nearest.ts';
import { DIGITS, SourceSum } from '../../../solver/bem/fields/source-sum.ts';
import { panelPoint } from '../../../solver/bem/surface.ts';
import { scoped } from '../../../solver/kernels/memory.ts';
import { CellMap } from '../../../solver/mesh/cell-map.ts';
import { boundarySides } from '../../../solver/mesh/topology.ts';
import type { Vector } from '../../../src/project/model.ts';
import { identity, imagesFrom, mirrorImage } from '../../../src/project/symmetry.ts';
import { mu0 } from '../../../src/project/units.ts';
import { add, cross, distance, dot, norm, scale, subtract, unit, vectorAt } from '../../../src/project/vector.ts';
import { ballMesh, octantMesh } from '../../support/ball-mesh.ts';
import { projectedTraces } from '../../support/projected-traces.ts';

const dipole = (at: Vector): Vector => scale(subtract(scale(at, (3 * at[2]) / dot(at, at)), [0, 0, 1]), norm(at) ** -3);

/** The unit sphere; or its part with positive coordinates, and that part's images. */
function sphereLayer(divisions: number, order = 2, images = [identity]) {
  const mesh = images.length > 1 ? octantMesh(divisions) : ballMesh(divisions / 2);
  const sides = boundarySides(mesh).filter((side) =>
    [0, 1, 2].every((k) => norm(vectorAt(sidePanels(mesh, [side]).nodes, k)) > 0.999),
  );
  const surface = { ...sidePanels(mesh, sides), corners: new Int32Array(), images, onMirror: new Uint8Array() };
  return layerOf(projectedTraces(surface, order, dipole), images, unfoldPanels(surface, images));
}

const spiral = (count: number, radius: (k: number) => number): Vector[] =>
  Array.from({ length: count }, (_, k) => {
    const z = (2 * k + 1) / count - 1;
    return scale([Math.sqrt(1 - z * z) * Math.cos(2.4 * k), Math.sqrt(1 - z * z) * Math.sin(2.4 * k), z], radius(k));
  });

function sumAt(sources, points: Vector[], digits = DIGITS.output, kind?): Vector[] {
  const values = scoped(() => new SourceSum(sources, digits).at(Float64Array.from(points.flat()), kind));
  return points.map((_, k) => vectorAt(values, k));
}

const worstError = (found: Vector[], exact: Vector[]) =>
  found.reduce((most, value, k) => Math.max(most, distance(value, exact[k]) / norm(exact[k])), 0);

describe('the field of a layer', () => {
  const layer = sphereLayer(8);
  const errorAt = (radius: number, of = layer) => {
    const points = spiral(20, () => radius);
    return worstError(sumAt(layerSources(of), points), points.map(dipole));
  };

  it("is the dipole's at any distance, and zero behind the surface", () => {
    for (const radius of [1.5, 200, 1e4]) expect(errorAt(radius)).toBeLessThan(1e-4);
    for (const B of sumAt(
      layerSources(layer),
      spiral(20, () => 0.6),
    ))
      expect(norm(B)).toBeLessThan(1e-4);
  });

  it.each([1, 2, 3])('converges at order %i', (order) => {
    expect(errorAt(1.5, sphereLayer(4, order)) / errorAt(1.5, sphereLayer(8, order))).toBeGreaterThan(3.5);
  });

  it('holds right up to a curved panel, and is left to the traces on it', () => {
    // So near, the error is that of the traces, which is 1 % at second order.
    const layer = sphereLayer(8, 3);
    for (const panel of [3, 100, 500]) {
      const { position, tangents } = panelPoint(layer.panels, panel, 0.2, 0.3);
      const normal = scale(unit(cross(...tangents)), layer.panels.orientations[panel]);
      const points = [0.1, 1e-2, 1e-3, 1e-4, 0].map((height) => add(position, scale(normal, height)));
      const found = sumAt(layerSources(layer), points);
      expect(found.pop()![0]).toBeNaN();
      expect(worstError(found, points.map(dipole))).toBeLessThan(1e-3);
      const foot = nearestFoot(layer.panels, points[1]);
      expect(foot.panel).toBe(panel);
      expect(foot.distance).toBeCloseTo(1e-2, 5);
      expect(worstError([traceAt(layer, panel, foot.ξ, foot.η)], [dipole(position)])).toBeLessThan(2e-3);
    }
  });

  it('takes in mirror images of either kind', () => {
    const planes = identity.axes.map((normal, k) =>
      mirrorImage({ type: k < 2 ? 'fluxParallel' : 'fluxNormal', point: [0, 0, 0], normal }),
    );
    expect(errorAt(1.5, sphereLayer(4, 2, imagesFrom(planes)))).toBeLessThan(1e-4);
  });

  it.each([DIGITS.view, DIGITS.output])('keeps %i digits through its grids', (digits) => {
    const points = spiral(6000, (k) => (k % 20 ? 3 : 1.02)).map((at, k) =>
      k % 20 ? add(scale(at, (k % 17) / 30), [2, 2, 2]) : at,
    );
    const some = (_, k) => k % 37 === 0;
    const direct = sumAt(layerSources(layer), points.filter(some));
    expect(worstError(sumAt(layerSources(layer), points, digits).filter(some), direct)).toBeLessThan(10 ** -digits);
  });

  it('tells the sides of a curved panel apart', () => {
    const cavity = { ...layer.panels, orientations: layer.panels.orientations.map((sign) => -sign) };
    const { position } = panelPoint(cavity, 77, 0.3, 0.3);
    const points = [0, 0.9999, 1.0001, 5].flatMap((radius) => scale(position, radius));
    windingNumbers(cavity, Float64Array.from(points)).forEach((number, k) =>
      expect(number).toBeCloseTo(k < 2 ? 1 : 0, 2),
    );
  });
});

describe('the law of Biot and Savart in cells', () => {
  // A spinning ball of charge: J = z × x.
  const mesh = ballMesh(3);
  const map = new CellMap(mesh);
  const cells = mesh.regions.map((_, cell) => cell);
  const sources = cellSources(mesh, cells, (cell, at) => cross([0, 0, 1 / mu0], map.moveTo(cell, ...at).position));
  const A = (at: Vector) => scale(cross([0, 0, 1], at), norm(at) < 1 ? 1 / 6 - dot(at, at) / 10 : norm(at) ** -3 / 15);
  const B = (at: Vector): Vector =>
    norm(at) < 1 ? add([0, 0, 1 / 3 - 0.4 * dot(at, at)], scale(at, at[2] / 5)) : scale(dipole(at), 1 / 15);

  it.each([0.3, 0.7, 0.98, 1.02, 3, 200])('gives A and B at radius %f', (radius) => {
    const points = [...spiral(10, () => radius), scale(unit([1, 1, 0]), radius)];
    // B changes its sign within the ball, so its error there is taken beside that in the middle.
    const size = norm(B([0, 0, radius < 1 ? 0 : radius]));
    sumAt(sources, points, DIGITS.map).forEach((found, k) =>
      expect(distance(found, B(points[k]))).toBeLessThan(2e-3 * size),
    );
    expect(worstError(sumAt(sources, points, DIGITS.map, 'potential'), points.map(A))).toBeLessThan(1e-3);
  });

  it('holds at vertices, where many cells meet', () => {
    const points = [0, 1, 5].map((vertex) => vectorAt(mesh.points, vertex));
    expect(worstError(sumAt(sources, points, DIGITS.map), points.map(B))).toBeLessThan(1e-3);
  });
});
