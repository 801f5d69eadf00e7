/**
 * Beck's first experiment: curl curl E − ω² E = 0 in the unit square, with E_y = sin(π y) on x = 0 and natural conditions elsewhere.
 * Models have no edge elements in 2D, so the Whitney triangles are assembled here.
 */
import { share, zeros } from '../../kernels/memory.ts';
import { product } from '../../linalg/sparse-product.ts';
import { buildMatrix, transpose, type SparseMatrix } from '../../linalg/sparse.ts';
import { mix } from '../../linalg/vectors.ts';
import { localEdges, type Mesh } from '../../mesh/mesh.ts';
import { edgesOf } from '../../mesh/topology.ts';
import { vectorInterpolation } from '../../preconditioners/amg/component-amg.ts';
import { selectColumns } from '../../preconditioners/gradients.ts';

export type Point = [x: number, y: number];

/** The square, cut by both diagonals, with every triangle quartered so many times. */
function squareMesh(quarterings: number): Mesh {
  // prettier-ignore
  let [points, cells] = [[0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 0.5, 0.5, 0], [0, 1, 4, 1, 2, 4, 2, 3, 4, 0, 3, 4]];
  for (let level = 0; ; level++) {
    const count = cells.length / 3;
    const mesh: Mesh = {
      dimension: 2,
      points: Float64Array.from(points),
      cells: Int32Array.from(cells),
      regions: new Int32Array(count),
      curvedIndex: new Int32Array(count).fill(-1),
      bulges: new Float64Array(0),
    };
    if (level === quarterings) return mesh;
    const [edges, first] = [edgesOf(mesh), points.length / 3];
    const middles = Array.from({ length: 3 * edges.count }, (_, k) => {
      const [edge, axis] = [Math.floor(k / 3), k % 3];
      return (points[3 * edges.vertices[2 * edge] + axis] + points[3 * edges.vertices[2 * edge + 1] + axis]) / 2;
    });
    points = points.concat(middles);
    cells = Array.from({ length: count }, (_, cell) => {
      const own = localEdges[2].map((_, k) => first + edges.ofCell[3 * cell + k]);
      const atCorners = [0, 1, 2].map((c) => [
        mesh.cells[3 * cell + c],
        ...own.filter((_, k) => localEdges[2][k].includes(c)),
      ]);
      return [...atCorners, own].flatMap((triangle) => triangle.sort((a, b) => a - b));
    }).flat();
  }
}

/** ∫ curl w_k curl w_l and ∫ w_k · w_l, for the functions w = λi ∇λj − λj ∇λi of a triangle's edges. */
function whitneyMatrices(corners: Point[]): [stiffness: number[][], mass: number[][]] {
  const [[x0, y0], [x1, y1], [x2, y2]] = corners;
  const determinant = (x1 - x0) * (y2 - y0) - (x2 - x0) * (y1 - y0);
  const area = Math.abs(determinant) / 2;
  // prettier-ignore
  const g = [[y1 - y2, x2 - x1], [y2 - y0, x0 - x2], [y0 - y1, x1 - x0]].map((own) => own.map((x) => x / determinant));
  const curls = localEdges[2].map(([i, j]) => 2 * (g[i][0] * g[j][1] - g[i][1] * g[j][0]));
  /** ∫ λi ∇λj · λk ∇λl. */
  const term = (i: number, j: number, k: number, l: number): number =>
    (area / (i === k ? 6 : 12)) * (g[j][0] * g[l][0] + g[j][1] * g[l][1]);
  return [
    curls.map((a) => curls.map((b) => area * a * b)),
    localEdges[2].map(([i, j]) =>
      localEdges[2].map(([k, l]) => term(i, j, k, l) - term(i, j, l, k) - term(j, i, k, l) + term(j, i, l, k)),
    ),
  ];
}

/** The integral of a field along a straight line, by Gauss's rule of three points. */
function lineIntegral(field: (point: Point) => Point, [x0, y0]: Point, [x1, y1]: Point): number {
  return [-1, 0, 1].reduce((sum, k) => {
    const t = (1 + k * Math.sqrt(0.6)) / 2;
    const [Ex, Ey] = field([x0 + t * (x1 - x0), y0 + t * (y1 - y0)]);
    return sum + ((k ? 5 : 8) / 18) * (Ex * (x1 - x0) + Ey * (y1 - y0));
  }, 0);
}

export function exactField(ω: number): (point: Point) => Point {
  const [π, k] = [Math.PI, Math.sqrt(ω ** 2 - Math.PI ** 2)];
  return ([x, y]) => [
    (π * Math.cos(π * y) * Math.sin(k * (1 - x))) / (k * Math.cos(k)),
    (Math.sin(π * y) * Math.cos(k * (1 - x))) / Math.cos(k),
  ];
}

export function squareProblem(quarterings: number) {
  const mesh = squareMesh(quarterings);
  const { count, vertices, ofCell } = edgesOf(mesh);
  const at = (vertex: number): Point => [mesh.points[3 * vertex], mesh.points[3 * vertex + 1]];
  const isFree = (vertex: number): boolean => at(vertex)[0] > 0;
  const endsOf = (edge: number): [number, number] => [vertices[2 * edge], vertices[2 * edge + 1]];
  const along = (field: (point: Point) => Point, edge: number): number =>
    lineIntegral(field, at(endsOf(edge)[0]), at(endsOf(edge)[1]));
  const free = Array.from({ length: count }, (_, edge) => edge).filter((edge) => endsOf(edge).some(isFree));
  const unknowns = new Int32Array(count).fill(-1);
  free.forEach((edge, unknown) => (unknowns[edge] = unknown));

  // Both for the stiffness and for the mass: the matrix, and minus its product with the values on the boundary.
  const rows = free.map(() => new Map<number, number[]>());
  const loads = [zeros(free.length), zeros(free.length)];
  for (let cell = 0; cell < mesh.regions.length; cell++) {
    const matrices = whitneyMatrices([0, 1, 2].map((corner) => at(mesh.cells[3 * cell + corner])));
    const edges = [...ofCell.subarray(3 * cell, 3 * cell + 3)];
    edges.forEach((edge, k) =>
      edges.forEach((other, l) => {
        const [row, column] = [unknowns[edge], unknowns[other]];
        if (row < 0) return;
        const sums = rows[row].get(column) ?? [0, 0];
        if (column >= 0) return void rows[row].set(column, [sums[0] + matrices[0][k][l], sums[1] + matrices[1][k][l]]);
        const given = along(([, y]) => [0, Math.sin(Math.PI * y)], other);
        loads.forEach((load, term) => (load[row] -= matrices[term][k][l] * given));
      }),
    );
  }
  const [stiffness, mass] = [0, 1].map((term) =>
    buildMatrix(free.length, free.length, (row, add) => rows[row].forEach((sums, column) => add(column, sums[term]))),
  );

  const graph = { points: mesh.points, ends: Int32Array.from(free.flatMap(endsOf)) };
  const allVectors = vectorInterpolation(graph, 2);
  const allGradients = buildMatrix(free.length, mesh.points.length / 3, (row, add) =>
    endsOf(free[row]).forEach((vertex, end) => add(vertex, 2 * end - 1)),
  );
  const gradients = selectColumns(allGradients, isFree);
  return {
    unknowns: free.length,
    /** K + factor · M. */
    matrix: (factor: number): SparseMatrix => ({
      ...stiffness,
      values: mix([1, factor], [stiffness.values, mass.values], zeros(mass.values.length)),
    }),
    load: (ω: number): Float64Array => mix([1, -(ω ** 2)], loads, zeros(free.length)),
    /** The nodes on x = 0 are left out. */
    spaces: {
      gradients,
      vectors: selectColumns(allVectors, (column) => isFree(column >> 1)),
      nodes: product(transpose(gradients), gradients),
    },
    allVectors,
    atNodes: (field: (point: Point) => Point): Float64Array =>
      share(new Float64Array(allVectors.width).map((_, k) => field(at(k >> 1))[k & 1])),
    alongEdges: (field: (point: Point) => Point): Float64Array =>
      share(Float64Array.from(free, (edge) => along(field, edge))),
  };
}

export type SquareProblem = ReturnType<typeof squareProblem>;
