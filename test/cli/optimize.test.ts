import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadProject } from '../../src/host/load-project.ts';
import { optimize } from '../../src/index.ts';
import { permea, startPermea, testFolder } from '../support/command-line.ts';
import { eventually } from '../support/processes.ts';
import { sweptWire } from '../support/sweeps.ts';

test('an optimization that is killed resumes to the same optimum, and writes its files', async () => {
  const folder = testFolder();
  // 2 mm from the wire's axis, B is 2.5 mT if its radius is 4 mm.
  const project = sweptWire(undefined, {
    parameters: { radius: '0.5 cm', current: '100 A', starts: 1 },
    materials: { unused: { bh: 'steel.csv' } },
    optimize: { variables: { radius: { min: 3, max: 6 } }, minimize: '(inside[1] / 0.0025 - 1)^2', starts: 'starts' },
  });
  const [file, out] = [join(folder, 'wire.permea.json'), join(folder, 'out')];
  writeFileSync(join(folder, 'steel.csv'), 'H [A/m],B [T]\n0,0\n100,1\n1000,1.5\n100000,2\n');
  writeFileSync(file, `// My wire.\r\n${JSON.stringify(project)}\r\n`);
  const unbroken = await optimize(file, { threads: 2, parameters: { starts: 2 } });
  expect(unbroken.starts.map(({ parameters }) => parameters.radius.toFixed(1))).toEqual(['4.0', '4.0']);

  const args = ['optimize', file, '--out', out, '--threads', '1'];
  const first = startPermea(args);
  const log = join(out, 'permea-run/start-0/designs.jsonl');
  const designs = () => (existsSync(log) ? readFileSync(log, 'utf8').match(/^.*"type":"design".*\n/gm) : null) ?? [];
  await eventually(() => designs().length >= 2);
  first.child.kill('SIGKILL');
  await first.finished;
  const before = designs();
  expect(existsSync(join(out, 'results.json'))).toBe(false);

  const { status, stdout } = await permea([...args, '--resume']);
  expect([status, stdout]).toEqual([0, expect.stringMatching(/^radius +5 +(4|3\.9)\S* +3 +6 +mm/m)]);
  expect(designs().slice(0, before.length)).toEqual(before);
  const read = (name) => readFileSync(join(out, name), 'utf8');
  const { parameters } = JSON.parse(read('results.json'));
  expect(parameters.radius).toBeCloseTo(unbroken.starts[0].parameters.radius, 6);

  const optimized = readFileSync(file, 'utf8')
    .replace('0.5 cm', `${parameters.radius} mm`)
    .replace('steel', '../steel');
  expect(read('optimized.permea.json')).toBe(optimized);
  await loadProject(join(out, 'optimized.permea.json'));
  expect(read('designs.csv').match(/^0,/gm)).toHaveLength(designs().length);
  expect(read('optimized.step')).toContain('CYLINDRICAL_SURFACE');
  expect(Number(/CIRCLE.*? 40\r\n(\S+)/s.exec(read('optimized.dxf'))[1])).toBeCloseTo(parameters.radius, 6);
  const radii = [...read('points.csv').matchAll(/^wire,edge 1,(.*),(.*)$/gm)].map(([, x, y]) => Math.hypot(+x, +y));
  expect(radii.length).toBeGreaterThan(100);
  for (const radius of radii) expect(radius).toBeCloseTo(parameters.radius, 6);

  await expect(optimize(join(out, 'optimized.permea.json'), { out })).rejects.toThrow(/would remove .* which it reads/);
});
