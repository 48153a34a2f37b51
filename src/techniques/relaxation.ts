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
/** Once the optimum is known, it has only a basis to add. */
const HURRIED_SHARE_FOR_BASIS = 0.1;

export const relaxation: Technique = {
  name: "relaxation",
  family: "lp",
  problem: "presolved",
  isSingle: true,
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
    // Iterations grow dearer as the basis fills, so the forecast takes the price of the latest.
    let [earlier, later] = [
      { work: 0, iterations: 0 },
      { work: 0, iterations: 0 },
    ];
    const workLeft = (): number => {
      if (!lp || lp.work < 1e7 + 10 * context.size) return 0;
      const [{ work }, { iterations }] = [lp, lp.simplex];
      if (work > 1.4 * later.work) [earlier, later] = [later, { work, iterations }];
      const expected = ITERATIONS_PER_LINE * Math.min(problem.rowCount, problem.variableCount);
      const price = (work - earlier.work) / (iterations - earlier.iterations + 1);
      return Math.max(work, price * (expected - iterations));
    };
    const isUrgent = (): boolean => {
      return (
        workLeft() < (context.relaxation?.isOptimal ? HURRIED_SHARE_FOR_BASIS : HURRIED_SHARE) * lpWorkLeft(context)
      );
    };
    return { task: solve(), isUrgent, isCumulative: () => workLeft() <= lpWorkLeft(context) };
  },
};
