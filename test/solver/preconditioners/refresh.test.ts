import { afterEach, expect, it } from 'vitest';
import { addMatrix, createMatrix } from '../../../solver/fem/assembly.ts';
import { nedelec } from '../../../solver/fem/nedelec.ts';
import { curlOf, vectorOf } from '../../../solver/fem/operators.ts';
import { createPatch, sample } from '../../../solver/fem/sampling.ts';
import { createSpace } from '../../../solver/fem/space.ts';
import { scoped, share, zeros } from '../../../solver/kernels/memory.ts';
import { useThreads } from '../../../solver/kernels/threads.ts';
import { multiply } from '../../../solver/linalg/sparse.ts';
import { dot } from '../../../solver/linalg/vectors.ts';
import { selectCells } from '../../../solver/mesh/mesh.ts';
import { boundarySides } from '../../../solver/mesh/topology.ts';
import { LinearSolver } from '../../../solver/physics/linear-solver.ts';
import { refreshable } from '../../../solver/preconditioners/refresh.ts';
import { preconditionerFor } from '../../../solver/preconditioners/registry.ts';
import { gridMesh } from '../../support/grid-mesh.ts';
import { isotropic, noise, solveWith, stiffness, wallMesh } from './systems.ts';

afterEach(() => useThreads(1));

const block = (dimension, divisions) =>
  gridMesh({
    dimension,
    divisions,
    region: (point) => (point.slice(0, dimension).every((x) => Math.abs(x - 0.5) < 0.3) ? 0 : -1),
  });

/** Stiffness everywhere, plus `rate` times the mass of a block. */
function conductor(rate) {
  const mesh = block(3, 8);
  const space = createSpace(mesh, nedelec(2, { withGradients: true }), {
    fixedSides: boundarySides(mesh),
    conductors: [0],
  });
  const curl = sample(
    curlOf(space),
    createPatch(
      mesh,
      selectCells(mesh, () => true),
      2,
    ),
  );
  const value = sample(
    vectorOf(space),
    createPatch(
      mesh,
      selectCells(mesh, (region) => region === 0),
      4,
    ),
  );
  const A = createMatrix(space, [curl, value]);
  addMatrix(curl, share(Float64Array.from(isotropic(1))), A);
  addMatrix(value, share(Float64Array.from(isotropic(rate))), A);
  return { space, A };
}

function applied(A, preconditioner, seed) {
  const [residual, result] = [zeros(A.rows), zeros(A.rows)];
  multiply(A, noise(A.rows, seed), residual);
  preconditioner.apply(residual, result);
  return { residual, result };
}

const systems = {
  'a wall in 2D': ['ruge-stueben', () => stiffness(wallMesh({ divisions: 24, aspect: 100 }), { order: 2 })],
  'a factorization': ['direct', () => stiffness(block(2, 20))],
  iron: ['auxiliary-space', () => stiffness(block(3, 10), { edges: true, order: 2, inBody: isotropic(1e-3) })],
  'aggregated edges': ['edge-amg', () => stiffness(block(3, 6), { edges: true })],
  components: ['component-amg', () => stiffness(block(3, 6), { edges: true })],
  'a conductor': ['auxiliary-space', () => conductor(1e3)],
};

it.each(Object.keys(systems).flatMap((system) => [0, Infinity].map((bytes) => [system, bytes])))(
  'a refresh reaches every part, for %s with %d bytes for records',
  (system, bytes) =>
    scoped(() => {
      useThreads(2);
      const [name, make] = systems[system];
      const { space, A } = make();
      const preconditioner = refreshable(() => preconditionerFor(space, name)(A), bytes);
      const before = applied(A, preconditioner, 1).result;
      for (let round = 0; round < 2; round++) {
        A.values.forEach((value, k) => (A.values[k] = 4 * value));
        preconditioner.refresh();
        // The residual has grown with the matrix.
        const difference = applied(A, preconditioner, 1).result.map((value, k) => value - before[k]);
        expect(dot(difference, difference)).toBeLessThan(1e-12 * dot(before, before));
      }
    }),
);

it.each([
  [1e-2, 1],
  [1e3, 2],
  [1e7, 1],
  [1e7, 3],
])('a conductor at the rate %d on %d threads has a symmetric, quick cycle', (rate, threads) =>
  scoped(() => {
    useThreads(threads);
    const { space, A } = conductor(rate);
    const preconditioner = preconditionerFor(space)(A);
    const [x, y] = [1, 7].map((seed) => applied(A, preconditioner, seed));
    const scale = Math.sqrt(dot(x.residual, x.result) * dot(y.residual, y.result));
    expect(Math.abs(dot(x.residual, y.result) - dot(y.residual, x.result))).toBeLessThan(1e-8 * scale);
    expect(solveWith(A, preconditioner).iterations).toBeLessThan(30);
  }),
);

it('a lagging matrix is brought up to date only when the iteration count asks for it', () =>
  scoped(() => {
    const { space, A } = stiffness(block(2, 10));
    const solver = new LinearSolver(space, A);
    const updatesAfter = (...counts) => {
      let updates = 0;
      const iterate = ({ maxIterations = 1000 }) => {
        const iterations = counts.shift();
        return iterations > maxIterations
          ? { status: 'exhausted', iterations: maxIterations, relativeResidual: 0.1 }
          : { status: 'converged', iterations, relativeResidual: 1e-6 };
      };
      expect(solver.run(iterate, 1e-6, () => updates++).status).toBe('converged');
      return updates;
    };
    expect([20, 25, 40, 20, 20].map((count) => updatesAfter(count))).toEqual([1, 0, 0, 1, 0]);
    expect(updatesAfter(500, 500, 500)).toBe(2);
  }));
