/** What the designs of a run say, while it goes on. */
import type { RunPlan } from '../../src/protocol/calls/runs.ts';
import { toCsv } from '../../src/protocol/csv-tables.ts';
import type { DesignRecord } from '../../src/protocol/optimization.ts';
import { MOST_IN_FAMILY, type Plot } from '../../src/protocol/plots.ts';

export type OptimizePlan = Extract<RunPlan, { kind: 'optimize' }>;

/** A number that each solved design has. */
export interface Trace {
  label: string;
  /** Of the plot's upright axis. */
  symbol: string;
  of(design: DesignRecord): number;
}

/** Each constraint's entry that is nearest to failing. It is negative if that fails, and for an equality never positive. */
export function marginTraces({ constraints, hasSlopeLimits }: OptimizePlan): Trace[] {
  const trace = (label: string, from: number, to: number | undefined, isEquality: boolean): Trace => ({
    label,
    symbol: 'Margin',
    of: ({ margins = [] }) => Math.min(...margins.slice(from, to).map((m) => (isEquality ? -Math.abs(m) : m))),
  });
  let first = 0;
  const written = constraints.map(({ text, entries, isEquality }) =>
    trace(text, first, (first += entries), isEquality),
  );
  return hasSlopeLimits ? [...written, trace('Slope limit', first, undefined, false)] : written;
}

export const tracesOf = (plan: OptimizePlan): Trace[] => [
  { label: 'Cost', symbol: 'Cost', of: ({ objective = NaN }) => objective },
  ...marginTraces(plan),
  ...plan.variables.map(({ name }): Trace => ({ label: name, symbol: name, of: ({ parameters }) => parameters[name] })),
];

export const latestOf = (designs: DesignRecord[]): DesignRecord | undefined =>
  designs.findLast(({ outcome }) => outcome === 'accepted');

/** A curve for each start, over its steps. A step that was solved again on a new mesh shows its later figure. */
export function historyPlot(starts: DesignRecord[][], { of, symbol }: Trace): Plot {
  const accepted = starts.map((designs) => designs.filter(({ outcome }) => outcome === 'accepted'));
  const last = Math.max(0, ...accepted.map((designs) => designs.at(-1)?.iteration ?? 0));
  const steps = Array.from({ length: last + 1 }, (_, step) => step);
  const curves = accepted.flatMap((designs, start) => {
    const values = steps.map(() => NaN);
    for (const design of designs) values[design.iteration] = of(design);
    return designs.length ? { label: starts.length > 1 ? `Start ${start}` : symbol, values } : [];
  });
  return {
    abscissa: { label: 'Step', values: steps, isCount: true },
    curves: curves.slice(0, MOST_IN_FAMILY),
    backdrop: curves.slice(MOST_IN_FAMILY).map(({ values }) => values),
    isFamily: true,
    unit: '',
    symbol,
  };
}

export function historyTable(plan: OptimizePlan, starts: DesignRecord[][], delimiter: string): string {
  const traces = tracesOf(plan);
  const rows = starts.flatMap((designs, start) =>
    designs.map((design) => [
      ...[start, design.index, design.iteration, design.outcome],
      ...traces.map(({ of }) => (Number.isFinite(of(design)) ? of(design) : NaN)),
    ]),
  );
  return toCsv(['start', 'design', 'step', 'outcome', ...traces.map(({ label }) => label)], rows, delimiter);
}

/** The designs that could not be solved, with why. */
export const failuresOf = (starts: DesignRecord[][]): { name: string; reason: string }[] =>
  starts.flatMap((designs, start) =>
    designs
      .filter(({ outcome }) => outcome === 'failed')
      .map(({ index, errors = [] }) => ({
        name: `${starts.length > 1 ? `Start ${start}, design` : 'Design'} ${index}`,
        reason: errors.map(({ message }) => message).join(' '),
      })),
  );
