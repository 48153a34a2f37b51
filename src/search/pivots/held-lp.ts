// A problem's LP with its integers held at a solution's values, in one warm simplex. A move changes the bounds of some
// integers and solves again, and is then kept or taken back.
import { kernel } from "../../kernels/scope.js";
import { WORK_BETWEEN_PAUSES } from "../../lp/confirmed-lp.js";
import { Simplex, type SimplexStatus } from "../../lp/simplex/simplex.js";
import { Snapshot } from "../../lp/simplex/snapshot.js";
import { indicesWhere } from "../../model/indices.js";
import type { Pausing } from "../../model/pausing.js";
import { clamp, type Problem, sizeOf } from "../../model/problem.js";
import { IndexSet } from "../index-set.js";

export class HeldLp {
  readonly simplex: Simplex;
  readonly integers: Int32Array;
  /** The integers whose bounds the move has changed, and the bounds of all. */
  readonly moved: IndexSet;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** About the most that one solve within a move should take. */
  readonly solveWork: number;

  // Of the current solution.
  readonly values: Float64Array;
  readonly duals: Float64Array;
  /** Only those of the integers. */
  readonly reducedCosts: Float64Array;
  objective = Infinity;
  inUse: Int32Array;
  /** The integers that can move the way that their reduced costs point. */
  promising: Int32Array;

  private readonly snapshot = kernel(Snapshot);
  private nextPause = 0;
  private ownWork = 0;
  private failures = 0;
  /** What the last load without the old basis took. */
  private crashWork = 0;

  constructor(readonly problem: Problem) {
    const { variableCount, rowCount, isInteger } = problem;
    this.simplex = kernel(Simplex, problem);
    this.integers = this.inUse = this.promising = indicesWhere(variableCount, (j) => isInteger[j] === 1);
    this.moved = new IndexSet(variableCount);
    this.lower = new Float64Array(variableCount);
    this.upper = new Float64Array(variableCount);
    this.solveWork = 2e5 + 30 * sizeOf(problem);
    this.values = new Float64Array(variableCount);
    this.duals = new Float64Array(rowCount);
    this.reducedCosts = new Float64Array(variableCount);
  }

  get work(): number {
    return this.ownWork + this.simplex.work;
  }

  /** Takes the integers of `values`. Returns whether the continuous variables can complete them. */
  *load(values: Float64Array): Pausing<boolean> {
    const { lower, upper } = this.problem;
    for (const j of this.integers) this.hold(j, clamp(Math.round(values[j]), lower[j], upper[j]));
    // The old basis is the better start only if few integers have changed, and then it shows that soon.
    let status = this.crashWork > 0 ? yield* this.solve(Infinity, this.work + this.crashWork / 2) : "paused";
    if (status !== "optimal") {
      const before = this.work;
      this.simplex.startAt(values);
      status = yield* this.solve(Infinity, Infinity);
      this.crashWork = this.work - before;
    }
    if (status === "optimal") this.keep();
    return status === "optimal";
  }

  /** Never "optimal" above the cutoff. */
  *solve(cutoff: number, workLimit: number): Pausing<SimplexStatus> {
    for (;;) {
      if (this.work >= this.nextPause) {
        yield;
        this.nextPause = this.work + WORK_BETWEEN_PAUSES;
      }
      const status = this.simplex.solve(WORK_BETWEEN_PAUSES, cutoff + 1e-6 * Math.abs(cutoff));
      if (status === "optimal" && this.simplex.objective > cutoff) return "cutoff";
      if (status !== "paused" || this.work >= workLimit) return status;
    }
  }

  hold(j: number, value: number): void {
    this.bound(j, value, value);
  }

  bound(j: number, lower: number, upper: number): void {
    this.moved.add(j);
    this.lower[j] = lower;
    this.upper[j] = upper;
    this.simplex.setBounds(j, lower, upper);
  }

  /** Makes the simplex's optimum the current solution. All integers must be held. */
  keep(): void {
    const { simplex, values, integers, reducedCosts } = this;
    const { lower, upper } = this.problem;
    simplex.readValues(values);
    for (const j of integers) values[j] = this.lower[j];
    this.objective = simplex.objective;
    this.failures = 0;
    this.moved.clear();
    this.price();
    simplex.transfer(this.snapshot, true);
    this.inUse = integers.filter((j) => values[j] !== 0 && values[j] > lower[j]);
    this.promising = integers.filter(
      (j) => Math.abs(reducedCosts[j]) > 1e-9 && values[j] !== (reducedCosts[j] < 0 ? upper[j] : lower[j]),
    );
    this.ownWork += 12 * integers.length;
  }

  takeBack(): void {
    const { simplex, moved, snapshot } = this;
    if (moved.size === 0) return;
    simplex.transfer(snapshot, false);
    for (let k = 0; k < moved.size; k++) {
      const j = moved.members[k];
      this.lower[j] = this.upper[j] = this.values[j];
    }
    moved.clear();
    // Many moves may yet start from here, and each would pay again for worn factors.
    if (++this.failures !== 2 || simplex.tableau.factor.updateCount <= 5) return;
    simplex.tableau.refactor();
    simplex.tableau.computePrimal();
    simplex.transfer(snapshot, true);
  }

  private price(): void {
    const { reducedCosts, duals, integers } = this;
    const { start, index, value } = this.problem.columns;
    this.simplex.readDuals(duals, false);
    for (let at = 0; at < integers.length; at++) {
      const j = integers[at];
      let reducedCost = this.problem.cost[j];
      for (let k = start[j]; k < start[j + 1]; k++) reducedCost -= value[k] * duals[index[k]];
      reducedCosts[j] = reducedCost;
      this.ownWork += 2 + start[j + 1] - start[j];
    }
  }
}
