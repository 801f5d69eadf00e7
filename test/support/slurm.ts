/** A real Slurm of one node, for one test file. It listens on loopback, and all that it has is in a temporary folder. */
import { execFile, spawn, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import { chmodSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { hostname, tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { findProgram } from '../../src/host/setup.ts';
import { eventually } from './processes.ts';

const daemonPath = (name) => findProgram(name) ?? [`/usr/sbin/${name}`].find(existsSync);

/** Slurm's daemons listen on every address, or else on that of the host's name. So that name must be one of loopback. */
async function loopbackHost() {
  const { address } = await lookup(hostname(), 4).catch(() => ({ address: '' }));
  if (address.startsWith('127.')) return { name: hostname().split('.')[0], address, prefix: [] };
  const prefix = ['unshare', '--uts', 'sh', '-c', 'hostname localhost && exec "$@"', 'sh'];
  const works = spawnSync(prefix[0], [...prefix.slice(1), 'true']).status === 0;
  return works ? { name: 'localhost', address: '127.0.0.1', prefix } : undefined;
}

const host = await loopbackHost();

/** Why no cluster can be started here, if none can. */
export const withoutSlurm = !['munged', 'slurmctld', 'slurmd', 'sbatch'].every(daemonPath)
  ? 'slurm-wlm and munge are not installed'
  : !host && `Slurm would listen beyond loopback: give "${hostname()}" the address 127.0.0.1 in /etc/hosts`;

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, host.address));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

/** The local addresses, as Linux writes them, on which anything listens at these ports. */
const listenersAt = (ports) =>
  ['tcp', 'tcp6']
    .filter((table) => existsSync(`/proc/net/${table}`))
    .flatMap((table) => [...readFileSync(`/proc/net/${table}`, 'utf8').matchAll(/^ *\d+: (\w+):(\w+) \S+ 0A /gm)])
    .flatMap(([, address, port]) => (ports.includes(parseInt(port, 16)) ? address : []));

const configuration = (folder, [controller, node], settings) => `ClusterName=permea
SlurmctldHost=${host.name}(${host.address})
SlurmctldPort=${controller}
SlurmdPort=${node}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=${userInfo().username}
SlurmdUser=${userInfo().username}
AuthType=auth/munge
AuthInfo=socket=${folder}/munge.socket
StateSaveLocation=${folder}/state
SlurmdSpoolDir=${folder}/spool
SlurmctldPidFile=${folder}/slurmctld.pid
SlurmdPidFile=${folder}/slurmd.pid
SlurmctldLogFile=${folder}/slurmctld.log
SlurmdLogFile=${folder}/slurmd.log
PlugStackConfig=${folder}/plugstack.conf
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
ReturnToService=2
KillWait=2
${settings.join('\n')}
NodeName=node NodeHostname=${host.name} NodeAddr=${host.address} CPUs=2 RealMemory=4000
PartitionName=main Nodes=node Default=YES State=UP
PartitionName=closed Nodes=node State=DOWN
`;

/** `settings` are further lines of slurm.conf. Its partition "main" runs two tasks at once, and "closed" only queues them. */
export async function startSlurm(settings = []) {
  const folder = mkdtempSync(join(tmpdir(), 'permea-slurm-'));
  // munged wants everyone to be able to reach its socket.
  chmodSync(folder, 0o711);
  for (const name of ['state', 'spool']) mkdirSync(join(folder, name));
  const ports = await freePorts(2);
  const env = { SLURM_CONF: join(folder, 'slurm.conf') };
  writeFileSync(env.SLURM_CONF, configuration(folder, ports, settings));
  writeFileSync(join(folder, 'munge.key'), randomBytes(128), { mode: 0o600 });

  const run = async (command, ...args) =>
    (await promisify(execFile)(command, args, { env: { ...process.env, ...env } })).stdout.trim();
  const daemons = [];
  let complaints = '';
  function launch(name, ...args) {
    const [program, ...words] = [...host.prefix, daemonPath(name), ...args];
    const child = spawn(program, words, {
      cwd: folder,
      env: { ...process.env, ...env },
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    child.stderr.on('data', (text) => (complaints += text));
    daemons.unshift({ child, ended: once(child, 'exit') });
  }
  const ready = (isReady) =>
    eventually(() => {
      if (daemons.some(({ child }) => child.exitCode !== null)) throw new Error(`Slurm did not start:\n${complaints}`);
      return isReady();
    });
  const killDaemons = () => daemons.forEach(({ child }) => child.kill('SIGKILL'));
  process.once('exit', killDaemons);

  /** The tasks in the queue, as `{ id, state }`. */
  async function queue(...flags) {
    const lines = (await run('squeue', '--noheader', '--array', '--format=%i %T', ...flags))
      .split('\n')
      .filter(Boolean);
    return lines.map((line) => line.split(' ')).map(([id, state]) => ({ id, state }));
  }

  let isUp = false;
  async function stop() {
    try {
      if (!isUp) return;
      for (const { id } of await queue()) await run('scancel', id);
      await eventually(async () => (await queue()).length === 0);
    } finally {
      for (const { child, ended } of daemons) {
        child.kill('SIGKILL');
        await ended;
      }
      process.off('exit', killDaemons);
      rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
    }
  }

  try {
    const files = { socket: 'socket', 'key-file': 'key', 'pid-file': 'pid', 'seed-file': 'seed', 'log-file': 'log' };
    launch(
      'munged',
      '--foreground',
      ...Object.entries(files).map(([flag, ending]) => `--${flag}=${folder}/munge.${ending}`),
    );
    await ready(() => existsSync(join(folder, 'munge.socket')));
    launch('slurmctld', '-D', '-f', env.SLURM_CONF);
    await ready(() => listenersAt(ports).length > 0);
    launch('slurmd', '-D', '-N', 'node', '-f', env.SLURM_CONF);
    await ready(async () => (await run('sinfo', '--noheader', '--partition=main', '--format=%T')) === 'idle');
    const exposed = listenersAt(ports).filter((address) => !/^\w{6}7F$/.test(address));
    if (exposed.length) throw new Error(`Slurm listens beyond loopback, on ${exposed.join(', ')}.`);
    isUp = true;
  } catch (error) {
    await stop();
    throw error;
  }
  return { env, run, queue, stop };
}
