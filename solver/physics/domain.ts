import { carriesCurrent, carriesEddyCurrents } from '../../src/project/conductors.ts';
import type { Model, Vector } from '../../src/project/model.ts';
import { InputError } from '../../src/project/problems.ts';
import { generators, imageOfPoint, imagesFrom, mirrorImage, type Image } from '../../src/project/symmetry.ts';
import { add, scale } from '../../src/project/vector.ts';
import type { Constraints, Tie } from '../fem/space.ts';
import { isAirless } from '../mesh/airless.ts';
import { classifyBoundary } from '../mesh/boundary.ts';
import { ballAround, boundsOf } from '../mesh/bounds.ts';
import { addFarField } from '../mesh/far-field.ts';
import { matchBoundaries } from '../mesh/match-boundaries.ts';
import type { Mesh, Side } from '../mesh/mesh.ts';
import { alignSector, pairSides } from '../mesh/periodic.ts';
import { slitAlongSheets } from '../mesh/slit.ts';
import type { Seam } from '../mesh/unfold.ts';
import { constraintsOf, placeBoundaries, type PlacedBoundary } from './conditions/placement.ts';
import { outsideCoilsOf } from './exterior/outside-coils-choice.ts';
import { anchorSheets } from './sheets/anchors.ts';

/** The mesh on which a model is solved, and what holds on its boundary. */
export interface Domain extends Constraints {
  /** The modelled part, with far cells where space is open. It is slit along its sheets, which their anchors follow. */
  mesh: Mesh;
  /** How many of the mesh's sheet facets are the model's own. */
  ownSheetFacets: number;
  /** Where the potential is given: flux-parallel walls and planes, and infinity. */
  fixedSides: Side[];
  conductors: number[];
  /** The coils that act by the law of Biot and Savart. They are `hollow`, and have no `airSides`. */
  outsideCoils: number[];
  hollow: number[];
  ties: Tie[];
  /** One for each of the model's `boundaries`. */
  boundaries: PlacedBoundary[];
  /** The outside of the meshed space: a wall, the beginning of the far cells, or the `airSides`. The applied field enters here. */
  outerSides: Side[];
  /** A point that is its own image. The applied field's potential vanishes there. */
  center: Vector;
  /** The copies of the modelled part that make up the device. */
  images: Image[];
  /** One for each symmetry plane, then one for the sector. */
  seams: Seam[];
}

/** The layers of far cells suit elements of `order`. */
export function createDomain(model: Model, meshed: Mesh, order = model.mesh.order): Domain {
  const images = imagesFrom(generators(model.symmetry));
  const middle = ballAround(boundsOf(meshed.points)).center;
  const center = scale(images.map((image) => imageOfPoint(image, middle)).reduce(add), 1 / images.length);
  if (model.dimension === 'axisymmetric') center[0] = 0;

  const matched = matchBoundaries(model, meshed);
  let mesh = model.symmetry.sector ? alignSector(meshed, classifyBoundary(model, meshed).sector!) : matched.mesh;
  let boundary = classifyBoundary(model, mesh);
  const airless = isAirless(model, mesh);
  const outsideCoils = airless ? outsideCoilsOf(model, mesh) : [];
  const outerSides = boundary.outer.filter(({ cell }) => !outsideCoils.includes(mesh.regions[cell]));
  if (model.exterior.type === 'open' && !airless) {
    refuseBodiesAtBoundary(model, mesh, outerSides);
    mesh = addFarField(mesh, { sides: outerSides, center, thickness: order === 1 ? 0.5 : 1 });
    boundary = classifyBoundary(model, mesh);
  }

  const { planes } = model.symmetry;
  const seams = planes.map((plane, k): Seam => ({
    motion: mirrorImage(plane),
    pairs: boundary.planes[k].map((side) => [side, side]),
  }));
  const sector = boundary.sector && { motion: boundary.sector.turn, pairs: pairSides(mesh, boundary.sector) };
  const walls = [
    ...(model.exterior.type === 'fluxNormal' || airless ? [] : boundary.outer),
    ...boundary.planes.filter((_, k) => planes[k].type === 'fluxParallel').flat(),
  ];
  const slit = slitAlongSheets(anchorSheets(model, mesh));
  const boundaries = placeBoundaries(model, slit, matched.pairs);
  const { fixedSides, fixedVertices, ties } = constraintsOf(model, boundaries, walls);
  const periodic = sector && { pairs: sector.pairs, sign: sector.motion.sign };
  return {
    mesh: airless ? { ...slit, isBare: true } : slit,
    ownSheetFacets: mesh.sheets?.length ?? 0,
    fixedSides,
    fixedVertices,
    ties,
    boundaries,
    outsideCoils,
    hollow: [...model.bodies.keys()].filter(
      (body) => model.bodies[body].surfaceImpedance || outsideCoils.includes(body),
    ),
    conductors: [...model.bodies.keys()].filter((body) => carriesEddyCurrents(model, model.bodies[body])),
    periodic,
    outerSides,
    airSides: airless ? outerSides : undefined,
    center,
    images,
    seams: sector ? [...seams, sector] : seams,
  };
}

function refuseBodiesAtBoundary(model: Model, mesh: Mesh, sides: Side[]): void {
  for (const region of new Set(sides.map(({ cell }) => mesh.regions[cell]))) {
    const body = model.bodies[region];
    if (!body) continue;
    const { bh, relativePermeability, remanence } = body.material;
    if (!bh && relativePermeability === 1 && remanence === 0 && !carriesCurrent(model, body)) continue;
    throw new InputError({
      path: `bodies[${region}]`,
      message:
        `"${body.name}" reaches the boundary of the mesh, but open space needs air all round. ` +
        `Add air to the mesh, ${model.dimension === '3d' ? 'use the "boundary" method, ' : ''}or set the exterior to "fluxParallel" or "fluxNormal".`,
    });
  }
}
