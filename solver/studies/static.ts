import { scoped, zeros } from '../kernels/memory.ts';
import { systemOperator } from '../linalg/system-matrix.ts';
import { norm } from '../linalg/vectors.ts';
import type { Discretization } from '../physics/discretization.ts';
import { staticExcitation } from '../physics/excitation.ts';
import type { FieldState } from '../physics/field-state.ts';
import { LinearSolver } from '../physics/linear-solver.ts';
import { Magnetostatics } from '../physics/magnetostatics.ts';
import { converge, type StudyContext, type Tangent } from './converge.ts';

/** `onField` sees the field while its equations last. */
export const solveStatic = (
  discretization: Discretization,
  context: StudyContext,
  excitation = staticExcitation(discretization.model),
  onField?: (field: FieldState, tangent: () => Tangent) => void,
): FieldState =>
  scoped(() => {
    const { space } = discretization.formulation;
    const system = context.stopwatch.time('assemble', () => new Magnetostatics(discretization));
    system.excite(excitation);
    const tangent = context.stopwatch.time('assemble', () => system.tangent('step'));
    const solver = new LinearSolver({ ...space, conducts: false }, tangent.matrix, context.settings.preconditioner);
    const load = zeros(space.freeCount);
    context.stopwatch.time('assemble', () => system.residual(load));
    const unknowns = system.unknowns.subarray(0, space.freeCount);
    const guess = context.guess?.(0);
    if (guess) unknowns.set(guess[0].subarray(0, space.freeCount));
    const updateTangent = (): void => {
      tangent.update();
      solver.refresh();
    };
    converge(
      {
        linear: system.linear,
        unknowns,
        loadNorm: norm(load),
        residual: (result) => system.residual(result),
        updateTangent,
        solve: (...args) => solver.solve(...args),
        foresee: (step) => system.foresee(step),
        cellStrengths: () => system.cellStrengths(),
      },
      context,
    );
    const field = { ...excitation, currents: excitation.drives, unknowns: Float64Array.from(system.unknowns) };
    onField?.(field, () => {
      if (!system.linear) updateTangent();
      return {
        stages: 1,
        apply: systemOperator(tangent.matrix).apply,
        solve: (...args) => solver.solve(...args),
      };
    });
    return field;
  });
