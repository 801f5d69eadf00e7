/**
 * L_ij = f_i · K⁻¹ f_j. With a_j = K⁻¹ f_j held fixed, f_i · a_j + f_j · a_i − a_i · K a_j has the same change to first order, and needs no
 * solve. Where iron saturates, K depends on the field.
 */
import { addLoad, evaluate } from '../../fem/assembly.ts';
import { integral } from '../../fem/sampling.ts';
import { scoped, zeros } from '../../kernels/memory.ts';
import { dot } from '../../linalg/vectors.ts';
import { LinearSolver } from '../../physics/linear-solver.ts';
import { Magnetostatics } from '../../physics/magnetostatics.ts';
import { createTerms, type Term } from '../../physics/terms.ts';
import { windingLoad } from '../adapt/adjoint-loads.ts';
import { solveSigned } from './equations.ts';
import type { Linearized, Request } from './linearized.ts';

/** In T, for the derivative of a reluctivity. */
const STEP = 1e-6;

export function linearizeInductance({
  output,
  discretization,
  record,
  equations,
  weights,
  context,
}: Request<'inductance'>): Linearized {
  const { space } = discretization.formulation;
  const kind = output.kind === 'apparent' ? 'secant' : 'tangent';
  const count = output.windings.length;
  const pairs = weights[0].flatMap((weight, k) =>
    weight ? [{ i: Math.floor(k / count), j: k % count, weight: weight * discretization.domain.images.length }] : [],
  );
  const used = new Set(pairs.flatMap(({ i, j }) => [i, j]));

  /** Σ weight · B(a_i) · ν B(a_j) at each point of a term, as a function of the field B there. */
  function formOf({ sampling, law }: Term): (B: Float64Array) => Float64Array {
    const fields = responses.map((response) => response && evaluate(sampling, response));
    const [tensors, stride] = law.linear ? [zeros(9), 0] : [zeros(9 * sampling.pointCount), 9];
    return (B) => {
      law[kind](law.linear ? zeros(3) : B, tensors);
      return new Float64Array(sampling.pointCount).map((_, point) => {
        let sum = 0;
        for (const { i, j, weight } of pairs)
          for (let k = 0; k < 9; k++)
            sum +=
              weight *
              fields[i]![3 * point + Math.floor(k / 3)] *
              tensors[stride * point + k] *
              fields[j]![3 * point + (k % 3)];
        return sum;
      });
    };
  }

  const responses = scoped(() => {
    const system = Magnetostatics.at(discretization, record.field);
    let solve = (load: Float64Array): Float64Array => equations.adjoint(record, [load])[0];
    if (kind === 'secant' && !system.linear) {
      const { matrix, update } = system.tangent(kind);
      update();
      const solver = new LinearSolver(space, matrix, context.settings.preconditioner);
      solve = (load) => solveSigned(solver.solve.bind(solver), [load], space.freeCount, context)[0];
    }
    return output.windings.map((winding, k) => (used.has(k) ? solve(windingLoad(discretization, winding)) : undefined));
  });

  const load = new Float64Array(space.size);
  scoped(() => {
    for (const term of createTerms(discretization).filter(({ law }) => !law.linear)) {
      const [form, B] = [formOf(term), evaluate(term.sampling, record.field.unknowns)];
      for (let axis = 0; axis < 3; axis++) {
        const [ahead, behind] = [STEP, -STEP].map((by) => form(B.map((value, k) => value + (k % 3 === axis ? by : 0))));
        ahead.forEach((value, point) => (term.field[3 * point + axis] = (behind[point] - value) / (2 * STEP)));
      }
      addLoad(term.sampling, term.field, load);
    }
  });

  return {
    readings: [],
    loads: [load],
    follows: 'anyhow',
    standIn: ({ discretization: moved, record: { field } }) =>
      scoped(() => {
        const linkage = (i: number, j: number): number => dot(windingLoad(moved, output.windings[i]), responses[j]!);
        const linked = pairs.reduce((sum, { i, j, weight }) => sum + weight * (linkage(i, j) + linkage(j, i)), 0);
        return createTerms(moved).reduce((sum, term) => {
          const densities = formOf(term)(evaluate(term.sampling, field.unknowns, term.field));
          return sum - integral(term.sampling, (point) => densities[point]);
        }, linked);
      }),
  };
}
