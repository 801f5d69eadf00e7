import type { DesignValues } from '../project/optimize.ts';
import type { Problem } from '../project/problems.ts';

/** One design of an optimization, as it is logged and as progress tells of it. */
export interface DesignRecord {
  type: 'design';
  /** Counts the designs of a start, from 0. */
  index: number;
  level: number;
  /** How many steps have been taken, with this one if it is accepted. */
  iteration: number;
  parameters: DesignValues;
  /** The search moves to an `accepted` design. The mesh cannot follow to a `distorted` one. `errors` tell why one `failed`. */
  outcome: 'accepted' | 'rejected' | 'distorted' | 'failed';
  objective?: number;
  /** By how much each constraint holds, entry by entry: negative if it fails, and zero for an equality that is met. */
  margins?: number[];
  /** Of the objective and then of each margin, by each variable. */
  gradients?: number[][];
  /** How much of its shape the worst cell has kept: 1 on the mesh as it was made, 0 where a cell is flat. */
  quality?: number;
  /** Whether the mesh has suffered so much that, if the design is accepted, a new one follows. */
  worn?: boolean;
  errors?: Problem[];
  /** What the search's method may have got wrong in this design. */
  warnings?: Problem[];
  unknowns?: number;
  /** Since the design before. */
  seconds: number;
}
