/** The kinds of file that a project can be exported to, for the command line and the app alike. */
import type { WrittenGrid } from '../project/field-map.ts';
import type { Grid, MapFormat } from '../project/grid.ts';
import type { Model, Vector } from '../project/model.ts';
import type { Problem } from '../project/problems.ts';
import type { MeshFacts, Quantity } from './views.ts';

/** What a file is made from. A solution has a mesh, but a mesh can be had without one. */
export type Basis = 'shapes' | 'mesh' | 'solution';

export interface ExportFormat {
  group: 'Report and tables' | 'Field' | 'Field map' | 'Geometry' | 'Picture';
  title: string;
  /** The first is the usual one. */
  extensions: string[];
  basis: Basis;
  /** The `ExportOptions` that it heeds. */
  options: (keyof ExportOptions)[];
  summary: string;
}

const geometry = { group: 'Geometry', basis: 'shapes', options: [] } satisfies Partial<ExportFormat>;
const map = { group: 'Field map', basis: 'solution', options: ['grid', 'frame'] } satisfies Partial<ExportFormat>;
const picture = {
  group: 'Picture',
  basis: 'solution',
  options: ['plot', 'plane', 'quantity', 'frame', 'log'],
} satisfies Partial<ExportFormat>;

/** Of two formats with one extension, a file's name stands for the first. */
// prettier-ignore
const formats = {
  report: { group: 'Report and tables', title: 'Report', extensions: ['html', 'htm'], basis: 'solution', options: ['plane', 'frame', 'log'],
    summary: 'One page to print or send: model, materials, mesh, convergence, outputs and pictures.' },
  tables: { group: 'Report and tables', title: 'Tables', extensions: ['csv'], basis: 'solution', options: [],
    summary: 'Every output, in SI. Each further table, of an output along a line, gets a file beside this one.' },
  vtu: { group: 'Field', title: 'Field for ParaView', extensions: ['vtu'], basis: 'solution', options: ['frame'],
    summary: 'The field on the second-order cells of the whole device, in SI.' },
  pvd: { group: 'Field', title: 'Series for ParaView', extensions: ['pvd'], basis: 'solution', options: [],
    summary: 'Every time or frequency, each in a .vtu file beside this one.' },
  csv: { ...map, title: 'Map as a table', extensions: ['csv'],
    summary: 'The flux density on a regular grid, a row for each point, in SI.' },
  vti: { ...map, title: 'Map for ParaView', extensions: ['vti'],
    summary: 'The flux density on a regular grid, as a VTK image, in SI.' },
  npy: { ...map, title: 'Map for NumPy', extensions: ['npy'],
    summary: 'The flux density on a regular grid, in SI. A .json file beside it states the axes.' },
  step: { ...geometry, title: 'STEP solids', extensions: ['step', 'stp'],
    summary: 'Each body under its name, in millimetres. A 2D model is extruded to its depth, or revolved.' },
  stl: { ...geometry, title: 'STL surfaces', extensions: ['stl'],
    summary: 'The same solids as for STEP, as triangles, in millimetres.' },
  dxf: { ...geometry, title: 'DXF drawing', extensions: ['dxf'], options: ['plane'],
    summary: "The outlines, with a layer for each body, in the project's unit. Of a 3D model, a section." },
  msh: { ...geometry, title: 'Gmsh mesh', extensions: ['msh'], basis: 'mesh',
    summary: "The curved cells of the modelled part, with a group for each body, in the project's unit." },
  png: { ...picture, title: 'PNG picture', extensions: ['png'], summary: 'The field with its legend, or the plot of an output.' },
  svg: { ...picture, title: 'SVG picture', extensions: ['svg'], summary: 'The field with its legend, or the plot of an output. Lines and text stay sharp.' },
} satisfies Record<string, ExportFormat>;

export type FormatName = keyof typeof formats;
export const exportFormats: Record<FormatName, ExportFormat> = formats;
export const formatNames = Object.keys(formats) as FormatName[];

/** The name for a file that comes from a run that failed on the way. */
export const markedIncomplete = (path: string): string => path.replace(/(\.[^./\\]*)?$/, '.incomplete$1');

export interface Target {
  format: FormatName;
  path: string;
}

/** As the user wrote them: lengths are in the project's unit, and may be expressions. */
export interface ExportOptions {
  /** In place of the project's `fieldMap`. */
  grid?: WrittenGrid;
  /** Of a 3D model: where this coordinate has this value. */
  plane?: { axis: 0 | 1 | 2; at: number | string };
  /** An index into the times or frequencies. */
  frame?: number;
  quantity?: Quantity;
  log?: boolean;
  /** The name of an output to plot, in place of the field. */
  plot?: string;
}

export interface Exported {
  files: string[];
  /** Of the export itself. */
  warnings: Problem[];
}

/** `at` is in metres. */
export interface Section {
  axis: 0 | 1 | 2;
  at: number;
}

/** Without a `section`, a 3D model is cut through its middle. Without a `frame`, the strongest field is shown. */
export interface PictureView {
  section?: Section;
  frame?: number;
  quantity?: Quantity;
  log?: boolean;
}

/** What a field map's numbers stand for. */
export interface MapLayout {
  quantity: string;
  axes: string[];
  components: string[];
  /** Of the array, whose last index varies fastest. */
  shape: number[];
  order: string[];
  origin: number[];
  spacing: number[];
  units: Record<string, string>;
  times?: number[];
  frequencies?: number[];
  warnings: string[];
}

/** The solver's part in an export. Paths are absolute. `model` is the project's, which may have been renamed since the solve. */
export interface ExportCalls {
  /** The curves that a DXF file has of each body, as points in metres. Their first two coordinates are those of the plane. */
  outlines(model: Model, section: Section | null): Vector[][][];
  /** Gives the warnings, as does the next. */
  writeGeometry(path: string, model: Model, format: 'step' | 'stl' | 'dxf', section: Section | null): string[];
  /** Of the latest solution if `isSolved`, and else made afresh. */
  writeMesh(path: string, model: Model, isSolved: boolean, threads?: number): string[];
  writeFrame(path: string, model: Model, frame?: number): void;
  /** Without a `frame`, of all. */
  writeMap(path: string, grid: Grid, format: MapFormat, frame?: number): MapLayout;
  /** These three give SVG. */
  drawField(view: PictureView): string;
  drawBodies(): string;
  drawMesh(view: PictureView): string;
  meshShapes(): Pick<MeshFacts, 'size' | 'quality'>;
  writePng(path: string, svg: string): void;
}

/** For telling the bodies apart in pictures. */
export function bodyColour(body: number): string {
  const colours = ['#8fa3b8', '#e0975a', '#7fb685', '#d97b7b', '#a892cc', '#d9c45f', '#6fbfc9', '#c98fb3', '#a68a6d'];
  return colours[body % colours.length];
}
