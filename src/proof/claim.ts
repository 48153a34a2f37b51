// What a search may claim, and on what evidence. Every claim is judged here before the ledger sees it.
import type { Problem } from "../model/problem.js";
import { roundBoundUp } from "./optimality.js";
import { suitsHighs } from "./scaling.js";

/**
 * `deduction`: propagation or presolve, which round outward. `certificate`: duals or rays that `certificates.ts` has
 * checked, at every leaf of a tree. `highs`: HiGHS's word, which cannot be checked.
 */
export type Evidence = "deduction" | "certificate" | "highs";

export type Claim =
  /** No point that meets the rows exactly is cheaper; Infinity if there is none. For an LP, `duals` show why. */
  | { readonly kind: "bound"; readonly bound: number; readonly evidence: Evidence; readonly duals?: Float64Array }
  /** With any solution at all, the problem is unbounded. */
  | { readonly kind: "ray"; readonly evidence: Evidence; readonly ray?: Float64Array }
  /** No point meets the rows even with the tolerance. */
  | { readonly kind: "infeasible"; readonly evidence: Evidence }
  /** A search came to its end, but the arithmetic did not bear its conclusion out. */
  | { readonly kind: "unconfirmed" };

/** What may be believed of a claim that was reached on `problem`. */
export function judge(claim: Claim, problem: Problem): Claim | undefined {
  if (claim.kind === "unconfirmed") return claim;
  if (claim.evidence === "highs" && (claim.kind === "ray" || !suitsHighs(problem))) return undefined;
  if (claim.kind !== "bound") return claim;
  return claim.bound > -Infinity ? { ...claim, bound: roundBoundUp(problem, claim.bound) } : undefined;
}

/** The objective with every variable at its cheaper bound, whatever the rows say. */
export function trivialBound({ cost, lower, upper, offset, variableCount, rowCount, isInteger }: Problem): Claim {
  let bound = 0;
  let error = 0;
  for (let j = 0; j < variableCount; j++) {
    if (cost[j] === 0) continue;
    const term = cost[j] * (cost[j] > 0 ? lower[j] : upper[j]);
    bound += term;
    const isExact = Number.isSafeInteger(term) && Number.isSafeInteger(bound);
    if (term !== 0 && !isExact) error += Number.EPSILON * (Math.abs(bound) + Math.abs(term));
  }
  const duals = isInteger.includes(1) ? undefined : new Float64Array(rowCount);
  return { kind: "bound", bound: offset + (bound - error), evidence: "deduction", duals };
}
