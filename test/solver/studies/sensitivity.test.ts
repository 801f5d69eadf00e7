import { expect, test } from 'vitest';
import { openDesignSolver } from '../../../solver/studies/sensitivity/index.ts';
import { compareGradients } from '../../../solver/verify/adjoint-gradients/compare.ts';
import { axisymmetric, harmonic, planar, spatial } from '../../../solver/verify/adjoint-gradients/problems.ts';
import { mu0 } from '../../../src/project/units.ts';
import { modelOf } from '../../project/helpers.ts';

/** A problem of the verification, with some of its variables and outputs. */
const part = ({ project, variables, ...rest }, names, outputs, more = {}) => ({
  ...rest,
  variables: Object.fromEntries(names.map((name) => [name, variables[name]])),
  project: { ...project, outputs: project.outputs.filter(({ name }) => outputs.includes(name)) },
  ...more,
});
const coarse = { refinement: 0.25 };

test.each([
  part(planar(coarse), ['p2', 'shift'], ['line', 'torque'], {
    excitations: [{}, { amps: -7 }],
  }),
  part(planar({ ...coarse, isSaturated: true }), ['p1', 'amps'], ['targets', 'energy', 'mass']),
  part(axisymmetric({ ...coarse, isSaturated: true }), ['core'], ['shieldingFactor', 'force']),
  part(spatial({ order: 1 }), ['p2'], ['mean', 'force']),
  part(spatial({ order: 1, isSaturated: true }), ['half'], ['point', 'energy']),
  part(harmonic('planar', coarse), ['bulge'], ['loss', 'force', 'impedance']),
])('adjoint gradients match central differences: $name', async (problem) => {
  const { errors, solves } = await compareGradients(problem, { threads: 1 });
  expect(Object.keys(errors)).toHaveLength(problem.project.outputs.length);
  for (const error of Object.values(errors)) expect(error).toBeLessThan(1e-4);
  expect(solves).toBe(0);
});

/** A wire of radius a in a round wall of radius 20 stores μ0 I² (1/4 + ln(20 / a)) / 4π. */
const wire = (a, current = 3) =>
  modelOf({
    format: 1,
    dimension: 'planar',
    exterior: { type: 'fluxParallel', shape: { type: 'circle', center: [0, 0], radius: 20 } },
    bodies: [
      {
        name: 'wire',
        material: 'copper',
        shape: { type: 'circle', center: [0, 0], radius: a },
        coil: { turns: 1, current },
      },
    ],
    outputs: [{ name: 'W', type: 'energy' }],
  });

test.each([false, true])('gradients match a closed form, with differencesOnly = %s', async (differencesOnly) => {
  const designAt = (a) => [wire(a), wire(a, 6)];
  const solver = await openDesignSolver(designAt(5), { threads: 1, differencesOnly });
  const solved = solver.solve(designAt(6));
  const sums = [0, 1].map((excitation) => [{ excitation, output: 'W', index: 0, weight: 1 }]);
  const variation = { ahead: designAt(6 + 1e-5), behind: designAt(6), span: 1e-5 };
  solved.gradients(sums, [variation]).forEach(([slope], k) => {
    const factor = (mu0 * (3 + 3 * k) ** 2) / (4 * Math.PI);
    expect(solved.outputs[k].W.value / factor).toBeCloseTo(0.25 + Math.log(20 / 6), 3);
    expect((6 * slope) / factor).toBeCloseTo(-1, 3);
  });
  expect(solver.meshes).toHaveLength(1);
  expect(solver.statistics()).toMatchObject(
    differencesOnly ? { solves: 6, adjointSolves: 0 } : { solves: 2, adjointSolves: 2 },
  );
  expect(solver.solve(designAt(25))).toMatchObject({ status: 'unreached', cause: 'quality' });
  solver.close();
});
