import { expect, it } from 'vitest';
import { scoped } from '../../../solver/kernels/memory.ts';
import { errorRows, timeOrderRows } from '../../../solver/verify/prato-torres/errors.ts';
import { iterationRows } from '../../../solver/verify/prato-torres/iterations.ts';
import { matrixRows } from '../../../solver/verify/prato-torres/matrices.ts';

it.each([
  ['boundary matrices', () => matrixRows(6)],
  ['errors, estimate and Newton steps', () => errorRows([4])],
  ['orders in time', () => timeOrderRows(2)],
  ['iterations under the block preconditioners', () => iterationRows(4)],
])("meets Prato Torres's %s on a coarse cube", (_, rows) => {
  expect(scoped(rows).filter(({ passed }) => !passed)).toEqual([]);
});
