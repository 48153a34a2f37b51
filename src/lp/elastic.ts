// Large neighbourhoods of a point that is not feasible: the rows that it violates get slack variables,
// and HiGHS minimises their sum in a region around them.
import { findViolations } from "../model/check.js";
import { integerCount, inUsualShape, type Problem, sizeOf, transpose } from "../model/problem.js";
import { PRIVATE } from "../model/shared-arrays.js";
import { typicalCost } from "../search/objective.js";
import { Regions } from "../search/regions.js";
import { confineContinuous } from "./confine.js";
import type { LpContext } from "./context.js";
import type { Task } from "./job.js";
import { AdaptiveShare } from "./large-neighborhoods.js";
import { fixing, solveSubproblem, submitOrMend, usualSeconds } from "./subproblem.js";

const FIRST_FREE_CONTINUOUS = 20_000;

export function* repairNearMisses(context: LpContext): Task {
  const repair = new ElasticRepair(context, "elastic");
  let point: Float64Array | undefined;
  for (; ; yield) {
    const { nearMiss } = context;
    if (nearMiss && (!point || nearMiss.violatedRows < 0.7 * repair.fewestViolated)) point = nearMiss.values;
    if (point) point = (yield* repair.round(point, repair.share.value * integerCount(context.problem))) ?? point;
  }
}

/** For whole integers that no continuous values complete. An LP finds the rows at fault, and sub-MIPs mend them. */
export function* repairRounding(context: LpContext, rounded: Float64Array, technique: string): Task<boolean> {
  const repair = new ElasticRepair(context, technique);
  let point = yield* repair.round(rounded, 0);
  const patience = (): number => (context.best ? 2 : 4);
  for (let fruitless = 0; point && fruitless < patience() && !repair.isMended; yield) {
    const { fewestViolated } = repair;
    point = yield* repair.round(point, repair.share.value * integerCount(context.problem));
    fruitless = repair.fewestViolated < 0.85 * fewestViolated ? 0 : fruitless + 1;
  }
  return repair.isMended;
}

class ElasticRepair {
  readonly share: AdaptiveShare;
  fewestViolated = Infinity;
  isMended = false;
  private freeContinuous = FIRST_FREE_CONTINUOUS;
  /** Rows that stay violated get dearer, so that the violation moves on to where it can be mended. */
  private readonly weights: Float64Array;

  constructor(
    private readonly context: LpContext,
    private readonly technique: string,
  ) {
    this.share = new AdaptiveShare(context.problem);
    this.weights = new Float64Array(context.problem.rowCount).fill(1);
  }

  /** Frees about `size` integers near violated rows, and returns the next point. Size 0 is an LP, which may give none. */
  *round(point: Float64Array, size: number): Task<Float64Array | undefined> {
    const { context } = this;
    const { problem, random } = context;
    const { variableCount } = problem;
    const { elastic, start } = withSlacks(context, point, this.weights);
    const slackCount = elastic.variableCount - variableCount;
    this.fewestViolated = Math.min(this.fewestViolated, slackCount);
    const seeds = Array.from(
      { length: Math.min(slackCount, 1 + size / 50) },
      () => variableCount + random.below(slackCount),
    );
    const region = new Regions(elastic, random).grow(start, seeds, size, elastic.variableCount);
    const holdsUnused = size === 0 || random.float() < 0.5;
    const isFixed = (j: number): boolean =>
      elastic.isInteger[j] === 1 && !region.has(j) && (holdsUnused || start[j] !== elastic.lower[j]);
    const bounds = fixing(elastic, start, isFixed);
    if (size > 0) confineContinuous(context, elastic, bounds, start, this.freeContinuous);
    const seconds = (size > 0 ? 0.4 : 1.5) * usualSeconds(context);
    const job = size === 0 ? ({ method: "simplex" } as const) : ({ method: "mip", start, gap: 0.01 } as const);
    const answer = yield* solveSubproblem(context, { problem: elastic, ...bounds, ...job, seconds });
    if (size > 0) {
      this.share.update(answer, seconds);
      this.freeContinuous = Math.min(variableCount, this.freeContinuous * (answer.status === "limit" ? 0.4 : 2));
    } else if (answer.status !== "optimal") return undefined;
    if (!answer.values) return size > 0 ? point : undefined;
    const values = answer.values
      .slice(0, variableCount)
      .map((value, j) => (problem.isInteger[j] ? Math.round(value) : value));
    this.isMended = submitOrMend(context, values, this.technique);
    return values;
  }
}

/** The problem with slacks, to be minimised, on the rows that `values` violates, and a solution of it. */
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
  // The binaries keep a trace of their cost, or they would be set at random: doubling the objective counts as one row.
  const cost = new Float64Array(count);
  const objectiveSize = problem.cost.reduce((sum, price, j) => sum + Math.abs(price * values[j]), typicalCost(problem));
  for (let j = 0; j < variableCount; j++) {
    if (problem.isInteger[j] && problem.upper[j] - problem.lower[j] === 1) cost[j] = problem.cost[j] / objectiveSize;
  }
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
