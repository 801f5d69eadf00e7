// The charges on a cluster's skeleton that stand for its sources. With X the skeleton and Y its proxies, a source whose
// potentials at Y are f has the charges Φ(Y, X)⁻¹ f. A leaf's matrix has a row for each point, and five parts: its fluxes
// as charges, its potentials as dipoles, and the three components of their currents. A parent's sources
// are its children's points.
import { integer, integersFrom, real, realsFrom, setReal } from '../access';
import {
  curlTables,
  FLUX,
  fluxCount,
  panelAt,
  POTENTIAL,
  potentialCount,
  side,
  squareAt,
  table,
  useBases,
} from './bases';
import { degreeAt } from './integrate';
import { clearLanes, setSingle, single, singlesFrom } from './lanes';
import { HIGHEST_DEGREE, order, ORIENTATION, RADIUS, triangleRule, useRules } from './pair';
import { Leaf, MARGIN, Skeleton } from './records';
import { addScaledReals } from './singles';
import { boxAt, inverseDistance, listOfChild, panelAxis, pointsOf } from './skeletons';
import { claim, recordAt, roomOf } from './tasks';

/** `positions` has, for each function of each panel, its place in a vector. */
export function buildClusterBases(
  part: i32,
  _parts: i32,
  work: usize,
  elementOrder: i32,
  precision: f64,
  gauss: usize,
  ruleStarts: usize,
  rulePoints: usize,
  panels: usize,
  images: usize,
  tables: usize,
  leafCount: i32,
  leaves: usize,
  positions: usize,
  reachStart: usize,
  reach: usize,
  boxes: usize,
  most: i32,
  chosen: usize,
  skeletons: usize,
  coordinates: usize,
  matrices: usize,
): void {
  useRules(elementOrder, precision, gauss, ruleStarts, rulePoints);
  useBases(elementOrder, tables);
  const curls = roomOf(work, part),
    room = squareAt(curls, 3);
  const moments = realsFrom(room, 6 * most + 16),
    fields = realsFrom(moments, 2 * side * most);
  for (let cluster = claim(work); cluster >= 0; cluster = claim(work)) {
    const skeleton = recordAt<Skeleton>(skeletons, cluster),
      rank = skeleton.rank;
    if (rank === 0) continue;
    const box = boxAt(boxes, cluster),
      points = pointsOf(chosen, most, cluster),
      proxies = realsFrom(points, 3 * most);
    for (let k = 0; k < 3 * rank; k++)
      setSingle(coordinates, 3 * skeleton.start + (k % 3) * rank + k / 3, <f32>real(points, k));
    const matrix = singlesFrom(matrices, skeleton.offset);

    if (cluster < leafCount) {
      let count = 0;
      for (let child = 2 * cluster; child < 2 * cluster + 2; child++) {
        const childRank = recordAt<Skeleton>(skeletons, child).rank;
        listOfChild(realsFrom(room, 3 * count), childRank, pointsOf(chosen, most, child), boxAt(boxes, child), box);
        count += childRank;
      }
      for (let k = 0; k < count * rank; k++) {
        setReal(fields, k, inverseDistance(realsFrom(room, 3 * (k / rank)), realsFrom(proxies, 3 * (k % rank))));
      }
      copyCharges(matrix, solveForCharges(fields, count, rank, points, proxies), rank, count, 0, count);
      continue;
    }

    const leaf = recordAt<Leaf>(leaves, cluster - leafCount),
      count = leaf.fluxes + 4 * leaf.potentials;
    clearLanes(fields, (count * rank) >> 1);
    for (let k = integer(reachStart, cluster - leafCount); k < integer(reachStart, cluster - leafCount + 1); k++) {
      const panel = panelAt(panels, integer(reach, k));
      panelMoments(moments, panel, box, proxies, rank, room);
      curlTables(curls, panel, images, 0);
      addFields(
        fields,
        leaf,
        integersFrom(positions, (fluxCount + potentialCount) * integer(reach, k)),
        moments,
        curls,
        rank,
      );
    }
    const charges = solveForCharges(fields, count, rank, points, proxies);
    copyCharges(matrix, charges, rank, count, 0, leaf.fluxes);
    for (let first = leaf.fluxes; first < count; first += leaf.potentials) {
      copyCharges(singlesFrom(matrix, rank * first), charges, rank, count, first, leaf.potentials);
    }
  }
}

/** For each monomial, its potentials at the proxies as a layer of charge, and then as one of dipoles. */
function panelMoments(moments: usize, panel: usize, box: usize, proxies: usize, rank: i32, room: usize): void {
  const degree = min(degreeAt(<f32>(1 + real(box, MARGIN) / real(panel, RADIUS))), HIGHEST_DEGREE);
  const kernels = realsFrom(room, 10);
  clearLanes(moments, potentialCount * rank);
  for (let at = triangleRule(degree); at < triangleRule(degree + 1); at += 12) {
    const xi = <f64>single(at, 0);
    const eta = <f64>single(at, 1);
    // Central differences are exact for a quadratic.
    for (let axis = 0; axis < 3; axis++) {
      setReal(room, axis, panelAxis(panel, axis, xi, eta) - real(box, axis));
      setReal(room, 3 + axis, panelAxis(panel, axis, xi + 0.5, eta) - panelAxis(panel, axis, xi - 0.5, eta));
      setReal(room, 6 + axis, panelAxis(panel, axis, xi, eta + 0.5) - panelAxis(panel, axis, xi, eta - 0.5));
    }
    const nx = real(panel, ORIENTATION) * (real(room, 4) * real(room, 8) - real(room, 5) * real(room, 7));
    const ny = real(panel, ORIENTATION) * (real(room, 5) * real(room, 6) - real(room, 3) * real(room, 8));
    const nz = real(panel, ORIENTATION) * (real(room, 3) * real(room, 7) - real(room, 4) * real(room, 6));
    for (let j = 0; j < rank; j++) {
      const x = real(proxies, 3 * j) - real(room, 0);
      const y = real(proxies, 3 * j + 1) - real(room, 1);
      const z = real(proxies, 3 * j + 2) - real(room, 2);
      const inverse = 1 / sqrt(x * x + y * y + z * z);
      setReal(kernels, j, inverse);
      setReal(kernels, rank + j, (x * nx + y * ny + z * nz) * inverse * inverse * inverse);
    }
    for (let total = 0, next = 0; total <= order; total++) {
      for (let k = 0; k <= total; k++, next++) {
        let monomial = <f64>single(at, 2);
        for (let power = 0; power < total; power++) monomial *= (power < k ? eta : xi) - 1.0 / 3;
        addScaledReals(2 * rank, monomial, kernels, realsFrom(moments, 2 * rank * next));
      }
    }
  }
}

function addFields(fields: usize, leaf: Leaf, positions: usize, moments: usize, curls: usize, rank: i32): void {
  for (let i = 0; i < fluxCount + potentialCount; i++) {
    const place = integer(positions, i) - leaf.start;
    if (place < 0 || place >= leaf.fluxes + leaf.potentials) continue;
    const field = realsFrom(fields, place * rank);
    if (i < fluxCount) addCombination(field, table(FLUX), i, moments, rank);
    else addCombination(field, table(POTENTIAL), i - fluxCount, realsFrom(moments, rank), rank);
    for (let axis = 0; axis < 3 && i >= fluxCount; axis++) {
      addCombination(
        realsFrom(field, (axis + 1) * leaf.potentials * rank),
        squareAt(curls, axis),
        i - fluxCount,
        moments,
        rank,
      );
    }
  }
}

function addCombination(field: usize, coefficients: usize, row: i32, moments: usize, rank: i32): void {
  for (let k = 0; k < potentialCount; k++) {
    const coefficient = single(coefficients, row * side + k);
    if (coefficient !== 0) addScaledReals(rank, coefficient, realsFrom(moments, 2 * rank * k), field);
  }
}

/** Eliminates in [Φ(Y, X), fieldsᵀ], whose pivots cross approximation has put in order. Returns that array. */
function solveForCharges(fields: usize, count: i32, rank: i32, points: usize, proxies: usize): usize {
  const rows = realsFrom(fields, count * rank);
  const width = rank + count;
  for (let j = 0; j < rank; j++) {
    const row = realsFrom(rows, j * width);
    for (let i = 0; i < rank; i++)
      setReal(row, i, inverseDistance(realsFrom(proxies, 3 * j), realsFrom(points, 3 * i)));
    for (let i = 0; i < count; i++) setReal(row, rank + i, real(fields, i * rank + j));
    for (let i = 0; i < j; i++) {
      const pivotRow = realsFrom(rows, i * width);
      const first = i & ~1;
      addScaledReals(
        width - first,
        -real(row, i) / real(pivotRow, i),
        realsFrom(pivotRow, first),
        realsFrom(row, first),
      );
    }
  }
  for (let j = rank - 1; j >= 0; j--) {
    const row = realsFrom(rows, j * width);
    for (let i = j + 1; i < rank; i++)
      addScaledReals(count, -real(row, i), realsFrom(rows, i * width + rank), realsFrom(row, rank));
    const reciprocal = 1 / real(row, j);
    for (let i = rank; i < width; i++) setReal(row, i, reciprocal * real(row, i));
  }
  return rows;
}

function copyCharges(to: usize, rows: usize, rank: i32, count: i32, first: i32, columns: i32): void {
  for (let j = 0; j < rank; j++) {
    for (let i = 0; i < columns; i++)
      setSingle(to, j * columns + i, <f32>real(rows, j * (rank + count) + rank + first + i));
  }
}
