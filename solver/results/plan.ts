import type { Model, Output, Vector } from '../../src/project/model.ts';
import type { Problem } from '../../src/project/problems.ts';
import type { OutputValue } from '../../src/protocol/results.ts';
import type { Mesh } from '../mesh/mesh.ts';
import type { CellPoint } from '../mesh/locate.ts';
import type { Frame, Solution } from '../physics/solution.ts';

/** What an output is planned with, before there is a field. */
export interface PlanContext {
  model: Model;
  mesh: Mesh;
  /** The output's place in the project file, such as `outputs[2]`. */
  path: string;
  /** May be called while planning, and while evaluating. */
  warn(problem: Problem): void;
  /** Takes, while planning, a check to be run on each frame after the output's value is found. */
  check?(run: (frame: Frame) => void): void;
  /** Present where errors are estimated by other means, so that the output's own checks can be left out. */
  errorControl?: {
    /** Says that the value tends to no limit as the mesh is refined. */
    hasNoLimit(): void;
  };
}

export type OutputOf<Type extends Output['type']> = Extract<Output, { type: Type }>;

/** See `combine.ts` for the usual ones. */
export interface Evaluator {
  (frame: Frame): OutputValue;
  /** Of an output that sums B over many points, whose errors there cancel. It steers refinement. It is exact, but for a force on currents. */
  sensitivity?: Sensitivity;
  /** The same for one that reads single points or extremes, which refinement watches point by point instead. */
  derivative?: Sensitivity;
}

/** Hands `visit` the derivative of `direction` · value, with the value's numbers in one list, by B at each point of a cell. */
export type Sensitivity = (
  solution: Solution,
  direction: number[],
  /** A weighted stress also hands over the `slope` of its weight, times the point's volume. */
  visit: (point: CellPoint & { facet?: number }, derivative: Vector, slope?: Vector) => void,
) => void;

/** What a check finds in one frame. Of all frames, the first with the greatest weight is reported. */
export interface Finding {
  weight: number;
  warnings: Problem[];
}

/** A vector as results give it: with two components in 2D. */
export const reported = (vector: Vector, mesh: Mesh): number[] => vector.slice(0, mesh.dimension);

/** A point as the user wrote it, such as "(0, 12.5, 40) mm". */
export function describePoint(point: Vector, { model, mesh }: PlanContext, digits = 9): string {
  const { name, metres } = model.lengthUnit;
  const coordinates = reported(point, mesh).map((length) => Number((length / metres).toPrecision(digits)));
  return `(${coordinates.join(', ')}) ${name}`;
}

/** What to say of a place that the mesh does not hold. */
export function outsideAdvice({ exterior, mesh }: Model): string {
  if (mesh.file === undefined && exterior.type !== 'open')
    return 'Move it inside the walls, or enlarge "exterior.shape".';
  if (mesh.file === undefined) return 'Move it into the meshed space.';
  return 'Fields are given only inside the imported mesh: move it, or mesh more of the air.';
}

/** The degree of B in a straight cell. In axisymmetry, Bz = 2u + r ∂u/∂r has the degree of the unknown u. */
export const fieldDegree = ({ mesh, dimension }: Model): number => mesh.order - (dimension === 'axisymmetric' ? 0 : 1);
