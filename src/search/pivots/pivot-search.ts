// A local search on the integers, in which one warm simplex keeps the continuous variables at their best. A move forces
// one integer off its value, sets free those that the LP names as being in the way, and dives until they are whole.

import { kernel } from "../../kernels/scope.js";
import { fixing } from "../../lp/completion.js";
import { basisAt } from "../../lp/crash.js";
import { Simplex, type SimplexStatus } from "../../lp/simplex/simplex.js";
import { Snapshot } from "../../lp/simplex/snapshot.js";
import { indicesWhere } from "../../model/indices.js";
import type { Pausing } from "../../model/pausing.js";
import { clamp, type Problem, sizeOf } from "../../model/problem.js";
import { IndexSet } from "../index-set.js";
import { leastGain } from "../objective.js";
import type { Random } from "../random.js";
import { Blockers } from "./blockers.js";
import type { PivotTactic, PivotTactics } from "./tactics.js";

const WORK_BETWEEN_PAUSES = 200_000;
const WHOLE = 1e-6;

interface Branch {
  readonly variable: number;
  readonly lower: number;
  readonly upper: number;
  /** The other child's bounds, until it is tried. */
  other: readonly [lower: number, upper: number] | undefined;
}

export class PivotSearch {
  readonly values: Float64Array;
  objective = Infinity;
  /** What its moves have earned, in usual gains. */
  reward = 0;
  private readonly simplex: Simplex;
  private readonly blockers: Blockers;
  private readonly integers: Int32Array;
  private readonly snapshot = kernel(Snapshot);
  private readonly freed: IndexSet;
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  private readonly trial: Float64Array;
  private inUse: Int32Array;
  private promising: Int32Array;
  private nextPause = 0;
  private ownWork = 0;
  private failures = 0;
  private hasBasis = false;

  constructor(
    readonly problem: Problem,
    private readonly random: Random,
    private readonly tactics: PivotTactics,
  ) {
    const { variableCount, isInteger } = problem;
    this.values = new Float64Array(variableCount);
    this.trial = new Float64Array(variableCount);
    this.lower = new Float64Array(variableCount);
    this.upper = new Float64Array(variableCount);
    this.simplex = kernel(Simplex, problem);
    this.blockers = new Blockers(problem, this.simplex, random);
    this.integers = this.inUse = this.promising = indicesWhere(variableCount, (j) => isInteger[j] === 1);
    this.freed = new IndexSet(variableCount);
  }

  get work(): number {
    return this.ownWork + this.simplex.work + this.blockers.work;
  }

  /** Takes the integers of `values`. Returns whether the continuous variables can complete them. */
  *load(values: Float64Array): Pausing<boolean> {
    const { lower, upper, isInteger } = this.problem;
    for (const j of this.integers) this.hold(j, clamp(Math.round(values[j]), lower[j], upper[j]));
    if (!this.hasBasis) {
      const box = fixing(this.problem, values, (j) => isInteger[j] === 1);
      this.simplex.loadBasis(basisAt({ ...this.problem, ...box }, values));
    }
    this.hasBasis = true;
    if ((yield* this.solve(Infinity, Infinity)) !== "optimal") return false;
    this.settle();
    return true;
  }

  /** Takes a move that does not raise the objective, if it finds one. Returns whether the objective fell. */
  *move(): Pausing<boolean> {
    const { random, freed, objective, promising } = this;
    const before = this.work;
    const tactic = this.tactics.draw(random);
    const roundOff = leastGain(objective) + 1e-9;
    for (let left = Math.min(tactic.company, promising.length); left > 0; left--) {
      this.free(promising[random.below(promising.length)]);
    }
    this.forceSeed(tactic.seed);
    const isFound = yield* this.dive(tactic, objective + roundOff);
    if (isFound) this.settle();
    else this.takeBack();
    freed.clear();
    const gain = objective - this.objective > roundOff ? objective - this.objective : 0;
    this.reward += this.tactics.record(this.work - before, isFound ? gain : undefined);
    return gain > 0;
  }

  private takeBack(): void {
    const { simplex, freed, snapshot } = this;
    simplex.transfer(snapshot, false);
    for (let k = 0; k < freed.size; k++) {
      const j = freed.members[k];
      this.lower[j] = this.upper[j] = this.values[j];
    }
    // Many moves may yet start from here, and each would pay again for worn factors.
    if (++this.failures !== 2 || simplex.tableau.factor.updateCount <= 5) return;
    simplex.tableau.refactor();
    simplex.tableau.computePrimal();
    simplex.transfer(snapshot, true);
  }

  private forceSeed(kind: PivotTactic["seed"]): void {
    const { random, values } = this;
    const { reducedCosts } = this.blockers;
    const { lower, upper } = this.problem;
    const listed = kind === "inUse" ? this.inUse : kind === "any" ? this.integers : this.promising;
    const candidates = listed.length > 0 ? listed : this.integers;
    let j = candidates[random.below(candidates.length)];
    for (let rivals = kind === "best" ? 7 : 0; rivals > 0; rivals--) {
      const rival = candidates[random.below(candidates.length)];
      if (Math.abs(reducedCosts[rival]) > Math.abs(reducedCosts[j])) j = rival;
    }
    const wantsUp = kind === "any" ? random.float() < 0.5 : kind !== "inUse" && reducedCosts[j] < 0;
    const goesUp = values[j] === lower[j] || (wantsUp && values[j] < upper[j]);
    this.free(j);
    if (lower[j] === upper[j]) return;
    if (goesUp) this.bound(j, values[j] + 1, this.upper[j]);
    else this.bound(j, this.lower[j], values[j] - 1);
  }

  /** On success the freed integers are held at their new values, and the simplex is at its optimum. */
  private *dive({ company, growths, breadth, noise, rounding }: PivotTactic, cutoff: number): Pausing<boolean> {
    const { freed } = this;
    const workLimit = this.work + (2 + growths + company / 4) * (2e5 + 30 * sizeOf(this.problem));
    const path: Branch[] = [];
    for (let backtracks = 2 + growths / 2; ; ) {
      const status = yield* this.solve(cutoff, workLimit);
      if (status === "paused" || status === "failed" || status === "unbounded") return false;
      if (status === "optimal" && this.simplex.objective <= cutoff) {
        this.simplex.readValues(this.trial);
        const branch = this.branch(rounding);
        if (!branch) break;
        path.push(branch);
        continue;
      }
      if (growths > 0) {
        growths--;
        const blockers = this.blockers.find(status === "infeasible", this.values, freed, breadth, noise);
        for (const j of blockers) this.free(j);
        if (blockers.length > 0) continue;
      }
      if (backtracks-- <= 0 || !this.backtrack(path)) return false;
    }
    for (let k = 0; k < freed.size; k++) this.hold(freed.members[k], Math.round(this.trial[freed.members[k]]));
    return (yield* this.solve(cutoff, Infinity)) === "optimal" && this.simplex.objective <= cutoff;
  }

  /** Undefined if the freed integers are whole. */
  private branch(rounding: "up" | "back" | "nearest"): Branch | undefined {
    const { freed, trial, values } = this;
    let variable = -1;
    let goesUp = false;
    let leastDoubt = Infinity;
    for (let k = 0; k < freed.size; k++) {
      const j = freed.members[k];
      const fraction = trial[j] - Math.floor(trial[j]);
      if (fraction < WHOLE || fraction > 1 - WHOLE) continue;
      const isUp = rounding === "up" || (rounding === "back" ? values[j] > trial[j] : fraction > 0.5);
      const doubt = (isUp ? 1 - fraction : fraction) + (this.problem.upper[j] - this.problem.lower[j] > 1 ? 1 : 0);
      if (doubt >= leastDoubt) continue;
      [variable, goesUp, leastDoubt] = [j, isUp, doubt];
    }
    if (variable < 0) return undefined;
    const [lower, upper] = [this.lower[variable], this.upper[variable]];
    const below = clamp(Math.floor(trial[variable]), lower, upper - 1);
    if (goesUp) this.bound(variable, below + 1, upper);
    else this.bound(variable, lower, below);
    return { variable, lower, upper, other: goesUp ? [lower, below] : [below + 1, upper] };
  }

  private backtrack(path: Branch[]): boolean {
    for (let last = path.at(-1); last; path.pop(), last = path.at(-1)) {
      const { variable, other } = last;
      last.other = undefined;
      this.bound(variable, ...(other ?? [last.lower, last.upper]));
      if (other) return true;
    }
    return false;
  }

  private *solve(cutoff: number, workLimit: number): Pausing<SimplexStatus> {
    for (;;) {
      if (this.work >= this.nextPause) {
        yield;
        this.nextPause = this.work + WORK_BETWEEN_PAUSES;
      }
      const status = this.simplex.solve(WORK_BETWEEN_PAUSES, cutoff + 1e-6 * Math.abs(cutoff));
      if (status !== "paused" || this.work >= workLimit) return status;
    }
  }

  /** Makes the simplex's optimum the current solution. */
  private settle(): void {
    const { simplex, values, integers, blockers } = this;
    const { lower, upper } = this.problem;
    simplex.readValues(values);
    for (const j of integers) values[j] = this.lower[j];
    this.objective = simplex.objective;
    this.failures = 0;
    blockers.price(integers);
    simplex.transfer(this.snapshot, true);
    const { reducedCosts } = blockers;
    this.inUse = integers.filter((j) => values[j] !== 0 && values[j] > lower[j]);
    this.promising = integers.filter(
      (j) => Math.abs(reducedCosts[j]) > 1e-9 && values[j] !== (reducedCosts[j] < 0 ? upper[j] : lower[j]),
    );
    this.ownWork += 12 * integers.length;
  }

  private free(j: number): void {
    const value = this.values[j];
    const reach = Math.max(4, Math.abs(value));
    this.freed.add(j);
    this.bound(j, Math.max(this.problem.lower[j], value - reach), Math.min(this.problem.upper[j], value + reach));
  }

  private hold(j: number, value: number): void {
    this.bound(j, value, value);
  }

  private bound(j: number, lower: number, upper: number): void {
    this.lower[j] = lower;
    this.upper[j] = upper;
    this.simplex.setBounds(j, lower, upper);
  }
}
