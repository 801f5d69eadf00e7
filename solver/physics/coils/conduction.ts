import { addLoad, addMatrix, createMatrix, evaluate, setIsotropic } from '../../fem/assembly.ts';
import { lagrange } from '../../fem/lagrange.ts';
import { nedelec } from '../../fem/nedelec.ts';
import { gradientOf, vectorOf } from '../../fem/operators.ts';
import { integral, sample, type Patch } from '../../fem/sampling.ts';
import { createSpace } from '../../fem/space.ts';
import { scoped, zeros } from '../../kernels/memory.ts';
import { addScaled } from '../../linalg/vectors.ts';
import type { Side } from '../../mesh/topology.ts';
import { LinearSolver } from '../linear-solver.ts';
import { magnitudeAt } from '../materials/laws.ts';

export interface Loop {
  /** All the cells of the conductor's own mesh. */
  patch: Patch;
  /** The loop's cut, on the edges of that mesh. */
  cut: Float64Array;
  terminals: Side[];
  order: number;
  stranded: boolean;
  isDirect?: boolean;
}

/** The cut as a field h without curl, at the points of the patch. */
export const cutField = ({ patch, cut }: Pick<Loop, 'patch' | 'cut'>): Float64Array =>
  evaluate(sample(vectorOf(createSpace(patch.mesh, nedelec(1))), patch), cut);

const MOST_REWEIGHTINGS = 12;
/** Reweighting ends when it changes the current density by less than this share. */
const SETTLED = 1.5e-3;

/**
 * The density of one ampere round a loop, at the points of its patch; or nothing, if no current can flow.
 *
 * J = σ (h − ∇φ), where h is the cut and φ makes J orthogonal to every gradient. So J has no discrete divergence, and none of
 * it leaves the conductor. A solid conductor has σ = 1. For a winding, σ is set to 1 / |h − ∇φ| again and again, which evens
 * out |J|: this tends to the greatest flow of bounded density, and that is the flow along parallel wires.
 */
export const loopCurrent = ({ patch, cut, terminals, order, stranded, isDirect }: Loop): Float64Array | undefined =>
  scoped(() => {
    const space = createSpace(patch.mesh, lagrange(3, order), { fixedSides: terminals });
    const gradient = sample(gradientOf(space), patch);
    const { pointCount } = gradient;
    const drive = cutField({ patch, cut });
    const solver = new LinearSolver(space, createMatrix(space, [gradient]), isDirect ? 'direct' : 'auto');
    const [potential, imbalance, change] = [zeros(space.size), zeros(space.size), zeros(space.size)];
    const [freeImbalance, freeChange] = [imbalance, change].map((vector) => vector.subarray(0, space.freeCount));
    const [current, tensors] = [zeros(3 * pointCount), zeros(9 * pointCount)];
    const conductivity = new Float64Array(pointCount).fill(1);
    const along = (a: Float64Array, b: Float64Array): number =>
      integral(
        gradient,
        (point) =>
          a[3 * point] * b[3 * point] + a[3 * point + 1] * b[3 * point + 1] + a[3 * point + 2] * b[3 * point + 2],
      );

    const updateCurrent = (): void => {
      evaluate(gradient, potential, current);
      for (let k = 0; k < current.length; k++) current[k] = conductivity[Math.floor(k / 3)] * (drive[k] - current[k]);
    };
    const balance = (tolerance: number): void => {
      updateCurrent();
      addLoad(gradient, current, imbalance.fill(0));
      // Without terminals, constants are the matrix's kernel, and rounding errors must not give the load a part along them.
      if (terminals.length === 0) removeMean(imbalance.subarray(0, space.blockEnds[0]));
      solver.solve(freeImbalance, freeChange, tolerance);
      addScaled(1, change, potential);
      updateCurrent();
    };
    const perAmpere = (): Float64Array => {
      const total = along(current, drive);
      return current.map((component) => component / total);
    };

    let previous: Float64Array | undefined;
    for (let pass = 0; ; pass++) {
      conductivity.forEach((value, point) => setIsotropic(tensors, point, value));
      solver.matrix.values.fill(0);
      addMatrix(gradient, tensors, solver.matrix);
      solver.refresh();
      balance(pass === 0 ? 1e-8 : 1e-3);
      if (pass === 0 && !(along(current, current) > 1e-11 * along(drive, drive))) return undefined;
      const density = perAmpere();
      const difference = density.map((component, k) => component - (previous?.[k] ?? 0));
      if (
        !stranded ||
        pass === MOST_REWEIGHTINGS ||
        along(difference, difference) < SETTLED ** 2 * along(density, density)
      )
        break;
      previous = density;
      const fields = conductivity.map((value, point) => magnitudeAt(current, point) / value);
      const mean = integral(gradient, (point) => fields[point]) / integral(gradient, () => 1);
      fields.forEach((field, point) => (conductivity[point] = mean / (field + 1e-4 * mean)));
    }
    // What is left of the divergence bounds the residual that the magnetic solve can reach.
    balance(1e-6);
    balance(1e-6);
    return perAmpere();
  });

function removeMean(values: Float64Array): void {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  values.forEach((value, k) => (values[k] = value - mean));
}
