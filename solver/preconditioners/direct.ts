import { analyse, cholesky, type CholeskyPlan } from '../linalg/cholesky/index.ts';
import type { Method } from './cycle.ts';
import { remadeOperator } from './refresh.ts';
import { shiftedCholesky } from './shifted-cholesky.ts';

export const direct: Method = (space) => {
  if (space.element.family === 'nedelec') return shiftedCholesky(1e-10);
  let plan: CholeskyPlan | undefined;
  return (A) => remadeOperator(() => cholesky(A, (plan ??= analyse(A))));
};
