// The dense blocks between leaves that are near each other.
import { integer, integersFrom, real, realsFrom, shareStart } from '../access';
import {
  curlTables,
  FLUX,
  fluxCount,
  imageAt,
  MASS,
  panelAt,
  POTENTIAL,
  potentialCount,
  side,
  squareAt,
  table,
  TRANSPOSED,
  useBases,
} from './bases';
import { integral, integratePair } from './integrate';
import { clearLanes, padded, setSingle, single, singlesFrom } from './lanes';
import { HANDEDNESS, ORIENTATION, RADIUS, SIGN, useIntegrand, useRules } from './pair';
import { Block, Leaf, WITH_D, WITH_K, WITH_KT, WITH_V } from './records';
import { addProduct, addTimes, addTransposedTimes } from './singles';
import { claim, recordAt, roomOf } from './tasks';

/**
 * The panels of a leaf against an image of those of another. A panel's unknowns belong to its leaf's `owners`, and for
 * each two of those `targets` holds the offset of their block, or -1, and its steps by row and by column.
 */
@unmanaged
@final
class NearTask {
  row: i32;
  column: i32;
  image: i32;
  targets: i32;
  columnOwners: i32;
}

/** Squares in a thread's room. */
const MOMENTS = 0;
const HALF_WAY = 3;
const LOCAL = 4;
const SOURCE_CURL = 8;
const TEST_CURLS = 11;
let squares: usize = 0;

/** `places` has, for each function of each panel, its owner (or -1) and its index there. */
// prettier-ignore
export function assembleNear(
  part: i32, _parts: i32, work: usize,
  order: i32, precision: f64, gauss: usize, ruleStarts: usize, rulePoints: usize, panels: usize, images: usize,
  tables: usize, leaves: usize, places: usize, tasks: usize, targets: usize, values: usize,
): void {
  useRules(order, precision, gauss, ruleStarts, rulePoints);
  useBases(order, tables);
  squares = useIntegrand(roomOf(work, part), potentialCount, potentialCount);
  clearLanes(squares, (TEST_CURLS * side * side) >> 2);
  const functions = fluxCount + potentialCount;
  for (let index = claim(work); index >= 0; index = claim(work)) {
    const task = recordAt<NearTask>(tasks, index);
    const rows = recordAt<Leaf>(leaves, task.row), columns = recordAt<Leaf>(leaves, task.column);
    const image = imageAt(images, task.image);
    const blocks = integersFrom(targets, task.targets);
    for (let a = rows.firstPanel; a < rows.endPanel; a++) {
      curlTables(squareAt(squares, TEST_CURLS + 3 * (a - rows.firstPanel)), panelAt(panels, a), images, 0);
    }
    for (let b = columns.firstPanel; b < columns.endPanel; b++) {
      curlTables(squareAt(squares, SOURCE_CURL), panelAt(panels, b), image, TRANSPOSED);
      const ofSource = integersFrom(places, 2 * functions * b);
      for (let a = max(rows.firstPanel, b); a < rows.endPanel; a++) {
        const ofTest = integersFrom(places, 2 * functions * a);
        if (!isWanted(blocks, task.columnOwners, ofTest, ofSource)) continue;
        const curl = squareAt(squares, TEST_CURLS + 3 * (a - rows.firstPanel));
        localMatrix(panelAt(panels, a), panelAt(panels, b), image, curl);
        if (a === b && task.image === 0) addHalfMass();
        scatter(values, blocks, task.columnOwners, ofTest, ofSource, a === b ? 0.5 : 1);
      }
    }
  }
}

function isWanted(blocks: usize, columnOwners: i32, ofTest: usize, ofSource: usize): bool {
  for (let i = fluxCount - 1; i < fluxCount + potentialCount; i++) {
    const row = integer(ofTest, 2 * i);
    for (let j = fluxCount - 1; j < fluxCount + potentialCount && row >= 0; j++) {
      const column = integer(ofSource, 2 * j);
      if (column >= 0 && integer(blocks, 3 * (row * columnOwners + column)) >= 0) return true;
    }
  }
  return false;
}

/** Four squares: V, K, Kᵀ and D. */
function localMatrix(test: usize, source: usize, image: usize, testCurl: usize): void {
  integratePair(test, source, image);
  const sign = real(image, SIGN);
  const factor = <f32>(0.25 / Math.PI / real(test, RADIUS));
  const forward = <f32>((0.25 / Math.PI) * sign * real(image, HANDEDNESS) * real(source, ORIENTATION));
  const backward = <f32>((-0.25 / Math.PI) * sign * real(test, ORIENTATION));
  const m = fluxCount;
  const n = potentialCount;
  const moments = squareAt(squares, MOMENTS);
  const forwards = squareAt(squares, MOMENTS + 1);
  const backwards = squareAt(squares, MOMENTS + 2);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) {
      setSingle(moments, i * side + j, factor * integral(0, i, j));
      if (i < m) setSingle(forwards, i * side + j, forward * integral(1, i, j));
      if (j < m) setSingle(backwards, i * side + j, backward * integral(2, i, j));
    }
  }
  clearLanes(squareAt(squares, LOCAL), side * side);
  for (let axis = 0; axis < 3; axis++) {
    addBetween(3, squareAt(testCurl, axis), n, moments, n, squareAt(squares, SOURCE_CURL + axis));
  }
  for (let i = 0; i < m && sign < 0; i++) {
    for (let j = 0; j < m; j++) setSingle(moments, i * side + j, -single(moments, i * side + j));
  }
  addBetween(0, table(FLUX), m, moments, m, table(FLUX + TRANSPOSED));
  addBetween(1, table(FLUX), m, forwards, n, table(POTENTIAL + TRANSPOSED));
  addBetween(2, table(POTENTIAL), n, backwards, m, table(FLUX + TRANSPOSED));
}

/** Adds left · moments · right to a local square. */
function addBetween(local: i32, left: usize, rows: i32, moments: usize, columns: i32, right: usize): void {
  const halfWay = squareAt(squares, HALF_WAY);
  clearLanes(halfWay, (padded(rows) * side) >> 2);
  addProduct(rows, columns, rows, halfWay, side, left, side, 1, moments, side);
  addProduct(rows, columns, columns, squareAt(squares, LOCAL + local), side, halfWay, side, 1, right, side);
}

/** The ½ ∫ χ ψ of K. It is scattered with half the weight, so K has it twice and Kᵀ not at all. */
function addHalfMass(): void {
  const K = squareAt(squares, LOCAL + 1);
  for (let k = 0; k < side * side; k++) setSingle(K, k, single(K, k) + single(table(MASS), k));
}

function scatter(values: usize, blocks: usize, columnOwners: i32, ofTest: usize, ofSource: usize, weight: f32): void {
  const m = fluxCount;
  const functions = m + potentialCount;
  for (let i = 0; i < functions; i++) {
    if (integer(ofTest, 2 * i) < 0) continue;
    const ofRow = integersFrom(blocks, 3 * columnOwners * integer(ofTest, 2 * i));
    const row = integer(ofTest, 2 * i + 1);
    const left = singlesFrom(squareAt(squares, i < m ? LOCAL : LOCAL + 2), side * (i < m ? i : i - m));
    const right = singlesFrom(left, side * side - m);
    for (let j = 0; j < functions; j++) {
      const owner = integer(ofSource, 2 * j);
      const target = integersFrom(ofRow, 3 * owner);
      if (owner < 0 || integer(target, 0) < 0) continue;
      const at = integer(target, 0) + row * integer(target, 1) + integer(ofSource, 2 * j + 1) * integer(target, 2);
      setSingle(values, at, single(values, at) + weight * single(j < m ? left : right, j));
    }
  }
}

/** Each part adds its blocks times x into a vector of `size` of its own, among `results`. */
// prettier-ignore
export function multiplyNear(
  part: i32, parts: i32, terms: i32, count: i32, blocks: usize, leaves: usize, values: usize,
  size: i32, x: usize, results: usize,
): void {
  const y = realsFrom(results, part * size);
  clearLanes(y, size >> 1);
  for (let index = shareStart(part, parts, count); index < shareStart(part + 1, parts, count); index++) {
    const block = recordAt<Block>(blocks, index);
    const t = recordAt<Leaf>(leaves, block.row), s = recordAt<Leaf>(leaves, block.column);
    // Bits 0 and 1 say whether the columns and the rows are potentials, so bit `quarter` of `terms` is that term.
    for (let quarter = 0; quarter < 4; quarter++) {
      const row = quarter & 2 ? t.fluxes : 0, column = quarter & 1 ? s.fluxes : 0;
      const rows = quarter & 2 ? t.potentials : t.fluxes, columns = quarter & 1 ? s.potentials : s.fluxes;
      const A = singlesFrom(values, block.offset + row * block.width + column);
      const i = t.start + row, j = s.start + column;
      if (terms & (1 << quarter)) addTimes(A, block.width, rows, columns, realsFrom(x, j), realsFrom(y, i));
      const mirrored = quarter === 0 ? WITH_V : quarter === 1 ? WITH_KT : quarter === 2 ? WITH_K : WITH_D;
      if (terms & mirrored) addTransposedTimes(A, block.width, rows, columns, realsFrom(x, i), realsFrom(y, j));
    }
  }
}
