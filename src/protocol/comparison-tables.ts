/** A comparison as CSV, in full precision. */
import type { MethodResult } from './comparison.ts';
import { toCsv } from './csv-tables.ts';

export const methodsTable = (results: MethodResult[], delimiter?: string): string =>
  toCsv(
    ['method', 'status', 'iterations', 'set-up (s)', 'solve (s)', 'memory (bytes)', 'condition', 'reason'],
    results.map(({ method, status, iterations, setupSeconds, solveSeconds, memoryBytes, condition, reason }) =>
      [method, status, iterations, setupSeconds, solveSeconds, memoryBytes, condition, reason].map(
        (cell) => cell ?? '',
      ),
    ),
    delimiter,
  );

/** A column for each method that has run. */
export function residualsTable(results: MethodResult[], delimiter?: string): string {
  const run = results.filter(({ residuals }) => residuals.length > 0);
  const length = Math.max(0, ...run.map(({ residuals }) => residuals.length));
  return toCsv(
    ['iteration', ...run.map(({ method }) => method)],
    Array.from({ length }, (_, iteration) => [iteration, ...run.map(({ residuals }) => residuals[iteration] ?? '')]),
    delimiter,
  );
}
