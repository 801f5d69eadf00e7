/** Meshes of the bodies alone, round which boundary elements stand for the air. */
import type { Model } from '../../src/project/model.ts';
import { classifyBoundary } from './boundary.ts';
import { AIR, type Mesh, type Side } from './mesh.ts';

/** Where the method is "auto", the mesher chose, and the mesh shows how. */
export const isAirless = ({ exterior, mesh: { file } }: Model, mesh: Mesh): boolean =>
  exterior.type === 'open' && (exterior.method === 'boundary' || (!file && !mesh.regions.includes(AIR)));

/** The sides that face air without cells. */
export const airSides = (model: Model, mesh: Mesh): Side[] =>
  isAirless(model, mesh) ? classifyBoundary(model, mesh).outer : [];
