// The primal simplex, with Devex pricing and Harris's ratio test, from a basis that is primal feasible. Rather than step
// backwards it lets a variable leave a little past its bound; the caller puts such variables back.
import type { Int } from "../../model/int.js";
import { AT_LOWER, AT_UPPER, FAR, FREE, jitter, type Tableau } from "./tableau.js";

export type PrimalEnd = "optimal" | "unbounded" | "paused" | "failed";

/** Bounds are perturbed after this many steps in a row that gain nothing. */
const DEGENERATE_STEPS = 30;
const LEAST_PIVOT = 1e-9;
const MOST_SETBACKS = 50;
/** Of a long list of candidates, a step prices only this many and a share. */
const COLUMNS_PRICED = 600;

export class PrimalSimplex {
  /** After "unbounded": the variable whose `column` is the ray, and the way that it moves. */
  rayVariable = 0;
  rayDirection = 0;
  private readonly weights: Float64Array;
  /** Variables whose reduced costs may have the wrong sign. */
  private readonly listed: Int32Array;
  private readonly isListed: Uint8Array;
  private listedCount = 0;
  private cursor = 0;
  private degenerateSteps = 0;
  private isPerturbed = false;
  private setbacks = 0;

  constructor(private readonly tableau: Tableau) {
    this.weights = new Float64Array(tableau.state.length);
    this.listed = new Int32Array(tableau.state.length);
    this.isListed = new Uint8Array(tableau.state.length);
  }

  begin(): void {
    this.weights.fill(1);
    this.degenerateSteps = 0;
    this.isPerturbed = false;
    this.setbacks = 0;
    this.settle();
  }

  run(workLimit: number, iterationLimit: number): PrimalEnd {
    const { tableau } = this;
    for (;;) {
      if (tableau.factor.isWorn) this.rebuild();
      const entering = this.chooseColumn();
      if (entering < 0) return "optimal";
      if (tableau.iterations >= iterationLimit || tableau.work >= workLimit) return "paused";
      if (!this.step(entering)) return "unbounded";
      if (this.setbacks > MOST_SETBACKS) return "failed";
    }
  }

  private rebuild(): void {
    const { tableau } = this;
    tableau.refactor();
    tableau.computePrimal();
    tableau.computeDual();
    this.settle();
  }

  /** Makes the basis primal feasible, and lists the variables that are not dual feasible. */
  private settle(): void {
    for (let position = 0; position < this.tableau.rowCount; position++) this.widen(position);
    for (let j = 0; j < this.isListed.length; j++) this.listIfAttractive(j);
    this.tableau.ownWork += this.isListed.length;
  }

  /** A variable between its bounds is moved even for no gain, so that the end is a vertex. */
  private attraction(j: Int): number {
    const { tableau } = this;
    const rate = tableau.dualInfeasibility(j);
    const isBetween = tableau.state[j] === FREE && (tableau.lower[j] > -FAR || tableau.upper[j] < FAR);
    return isBetween ? Math.max(rate, 2 * tableau.dualTolerance) : rate;
  }

  private directionOf(j: Int): Int {
    const { reducedCost, dualTolerance, value, lower, upper } = this.tableau;
    if (Math.abs(reducedCost[j]) > dualTolerance) return reducedCost[j] < 0 ? 1 : -1;
    return upper[j] - value[j] < value[j] - lower[j] ? 1 : -1;
  }

  private listIfAttractive(j: Int): void {
    if (this.isListed[j] === 1 || !(this.attraction(j) > this.tableau.dualTolerance)) return;
    this.isListed[j] = 1;
    this.listed[this.listedCount++] = j;
  }

  /** Takes in the variable's value, and when perturbing leaves some room besides. */
  private widen(position: Int): void {
    const { basic, basicValue, basicLower, basicUpper, primalTolerance } = this.tableau;
    const isPerturbed = this.isPerturbed && basicLower[position] < basicUpper[position];
    const room = isPerturbed ? 5 * primalTolerance * (1 + jitter(basic[position])) : 0;
    basicLower[position] = Math.min(basicLower[position], basicValue[position] - room);
    basicUpper[position] = Math.max(basicUpper[position], basicValue[position] + room);
  }

  private chooseColumn(): Int {
    const { tableau, weights, listed } = this;
    let best = -1;
    let bestMerit = 0.0;
    let at = this.cursor;
    const quota = Math.min(this.listedCount, COLUMNS_PRICED + (this.listedCount >> 4));
    for (let left = quota; left > 0 && this.listedCount > 0; ) {
      if (at >= this.listedCount) at = 0;
      const j = listed[at];
      const rate = this.attraction(j);
      if (!(rate > tableau.dualTolerance)) {
        this.isListed[j] = 0;
        listed[at] = listed[--this.listedCount];
        if (left > this.listedCount) left = this.listedCount;
        continue;
      }
      if (best < 0 || rate * rate > bestMerit * weights[j]) {
        best = j;
        bestMerit = (rate * rate) / weights[j];
      }
      at++;
      left--;
    }
    this.cursor = quota < this.listedCount ? at : 0;
    tableau.ownWork += 2 * quota;
    return best;
  }

  /** How far the variable at this position can go while it falls by `rate` a unit. */
  private roomAt(position: Int, rate: number): number {
    const { basicValue, basicLower, basicUpper } = this.tableau;
    return rate > 0 ? basicValue[position] - basicLower[position] : basicUpper[position] - basicValue[position];
  }

  /** -1 if no basic variable stops the step within `longest`. */
  private chooseRow(direction: number, longest: number, leastPivot: number): Int {
    const { column, primalTolerance } = this.tableau;
    let limit = Infinity;
    for (let k = 0; k < column.count; k++) {
      const rate = direction * column.value[column.index[k]];
      if (Math.abs(rate) < leastPivot) continue;
      limit = Math.min(limit, Math.max(0, this.roomAt(column.index[k], rate) + primalTolerance) / Math.abs(rate));
    }
    this.tableau.ownWork += 5 * column.count;
    if (limit >= longest) return -1;
    let best = -1;
    let largest = leastPivot;
    for (let k = 0; k < column.count; k++) {
      const rate = direction * column.value[column.index[k]];
      if (Math.abs(rate) < largest || this.roomAt(column.index[k], rate) / Math.abs(rate) > limit) continue;
      best = column.index[k];
      largest = Math.abs(rate);
    }
    return best;
  }

  /** Returns false if nothing stops the entering variable. */
  private step(entering: Int): boolean {
    const { tableau } = this;
    const { column, value, basicValue } = tableau;
    const direction = this.directionOf(entering);
    const farBound = direction > 0 ? tableau.upper[entering] : tableau.lower[entering];
    const longest = Math.abs(farBound - value[entering]);
    tableau.computeColumn(entering);
    let position = this.chooseRow(direction, longest, LEAST_PIVOT);
    // Over a long step, even a tiny entry adds up.
    if (position < 0 && longest > 1e3) position = this.chooseRow(direction, longest, 1e-12);
    if (position < 0 && longest === Infinity) {
      this.rayVariable = entering;
      this.rayDirection = direction;
      if (tableau.factor.updateCount === 0) return false;
      this.rebuild();
    } else if (position < 0) {
      this.moveBasics(direction * longest);
      value[entering] = farBound;
      tableau.state[entering] = direction > 0 ? AT_UPPER : AT_LOWER;
      tableau.iterations++;
    } else if (this.prepareRow(position, entering)) {
      const rate = direction * column.value[position];
      const length = Math.max(0, this.roomAt(position, rate)) / Math.abs(rate);
      this.moveBasics(direction * length);
      this.updateWeights(position, entering);
      const side = rate > 0 ? AT_LOWER : AT_UPPER;
      const bound = rate > 0 ? tableau.basicLower[position] : tableau.basicUpper[position];
      const leavingValue = length > 0 ? bound : basicValue[position];
      const leaving = tableau.basic[position];
      tableau.pivot(position, entering, value[entering] + direction * length, side, leavingValue);
      this.listIfAttractive(leaving);
      for (let k = 0; k < tableau.row.count; k++) this.listIfAttractive(tableau.row.index[k]);
      this.widen(position);
      this.degenerateSteps = length > 1e-12 ? 0 : this.degenerateSteps + 1;
      if (this.degenerateSteps === DEGENERATE_STEPS) this.perturb();
    }
    return true;
  }

  /** Computes the pivot's row, and returns whether the pivot can be trusted. */
  private prepareRow(position: Int, entering: Int): boolean {
    const { tableau } = this;
    tableau.computeInverseRow(position);
    tableau.computeRow();
    const isFresh = tableau.factor.updateCount === 0;
    const isSizeable = isFresh || Math.abs(tableau.column.value[position]) > 1e-7;
    if (isSizeable && tableau.isPivotReliable(position, entering)) return true;
    if (!isFresh) this.rebuild();
    else {
      this.weights[entering] *= 1e12;
      this.setbacks++;
    }
    return false;
  }

  private moveBasics(step: number): void {
    const { column, basicValue } = this.tableau;
    for (let k = 0; k < column.count; k++) basicValue[column.index[k]] -= step * column.value[column.index[k]];
  }

  private updateWeights(position: Int, entering: Int): void {
    const { weights, tableau } = this;
    const { row } = tableau;
    const pivotWeight = weights[entering] / row.value[entering] ** 2;
    for (let k = 0; k < row.count; k++) {
      const j = row.index[k];
      weights[j] = Math.max(weights[j], row.value[j] * row.value[j] * pivotWeight);
    }
    weights[tableau.basic[position]] = Math.max(1, pivotWeight);
    // Devex weights only grow, and once they are far too large a new reference framework is due.
    if (weights[entering] > 1e2 * (1 + tableau.column.squaredNorm())) weights.fill(1);
    tableau.weight[entering] = 1;
    tableau.ownWork += 3 * row.count;
  }

  private perturb(): void {
    this.isPerturbed = true;
    this.degenerateSteps = 0;
    for (let position = 0; position < this.tableau.rowCount; position++) this.widen(position);
  }
}
