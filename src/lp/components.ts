// The last step of presolve: small independent components are solved exactly, one by one, and leave the problem. A tree
// on the whole would search every combination of their nodes.
import { scoped } from "../kernels/scope.js";
import { isFeasible, meetsRowsExactly } from "../model/check.js";
import type { Pausing } from "../model/pausing.js";
import { inSharedMemory, inUsualShape, objectiveOf, type Problem, sizeOf } from "../model/problem.js";
import type { Presolved } from "../presolve/presolve.js";
import { isWellScaled } from "../presolve/well-scaled.js";
import { targetBelow } from "../proof/optimality.js";
import { findComponents, partOn } from "../structure/components.js";
import { BranchAndBound } from "./tree/branch-and-bound.js";

const MOST_VARIABLES = 1000;
/** For one component, and for all that end unsolved. */
const MOST_WORK = 1e7;
const MOST_WASTED_WORK = 2e7;

/** No optimum if it is not proved in the work allowed, or there is none: that is for the whole solve to find and say. */
function* solveExactly(part: Problem): Pausing<{ optimum: Float64Array | undefined; work: number }> {
  let best: Float64Array | undefined;
  let target = Infinity;
  const offer = (values: Float64Array): boolean => {
    if (!isFeasible(part, values, 1e-9) || !meetsRowsExactly(part, values)) return false;
    const below = targetBelow(part, objectiveOf(part, values));
    if (below < target) [best, target] = [values.slice(), below];
    return true;
  };
  const tree = new BranchAndBound(part, { target: () => target, offer });
  for (const _ of tree.run()) {
    if (tree.work > MOST_WORK) break;
    yield;
  }
  return { optimum: tree.isProved && !tree.ray ? best : undefined, work: tree.work };
}

export function* withoutSmallComponents(presolved: Presolved): Pausing<Presolved> {
  const { problem, undo } = presolved;
  const components = presolved.hasRay ? [] : findComponents(problem).sort((a, b) => a.length - b.length);
  if (components.length < 2) return presolved;
  // Each optimum is one only to within a margin. With the costs this much larger, all margins add up to less than one.
  const largestCost = problem.cost.reduce((largest, cost) => Math.max(largest, Math.abs(cost)), 0) || 1;
  const magnification = 2 ** Math.ceil(Math.log2((4 * components.length) / Math.min(1, largestCost)));
  const base = undo.base.slice();
  const isSolved = new Uint8Array(problem.variableCount);
  let { offset } = problem;
  let wasted = 0;
  for (const variables of components) {
    if (variables.length > MOST_VARIABLES || wasted > MOST_WASTED_WORK) break;
    const part = partOn(problem, variables);
    if (!isWellScaled(part)) continue;
    const magnified = inUsualShape({ ...part, cost: part.cost.map((cost) => cost * magnification) });
    const { optimum: values, work } = yield* scoped(solveExactly(magnified));
    yield;
    wasted += values ? 0 : work;
    if (!values) continue;
    offset += objectiveOf(part, values);
    for (const [position, j] of variables.entries()) {
      isSolved[j] = 1;
      base[undo.kept[j]] = values[position];
    }
  }
  const left = Array.from(isSolved.keys()).filter((j) => !isSolved[j]);
  if (left.length === problem.variableCount) return presolved;
  return {
    problem: inSharedMemory({ ...partOn(problem, left), offset }),
    undo: { ...undo, base, kept: Int32Array.from(left, (j) => undo.kept[j]) },
    hasRay: false,
    work: presolved.work + sizeOf(problem),
  };
}
