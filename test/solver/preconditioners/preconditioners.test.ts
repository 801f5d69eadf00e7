import { afterEach, describe, expect, it } from 'vitest';
import { scoped, share, zeros } from '../../../solver/kernels/memory.ts';
import { useThreads } from '../../../solver/kernels/threads.ts';
import { multiply } from '../../../solver/linalg/sparse.ts';
import { dot } from '../../../solver/linalg/vectors.ts';
import { boundarySides, sideVertices } from '../../../solver/mesh/topology.ts';
import { elementOrderMultigrid } from '../../../solver/preconditioners/element-order.ts';
import { preconditionerFor } from '../../../solver/preconditioners/registry.ts';
import { shiftedCholesky } from '../../../solver/preconditioners/shifted-cholesky.ts';
import { gridMesh } from '../../support/grid-mesh.ts';
import { isotropic, noise, solveWith, stiffness, wallMesh } from './systems.ts';

const MULTIGRIDS = ['auxiliary-space', 'ruge-stueben'];

afterEach(() => useThreads(1));

/** A hollow box in air, with walls a sixth of the whole thick. */
const hollowBox = (dimension, divisions) =>
  gridMesh({
    dimension,
    divisions,
    region(point) {
      const reach = Math.max(...point.slice(0, dimension).map((x) => Math.abs(x - 0.5)));
      return reach > 1 / 6 && reach < 1 / 3 ? 0 : -1;
    },
  });

/** A plate across a cube, one cell thick, and that cell `aspect` times as wide. */
function plateMesh(aspect) {
  const mesh = gridMesh({ divisions: 9, region: ([, , z]) => (Math.floor(9 * z) === 4 ? 0 : -1) });
  mesh.points = mesh.points.map((x, k) => (k % 3 === 2 && x > 0.5 ? x - (1 - 1 / aspect) / 9 : x));
  return mesh;
}

const iterations = (name, mesh, options) =>
  scoped(() => {
    const { space, A } = stiffness(mesh, options);
    return solveWith(A, preconditionerFor(space, name)(A)).iterations;
  });

/** In the energy norm, which does not see the kernel. */
function relativeError(A, { x, exact }) {
  const energy = (u) => {
    const Au = zeros(A.rows);
    multiply(A, u, Au);
    return Math.abs(dot(u, Au));
  };
  return Math.sqrt(energy(share(x.map((value, k) => value - exact[k]))) / energy(exact));
}

const inBody = isotropic(1e-3);
const systems = {
  'linear triangles': () => stiffness(hollowBox(2, 168), { inBody }),
  'cubic triangles': () => stiffness(hollowBox(2, 42), { order: 3, inBody }),
  'a thin wall': () => stiffness(wallMesh({ divisions: 16, aspect: 100 }), { order: 2, inBody }),
  'quadratic tetrahedra': () => stiffness(hollowBox(3, 12), { order: 2, inBody }),
  'lowest-order edges': () => stiffness(hollowBox(3, 12), { edges: true, inBody }),
  'second-order edges in a thin plate': () => stiffness(plateMesh(30), { edges: true, order: 2, inBody }),
};

/** These are run on one system, and on threads alone. every-method.test.ts has them on models. */
const others = {
  'linear triangles': ['aggregation'],
  'lowest-order edges': ['edge-amg', 'edge-amg-hiptmair', 'component-amg'],
};

describe.each(Object.keys(systems))('on %s', (system) => {
  const cases = [
    ...[...MULTIGRIDS, 'direct'].flatMap((name) => [1, 3].map((threads) => [name, threads])),
    ...(others[system] ?? []).map((name) => [name, 3]),
  ];

  it.each(cases)('%s on %d threads is symmetric and positive, and finds the solution', (name, threads) => {
    useThreads(threads);
    scoped(() => {
      const { space, A } = systems[system]();
      const preconditioner = preconditionerFor(space, name)(A);
      // Residuals lie in the range of A, which for edges is not the whole space.
      const [x, y, Cx, Cy] = Array.from({ length: 4 }, () => zeros(A.rows));
      multiply(A, noise(A.rows, 1), x);
      multiply(A, noise(A.rows, 7), y);
      preconditioner.apply(x, Cx);
      preconditioner.apply(y, Cy);
      expect(Math.min(dot(x, Cx), dot(y, Cy))).toBeGreaterThan(0);
      expect(Math.abs(dot(x, Cy) - dot(y, Cx))).toBeLessThan(1e-10 * Math.sqrt(dot(x, Cx) * dot(y, Cy)));
      expect(relativeError(A, solveWith(A, preconditioner))).toBeLessThan(1e-6);
    });
  });
});

describe.each(MULTIGRIDS)('the iterations of %s', (name) => {
  it.each([
    { dimension: 2, order: 1, divisions: [48, 192], most: 12 },
    { dimension: 2, order: 2, divisions: [30, 120], most: 20 },
    { dimension: 2, order: 3, divisions: [30, 60], most: 25 },
    { dimension: 3, order: 1, divisions: [12, 18], most: 30 },
    { dimension: 3, order: 2, divisions: [6, 12], most: 45 },
  ])('stay bounded under refinement and jumps: $dimension D, order $order', ({ dimension, order, divisions, most }) => {
    for (const jump of [1, 1e-3, 1e-6]) {
      const options = { order, edges: dimension === 3, inBody: isotropic(jump) };
      const [coarse, fine] = divisions.map((n) => iterations(name, hollowBox(dimension, n), options));
      expect(fine).toBeLessThanOrEqual(Math.min(most, 1.3 * coarse + 1));
    }
  });

  it.each([1e-6, 1e6])('stay bounded on long and on obtuse triangles with a coefficient of %d', (jump) => {
    for (const wall of [{ aspect: 30 }, { aspect: 1000, layers: 3 }, { aspect: 1000, layers: 2, stagger: 0.5 }]) {
      const mesh = wallMesh({ divisions: 24, ...wall });
      expect(iterations(name, mesh, { order: 2, inBody: isotropic(jump) })).toBeLessThanOrEqual(25);
    }
  });

  it.each([1, 30, 1000])('stay bounded on an iron plate whose cells have an aspect of %d', (aspect) => {
    expect(iterations(name, plateMesh(aspect), { edges: true, inBody: isotropic(1e-5) })).toBeLessThanOrEqual(30);
  });

  it('stay bounded with no fixed boundary', () => {
    const options = { order: 2, inBody: isotropic(1e-6), constraints: {} };
    expect(iterations(name, hollowBox(2, 60), options)).toBeLessThanOrEqual(20);
  });

  it('stay bounded on a saturated tangent, 30 times stiffer along a slanted field', () => {
    const tangent = [11.44, -13.92, 0, -13.92, 19.56, 0, 0, 0, 1].map((entry) => 1e-3 * entry);
    expect(iterations(name, hollowBox(2, 60), { order: 2, inBody: tangent })).toBeLessThanOrEqual(30);
  });
});

it('Ruge-Stüben needs no more iterations for an antiperiodic side than for a periodic one', () => {
  const mesh = hollowBox(2, 120);
  const sidesAt = (x) =>
    boundarySides(mesh).filter((side) => sideVertices(mesh, side).every((v) => mesh.points[3 * v] === x));
  const height = (side) => sideVertices(mesh, side)[0];
  const [left, right] = [0, 1].map((x) => sidesAt(x).sort((a, b) => height(a) - height(b)));
  const pairs = left.map((side, k) => [side, right[k]]);
  const [periodic, antiperiodic] = [1, -1].map((sign) =>
    iterations('ruge-stueben', mesh, { inBody, constraints: { periodic: { pairs, sign } } }),
  );
  expect(periodic).toBeLessThanOrEqual(12);
  expect(antiperiodic).toBeLessThanOrEqual(periodic + 1);
});

it('the hard cells are what keeps the iterations low on a thin, stiff wall', () =>
  scoped(() => {
    const mesh = wallMesh({ divisions: 16, aspect: 1000, layers: 3 });
    const { space, A } = stiffness(mesh, { order: 2, inBody: isotropic(1e3) });
    const without = solveWith(A, elementOrderMultigrid(A, space.blockEnds, shiftedCholesky(0))).iterations;
    expect(2 * solveWith(A, preconditionerFor(space, 'ruge-stueben')(A)).iterations).toBeLessThan(without);
  }));

it('the automatic choice in 2D is direct for a small model, and multigrid for a large one', () => {
  expect(iterations('auto', hollowBox(2, 30), { order: 3 })).toBe(1);
  const large = iterations('auto', hollowBox(2, 156), { order: 3 });
  expect(large).toBeGreaterThan(5);
  expect(large).toBeLessThanOrEqual(25);
});
