/** Between a design and its outputs with their gradients. See docs/gradients.md. */
import type { Model } from '../../../src/project/model.ts';
import type { Problem } from '../../../src/project/problems.ts';
import type { OutputResult, RunStatistics } from '../../../src/protocol/results.ts';
import type { Mesh } from '../../mesh/mesh.ts';

/** One model for each excitation. Those of the same geometry share a mesh. */
export type Design = Model[];

/** One real number of a design's outputs. */
export interface Component {
  excitation: number;
  output: string;
  /** Its place in `[value].flat(3)`; zero for a single number. */
  index: number;
  /** Whether it is of `imag`, not of `value`. */
  imaginary?: boolean;
}

/** Σ weight · component. The weights of a goal are its derivatives by the components that it reads. */
export type WeightedSum = (Component & { weight: number })[];

/**
 * The design with one variable changed a little. The derivative of anything is taken as (ahead − behind) / `span`. About 1e-6 of the
 * variable's range to each side serves well. At a bound, either may be the design itself.
 */
export interface Variation {
  ahead: Design;
  behind: Design;
  span: number;
  /** The same with a step of about 1e-3, for differences of whole solves, whose errors would drown a small one. */
  wider?(): Variation;
}

export interface SolvedDesign {
  status: 'solved';
  /** For each excitation, as `ConvergedResults.outputs`. */
  outputs: Record<string, OutputResult>[];
  warnings: Problem[];
  /** What the method may have got wrong, and a solve on a fresh mesh would not tell. */
  doubts?: Problem[];
  /** How much of its shape the worst cell has kept: 1 on the mesh as it was made, 0 where a cell is flat. */
  quality: number;
  /** Whether the cells have suffered so much that this design, once accepted, should get a mesh of its own. */
  isWorn: boolean;
  /** That of the first excitation. */
  mesh: Mesh;
  /**
   * For each sum, its derivative by each variable. It takes one linear solve for each sum and each excitation that the sum reads.
   * Only the design that was solved last can be asked. Throws a `SolveError` if a variation cannot be followed.
   */
  gradients(sums: WeightedSum[], variations: Variation[]): Float64Array[];
}

/** The mesh cannot be moved to this design. A shorter step may do, or a new `DesignSolver` that starts from it. */
export interface UnreachedDesign {
  status: 'unreached';
  /** `quality`: a cell would be spoilt. `topology`: faces appear, vanish or meet otherwise, or are not known, as those of CAD files. */
  cause: 'quality' | 'topology';
  message: string;
}

export interface DesignOptions {
  /**
   * Rounds off the greatest and least value in a `homogeneity`, so that it has a gradient everywhere; see `spreadOf`.
   * The outputs then hold the rounded figure, which is a little greater. About 0.02 serves an optimizer. Left out, it is exact.
   */
  softness?: number;
  /** Takes differences of whole solves on the moved mesh, even where an adjoint applies. */
  differencesOnly?: boolean;
  /** The `meshes` of an earlier solver for the same design, in place of new ones. */
  meshes?: Mesh[];
}

/** Solves designs on the meshes of the one that it was opened with. Each solve starts from the field of the one before. */
export interface DesignSolver {
  /** As they were made. */
  readonly meshes: Mesh[];
  /** Throws a `SolveError` if it does not converge, or an `InputError` if an output is misplaced. It can be used on after either. */
  solve(design: Design): SolvedDesign | UnreachedDesign;
  /** Of all work so far. `cells` and `unknowns` are those of the first excitation. */
  statistics(): RunStatistics & { solves: number; adjointSolves: number };
  /** Frees its kernel memory. */
  close(): void;
}
