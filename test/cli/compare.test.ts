import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { comparablePreconditioners } from '../../src/project/preconditioners.ts';
import { permea, permeaJson, saveProject, testFolder } from '../support/command-line.ts';
import { wire } from '../support/small-projects.ts';

const small = () => saveProject(wire({ type: 'static' }, { current: 100 }, { mesh: { refinement: 0.5 } }));

it('compare measures every method that suits a project, and writes the figures', async () => {
  const out = join(testFolder(), 'new');
  const { status, json } = await permeaJson(['compare', small(), '--threads', '1', '--out', out]);
  expect(status).toBe(0);
  expect(json).toMatchObject({ status: 'compared', automatic: 'direct' });
  expect(json.methods.map(({ method }) => method)).toEqual(
    comparablePreconditioners({ dimension: 'planar', study: 'static' }),
  );
  const found = Object.fromEntries(json.methods.map((result) => [result.method, result]));
  expect(found.bpx).toMatchObject({ status: 'skipped', reason: 'It needs a refined mesh.' });
  expect(found.direct).toMatchObject({ status: 'converged', iterations: 1, condition: 1 });

  const { iterations, residuals, condition, memoryBytes, setupSeconds, solveSeconds } = found['aggregation-v'];
  expect(residuals).toHaveLength(iterations + 1);
  expect(residuals.at(-1)).toBeLessThan(1e-7);
  // The bound on conjugate gradients is about ½ √κ ln(2 / tolerance), and here it is nearly attained.
  const bound = 0.5 * Math.sqrt(condition) * Math.log(2 / residuals.at(-1));
  expect(iterations / bound).toBeGreaterThan(0.5);
  expect(iterations / bound).toBeLessThan(1.2);
  expect(memoryBytes).toBeGreaterThan(8 * json.unknowns);
  expect(Math.min(setupSeconds, solveSeconds)).toBeGreaterThan(0);

  const read = (name) => readFileSync(join(out, name), 'utf8');
  expect(JSON.parse(read('comparison.json'))).toEqual(json);
  expect(read('methods.csv')).toContain(`\naggregation-v,converged,${iterations},`);
  expect(read('residuals.csv')).toMatch(/^iteration,direct,.*\n0,1,1,/);
});

it('compare shows methods that run out of time, and fails if none converges', async () => {
  const flags = ['--methods', 'bpx, direct', '--refine', '--time-limit', '1e-6', '--threads', '1'];
  const { status, stdout } = await permea(['compare', small(), ...flags]);
  expect(stdout).toMatch(/bpx +out of time[^]*direct +out of time[^]*No method converged/);
  expect(status).toBe(1);
});

it.each([
  ['edge-amg', /"edge-amg" is for 3D projects only.*These suit this project: "auto", "direct", "ruge-stueben"/],
  ['agregation', /Did you mean "aggregation"/],
])('compare refuses the method %s', async (name, message) => {
  const { status, stderr } = await permea(['compare', small(), '--methods', name]);
  expect(stderr).toMatch(message);
  expect(status).toBe(2);
});
