import type { MethodResult } from '../../src/protocol/comparison.ts';
import type { Plot } from '../../src/protocol/plots.ts';

/** The residuals of one method before those of the others. It ends at twice the median length, so that a slow method squeezes no other. */
export function residualPlot(shown: MethodResult, all: MethodResult[]): Plot {
  const run = [shown, ...all.filter((other) => other !== shown && other.residuals.length > 1)];
  const lengths = run.map(({ residuals }) => residuals.length).sort((a, b) => a - b);
  const length = Math.max(shown.residuals.length, Math.min(lengths.at(-1)!, 2 * lengths[lengths.length >> 1]));
  const iterations = Array.from({ length }, (_, iteration) => iteration);
  return {
    abscissa: { label: 'Iteration', values: iterations, isCount: true },
    curves: [{ label: 'Residual', values: padded(shown, iterations) }],
    backdrop: run.slice(1).map((other) => padded(other, iterations)),
    unit: '',
    symbol: 'Relative residual',
    note: run.length > 1 ? 'The other methods are grey.' : undefined,
  };
}

const padded = ({ residuals }: MethodResult, iterations: number[]): number[] =>
  iterations.map((iteration) => Math.max(residuals[iteration] ?? NaN, Number.EPSILON));
