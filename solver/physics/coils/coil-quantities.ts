import type { Bound, Vector, Winding } from '../../../src/project/model.ts';
import { SolveError } from '../../../src/project/problems.ts';
import { forEachPoint } from '../../fem/sampling.ts';
import { scoped, zeros } from '../../kernels/memory.ts';
import { addScaled, dot } from '../../linalg/vectors.ts';
import type { Discretization } from '../discretization.ts';
import type { FieldState } from '../field-state.ts';
import { LinearSolver } from '../linear-solver.ts';
import { Magnetostatics } from '../magnetostatics.ts';
import { magnitudeAt } from '../materials/laws.ts';
import type { Solution } from '../solution.ts';
import { coilSources, type CoilSource } from './coils.ts';

const INDUCTANCE_TOLERANCE = 1e-8;
/** The error of an inductance is the square of that of the field, so a solve that stalls here is still good. */
const INDUCTANCE_ACCEPTABLE = 1e-5;

/** The members of a `Solution` that concern coils. Each image of the modelled part adds as much as that part. */
export function coilQuantities(
  discretization: Discretization,
  state: FieldState,
): Pick<Solution, 'fluxLinkage' | 'inductance' | 'resistanceFactor' | 'current' | 'inducedVoltage'> {
  const { model, domain, formulation, coils, outsideCoils } = discretization;
  const { space } = formulation;
  const copies = domain.images.length;
  const coilsOf = (bodies: number[]): CoilSource[] => coils.filter(({ body }) => bodies.includes(body));
  const loadOf = (winding: Winding): Float64Array => {
    const total = zeros(space.size);
    for (const { load } of coilsOf(winding)) addScaled(1, load, total);
    return total;
  };

  /** What does not pass through the unknowns. */
  const throughAir = (winding: Winding, currents: number[], appliedField: Vector = [0, 0, 0]): number =>
    outsideCoils
      ?.linkages(currents, appliedField)
      .reduce((sum, own, body) => sum + (winding.includes(body) ? own : 0), 0) ?? 0;
  const mutual = (winding: Winding, other: Winding): number =>
    throughAir(
      winding,
      model.bodies.map((_, body) => Number(other.includes(body))),
    );

  return {
    fluxLinkage: (winding) =>
      scoped(() => copies * dot(loadOf(winding), state.unknowns)) +
      throughAir(winding, state.drives, state.appliedField),

    inductance: (windings, kind) =>
      scoped(() => {
        if (space.freeCount === 0) return windings.map((winding) => windings.map((other) => mutual(winding, other)));
        const system = Magnetostatics.at(discretization, state);
        const { matrix, update } = system.tangent(kind === 'apparent' ? 'secant' : 'tangent');
        update();
        const solver = new LinearSolver(space, matrix, model.solver.preconditioner);
        const loads = windings.map((winding) => loadOf(winding).subarray(0, space.freeCount));
        const response = zeros(space.freeCount);
        const rows = loads.map((load) => {
          for (;;) {
            const outcome = solver.solve(load, response, INDUCTANCE_TOLERANCE);
            if (outcome.relativeResidual <= INDUCTANCE_ACCEPTABLE) break;
            if (!outcome.fallBack?.())
              throw new SolveError({ path: 'outputs', message: 'The solve for an inductance did not converge.' });
          }
          return loads.map((other) => copies * dot(other, response));
        });
        return rows.map((row, i) => row.map((entry, j) => (entry + rows[j][i]) / 2 + mutual(windings[i], windings[j])));
      }),

    resistanceFactor: (body, bound) =>
      resistanceFactor(bound ? withBoundingCurrent(discretization, body, bound) : discretization, body),

    current: (winding) => state.currents[winding[0]],

    inducedVoltage(winding) {
      const { rates, sourceRates } = state;
      const inAir = sourceRates ? throughAir(winding, sourceRates.currents, sourceRates.appliedField) : 0;
      return rates ? scoped(() => copies * dot(loadOf(winding), rates)) + inAir : 0;
    },
  };
}

/** A conserved current loses more than the true one (Thomson's principle), and that of a potential less (Dirichlet's). */
function withBoundingCurrent(discretization: Discretization, body: number, bound: Bound): Discretization {
  const { model, domain, formulation } = discretization;
  const [conserved, { parallelIn }] = [bound === 'upper', model.bodies[body].coil!];
  const sharing = model.bodies.map(({ coil }, k) =>
    k === body || (parallelIn !== undefined && coil?.parallelIn === parallelIn) ? coil : undefined,
  );
  if (sharing.every((coil) => !coil || !!coil.conserved === conserved)) return discretization;
  const bodies = model.bodies.map((other, k) => ({ ...other, coil: sharing[k] && { ...sharing[k], conserved } }));
  return { ...discretization, coils: coilSources({ ...model, bodies }, domain, formulation, []) };
}

function resistanceFactor({ coils, domain }: Discretization, body: number): number {
  let sum = 0;
  for (const { patch, density } of coils.find((coil) => coil.body === body)?.pieces ?? []) {
    forEachPoint(patch, (point, _, weight) => (sum += weight * magnitudeAt(density, point) ** 2));
  }
  return domain.images.length * sum;
}

/** The DC resistance of a coil with its twins, or zero if its material has no conductivity. */
export function coilResistance(discretization: Discretization, body: number): number {
  const { material, coil } = discretization.model.bodies[body];
  return material.conductivity > 0
    ? resistanceFactor(discretization, body) / (material.conductivity * coil!.fillFactor)
    : 0;
}
