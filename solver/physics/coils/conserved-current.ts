/** A coil's current as a flow: what enters a cell leaves it, each face passes on what it receives, and none crosses the skin. */
import { SolveError } from '../../../src/project/problems.ts';
import { addLoad, addMatrix, createMatrix, evaluate, setIsotropic } from '../../fem/assembly.ts';
import { nedelec } from '../../fem/nedelec.ts';
import { curlOf } from '../../fem/operators.ts';
import { forEachPoint, sample, type Patch } from '../../fem/sampling.ts';
import { createSpace } from '../../fem/space.ts';
import { scoped, zeros } from '../../kernels/memory.ts';
import { addScaled, combine, dot } from '../../linalg/vectors.ts';
import { boundarySides, type Side } from '../../mesh/topology.ts';
import { augmentedLagrangian } from '../../preconditioners/faces/augmented-lagrangian.ts';
import { faceSystem } from '../../preconditioners/faces/face-system.ts';
import { LinearSolver } from '../linear-solver.ts';
import { magnitudeAt } from '../materials/laws.ts';
import { cutField, type Loop } from './conduction.ts';

/** What all cells together may gain or lose, as a share of what passes through all faces. */
const MOST_LEAK = 1e-14;
/** ε times the square of the conductor's length. Its λ₀ is about (π / length)², so each step gains three digits. */
const PENALTY = 0.01;

/**
 * The conserved flow of one ampere that is nearest to `density`, which is that of `loopCurrent`, and of the same degree. In a solid conductor
 * it is also the flow of least loss, so it overstates the resistance, which `density` understates.
 */
export function conservedCurrent(loop: Loop, density: Float64Array, path: string): Float64Array {
  const open = new Set(loop.terminals.map(({ cell, local }) => 4 * cell + local));
  const skin = boundarySides(loop.patch.mesh).filter(({ cell, local }) => !open.has(4 * cell + local));
  const flow = lowestFlow(loop, skin, density);
  if (!flow) {
    const message = 'No conserved current was found in this conductor. Mesh it more evenly, with a "meshSize".';
    throw new SolveError({ path, message });
  }
  addEddies(loop, skin, density, flow);
  return flow;
}

/** On the lowest face elements, in which a conserved flow is uniform within each straight cell. */
const lowestFlow = (loop: Loop, skin: Side[], density: Float64Array): Float64Array | undefined =>
  scoped(() => {
    const ε = PENALTY / lengthOf(loop.patch, density) ** 2;
    const system = faceSystem({ patch: loop.patch, walls: skin, density: () => ε });
    const { size, freeCount } = system.flux.space;
    const [fluxes, load, cutLoad] = [zeros(size), zeros(size), zeros(size)];
    addLoad(system.flux, density, load);
    addLoad(system.flux, cutField(loop), cutLoad);
    const sumOfSizes = (values: Float64Array): number => values.reduce((sum, value) => sum + Math.abs(value), 0);
    const { status } = augmentedLagrangian(system, fluxes.subarray(0, freeCount), {
      load: load.subarray(0, freeCount).map((value) => ε * value),
      isBalanced: (imbalance) => sumOfSizes(imbalance) <= MOST_LEAK * sumOfSizes(fluxes),
      tolerance: 1e-5,
      maxSteps: 20,
    });
    // For a conserved flow, ∫ J · h is the current through any cross-section.
    const current = dot(fluxes, cutLoad);
    if (status !== 'converged' || !(current > 0)) return undefined;
    return evaluate(system.flux, fluxes).map((component) => component / current);
  });

/**
 * Brings `flow` nearer to `density` by the curl of an edge field that vanishes along the skin. Any such curl is conserved and carries no net
 * current, so the accuracy of this solve has no bearing on either.
 */
const addEddies = ({ patch, order, isDirect }: Loop, skin: Side[], density: Float64Array, flow: Float64Array): void =>
  scoped(() => {
    const space = createSpace(patch.mesh, nedelec(order), { fixedSides: skin });
    const curl = sample(curlOf(space), patch);
    const [matrix, misfit] = [createMatrix(space, [curl]), zeros(flow.length)];
    const [load, potential] = [zeros(space.size), zeros(space.size)];
    addMatrix(curl, setIsotropic(zeros(9), 0, 1), matrix);
    combine(1, density, -1, flow, misfit);
    addLoad(curl, misfit, load);
    const [freeLoad, freePotential] = [load, potential].map((vector) => vector.subarray(0, space.freeCount));
    new LinearSolver(space, matrix, isDirect ? 'direct' : 'auto').solve(freeLoad, freePotential, 1e-6);
    addScaled(1, evaluate(curl, potential), flow);
  });

/** ∫ |J| for one ampere is the mean length of its path. */
function lengthOf(patch: Patch, density: Float64Array): number {
  let length = 0;
  forEachPoint(patch, (point, _, weight) => (length += weight * magnitudeAt(density, point)));
  return length;
}
