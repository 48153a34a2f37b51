// Large neighbourhoods before there is a solution: the rows that a point violates get slack variables,
// and HiGHS minimises their sum in a region around them.
import { findViolations } from "../model/check.js";
import { integerCount, inUsualShape, type Problem, sizeOf, transpose } from "../model/problem.js";
import { PRIVATE } from "../model/shared-arrays.js";
import { Regions } from "../search/regions.js";
import type { LpContext } from "./context.js";
import type { Task } from "./job.js";
import { AdaptiveShare } from "./large-neighborhoods.js";
import { fixing, solveSubproblem, submitOrMend, usualSeconds } from "./subproblem.js";

export function* repairNearMisses(context: LpContext): Task {
  const { problem, random } = context;
  const { variableCount } = problem;
  const share = new AdaptiveShare(problem);
  /** Rows that stay violated get dearer, so that the violation moves on to where it can be mended. */
  const weights = new Float64Array(problem.rowCount).fill(1);
  let point: Float64Array | undefined;
  let fewestViolated = Infinity;
  for (; ; yield) {
    const { nearMiss } = context;
    if (nearMiss && (!point || nearMiss.violatedRows < 0.7 * fewestViolated)) point = nearMiss.values;
    if (!point) continue;
    const { elastic, start } = withSlacks(context, point, weights);
    const slackCount = elastic.variableCount - variableCount;
    fewestViolated = Math.min(fewestViolated, slackCount);
    const size = share.value * integerCount(problem);
    const seeds = Array.from(
      { length: Math.min(slackCount, 1 + size / 50) },
      () => variableCount + random.below(slackCount),
    );
    const region = new Regions(elastic, random).grow(start, seeds, size, elastic.variableCount);
    const holdsUnused = random.float() < 0.5;
    const isFixed = (j: number): boolean =>
      elastic.isInteger[j] === 1 && !region.has(j) && (holdsUnused || start[j] !== elastic.lower[j]);
    const seconds = usualSeconds(context);
    const answer = yield* solveSubproblem(context, {
      problem: elastic,
      ...fixing(elastic, start, isFixed),
      method: "mip",
      seconds,
      start,
      gap: 0.01,
    });
    share.update(answer, seconds);
    if (!answer.values) continue;
    point = answer.values.slice(0, variableCount).map((value, j) => (problem.isInteger[j] ? Math.round(value) : value));
    submitOrMend(context, point, "elastic");
  }
}

/** The problem with its objective replaced by slacks on the rows that `values` violates, and a solution of it. */
function withSlacks(
  context: LpContext,
  values: Float64Array,
  weights: Float64Array,
): { elastic: Problem; start: Float64Array } {
  const { problem } = context;
  const { variableCount, columns, rows } = problem;
  const violations = findViolations(problem, values, context.tolerance).filter(({ kind }) => kind === "row");
  const count = variableCount + violations.length;
  const entryCount = columns.start[variableCount];
  const extend = <Values extends Float64Array | Int32Array | Uint8Array>(
    source: ArrayLike<number>,
    target: Values,
  ): Values => {
    target.set(source);
    return target;
  };
  const wider = {
    start: extend(columns.start, new Int32Array(count + 1)),
    index: extend(columns.index, new Int32Array(entryCount + violations.length)),
    value: extend(columns.value, new Float64Array(entryCount + violations.length)),
  };
  const cost = new Float64Array(count);
  const start = extend(values, new Float64Array(count));
  violations.forEach(({ index: row, value, amount }, k) => {
    const coefficients = rows.value.subarray(rows.start[row], rows.start[row + 1]);
    const scale = coefficients.reduce((sum, entry) => sum + Math.abs(entry), 0) / coefficients.length || 1;
    wider.start[variableCount + k + 1] = entryCount + k + 1;
    wider.index[entryCount + k] = row;
    wider.value[entryCount + k] = value > problem.rowUpper[row] ? -1 : 1;
    cost[variableCount + k] = weights[row]++ / Math.max(1, Math.min(scale, amount));
    start[variableCount + k] = amount;
  });
  context.count(5 * sizeOf(problem), 0);
  const elastic = inUsualShape({
    variableCount: count,
    rowCount: problem.rowCount,
    rowLower: problem.rowLower,
    rowUpper: problem.rowUpper,
    cost,
    offset: 0,
    lower: extend(problem.lower, new Float64Array(count)),
    upper: extend(problem.upper, new Float64Array(count).fill(Infinity)),
    isInteger: extend(problem.isInteger, new Uint8Array(count)),
    columns: wider,
    rows: transpose(wider, problem.rowCount, PRIVATE),
  });
  return { elastic, start };
}
