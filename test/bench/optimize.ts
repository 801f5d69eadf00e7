import type { OptimizationResults } from '../../src/protocol/optimization.ts';
import { limitRow, type Benchmark, type Row } from './benchmark.ts';
import { inRepository, runPermea } from './programs.ts';

const examples = [
  { name: 'four-pole', title: '2D', limit: 20, unknowns: 0 },
  { name: 'four-pole-3d', title: '3D', limit: 300, unknowns: 30_000 },
];

export const fourPole: Benchmark = {
  name: 'four-pole',
  title: '`permea optimize` on the four-pole magnet, from command to confirmed answer, with the mesh cache off',
  packages: [],
  async run({ folder }) {
    const rows: Row[] = [];
    for (const { name, title, limit, unknowns } of examples) {
      const { seconds, stdout } = await runPermea(['optimize', inRepository(`examples/${name}.permea.json`)], folder);
      const { search, initial, objective }: OptimizationResults = JSON.parse(stdout);
      rows.push(
        limitRow(`${title}: unknowns on the finest level`, search.unknowns, { atLeast: unknowns }),
        { quantity: `${title}: designs solved`, ours: search.designs, peer: NaN },
        limitRow(`${title}: cost before, over after`, initial!.objective / objective, { atLeast: 3 }),
        limitRow(`${title}: from command to answer (s)`, seconds, { atMost: limit }),
      );
    }
    return rows;
  },
};
