// The arithmetic of substitution: the rows and the objective with each pivot replaced by its definition. It is done on
// copies first, and given up where round-off, weighed by how large each variable can be, would be noticed.
import type { Int } from "../model/int.js";
import type { SparseMatrix } from "../model/problem.js";
import { EPSILON, isCleanProduct, isExact, quotientError } from "./round-off.js";
import type { Workspace } from "./workspace.js";

/** A side or offset that moves further than this loses digits that matter. */
const LARGEST_SHIFT = 1e9;
/** When terms cancel to less than this share, but not to their round-off, what is left has few sure digits. */
const LEAST_SHARE_LEFT = 1e-7;

export interface Pivots {
  /** Per variable: the row that defines it, or -1, and its coefficient there. */
  readonly row: Int32Array;
  readonly coefficient: Float64Array;
  /** The most entries that the substitutions add. */
  growth: Int;
}

export class Expansion {
  private readonly rows: SparseMatrix;
  private readonly cost: Float64Array;
  private readonly rowError: Float64Array;
  private readonly slotOf: Int32Array;
  /** Stands in for a missing bound. */
  private readonly largestValue: number;
  private size = 0;
  /** Of the row being expanded. */
  private error = 0.5;

  constructor(
    private readonly space: Workspace,
    private readonly pivots: Pivots,
    private readonly isUnsafe: Uint8Array,
  ) {
    const index = new Int32Array(space.rows.start[space.rowCount] + pivots.growth);
    this.rows = { start: new Int32Array(space.rowCount + 1), index, value: new Float64Array(index.length) };
    this.cost = space.cost.slice();
    this.rowError = new Float64Array(space.rowCount);
    this.slotOf = new Int32Array(space.variableCount).fill(-1);
    this.largestValue = Math.max(
      largestFinite(space.lower),
      largestFinite(space.upper),
      largestFinite(space.rowLower),
      largestFinite(space.rowUpper),
    );
  }

  /** Returns false, having marked the pivots to blame, if there is too much round-off. */
  prepare(defined: Int32Array): boolean {
    const { space, pivots } = this;
    let isSafe = true;
    for (let row = 0; row < space.rowCount; row++) if (!this.expandRow(row)) isSafe = false;
    for (let at = 0; at < defined.length; at++) {
      const j = defined[at];
      if (space.cost[j] === 0) continue;
      const { start, index, value } = space.rows;
      this.error = 0;
      this.chargeShift(j, space.cost[j]);
      for (let k = start[pivots.row[j]]; k < start[pivots.row[j] + 1]; k++) {
        if (index[k] !== j)
          this.cost[index[k]] = this.combine(this.cost[index[k]], space.cost[j], j, index[k], value[k]);
      }
      if (this.error <= 10 * space.allowedError) continue;
      this.isUnsafe[j] = 1;
      isSafe = false;
    }
    space.work += 4 * this.rows.index.length;
    return isSafe;
  }

  commit(defined: Int32Array): void {
    const { space, pivots } = this;
    const { start, index, value } = space.columns;
    for (let at = 0; at < defined.length; at++) {
      const j = defined[at];
      const source = pivots.row[j];
      const side = space.rowUpper[source];
      for (let k = start[j]; k < start[j + 1]; k++) {
        if (index[k] === source) continue;
        space.shiftSide(index[k], 1, value[k] / pivots.coefficient[j], side);
        space.shiftSide(index[k], -1, value[k] / pivots.coefficient[j], side);
      }
      space.addToOffset(space.cost[j] / pivots.coefficient[j], side);
      space.define(j, source);
      space.widenRowByTerm(source, j, pivots.coefficient[j]);
      this.cost[j] = 0;
    }
    for (let row = 0; row < space.rowCount; row++) space.addError(row, this.rowError[row]);
    space.cost.set(this.cost);
    space.sweep(this.rows);
  }

  private expandRow(row: Int): boolean {
    const { space, pivots, rows, slotOf } = this;
    const { start, index, value } = space.rows;
    let hasPivot = false;
    for (let k = start[row]; k < start[row + 1]; k++) {
      const source = pivots.row[index[k]];
      if (source >= 0) hasPivot ||= source !== row;
      else {
        rows.index[this.size] = index[k];
        rows.value[this.size++] = value[k];
      }
    }
    rows.start[row + 1] = this.size;
    if (!hasPivot) return true;

    this.error = 0;
    for (let k = rows.start[row]; k < this.size; k++) slotOf[rows.index[k]] = k;
    for (let k = start[row]; k < start[row + 1]; k++)
      if (pivots.row[index[k]] >= 0) this.addDefinition(index[k], value[k]);
    for (let k = rows.start[row]; k < this.size; k++) slotOf[rows.index[k]] = -1;
    rows.start[row + 1] = this.size;
    this.rowError[row] = this.error;
    // An inequality can be widened unnoticed by the last place of its sides; a dropped row's are infinite.
    const smallerSide = Math.min(Math.abs(space.rowLower[row]), Math.abs(space.rowUpper[row]));
    const widening = space.rowLower[row] < space.rowUpper[row] ? EPSILON * smallerSide : 0;
    if (space.sideError[row] + this.error <= space.allowedError + widening) return true;
    this.blamePivotsOf(row);
    return false;
  }

  /** Only the continuous ones, if it has any: an integer's definition is of whole multiples, and seldom at fault. */
  private blamePivotsOf(row: Int): void {
    const { rows, isInteger } = this.space;
    let hasContinuous = false;
    for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
      hasContinuous ||= this.pivots.row[rows.index[k]] >= 0 && !isInteger[rows.index[k]];
    }
    for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
      const j = rows.index[k];
      if (this.pivots.row[j] >= 0 && !(hasContinuous && isInteger[j])) this.isUnsafe[j] = 1;
    }
  }

  private addDefinition(pivot: Int, coefficient: number): void {
    const { rows, slotOf } = this;
    const { start, index, value } = this.space.rows;
    const source = this.pivots.row[pivot];
    this.chargeShift(pivot, coefficient);
    for (let k = start[source]; k < start[source + 1]; k++) {
      const j = index[k];
      if (j === pivot) continue;
      if (slotOf[j] < 0) {
        slotOf[j] = this.size;
        rows.index[this.size++] = j;
      }
      rows.value[slotOf[j]] = this.combine(rows.value[slotOf[j]], coefficient, pivot, j, value[k]);
    }
  }

  /** Counts the error that the definition's side brings to a line where the pivot has this coefficient. */
  private chargeShift(pivot: Int, coefficient: number): void {
    const { space, pivots } = this;
    const side = Math.abs(space.rowUpper[pivots.row[pivot]]);
    const multiple = Math.abs(coefficient / pivots.coefficient[pivot]);
    this.error += multiple * space.sideError[pivots.row[pivot]];
    if (multiple * side > LARGEST_SHIFT) this.error = Infinity;
    if (!isCleanQuotient(coefficient, pivots.coefficient[pivot])) this.error += 3 * EPSILON * multiple * side;
  }

  /** The new coefficient of `j`, which has `term` in the definition, in a line where the pivot has `coefficient`. */
  private combine(old: number, coefficient: number, pivot: Int, j: Int, term: number): number {
    const divisor = this.pivots.coefficient[pivot];
    const isCopy = Math.abs(term) === Math.abs(divisor);
    const multiple = coefficient / divisor;
    const added = isCopy ? -coefficient * (term / divisor) : -multiple * term;
    const isClean = isCopy || (isCleanQuotient(coefficient, divisor) && isCleanProduct(multiple, term));
    const sum = old + added;
    if (isClean && (old === 0 || sum === 0 || (isExact(old) && isExact(added)))) return sum;
    const noise = 4 * EPSILON * (Math.abs(old) + Math.abs(added));
    const isCancelled = Math.abs(sum) <= noise;
    const error = isCancelled ? 2 * noise : additionError(old, added) + (isClean ? 0 : 4 * EPSILON * Math.abs(added));
    const bound = Math.max(-this.space.lower[j], this.space.upper[j]);
    this.error += error * (bound < Infinity ? bound : this.largestValue);
    if (isCancelled) return 0;
    if (Math.abs(sum) < LEAST_SHARE_LEFT * Math.abs(old)) this.error = Infinity;
    return sum;
  }
}

/** The error of `a + b` beyond its last place: what the addition rounds off, and the operands' own last places. */
function additionError(a: number, b: number): number {
  const sum = a + b;
  const partOfB = sum - a;
  const inherited = lastPlace(a) + lastPlace(b) - lastPlace(sum);
  return Math.abs(a - (sum - partOfB) + (b - partOfB)) + Math.max(0, inherited);
}

function lastPlace(value: number): number {
  return isExact(value) ? 0 : EPSILON * Math.abs(value);
}

function isCleanQuotient(dividend: number, divisor: number): boolean {
  return (
    Math.abs(divisor) === 1 ||
    Math.abs(dividend) === Math.abs(divisor) ||
    (isExact(dividend) && quotientError(dividend, 0, divisor) === 0)
  );
}

/** At least a thousand. */
function largestFinite(values: Float64Array): number {
  let largest = 1e3;
  for (let k = 0; k < values.length; k++) {
    const size = Math.abs(values[k]);
    if (size > largest && size < Infinity) largest = size;
  }
  return largest;
}
