import { lazy } from '../../src/project/lazy.ts';
import type { Model, Vector } from '../../src/project/model.ts';
import { mu0 } from '../../src/project/units.ts';
import { scale } from '../../src/project/vector.ts';
import { addLoad } from '../fem/assembly.ts';
import { createPatch, sample, uniformField } from '../fem/sampling.ts';
import { functionsOnFacets } from '../fem/space.ts';
import { scoped } from '../kernels/memory.ts';
import { FAR_AIR, selectCells } from '../mesh/mesh.ts';
import type { Domain } from './domain.ts';
import type { Exterior } from './exterior/exterior.ts';
import type { Formulation } from './formulation.ts';
import { sampleWall } from './sheets/walls.ts';

/** What drives the field at one instant, or the real or imaginary part of that. */
export interface Excitation {
  appliedField: Vector;
  /** For each body, the factor of its `CoilSource.load`: its current, but for the eddy currents of a solid coil. */
  drives: number[];
  /** Whether the `GivenSources` have their imaginary part. */
  isImaginary?: boolean;
}

export const staticExcitation = ({ appliedField, bodies }: Model): Excitation => ({
  appliedField,
  drives: bodies.map(({ coil }) => coil?.current ?? 0),
});

/** One tesla of applied field along an axis. */
export interface AppliedPart {
  axis: number;
  /** Its potential on the domain's outer sides, and zero elsewhere. */
  potential: Float64Array;
  /** ∫ H0 · curl v over the meshed space and its slits. Since H0 has no curl, only functions on the outer sides have any. */
  load: Float64Array;
}

/** A part for each axis along which the model has an applied field. */
export function appliedParts(
  model: Model,
  domain: Domain,
  formulation: Formulation,
  exterior?: Exterior,
): AppliedPart[] {
  const axes = [0, 1, 2].filter((axis) => model.appliedField[axis] !== 0);
  if (axes.length === 0) return [];
  const { space, fluxDensity, measure, extraDegree } = formulation;
  if (exterior) return axes.map((axis) => throughExterior(exterior, axis, space.size));
  const { mesh, element, unknowns } = space;
  const size = element.value.size;
  const onFacets = functionsOnFacets(space);
  const isOuter = new Uint8Array(space.size);
  for (const { cell, local } of domain.outerSides)
    for (const k of onFacets[local]) isOuter[unknowns[size * cell + k]] = 1;
  const cells = selectCells(
    mesh,
    (region, cell) =>
      region !== FAR_AIR && unknowns.subarray(size * cell, size * (cell + 1)).some((unknown) => isOuter[unknown]),
  );
  return scoped(() => {
    const samplings = [sample(fluxDensity, createPatch(mesh, cells, 2 * element.order + 2 * extraDegree, measure))];
    if (mesh.sheets?.length) samplings.push(sampleWall(formulation, mesh.sheets, 1));
    return axes.map((axis) => {
      const direction = [0, 0, 0].with(axis, 1) as Vector;
      const [potential, load] = [new Float64Array(space.size), new Float64Array(space.size)];
      formulation.setUniform(direction, domain.outerSides, potential);
      for (const sampling of samplings) addLoad(sampling, uniformField(sampling, scale(direction, 1 / mu0)), load);
      return { axis, potential, load: load.map((value, unknown) => value * isOuter[unknown]) };
    });
  });
}

/** The load needs the boundary matrices, which checking a model does not. */
function throughExterior(exterior: Exterior, axis: number, size: number): AppliedPart {
  const loadOf = lazy(() => exterior.appliedLoad(axis));
  return {
    axis,
    potential: new Float64Array(size),
    get load() {
      return loadOf();
    },
  };
}

/** The potential or the load of an applied field. */
export function appliedVector(
  parts: AppliedPart[],
  kind: 'potential' | 'load',
  field: Vector,
  result: Float64Array,
): Float64Array {
  result.fill(0);
  for (const part of parts) {
    const [factor, values] = [field[part.axis], part[kind]];
    for (let k = 0; k < values.length; k++) result[k] += factor * values[k];
  }
  return result;
}
