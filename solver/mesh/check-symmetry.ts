import type { Model, Output, Vector } from '../../src/project/model.ts';
import { quote } from '../../src/project/names.ts';
import { InputError } from '../../src/project/problems.ts';
import { dot, norm, vectorAt } from '../../src/project/vector.ts';
import { isAirless } from './airless.ts';
import { ballAround, boundsOf } from './bounds.ts';
import { vertexCount, type Mesh } from './mesh.ts';
import { depth, ModelledPart, ON_CUT, ray, type Cut } from './modelled-part.ts';
import { sidePatch } from './side-patch.ts';
import { areaNormal, centroid } from './simplex.ts';
import { boundarySides, sideVertices } from './topology.ts';

export const unlikeSides = (): InputError =>
  new InputError({
    path: 'symmetry.sector',
    message:
      "The bodies do not meet the sector's two sides alike. Draw all that reaches into the sector, " +
      'check "count", and choose a "start" at which no face lies in a side.',
  });

export const nothingModelled = (): InputError =>
  new InputError({
    path: 'symmetry',
    message: 'No body lies in the modelled part: the side that each normal points to, and the wedge of a sector.',
  });

/** For a sheet that lies in `cut`, or without one on the outer boundary. */
export function sheetOnBoundary({ bodies }: Model, body: number, cut?: Cut): InputError {
  const through = 'If it is the cut face of a shape, draw the shape on through it.';
  const place = {
    plane: `in a symmetry plane. ${through} If it is a plate, drop that plane.`,
    side: `in a side of the sector. ${through} If it is a plate, choose another "start".`,
    axis: 'on the axis, where it has no area.',
    wall: 'on the outer boundary, and a sheet needs space on both sides. Make the exterior larger.',
  }[cut?.kind ?? 'wall'];
  return new InputError({ path: `bodies[${body}]`, message: `Part of ${quote(bodies[body].name)} lies ${place}` });
}

/** A circuit needs only one of its coils, since the others are then that one's twins. */
function bodiesNamed(output: Output, present: Set<number>): number[] {
  const needed = (winding: number[]): number[] => (winding.some((body) => present.has(body)) ? [] : winding);
  if ('bodies' in output) return output.bodies ?? [];
  if ('winding' in output) return needed(output.winding);
  if ('windings' in output) return output.windings.flatMap(needed);
  const target = 'place' in output ? output.place : 'region' in output ? output.region : output;
  return 'body' in target ? [target.body] : [];
}

/** `present` are the bodies that have a part in the modelled part. */
export function refuseOutputsOutside({ bodies, outputs }: Model, present: Set<number>): void {
  const problems = outputs.flatMap((output, index) => {
    const body = bodiesNamed(output, present).find((named) => !present.has(named));
    if (body === undefined) return [];
    const message = `${quote(output.name)} needs ${quote(bodies[body].name)}, which lies outside the part that the symmetry models. Use its image inside that part, and leave it out of any circuit.`;
    return [{ path: `outputs[${index}]`, message }];
  });
  if (problems.length) throw new InputError(...problems);
}

export const cutTolerance = ({ points }: Pick<Mesh, 'points'>): number => ON_CUT * ballAround(boundsOf(points)).radius;

/** Throws `InputError` unless the mesh lies in the modelled part and reaches each plane and side. */
export function checkModelledPart(model: Model, mesh: Mesh): void {
  const cuts = new ModelledPart(model).cuts.filter(({ kind }) => kind !== 'axis');
  if (!cuts.length) return;
  const tolerance = cutTolerance(mesh);
  const facets = boundarySides(mesh).map((side) => ({ cell: side.cell, corners: sidePatch(mesh, side).corners }));
  const isOn = (cut: Cut, points: Vector[]): boolean => points.every((at) => Math.abs(depth(cut, at)) < tolerance);
  cuts.forEach((cut, k) => {
    const refuse = (message: string): never => {
      throw new InputError({ path: cut.kind === 'plane' ? `symmetry.planes[${k}]` : 'symmetry.sector', message });
    };
    const name = cut.kind === 'plane' ? 'this plane' : 'a side of the sector';
    for (let vertex = 0; vertex < vertexCount(mesh); vertex++) {
      if (depth(cut, vectorAt(mesh.points, vertex)) > -tolerance) continue;
      refuse(`The mesh has cells beyond ${name}. A mesh file must hold only the modelled part.`);
    }
    if (!isAirless(model, mesh) && !facets.some(({ corners }) => isOn(cut, corners)))
      refuse(`No face of the meshed space lies on ${name}.`);
  });

  const { sector } = model.symmetry;
  if (!sector) return;
  // On each side, the first moment of each material's area, and of each sheet's vertices.
  const moments = new Map<string, number[]>();
  cuts.slice(-2).forEach((cut, side) => {
    const outward = ray(sector.start + (2 * Math.PI * side) / sector.count);
    const count = (key: string, points: Vector[], weight: number): void => {
      const radius = dot(centroid(points), outward);
      if (radius < tolerance || !isOn(cut, points)) return;
      (moments.get(key) ?? moments.set(key, [0, 0]).get(key)!)[side] += weight * radius;
    };
    for (const { cell, corners } of facets) {
      count(`solid ${model.bodies[mesh.regions[cell]]?.material.name ?? 'air'}`, corners, norm(areaNormal(corners)));
    }
    const onSheets = new Set(mesh.sheets?.flatMap(({ sides }) => sideVertices(mesh, sides[0])));
    for (const vertex of onSheets) count('sheet', [vectorAt(mesh.points, vertex)], 1);
  });
  if ([...moments.values()].some(([first, last]) => Math.abs(first - last) > 1e-4 * first)) throw unlikeSides();
}
