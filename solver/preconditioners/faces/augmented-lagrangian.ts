import { scoped, zeros } from '../../kernels/memory.ts';
import { analyse, cholesky } from '../../linalg/cholesky/index.ts';
import { conjugateGradient } from '../../linalg/conjugate-gradient.ts';
import { asOperator, multiply, multiplyAdd, transpose } from '../../linalg/sparse.ts';
import { addScaled } from '../../linalg/vectors.ts';
import { faceAuxiliarySpace } from './auxiliary-space.ts';
import type { FaceSystem } from './face-system.ts';

export interface MixedProblem {
  /** g, for each free face. */
  load?: Float64Array;
  /** F: the flux that is to leave each cell. */
  sources?: Float64Array;
  /** Is given F − D u after each step. */
  isBalanced(imbalance: Float64Array): boolean;
  /** Of each step's conjugate gradients. */
  tolerance: number;
  maxSteps: number;
}

export interface MixedOutcome {
  status: 'converged' | 'exhausted';
  steps: number;
  /** Whether the auxiliary spaces were given up for a factorization. */
  factorized: boolean;
}

/** In a long, thin domain, nodal fields cannot follow the walls and the iteration crawls. There a factorization is cheap. */
const MOST_ITERATIONS = 100;

/**
 * Solves M u + Dᵀ q = g, D u = F from the given u, by equations (10) of Tuminaro, Xu and Zhu: (M + Dᵀ W D) u = g − Dᵀ (q − W F), and then
 * q −= W (F − D u). With μ = ε, each step shrinks the error by ε / (ε + λ₀), where λ₀ is the domain's least Laplace eigenvalue.
 * Each step solves for the change of u, so it also mends what the last one left, and loose solves reach the level of rounding errors.
 */
export const augmentedLagrangian = (system: FaceSystem, u: Float64Array, problem: MixedProblem): MixedOutcome =>
  scoped(() => {
    const { matrix, mass, divergence, weights } = system;
    const { load, sources, isBalanced, tolerance, maxSteps } = problem;
    const gather = transpose(divergence);
    let preconditioner = faceAuxiliarySpace(system, 'multiplicative');
    const [residual, change] = [zeros(matrix.rows), zeros(matrix.rows)];
    const [imbalance, pull] = [zeros(divergence.rows), zeros(divergence.rows)];
    // g − M u − Dᵀ q. It is updated, since its terms nearly cancel.
    const unbalanced = zeros(matrix.rows);
    multiplyAdd(mass, -1, u, load ?? null, unbalanced);
    const findImbalance = (): void => {
      multiplyAdd(divergence, -1, u, sources ?? null, imbalance);
      weights.forEach((weight, cell) => (pull[cell] = weight * imbalance[cell]));
      multiply(gather, pull, residual);
    };
    const options = { tolerance, preconditionedNorm: true, maxIterations: MOST_ITERATIONS };
    const findChange = (): boolean =>
      conjugateGradient(asOperator(matrix), residual, change, { ...options, preconditioner }).status === 'converged';

    findImbalance();
    for (let steps = 1, factorized = false; ; steps++) {
      addScaled(1, unbalanced, residual);
      if (!findChange() && !factorized) {
        preconditioner = cholesky(matrix, analyse(matrix), { pivotThreshold: 1e-15 });
        factorized = true;
        findChange();
      }
      addScaled(1, change, u);
      findImbalance();
      if (isBalanced(imbalance)) return { status: 'converged', steps, factorized };
      if (steps === maxSteps) return { status: 'exhausted', steps, factorized };
      multiplyAdd(mass, -1, change, unbalanced, unbalanced);
      addScaled(1, residual, unbalanced);
    }
  });
