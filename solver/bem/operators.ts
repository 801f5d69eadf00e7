/**
 * The Galerkin matrices of Laplace's equation on a surface, with Φ = 1 / (4π |x − y|). They are folded: test functions
 * lie on the given panels, and trial functions on all their images too, each with its sign. See docs/boundary-matrices.md.
 */
import { share, zeros } from '../kernels/memory.ts';
import type { Operator } from '../linalg/operator.ts';
import { addScaled } from '../linalg/vectors.ts';
import { clusterTree } from './hierarchical/clusters.ts';
import { factorize } from './hierarchical/factor.ts';
import { farField } from './hierarchical/far-field.ts';
import { nearField } from './hierarchical/near-field.ts';
import { polished } from './hierarchical/polish.ts';
import { WITH_D, WITH_K, WITH_KT, WITH_V } from './hierarchical/records.ts';
import { quadratureOn } from './integrals/geometry.ts';
import { freePieces, potentialsOn, type Piece, type Potentials } from './integrals/potentials.ts';
import { basisTables, functionsOfDegree } from './integrals/tables.ts';
import type { Surface } from './surface.ts';

export { currentMoments, type CurrentMoments } from './integrals/currents.ts';
export { potentialsOn, type Potentials } from './integrals/potentials.ts';

export interface BoundaryOptions {
  /** Of the entries and of their compression. D is solved for within ten times this. */
  tolerance?: number;
  /** Whether far blocks are compressed. */
  compressed?: boolean;
}

/** A matrix that need not be square. It overwrites `output`. Vectors here may lie in any memory. */
export interface LinearMap {
  apply(input: Float64Array, output: Float64Array): void;
}

/** Fluxes are the coefficients χ of `panelBasis(order − 1)`, as in `Traces.flux`. Potentials are ψ. */
export interface BoundaryOperators {
  potentials: Potentials;
  /** V = ∬ Φ χ χ. */
  singleLayer: Operator;
  /** K = ½ ∫ χ ψ + ∬ χ ∂Φ/∂n_y ψ. Of a constant on a closed piece it is exactly 0, or ∫ χ if the piece encloses the air. */
  doubleLayer: LinearMap;
  doubleLayerTransposed: LinearMap;
  /** D = ∬ Φ curl ψ · curl ψ, plus √area times the square of the mean on each piece whose constant is free. */
  hypersingular: Operator;
  /** D⁻¹, as a fixed positive definite matrix. */
  solveHypersingular: Operator;
  /** N = V + K D⁻¹ Kᵀ, faster than by its parts. */
  fluxToPotential: Operator;
  /** What is stored, and the applications of D's factor in one solve. */
  statistics: { nearBytes: number; farBytes: number; factorBytes: number; solveSteps: number };
}

/** By order. */
const LEAF_PANELS = [36, 20, 14, 10, 8];
const SEPARATION = 0.3;
/** Leaves the eigenvalues of D times its rough inverse within 1 % of 1, so that one step of polish is enough. */
const FACTOR_TOLERANCE = 5e-4;

/** Of order 1 to 5. They live in the current `Lifetime`. */
export function boundaryOperators(surface: Surface, order: number, options: BoundaryOptions = {}): BoundaryOperators {
  const { tolerance = 1e-5, compressed = true } = options;
  const potentials = potentialsOn(surface, order);
  const pieces = freePieces(surface, order, potentials);
  const separation = compressed ? SEPARATION : Infinity;
  const tree = clusterTree(surface, order, potentials, { leafPanels: LEAF_PANELS[order - 1], separation });
  const quadrature = quadratureOn(surface, tree.sequence, order, tolerance);
  const tables = share(basisTables(order));
  const near = nearField(tree, quadrature, tables);
  const far = farField(tree, quadrature, tables, tolerance);
  const pinned = pieces.map(({ constant }) => constant[0]);
  const factor = factorize(tree, near, far, pinned, FACTOR_TOLERANCE);

  const { fluxPositions, potentialPositions } = tree;
  const [vector, moments, solved] = [tree.size, potentials.count, potentials.count].map(zeros);
  const [ofFlux, ofPotential] = [zeros(fluxPositions.length), new Float64Array(potentials.count)];
  const product = (terms: number, input: Float64Array, positions: Int32Array): Float64Array => {
    const result = near.times(terms, scatter(input, positions, vector));
    far.addTimes(terms, vector, result);
    return result;
  };

  // The matrices only see potentials whose means are zero. What they do to constants is known, and is put in exactly.
  const lessMeans = (potential: Float64Array): number[] => {
    ofPotential.set(potential.subarray(0, potentials.count));
    return pieces.map((piece) => exchangeMean(piece, ofPotential, 0));
  };
  // ∫ q_k dξ dη is 1 / √2 for the first function of each panel, and 0 for the rest.
  const perPanel = functionsOfDegree(order - 1);

  function readTransposed(result: Float64Array, flux: Float64Array, output: Float64Array): void {
    gather(result, potentialPositions, output);
    let total = 0;
    for (let k = 0; k < fluxPositions.length; k += perPanel) total += Math.SQRT1_2 * flux[k];
    for (const piece of pieces) exchangeTotal(piece, output, piece.enclosesAir ? total : 0);
  }

  function applyDoubleLayer(potential: Float64Array, output: Float64Array): void {
    const constant = lessMeans(potential).reduce((sum, mean, k) => sum + (pieces[k].enclosesAir ? mean : 0), 0);
    gather(product(WITH_K, ofPotential, potentialPositions), fluxPositions, output);
    for (let k = 0; k < fluxPositions.length; k += perPanel) output[k] += Math.SQRT1_2 * constant;
  }

  const hypersingular: Operator = {
    size: potentials.count,
    apply(potential, output) {
      const means = lessMeans(potential);
      gather(product(WITH_D, ofPotential, potentialPositions), potentialPositions, output);
      pieces.forEach((piece, k) => exchangeTotal(piece, output, Math.sqrt(piece.area) * means[k]));
    },
  };
  const roughInverse: Operator = {
    size: potentials.count,
    apply(load, output) {
      ofPotential.set(load);
      const totals = pieces.map((piece) => exchangeTotal(piece, ofPotential, 0));
      scatter(ofPotential, factor.positions, factor.vector);
      factor.solve();
      gather(factor.vector, factor.positions, output);
      pieces.forEach((piece, k) => exchangeMean(piece, output, totals[k] / Math.sqrt(piece.area)));
    },
  };
  const solveHypersingular = polished(hypersingular, roughInverse, factor.scales, 10 * tolerance);

  const size = fluxPositions.length;
  return {
    potentials,
    singleLayer: { size, apply: (flux, output) => gather(product(WITH_V, flux, fluxPositions), fluxPositions, output) },
    doubleLayer: { apply: applyDoubleLayer },
    doubleLayerTransposed: {
      apply: (flux, output) => readTransposed(product(WITH_KT, flux, fluxPositions), flux, output),
    },
    hypersingular,
    solveHypersingular,
    fluxToPotential: {
      size,
      apply(flux, output) {
        const result = product(WITH_V | WITH_KT, flux, fluxPositions);
        gather(result, fluxPositions, output);
        readTransposed(result, flux, moments);
        solveHypersingular.apply(moments, solved);
        applyDoubleLayer(solved, ofFlux);
        addScaled(1, ofFlux, output);
      },
    },
    statistics: {
      nearBytes: near.values.byteLength,
      farBytes: far.matrices.byteLength,
      factorBytes: factor.bytes,
      solveSteps: solveHypersingular.steps,
    },
  };
}

function scatter(values: Float64Array, positions: Int32Array, vector: Float64Array): Float64Array {
  vector.fill(0);
  for (let k = 0; k < positions.length; k++) vector[positions[k]] = values[k];
  return vector;
}

function gather(vector: Float64Array, positions: Int32Array, values: Float64Array): void {
  for (let k = 0; k < positions.length; k++) values[k] = vector[positions[k]];
}

/** Adds the constant that gives a potential that mean on the piece, and returns the mean that it had. */
function exchangeMean({ constant, unknowns, means }: Piece, potential: Float64Array, wanted: number): number {
  let mean = 0;
  for (let k = 0; k < unknowns.length; k++) mean += means[k] * potential[unknowns[k]];
  for (const unknown of constant) potential[unknown] += wanted - mean;
  return mean;
}

/** The transpose: adds the even load that gives the moments that total on the piece. */
function exchangeTotal({ constant, unknowns, means }: Piece, moments: Float64Array, wanted: number): number {
  let total = 0;
  for (const unknown of constant) total += moments[unknown];
  for (let k = 0; k < unknowns.length; k++) moments[unknowns[k]] += (wanted - total) * means[k];
  return total;
}
