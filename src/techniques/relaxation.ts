// Solves the LP relaxation by our simplex, and shares its solution and its bound. For an LP, that is the answer. If the
// barrier finds the optimum first, the simplex crosses over from there to a vertex.
import { ConfirmedLp } from "../lp/confirmed-lp.js";
import type { Task } from "../lp/highs/job.js";
import type { Context } from "./context.js";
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
    if (!hasIntegers(context.problem)) return { task: solveLp(context), isUrgent: () => true };
    let workLeft = 0;
    const hurriedShare = (): number => (context.relaxation?.isOptimal ? HURRIED_SHARE_FOR_BASIS : HURRIED_SHARE);
    function* solve(): Task {
      const lp = new ConfirmedLp(context.problem);
      let forecast = forecastFromScratch(context, lp);
      let isCrossingOver = false;
      for (const solving = solveRelaxation(context, lp); !solving.next().done; yield) {
        const { relaxation } = context;
        if (relaxation?.isOptimal && !isCrossingOver) {
          isCrossingOver = true;
          lp.simplex.startAt(relaxation.values, true);
          forecast = forecastOfCrossover(lp, relaxation.work);
        }
        workLeft = forecast();
      }
    }
    return {
      task: solve(),
      isUrgent: () => workLeft < hurriedShare() * lpWorkLeft(context),
      isCumulative: () => workLeft <= lpWorkLeft(context),
    };
  },
};

/** Iterations grow dearer as the basis fills, so it takes the price of the latest. */
function forecastFromScratch({ problem, size }: Context, lp: ConfirmedLp): () => number {
  let earlier = { work: 0, iterations: 0 };
  let later = earlier;
  return () => {
    const [{ work }, { iterations }] = [lp, lp.simplex];
    if (work < 1e7 + 10 * size) return 0;
    if (work > 1.4 * later.work) [earlier, later] = [later, { work, iterations }];
    const expected = ITERATIONS_PER_LINE * Math.min(problem.rowCount, problem.variableCount);
    const price = (work - earlier.work) / (iterations - earlier.iterations + 1);
    return Math.max(work, price * (expected - iterations));
  };
}

/** A crossover takes about what the barrier did, or else far longer. */
function forecastOfCrossover(lp: ConfirmedLp, barrierWork: number): () => number {
  const began = lp.work;
  return () => Math.max(barrierWork, (lp.work - began) ** 2 / barrierWork);
}
