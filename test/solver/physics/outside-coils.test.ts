import { describe, expect, it } from 'vitest';
import { probe, relativeError, solveProject } from '../../support/solve-project.ts';

const materials = { wire: { conductivity: 5.8e7 }, iron: { relativePermeability: 500 }, metal: { conductivity: 3e6 } };
const planes = [0, 1].map((axis) => ({ type: 'fluxParallel', normal: [0, 0, 0].with(axis, 1) }));
const boundary = {
  materials,
  exterior: { type: 'open', method: 'boundary' },
  symmetry: { planes },
  mesh: { refinement: 0.45 },
};

const spatial = {
  tube: (inner, radius, from, to) => ({
    type: 'cylinder',
    from: [0, 0, from],
    to: [0, 0, to],
    radius,
    innerRadius: inner || undefined,
  }),
  at: (r, z) => [r, 0, z],
  axis: [0, 0, 1],
};
const revolved = {
  tube: (inner, radius, from, to) => ({ type: 'rectangle', min: [inner, from], max: [radius, to] }),
  at: (r, z) => [r, z],
};

const coil = ({ tube, axis }, name, size, drive) => ({
  name,
  material: 'wire',
  shape: tube(...size),
  coil: { turns: 100, axis, ...drive },
});
const force = (body) => ({ name: `on_${body}`, type: 'force', body });
const ofCoil = (type, name) => ({ name: `${type}_${name}`, type, coil: name });

/** Compares each output with that of the same device in axisymmetry, where the air and the coils have unknowns. */
async function expectAsRevolved(device, tolerance) {
  const ours = await solveProject(JSON.parse(JSON.stringify({ ...boundary, ...device(spatial) })));
  const reference = await solveProject(
    JSON.parse(JSON.stringify({ materials, dimension: 'axisymmetric', ...device(revolved) })),
  );
  for (const [name, { value, imag = [], unit }] of Object.entries(ours.outputs)) {
    const other = reference.outputs[name];
    const flat = (numbers) => [numbers].flat(3).filter((_, k) => !['T', 'N'].includes(unit) || k % 3 !== 1);
    expect(relativeError([...flat(value), ...flat(imag)], [other.value, other.imag ?? []].flat(3)), name).toBeLessThan(
      tolerance,
    );
  }
  return ours;
}

describe('coils outside the system', () => {
  it('need no unknowns when alone, and follow a voltage and a changing applied field', async () => {
    const { run } = await expectAsRevolved(
      (kit) => ({
        appliedField: kit.at(0, '2 * t'),
        study: { type: 'transient', duration: '2 ms', timeStep: '0.5 ms' },
        circuits: { supply: { voltage: 2, resistance: 0.5 } },
        bodies: [coil(kit, 'a', [20, 30, -5, 5], { circuit: 'supply' })],
        outputs: [ofCoil('current', 'supply'), ofCoil('voltage', 'supply'), probe('centre', kit.at(0, 0))],
      }),
      2e-3,
    );
    expect(run.unknowns).toBe(0);
  });

  it('give inductances, energy, forces and the field in a winding, beside iron', async () => {
    await expectAsRevolved(
      (kit) => ({
        bodies: [
          coil(kit, 'a', [20, 30, -5, 5], { current: 2 }),
          coil(kit, 'b', [20, 30, 15, 25], { current: 1 }),
          { name: 'core', material: 'iron', shape: kit.tube(0, 12, 0, 14) },
        ],
        outputs: [
          { name: 'inductance', type: 'inductance', coils: ['a', 'b'] },
          { name: 'energy', type: 'energy' },
          ofCoil('fluxLinkage', 'a'),
          force('b'),
          force('core'),
          probe('winding', kit.at(22, 0)),
        ],
      }),
      1e-2,
    );
  });

  it('couple circuits to each other and to the current round a ring', async () => {
    await expectAsRevolved(
      (kit) => ({
        appliedField: kit.at(0, 0.002),
        study: { type: 'harmonic', frequency: 500 },
        circuits: { supply: { voltage: 2, resistance: 0.5 }, load: { voltage: 0, resistance: 1 } },
        bodies: [
          coil(kit, 'a', [20, 30, -5, 5], { circuit: 'supply' }),
          coil(kit, 'b', [20, 30, -25, -15], { circuit: 'load' }),
          { name: 'ring', material: 'metal', shape: kit.tube(15, 30, 8, 14) },
        ],
        outputs: [ofCoil('current', 'supply'), ofCoil('current', 'load'), ofCoil('voltage', 'a'), force('ring')],
      }),
      5e-3,
    );
  });

  it('stay in the system where they touch iron, whose force is still found', async () => {
    const { solution } = await expectAsRevolved(
      (kit) => ({
        bodies: [
          coil(kit, 'a', [10, 20, -10, 10], { current: 5 }),
          { name: 'core', material: 'iron', shape: kit.tube(0, 10, 0, 25) },
        ],
        outputs: [force('a'), force('core')],
      }),
      3e-2,
    );
    expect(solution.outsideCurrents).toBeUndefined();
  });
});
