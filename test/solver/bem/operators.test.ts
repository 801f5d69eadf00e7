import { describe, expect, it } from 'vitest';
import { massMatrix } from '../../../solver/bem/integrals/tables.ts';
import { boundaryOperators, currentMoments, potentialsOn } from '../../../solver/bem/operators.ts';
import { panelBasis } from '../../../solver/bem/panel-basis.ts';
import { panelCount } from '../../../solver/bem/surface.ts';
import { lagrange } from '../../../solver/fem/lagrange.ts';
import { imagesFrom, mirrorImage } from '../../../src/project/symmetry.ts';
import { dot, norm, unit, vectorAt } from '../../../src/project/vector.ts';
import * as shapes from './panel-surfaces.ts';

const { boxTriangles, energy, evenly, expand, fluxOf, inner, noise, onSphere, sphere, surfaceOf, times } = shapes;

const cube = (cells, mirrors) => surfaceOf([{ triangles: boxTriangles(evenly(cells)) }], mirrors);
const upwards = () => [0, 0, 1];
const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
const less = (x, y) => x.map((value, k) => value - y[k]);
const misfit = (x, y) => largest(less(x, y)) / largest(y);
const spun = ([x, y, z]) => [0.8 * x - 0.6 * y, 0.6 * x + 0.8 * y, z];
const tilted = ([x, y, z]) => [x, 0.8 * y - 0.6 * z, 0.6 * y + 0.8 * z];
const flatly = (triangles, move) => ({ triangles: triangles.map((corners) => corners.map(move)) });

/** A potential from its values at the corners, and for a linear `value` on curved panels from the edges' middles too. */
function potentialOf(surface, order, value, withEdges = false) {
  const { count, unknowns } = potentialsOn(surface, order);
  const size = unknowns.length / panelCount(surface);
  const potential = new Float64Array(count);
  for (let panel = 0; panel < panelCount(surface); panel++) {
    const [a, b, c, ab, ac, bc] = [0, 1, 2, 3, 4, 5].map((node) => value(vectorAt(surface.nodes, 6 * panel + node)));
    const bubbles = withEdges ? [4 * ab - 2 * (a + b), 4 * ac - 2 * (a + c), 4 * bc - 2 * (b + c)] : [];
    [a, b, c, ...bubbles].forEach((coefficient, j) => (potential[unknowns[size * panel + j]] = coefficient));
  }
  return potential;
}

/** Two faces 1/50 of a panel apart, whose meshes do not match. */
const thinPlate = (cells) =>
  flatly(boxTriangles(evenly(cells), evenly(cells), [-0.02 / cells, 0.02 / cells]), ([x, y, z]) =>
    tilted(z > 0 ? [x + 0.13 * (1 - x * x), y + 0.17 * (1 - y * y), z] : [x, y, z]),
  );

describe('closed forms', () => {
  it.each([1, 2])(
    'give V = a / (2l + 1) and N = a / (l + 1) on a sphere, with errors of twice the order %i',
    (order) => {
      const [radius, l, Y] = [0.03, 2, (at) => 3 * unit(at)[2] ** 2 - 1];
      const [coarse, fine] = [8, 12].map((cells) => {
        const surface = sphere(cells, radius, [1, 1, 1]);
        // The errors fall to the default tolerance.
        const { singleLayer, fluxToPotential } = boundaryOperators(surface, order, { tolerance: 1e-6 });
        const flux = shapes.momentsOf(surface, order - 1, (at, normal) => Y(at) * norm(normal));
        // a ∫ Y² over an eighth.
        const scale = (radius ** 3 * 2 * Math.PI) / 5;
        const [V, N] = [singleLayer, fluxToPotential].map((operator) => energy(operator, flux) / scale);
        return [V * (2 * l + 1) - 1, N * (l + 1) - 1];
      });
      fine.forEach((error, k) => expect(Math.log(coarse[k] / error) / Math.log(1.5)).toBeGreaterThan(2 * order - 0.3));
    },
  );

  it('give the energies of a uniformly magnetized cube', () => {
    const surface = cube(8, [1, 1, -1]);
    const { singleLayer, fluxToPotential } = boundaryOperators(surface, 1);
    const flux = fluxOf(surface, 1, upwards);
    expect(energy(singleLayer, flux)).toBeCloseTo(1 / 3, 5);
    expect(Math.abs(energy(fluxToPotential, flux) / 0.628 - 1)).toBeLessThan(0.01);
  });

  it.each([4, 5])('hold at order %i', (order) => {
    const surface = cube(2, [1, 1, -1]);
    expect(energy(boundaryOperators(surface, order).singleLayer, fluxOf(surface, order, upwards))).toBeCloseTo(
      1 / 3,
      5,
    );
  });
});

describe("Green's identities, V ∂u/∂n = K u and D u = (M − K)ᵀ ∂u/∂n for a linear u within the bodies,", () => {
  const wedge = flatly(boxTriangles(evenly(1), evenly(2), [-1, 1]), ([x, y, z]) => [x, y, z * (0.024 + 0.02 * x)]);
  const gap = [
    { triangles: boxTriangles(evenly(2), evenly(1), [-1, -0.01]) },
    { triangles: boxTriangles(evenly(1), evenly(2), [0.01, 1]), map: spun },
  ];
  const shell = [
    { triangles: boxTriangles(evenly(4)), map: onSphere(1) },
    { triangles: boxTriangles([-1, -0.35, 0, 0.35, 1]), map: onSphere(0.99), isCavity: true },
  ];
  it.each([
    ['a thin plate', surfaceOf([thinPlate(2)]), 2],
    ['a narrow gap', surfaceOf(gap), 2],
    ['a sharp wedge', surfaceOf([wedge]), 2],
    ['a graded mesh', surfaceOf([{ triangles: boxTriangles([-1, -0.98, -0.8, 1], [-1, -0.9, 1], [-1, 1]) }]), 1],
    ['a thin curved shell', surfaceOf(shell, [1, 1, -1]), 3],
  ])('hold on %s', (_, surface, order) => {
    const operators = boundaryOperators(surface, order);
    const gradient = surface.images.length > 1 ? [0, 0, 1] : [0.48, 0.6, 0.64];
    const flux = fluxOf(surface, order, () => gradient);
    const potential = potentialOf(surface, order, (at) => dot(gradient, at), order > 1);
    const [V, K] = [times(operators.singleLayer, flux), times(operators.doubleLayer, potential, flux.length)];
    expect(largest(less(V, K))).toBeLessThan(1e-5);

    const [mass, { unknowns }] = [massMatrix(order), operators.potentials];
    const load = times(operators.doubleLayerTransposed, flux, potential.length).map((value) => -value);
    unknowns.forEach((unknown, at) => {
      const [panel, j] = [Math.floor(at / mass[0].length), at % mass[0].length];
      mass.forEach((row, k) => (load[unknown] += row[j] * flux[mass.length * panel + k]));
    });
    // By energies, which the pieces' constants do not enter.
    expect(Math.abs(energy(operators.solveHypersingular, load) / inner(load, potential) - 1)).toBeLessThan(1e-4);
  });
});

it('neither the unit of length nor the place matters', () => {
  const ball = sphere(6);
  const flux = fluxOf(ball, 1, upwards);
  const energyOn = (nodes) => energy(boundaryOperators({ ...ball, nodes }, 1).fluxToPotential, flux);
  expect((1e-6 * energyOn(ball.nodes.map((x) => 1e-6 * x + 10))) / energyOn(ball.nodes)).toBeCloseTo(1, 5);
});

describe('folding', () => {
  const field = ([x, y, z]) => [x * z, y * z, 1 - z * z];
  const energyOn = (surface) =>
    surface.images.length * energy(boundaryOperators(surface, 2).fluxToPotential, fluxOf(surface, 2, field));

  it('leaves N as it is on the whole, also where mirrors at 45° make turns', () => {
    const whole = energyOn(cube(2));
    for (const mirrors of [[1], [1, 1, -1]]) expect(energyOn(cube(2, mirrors)) / whole).toBeCloseTo(1, 5);

    const triangles = boxTriangles(evenly(8)).filter((corners) => corners.every(([x, y]) => x >= y && y >= 0));
    const normals = [[0, 1, 0], unit([1, -1, 0])];
    const images = imagesFrom(normals.map((normal) => mirrorImage({ type: 'fluxParallel', point: [0, 0, 0], normal })));
    expect(energyOn({ ...surfaceOf([{ triangles }]), images }) / energyOn(cube(8, [1, 1, -1]))).toBeCloseTo(1, 4);
  });

  it('holds potentials at zero on a mirror that the flux crosses, and only there', () => {
    // Half a cube has 17 corners and 40 edges, 8 of each on the mirror.
    const surface = surfaceOf([{ triangles: boxTriangles(evenly(2)) }], [-1]);
    expect([1, 2, 3].map((order) => potentialsOn(surface, order).count)).toEqual([9, 9 + 32, 9 + 64 + 24]);
  });
});

describe('on several bodies in a cavity', () => {
  const pieces = [
    { triangles: boxTriangles(evenly(3, -3, 3)), isCavity: true },
    { triangles: boxTriangles(evenly(12), evenly(12), [-0.01, 0.01]) },
    { triangles: boxTriangles(evenly(2)), map: (at) => onSphere(0.1)(at).map((x) => x + 2) },
  ];
  const surface = surfaceOf(pieces);
  const operators = boundaryOperators(surface, 1);
  const [fluxes, potentials] = [panelCount(surface), operators.potentials.count];

  it('compression changes the products by less than the tolerance', () => {
    const dense = boundaryOperators(surface, 1, { compressed: false });
    expect(operators.statistics.nearBytes).toBeLessThan(0.8 * dense.statistics.nearBytes);
    const flux = fluxOf(surface, 1, upwards);
    const potential = potentialOf(surface, 1, ([x, y, z]) => x * y + z);
    const check = (name, input, size) =>
      expect(misfit(times(operators[name], input, size), times(dense[name], input, size)), name).toBeLessThan(1e-5);
    for (const name of ['singleLayer', 'fluxToPotential']) check(name, flux, fluxes);
    check('doubleLayer', potential, fluxes);
    check('hypersingular', potential, potentials);
  });

  it('the operators are symmetric, or each other’s transposes, to rounding', () => {
    for (const name of ['singleLayer', 'hypersingular', 'solveHypersingular', 'fluxToPotential']) {
      const [x, y] = [1, 2].map((seed) => noise(operators[name].size, seed));
      const difference = inner(x, times(operators[name], y)) - inner(y, times(operators[name], x));
      expect(Math.abs(difference), name).toBeLessThan(1e-12 * energy(operators[name], x));
    }
    const [flux, potential] = [noise(fluxes), noise(potentials)];
    const forwards = inner(flux, times(operators.doubleLayer, potential, fluxes));
    expect(inner(potential, times(operators.doubleLayerTransposed, flux, potentials))).toBeCloseTo(forwards, 11);
  });

  it('K of a constant is zero on a body, and ∫ χ on the wall', () => {
    const onWall = (at) => Number(largest(at) > 2.5);
    const [wall, bodies] = [onWall, (at) => 1 - onWall(at)].map((value) => potentialOf(surface, 1, value));
    expect(largest(times(operators.doubleLayer, bodies, fluxes))).toBeLessThan(1e-13);
    expect(largest(times(operators.doubleLayer, wall, fluxes).map((value) => value - Math.SQRT1_2))).toBeLessThan(
      1e-13,
    );
  });

  it('D is solved for within 1e-4 in its energy', () => {
    const { hypersingular: D, solveHypersingular } = operators;
    for (const x of [noise(potentials), potentialOf(surface, 1, ([x]) => (Math.abs(x) <= 1 ? x : 0))]) {
      expect(energy(D, less(times(solveHypersingular, times(D, x)), x))).toBeLessThan(1e-8 * energy(D, x));
    }
  });
});

describe('a surface current h = dψ', () => {
  const [order, surface] = [3, sphere(4, 2, [1, -1, 1])];
  const operators = boundaryOperators(surface, order);
  const value = ([x, y, z]) => y * (1 + Math.cos(x + 2 * z));
  const potential = potentialOf(surface, order, value);
  const h = [...surface.orientations.keys()].flatMap((panel) => {
    const [a, b, c] = [0, 1, 2].map((node) => value(vectorAt(surface.nodes, 6 * panel + node)));
    return [b - a, c - a, c - b];
  });
  const [moments] = currentMoments(surface, order, [h]);
  const { size } = panelBasis(order);
  const along = (values, panel, tangent) =>
    values.subarray(size * (2 * panel + tangent), size * (2 * panel + tangent + 1));

  it('has the vector potential that D ψ is the curl of', () => {
    const { derivative } = lagrange(2, order);
    const slopes = Array.from({ length: 3 * size }, (_, k) =>
      expand(order, (ξ, η) => {
        const values = new Float64Array(3 * size);
        derivative.evaluate([ξ, η, 0], values);
        return values[k];
      }),
    );
    const load = new Float64Array(potential.length);
    operators.potentials.unknowns.forEach((unknown, at) => {
      const [panel, j] = [Math.floor(at / size), at % size];
      const [alongξ, alongη] = [0, 1].map((tangent) => along(moments.potential, panel, tangent));
      load[unknown] += surface.orientations[panel] * (inner(slopes[3 * j], alongη) - inner(slopes[3 * j + 1], alongξ));
    });
    expect(misfit(load, times(operators.hypersingular, potential))).toBeLessThan(1e-5);
  });

  it('has in the air the field ∇ K ψ', () => {
    const bubble = expand(order, (ξ, η) => ξ * η * (1 - ξ - η));
    const slopes = [(ξ, η) => η * (1 - 2 * ξ - η), (ξ, η) => ξ * (1 - ξ - 2 * η)].map((w) => expand(order - 1, w));
    const K = times(operators.doubleLayer, potential, operators.singleLayer.size);
    const [found, expected] = [[], []];
    for (let panel = 0; panel < panelCount(surface); panel++) {
      for (const [tangent, slope] of slopes.entries()) {
        found.push(inner(bubble, along(moments.curl, panel, tangent)) + h[3 * panel + tangent] / 2 / 120);
        expected.push(-inner(slope, K.subarray(slope.length * panel)));
      }
    }
    expect(misfit(found, expected)).toBeLessThan(5e-5);
  });
});
