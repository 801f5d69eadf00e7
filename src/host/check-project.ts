import type { Problem } from '../project/problems.ts';
import { load, withSolver, type ProjectJobOptions } from './jobs.ts';

/** Validates a project and its geometry without solving it. Gives the warnings. */
export function checkProject(source: string | object, options: ProjectJobOptions): Promise<Problem[]> {
  return withSolver(async (solver) => {
    const { model, warnings, project } = await load(source, options);
    if (project.sweep || project.optimize) {
      const { checkSections } = await import('./runs/check-sections.ts');
      warnings.push(
        ...(await checkSections(source, project, { overrides: options.parameters, directory: options.directory })),
      );
    }
    return [...warnings, ...(await solver.check(model, options))];
  });
}
