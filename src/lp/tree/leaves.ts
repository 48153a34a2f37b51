// LP points whose integers look whole: making them exact solutions, and finding the integer to blame when that fails.
import type { Pausing } from "../../model/pausing.js";
import { objectiveOf } from "../../model/problem.js";
import type { Box } from "../../proof/certificates.js";
import { confirmsOptimum } from "../../proof/optimality.js";
import type { CutLp } from "../cuts/cut-lp.js";
import { MOST_CARE } from "../simplex/simplex.js";
import type { Incumbent } from "./incumbent.js";

export class Leaves {
  constructor(
    private readonly relaxation: CutLp,
    private readonly box: Box,
    private readonly integers: Int32Array,
    private readonly incumbent: Incumbent,
  ) {}

  /** Offers the LP's point with its integers made exactly whole. Returns whether that settles the node. */
  *close(node: { bound: number }): Pausing<boolean> {
    const { box, integers, incumbent } = this;
    const { lp, problem } = this.relaxation;
    for (let care = 0; care <= MOST_CARE; care++) {
      if (care > 0 || integers.length > 0) {
        const verdict = yield* lp.solve(box, incumbent.level, true, care);
        if (verdict !== "solved") return verdict === "infeasible" || verdict === "cutoff";
      }
      node.bound = Math.max(node.bound, lp.bound);
      const point = lp.values.map((value, j) => (problem.isInteger[j] ? Math.round(value) : value));
      const leaks = this.leakiestInteger(1e-11) >= 0;
      if (leaks && integers.length < problem.variableCount) {
        yield* this.offerCompletion(point);
        return node.bound >= incumbent.level;
      }
      const isFeasible = incumbent.offer(point);
      if (isFeasible && confirmsOptimum(problem, point, objectiveOf(problem, point), node.bound)) return true;
      if (node.bound >= incumbent.level) return true;
      if (leaks) break;
    }
    return false;
  }

  /** Solves for the continuous variables with the integers held, and leaves the LP's values as they were. */
  *offerCompletion(point: Float64Array): Pausing {
    const { lp } = this.relaxation;
    const { lower, upper, isInteger } = lp.problem;
    const before = lp.values.slice();
    const held = (bound: number, j: number): number => (isInteger[j] ? point[j] : bound);
    const verdict = yield* lp.solve({ lower: lower.map(held), upper: upper.map(held) }, Infinity, true);
    if (verdict === "solved") this.incumbent.offer(lp.values.map(held));
    lp.values.set(before);
  }

  /** The open integer whose rounding would move a row or the objective most, if by more than `least`; else -1. */
  leakiestInteger(least: number): number {
    const { values, problem } = this.relaxation.lp;
    const { start, value } = problem.columns;
    let leakiest = -1;
    let largest = least;
    for (const j of this.integers) {
      const fraction = Math.abs(values[j] - Math.round(values[j]));
      if (this.box.lower[j] === this.box.upper[j] || (fraction === 0 && largest >= 0)) continue;
      let size = Math.abs(problem.cost[j]);
      for (let k = start[j]; k < start[j + 1]; k++) size = Math.max(size, Math.abs(value[k]));
      // Among integers that are exactly whole, those with large coefficients are the likeliest cause of trouble.
      const leak = size * (fraction + 1e-30);
      if (!(leak > largest)) continue;
      leakiest = j;
      largest = leak;
    }
    return leakiest;
  }
}
