/** A small model of each kind that a user can make. Its mesh gets levels from some `passes` of scattered bisection. */
const circle = (center, radius, innerRadius?) => ({ type: 'circle', center, radius, innerRadius });
const ball = (center, radius, innerRadius?) => ({ type: 'sphere', center, radius, innerRadius });
const wire = (name, center, current, more = {}) => ({
  name,
  material: 'air',
  shape: circle(center, 0.1),
  coil: { turns: 1, current },
  ...more,
});
const magnet = (shape, magnetization) => ({ name: 'magnet', material: 'magnet', shape, magnetization });
const line = (x0, y0, x1, y1) => ({ from: [x0, y0], to: [x1, y1] });
const tube = (material) => ({ name: 'tube', material, shape: circle([1, 0], 0.5, 0.3) });
const eighth = {
  planes: [
    { type: 'fluxParallel', normal: [1, 0, 0] },
    { type: 'fluxParallel', normal: [0, 1, 0] },
    { type: 'fluxNormal', normal: [0, 0, 1] },
  ],
};
const inField = (field, body, more = {}) => ({
  dimension: '3d',
  appliedField: [0, 0, field],
  symmetry: eighth,
  bodies: [{ name: 'body', shape: ball([0, 0, 0], 1), ...body }],
  ...more,
});
const twoSteps = { type: 'transient', duration: 0.1, timeStep: 0.05 };
const ramp = (peak) => ({ table: [[0, 0], [0.1, peak]] }); // prettier-ignore

// prettier-ignore
export const materials = {
  iron: { relativePermeability: 1e5 }, metal: { relativePermeability: 1, conductivity: 1e6 }, magnet: { relativePermeability: 1.05, remanence: 1 },
  solidIron: { relativePermeability: 1e5, conductivity: 10 },
  steel: { bh: [[0, 0], [100, 0.45], [400, 1.2], [1600, 1.55], [10000, 1.82], [60000, 2.1]] },
};

export const modelKinds = {
  'saturated iron about an axis': {
    dimension: 'axisymmetric',
    bodies: [tube('steel'), wire('wire', [1.1, 0], 2e4)],
  },
  'iron in a flux-normal wall, at third order': {
    dimension: 'planar',
    bodies: [tube('iron'), wire('go', [1.1, 0], 1), wire('back', [2, 0], -1)],
    exterior: { type: 'fluxNormal', shape: circle([1, 0], 2) },
    mesh: { order: 3 },
    passes: 4,
  },
  'antiperiodic curves': {
    dimension: 'planar',
    bodies: [wire('wire', [0.2, 0.3], 1), { name: 'core', material: 'iron', shape: circle([0.6, 0.6], 0.2) }],
    exterior: { type: 'fluxParallel', shape: { type: 'rectangle', min: [0, 0], max: [1, 1] } },
    passes: 2,
    boundaries: [{ name: 'sides', type: 'antiperiodic', curve: line(0, 0, 0, 1), image: line(1, 0, 1, 1) }],
  },
  'an air gap': {
    dimension: 'planar',
    bodies: [magnet(circle([0, 0], 0.5), [1, 0])],
    exterior: { type: 'fluxParallel', shape: { type: 'difference', of: [circle([0, 0], 2), circle([0, 0], 1.1, 1)] } },
    mesh: { refinement: 0.25 },
    boundaries: [{ name: 'gap', type: 'airGap', innerRadius: 1, outerRadius: 1.1, innerAngle: 17 }],
  },
  'a planar sheet': {
    dimension: 'planar',
    appliedField: [1e-4, 0],
    bodies: [{ name: 'can', material: 'iron', shape: circle([0, 0], 1), sheet: { thickness: 1e-3 } }],
  },
  'planar eddy currents in iron': {
    dimension: 'planar',
    study: { type: 'harmonic', frequency: 10 },
    mesh: { refinement: 0.3 },
    bodies: [tube('solidIron'), wire('go', [1.1, 0], 1), wire('back', [2, 0], -1)],
  },
  'a transient about an axis': {
    dimension: 'axisymmetric',
    study: twoSteps,
    bodies: [tube('metal'), wire('wire', [1.1, 0], ramp(1))],
  },
  'an iron shell, at second order': inField(
    1e-4,
    { material: 'iron', shape: ball([0, 0, 0], 1, 0.7) },
    { mesh: { order: 2, refinement: 0.6 } },
  ),
  'a saturated ball': inField(0.6, { material: 'steel' }),
  'an iron ring with boundary elements': inField(
    1e-4,
    { material: 'iron', shape: { type: 'cylinder', from: [0, 0, -0.5], to: [0, 0, 0.5], radius: 1, innerRadius: 0.5 } },
    { exterior: { type: 'open', method: 'boundary' }, passes: 3 },
  ),
  'an antiperiodic sector in open space': {
    dimension: '3d',
    bodies: [magnet(ball([0, 0, 0], 1), [1, 0, 0])],
    symmetry: { sector: { type: 'antiperiodic', count: 2, start: 20 } },
  },
  'an open can of sheet': inField(1e-4, {
    material: 'iron',
    sheet: { thickness: 1e-3, openings: [ball([0, 0, 1], 0.6), ball([0, 0, -1], 0.6)] },
  }),
  'eddy currents in a sector': inField(
    1e-4,
    { material: 'metal' },
    { study: { type: 'harmonic', frequency: 1 }, passes: 1, symmetry: { sector: { type: 'periodic', count: 4 } } },
  ),
  'a conducting sheet': inField(
    1e-4,
    { material: 'metal', sheet: { thickness: 1e-2 } },
    { study: { type: 'harmonic', frequency: 50 }, mesh: { order: 2, refinement: 0.6 } },
  ),
  'a transient in iron': inField(
    ramp(1e-4),
    { material: 'solidIron' },
    {
      study: twoSteps,
      passes: 1,
      // The iron's share of the residual is 1e-5 of the air's, and GMRES minimizes the residual.
      solver: { tolerance: 1e-12 },
    },
  ),
};
