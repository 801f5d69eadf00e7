/** The results of a sweep. */
import type { Dimension } from '../project/model.ts';
import type { Problem } from '../project/problems.ts';
import type { SweepAxis } from '../project/sweep.ts';
import type { ConvergedResults } from './results.ts';

export interface SweepPoint extends Pick<ConvergedResults, 'outputs' | 'times' | 'frequencies' | 'accuracy'> {
  /** Bare numbers of the project file: lengths in `lengthUnit`, angles in degrees, all else in SI. */
  parameters: Record<string, number>;
  /** A point that failed has no outputs, and `errors` says why. */
  status: 'converged' | 'failed';
  errors?: Problem[];
  unknowns?: number;
  warnings: Problem[];
}

export interface SweepResults {
  /** `failed` if any point did. */
  status: 'converged' | 'failed';
  errors?: Problem[];
  /** Of the points' `parameters`. One is empty if the project writes that parameter without a unit. */
  units: Record<string, string>;
  /** Every combination, with the last parameter changing fastest. */
  points: SweepPoint[];
  warnings: Problem[];
}

/** A sweep as far as it has come. */
export interface Sweep {
  dimension: Dimension;
  axes: SweepAxis[];
  points: (SweepPoint | undefined)[];
}
