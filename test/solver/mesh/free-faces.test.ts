import { expect, test } from 'vitest';
import { bodyVolumes } from '../../../solver/mesh/body-volumes.ts';
import { meshModel } from '../../../solver/mesh/mesh-model.ts';
import { refineMesh } from '../../../solver/mesh/refine/index.ts';
import { modelOf } from '../../project/helpers.ts';

test('free faces mesh to their true volumes, and refinement comes closer', async () => {
  // The mean of a Bézier patch is that of its control values.
  // prettier-ignore
  const offsets = [[0, 1, -2], [3, 4, 0], [1, -1, 2], [0, 0, 4]];
  const block = { type: 'box', min: [2, 2, 2], max: [12, 10, 10], freeFaces: [{ face: 'maxY', offsets }] };
  const rod = { type: 'cylinder', from: [25, 0, 2], to: [25, 0, 10], radius: 5 };
  const dome = { ...rod, freeFaces: [{ face: 'to', offsets: [0, 4], mirror: true }] };
  const model = modelOf({
    format: 1,
    dimension: '3d',
    appliedField: [0, 0, 1],
    exterior: { type: 'fluxNormal', shape: { type: 'box', min: [-20, -20, -5], max: [35, 20, 20] } },
    symmetry: { planes: [{ type: 'fluxParallel', normal: [0, 1, 0] }] },
    mesh: { refinement: 0.5 },
    bodies: [{ type: 'mirror', normal: [1, 0, 0], shape: block }, dome].map((shape, k) => ({
      name: `body${k}`,
      material: 'air',
      shape,
    })),
  });
  const exact = [80 * (8 + 1), (25 * Math.PI * (8 + 1)) / 2];
  const errorsOf = (mesh) => [...bodyVolumes(mesh, 2)].map((volume, k) => Math.abs(volume / exact[k] - 1));
  const { mesh } = await meshModel(model);
  const halvings = Uint8Array.from(mesh.regions, (region) => (region >= 0 ? 3 : 0));
  const [coarse, fine] = [mesh, refineMesh(mesh, halvings, model)].map(errorsOf);
  coarse.forEach((error, k) => {
    expect(error).toBeLessThan(5e-3);
    expect(fine[k]).toBeLessThan(error / 4);
  });
});
