// A result as it goes to Python. python/src/local_mip/_read_result.py is the other end.
import type { Result } from "../index.js";
import type { Reply } from "./channel.js";
import { type Answer, statedValues } from "./statements.js";

/** The arrays are those that `vectors` names, then the values of each solution after the first. */
export function describeResult(result: Result, answers: readonly Answer[]): Reply {
  const { status, stopReason, objective, bound, gap, trace, statistics, violatedRows } = result;
  const { objectives, levels, softRows, solutionsStatus, conflict, repair } = result;
  const { rowNames, ownRowCount, removedRows } = result.solved.frozen;
  const vectors = (["values", "duals", "reducedCosts", "ray"] as const).filter((name) => result[name]);
  const fields = {
    ...{ status, stopReason, objective, bound, gap, trace, statistics, violatedRows, vectors },
    ...{ objectives, levels, softRows, solutionsStatus, conflict, repair },
    rowNames: Array.from({ length: ownRowCount }, (_, row) => (removedRows.has(row) ? null : rowNames.nameAt(row))),
    stated: statedValues(answers, result, result.hasSolution),
    solutions: result.solutions.map((solution) => ({
      objective: solution.objective,
      isProved: solution.isProved,
      objectives: solution.objectives,
      softRows: solution.softRows,
      stated: statedValues(answers, solution, true),
    })),
  };
  const others = result.solutions.slice(1).map(({ values }) => values);
  return { header: { result: fields }, arrays: [...vectors.map((name) => result[name] as Float64Array), ...others] };
}
