/** The correction of a first-order edge system by nodal vector fields; kernels/assembly/nodal.ts defines Π. */
import { allocate, scoped, share, zeros } from '../kernels/memory.ts';
import { partsFor, runKernel } from '../kernels/threads.ts';
import type { Operator } from '../linalg/operator.ts';
import {
  accumulate,
  allocateMatrix,
  entryCount,
  evenRows,
  transpose,
  type Pattern,
  type SparseMatrix,
} from '../linalg/sparse.ts';
import type { Solver } from './cycle.ts';
import type { EdgeGraph } from './edge-graph.ts';
import { onRefresh } from './refresh.ts';
import { withNetwork } from './virtual-air.ts';

/** Π L⁻¹ Πᵀ, with `solver` for the inverse of the nodal Laplacian L on three lanes. */
export function nodalVectorCorrection(A: SparseMatrix, graph: EdgeGraph, solver: Solver): Operator {
  const [edges, vertices] = [A.rows, graph.points.length / 3];
  const parts = partsFor(6 * edges);
  const [ends, tangents] = [share(graph.ends), zeros(3 * edges)];
  const edgesAt = scoped((keep): Pattern => {
    runKernel('edgeTangents', parts, edges, ends, share(graph.points), tangents);
    const endsOfEdges = evenRows(ends, 2, vertices);
    return keep(() => transpose(endsOfEdges));
  });
  const laplacian = nodalLaplacian(A, edgesAt, ends, tangents);
  const inverse = solver(graph.air ? withNetwork(laplacian, graph.air) : laplacian);
  const [load, field] = [zeros(inverse.size), zeros(inverse.size)];
  return {
    size: edges,
    apply(input, output) {
      runKernel('edgesToNodal', parts, vertices, edgesAt.rowStart, edgesAt.columns, tangents, input, load);
      inverse.apply(load, field);
      runKernel('nodalToEdges', parts, edges, ends, tangents, field, output);
    },
  };
}

/**
 * ½ Σ Π_iᵀ A Π_i, which on straight cells is ∫ ν ∇u · ∇v. One hierarchy for all three components costs a third of the set-up
 * of one each, sweeps them together, and does not depend on how the model is turned.
 */
function nodalLaplacian(A: SparseMatrix, edgesAt: Pattern, ends: Int32Array, tangents: Float64Array): SparseMatrix {
  const { rows: vertices, rowStart, columns } = edgesAt;
  const parts = partsFor(entryCount(A));
  const run = (...target: (Int32Array | Float64Array | null)[]): void => {
    const given = [vertices, rowStart, columns, ends, tangents, A.rowStart, A.columns, A.values];
    const work = [allocate(Int32Array, parts * vertices), allocate(Int32Array, parts * (vertices + 4))];
    runKernel('nodalLaplacian', parts, ...given, ...work, ...target);
  };
  const laplacian = scoped((keep) => {
    const lengths = allocate(Int32Array, vertices + 1);
    run(null, lengths, null, null);
    return keep(() => allocateMatrix(vertices, accumulate(lengths)));
  });
  const fill = (): void => run(zeros(parts * vertices), laplacian.rowStart, laplacian.columns, laplacian.values);
  scoped(fill);
  onRefresh(fill);
  return { ...laplacian, lanes: 3 };
}
