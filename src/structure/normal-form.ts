// One spelling of a problem, so that recognisers need not know how its rows were scaled, signed or split.
import type { Pausing } from "../model/pausing.js";
import { inUsualShape, type Problem, transpose } from "../model/problem.js";
import { chooseComplements } from "./complements.js";
import { mergeTwins, type RowList } from "./twin-rows.js";

/**
 * The user's variables, under their own indices, and the same objective. Its rows are not the user's:
 * - each is `a·x <= rowUpper` or an equality, without fixed variables; a row of one variable has become a bound;
 * - its smallest coefficient of a non-binary variable, or of any if all are binary, is 1 or -1;
 * - none repeats another, and none is implied by the bounds;
 * - an equality that makes k of n literals true has k <= n / 2.
 */
export interface NormalForm extends Problem {
  /** Integer, with bounds 0 and 1. */
  readonly isBinary: Uint8Array;
  /** Binaries that stand for one minus the user's, because the rows that count them had them so. */
  readonly complemented: Int32Array;
}

interface Domains {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly isBinary: Uint8Array;
}

/** Whether two coefficients are the same but for the rounding of a scaled row. */
export function isClose(first: number, second: number): boolean {
  return Math.abs(first - second) <= 1e-9 * Math.max(1, Math.abs(first));
}

export function isEquality(form: Problem, row: number): boolean {
  return form.rowLower[row] === form.rowUpper[row];
}

/** A copy of the user's values in the normal form's terms, or the other way round. */
export function translated(form: NormalForm, values: Float64Array): Float64Array {
  const copy = values.slice();
  for (const j of form.complemented) copy[j] = 1 - copy[j];
  return copy;
}

/** Undefined where bounds alone show the problem to be infeasible. With `keepsOnes`, a row `x = 1` stays a row. */
export function* normalise(problem: Problem, keepsOnes = false): Pausing<NormalForm | undefined> {
  const { variableCount, isInteger } = problem;
  const domains = readDomains(problem, keepsOnes);
  if (!domains) return undefined;
  yield;
  const list = copyRows(problem, domains);
  if (!list) return undefined;
  yield;
  mergeTwins(list);
  yield;
  const complemented = chooseComplements(list, domains.isBinary);
  const cost = problem.cost.slice();
  let offset = problem.offset;
  for (const j of complemented) {
    offset += cost[j];
    cost[j] = 0 - cost[j];
  }
  const rowCount = list.count;
  const size = list.start[rowCount];
  const start = list.start.subarray(0, rowCount + 1);
  const rows = { start, index: list.index.subarray(0, size), value: list.value.subarray(0, size) };
  const rowUpper = list.rhs.subarray(0, rowCount);
  const rowLower = rowUpper.slice();
  for (let row = 0; row < rowCount; row++) if (!list.isEquality[row]) rowLower[row] = -Infinity;
  yield;
  const columns = transpose(rows, variableCount);
  const { lower, upper, isBinary } = domains;
  const parts = { variableCount, rowCount, cost, offset, lower, upper, isInteger, rowLower, rowUpper, columns, rows };
  return { ...inUsualShape(parts), isBinary, complemented };
}

/** Takes off the rounding that dividing a scaled row leaves on a whole number, if the user's row would not notice. */
function snapped(value: number, divisor: number): number {
  const whole = Math.round(value);
  return Math.abs(value - whole) <= Math.min(1e-8 / Math.abs(divisor), 1e-11 * (1 + Math.abs(value)))
    ? whole + 0
    : value;
}

/** The bounds, with those that are written as rows. */
function readDomains(problem: Problem, keepsOnes: boolean): Domains | undefined {
  const { start, index, value } = problem.rows;
  const [lower, upper] = [problem.lower.slice(), problem.upper.slice()];
  for (let row = 0; row < problem.rowCount; row++) {
    let entry = -1;
    let free = 0;
    let constant = 0;
    for (let k = start[row]; k < start[row + 1] && free < 2; k++) {
      if (problem.lower[index[k]] === problem.upper[index[k]]) constant += value[k] * problem.lower[index[k]];
      else {
        entry = k;
        free++;
      }
    }
    if (free !== 1) continue;
    const j = index[entry];
    const first = snapped((problem.rowLower[row] - constant) / value[entry], value[entry]);
    const second = snapped((problem.rowUpper[row] - constant) / value[entry], value[entry]);
    const [least, most] = value[entry] > 0 ? [first, second] : [second, first];
    if (keepsOnes && problem.isInteger[j] && least > 0 && lower[j] === 0 && upper[j] === 1) continue;
    lower[j] = Math.max(lower[j], problem.isInteger[j] ? Math.ceil(least - 1e-9) + 0 : least);
    upper[j] = Math.min(upper[j], problem.isInteger[j] ? Math.floor(most + 1e-9) : most);
  }
  const isBinary = new Uint8Array(problem.variableCount);
  for (let j = 0; j < problem.variableCount; j++) {
    if (lower[j] === Infinity || upper[j] === -Infinity) return undefined;
    if (lower[j] > upper[j] && !isClose(lower[j], upper[j])) return undefined;
    upper[j] = Math.max(lower[j], upper[j]);
    if (problem.isInteger[j] && lower[j] === 0 && upper[j] === 1) isBinary[j] = 1;
  }
  return { lower, upper, isBinary };
}

function emptyList({ rowCount, rowLower, rowUpper, rows }: Problem): RowList {
  let count = rowCount;
  let size = rows.start[rowCount];
  for (let row = 0; row < rowCount; row++) {
    if (rowLower[row] === -Infinity || rowUpper[row] === Infinity || rowLower[row] === rowUpper[row]) continue;
    count++;
    size += rows.start[row + 1] - rows.start[row];
  }
  return {
    count: 0,
    start: new Int32Array(count + 1),
    index: new Int32Array(size),
    value: new Float64Array(size),
    rhs: new Float64Array(count),
    isEquality: new Uint8Array(count),
  };
}

/** Each side of each row that can bind, scaled. A row left with one variable stays only if no bound has taken it. */
function copyRows(problem: Problem, { lower, upper, isBinary }: Domains): RowList | undefined {
  const { start, index, value } = problem.rows;
  const list = emptyList(problem);
  const append = (row: number, divisor: number, rhs: number, isEqual: boolean): void => {
    let size = list.start[list.count];
    for (let k = start[row]; k < start[row + 1]; k++) {
      if (lower[index[k]] === upper[index[k]]) continue;
      list.index[size] = index[k];
      list.value[size++] = snapped(value[k] / divisor, divisor) || value[k] / divisor;
    }
    list.rhs[list.count] = snapped(rhs / divisor, divisor);
    list.isEquality[list.count] = isEqual ? 1 : 0;
    list.start[++list.count] = size;
  };
  for (let row = 0; row < problem.rowCount; row++) {
    let constant = 0;
    let least = 0;
    let most = 0;
    let binaryUnit = Infinity;
    let otherUnit = Infinity;
    for (let k = start[row]; k < start[row + 1]; k++) {
      const j = index[k];
      const a = value[k];
      if (lower[j] === upper[j]) {
        constant += a * lower[j];
        continue;
      }
      least += a * (a > 0 ? lower[j] : upper[j]);
      most += a * (a > 0 ? upper[j] : lower[j]);
      if (isBinary[j]) binaryUnit = Math.min(binaryUnit, Math.abs(a));
      else otherUnit = Math.min(otherUnit, Math.abs(a));
    }
    const floor = problem.rowLower[row] - constant;
    const ceiling = problem.rowUpper[row] - constant;
    if (floor > Math.min(most, ceiling) + 1e-6 || ceiling < least - 1e-6) return undefined;
    const unit = otherUnit < Infinity ? otherUnit : binaryUnit;
    if (unit === Infinity) continue;
    if (floor === ceiling) {
      append(row, unit, ceiling, true);
      continue;
    }
    if (most > ceiling + 1e-11 * unit) append(row, unit, ceiling, false);
    if (least < floor - 1e-11 * unit) append(row, -unit, floor, false);
  }
  return list;
}
