import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { permea, permeaJson, saveProject, startPermea, testFolder } from '../support/command-line.ts';
import { eventually, solverOf } from '../support/processes.ts';
import { exactInside, loggedIn, sweptWire } from '../support/sweeps.ts';

const errorOf = ({ parameters, outputs }) => Math.abs(outputs.inside.value[1] / exactInside(parameters) - 1);

test('a sweep solves every combination, goes on past one that fails, and meshes each shape once', async () => {
  const folder = testFolder();
  const outputs = [
    { name: 'inside', type: 'fluxDensity', at: [2, 0] },
    { name: '=across', type: 'fluxDensity', from: [0, 0], to: [3, 0], points: 3 },
  ];
  const sweep = { radius: ['0.4 cm', -1], current: { from: '0.1 kA', to: '0.3 kA', points: 3 } };
  const [out, cache] = [join(folder, 'out'), join(folder, 'cache')];
  const log = join(folder, 'gmsh.log');
  writeFileSync(join(folder, 'gmsh'), '#!/bin/sh\necho "$@" >> "$LOG"\nexec "$REAL" "$@"\n', { mode: 0o755 });
  const env = {
    PERMEA_CACHE: cache,
    PERMEA_GMSH: join(folder, 'gmsh'),
    LOG: log,
    REAL: process.env.PERMEA_GMSH ?? 'gmsh',
  };
  const args = ['sweep', saveProject(sweptWire(sweep, { outputs }), folder), '--out', out, '--threads', '2'];
  const { status, stdout, stderr } = await permea(args, { env });

  expect(status).toBe(1);
  expect(stdout).toMatch(/^ *4 mm +200 A +converged +[-\d.]+ mT +(5\.00|4\.99)\d+ mT/m);
  expect(stderr).toMatch(/bodies\[0\].shape.radius: .*At radius = -1 mm, current = 100 A, and at 2 more/);
  const { points, units } = JSON.parse(readFileSync(join(out, 'results.json'), 'utf8'));
  expect(units).toEqual({ radius: 'mm', current: 'A' });
  expect(points.map(({ parameters, status }) => [parameters, status])).toEqual(
    [4, -1].flatMap((radius) =>
      [100, 200, 300].map((current) => [{ radius, current }, radius > 0 ? 'converged' : 'failed']),
    ),
  );
  expect(Math.max(...points.slice(0, 3).map(errorOf))).toBeLessThan(2e-3);
  expect(readFileSync(log, 'utf8').match(/ -2 /g)).toHaveLength(1);

  const rows = readFileSync(join(out, 'sweep.csv'), 'utf8').trim().split('\n');
  expect(rows[0]).toBe('radius [mm],current [A],status,inside x [T],inside y [T],inside magnitude [T]');
  expect(rows[2].split(',')[4]).toBe(String(points[1].outputs.inside.value[1]));
  expect(rows[6]).toBe('-1,300,failed,,,');
  expect(readFileSync(join(out, 'across.csv'), 'utf8')).toMatch(
    /^radius.*,"'=across x \[T\]".*\n(4,.*\n){9}(-1,.*\n){3}$/,
  );
  expect(readFileSync(join(out, 'inside-y.svg'), 'utf8')).toMatch(/current \(A\).*radius = 4 mm/s);
});

test('a point whose solver dies is recorded, and a killed sweep resumes unless the project has changed', async () => {
  const folder = testFolder();
  const project = sweptWire({ current: { from: 1, to: 12, step: 1 } });
  const [file, out] = [saveProject(project, folder), join(folder, 'out')];
  const args = ['sweep', file, '--out', out, '--threads', '1'];
  const first = startPermea(args);
  process.kill(await solverOf(first.child.pid), 'SIGKILL');
  await eventually(() => loggedIn(out).length > 1);
  first.child.kill('SIGKILL');
  await first.finished;
  const [died, ...done] = loggedIn(out);
  expect(readFileSync(died, 'utf8')).toContain('The solver was killed');
  const stamps = () => done.map((path) => statSync(path).mtimeMs);
  const [before, names] = [stamps(), readdirSync(out)];

  const changed = await permea([...args, '--resume', '--set', 'radius=4']);
  expect([changed.status, changed.stderr]).toEqual([2, expect.stringContaining('has changed since the run began')]);
  expect(readdirSync(out)).toEqual(names);

  const { status, json } = await permeaJson([...args, '--resume']);
  expect([status, json.status, json.points.length]).toEqual([0, 'converged', 12]);
  expect(Math.max(...json.points.map(errorOf))).toBeLessThan(2e-3);
  expect(stamps()).toEqual(before);
});

test('a missing sbatch is named, and nothing is left', async () => {
  const folder = testFolder();
  const file = saveProject(sweptWire({ current: [1] }), folder);
  const { status, stderr } = await permea(['sweep', file, '--cluster', 'slurm'], {
    env: { PATH: folder },
    cwd: folder,
  });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/"sbatch" is not on the PATH/)]);
  expect(readdirSync(folder)).toEqual(['model.permea.json']);
});
