import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { permea, permeaJson, saveProject, startPermea, testFolder } from '../support/command-line.ts';
import { eventually } from '../support/processes.ts';
import { startSlurm, withoutSlurm } from '../support/slurm.ts';
import { sweptWire } from '../support/sweeps.ts';

let slurm;
beforeAll(async () => {
  if (!withoutSlurm) slurm = await startSlurm(['MaxArraySize=3']);
});
afterAll(() => slurm?.stop());
beforeEach(({ skip }) => skip(Boolean(withoutSlurm), String(withoutSlurm)));

const onSlurm = (file, ...flags) => ['sweep', file, '--cluster', 'slurm', ...flags];
const queued = (count) => eventually(async () => (await slurm.queue()).length === count);

test('a sweep gives the same table on Slurm as locally, with a task killed on the way', async () => {
  const folder = join(testFolder(), `it's "100%a" \\ $(touch x)\r\n#SBATCH --wait`);
  mkdirSync(folder);
  const file = saveProject(sweptWire({ radius: [4, '0.25 in'], current: [10, '0.2 kA'] }), folder);
  const [here, there] = ['here', 'there'].map((name) => join(folder, name));
  const local = await permeaJson(['sweep', file, '--out', here, '--threads', '1']);
  expect(local.status).toBe(0);

  // This Gmsh holds the first task that comes to it, until that is killed.
  const gate = testFolder();
  const script = `#!/bin/sh\nif mkdir "$GATE/first"; then echo $SLURM_JOB_ID > "$GATE/first/job"; exec sleep 600; fi\nexec "$REAL" "$@"\n`;
  writeFileSync(join(gate, 'gmsh'), script, { mode: 0o755 });
  const env = { ...slurm.env, PERMEA_GMSH: join(gate, 'gmsh'), GATE: gate, REAL: process.env.PERMEA_GMSH ?? 'gmsh' };
  const resources = ['--partition', 'main', '--account', 'a b', '--time', '5', '--memory', '1G'];
  const { finished } = startPermea(onSlurm(file, '--out', there, '--json', ...resources), { env, cwd: folder });
  const job = await eventually(
    () =>
      readdirSync(gate, { recursive: true }).includes('first/job') &&
      readFileSync(join(gate, 'first/job'), 'utf8').trim(),
  );
  const [task] = (await slurm.run('squeue', '--noheader', '--format=%A %i|%a|%l|%m'))
    .split('\n')
    .filter((line) => line.startsWith(`${job} `));
  const [id, ...asked] = task.slice(job.length + 1).split('|');
  expect(asked).toEqual(['a b', '5:00', '1G']);
  await slurm.run('scancel', '--signal=KILL', '--full', id);

  const { status, stdout, stderr } = await finished;
  expect(stderr.match(/was lost/g), stderr).toHaveLength(1);
  // Four points do not fit in one array.
  expect(stderr).toMatch(/Submitted 3 points/);
  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toEqual(local.json);
  expect(readFileSync(join(there, 'sweep.csv'), 'utf8')).toBe(readFileSync(join(here, 'sweep.csv'), 'utf8'));
  expect(readdirSync(folder).sort()).toEqual(['here', 'model.permea.json', 'there']);
  await queued(0);
});

test('a resumed run follows the array of a command that was killed, and does not submit it again', async () => {
  const folder = testFolder();
  const args = onSlurm(
    saveProject(sweptWire({ current: [1] }), folder),
    '--out',
    join(folder, 'out'),
    '--partition',
    'closed',
  );
  const first = startPermea(args, slurm);
  await eventually(() => first.printed.stderr.includes('Submitted'));
  first.child.kill('SIGKILL');
  await first.finished;

  const afresh = await permea(args, slurm);
  expect([afresh.status, afresh.stderr]).toEqual([2, expect.stringMatching(/still has tasks.*scancel \d+/)]);

  const second = startPermea([...args, '--resume'], slurm);
  await eventually(() => second.printed.stderr.includes('Following'));
  const [{ id }] = await slurm.queue();
  await slurm.run('scontrol', 'update', `JobId=${id}`, 'Partition=main');
  const { status, stdout, stderr } = await second.finished;
  expect(stderr).not.toContain('Submitted');
  expect([status, stdout]).toEqual([0, expect.stringContaining('1 of 1 point converged')]);
  await queued(0);
});

test('Ctrl-C cancels the array, and a run without --out leaves no folder', async () => {
  const folder = testFolder();
  const file = saveProject(sweptWire({ current: [1, 2] }), folder);
  const { child, finished } = startPermea(onSlurm(file, '--partition', 'closed'), { env: slurm.env, cwd: folder });
  await queued(2);
  child.kill('SIGINT');
  expect((await finished).status).toBe(130);
  expect(await slurm.queue()).toEqual([]);
  expect(readdirSync(folder)).toEqual(['model.permea.json']);
});

test('a task that is always lost fails after its retries, and a refusal is told in its words', async () => {
  const folder = testFolder();
  const args = onSlurm(saveProject(sweptWire({ current: [1] }), folder), '--out', join(folder, 'out'));
  const lost = await permeaJson([...args, '--retries', '1'], {
    env: { ...slurm.env, PERMEA_NODE: join(folder, 'absent') },
  });
  expect(lost.status).toBe(1);
  expect(lost.json.points[0].errors[0].message).toMatch(/lost 2 times.*absent: .*not found/);

  rmSync(join(folder, 'out'), { recursive: true });
  const refused = await permea([...args, '--partition', 'nowhere'], slurm);
  expect([refused.status, refused.stderr]).toEqual([2, expect.stringMatching(/sbatch refused.*invalid partition/i)]);
});
