// The one place that says `optimal`, `infeasible` or `unbounded`. It holds the solutions that have passed the gate and
// the claims that have been judged, and derives the status, the bound and the gap from them, so that these agree.
import type { Problem } from "../model/problem.js";
import type { Claim } from "./claim.js";
import { optimalityMargin } from "./optimality.js";

/** `optimal`, `infeasible` and `unbounded` are proved; `unknown` means that no solution was found. */
export type Status = "optimal" | "feasible" | "infeasible" | "unbounded" | "unknown";

/**
 * `leaning`: it may owe some of its objective to the tolerance. `exact`: it does not, or cannot do without.
 * `vertex`: an LP has also chosen the best continuous values for its integers.
 */
export type Finish = "leaning" | "exact" | "vertex";

export interface CheckedSolution {
  readonly values: Float64Array;
  readonly objective: number;
  readonly finish: Finish;
}

export class Ledger {
  /** The cheapest solution, and the cheapest that does not lean on the tolerance. */
  best: CheckedSolution | undefined;
  exact: CheckedSolution | undefined;
  duals: Float64Array | undefined;
  ray: Float64Array | undefined;
  /** No point meets the rows exactly, so the search goes on with the tolerance written into them. */
  needsTolerance = false;
  isUnconfirmed = false;
  private ownBound = -Infinity;
  private highsBound = -Infinity;
  private hasRay = false;
  private isInfeasible = false;

  constructor(private readonly problem: Problem) {}

  /** Infinity and a ray are told by `status`. A solution well below a bound by HiGHS shows that bound to be wrong. */
  get bound(): number {
    if (this.hasRay || this.status === "infeasible") return -Infinity;
    return this.provedBound;
  }

  get status(): Status {
    const { best } = this;
    if (!best) return this.isInfeasible ? "infeasible" : "unknown";
    if (this.hasRay) return "unbounded";
    const objective = this.standard?.objective;
    if (objective === undefined) return "feasible";
    const gap = objective - this.provedBound;
    // Duals belong only to a point with their own objective, and on a nearly singular LP round-off can beat that.
    return (this.duals && !this.needsTolerance ? Math.abs(gap) : gap) <= optimalityMargin(this.problem, objective)
      ? "optimal"
      : "feasible";
  }

  /** The solution that a proof of optimality is measured against. */
  get standard(): CheckedSolution | undefined {
    return this.needsTolerance ? this.best : this.exact;
  }

  /** The solution to report: one that gains next to nothing by leaning gives way to an exact one. */
  get answer(): CheckedSolution | undefined {
    const { best, standard } = this;
    if (!best || !standard) return best;
    const isClose = standard.objective - best.objective <= 1e-6 * Math.max(1, Math.abs(best.objective));
    return isClose || this.status === "optimal" ? standard : best;
  }

  private get provedBound(): number {
    const objective = this.exact?.objective ?? Infinity;
    const isRefuted = objective < this.highsBound - 10 * optimalityMargin(this.problem, objective);
    return Math.max(this.ownBound, isRefuted ? -Infinity : this.highsBound);
  }

  /** Returns whether the solution is news. */
  add(solution: CheckedSolution): boolean {
    const { best, exact } = this;
    const { objective, finish } = solution;
    // Round-off alone can put a search's point a little below the vertex that it stands for.
    const slack =
      finish === "vertex" && exact?.finish !== "vertex" ? optimalityMargin(this.problem, objective) / 100 : 0;
    const isBest = objective < (best?.objective ?? Infinity);
    const isBestExact = finish !== "leaning" && (!exact || objective < exact.objective + slack);
    if (isBest) this.best = solution;
    if (isBestExact) this.exact = solution;
    return isBest || isBestExact;
  }

  /** In place of a leaning incumbent, whose integers it has. */
  replaceBest(completed: CheckedSolution): void {
    this.add(completed);
    this.best = this.exact;
  }

  /** Returns whether the claim is news. */
  admit(claim: Claim): boolean {
    if (claim.kind === "unconfirmed") this.isUnconfirmed = true;
    else if (claim.kind === "infeasible") this.isInfeasible = true;
    else if (claim.kind === "ray") {
      if (this.hasRay && (this.ray || !claim.ray)) return false;
      this.hasRay = true;
      this.ray ??= claim.ray;
    } else if (claim.bound === Infinity) {
      if (this.needsTolerance) return false;
      // Bounds on the exact solutions say nothing of the others.
      this.needsTolerance = true;
      this.ownBound = this.highsBound = -Infinity;
      this.duals = undefined;
    } else if (claim.evidence === "highs") {
      if (claim.bound <= this.highsBound) return false;
      this.highsBound = claim.bound;
    } else {
      if (claim.bound < this.ownBound || (claim.bound === this.ownBound && !claim.duals)) return false;
      this.ownBound = claim.bound;
      this.duals = claim.duals ?? this.duals;
    }
    return true;
  }
}
