/** The paper's drawings are lost, so its magnet is rebuilt, with the poles and coils of Lukáš's four-pole magnet. A quadrant is modelled. */

const WEIGHT_OF_FIELD = 1e-3;

const square = (half: number) => ({ type: 'rectangle', min: [-half, -half], max: [half, half] });

/** The middles of squares of 2.5 mm that tile the quadrant. No fixed face crosses one. */
const everywhere = Array.from({ length: 80 ** 2 }, (_, k) => [k % 80, Math.floor(k / 80)].map((n) => 2.5 * (n + 0.5)));

/** It minimizes the paper's I = (mean |B − B_avg n|² in the sample + ε mean |B|² everywhere) / 2. */
function magnet(pole: object, variables: [name: string, start: number, min: number, max: number][]) {
  return {
    format: 1,
    dimension: 'planar',
    lengthUnit: 'mm',
    parameters: Object.fromEntries(variables.map(([name, start]) => [name, start])),
    materials: { steel: { relativePermeability: 5100 } },
    bodies: [
      { name: 'yoke', material: 'steel', shape: { type: 'difference', of: [square(175), square(150)] } },
      { name: 'pole', material: 'steel', shape: pole },
      {
        name: 'coil',
        material: 'copper',
        shape: { type: 'rectangle', min: [60, 25], max: [140, 45] },
        coil: { turns: 600, current: 5 },
      },
      { name: 'sample', material: 'air', shape: square(10) },
    ],
    exterior: { type: 'fluxParallel', shape: square(200) },
    symmetry: {
      planes: [
        { type: 'fluxNormal', normal: [1, 0] },
        { type: 'fluxParallel', normal: [0, 1] },
      ],
    },
    mesh: { order: 1, refinement: 0.5 },
    solver: { preconditioner: 'molecule-amg' },
    outputs: [
      { name: 'field', type: 'fluxDensity', body: 'sample' },
      { name: 'deviation', type: 'fieldDeviation', body: 'sample', direction: [1, 0] },
      { name: 'overall', type: 'fieldDeviation', probes: everywhere, target: [0, 0] },
    ],
    optimize: {
      method: 'fixedGrid',
      variables: Object.fromEntries(variables.map(([name, , min, max]) => [name, { min, max }])),
      minimize: `(deviation^2 + ${WEIGHT_OF_FIELD} * overall^2) / 2`,
    },
  };
}

const named = (letter: string, count: number): string[] => Array.from({ length: count }, (_, k) => letter + (k + 1));
const heights = named('p', 4);

export const [LOWEST, HIGHEST] = [12, 50];

export const standIn = magnet(
  {
    type: 'rectangle',
    min: [20, -22.5],
    max: [150, 22.5],
    freeFaces: [{ face: 'minX', mirror: true, offsets: heights.map((name) => `20 - ${name}`) }],
  },
  heights.map((name) => [name, 20, LOWEST, HIGHEST]),
);

const curves = [named('a', 7), named('b', 4), named('c', 7)];

/** The face, the chamfer and the side of the head are curves of 7, 4 and 7 parameters, joined by straight lines. */
export const threeCurves = magnet(
  {
    type: 'polygon',
    // prettier-ignore
    points: [[20, 0], [20, 9], [23, 13], [29, 19], [34, 22.5], [54, 22.5], [58, 22.5], [150, 22.5], [150, 0]],
    freeFaces: curves.map((offsets, k) => ({ face: 2 * k, offsets })),
  },
  curves.flat().map((name) => [name, 0, -2, 2]),
);
