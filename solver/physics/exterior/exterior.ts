import type { Model, Vector } from '../../../src/project/model.ts';
import { mu0 } from '../../../src/project/units.ts';
import { cross, scale, subtract, vectorAt } from '../../../src/project/vector.ts';
import { Coupling, type SourceResponse, type SurfaceSource } from '../../bem/coupling.ts';
import { formsOf } from '../../bem/forms.ts';
import type { Sampling } from '../../fem/sampling.ts';
import type { Space } from '../../fem/space.ts';
import { Lifetime } from '../../kernels/memory.ts';
import type { Domain } from '../domain.ts';
import type { AirField, AirSpace } from './air-space.ts';
import { findAirSpaces } from './find-spaces.ts';
import { localWeights, sampleHole, sampleLocalAir } from './local-air.ts';

/**
 * The boundary matrices are large and lie in kernel memory, so only this many exteriors hold theirs: a solve, and that which estimates
 * its error. Any other builds them again when it is asked.
 */
const MOST_HELD = 2;
/** The matrices' tolerance is this share of the study's, within limits. They are stored in single precision. */
const [TOLERANCE_SHARE, LOOSEST, TIGHTEST] = [0.01, 1e-5, 1e-6];
/** The latest last. */
const held = new Map<Exterior, { lifetime: Lifetime; couplings: Coupling[] }>();

/** Frees the matrices of the exteriors that were asked least lately, but for so many. */
export function releaseExteriors(kept = 0): void {
  for (const [exterior, { lifetime }] of held) if (held.size > kept && held.delete(exterior)) lifetime.end();
}

/** A multiple of a source in one of the spaces. */
export interface Driven {
  space: number;
  factor: number;
  response: SourceResponse;
}

/** All the air round the bodies, as boundary elements. Its matrices are built when first needed, and it may be kept. */
export class Exterior {
  readonly spaces: AirSpace[];
  /** Of the matrices' entries and compression. No output is surer than this. */
  readonly tolerance: number;
  private readonly space: Space;
  private readonly center: Vector;
  private readonly weights: Float64Array[];
  /** For each axis, what one tesla of applied field does in the open space. */
  private readonly applied: SourceResponse[] = [];

  constructor(model: Model, domain: Domain, space: Space) {
    [this.space, this.center] = [space, domain.center];
    this.tolerance = Math.min(LOOSEST, Math.max(TIGHTEST, TOLERANCE_SHARE * (model.accuracy?.tolerance ?? 1)));
    this.spaces = findAirSpaces(model, domain, domain.airSides!);
    this.weights = this.spaces.map(({ surface }) => localWeights(surface, space.element.order));
  }

  /** The sparse terms that stand in for the air, each with the law of air. In the memory of the current `Lifetime`. */
  sampleStandIns(): { kind: 'air' | 'hole'; sampling: Sampling }[] {
    const holes = this.couplings().flatMap(({ holeTerms }) => holeTerms);
    return [
      ...this.spaces.map((air) => ({ kind: 'air' as const, sampling: sampleLocalAir(this.space, air) })),
      ...holes.map((hole) => ({ kind: 'hole' as const, sampling: sampleHole(this.space, hole) })),
    ];
  }

  /** Adds ∮ (n × H) · v for the potential `u` and no sources, less what the stand-ins have of it. */
  add(u: Float64Array, result: Float64Array): void {
    this.couplings().forEach((coupling, k) => coupling.add(1 / mu0, u, this.weights[k], result));
  }

  /** Of one tesla along an axis, in amperes. */
  appliedLoad(axis: number): Float64Array {
    return this.appliedResponse(axis)?.load.map((value) => value / mu0) ?? new Float64Array(this.space.size);
  }

  fields(u: Float64Array, appliedField: Vector, coils: Driven[] = []): AirField[] {
    const axes = [0, 1, 2].filter((axis) => appliedField[axis] !== 0);
    return this.spaces.map((air, k) => {
      const sources = [
        ...(air.isOpen
          ? axes.map((axis) => ({ factor: appliedField[axis], response: this.appliedResponse(axis)! }))
          : []),
        ...coils.filter(({ space }) => space === k),
      ];
      return {
        ...air,
        traces: this.couplings()[k].tracesOf(
          u,
          sources.map(({ factor, response }) => [factor, response]),
        ),
      };
    });
  }

  respondTo(space: number, source: SurfaceSource): SourceResponse {
    return this.couplings()[space].respondTo(source);
  }

  /** There is none if there are only coils. */
  appliedResponse(axis: number): SourceResponse | undefined {
    if (this.spaces.length === 0) return undefined;
    if (this.applied[axis]) return this.applied[axis];
    const B = [0, 0, 0].with(axis, 1) as Vector;
    const [potential, fluxDensity] = formsOf(this.spaces[0].surface, this.space.element.order, (positions) => {
      const A = new Float64Array(positions.length);
      for (let k = 0; 3 * k < A.length; k++)
        A.set(scale(cross(B, subtract(vectorAt(positions, k), this.center)), 0.5), 3 * k);
      return [A, positions.map((_, k) => B[k % 3])];
    });
    return (this.applied[axis] = this.respondTo(0, { potential, fluxDensity, linking: 0 }));
  }

  private couplings(): Coupling[] {
    let own = held.get(this);
    held.delete(this);
    if (!own) {
      releaseExteriors(MOST_HELD - 1);
      const lifetime = new Lifetime();
      try {
        own = {
          lifetime,
          couplings: lifetime.own(() =>
            this.spaces.map(
              ({ surface, sides }) => new Coupling(this.space, surface, sides, { tolerance: this.tolerance }),
            ),
          ),
        };
      } finally {
        if (!own) lifetime.end();
      }
    }
    held.set(this, own);
    return own.couplings;
  }
}
