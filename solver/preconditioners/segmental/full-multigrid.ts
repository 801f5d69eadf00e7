/**
 * Full multigrid with the full approximation scheme and segmental refinement, as in the listing of Adams, "A low memory, highly concurrent
 * multigrid algorithm". The finest levels are overwritten from the coarser ones instead of being corrected, so they need never be stored:
 * each is a `Field` that is made again, strip by strip, from the stored levels.
 */
import { SolveError } from '../../../src/project/problems.ts';
import { applied, smoothed, type Smoothing } from './diffusion.ts';
import { collect, plus, sampled, store, storedField, type Field } from './streams.ts';
import { CUBIC, interpolated, LINEAR, restricted } from './transfers.ts';

/** −div(ν ∇u) = f on the unit interval or square, with u = 0 on the boundary. */
export interface GridProblem extends Smoothing {
  dimension: 1 | 2;
  /** The cells along a side: a power of two. */
  size: number;
  /** f. In 1D, the place is y. */
  source(x: number, y: number): number;
  /** How many of the finest levels are refined in segments. */
  segmentalLevels: number;
  /** Stores those too, which changes no value. */
  storeAll?: boolean;
  /** V-cycles on each level. */
  cycles?: number;
}

const COARSEST_SIZE = 4;
const LEAST_STRIP = 8;
const COARSEST = { sweeps: 20, mostRounds: 10_000, tolerance: 1e-13 };

/** One pass, which gives u to the accuracy of the grid. Sweeping the result expands it from the finest stored level. */
export function fullMultigrid(problem: GridProblem): Field {
  const { dimension, size, patch, halo, law, segmentalLevels, storeAll, cycles = 1 } = problem;
  if (![size / COARSEST_SIZE, patch / 2].every((n) => n >= 1 && Number.isInteger(Math.log2(n))) || halo % 2 !== 0)
    throw new RangeError('The size and the patch must be powers of two, from 4 and 2, and the halo must be even.');
  const isSegmental = ({ grid }: Field): boolean => grid.size > Math.max(COARSEST_SIZE, size / 2 ** segmentalLevels);
  const kept = (...fields: Field[]): Field[] => (isSegmental(fields[0]) && !storeAll ? fields : store(fields));

  /** V(ν, ν) on L(u) = f. The coarse problem is L(u_H) = R f + τ, with τ = L(R u) − R L(u). */
  function cycle(start: Field, f: Field): Field {
    if (start.grid.size === COARSEST_SIZE) return solveCoarsest(start, f, problem);
    const [u] = kept(smoothed(start, f, problem));
    const mean = restricted(u);
    const [coarseStart, coarseSource] = kept(
      mean,
      plus(restricted(plus(f, -1, applied(u, law))), 1, applied(mean, law)),
    );
    const coarse = cycle(coarseStart, coarseSource);
    const result = isSegmental(u)
      ? smoothed(interpolated(coarse, CUBIC), f, problem, coarse)
      : smoothed(plus(u, 1, interpolated(plus(coarse, -1, coarseStart), LINEAR)), f, problem);
    return kept(result)[0];
  }

  function solve(f: Field): Field {
    const isCoarsest = f.grid.size === COARSEST_SIZE;
    let u = isCoarsest ? sampled(f.grid, () => 0) : interpolated(solve(kept(restricted(f))[0]), CUBIC);
    for (let count = 0; count < cycles; count++) u = cycle(u, f);
    return u;
  }

  return solve(kept(sampled({ dimension, size, strip: Math.max(patch, LEAST_STRIP) }, problem.source))[0]);
}

/** By relaxation of the whole grid, which has at most 16 cells. */
function solveCoarsest(start: Field, f: Field, { law }: Smoothing): Field {
  const smoothing = { patch: COARSEST_SIZE, halo: 0, sweeps: COARSEST.sweeps, law };
  let [u] = collect([start]);
  for (let round = 0; round < COARSEST.mostRounds; round++) {
    const last = u;
    [u] = collect([smoothed(storedField(f.grid, last), f, smoothing)]);
    const change = Math.hypot(...u.map((value, k) => value - last[k]));
    if (change <= COARSEST.tolerance * Math.hypot(...u)) return storedField(f.grid, u);
  }
  throw new SolveError({ path: '', message: 'The coarsest grid of full multigrid did not converge.' });
}
