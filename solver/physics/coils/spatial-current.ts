import type { Body, Coil, Vector } from '../../../src/project/model.ts';
import { InputError, type Problem } from '../../../src/project/problems.ts';
import { add, cross, dot, norm, planeAxes, scale, subtract, unit, vectorAt } from '../../../src/project/vector.ts';
import { createPatch, forEachPoint, type Patch } from '../../fem/sampling.ts';
import { isClosed, loopCuts } from '../../mesh/cohomology.ts';
import type { Mesh, Side } from '../../mesh/mesh.ts';
import { subMesh } from '../../mesh/pieces.ts';
import { edgesOf } from '../../mesh/topology.ts';
import type { Domain } from '../domain.ts';
import { magnitudeAt } from '../materials/laws.ts';
import { loopCurrent } from './conduction.ts';
import { conservedCurrent } from './conserved-current.ts';
import type { PieceCurrent } from './current.ts';

export interface CoilPiece {
  body: Body;
  path: string;
  domain: Domain;
  cells: Int32Array;
  /** Of the quadrature, which is twice the order of the conduction problem. */
  degree: number;
  /** See `coilSources`. */
  isSmooth?: boolean;
}

/** The least cosine between a loop's magnetic moment and the axis that still tells the sense of its current. */
const LEAST_ALIGNMENT = 0.1;
/** The spread of |J| over its mean beyond which a body is not a winding of even cross-section. */
const MOST_SPREAD = 0.3;

/** The current in one connected piece of a 3D coil. */
export function spatialCurrent(
  { body, path, domain, cells, degree, isSmooth }: CoilPiece,
  warnings: Problem[],
): PieceCurrent {
  const { mesh } = domain;
  const { axis, solid, conserved } = body.coil as Coil & { axis: Vector };
  const refuse = (key: string, message: string): never => {
    throw new InputError({ path: `${path}.${key}`, message: `The coil "${body.name}" ${message}` });
  };
  const own = subMesh(mesh, cells);
  const patch = createPatch(
    own,
    cells.map((_, k) => k),
    degree,
  );
  const volume = total(patch, () => [1, 0, 0])[0];
  const centroid = scale(
    total(patch, (_, position) => position),
    1 / volume,
  );

  // A loop that lies against a wall is insulated from it, so walls count only where there is no loop without them.
  const ownLoops = loopCuts(own);
  const terminals = ownLoops.length > 0 ? [] : sidesWithin(domain.fixedSides, cells);
  const cuts = terminals.length > 0 ? loopCuts(own, terminals) : ownLoops;
  if (cuts.length === 0) {
    refuse(
      'coil',
      'does not close: it has no loop, and does not end on flux-parallel walls or planes. Does a later body cut it?',
    );
  }
  const cut = cuts.length === 1 ? cuts[0] : terminals.length === 0 && turnsAbout(own, centroid, axis);
  const loop =
    cut && isClosed(own, cut)
      ? { patch, cut, terminals, order: degree / 2, stranded: !solid, isDirect: isSmooth }
      : undefined;
  const driven = loop && loopCurrent(loop);
  if (!driven) {
    return refuse(
      'coil',
      `has ${cuts.length} paths for its current that do not circle its axis together. Make each a body of its own.`,
    );
  }
  const density = conserved ? conservedCurrent(loop, driven, `${path}.coil`) : driven;

  // A loop's sense is that of its magnetic moment. A conductor between terminals may instead run along the axis.
  const moment = total(patch, (point, position) => cross(subtract(position, centroid), vectorAt(density, point)));
  const flow = total(patch, (point) => vectorAt(density, point));
  const [greatestMoment, length, resistance] = total(patch, (point, position) => {
    const size = magnitudeAt(density, point);
    return [norm(subtract(position, centroid)) * size, size, size * size];
  });
  const circling = dot(moment, axis) / Math.max(norm(moment), 0.05 * greatestMoment);
  const running = dot(flow, axis) / length;
  const alignment = Math.abs(circling) >= Math.abs(running) ? circling : running;
  if (Math.abs(alignment) < LEAST_ALIGNMENT) {
    const own = unit(norm(moment) > 0.05 * greatestMoment ? moment : flow).map(
      (component) => Number(component.toFixed(2)) + 0,
    );
    refuse(
      'coil.axis',
      `does not circle this axis, so the sense of its current is unclear. Its own axis is about [${own.join(', ')}].`,
    );
  }
  if (alignment < 0) density.forEach((component, k) => (density[k] = -component));

  const spread = Math.sqrt(Math.max(0, (resistance * volume) / length ** 2 - 1));
  if (!solid && spread > MOST_SPREAD) {
    warnings.push({
      path: `${path}.coil`,
      message: `The cross-section of "${body.name}" changes along the winding, so its current density varies by ${Math.round(100 * spread)} %.`,
    });
  }
  return {
    patch: { ...patch, mesh, cells },
    density,
    weight: solid ? 1 / resistance : volume / length,
    hasTerminals: terminals.length > 0,
  };
}

/** Those of `sides` that belong to `cells`, as sides of their own mesh. */
function sidesWithin(sides: Side[], cells: Int32Array): Side[] {
  const places = new Map(Array.from(cells, (cell, k) => [cell, k]));
  return sides.filter(({ cell }) => places.has(cell)).map(({ cell, local }) => ({ cell: places.get(cell)!, local }));
}

function total(patch: Patch, integrand: (point: number, position: Vector) => Vector): Vector {
  let sum: Vector = [0, 0, 0];
  forEachPoint(patch, (point, { position }, weight) => (sum = add(sum, scale(integrand(point, position), weight))));
  return sum;
}

/** The share of a turn about a line that each edge makes. It picks the winding's loop out of those round cooling holes. */
function turnsAbout(mesh: Mesh, origin: Vector, axis: Vector): Float64Array {
  const [first, second] = planeAxes(axis);
  const { count, vertices } = edgesOf(mesh);
  const turnOf = (vertex: number): number => {
    const ray = subtract(vectorAt(mesh.points, vertex), origin);
    return Math.atan2(dot(ray, second), dot(ray, first)) / (2 * Math.PI);
  };
  // Only the whole numbers are kept, since the rest is a gradient.
  return new Float64Array(count).map(
    (_, edge) => -Math.round(turnOf(vertices[2 * edge + 1]) - turnOf(vertices[2 * edge])),
  );
}
