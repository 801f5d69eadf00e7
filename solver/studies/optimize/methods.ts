/** The ways to solve many designs on the mesh of one. */
import type { Optimization } from '../../../src/project/optimize.ts';
import type { meshModel } from '../../mesh/mesh-model.ts';
import { openDesignSolver } from '../sensitivity/index.ts';
import type { Design, DesignSolver } from '../sensitivity/types.ts';

export interface MethodOptions {
  threads?: number;
  /** A method makes all its meshes with this, so that a resumed run gets the same ones. */
  mesher?: typeof meshModel;
}

export type Method = (design: Design, options: MethodOptions) => Promise<DesignSolver>;

/** Of the spread in a homogeneity: its extremes are rounded off over this share, so that it has a gradient everywhere. */
const SOFTNESS = 0.02;

export const methods: Record<Optimization['method'], Method> = {
  movingMesh: (design, options) => openDesignSolver(design, { ...options, softness: SOFTNESS }),
};
