// A scaled LP with a basis, and the steps that the primal and the dual simplex have in common. Each row has a logical
// variable, minus its activity, numbered after the columns: so `A x + s = 0`, and all that limits a point is bounds.
import type { Int } from "../../model/int.js";
import type { Problem, SparseMatrix } from "../../model/problem.js";
import { Factor } from "./factor.js";
import { scale } from "./scaling.js";
import type { Snapshot } from "./snapshot.js";
import { CANCELLED, SparseVector } from "./sparse-vector.js";

// A variable's state. For the first two, it is also the direction in which the variable can move.
export const AT_LOWER = 1;
export const AT_UPPER = -1;
export const FIXED = 0;
/** Not basic and at no bound. */
export const FREE = 2;
export const BASIC = 3;

/** A variable is put on a bound beyond this only if the optimum is there: it would drown all other values. */
export const FAR = 1e11;

export class Tableau {
  readonly rowCount: Int;
  readonly columnCount: Int;
  readonly rows: SparseMatrix;
  readonly columns: SparseMatrix;
  readonly rowFactor: Float64Array;
  readonly columnFactor: Float64Array;
  readonly factor: Factor;

  // By variable, logicals included.
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly trueCost: Float64Array;
  /** With the perturbations and shifts of the dual simplex. */
  readonly cost: Float64Array;
  readonly state: Int8Array;
  /** Of the variables that are not basic; 0 for the others. */
  readonly value: Float64Array;
  /** Not kept current for fixed variables. */
  readonly reducedCost: Float64Array;
  /** Steepest-edge weights of the basic variables. */
  readonly weight: Float64Array;

  // By position in the basis. The primal simplex may widen these bounds.
  readonly basic: Int32Array;
  readonly basicValue: Float64Array;
  readonly basicLower: Float64Array;
  readonly basicUpper: Float64Array;

  /** The entering column, the leaving row of the basis's inverse, and that row of the tableau by variable. */
  readonly column: SparseVector;
  readonly inverseRow: SparseVector;
  readonly row: SparseVector;
  /** What moves of nonbasic variables have added to `A x + s`, until the basic values follow. */
  readonly pending: SparseVector;

  primalTolerance = 1e-7;
  dualTolerance = 1e-7;
  hasAlteredCosts = false;
  iterations = 0.0;
  ownWork = 0.0;

  constructor(problem: Problem, columnFactor?: Float64Array) {
    const { rowCount, variableCount } = problem;
    const total = variableCount + rowCount;
    const scaling = scale(problem, columnFactor);
    this.rowCount = rowCount;
    this.columnCount = variableCount;
    this.rows = scaling.rows;
    this.columns = scaling.columns;
    this.rowFactor = scaling.rowFactor;
    this.columnFactor = scaling.columnFactor;
    this.factor = new Factor(this.columns, rowCount);
    this.lower = new Float64Array(total);
    this.upper = new Float64Array(total);
    this.trueCost = new Float64Array(total);
    this.cost = new Float64Array(total);
    this.state = new Int8Array(total).fill(BASIC, variableCount);
    this.value = new Float64Array(total);
    this.reducedCost = new Float64Array(total);
    this.weight = new Float64Array(total).fill(1);
    this.basic = new Int32Array(rowCount);
    this.basicValue = new Float64Array(rowCount);
    this.basicLower = new Float64Array(rowCount);
    this.basicUpper = new Float64Array(rowCount);
    this.column = new SparseVector(rowCount);
    this.inverseRow = new SparseVector(rowCount);
    this.row = new SparseVector(total);
    this.pending = new SparseVector(rowCount);
    for (let j = 0; j < variableCount; j++) {
      this.lower[j] = problem.lower[j] / this.columnFactor[j];
      this.upper[j] = problem.upper[j] / this.columnFactor[j];
    }
    for (let row = 0; row < rowCount; row++) {
      this.lower[variableCount + row] = -problem.rowUpper[row] * this.rowFactor[row];
      this.upper[variableCount + row] = -problem.rowLower[row] * this.rowFactor[row];
      this.basic[row] = variableCount + row;
    }
    this.ownWork = 6 * (this.rows.index.length + total) + 2000;
  }

  get work(): number {
    return this.ownWork + this.factor.work;
  }

  transfer(snapshot: Snapshot): void {
    this.factor.transfer(snapshot);
    this.hasAlteredCosts = snapshot.flag(this.hasAlteredCosts);
    if (this.hasAlteredCosts) snapshot.floats(this.cost);
    else this.cost.set(this.trueCost);
    snapshot.floats(this.lower);
    snapshot.floats(this.upper);
    snapshot.floats(this.value);
    snapshot.floats(this.reducedCost);
    snapshot.floats(this.weight);
    snapshot.floats(this.basicValue);
    snapshot.states(this.state);
    snapshot.ints(this.basic);
  }

  /** Makes a variable nonbasic on the bound that `side` names, or failing that where it can be. */
  place(j: Int, side: Int): void {
    const lower = this.lower[j];
    const upper = this.upper[j];
    const old = this.value[j];
    const hasLower = lower > -FAR || lower === old;
    const hasUpper = upper < FAR || upper === old;
    let state = FREE;
    if (lower === upper) state = FIXED;
    else if (hasUpper && (side === AT_UPPER || !hasLower)) state = AT_UPPER;
    else if (hasLower) state = AT_LOWER;
    this.state[j] = state;
    this.value[j] = state === FREE ? 0 : state === AT_UPPER ? upper : lower;
  }

  /** Like `place` for a variable that is nonbasic already, and leaves the change in `pending`. */
  move(j: Int, side: Int): void {
    const old = this.value[j];
    this.place(j, side);
    if (this.value[j] !== old) this.addColumn(this.pending, j, this.value[j] - old);
  }

  addColumn(vector: SparseVector, j: Int, multiple: number): void {
    if (j >= this.columnCount) {
      vector.add(j - this.columnCount, multiple);
      return;
    }
    const { start, index, value } = this.columns;
    const last = start[j + 1];
    for (let k = start[j]; k < last; k++) vector.add(index[k], multiple * value[k]);
    this.ownWork += 2 + last - start[j];
  }

  /** Factors the basis, mending it if it is singular. The basic values must be computed again. */
  refactor(): void {
    const { basic, state } = this;
    if (this.factor.factor(basic, basic.length)) {
      for (let j = 0; j < state.length; j++) if (state[j] === BASIC) this.place(j, AT_LOWER);
      for (let position = 0; position < basic.length; position++) {
        state[basic[position]] = BASIC;
        this.value[basic[position]] = 0;
        this.weight[basic[position]] = 1;
      }
    }
    this.loadBasicBounds();
  }

  loadBasicBounds(): void {
    const { basic, basicLower, basicUpper, lower, upper } = this;
    for (let position = 0; position < basic.length; position++) {
      basicLower[position] = lower[basic[position]];
      basicUpper[position] = upper[basic[position]];
    }
    this.ownWork += basic.length;
  }

  computePrimal(): void {
    const { pending, value } = this;
    pending.clear();
    for (let j = 0; j < value.length; j++) if (value[j] !== 0) this.addColumn(pending, j, value[j]);
    this.basicValue.fill(0);
    this.ownWork += value.length;
    this.applyPending();
  }

  applyPending(): void {
    const { pending, basicValue } = this;
    if (pending.count === 0) return;
    this.factor.solve(pending, false);
    for (let k = 0; k < pending.count; k++) basicValue[pending.index[k]] -= pending.value[pending.index[k]];
    pending.clear();
  }

  /** Leaves the duals for these costs in `inverseRow`. */
  solveForDuals(cost: Float64Array): void {
    const { inverseRow: duals, basic } = this;
    duals.clear();
    for (let position = 0; position < basic.length; position++) {
      if (cost[basic[position]] !== 0) duals.add(position, cost[basic[position]]);
    }
    this.factor.solveTransposed(duals, false);
    this.ownWork += basic.length;
  }

  computeDual(): void {
    const { inverseRow: duals, reducedCost, basic, columnCount } = this;
    const { start, index, value } = this.rows;
    this.solveForDuals(this.cost);
    reducedCost.set(this.cost);
    let work = reducedCost.length >> 1;
    for (let at = 0; at < duals.count; at++) {
      const row = duals.index[at];
      const dual = duals.value[row];
      const last = start[row + 1];
      for (let k = start[row]; k < last; k++) reducedCost[index[k]] -= dual * value[k];
      reducedCost[columnCount + row] -= dual;
      work += last - start[row];
    }
    for (let position = 0; position < basic.length; position++) reducedCost[basic[position]] = 0;
    this.ownWork += work;
  }

  /** How far a nonbasic variable's reduced cost is on the wrong side of zero. */
  dualInfeasibility(j: Int): number {
    const state = this.state[j];
    return state === FREE ? Math.abs(this.reducedCost[j]) : state === BASIC ? 0 : -state * this.reducedCost[j];
  }

  objective(): number {
    const { cost, value, basic, basicValue } = this;
    let sum = 0.0;
    for (let j = 0; j < value.length; j++) sum += cost[j] * value[j];
    for (let position = 0; position < basic.length; position++) sum += cost[basic[position]] * basicValue[position];
    this.ownWork += value.length;
    return sum;
  }

  computeColumn(j: Int): void {
    this.column.clear();
    this.addColumn(this.column, j, 1);
    this.factor.solve(this.column, true);
  }

  computeInverseRow(position: Int): void {
    this.inverseRow.clear();
    this.inverseRow.add(position, 1);
    this.factor.solveTransposed(this.inverseRow, true);
  }

  /** From `inverseRow`, for the variables that can move. */
  computeRow(): void {
    const { inverseRow, row, state, columnCount } = this;
    const { start } = this.rows;
    row.clear();
    let entries = 0;
    for (let k = 0; k < inverseRow.count; k++) entries += start[inverseRow.index[k] + 1] - start[inverseRow.index[k]];
    if (3 * entries > this.rows.index.length + columnCount) this.multiplyByColumns();
    else this.multiplyByRows(entries);
    for (let k = 0; k < inverseRow.count; k++) {
      const at = inverseRow.index[k];
      const logical = columnCount + at;
      if (state[logical] === BASIC || state[logical] === FIXED) continue;
      row.index[row.count++] = logical;
      row.value[logical] = inverseRow.value[at];
    }
    this.ownWork += 3 * inverseRow.count;
  }

  private multiplyByColumns(): void {
    const { state, columnCount } = this;
    const { start, index, value } = this.columns;
    const { value: result, index: listed } = this.row;
    const multipliers = this.inverseRow.value;
    let count = 0;
    let work = columnCount;
    for (let j = 0; j < columnCount; j++) {
      if (state[j] === BASIC || state[j] === FIXED) continue;
      let sum = 0.0;
      const last = start[j + 1];
      for (let k = start[j]; k < last; k++) sum += multipliers[index[k]] * value[k];
      work += last - start[j];
      if (Math.abs(sum) < 1e-14) continue;
      result[j] = sum;
      listed[count++] = j;
    }
    this.row.count = count;
    this.ownWork += work;
  }

  private multiplyByRows(entries: number): void {
    const { state, inverseRow } = this;
    const { start, index, value } = this.rows;
    const { value: result, index: listed } = this.row;
    let count = 0;
    for (let at = 0; at < inverseRow.count; at++) {
      const row = inverseRow.index[at];
      const multiplier = inverseRow.value[row];
      for (let k = start[row], last = start[row + 1]; k < last; k++) {
        const j = index[k];
        const old = result[j];
        if (old === 0) listed[count++] = j;
        const sum = old + multiplier * value[k];
        result[j] = sum === 0 ? CANCELLED : sum;
      }
    }
    let kept = 0;
    for (let k = 0; k < count; k++) {
      const j = listed[k];
      if (state[j] === BASIC || state[j] === FIXED || Math.abs(result[j]) < 1e-14) result[j] = 0;
      else listed[kept++] = j;
    }
    this.row.count = kept;
    this.ownWork += entries + 2 * count;
  }

  /** Whether the row and the column agree on their common entry, which they do not once the factors have decayed. */
  isPivotReliable(position: Int, entering: Int): boolean {
    const pivot = this.column.value[position];
    const slack = this.factor.updateCount === 0 ? 1e-3 : 1e-7;
    return Math.abs(pivot - this.row.value[entering]) < slack * Math.abs(pivot);
  }

  /**
   * Exchanges two variables and updates the reduced costs; the other basic values are the caller's to update.
   * `row` and `column` must be theirs. The one that leaves stays at `leavingValue`.
   */
  pivot(position: Int, entering: Int, enteringValue: number, leavingSide: Int, leavingValue: number): void {
    const { row, reducedCost } = this;
    const leaving = this.basic[position];
    const step = reducedCost[entering] / row.value[entering];
    if (step !== 0) for (let k = 0; k < row.count; k++) reducedCost[row.index[k]] -= step * row.value[row.index[k]];
    reducedCost[entering] = 0;
    reducedCost[leaving] = -step;
    this.state[leaving] = this.lower[leaving] === this.upper[leaving] ? FIXED : leavingSide;
    this.value[leaving] = leavingValue;
    this.state[entering] = BASIC;
    this.value[entering] = 0;
    this.basic[position] = entering;
    this.basicValue[position] = enteringValue;
    this.basicLower[position] = this.lower[entering];
    this.basicUpper[position] = this.upper[entering];
    this.factor.update(position, this.column.value[position]);
    this.iterations++;
    this.ownWork += 150 + row.count;
  }
}

/** A fixed number from 0 to 1 for each variable, so that perturbations need no generator. */
export function jitter(j: Int): number {
  const mixed = Math.imul(j + 1, 0x9e3779b1);
  return (Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) >>> 8) / 16777216;
}
