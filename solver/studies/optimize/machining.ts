/** How much a design suffers if its lengths are made a little wrong. At an optimum the gradient is zero, so each change is solved. */
import type { DesignValues } from '../../../src/project/optimize.ts';
import { SolveError } from '../../../src/project/problems.ts';
import { lengthUnits } from '../../../src/project/units.ts';
import type { MachiningSensitivity } from '../../../src/protocol/optimization.ts';
import type { SolveOptions } from '../run.ts';
import type { DesignLog } from './design-log.ts';
import { Evaluator, type Evaluation } from './evaluator.ts';
import type { Goals } from './goals.ts';

/** Undefined if no variable is a length. Throws if a length can be changed to neither side. */
export async function machiningSensitivity(
  goals: Goals,
  log: DesignLog,
  values: DesignValues,
  { threads, onProgress }: SolveOptions,
): Promise<MachiningSensitivity | undefined> {
  const { variables, levels, sense, project, machiningTolerance: tolerance } = goals.optimization;
  const lengths = variables.filter(({ isLength }) => isLength);
  if (lengths.length === 0) return undefined;
  const step = tolerance / lengthUnits[project.lengthUnit ?? 'm'];
  // The search's last mesh serves, unless the design has worn it out.
  const { level, parameters } = log.all('mesh').at(-1)!;
  const { worn } = log.all('design').findLast(({ outcome }) => outcome === 'accepted')!;
  const meshes = worn ? undefined : log.keptMeshes();
  const evaluator = await Evaluator.open(goals, meshes ? parameters : values, levels[level], { threads, meshes });
  try {
    const exact = await evaluator.evaluate(values);
    const harmsOf = ({ objective, margins }: Evaluation): number[] => [
      (sense === 'minimize' ? 1 : -1) * (objective - exact.objective),
      ...goals.constraints.flatMap(({ rows, isEquality }) =>
        rows.map((row) => exact.margins[row] - margins[row]).map((loss) => (isEquality ? Math.abs(loss) : loss)),
      ),
    ];
    const harms: number[][] = [];
    for (const [i, { name }] of lengths.entries()) {
      onProgress?.({ phase: 'outputs', detail: 'Trying the machining tolerance', fraction: i / lengths.length });
      const sides: number[][] = [];
      for (const change of [step, -step]) {
        const found = await evaluator.evaluate({ ...values, [name]: values[name] + change }).catch(() => undefined);
        if (found) sides.push(harmsOf(found));
      }
      const message = `Neither a longer nor a shorter "${name}" can be solved.`;
      if (sides.length === 0) throw new SolveError({ path: '', message });
      // A side that cannot be solved is taken to mirror the other.
      harms.push(sides[0].map((harm, k) => Math.max(0, harm, sides[1]?.[k] ?? -harm)));
    }
    const total = (k: number): number => harms.reduce((sum, harm) => sum + harm[k], 0);
    return {
      tolerance,
      variables: Object.fromEntries(lengths.map(({ name }, i) => [name, harms[i][0]])),
      objective: total(0),
      constraints: goals.constraints.map(({ rows }) => Math.max(...rows.map((row) => total(row + 1)))),
    };
  } finally {
    evaluator.close();
  }
}
