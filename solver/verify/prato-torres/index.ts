import { inSteps, type VerificationCase } from '../verification.ts';
import { edgeRows, manyStepRows, savingRows } from './adaptivity.ts';
import { errorRows, exactFieldRows, timeOrderRows } from './errors.ts';
import { iterationRows } from './iterations.ts';
import { matrixRows } from './matrices.ts';
import { sphereRows } from './spheres.ts';

export const pratoTorres: VerificationCase = {
  name: 'prato-torres',
  source: 'R. A. Prato Torres, FE/BE coupling for time-dependent interface problems in electromagnetics, 2009',

  run: (options) =>
    inSteps([
      () => matrixRows(8),
      exactFieldRows,
      () => errorRows([4, 6, 8]),
      () => timeOrderRows(4),
      () => iterationRows(4),
      () => iterationRows(8),
      () => savingRows(6000),
      () => edgeRows(4),
      () => manyStepRows(0.75, 1.5),
      () => sphereRows({ threads: options.threads }),
    ])(options),
};
