// Relaxation-enforced neighbourhoods: a sub-MIP chooses the best rounding of the relaxation.
import type { Task } from "../lp/highs/job.js";
import { clamp } from "../model/problem.js";
import { cutoffBelow } from "../search/objective.js";
import type { Context } from "./context.js";
import { usualSeconds } from "./shared/effort.js";
import { drawFractional, fractionOf, hasIntegers, submitOrRepair } from "./shared/points.js";
import { solveSubMip } from "./shared/sub-mip.js";
import type { Technique } from "./technique.js";

export const rens: Technique = {
  name: "rens",
  family: "lp",
  problem: "presolved",
  passes: 50,
  start: (context) =>
    hasIntegers(context.problem)
      ? { task: rounds(context), isReady: () => context.relaxation !== undefined }
      : undefined,
};

/** Whole integers are fixed and the others kept to their two neighbours, but for a share that grows if that is too tight. */
function* rounds(context: Context): Task {
  const { problem, random } = context;
  for (let looseness = 0; context.relaxation; yield) {
    const guide = drawFractional(context) ?? context.relaxation.values;
    const lower = problem.lower.slice();
    const upper = problem.upper.slice();
    for (let j = 0; j < problem.variableCount; j++) {
      if (!problem.isInteger[j] || random.float() < looseness) continue;
      const isWhole = fractionOf(guide[j]) < 0.01;
      lower[j] = clamp(isWhole ? Math.round(guide[j]) : Math.floor(guide[j]), problem.lower[j], problem.upper[j]);
      upper[j] = clamp(isWhole ? Math.round(guide[j]) : Math.ceil(guide[j]), problem.lower[j], problem.upper[j]);
    }
    const { isFinished } = yield* solveSubMip(context, {
      problem,
      lower,
      upper,
      solver: "own",
      seconds: usualSeconds(context),
      target: context.hasSolution ? cutoffBelow(problem, context.objective) : Infinity,
      onSolution: (values) => submitOrRepair(context, values, "rens"),
    });
    looseness = isFinished ? Math.min(0.8, 2 * looseness + 0.05) : looseness / 2 + 0.01;
  }
}
