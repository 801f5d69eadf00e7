/** The ways to solve many designs on the mesh of one. */
import type { Optimization } from '../../../src/project/optimize.ts';
import type { Mesh } from '../../mesh/mesh.ts';
import { openFixedGrid, type FixedGridOptions } from '../sensitivity/fixed-grid.ts';
import { openDesignSolver } from '../sensitivity/index.ts';
import type { Design, DesignSolver } from '../sensitivity/types.ts';

export interface MethodOptions {
  threads?: number;
  /** The `meshes` of an earlier solver for the same design, to be used again. */
  meshes?: Mesh[];
}

export interface Method {
  open(design: Design, options: MethodOptions & Pick<FixedGridOptions, 'ranges'>): Promise<DesignSolver>;
  /** See `SqpOptions`. */
  isSteepest?: boolean;
}

/** Of the spread in a homogeneity: its extremes are rounded off over this share, so that it has a gradient everywhere. */
const SOFTNESS = 0.02;

export const methods: Record<Optimization['method'], Method> = {
  movingMesh: { open: (design, options) => openDesignSolver(design, { ...options, softness: SOFTNESS }) },
  fixedGrid: { open: (design, options) => openFixedGrid(design, { ...options, softness: SOFTNESS }), isSteepest: true },
};
