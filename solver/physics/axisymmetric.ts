/**
 * The flux function ψ = r A_φ is written as s² u, with s = r / (r + δ) and a piecewise linear δ ≥ 0.
 *
 * Near the axis r + δ is constant, so u is A_φ / r: regular there, and B is as accurate on the axis as anywhere. Outside the
 * thinnest iron core δ is zero, so u is ψ itself. That matters where air surrounds a large flux: ψ is then nearly constant,
 * and the error of fitting A_φ / r ~ 1 / r² would pass for a field in the air.
 */
import type { Model, Vector } from '../../src/project/model.ts';
import { distance } from '../../src/project/vector.ts';
import { interpolateScalar } from '../fem/interpolation.ts';
import { lagrange } from '../fem/lagrange.ts';
import { createSpace } from '../fem/space.ts';
import { CellMap } from '../mesh/cell-map.ts';
import { outwardNormal } from '../mesh/far-field.ts';
import { vertexCount, type Mesh } from '../mesh/mesh.ts';
import { edgesOf, selectSides, sideVertices } from '../mesh/topology.ts';
import type { Domain } from './domain.ts';
import type { Formulation } from './formulation.ts';
import { isIron } from './iron.ts';

export function axisymmetricFormulation(model: Model, domain: Domain, atRest = domain.mesh): Formulation {
  const { mesh } = domain;
  const space = createSpace(mesh, lagrange(2, model.mesh.order), domain);
  const offsets = radialOffsets(atRest, coreRadius(model, atRest));
  // Tied unknowns must stand for the same potential.
  for (const [first, second] of domain.ties.flatMap(({ pairs }) => pairs)) {
    const images = sideVertices(mesh, second);
    sideVertices(mesh, first).forEach(
      (vertex, k) => (offsets[vertex] = offsets[images[k]] = Math.max(offsets[vertex], offsets[images[k]])),
    );
  }
  const unstretched = new CellMap({ ...mesh, farField: undefined });
  const inverse = new Float64Array(9);

  /** s, s / r and the reference gradient of s. In far cells, s is taken from the mesh's own coordinates. */
  function weightAt(map: CellMap, cell: number, [xi, eta]: Vector): { s: number; overRadius: number; rates: number[] } {
    const far = mesh.farField && cell >= mesh.farField.firstCell;
    const { position, jacobian } = far ? unstretched.moveTo(cell, xi, eta, 0) : map;
    const stretch = far ? distance(map.position, mesh.farField!.center) / distance(position, mesh.farField!.center) : 1;
    const first = offsets[mesh.cells[3 * cell]];
    const [alongXi, alongEta] = [offsets[mesh.cells[3 * cell + 1]] - first, offsets[mesh.cells[3 * cell + 2]] - first];
    const offset = first + xi * alongXi + eta * alongEta;
    const r = position[0];
    const total = r + offset;
    const rates = [
      (offset * jacobian[0] - r * alongXi) / total ** 2,
      (offset * jacobian[1] - r * alongEta) / total ** 2,
    ];
    return { s: r / total, overRadius: 1 / (stretch * total), rates };
  }

  const table = space.element.derivative;
  return {
    space,
    measure: ([r]) => 2 * Math.PI * r,
    potential: {
      space,
      table,
      transform(map, T, at, cell, reference) {
        const { s, overRadius } = weightAt(map, cell, reference);
        T.fill(0, at, at + 8)[at + 8] = s * overRadius;
      },
    },
    // B = (−∂ψ/∂z, ∂ψ/∂r) / r, and ∇ψ / r = (s / r) (s ∇u + 2 u ∇s).
    fluxDensity: {
      space,
      table,
      transform(map, T, at, cell, reference) {
        const { s, overRadius, rates } = weightAt(map, cell, reference);
        map.inverseTranspose(inverse);
        for (let i = 0; i < 2; i++) {
          const factor = i === 0 ? -overRadius : overRadius;
          const row = 3 * (1 - i);
          T[at + 3 * i] = factor * s * inverse[row];
          T[at + 3 * i + 1] = factor * s * inverse[row + 1];
          T[at + 3 * i + 2] = 2 * factor * (rates[0] * inverse[row] + rates[1] * inverse[row + 1]);
        }
        T.fill(0, at + 6, at + 9);
      },
    },
    extraDegree: 3,
    handedness: -1,
    // ψ = Bz r² / 2.
    setUniform: (B, sides, u) =>
      interpolateScalar(
        space,
        sides,
        (map, cell, reference) => B[1] / (2 * weightAt(map, cell, reference).overRadius ** 2),
        u,
      ),
  };
}

/** The least radius at which air lies just outside permeable material, or the greatest of the mesh if there is none. */
function coreRadius(model: Model, mesh: Mesh): number {
  const permeable = (cell: number): boolean => isIron(model.bodies[mesh.regions[cell]]);
  const radiusOf = (vertex: number): number => mesh.points[3 * vertex];
  let radius = 0;
  for (let vertex = 0; vertex < vertexCount(mesh); vertex++) radius = Math.max(radius, radiusOf(vertex));
  const surfaces = selectSides(mesh, (cell, neighbour) => permeable(cell) && neighbour >= 0 && !permeable(neighbour));
  for (const side of [...surfaces, ...(mesh.sheets ?? []).flatMap(({ sides }) => sides)]) {
    if (outwardNormal(mesh, side)[0] > 0.9)
      radius = Math.min(radius, Math.max(...sideVertices(mesh, side).map(radiusOf)));
  }
  return radius;
}

/** δ at each vertex. On the axis it is at least the width of the cells there, so that s stays smooth within them. */
function radialOffsets(mesh: Mesh, core: number): Float64Array {
  const radiusOf = (vertex: number): number => mesh.points[3 * vertex];
  const offsets = new Float64Array(vertexCount(mesh));
  if (!offsets.some((_, vertex) => radiusOf(vertex) < 0.5 * core)) return offsets;
  offsets.forEach((_, vertex) => (offsets[vertex] = Math.max(0, core - radiusOf(vertex))));
  const { vertices } = edgesOf(mesh);
  vertices.forEach((vertex, k) => {
    if (radiusOf(vertex) === 0) offsets[vertex] = Math.max(offsets[vertex], radiusOf(vertices[k ^ 1]));
  });
  return offsets;
}
