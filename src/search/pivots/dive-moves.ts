// A move that forces one integer off its value, sets free those that the LP names as being in the way, and dives until
// they are whole.
import type { Pausing } from "../../model/pausing.js";
import { clamp } from "../../model/problem.js";
import type { Random } from "../random.js";
import { Blockers } from "./blockers.js";
import type { HeldLp } from "./held-lp.js";
import type { DiveTactic } from "./tactics.js";

const WHOLE = 1e-6;

interface Branch {
  readonly variable: number;
  readonly lower: number;
  readonly upper: number;
  /** The other child's bounds, until it is tried. */
  other: readonly [lower: number, upper: number] | undefined;
}

export class DiveMoves {
  private readonly blockers: Blockers;
  private readonly trial: Float64Array;

  constructor(
    private readonly lp: HeldLp,
    private readonly random: Random,
  ) {
    this.blockers = new Blockers(lp, random);
    this.trial = new Float64Array(lp.problem.variableCount);
  }

  get work(): number {
    return this.blockers.work;
  }

  /** On success the integers are held at their new values, and the simplex is at its optimum. */
  *attempt(tactic: DiveTactic, roundOff: number): Pausing<boolean> {
    const { lp, random, trial } = this;
    const { promising, moved } = lp;
    const cutoff = lp.objective + roundOff;
    for (let left = Math.min(tactic.company, promising.length); left > 0; left--) {
      this.free(promising[random.below(promising.length)]);
    }
    this.forceSeed(tactic.seed);
    if (!(yield* this.dive(tactic, cutoff))) return false;
    for (let k = 0; k < moved.size; k++) lp.hold(moved.members[k], Math.round(trial[moved.members[k]]));
    return (yield* lp.solve(cutoff, Infinity)) === "optimal";
  }

  private forceSeed(kind: DiveTactic["seed"]): void {
    const { lp, random } = this;
    const { values, reducedCosts } = lp;
    const { lower, upper } = lp.problem;
    const listed = kind === "inUse" ? lp.inUse : kind === "any" ? lp.integers : lp.promising;
    const candidates = listed.length > 0 ? listed : lp.integers;
    let j = candidates[random.below(candidates.length)];
    for (let rivals = kind === "best" ? 7 : 0; rivals > 0; rivals--) {
      const rival = candidates[random.below(candidates.length)];
      if (Math.abs(reducedCosts[rival]) > Math.abs(reducedCosts[j])) j = rival;
    }
    const wantsUp = kind === "any" ? random.float() < 0.5 : kind !== "inUse" && reducedCosts[j] < 0;
    const goesUp = values[j] === lower[j] || (wantsUp && values[j] < upper[j]);
    this.free(j);
    if (lower[j] === upper[j]) return;
    if (goesUp) lp.bound(j, values[j] + 1, lp.upper[j]);
    else lp.bound(j, lp.lower[j], values[j] - 1);
  }

  /** Returns whether `trial` ends whole. */
  private *dive({ company, growths, breadth, noise, rounding }: DiveTactic, cutoff: number): Pausing<boolean> {
    const { lp } = this;
    const workLimit = lp.work + (2 + growths + company / 4) * lp.solveWork;
    const path: Branch[] = [];
    for (let backtracks = 2 + growths / 2; ; ) {
      const status = yield* lp.solve(cutoff, workLimit);
      if (status === "paused" || status === "failed" || status === "unbounded") return false;
      if (status === "optimal") {
        lp.simplex.readValues(this.trial);
        const branch = this.branch(rounding);
        if (!branch) return true;
        path.push(branch);
        continue;
      }
      if (growths > 0) {
        growths--;
        const blockers = this.blockers.find(status === "infeasible", breadth, noise);
        for (const j of blockers) this.free(j);
        if (blockers.length > 0) continue;
      }
      if (backtracks-- <= 0 || !this.backtrack(path)) return false;
    }
  }

  /** Undefined if the freed integers are whole. */
  private branch(rounding: DiveTactic["rounding"]): Branch | undefined {
    const { lp, trial } = this;
    const { moved, values, problem } = lp;
    let variable = -1;
    let goesUp = false;
    let leastDoubt = Infinity;
    for (let k = 0; k < moved.size; k++) {
      const j = moved.members[k];
      const fraction = trial[j] - Math.floor(trial[j]);
      if (fraction < WHOLE || fraction > 1 - WHOLE) continue;
      const isUp = rounding === "up" || (rounding === "back" ? values[j] > trial[j] : fraction > 0.5);
      const doubt = (isUp ? 1 - fraction : fraction) + (problem.upper[j] - problem.lower[j] > 1 ? 1 : 0);
      if (doubt >= leastDoubt) continue;
      [variable, goesUp, leastDoubt] = [j, isUp, doubt];
    }
    if (variable < 0) return undefined;
    const [lower, upper] = [lp.lower[variable], lp.upper[variable]];
    const below = clamp(Math.floor(trial[variable]), lower, upper - 1);
    if (goesUp) lp.bound(variable, below + 1, upper);
    else lp.bound(variable, lower, below);
    return { variable, lower, upper, other: goesUp ? [lower, below] : [below + 1, upper] };
  }

  private backtrack(path: Branch[]): boolean {
    for (let last = path.at(-1); last; path.pop(), last = path.at(-1)) {
      const { variable, other } = last;
      last.other = undefined;
      this.lp.bound(variable, ...(other ?? [last.lower, last.upper]));
      if (other) return true;
    }
    return false;
  }

  private free(j: number): void {
    const { lower, upper } = this.lp.problem;
    const value = this.lp.values[j];
    const reach = Math.max(4, Math.abs(value));
    this.lp.bound(j, Math.max(lower[j], value - reach), Math.min(upper[j], value + reach));
  }
}
