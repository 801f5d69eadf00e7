/**
 * The coupled system as Prato Torres solves it, with the surface potential φ among the unknowns. A vector holds the free unknowns of each
 * stage, and then each stage's φ. Solves eliminate φ instead, which leaves a system that is symmetric wherever the volume's is.
 */
import { mu0 } from '../../../src/project/units.ts';
import type { Coupling } from '../../bem/coupling.ts';
import type { Operator } from '../../linalg/operator.ts';
import { split } from '../../linalg/vectors.ts';
import { acrossStages, blockDiagonal } from '../../preconditioners/blocks.ts';
import type { Scheme } from '../eddy/scheme.ts';

/** `volume` is the tangent of all stages without any term of the air. */
export function uneliminatedSystem(volume: Operator, coupling: Coupling, { weights }: Scheme): Operator {
  const stages = weights.length;
  const partsOf = (vector: Float64Array): Float64Array[][] =>
    [vector.subarray(0, volume.size), vector.subarray(volume.size)].map((part) => split(part, stages));
  return {
    size: volume.size + stages * coupling.surfaceInverse.size,
    apply(input, output) {
      volume.apply(input.subarray(0, volume.size), output.subarray(0, volume.size));
      const [[fields, potentials], [inVolume, onSurface]] = [input, output].map(partsOf);
      weights.forEach((weight, s) =>
        coupling.addBlocks(weight / mu0, [fields[s], potentials[s]], [inVolume[s], onSurface[s].fill(0)]),
      );
    },
  };
}

/**
 * diag(T⁻¹ ⊗ P_A, T⁻¹ ⊗ D⁻¹), the thesis's (4.14), where P_A stands for the inverse of one stage's mass over the step plus its stiffness.
 * T is the stiffness's matrix over the stages, which in our basis holds just their weights.
 */
export function blockPreconditioner(ofVolume: Operator, coupling: Coupling, { weights }: Scheme): Operator {
  const inverse = (factor: number): number[][] =>
    weights.map((weight, s) => weights.map((_, j) => (j === s ? factor / weight : 0)));
  return blockDiagonal([acrossStages(inverse(1), ofVolume), acrossStages(inverse(mu0), coupling.surfaceInverse)]);
}
