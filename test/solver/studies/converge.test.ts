import { expect, test } from 'vitest';
import { probe, relativeError, solveProject } from '../../support/solve-project.ts';

// H in such iron is 1e-5 of that in the air, so a residual that is small beside the load may still be large there.
test.each(['elements', 'boundary'])(
  'the stopping rule resolves conducting iron, with the method %s',
  async (method) => {
    const project = {
      lengthUnit: 'm',
      exterior: { type: 'open', method },
      mesh: { order: 1, refinement: 0.4 },
      materials: { iron: { relativePermeability: 1e5, conductivity: 10 } },
      appliedField: [0, 0, '1e-3 * t'],
      study: { type: 'transient', duration: 0.1, timeStep: 0.05 },
      symmetry: {
        planes: [
          { type: 'fluxParallel', normal: [1, 0, 0] },
          { type: 'fluxParallel', normal: [0, 1, 0] },
          { type: 'fluxNormal', normal: [0, 0, 1] },
        ],
      },
      bodies: [{ name: 'ball', material: 'iron', shape: { type: 'sphere', center: [0, 0, 0], radius: 1 } }],
      outputs: [probe('inside', [0.3, 0.2, 0.1])],
    };
    const [usual, tight] = [
      await solveProject(project),
      await solveProject({ ...project, solver: { tolerance: 1e-12 } }),
    ];
    expect(relativeError(usual.values.inside, tight.values.inside)).toBeLessThan(3e-4);
  },
);
