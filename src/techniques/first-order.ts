// While no other method has solved the relaxation, a first-order method shares rough solutions of it, each after several
// times the work of the last. They give no bound, but guide the roundings about as well.
import type { Task } from "../lp/highs/job.js";
import { afterHeadStart, countLp, lpWorkLeft, SIMPLEX_HEAD_START_SECONDS } from "./shared/effort.js";
import { hasIntegers } from "./shared/points.js";
import { roughLpOf } from "./shared/rough-lp.js";
import type { Technique } from "./technique.js";

const FIRST_PASSES = 600;
const MOST_FIRST_WORK = 8e7;
/** Under a short limit the first is rougher, to leave time for rounding it. */
const MOST_FIRST_SHARE = 0.15;
const GROWTH = 3;

export const firstOrder: Technique = {
  name: "first-order",
  family: "lp",
  problem: "presolved",
  isSingle: true,
  passes: 30,
  start(context) {
    if (!hasIntegers(context.problem)) return undefined;
    const isWanted = (): boolean => !context.relaxation?.isOptimal;
    let shares = 0;
    function* refine(): Task {
      const lp = roughLpOf(context.problem);
      let due = Math.min(FIRST_PASSES * context.size, MOST_FIRST_WORK, MOST_FIRST_SHARE * lpWorkLeft(context));
      for (; isWanted() && !lp.isStalled; yield) {
        const before = lp.work;
        lp.run(5 * context.slice);
        countLp(context, lp.work - before);
        if (lp.work < due && !lp.isStalled) continue;
        const [values, reducedCosts] = [lp.values(), lp.reducedCosts()];
        context.shareRelaxation({ values, reducedCosts, isOptimal: false, basis: undefined, work: 0 });
        due *= GROWTH;
        shares++;
      }
    }
    return {
      task: refine(),
      isReady: afterHeadStart(context, SIMPLEX_HEAD_START_SECONDS),
      isUrgent: () => shares < (context.hasSolution ? 1 : 2),
    };
  },
};
