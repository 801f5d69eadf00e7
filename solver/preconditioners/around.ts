import type { Space } from '../fem/space.ts';
import { withConductorSmoother } from './conductor-smoother.ts';
import type { Solver } from './cycle.ts';
import { elementOrderMultigrid } from './element-order.ts';
import { withHardCells } from './hard-cells.ts';

/** Makes a solver for the lowest order into one for a user's model: with higher orders, conductors, sheets and far cells. */
export function around(space: Space, lowestOrder: Solver): Solver {
  const main: Solver = (A) => elementOrderMultigrid(A, space.blockEnds, lowestOrder);
  const conducts = space.element.family === 'nedelec' && space.conducts;
  return withHardCells(space, conducts ? withConductorSmoother(space, main) : main);
}
