// The dual simplex, with steepest-edge pricing. Any basis will do for a start: a reduced cost of the wrong sign is
// mended by a bound flip or a shift of the cost, and the primal simplex later takes the shifts back.
import type { Int } from "../../model/int.js";
import { DualRatioTest } from "./dual-ratio-test.js";
import { SparseVector } from "./sparse-vector.js";
import { AT_LOWER, AT_UPPER, FAR, FREE, jitter, type Tableau } from "./tableau.js";

export type DualEnd = "feasible" | "infeasible" | "cutoff" | "paused" | "failed";

/** Costs are perturbed after this many steps that gain nothing. */
const DEGENERATE_STEPS = 10;
const PERTURBATION = 5e-7;
/** Of a long list of infeasible rows, a step prices only this many and a share. */
const ROWS_PRICED = 600;
const MOST_SETBACKS = 50;

export class DualSimplex {
  /** For the altered costs; it only rises. */
  objective = 0.5;
  /** After "infeasible", `inverseRow`, which is that of this position, times this sign is the Farkas ray. */
  rayPosition = 0;
  raySign = 0.0;
  private readonly ratioTest: DualRatioTest;
  private readonly edge: SparseVector;
  /** Positions that may be infeasible. */
  private readonly listed: Int32Array;
  private readonly isListed: Uint8Array;
  private listedCount = 0;
  private cursor = 0;
  private degenerateSteps = 0;
  private setbacks = 0;

  constructor(private readonly tableau: Tableau) {
    this.ratioTest = new DualRatioTest(tableau);
    this.edge = new SparseVector(tableau.rowCount);
    this.listed = new Int32Array(tableau.rowCount);
    this.isListed = new Uint8Array(tableau.rowCount);
  }

  /** The reduced costs must be current. */
  begin(): void {
    this.degenerateSteps = 0;
    this.setbacks = 0;
    this.settle();
  }

  run(workLimit: number, iterationLimit: number, cutoff: number): DualEnd {
    const { tableau } = this;
    for (;;) {
      if (tableau.factor.isWorn) this.rebuild();
      if (this.objective > cutoff) return "cutoff";
      const position = this.chooseRow();
      if (position < 0) return "feasible";
      if (tableau.iterations >= iterationLimit || tableau.work >= workLimit) return "paused";
      if (!this.step(position)) return "infeasible";
      if (this.setbacks > MOST_SETBACKS || Number.isNaN(this.objective)) return "failed";
    }
  }

  private rebuild(): void {
    const { tableau } = this;
    tableau.refactor();
    tableau.computePrimal();
    tableau.computeDual();
    this.settle();
  }

  /** Makes the basis dual feasible, and lists the rows that are not primal feasible. */
  private settle(): void {
    const { tableau } = this;
    const { state, lower, upper, dualTolerance } = tableau;
    for (let j = 0; j < state.length; j++) {
      if (tableau.dualInfeasibility(j) <= dualTolerance) continue;
      if (lower[j] > -FAR && upper[j] < FAR) tableau.move(j, -state[j]);
      else this.shiftCost(j, state[j] === FREE ? 0 : state[j] * this.perturbationOf(j));
    }
    tableau.applyPending();
    this.isListed.fill(0);
    this.listedCount = 0;
    for (let position = 0; position < tableau.rowCount; position++) this.listIfInfeasible(position);
    this.objective = tableau.objective();
    tableau.ownWork += state.length + tableau.rowCount;
  }

  private perturbationOf(j: Int): number {
    return PERTURBATION * (1 + Math.abs(this.tableau.trueCost[j])) * (1 + jitter(j));
  }

  private shiftCost(j: Int, reducedCost: number): void {
    const { tableau } = this;
    const shift = reducedCost - tableau.reducedCost[j];
    tableau.cost[j] += shift;
    tableau.reducedCost[j] = reducedCost;
    tableau.hasAlteredCosts = true;
    this.objective += shift * tableau.value[j];
  }

  /** Moves the reduced costs that are nearly zero away from it, each by its own amount, so that ties are broken. */
  private perturb(): void {
    const { state, reducedCost } = this.tableau;
    for (let j = 0; j < state.length; j++) {
      if (state[j] !== AT_LOWER && state[j] !== AT_UPPER) continue;
      const amount = this.perturbationOf(j);
      if (j < this.tableau.columnCount || state[j] * reducedCost[j] < amount) {
        this.shiftCost(j, reducedCost[j] + state[j] * amount);
      }
    }
    this.tableau.ownWork += 3 * state.length;
    // Another round is for a stall that outlasts this one.
    this.degenerateSteps = -100 - (state.length >> 3);
  }

  private excessAt(position: Int): number {
    const { basicValue, basicLower, basicUpper, primalTolerance } = this.tableau;
    const value = basicValue[position];
    if (value < basicLower[position] - primalTolerance) return value - basicLower[position];
    return value > basicUpper[position] + primalTolerance ? value - basicUpper[position] : 0;
  }

  private listIfInfeasible(position: Int): void {
    if (this.isListed[position] === 1 || this.excessAt(position) === 0) return;
    this.isListed[position] = 1;
    this.listed[this.listedCount++] = position;
  }

  private chooseRow(): Int {
    const { listed, tableau } = this;
    const { weight, basic } = tableau;
    let best = -1;
    let bestMerit = 0.0;
    let at = this.cursor;
    const quota = Math.min(this.listedCount, ROWS_PRICED + (this.listedCount >> 4));
    for (let left = quota; left > 0 && this.listedCount > 0; ) {
      if (at >= this.listedCount) at = 0;
      const position = listed[at];
      const excess = this.excessAt(position);
      if (excess === 0) {
        this.isListed[position] = 0;
        listed[at] = listed[--this.listedCount];
        if (left > this.listedCount) left = this.listedCount;
        continue;
      }
      if (best < 0 || excess * excess > bestMerit * weight[basic[position]]) {
        best = position;
        bestMerit = (excess * excess) / weight[basic[position]];
      }
      at++;
      left--;
    }
    this.cursor = quota < this.listedCount ? at : 0;
    tableau.ownWork += 3 * quota;
    return best;
  }

  /** Returns false if the row at this position shows the LP to be infeasible. */
  private step(position: Int): boolean {
    const { tableau, ratioTest, edge } = this;
    const { inverseRow, column, row, basicValue, reducedCost, weight } = tableau;
    tableau.computeInverseRow(position);
    const leaving = tableau.basic[position];
    const guessedWeight = weight[leaving];
    weight[leaving] = inverseRow.squaredNorm();
    if (guessedWeight < 0.25 * weight[leaving]) return true;
    tableau.computeRow();
    const excess = this.excessAt(position);
    const { updateCount } = tableau.factor;
    let entering = ratioTest.choose(excess, updateCount < 10 ? 1e-9 : 1e-7);
    if (entering < 0 && updateCount >= 10) entering = ratioTest.choose(excess, 1e-9);
    if (entering < 0 && updateCount === 0) entering = ratioTest.choose(excess, tableau.primalTolerance * 1e-4);
    if (entering < 0) return this.excuse(position, excess);
    tableau.computeColumn(entering);
    if (!tableau.isPivotReliable(position, entering) || (updateCount > 0 && Math.abs(row.value[entering]) < 1e-7)) {
      this.recover(position);
      return true;
    }
    edge.copyFrom(inverseRow);
    tableau.factor.solve(edge, false);
    this.flipBounds();

    const side = excess > 0 ? AT_UPPER : AT_LOWER;
    const bound = excess > 0 ? tableau.upper[leaving] : tableau.lower[leaving];
    const primalStep = (basicValue[position] - bound) / column.value[position];
    if (reducedCost[entering] * row.value[entering] * excess < 0) this.shiftCost(entering, 0);
    this.objective += reducedCost[entering] * primalStep;
    const isDegenerate = Math.abs(reducedCost[entering]) < 1e-10;
    this.updateValuesAndWeights(position, primalStep, entering);
    tableau.pivot(position, entering, tableau.value[entering] + primalStep, side, bound);
    this.listIfInfeasible(position);
    if (isDegenerate && ++this.degenerateSteps >= DEGENERATE_STEPS) this.perturb();
    return true;
  }

  /** Returns true if what looks like infeasibility is only round-off among large values, and lets it pass. */
  private excuse(position: Int, excess: number): boolean {
    const { tableau } = this;
    const { inverseRow, value, columnCount } = tableau;
    const { start, index, value: entries } = tableau.rows;
    let magnitude = 0.0;
    for (let at = 0; at < inverseRow.count; at++) {
      const row = inverseRow.index[at];
      let sum = Math.abs(value[columnCount + row]);
      for (let k = start[row]; k < start[row + 1]; k++) sum += Math.abs(entries[k] * value[index[k]]);
      magnitude += sum * Math.abs(inverseRow.value[row]);
      tableau.ownWork += start[row + 1] - start[row];
    }
    this.rayPosition = position;
    this.raySign = Math.sign(excess);
    if (Math.abs(excess) > 2e-15 * magnitude) return false;
    (excess > 0 ? tableau.basicUpper : tableau.basicLower)[position] = tableau.basicValue[position];
    return true;
  }

  private recover(position: Int): void {
    const { tableau } = this;
    const { elimination, updateCount } = tableau.factor;
    if (updateCount > 0 && updateCount < 5) elimination.threshold = Math.min(0.9, 2 * elimination.threshold);
    if (updateCount > 0) this.rebuild();
    else {
      // Fresh factors disagree too, so another row is tried first.
      tableau.weight[tableau.basic[position]] *= 1e12;
      this.setbacks++;
    }
  }

  private flipBounds(): void {
    const { tableau, ratioTest } = this;
    const { pending, state, value, basicValue } = tableau;
    if (ratioTest.flipCount === 0) return;
    for (let k = 0; k < ratioTest.flipCount; k++) {
      const j = ratioTest.variables[k];
      const old = value[j];
      tableau.move(j, -state[j]);
      this.objective += tableau.reducedCost[j] * (value[j] - old);
    }
    tableau.factor.solve(pending, false);
    for (let k = 0; k < pending.count; k++) {
      basicValue[pending.index[k]] -= pending.value[pending.index[k]];
      this.listIfInfeasible(pending.index[k]);
    }
    pending.clear();
  }

  private updateValuesAndWeights(position: Int, primalStep: number, entering: Int): void {
    const { tableau } = this;
    const { column, basic, basicValue, weight } = tableau;
    const edge = this.edge.value;
    const pivot = column.value[position];
    const pivotWeight = weight[basic[position]] / (pivot * pivot);
    const edgeFactor = -2 / pivot;
    for (let k = 0; k < column.count; k++) {
      const at = column.index[k];
      const entry = column.value[at];
      const updated = weight[basic[at]] + entry * (pivotWeight * entry + edgeFactor * edge[at]);
      weight[basic[at]] = Math.max(updated, 1e-4);
      basicValue[at] -= primalStep * entry;
      this.listIfInfeasible(at);
    }
    weight[entering] = Math.max(1e-4, pivotWeight);
    tableau.ownWork += 4 * column.count + 2 * tableau.inverseRow.count;
  }
}
