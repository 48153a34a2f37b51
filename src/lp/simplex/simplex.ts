// A sparse bounded simplex that runs for a budget of work and keeps its basis when bounds or costs change. It speaks
// in the problem's own units. What it concludes is not yet a proof: `src/proof/` checks the duals and rays.

import type { Int } from "../../model/int.js";
import { clamp, type Problem } from "../../model/problem.js";
import { typicalSize } from "../../model/typical-size.js";
import type { Box } from "../../proof/certificates.js";
import { crash } from "./crash.js";
import { DualSimplex } from "./dual.js";
import { PrimalSimplex } from "./primal.js";
import { refineColumn, refineMultipliers, refineValues } from "./refinement.js";
import { powerOfTwoNear } from "./scaling.js";
import type { Snapshot } from "./snapshot.js";
import { AT_LOWER, AT_UPPER, BASIC, FIXED, Tableau } from "./tableau.js";

/** `cutoff`: the objective seems to exceed the cutoff. `paused`: a budget ran out, and `solve` can go on. */
export type SimplexStatus = "optimal" | "infeasible" | "unbounded" | "cutoff" | "paused" | "failed";

/** The state of each column and then of each row. */
export type Basis = Int8Array;

/** Primal and dual tolerances, by how careful the simplex is told to be. */
const TOLERANCES = [1e-7, 1e-9, 1e-11, 1e-13];
export const MOST_CARE = TOLERANCES.length - 1;
/** The primal and the dual simplex each clean up after the other, but not for ever. */
const MOST_ROUNDS = 12;
/** The primal simplex can start this far outside the bounds, and leaves that for the dual to mend. */
const NEARLY_FEASIBLE = 1e-4;

type Phase = "start" | "dual" | "primal";

export class Simplex {
  readonly tableau: Tableau;
  /** Room for `readValues` and `readDuals`, which need not be copied on its way to another kernel. */
  readonly values: Float64Array;
  readonly duals: Float64Array;
  private readonly dual: DualSimplex;
  private readonly primal: PrimalSimplex;
  private costFactor = 0.5;
  private phase: Phase = "start";
  private isFactored = false;
  private areDualsCurrent = false;
  /** Above 0 after new costs or a crash: the primal simplex starts, if the basis is within this of the bounds. */
  private primalStartTolerance = 0.0;
  private rounds = 0;
  private lastIteration = 0.0;

  /** `like` is a simplex for the same columns, whose scaling is kept. */
  constructor(
    readonly problem: Problem,
    like?: Simplex,
  ) {
    this.tableau = new Tableau(problem, like ? like.tableau.columnFactor : undefined);
    this.values = new Float64Array(problem.variableCount);
    this.duals = new Float64Array(problem.rowCount);
    this.dual = new DualSimplex(this.tableau);
    this.primal = new PrimalSimplex(this.tableau);
    this.setCosts(problem.cost);
    this.primalStartTolerance = 0;
    for (let j = 0; j < problem.variableCount; j++) this.tableau.place(j, problem.cost[j] < 0 ? AT_UPPER : AT_LOWER);
  }

  get work(): number {
    return this.tableau.work;
  }

  get iterations(): number {
    return this.tableau.iterations;
  }

  /** After "optimal" the optimum; in the dual simplex, nearly a bound on it. */
  get objective(): number {
    return this.dual.objective / this.costFactor + this.problem.offset;
  }

  setCosts(cost: Float64Array): void {
    const { trueCost, columnFactor } = this.tableau;
    for (let j = 0; j < cost.length; j++) trueCost[j] = cost[j] * columnFactor[j];
    // The dual tolerance is absolute, so a typical cost is brought to 1.
    this.costFactor = powerOfTwoNear(1 / typicalSize(trueCost));
    for (let j = 0; j < cost.length; j++) trueCost[j] *= this.costFactor;
    this.tableau.hasAlteredCosts = true;
    this.primalStartTolerance = NEARLY_FEASIBLE;
    this.phase = "start";
  }

  setBounds(j: Int, lower: number, upper: number): void {
    const { tableau } = this;
    const scaledLower = lower / tableau.columnFactor[j];
    const scaledUpper = upper / tableau.columnFactor[j];
    if (scaledLower === tableau.lower[j] && scaledUpper === tableau.upper[j]) return;
    tableau.lower[j] = scaledLower;
    tableau.upper[j] = scaledUpper;
    this.interrupt();
    const state = tableau.state[j];
    if (state === BASIC) return;
    if (state === FIXED && lower < upper) this.areDualsCurrent = false;
    tableau.move(j, state === FIXED && tableau.value[j] >= scaledUpper ? AT_UPPER : state);
  }

  /**
   * Takes the bounds of integers and of fixed variables from the box. The others keep the problem's own: bounds that
   * the rows imply would only make the LP degenerate.
   */
  follow({ lower, upper }: Box): void {
    const { isInteger, lower: ownLower, upper: ownUpper } = this.problem;
    const { lower: scaledLower, upper: scaledUpper, columnFactor } = this.tableau;
    for (let j = 0; j < isInteger.length; j++) {
      const isTaken = isInteger[j] === 1 || lower[j] === upper[j];
      const least = isTaken ? lower[j] : ownLower[j];
      const most = isTaken ? upper[j] : ownUpper[j];
      if (least !== scaledLower[j] * columnFactor[j] || most !== scaledUpper[j] * columnFactor[j])
        this.setBounds(j, least, most);
    }
    this.tableau.ownWork += 2 * isInteger.length;
  }

  /** Brings each value within the bounds that the simplex has. */
  confine(values: Float64Array): Float64Array {
    const { lower, upper, columnFactor } = this.tableau;
    for (let j = 0; j < values.length; j++)
      values[j] = clamp(values[j], lower[j] * columnFactor[j], upper[j] * columnFactor[j]);
    return values;
  }

  /** From 0 to `MOST_CARE`. More care means fresh factors and finer tolerances. */
  setCare(care: Int): void {
    this.tableau.primalTolerance = TOLERANCES[care];
    this.tableau.dualTolerance = TOLERANCES[care];
    if (care > 0) this.isFactored = false;
    this.interrupt();
  }

  basis(): Basis {
    return this.tableau.state.slice();
  }

  /** The steepest-edge weights of the basic variables, in the order of their numbers. */
  edgeWeights(): Float32Array {
    const { state, weight, rowCount } = this.tableau;
    const weights = new Float32Array(rowCount);
    for (let j = 0, k = 0; j < state.length; j++) if (state[j] === BASIC) weights[k++] = weight[j];
    return weights;
  }

  /** For the basis that they were taken with. With wrong weights, the dual simplex takes about twice the steps. */
  loadEdgeWeights(weights: Float32Array): void {
    const { state, weight } = this.tableau;
    for (let j = 0, k = 0; j < state.length; j++)
      if (state[j] === BASIC) weight[j] = k < weights.length ? weights[k++] : 1;
  }

  /** Rows past the end of `basis` are taken as basic. */
  loadBasis(basis: Basis): void {
    const { tableau } = this;
    const { state, basic } = tableau;
    let count = 0;
    for (let j = 0; j < state.length; j++) {
      if ((j >= basis.length || basis[j] === BASIC) && count < basic.length) {
        if (state[j] !== BASIC) this.isFactored = false;
        state[j] = BASIC;
        tableau.value[j] = 0;
        count++;
      } else tableau.place(j, j < basis.length ? basis[j] : AT_LOWER);
    }
    for (let j = state.length - 1; count < basic.length; j--) {
      if (state[j] === BASIC) continue;
      state[j] = BASIC;
      tableau.value[j] = 0;
      this.isFactored = false;
      count++;
    }
    if (this.isFactored) tableau.computePrimal();
    else for (let j = 0, position = 0; j < state.length; j++) if (state[j] === BASIC) basic[position++] = j;
    tableau.ownWork += 3 * state.length;
    this.areDualsCurrent = false;
    this.phase = "start";
  }

  /**
   * From a point that meets the rows, or nearly, the primal simplex goes on: it is far quicker than the dual when the
   * optimum is near. Any other point only suggests a basis to the dual, unless it is a rough optimum, as the barrier's
   * is. The bounds must be set before.
   */
  startAt(values: Float64Array, isRoughOptimum = false): void {
    const tolerance: number = isRoughOptimum ? Infinity : NEARLY_FEASIBLE;
    crash(this.tableau, values);
    this.isFactored = true;
    this.areDualsCurrent = false;
    this.primalStartTolerance = tolerance;
    if (!this.isPrimalFeasible(tolerance)) {
      this.primalStartTolerance = 0;
      this.returnToBounds();
    }
    this.phase = "start";
  }

  /** Saves or restores the bounds, the basis and all that follows from them. The costs must be the same at both. */
  transfer(snapshot: Snapshot, isSaving: boolean): void {
    const { tableau } = this;
    if (isSaving) this.interrupt();
    if (isSaving && this.isFactored) tableau.applyPending();
    tableau.pending.clear();
    snapshot.begin(isSaving);
    tableau.transfer(snapshot);
    this.isFactored = snapshot.flag(this.isFactored);
    this.areDualsCurrent = snapshot.flag(this.areDualsCurrent);
    this.phase = "start";
    tableau.ownWork += snapshot.work;
  }

  solve(workBudget: number, cutoff = Infinity, iterationBudget = Infinity): SimplexStatus {
    const { tableau } = this;
    const workLimit = tableau.work + workBudget;
    if (this.phase === "start") this.start();
    const iterationLimit = Math.min(this.lastIteration, tableau.iterations + iterationBudget);
    const scaledCutoff = (cutoff - this.problem.offset) * this.costFactor;
    for (;;) {
      const end =
        this.phase === "dual"
          ? this.dual.run(workLimit, iterationLimit, scaledCutoff)
          : this.primal.run(workLimit, iterationLimit);
      if (end === "paused" && tableau.iterations < this.lastIteration) return end;
      if (end === "cutoff") return end;
      if (end === "feasible") this.restoreCosts();
      if (end === "feasible" && this.isDualFeasible()) return this.conclude("optimal");
      if (end !== "feasible" && end !== "optimal") return this.conclude(end === "paused" ? "failed" : end);
      if (++this.rounds > MOST_ROUNDS) return this.conclude("failed");
      if (end === "feasible") this.beginPrimal();
      else {
        this.returnToBounds();
        this.beginDual();
      }
    }
  }

  /** The basic solution, as accurate as the updates have left it. */
  readValues(values: Float64Array): Float64Array {
    const { value, basic, basicValue, columnFactor, columnCount } = this.tableau;
    for (let j = 0; j < columnCount; j++) values[j] = value[j] * columnFactor[j];
    for (let position = 0; position < basic.length; position++) {
      const j = basic[position];
      if (j < columnCount) values[j] = basicValue[position] * columnFactor[j];
    }
    this.tableau.ownWork += value.length;
    return values;
  }

  /** Takes the drift out of the basic values. */
  refine(): void {
    refineValues(this.tableau);
  }

  /** The basis's duals for the true costs: positive where a row's lower side holds it. */
  readDuals(duals: Float64Array, isRefined: boolean): Float64Array {
    const { tableau } = this;
    tableau.solveForDuals(tableau.trueCost);
    if (isRefined) refineMultipliers(tableau);
    return this.unscaleInverseRow(duals, 1 / this.costFactor);
  }

  /** After "infeasible": multipliers of the rows, signed like duals, whose sum no point within the bounds meets. */
  readFarkasRay(multipliers: Float64Array, isRefined: boolean): Float64Array {
    if (isRefined) refineMultipliers(this.tableau, this.dual.rayPosition);
    return this.unscaleInverseRow(multipliers, this.dual.raySign);
  }

  /** After "unbounded": a direction in which the objective falls for ever. */
  readRay(): Float64Array {
    const { column, basic, columnFactor, columnCount } = this.tableau;
    const { rayVariable, rayDirection } = this.primal;
    refineColumn(this.tableau, rayVariable);
    const ray = new Float64Array(columnCount);
    if (rayVariable < columnCount) ray[rayVariable] = rayDirection * columnFactor[rayVariable];
    for (let k = 0; k < column.count; k++) {
      const j = basic[column.index[k]];
      const rate = column.value[column.index[k]];
      if (j < columnCount && Math.abs(rate) >= 1e-12) ray[j] = -rayDirection * rate * columnFactor[j];
    }
    return ray;
  }

  private unscaleInverseRow(result: Float64Array, multiple: number): Float64Array {
    const { inverseRow, rowFactor, dualTolerance } = this.tableau;
    // A multiplier that is only noise would give a free column a reduced cost that nothing cancels.
    const noise = 1e-4 * dualTolerance;
    result.fill(0);
    for (let k = 0; k < inverseRow.count; k++) {
      const row = inverseRow.index[k];
      if (Math.abs(inverseRow.value[row]) > noise) result[row] = multiple * inverseRow.value[row] * rowFactor[row];
    }
    return result;
  }

  private interrupt(): void {
    if (this.phase === "primal") this.returnToBounds();
    this.phase = "start";
  }

  private start(): void {
    const { tableau } = this;
    this.rounds = 0;
    // Far more than any LP takes that is not cycling.
    this.lastIteration = tableau.iterations + 2000 + 30 * tableau.state.length;
    if (this.isFactored) tableau.loadBasicBounds();
    else {
      tableau.refactor();
      tableau.computePrimal();
      this.areDualsCurrent = false;
    }
    this.isFactored = true;
    this.restoreCosts();
    const tolerance = this.primalStartTolerance;
    if (tolerance > 0) tableau.applyPending();
    if (tolerance > 0 && this.isPrimalFeasible(tolerance)) this.beginPrimal();
    else this.beginDual();
    this.primalStartTolerance = 0;
  }

  private beginDual(): void {
    this.phase = "dual";
    this.dual.begin();
  }

  private beginPrimal(): void {
    this.phase = "primal";
    this.primal.begin();
  }

  private conclude(status: SimplexStatus): SimplexStatus {
    if (status === "failed") this.isFactored = false;
    this.interrupt();
    return status;
  }

  private restoreCosts(): void {
    const { tableau } = this;
    if (!tableau.hasAlteredCosts && this.areDualsCurrent) return;
    tableau.cost.set(tableau.trueCost);
    tableau.hasAlteredCosts = false;
    tableau.computeDual();
    this.areDualsCurrent = true;
    this.dual.objective = tableau.objective();
  }

  private returnToBounds(): void {
    const { tableau } = this;
    const { state } = tableau;
    for (let j = 0; j < state.length; j++) {
      if (state[j] === BASIC) continue;
      // A far bound is kept only by a variable that is exactly on it.
      const bound = state[j] === AT_UPPER ? tableau.upper[j] : tableau.lower[j];
      if (state[j] <= AT_LOWER && Number.isFinite(bound)) tableau.value[j] = bound;
      tableau.place(j, state[j]);
    }
    tableau.loadBasicBounds();
    tableau.computePrimal();
  }

  private isDualFeasible(): boolean {
    const { tableau } = this;
    tableau.ownWork += tableau.state.length;
    for (let j = 0; j < tableau.state.length; j++) {
      if (tableau.dualInfeasibility(j) > tableau.dualTolerance) return false;
    }
    return true;
  }

  private isPrimalFeasible(tolerance: number): boolean {
    const { basicValue, basicLower, basicUpper } = this.tableau;
    for (let at = 0; at < basicValue.length; at++) {
      const value = basicValue[at];
      if (!(value >= basicLower[at] - tolerance && value <= basicUpper[at] + tolerance)) return false;
    }
    return true;
  }
}
