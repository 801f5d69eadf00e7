import type { Dimension, Model } from '../../src/project/model.ts';
import { cross, scale, subtract } from '../../src/project/vector.ts';
import { interpolatePotential, interpolateScalar } from '../fem/interpolation.ts';
import { lagrange } from '../fem/lagrange.ts';
import { nedelec } from '../fem/nedelec.ts';
import { curlOf, vectorOf } from '../fem/operators.ts';
import { createSpace } from '../fem/space.ts';
import type { Mesh } from '../mesh/mesh.ts';
import { axisymmetricFormulation } from './axisymmetric.ts';
import type { Domain } from './domain.ts';
import type { Formulation } from './formulation.ts';

function spatialFormulation(model: Model, domain: Domain): Formulation {
  const { mesh, center } = domain;
  const space = createSpace(
    mesh,
    nedelec(model.mesh.order, { withGradients: !!mesh.sheets?.length || domain.conductors.length > 0 }),
    domain,
  );
  return {
    space,
    measure: () => 1,
    potential: vectorOf(space),
    fluxDensity: curlOf(space),
    extraDegree: 0,
    handedness: 1,
    setUniform: (B, sides, u) =>
      interpolatePotential(
        space,
        sides,
        { potential: (x) => scale(cross(B, subtract(x, center)), 0.5), curl: () => B },
        u,
      ),
  };
}

/** A = u ẑ, so B = (∂u/∂y, −∂u/∂x). */
function planarFormulation(model: Model, domain: Domain): Formulation {
  const { mesh, center } = domain;
  const space = createSpace(mesh, lagrange(2, model.mesh.order), domain);
  const table = space.element.derivative;
  return {
    space,
    measure: () => model.depth ?? 1,
    potential: { space, table, transform: (_, T, at) => void (T.fill(0, at, at + 8)[at + 8] = 1) },
    fluxDensity: {
      space,
      table,
      transform({ jacobian: J, determinant }, T, at) {
        T.fill(0, at, at + 9);
        for (let i = 0; i < 2; i++) {
          T[at + 3 * i] = -J[3 * i + 1] / determinant;
          T[at + 3 * i + 1] = J[3 * i] / determinant;
        }
      },
    },
    extraDegree: 0,
    handedness: 1,
    setUniform: (B, sides, u) =>
      interpolateScalar(space, sides, ({ position }) => cross(B, subtract(position, center))[2], u),
  };
}

const formulations: Record<Dimension, (model: Model, domain: Domain, atRest?: Mesh) => Formulation> = {
  '3d': spatialFormulation,
  planar: planarFormulation,
  axisymmetric: axisymmetricFormulation,
};

/** `atRest` is the domain's mesh before it was moved. */
export const formulate = (model: Model, domain: Domain, atRest?: Mesh): Formulation =>
  formulations[model.dimension](model, domain, atRest);
