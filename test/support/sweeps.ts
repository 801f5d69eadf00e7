import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';

/** A round wire in a round wall, on a tiny mesh. Inside it B is μ0 I r / 2πa². */
export const sweptWire = (sweep, changes = {}) => ({
  format: 1,
  name: 'Wire',
  dimension: 'planar',
  lengthUnit: 'mm',
  parameters: { radius: 5, current: '100 A' },
  exterior: { type: 'fluxParallel', shape: { type: 'circle', center: [0, 0], radius: 20 } },
  mesh: { refinement: 0.4 },
  bodies: [
    {
      name: 'wire',
      material: 'air',
      shape: { type: 'circle', center: [0, 0], radius: 'radius' },
      coil: { turns: 1, current: 'current' },
    },
  ],
  outputs: [{ name: 'inside', type: 'fluxDensity', at: [2, 0] }],
  sweep,
  ...changes,
});

export const exactInside = ({ radius = 5, current = 100 }) => (2e-7 * current * 2e-3) / (radius * 1e-3) ** 2;

/** The files of the tasks that a run has logged. */
export function loggedIn(out) {
  const folder = join(out, 'permea-run', 'done');
  return existsSync(folder)
    ? readdirSync(folder).flatMap((name) => (name.endsWith('.json') ? join(folder, name) : []))
    : [];
}
