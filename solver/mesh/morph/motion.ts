/** Moves a mesh's nodes onto changed surfaces, and the rest elastically. See docs/gradients.md. */
import type { Body, Model, Vector } from '../../../src/project/model.ts';
import { imageOfPoint, sectorImage, turn } from '../../../src/project/symmetry.ts';
import { add, between, distance, subtract, vectorAt } from '../../../src/project/vector.ts';
import type { Lifetime } from '../../kernels/memory.ts';
import { withBulges } from '../build-mesh.ts';
import { selectCells, vertexCount, type Mesh } from '../mesh.ts';
import { edgeBulgesOf } from '../refine/edge-table.ts';
import { edgesOf } from '../topology.ts';
import { findContacts, type Support } from './contacts.ts';
import { Elasticity, type Freedom } from './elasticity.ts';
import { AXES, SurfaceNode, type Lookup } from './surface-node.ts';

/** Keeps nodes from sliding far along curved surfaces, and a round body from spinning. */
const SPRING = 0.01;
/** Sliding along a tangent leads off the surface, so the nodes are put back and the cells relax once more. */
const PASSES = 2;

/** Cells that move together, after those of the stages before and heedless of those after. */
interface Stage {
  vertices: number[];
  /** Those that are first moved here. */
  own: number[];
  elasticity(): Elasticity;
}

const isAir = ({ material }: Body): boolean =>
  material.relativePermeability === 1 && !material.bh && !material.remanence && !material.conductivity;

/** Coils come first and bodies of air next, so that they stay where they are unless their own surfaces move. */
const stageOf = (body: Body | undefined): number => (body?.coil ? 0 : body && isAir(body) ? 1 : 2);

export interface MotionOptions {
  /** Cells that are to stay in place, as far as they keep clear of the bodies' surfaces. */
  held: Iterable<number>;
  /** For each vertex on the last side of a sector, its original on the first. */
  leaders: Map<number, number>;
  lifetime: Lifetime;
}

export class Motion {
  private readonly model: Model;
  private readonly mesh: Mesh;
  private readonly nodes: Map<number, SurfaceNode>;
  private readonly leaders: Map<number, number>;
  private readonly stages: Stage[];
  private readonly bulges: Float64Array;

  constructor(model: Model, mesh: Mesh, { held, leaders, lifetime }: MotionOptions) {
    [this.model, this.mesh, this.leaders, this.bulges] = [model, mesh, leaders, edgeBulgesOf(mesh)];
    const { dimension } = mesh;
    const contacts = [...findContacts(model, mesh)];
    this.nodes = new Map(contacts.map(([node, contact]) => [node, new SurfaceNode(contact, dimension)]));
    const verticesOf = (cells: Iterable<number>): number[] => {
      const vertices = new Set<number>();
      for (const cell of cells)
        for (let k = 0; k <= dimension; k++) vertices.add(mesh.cells[(dimension + 1) * cell + k]);
      return [...vertices];
    };

    const isOnBody = (vertex: number): boolean =>
      !!this.nodes.get(vertex)?.supports.some(({ kind }) => kind === 'face');
    const [isNearBody, ends] = [new Uint8Array(vertexCount(mesh)), edgesOf(mesh).vertices];
    ends.forEach((vertex, k) => isOnBody(vertex) && (isNearBody[vertex] = isNearBody[ends[k ^ 1]] = 1));
    const ownerOf = (vertex: number): number => leaders.get(vertex) ?? vertex;
    const pinned = new Set(verticesOf(held).flatMap((vertex) => (isNearBody[vertex] ? [] : ownerOf(vertex))));
    const freedomOf = (vertex: number): Freedom => {
      const owner = ownerOf(vertex);
      const node = this.nodes.get(owner);
      const directions = pinned.has(owner) ? [] : (node?.slides ?? AXES.slice(0, dimension));
      return {
        owner,
        directions: directions.map((way) => (owner === vertex ? way : turn(sectorImage(model.symmetry.sector!), way))),
        spring: node?.isCurved(({ surface }) => surface) ? SPRING : 0,
      };
    };

    const settled = new Set<number>();
    this.stages = [0, 1, 2].map((stage) => {
      const cells = selectCells(mesh, (region) => stageOf(model.bodies[region]) === stage);
      const vertices = verticesOf(cells);
      const free = vertices.filter((vertex) => !settled.has(ownerOf(vertex)));
      const own = [...new Set(free.map(ownerOf))];
      own.forEach((vertex) => settled.add(vertex));
      let made: Elasticity | undefined;
      // Without stiffening, a coil stretches evenly.
      const make = () =>
        new Elasticity(mesh, cells, new Map(free.map((vertex) => [vertex, freedomOf(vertex)])), stage > 0);
      return { vertices, own, elasticity: () => (made ??= lifetime.own(make)) };
    });
  }

  /** Gives the moved mesh, or the supports of a node that cannot stay on all of them. */
  move(lookup: Lookup, isChanged: (part: number) => boolean): Mesh | Support[] {
    const { mesh, nodes } = this;
    const shifts = new Float64Array(mesh.points.length);
    const isShifted = (vertex: number): boolean =>
      !!(shifts[3 * vertex] || shifts[3 * vertex + 1] || shifts[3 * vertex + 2]);
    const isAffected = (node: SurfaceNode): boolean => node.supports.some(({ part }) => isChanged(part));
    const placeOf = (vertex: number): Vector => add(vectorAt(mesh.points, vertex), vectorAt(shifts, vertex));

    /** Puts vertices back on their surfaces, and says whether any was off. */
    const putBack = (vertices: number[]): boolean => {
      let wasOff = false;
      for (const vertex of vertices) {
        const node = nodes.get(vertex);
        if (!node || !(isAffected(node) || (isShifted(vertex) && node.isCurved(lookup)))) continue;
        const start = placeOf(vertex);
        const change = subtract(node.project(start, lookup), start);
        shifts.set(add(vectorAt(shifts, vertex), change), 3 * vertex);
        wasOff ||= distance(add(start, change), start) > 1e-13 * Math.hypot(...start);
      }
      for (const [vertex, leader] of this.leaders)
        shifts.set(imageOfPoint(sectorImage(this.model.symmetry.sector!), vectorAt(shifts, leader)), 3 * vertex);
      return wasOff;
    };

    for (const { vertices, own, elasticity } of this.stages) {
      for (const vertex of own) {
        const node = nodes.get(vertex);
        if (node && isAffected(node)) shifts.set(node.carry(lookup), 3 * vertex);
      }
      putBack(own);
      for (let pass = 0, isOff = vertices.some(isShifted); isOff && pass < PASSES; pass++) {
        elasticity().relax(shifts);
        isOff = putBack(own);
      }
    }

    const [bulges, ends, firstEdge] = [this.bulges.slice(), edgesOf(mesh).vertices, vertexCount(mesh)];
    for (const [index, node] of nodes) {
      const edge = index - firstEdge;
      const [a, b] = edge < 0 ? [index, index] : [ends[2 * edge], ends[2 * edge + 1]];
      if (!isAffected(node) && !isShifted(a) && !isShifted(b)) continue;
      if (edge < 0) {
        if (node.broken(placeOf(a), lookup)) return node.supports;
      } else if (node.isCurved(lookup) || vectorAt(bulges, edge).some(Boolean)) {
        const chord = between(placeOf(a), placeOf(b), 0.5);
        const bulge = node.turned(
          vectorAt(bulges, edge),
          lookup,
          [a, b].map((end) => vectorAt(mesh.points, end)),
          [a, b].map(placeOf),
        );
        bulges.set(subtract(node.project(add(chord, bulge), lookup), chord), 3 * edge);
      }
    }
    return withBulges({ ...mesh, points: mesh.points.map((x, k) => x + shifts[k]) }, bulges);
  }
}
