// The first try at a tiny problem: the dense simplex, whose answer counts only with a checked certificate.
import { DenseSimplex } from "../../lp/dense/dense-simplex.js";
import { hasCrossedBounds } from "../../lp/tree/branch-and-bound.js";
import { meetsRowsExactly } from "../../model/check.js";
import { clamp, objectiveOf, type Problem } from "../../model/problem.js";
import { DualCertificate, isImprovingRay } from "../../proof/certificates.js";
import { confirmsOptimum } from "../../proof/optimality.js";
import type { Context } from "../context.js";
import { countLp } from "./effort.js";
import { hasIntegers } from "./points.js";

/** Up to these, the dense simplex ends within a slice. */
const MOST_LINES = 128;
const MOST_ENTRIES = 4096;

/** With integers, only where the relaxation is often whole, as that of an assignment or a flow is. */
function isWorthTrying(problem: Problem): boolean {
  const { rowCount, variableCount, rows } = problem;
  if (Math.max(rowCount, variableCount) > MOST_LINES || rowCount * variableCount > MOST_ENTRIES) return false;
  return !hasCrossedBounds(problem) && (!hasIntegers(problem) || rows.value.every((value) => Math.abs(value) === 1));
}

/** Returns whether it has claimed all that there is to prove. If not, it has claimed nothing. */
export function settleIfTiny(context: Context): boolean {
  const { problem } = context;
  if (!isWorthTrying(problem)) return false;
  const simplex = new DenseSimplex(problem);
  const status = simplex.solve();
  countLp(context, simplex.work + context.size);
  if (status === "failed") return false;
  const values = simplex.readValues();
  if (status === "infeasible") {
    if (!new DualCertificate(problem).refutes(simplex.readFarkasRay(), problem, values)) return false;
    context.claim({ kind: "bound", bound: Infinity, evidence: "certificate" });
    return true;
  }
  const { lower, upper, isInteger } = problem;
  for (let j = 0; j < values.length; j++) {
    values[j] = clamp(isInteger[j] ? Math.round(values[j]) : values[j], lower[j], upper[j]);
  }
  if (!meetsRowsExactly(problem, values)) return false;
  const isLp = !hasIntegers(problem);
  if (status === "unbounded") {
    const ray = simplex.readRay();
    if (!isLp || !isImprovingRay(problem, ray) || !context.submitVertex(values, "relaxation")) return false;
    context.claim({ kind: "ray", ray, evidence: "certificate" });
    return true;
  }
  const duals = simplex.readDuals();
  const objective = objectiveOf(problem, values);
  const bound = new DualCertificate(problem).bound(duals, problem, values);
  if (!confirmsOptimum(problem, values, objective, bound) || !context.submitVertex(values, "relaxation")) return false;
  context.claim({ kind: "bound", bound: objective, evidence: "certificate", duals: isLp ? duals : undefined });
  return true;
}
