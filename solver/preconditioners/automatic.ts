/** The default's choices; docs/solvers.md has the measurements. */
import type { PreconditionerName } from '../../src/project/preconditioners.ts';
import type { Space } from '../fem/space.ts';

/**
 * The most unknowns that are solved directly in 2D. Multigrid's set-up grows with the vertices alone, so at higher orders it
 * soon wins on time. At first order it wins only on memory.
 */
const mostDirectUnknowns = (order: number): number => (order === 1 ? 2_000_000 : 200_000);

export function automaticChoice({ mesh, element, freeCount }: Space): PreconditionerName {
  if (mesh.dimension === 3) return 'auxiliary-space';
  return freeCount <= mostDirectUnknowns(element.order) ? 'direct' : 'ruge-stueben';
}

/** For when that stalls. */
export const fallbackChoice = (space: Space): PreconditionerName | undefined =>
  automaticChoice(space) === 'direct' ? undefined : 'direct';
