/** Small magnets in which every kind of variable acts on every kind of output. */
import type { GradientProblem } from './compare.ts';

const materials = {
  linear: { relativePermeability: 'mu', density: 7800 },
  metal: { conductivity: 'sigma * 1e6', density: 2700 },
};
const rectangle = (min: unknown[], max: unknown[], keys = {}) => ({ type: 'rectangle', min, max, ...keys });
const box = (min: unknown[], max: unknown[], keys = {}) => ({ type: 'box', min, max, ...keys });
const probe = (name: string, keys: object) => ({ name, type: 'fluxDensity', ...keys });
const plain = (type: string, keys = {}) => ({ name: type, type, ...keys });
const plane = (type: string, normal: number[]) => ({ type, normal });

interface Setting {
  isSaturated?: boolean;
  refinement?: number;
  order?: number;
}

const ironOf = ({ isSaturated }: Setting): string => (isSaturated ? 'steel-1010' : 'linear');
const nameOf = (name: string, { isSaturated, order }: Setting): string =>
  `${name}, ${isSaturated ? 'saturated' : 'linear'}${order ? `, order ${order}` : ''}`;
const meshOf = ({ refinement = 0.5, order = 2 }: Setting) => ({ refinement, order });

/** Half a dipole with a free pole face, and a rotor that turns beside its gap. */
export const planar = (setting: Setting): GradientProblem => ({
  name: nameOf('Planar', setting),
  variables: {
    p1: [0.5, 2],
    p2: [-0.7, 2],
    p3: [1, 2],
    width: [21, 4],
    turn: [24, 20],
    shift: [1, 3],
    amps: [31, 10],
    mu: [900, 300],
  },
  project: {
    dimension: 'planar',
    parameters: { p1: 0, p2: 0, p3: 0, width: 20, turn: 20, shift: 0, amps: 30, mu: 1000, sigma: 1 },
    materials,
    mesh: meshOf(setting),
    symmetry: { planes: [plane('fluxParallel', [1, 0])] },
    exterior: { type: 'fluxParallel', shape: rectangle([-90, -60], [90, 80]) },
    bodies: [
      {
        name: 'yoke',
        material: ironOf(setting),
        shape: {
          type: 'union',
          of: [
            { type: 'difference', of: [rectangle([-70, -35], [70, 65]), rectangle([-55, -12], [55, 45])] },
            rectangle(['-width', 12], ['width', 50], {
              freeFaces: [{ face: 'minY', offsets: ['p1', 'p2', 'p3'], mirror: true }],
            }),
          ],
        },
      },
      {
        name: 'coil',
        material: 'copper',
        shape: rectangle([28, '20 + shift'], [48, 40]),
        coil: { turns: 500, current: 'amps' },
      },
      {
        name: 'rotor',
        material: ironOf(setting),
        shape: { type: 'rotate', angle: 'turn', center: [36, 2], shape: rectangle([30, 0], [42, 4]) },
      },
      { name: 'gap', material: 'air', shape: rectangle([-12, -10], [12, -8]) },
    ],
    outputs: [
      probe('point', { at: [3, 2] }),
      probe('line', { from: [1, 1], to: [30, 9], points: 4 }),
      probe('mean', { body: 'rotor' }),
      plain('fieldDeviation', { body: 'gap', direction: [0, 1] }),
      { name: 'targets', type: 'fieldDeviation', probes: [[2, 3], [5, -1]], target: [[0, 0.5], [0.1, 0.6]] }, // prettier-ignore
      plain('multipoles', { radius: 6, count: 5 }),
      plain('homogeneity', { center: [0, 0], radius: 5 }),
      plain('force', { body: 'rotor' }),
      { name: 'onCoil', type: 'force', body: 'coil' },
      plain('torque', { body: 'rotor', center: [36, 2] }),
      plain('energy'),
      plain('fluxLinkage', { coil: 'coil' }),
      plain('inductance', { coils: ['coil'] }),
      plain('loss', { body: 'coil' }),
      plain('mass'),
    ],
  },
});

/** A coil round a domed core, inside a shield, in open space with an applied field. */
export const axisymmetric = (setting: Setting): GradientProblem => ({
  name: nameOf('Axisymmetric', setting),
  variables: { dome: [1.5, 2], core: [8.4, 2], wall: [3.3, 1], outer: [21, 3], applied: [11, 5], height: [30.5, 3] },
  project: {
    dimension: 'axisymmetric',
    parameters: { dome: 0, core: 8, wall: 3, outer: 20, applied: 10, height: 30, mu: 500, sigma: 1 },
    materials,
    mesh: meshOf(setting),
    appliedField: [0, 'applied * 1 mT'],
    bodies: [
      {
        name: 'core',
        material: ironOf(setting),
        shape: rectangle([0, -20], ['core', 15], { freeFaces: [{ face: 'maxY', offsets: ['dome', 'dome', 0] }] }),
      },
      {
        name: 'coil',
        material: 'copper',
        shape: rectangle([12, -15], ['outer', 10]),
        coil: { turns: 500, current: 25 },
      },
      {
        name: 'shield',
        material: ironOf(setting),
        shape: { type: 'circle', center: [0, 0], radius: '42 + wall', innerRadius: 42 },
      },
    ],
    outputs: [
      probe('point', { at: [2, 'height'] }),
      plain('shieldingFactor', { at: [25, 20] }),
      plain('homogeneity', { center: [0, 27], radius: 3 }),
      plain('force', { body: 'core' }),
      plain('inductance', { coils: ['coil'], kind: 'incremental' }),
      plain('mass'),
    ],
  },
});

/** An eighth of a magnet with a free pole face. */
export const spatial = (setting: Setting): GradientProblem => ({
  name: nameOf('3D', setting),
  variables: { p1: [0.4, 2], p2: [-0.8, 2], half: [10.3, 2], lift: [0.5, 2] },
  project: {
    dimension: '3d',
    parameters: { p1: 0, p2: 0, half: 10, lift: 0, mu: 1000, sigma: 1, amps: 30 },
    materials,
    mesh: meshOf({ refinement: 0.3, ...setting }),
    symmetry: {
      planes: [plane('fluxParallel', [1, 0, 0]), plane('fluxParallel', [0, 1, 0]), plane('fluxNormal', [0, 0, 1])],
    },
    exterior: { type: 'fluxNormal', shape: box([-40, -40, -50], [40, 40, 50]) },
    bodies: [
      {
        name: 'pole',
        material: ironOf(setting),
        shape: box(['-half', -8, 10], ['half', 8, 42], { freeFaces: [{ face: 'minZ', offsets: [[0, 'p1'], [0, 'p2']], mirror: true }] }), // prettier-ignore
      },
      {
        name: 'coil',
        material: 'copper',
        shape: { type: 'cylinder', from: [0, 0, '18 + lift'], to: [0, 0, 38], radius: 28, innerRadius: 19 },
        coil: { turns: 600, current: 'amps', axis: [0, 0, 1] },
      },
      { name: 'gap', material: 'air', shape: box([-4, -4, -4], [4, 4, 4]) },
    ],
    outputs: [
      probe('point', { at: [12, 3, 2] }),
      probe('mean', { body: 'gap' }),
      plain('fieldDeviation', { body: 'gap', direction: [0, 0, 1] }),
      plain('force', { body: 'pole' }),
      plain('energy'),
      plain('mass'),
    ],
  },
});

/** A coil that a voltage drives, beside iron and a conductor with a free face. */
export const harmonic = (dimension: 'planar' | 'axisymmetric', setting: Setting): GradientProblem => ({
  name: nameOf(`Harmonic, ${dimension}`, setting),
  variables: { bulge: [0.5, 2], gap: [4.3, 2], core: [10.3, 2], outer: [22.4, 2], hertz: [210, 100], sigma: [11, 5] },
  project: {
    dimension,
    parameters: { bulge: 0, gap: 4, core: 10, outer: 22, hertz: 200, sigma: 10, mu: 300 },
    materials: { ...materials, soft: { bh: [[0, 0], [200, 0.5], [1000, 1.2], [10000, 1.6], [100000, 1.9]], density: 7800 } }, // prettier-ignore
    mesh: meshOf(setting),
    study: { type: 'harmonic', frequency: setting.isSaturated ? 'hertz' : ['hertz', '2 * hertz'] },
    exterior: { type: 'fluxParallel', shape: rectangle([0, -50], [60, 50]) },
    bodies: [
      { name: 'core', material: setting.isSaturated ? 'soft' : 'linear', shape: rectangle([3, -25], ['core', 0]) },
      {
        name: 'coil',
        material: 'copper',
        shape: rectangle([14, -20], ['outer', -4]),
        coil: { turns: 200, voltage: dimension === 'planar' ? 4000 : 120, phase: 30 },
      },
      {
        name: 'plate',
        material: 'metal',
        shape: rectangle([2, 'gap'], [30, 12], { freeFaces: [{ face: 'minY', offsets: [0, 'bulge', 0] }] }),
      },
    ],
    outputs: [
      probe('point', { at: [15, 25] }),
      plain('loss', { body: 'plate' }),
      { name: 'coilLoss', type: 'loss', body: 'coil' },
      plain('force', { body: 'plate' }),
      plain('impedance', { coil: 'coil' }),
      plain('current', { coil: 'coil' }),
      ...(setting.isSaturated ? [] : [plain('energy')]),
    ],
  },
});

/** An eighth of a conducting can in an alternating field. */
export const spatialHarmonic = (setting: Setting): GradientProblem => ({
  name: nameOf('Harmonic, 3D', setting),
  variables: { radius: [20.4, 2], length: [15.5, 2] },
  project: {
    dimension: '3d',
    parameters: { radius: 20, length: 15, sigma: 10, mu: 1 },
    materials,
    mesh: meshOf({ refinement: 0.3, ...setting }),
    study: { type: 'harmonic', frequency: 100 },
    appliedField: [0, 0, '1 mT'],
    symmetry: {
      planes: [plane('fluxParallel', [1, 0, 0]), plane('fluxParallel', [0, 1, 0]), plane('fluxNormal', [0, 0, 1])],
    },
    exterior: { type: 'fluxParallel', shape: box([-45, -45, -45], [45, 45, 45]) },
    bodies: [
      {
        name: 'can',
        material: 'metal',
        shape: { type: 'cylinder', from: [0, 0, '-length'], to: [0, 0, 'length'], radius: 'radius', innerRadius: 12 },
      },
    ],
    outputs: [plain('shieldingFactor', { at: [1, 2, 1] }), plain('loss', { body: 'can' })],
  },
});
