/** Boundary elements against themselves, with ten times the panels. */
import { agreementRow, limitRow, ratioRow, type Benchmark } from './benchmark.ts';
import { answerOf } from './models.ts';
import { solveWithPermea } from './programs.ts';

const [RADIUS, WALL, LENGTH] = [50, 2, 100];

/** An open tube of iron across a uniform field: one surface, with a hole and two faces close together. */
function tube(panels: number): object {
  const area = 2 * Math.PI * (2 * RADIUS - WALL) * (LENGTH + WALL);
  // Gmsh's triangles cover about half a square of that size each.
  const size = Math.sqrt(area / panels / 0.503);
  const shape = { type: 'cylinder', from: [0, 0, 0], to: [LENGTH, 0, 0], radius: RADIUS, innerRadius: RADIUS - WALL };
  return {
    dimension: '3d',
    lengthUnit: 'mm',
    exterior: { type: 'open', method: 'boundary' },
    // The default sizes are coarsened until only `size` counts.
    mesh: { size, refinement: 0.15, order: 1 },
    materials: { iron: { relativePermeability: 1000 } },
    appliedField: [0, 0, 1e-3],
    bodies: [{ name: 'tube', material: 'iron', shape }],
    outputs: [{ name: 'answer', type: 'fluxDensity', body: 'tube' }],
  };
}

export const panels: Benchmark = {
  name: 'panels',
  title: 'An iron tube with 50,000 boundary elements against 5,000, at first order',
  packages: [],
  sides: ['Large', 'Small'],
  async run({ folder, scale }) {
    const small = await solveWithPermea(tube(5000 * scale), folder);
    const large = await solveWithPermea(tube(50_000 * scale), folder);
    // The limit is for ten times the panels, which Gmsh does not hit exactly.
    const tens = large.run.panels! / small.run.panels! / 10;
    return [
      agreementRow('Mean Bz in the wall (T)', answerOf(large), answerOf(small), 0.01 / scale),
      limitRow('Panels', large.run.panels!, { atLeast: 50_000 * scale }),
      { quantity: 'Panels of both', ours: large.run.panels!, peer: small.run.panels! },
      { quantity: 'Unknowns in the wall', ours: large.run.unknowns, peer: small.run.unknowns },
      ratioRow('Iterations', large.run.linearIterations, small.run.linearIterations, 1.5),
      { quantity: 'Assembly (s)', ours: large.run.seconds.assemble, peer: small.run.seconds.assemble },
      { quantity: 'Set-up and solve (s)', ours: large.run.seconds.solve, peer: small.run.seconds.solve },
      ratioRow('Whole process (s)', large.seconds, small.seconds, 16 * tens),
      limitRow('Peak memory (GB)', large.gigabytes.all, { atMost: 3 }),
    ];
  },
};
