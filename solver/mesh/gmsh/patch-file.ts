/** Gmsh's scripts cannot make a surface from control points, so a Bézier patch goes through a file in OpenCASCADE's BREP format. */
import { bezierOver, mapGrid, raiseDegree } from '../../../src/project/bezier.ts';
import { controlPoints, pointOver } from '../../../src/project/free-faces.ts';
import type { FreeFace, Vector } from '../../../src/project/model.ts';
import { scale } from '../../../src/project/vector.ts';

const TOLERANCE = '1e-07';
/** A patch goes on beyond its rectangle by this share, so that it cuts cleanly through the sides of its prism. */
const OVERHANG = 0.01;

/** At least two rows of two. */
function polesOf(face: FreeFace): Vector[][] {
  const widened = (line: number[]): number[] =>
    bezierOver(line.length > 1 ? line : raiseDegree(line), -OVERHANG, 1 + OVERHANG);
  return controlPoints({
    ...face,
    origin: pointOver(face, -OVERHANG, -OVERHANG, 0),
    sides: face.sides.map((side) => scale(side, 1 + 2 * OVERHANG)),
    offsets: mapGrid(face.offsets, widened),
  });
}

/** The lines of a file with one face. `point` writes a point as three numbers. */
export function patchFile(face: FreeFace, point: (at: Vector) => string): string[] {
  const poles = polesOf(face);
  const column = (j: number): Vector[] => poles.map((row) => row.at(j)!);
  // The edges v = 0, u = 1, v = 1 and u = 0, with their start and direction in (u, v), and their corners.
  const edges = [
    { controls: column(0), line: '0 0 1 0', corners: [0, 1] },
    { controls: poles.at(-1)!, line: '1 0 0 1', corners: [1, 2] },
    { controls: column(-1), line: '0 1 1 0', corners: [3, 2] },
    { controls: poles[0], line: '0 0 0 1', corners: [0, 3] },
  ];
  const corners = [poles[0][0], poles.at(-1)![0], poles.at(-1)!.at(-1)!, poles[0].at(-1)!];
  // Shapes are numbered backwards from the last: corners 10 to 7, edges 6 to 3, the wire 2 and the face 1.
  return [
    'DBRep_DrawableShape',
    'CASCADE Topology V1, (c) Matra-Datavision',
    'Locations 0',
    'Curve2ds 4',
    ...edges.map(({ line }) => `1 ${line}`),
    'Curves 4',
    ...edges.flatMap(({ controls }) => [`6 0 ${controls.length - 1}`, ...controls.map(point)]),
    'Polygon3D 0',
    'PolygonOnTriangulations 0',
    'Surfaces 1',
    `8 0 0 ${poles.length - 1} ${poles[0].length - 1}`,
    ...poles.map((row) => row.map(point).join(' ')),
    'Triangulations 0',
    'TShapes 10',
    ...corners.flatMap((corner) => ['Ve', TOLERANCE, point(corner), '0 0', '0101101', '*']),
    ...edges.flatMap(({ corners: [from, to] }, k) => [
      'Ed',
      `${TOLERANCE} 1 1 0`,
      `1 ${k + 1} 0 0 1`,
      `2 ${k + 1} 1 0 0 1`,
      '0',
      '0101000',
      `+${10 - from} 0 -${10 - to} 0 *`,
    ]),
    ...['Wi', '0101100', '+6 0 +5 0 -4 0 -3 0 *'],
    ...['Fa', `0 ${TOLERANCE} 1 0`, '', '0101000', '+2 0 *'],
    '+1 0',
  ];
}
