import type { Circuit } from '../../../src/project/study.ts';
import { solveDense } from '../../linalg/dense.ts';
import { ratesOf, type Scheme } from './scheme.ts';

/** What a circuit remembers from one time step to the next. */
export interface CircuitState {
  current: number;
  /** Of its capacitor; a positive one drives a positive current. */
  voltage: number;
}

export const atRest: CircuitState = { current: 0, voltage: 0 };

export interface CircuitStages {
  scheme: Scheme;
  start: CircuitState;
  /** The source's current or voltage at each stage. */
  sources: number[];
  /** The rate of the coils' flux linkage at each stage. */
  induced: number[];
}

/** The capacitor's voltage at each stage, from C dU/dt = −I. */
export const capacitorVoltages = (
  { capacitance }: Circuit,
  scheme: Scheme,
  start: CircuitState,
  currents: number[],
): number[] =>
  solveDense(scheme.rates, currents).map((charge) => (capacitance ? start.voltage - charge / capacitance : 0));

/** The current at each stage, from source + U = R I + L dI/dt + induced. `coilResistance` is that of the circuit's coils. */
export function circuitCurrents(
  circuit: Circuit,
  coilResistance: number,
  { scheme, start, sources, induced }: CircuitStages,
): number[] {
  if (circuit.drive === 'current') return sources;
  const drops = (currents: number[], from: CircuitState): number[] => {
    const [rates, voltages] = [
      ratesOf(scheme, currents, from.current),
      capacitorVoltages(circuit, scheme, from, currents),
    ];
    return currents.map(
      (current, s) => (circuit.resistance + coilResistance) * current + circuit.inductance * rates[s] - voltages[s],
    );
  };
  const none = sources.map(() => 0);
  const columns = none.map((_, j) => drops(none.with(j, 1), atRest));
  const idle = drops(none, start);
  return solveDense(
    none.map((_, s) => columns.map((column) => column[s])),
    sources.map((source, s) => source - induced[s] - idle[s]),
  );
}

/**
 * The currents, by circuit and stage, that the affine function `answer` gives back unchanged, as where circuits induce voltages in each
 * other. Those that are driven by a current are as `given`.
 */
export function consistentCurrents(
  circuits: Circuit[],
  given: number[][],
  answer: (currents: number[][]) => number[][],
): number[][] {
  const free = given.flatMap((own, k) => (circuits[k].drive === 'current' ? [] : own.map((_, s) => [k, s])));
  if (free.length === 0) return given;
  function withFree(values: number[]): number[][] {
    const currents = given.map((own) => [...own]);
    free.forEach(([k, s], n) => (currents[k][s] = values[n]));
    return currents;
  }
  function answerTo(values: number[]): number[] {
    const currents = answer(withFree(values));
    return free.map(([k, s]) => currents[k][s]);
  }
  const none = free.map(() => 0);
  const idle = answerTo(none);
  // Probing with currents of the answer's own size keeps the differences' digits.
  const size = Math.hypot(...idle) || 1;
  const columns = none.map((_, j) => answerTo(none.with(j, size)));
  return withFree(
    solveDense(
      none.map((_, i) => columns.map((column, j) => Number(i === j) - (column[i] - idle[i]) / size)),
      idle,
    ),
  );
}
