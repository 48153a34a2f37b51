// The simplex with its answers checked. Where a check fails it solves again with more care, and in the end says
// "unknown" rather than anything unconfirmed.

import { kernel } from "../kernels/scope.js";
import { isFeasible, meetsRowsExactly } from "../model/check.js";
import type { Pausing } from "../model/pausing.js";
import { objectiveOf, type Problem } from "../model/problem.js";
import { type Box, DualCertificate, isImprovingRay } from "../proof/certificates.js";
import { confirmsOptimum } from "../proof/optimality.js";
import { MOST_CARE, Simplex, type SimplexStatus } from "./simplex/simplex.js";
import type { Snapshot } from "./simplex/snapshot.js";

/** After "solved", `values` is the simplex's optimum and `bound` is sure, though it may be weaker than the optimum. */
export type LpVerdict = "solved" | "cutoff" | "infeasible" | "unbounded" | "unknown";

/** A few milliseconds. */
export const WORK_BETWEEN_PAUSES = 200_000;

/** What an ill-conditioned basis may leave of a violation, in a point that is to count as exact. */
const NEARLY_EXACT = 5e-10;

export class ConfirmedLp {
  readonly simplex: Simplex;
  readonly certificate: DualCertificate;
  readonly values: Float64Array;
  readonly duals: Float64Array;
  /** No point of the box that meets the rows is cheaper. */
  bound = -Infinity;
  /** After "cutoff" or "infeasible": by how much the certificate's sum is too high within the box. */
  excess = 0.5;
  /** After "unbounded". */
  ray: Float64Array | undefined;
  private care = 0;
  /** Set once plain duals have proved too rough for a column with no bound. */
  private refinesDuals = false;
  private nextPause = WORK_BETWEEN_PAUSES;

  /** `like` is an LP with the same columns and nearly the same rows. */
  constructor(
    readonly problem: Problem,
    like?: ConfirmedLp,
  ) {
    this.simplex = kernel(Simplex, problem, like?.simplex);
    this.refinesDuals = like?.refinesDuals ?? false;
    this.certificate = kernel(DualCertificate, problem);
    this.values = this.simplex.values;
    this.duals = this.simplex.duals;
  }

  get work(): number {
    return this.simplex.work + this.certificate.work;
  }

  save(snapshot: Snapshot): void {
    this.simplex.transfer(snapshot, true);
  }

  /** Takes the simplex back to where it was saved. `values`, `duals` and `bound` stay those of the last solve. */
  restore(snapshot: Snapshot): void {
    this.simplex.transfer(snapshot, false);
  }

  /** With `isExact`, it also takes more care until the values meet the rows and the bound meets their objective. */
  *solve(box: Box, cutoff: number, isExact = false, leastCare = 0): Pausing<LpVerdict> {
    const { simplex } = this;
    simplex.follow(box);
    this.bound = -Infinity;
    let simplexCutoff = cutoff + 1e-9 * Math.abs(cutoff);
    for (let care = leastCare; ; ) {
      if (care !== this.care) simplex.setCare(care);
      this.care = care;
      const status = simplex.solve(this.nextPause - simplex.work, simplexCutoff);
      if (status === "paused") {
        yield;
        this.nextPause = simplex.work + WORK_BETWEEN_PAUSES;
        continue;
      }
      const verdict = this.confirm(status, box, cutoff, isExact);
      if (verdict !== "unknown") return verdict;
      if (status === "cutoff") simplexCutoff = Infinity;
      else if (care++ === MOST_CARE) {
        const isUsable = status === "optimal" && (!isExact || isFeasible(this.problem, this.values, NEARLY_EXACT));
        return isUsable ? "solved" : "unknown";
      }
    }
  }

  /** A few iterations, to see how far the objective rises. Infinity only where the box is confirmed to be cut off. */
  probe(box: Box, cutoff: number, iterations: number): number {
    const { simplex } = this;
    simplex.follow(box);
    const status = simplex.solve(Infinity, cutoff + 1e-9 * Math.abs(cutoff), iterations);
    if (status !== "infeasible" && status !== "cutoff") return simplex.objective;
    return this.confirm(status, box, cutoff, false) === "unknown" ? simplex.objective : Infinity;
  }

  private confirm(status: SimplexStatus, box: Box, cutoff: number, isExact: boolean): LpVerdict {
    const { simplex, certificate, values, duals, problem } = this;
    if (status === "failed") return "unknown";
    if (status === "unbounded") {
      const ray = simplex.readRay();
      if (!isImprovingRay(problem, ray)) return "unknown";
      this.ray = ray;
      simplex.refine();
      simplex.readValues(values);
      return "unbounded";
    }
    if (isExact && status === "optimal") simplex.refine();
    simplex.readValues(values);
    if (status === "infeasible") {
      const isRefuted = (isRefined: boolean): boolean =>
        certificate.refutes(simplex.readFarkasRay(duals, isRefined), box, values);
      if (!isRefuted(false) && !isRefuted(true)) return "unknown";
      this.excess = certificate.shortfall;
      return "infeasible";
    }
    this.bound = certificate.bound(simplex.readDuals(duals, isExact || this.refinesDuals), box, values);
    if (this.bound === -Infinity && !isExact && !this.refinesDuals) {
      this.refinesDuals = true;
      return this.confirm(status, box, cutoff, isExact);
    }
    this.excess = this.bound - cutoff - 4 * Number.EPSILON * Math.abs(cutoff);
    if (this.bound >= cutoff) return "cutoff";
    if (status === "cutoff") return "unknown";
    if (!isExact)
      return this.bound >= simplex.objective - 1e-4 * (1 + Math.abs(simplex.objective)) ? "solved" : "unknown";
    simplex.confine(values);
    const isOptimum = confirmsOptimum(problem, values, objectiveOf(problem, values), this.bound);
    return isOptimum && meetsRowsExactly(problem, values) ? "solved" : "unknown";
  }
}
