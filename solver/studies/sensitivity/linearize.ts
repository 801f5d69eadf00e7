/** The derivatives of outputs by the unknowns: the loads of adjoint problems. */
import type { Output, Vector } from '../../../src/project/model.ts';
import { scoped, zeros } from '../../kernels/memory.ts';
import { Magnetostatics } from '../../physics/magnetostatics.ts';
import { createTerms } from '../../physics/terms.ts';
import { partsOf } from '../../results/combine.ts';
import { planFluxDensity } from '../../results/outputs/probes.ts';
import type { Sensitivity } from '../../results/plan.ts';
import { windingLoad } from '../adapt/adjoint-loads.ts';
import { statesOf } from '../frames.ts';
import { linearizeForce, linearizeLoss, throughLinkages } from './linearize-currents.ts';
import { linearizeInductance } from './linearize-inductance.ts';
import { linearizeStrayField } from './linearize-stray-field.ts';
import type { Linearized, Request } from './linearized.ts';
import { contextOf, readingsOf } from './readings.ts';

/** Gives undefined where there is no formula, as for a reading within a sheet. */
type Linearizer<Type extends Output['type']> = (request: Request<Type>) => Linearized | undefined;

function ofReadings(request: Request, derive: Sensitivity | undefined, weights: number[][]): Linearized | undefined {
  const { output } = request;
  const region = 'place' in output ? output.place : 'region' in output ? output.region : undefined;
  const readings =
    derive &&
    readingsOf(
      request,
      (solution, part, visit) => weights[part]?.some(Boolean) && derive(solution, weights[part], visit),
    );
  const isInCells = region?.type === 'body' || region?.type === 'section';
  return readings && { readings, follows: isInCells ? 'cells' : 'places' };
}

const ofField = (request: Request): Linearized | undefined =>
  ofReadings(request, request.evaluate.derivative ?? request.evaluate.sensitivity, request.weights);

/** δS = −S B · δB / |B|². */
const ofShielding: Linearizer<'shieldingFactor'> = (request) => {
  const { output, evaluate, frame, weights } = request;
  const probe = planFluxDensity({ type: 'point', at: output.at }, contextOf(request));
  const fields = partsOf(frame).map((solution) => probe({ solution }).value as Vector);
  const factor = (-weights[0][0] * (evaluate(frame).value as number)) / Math.hypot(...fields.flat()) ** 2;
  return ofReadings(
    request,
    probe.derivative,
    fields.map((field) => field.map((component) => factor * component)),
  );
};

/** δW = ∫ H · δB, which is the change of the residual from that at no field. */
const ofEnergy: Linearizer<'energy'> = ({ discretization, record, weights }) =>
  scoped(() => {
    const { space } = discretization.formulation;
    const terms = createTerms(discretization).filter(({ kind }) => kind !== 'skin');
    const states = statesOf(record);
    const factor = (weights[0][0] * discretization.domain.images.length) / states.length;
    const loads = states.map((state) => {
      const [load, residual] = [[], terms].map((own) => {
        const [system, result] = [new Magnetostatics(discretization, own), zeros(space.size)];
        system.excite(state);
        system.unknowns.set(state.unknowns);
        system.residual(result);
        return result;
      });
      return Float64Array.from(load, (value, k) => factor * (value - residual[k]));
    });
    return { readings: [], loads, follows: 'integral' };
  });

function ofTerminals(
  request: Request<'fluxLinkage' | 'current' | 'voltage' | 'inducedVoltage' | 'impedance'>,
): Linearized {
  const { output, discretization, record, weights } = request;
  const loads = record.imaginary
    ? throughLinkages(request, output.winding, 'all')
    : [
        windingLoad(discretization, output.winding).map(
          (value) => weights[0][0] * discretization.domain.images.length * value,
        ),
      ];
  return { readings: [], loads, follows: 'coils' };
}

const linearizers: { [Type in Output['type']]?: Linearizer<Type> } = {
  fluxDensity: ofField,
  fieldDeviation: ofField,
  homogeneity: ofField,
  multipoles: ofField,
  shieldingFactor: ofShielding,
  strayField: linearizeStrayField,
  energy: ofEnergy,
  force: linearizeForce,
  torque: linearizeForce,
  loss: linearizeLoss,
  inductance: linearizeInductance,
  fluxLinkage: ofTerminals,
  current: ofTerminals,
  voltage: ofTerminals,
  inducedVoltage: ofTerminals,
  impedance: ofTerminals,
  resistance: () => ({ readings: [], follows: 'coils' }),
  mass: () => ({ readings: [], follows: 'integral' }),
};

export const linearize = (request: Request): Linearized | undefined =>
  (linearizers[request.output.type] as Linearizer<Output['type']> | undefined)?.(request);
