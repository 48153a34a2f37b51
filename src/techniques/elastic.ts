// Sub-MIPs that minimise the violation of the nearest miss, for as long as there is no solution.
import type { Task } from "../lp/highs/job.js";
import type { Context } from "./context.js";
import { ElasticRepair } from "./shared/elastic-repair.js";
import { hasIntegers } from "./shared/points.js";
import type { Technique } from "./technique.js";

export const elastic: Technique = {
  name: "elastic",
  family: "lp",
  problem: "presolved",
  passes: 50,
  start: (context) =>
    hasIntegers(context.problem)
      ? { task: repairNearMisses(context), isReady: () => !context.hasSolution && context.nearMiss !== undefined }
      : undefined,
};

function* repairNearMisses(context: Context): Task {
  for (let repair: ElasticRepair | undefined; context.nearMiss; yield) {
    const { values, violatedRows } = context.nearMiss;
    repair ??= new ElasticRepair(context, "elastic", "own", values);
    if (violatedRows < 0.7 * repair.fewestViolated) repair.point = values;
    yield* repair.moveRegion();
  }
}
