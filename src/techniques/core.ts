// Searches the core: the integers that the relaxation leaves fractional, and those whose reduced costs are smallest.
// The others stay where the relaxation has them, so it owes nothing to an incumbent, which may be far from any good one.
import type { Task } from "../lp/highs/job.js";
import { cutoffBelow } from "../search/objective.js";
import type { Context, Relaxation } from "./context.js";
import { freeing, integersOf } from "./neighborhoods/freeing.js";
import { usualSeconds } from "./shared/effort.js";
import { drawFractional, fractionOf, hasIntegers, submitOrRepair } from "./shared/points.js";
import { solveSubMip } from "./shared/sub-mip.js";
import type { Technique } from "./technique.js";

const NAME = "core";
const FRACTIONAL = 1e-4;
/** Integers in the core, for each that is fractional. It grows while cores are searched to the end, and else shrinks. */
const FIRST_BREADTH = 1.5;

export const core: Technique = {
  name: NAME,
  family: "lp",
  problem: "presolved",
  passes: 30,
  start: (context) =>
    hasIntegers(context.problem)
      ? { task: searchCores(context), isReady: () => context.relaxation !== undefined }
      : undefined,
};

function* searchCores(context: Context): Task {
  const { problem, random } = context;
  const integers = integersOf(problem);
  for (let breadth = FIRST_BREADTH; ; yield) {
    const { reducedCosts } = context.relaxation as Relaxation;
    const values = drawFractional(context) as Float64Array;
    const isFractional = (j: number): boolean => fractionOf(values[j]) > FRACTIONAL;
    const share = (breadth * (10 + integers.filter(isFractional).length)) / integers.length;
    const box = freeing(context, values, integers, share, (j) =>
      isFractional(j) ? -fractionOf(values[j]) : Math.abs(reducedCosts[j]) * (1 + random.float()),
    );
    const { isFinished } = yield* solveSubMip(context, {
      problem,
      ...box,
      solver: "own",
      seconds: usualSeconds(context),
      target: context.hasSolution ? cutoffBelow(problem, context.objective) : Infinity,

      onSolution: (solution) => submitOrRepair(context, solution, NAME),
    });
    breadth *= isFinished ? 1.7 : 0.75;
  }
}
