import type { Model } from '../../../src/project/model.ts';
import { InputError, type Problem } from '../../../src/project/problems.ts';
import { imagesFrom, type Image } from '../../../src/project/symmetry.ts';
import { addLoad } from '../../fem/assembly.ts';
import { createPatch, forEachPoint, sample } from '../../fem/sampling.ts';
import { scoped } from '../../kernels/memory.ts';
import { selectCells } from '../../mesh/mesh.ts';
import { connectedPieces } from '../../mesh/pieces.ts';
import type { Domain } from '../domain.ts';
import type { Formulation } from '../formulation.ts';
import { currentSign, joiningMotions, spansSector } from '../symmetry.ts';
import { currentDegree, type PieceCurrent } from './current.ts';
import { spatialCurrent } from './spatial-current.ts';

/** The modelled part of a coil as the field sees it, for one ampere in its wire. */
export interface CoilSource {
  body: number;
  pieces: PieceCurrent[];
  /** ∫ J · v for each basis function v. Its product with the unknowns is the flux linkage. */
  load: Float64Array;
  /** The symmetry's motions across which the same winding goes on. */
  continuations: Image[];
}

/** With `isSmooth`, 3D currents are found without iterative solves, whose errors would jump as the mesh moves. */
export function coilSources(
  model: Model,
  domain: Domain,
  formulation: Formulation,
  warnings: Problem[],
  isSmooth = false,
): CoilSource[] {
  const { mesh, size } = formulation.space;
  const weights = new Map<number, number>();
  const sources = model.bodies.flatMap((body, index) => {
    const { coil } = body;
    if (!coil) return [];
    const path = `bodies[${index}]`;
    const warn = (message: string): number =>
      warnings.push({ path: `${path}.coil`, message: `"${body.name}" ${message}` });
    const sector = domain.periodic && domain.seams.at(-1)!;
    if (sector?.pairs.some((pair) => pair.some(({ cell }) => mesh.regions[cell] === index))) {
      if (model.dimension === '3d') {
        const message = `The coil "${body.name}" reaches a side of the sector, which a 3D coil may not. Move "symmetry.sector.start", or use symmetry planes.`;
        throw new InputError({ path: `${path}.coil`, message });
      }
      if (!spansSector(domain, index) || sector.motion.sign < 0)
        warn('reaches a side of the sector. All its turns are put in the part that lies within the sector.');
    }

    const pieces = connectedPieces(
      mesh,
      selectCells(mesh, (region) => region === index),
    ).map((cells) =>
      model.dimension === '3d'
        ? spatialCurrent({ body, path, domain, cells, degree: currentDegree(formulation), isSmooth }, warnings)
        : crossingCurrent(formulation, cells, coil.solid),
    );
    if (pieces.length > 1)
      warn(`is in ${pieces.length} pieces, which share its turns. To give each that many, make each a body.`);

    // Across a flux-normal plane the cross-section goes on. Across a flux-parallel one only a terminal's current does.
    const touched = joiningMotions(domain, [index]).filter(
      (motion) => motion !== sector?.motion || spansSector(domain, index),
    );
    const widening = touched.filter((motion) => currentSign(motion) > 0);
    const hasTerminals = pieces.some((piece) => piece.hasTerminals);
    if (!hasTerminals && touched.some((motion) => motion !== sector?.motion && currentSign(motion) < 0)) {
      warn(
        'meets its own image at a flux-parallel plane, so the image carries the opposite current. If it is one coil, the plane should be "fluxNormal".',
      );
    }

    const totalWeight = imagesFrom(widening).length * pieces.reduce((sum, { weight }) => sum + weight, 0);
    weights.set(index, totalWeight * (body.material.conductivity || 1));
    const load = new Float64Array(size);
    for (const { patch, density, weight } of pieces) {
      const turns = (coil.turns * weight) / totalWeight;
      density.forEach((component, k) => (density[k] = turns * component));
      scoped(() => addLoad(sample(formulation.potential, patch), density, load));
    }
    return [{ body: index, pieces, load, continuations: hasTerminals ? touched : widening }];
  });
  return sources.map((source) => {
    const circuit = model.bodies[source.body].coil!.parallelIn;
    if (circuit === undefined) return source;
    const branches = [...weights].filter(([body]) => model.bodies[body].coil!.parallelIn === circuit);
    return scaled(source, weights.get(source.body)! / branches.reduce((sum, [, weight]) => sum + weight, 0));
  });
}

/** A branch of a parallel circuit has its share of the conductance as its turns. The branches then add up like coils in series. */
const scaled = (source: CoilSource, share: number): CoilSource => ({
  ...source,
  load: source.load.map((value) => share * value),
  pieces: source.pieces.map((piece) => ({ ...piece, density: piece.density.map((value) => share * value) })),
});

/** In 2D the current crosses the plane. In a solid conductor it falls with the length of its path. */
function crossingCurrent(formulation: Formulation, cells: Int32Array, solid: boolean): PieceCurrent {
  const { space, measure } = formulation;
  const patch = createPatch(space.mesh, cells, currentDegree(formulation), measure);
  const density = new Float64Array(3 * cells.length * patch.rule.points.length);
  let weight = 0;
  forEachPoint(patch, (point, { position }, volume) => {
    const length = measure(position);
    density[3 * point + 2] = solid ? 1 / length : 1;
    weight += (density[3 * point + 2] * volume) / length;
  });
  return { patch, density: density.map((component) => component / weight), weight, hasTerminals: false };
}
