// Solves the LP relaxation by our simplex, and shares its solution and its bound. For an LP, that is the answer.
import { ConfirmedLp } from "../lp/confirmed-lp.js";
import type { Task } from "../lp/highs/job.js";
import { lpWorkLeft } from "./shared/effort.js";
import { solveLp, solveRelaxation } from "./shared/exact.js";
import { hasIntegers } from "./shared/points.js";
import type { Technique } from "./technique.js";

/** The simplex takes about this many iterations for each row, or for each column if those are fewer. */
const ITERATIONS_PER_LINE = 1.5;
/** It is hurried while it looks set to end within this share of the time left. */
const HURRIED_SHARE = 0.4;

export const relaxation: Technique = {
  name: "relaxation",
  family: "lp",
  problem: "presolved",
  isSingle: true,
  isCumulative: true,
  passes: 10,
  start(context) {
    const { problem } = context;
    if (!hasIntegers(problem)) return { task: solveLp(context), isUrgent: () => true };
    let lp: ConfirmedLp | undefined;
    function* solve(): Task {
      lp = new ConfirmedLp(problem);
      yield* solveRelaxation(context, lp);
      lp = undefined;
    }
    const isUrgent = (): boolean => {
      if (!lp || lp.work < 1e7 + 10 * context.size) return true;
      const expected = ITERATIONS_PER_LINE * Math.min(problem.rowCount, problem.variableCount);
      const workLeft = lp.work * Math.max(1, expected / (lp.simplex.iterations + 1) - 1);
      return workLeft < HURRIED_SHARE * lpWorkLeft(context);
    };
    return { task: solve(), isUrgent };
  },
};
