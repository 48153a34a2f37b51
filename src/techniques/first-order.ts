// While the simplex has not solved the relaxation, a first-order method shares rough solutions of it, each after several
// times the work of the last. They give no bound, but guide the roundings about as well.
import { FirstOrderLp } from "../lp/first-order/first-order-lp.js";
import type { Task } from "../lp/highs/job.js";
import { countLp } from "./shared/effort.js";
import { hasIntegers } from "./shared/points.js";
import type { Technique } from "./technique.js";

const FIRST_PASSES = 600;
const GROWTH = 3;
/** Until it has shared this many, it is hurried. */
const HURRIED_SHARES = 2;

export const firstOrder: Technique = {
  name: "first-order",
  family: "lp",
  problem: "presolved",
  isSingle: true,
  passes: 100,
  start(context) {
    if (!hasIntegers(context.problem)) return undefined;
    const isWanted = (): boolean => context.relaxation?.basis === undefined;
    let shares = 0;
    function* refine(): Task {
      const lp = new FirstOrderLp(context.problem);
      for (let due = FIRST_PASSES * context.size; isWanted() && !lp.isStalled; yield) {
        const before = lp.work;
        lp.run(5 * context.slice);
        countLp(context, lp.work - before);
        if (lp.work < due && !lp.isStalled) continue;
        context.shareRelaxation({ values: lp.values(), reducedCosts: lp.reducedCosts(), basis: undefined, work: 0 });
        due *= GROWTH;
        shares++;
      }
    }
    return { task: refine(), isUrgent: () => shares < HURRIED_SHARES };
  },
};
