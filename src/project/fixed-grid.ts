/** What an optimization on a fixed grid can and cannot do. See docs/fixed-grid.md. */
import type { Model, Output, Shape } from './model.ts';
import { quote } from './names.ts';
import type { DesignValues, DesignVariable } from './optimize.ts';
import type { Problem } from './problems.ts';
import { Report } from './report.ts';

/** The others need to know where the moving faces are, or have no adjoint there. */
const READABLE: Output['type'][] = [
  'fluxDensity',
  'fieldDeviation',
  'homogeneity',
  'multipoles',
  'shieldingFactor',
  'energy',
  'fluxLinkage',
  'resistance',
  'loss',
  'mass',
];

const isImported = (shape: Shape): boolean =>
  shape.type === 'import' || ('of' in shape ? shape.of.some(isImported) : 'shape' in shape && isImported(shape.shape));

/** The bodies whose faces the mesh must follow, each with the reason. */
export function followedBodies({ bodies, outputs }: Model): Map<number, string> {
  const reasons = new Map<number, string>();
  for (const output of outputs) {
    const region = 'place' in output ? output.place : 'region' in output ? output.region : undefined;
    if (region?.type === 'body') reasons.set(region.body, `the output ${quote(output.name)} reads the field in it`);
  }
  bodies.forEach(({ coil, currentDensity, shape }, body) => {
    if (coil || currentDensity) reasons.set(body, 'it carries a current');
    else if (shape && isImported(shape)) reasons.set(body, 'it comes from a CAD file');
  });
  return reasons;
}

/** All but the bodies that shapes the mesh. */
export const surroundingsOf = ({ exterior, symmetry, boundaries }: Model): unknown => [
  exterior,
  symmetry,
  boundaries?.map((boundary) => ('curves' in boundary ? boundary.curves : 'at' in boundary && boundary.at)),
];

/** What `make` gives as one variable goes from its least value to its greatest, but for designs that the project's rules refuse. */
export const acrossRange = <T>(
  values: DesignValues,
  { name, min, max }: DesignVariable,
  make: (values: DesignValues) => T,
): T[] =>
  [0, 0.25, 0.5, 0.75, 1].flatMap((share) => {
    const made = new Report().attempt([], () => make({ ...values, [name]: (1 - share) * min + share * max }));
    return made === undefined ? [] : [made];
  });

/** `read` names the outputs that the goals read, and `ranges` has the model `acrossRange` of each variable. */
export function fixedGridFaults(model: Model, read: Set<string>, ranges: [variable: string, Model[]][]): Problem[] {
  const faults: Problem[] = [];
  const refuse = (path: string, cause: string): void =>
    void faults.push({ path, message: `${cause} Set "optimize.method" to "movingMesh".` });
  if (model.dimension === '3d') refuse('optimize.method', 'A fixed grid is for 2D projects only.');
  if (model.study.type !== 'static') refuse('study.type', 'A fixed grid is for static studies only.');
  if (model.mesh.file) refuse('mesh.file', 'A fixed grid is made from shapes, and cannot be read from a file.');
  if (faults.length > 0) return faults;

  model.bodies.forEach(({ sheet }, k) => sheet && refuse(`bodies[${k}].sheet`, 'A fixed grid cannot hold sheets.'));
  model.boundaries?.forEach(({ type }, k) => {
    if (type === 'periodic' || type === 'antiperiodic' || type === 'airGap')
      refuse(`boundaries[${k}]`, `A fixed grid cannot hold a boundary of the type "${type}".`);
  });
  model.outputs.forEach(({ name, type }, k) => {
    if (read.has(name) && !READABLE.includes(type))
      refuse(`outputs[${k}]`, `On a fixed grid, the goals cannot read an output of the type "${type}".`);
  });
  const followed = followedBodies({ ...model, outputs: model.outputs.filter(({ name }) => read.has(name)) });
  for (const [variable, range] of ranges) {
    const path = `optimize.variables.${variable}`;
    const changes = (part: (own: Model) => unknown): boolean =>
      range.some((other) => JSON.stringify(part(other)) !== JSON.stringify(part(model)));
    if (changes(surroundingsOf))
      refuse(path, 'It moves the exterior, the symmetry or a boundary, which a fixed grid must follow.');
    for (const [body, reason] of followed) {
      if (changes(({ bodies }) => bodies[body].shape))
        refuse(path, `It moves ${quote(model.bodies[body].name)}, which a fixed grid must follow, as ${reason}.`);
    }
  }
  return faults;
}
