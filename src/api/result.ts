import { LocalMipError, messageOf } from "../model/errors.js";
import { inUserSense } from "../model/frozen-model.js";
import type { Improvement, Statistics, Status, StopReason } from "../solver/run.js";
import { activityAt, violatedRowsAt } from "./answers/scores.js";
import type { Answer, Conflict, FoundSolution, Level, Repair, SolutionsStatus, ViolatedRow } from "./answers/types.js";
import { firstOf, type Solved } from "./point.js";
import { byName, byRowName, orNull, type ResultJson, withNullSides } from "./result-json.js";
import type { Row } from "./row.js";
import { ScoredPoint, Solution } from "./solution.js";
import { rowIndex, variableIndex } from "./values.js";
import type { Variable } from "./variable.js";

function allInUserSense(model: Solved["frozen"], minimised: Float64Array): Float64Array {
  const values = new Float64Array(minimised.length);
  for (let k = 0; k < values.length; k++) values[k] = inUserSense(model, minimised[k]);
  return values;
}

/** What a solve found. Without a solution, `values` is the least violated point. */
export class Result extends ScoredPoint {
  readonly status: Status;
  readonly stopReason: StopReason;
  /** Whether `values` satisfies the model. */
  readonly hasSolution: boolean;
  /** With several priorities, that of the highest which has an objective. It includes the penalties of that priority. */
  readonly objective: number | undefined;
  /** No solution is better than this. */
  readonly bound: number | undefined;
  readonly gap: number | undefined;
  readonly trace: readonly Improvement[];
  readonly statistics: Statistics;
  readonly warnings: readonly string[];
  /** For an optimal model with no integers, by row: how much the objective rises for each unit that the row's side does. */
  readonly duals: Float64Array | undefined;
  /** With the status `unbounded`, where it is known: by variable, a direction in which the objective improves for ever. */
  readonly ray: Float64Array | undefined;
  /** What each priority has reached, highest first. Empty with no solution, or with one objective and no soft row. */
  readonly levels: readonly Level[];
  /** What is proved of the `solutions`. */
  readonly solutionsStatus: SolutionsStatus;
  /** With `explain`, for a model that is proved infeasible. */
  readonly conflict: Conflict | undefined;
  /** With `explain` and no solution, if changing the sides of rows is enough. */
  readonly repair: Repair | undefined;
  readonly #tolerance: number;
  readonly #allDuals: Float64Array | undefined;
  readonly #several: readonly FoundSolution[] | undefined;
  #solutions: readonly Solution[] | undefined;
  #reducedCosts: Float64Array | undefined;
  #activities: Float64Array | undefined;
  #violatedRows: readonly ViolatedRow[] | undefined;

  /** @internal */
  constructor(solved: Solved, answer: Answer, tolerance: number) {
    super(solved, answer.values, tolerance);
    const { frozen } = solved;
    const { status } = answer;
    this.status = status;
    this.stopReason = answer.stopReason;
    this.hasSolution = answer.objective !== undefined;
    this.objective = answer.objective;
    this.bound = answer.bound;
    this.gap = answer.gap;
    this.trace = answer.trace;
    this.statistics = answer.statistics;
    this.warnings = answer.warnings;
    this.#allDuals = answer.duals && allInUserSense(frozen, answer.duals);
    this.duals = this.#allDuals && firstOf(this.#allDuals, frozen.ownRowCount);
    this.ray = answer.ray && firstOf(answer.ray, frozen.ownVariableCount);
    this.levels = answer.levels ?? [];
    this.solutionsStatus =
      answer.solutionsStatus ?? (status === "optimal" ? "best" : status === "infeasible" ? "all" : "found");
    this.conflict = answer.conflict;
    this.repair = answer.repair;
    this.#tolerance = tolerance;
    this.#several = answer.solutions;
  }

  /** Best first, up to `solutionCount`. The first has the result's own `values`. */
  get solutions(): readonly Solution[] {
    const { objective, allValues: values, status } = this;
    const only = objective === undefined ? [] : [{ values, objective, isProved: status === "optimal" }];
    this.#solutions ??= (this.#several ?? only).map((found) => new Solution(this.solved, found, this.#tolerance));
    return this.#solutions;
  }

  /** Where there are `duals`, by variable: how much the objective rises for each unit that the variable does. */
  get reducedCosts(): Float64Array | undefined {
    const { frozen } = this.solved;
    const { cost, columns } = frozen.problem;
    const duals = this.#allDuals;
    this.#reducedCosts ??=
      duals &&
      firstOf(cost, frozen.ownVariableCount).map((minimised, j) => {
        let reduced = inUserSense(frozen, minimised);
        let magnitude = Math.abs(reduced);
        for (let k = columns.start[j]; k < columns.start[j + 1]; k++) {
          reduced -= duals[columns.index[k]] * columns.value[k];
          magnitude += Math.abs(duals[columns.index[k]] * columns.value[k]);
        }
        return Math.abs(reduced) <= 1e-13 * magnitude ? 0 : reduced;
      });
    return this.#reducedCosts;
  }

  /** The dual of a row, given as such or by name or index. */
  dual(row: Row | string | number): number {
    return this.#orNoDuals(this.duals)[rowIndex(row, this.solved)];
  }

  /** The reduced cost of a variable, given as such or by name. */
  reducedCost(variable: Variable | string): number {
    return this.#orNoDuals(this.reducedCosts)[variableIndex(variable, this.solved)];
  }

  /** The left-hand side of each row, by index. */
  get activities(): Float64Array {
    const { frozen } = this.solved;
    this.#activities ??= new Float64Array(frozen.ownRowCount).map((_, row) => activityAt(frozen, row, this.allValues));
    return this.#activities;
  }

  /** The hard rows that are violated, worst first; empty with a solution. */
  get violatedRows(): readonly ViolatedRow[] {
    this.#violatedRows ??= this.hasSolution ? [] : violatedRowsAt(this.solved.frozen, this.allValues, this.#tolerance);
    return this.#violatedRows;
  }

  /** The text of a solution file. Throws when there is no solution. */
  override toSol(): string {
    if (!this.hasSolution) throw new LocalMipError(`there is no solution to write: the status is ${this.status}`);
    return super.toSol();
  }

  toJSON(): ResultJson {
    const { frozen } = this.solved;
    const { conflict } = this;
    const describe = ({ objective, isProved, values, objectives, softRows }: Solution) => ({
      objective,
      isProved,
      values: byName(values, frozen.variableNames),
      objectives,
      softRows: softRows.map(withNullSides),
    });
    return {
      formatVersion: 1,
      status: this.status,
      stopReason: this.stopReason,
      objective: orNull(this.objective),
      bound: orNull(this.bound),
      gap: orNull(this.gap),
      values: byName(this.values, frozen.variableNames),
      duals: this.duals ? byRowName(this.duals, frozen) : null,
      reducedCosts: this.reducedCosts ? byName(this.reducedCosts, frozen.variableNames) : null,
      violatedRows: this.violatedRows.map(withNullSides),
      objectives: this.objectives,
      levels: this.levels.map((level) => ({ ...level, bound: orNull(level.bound) })),
      softRows: this.softRows.map(withNullSides),
      solutions: this.#several ? this.solutions.map(describe) : null,
      solutionsStatus: this.#several ? this.solutionsStatus : null,
      conflict: conflict ? { ...conflict, rows: conflict.rows.map(withNullSides) } : null,
      repair: this.repair ?? null,
      trace: this.trace.map((improvement) => ({ ...improvement, bound: orNull(improvement.bound) })),
      statistics: this.statistics,
      warnings: this.warnings,
    };
  }

  /** @internal */
  protected override allViolatedRows(): readonly ViolatedRow[] {
    return [...this.violatedRows, ...this.softRows];
  }

  #orNoDuals(values: Float64Array | undefined): Float64Array {
    if (values) return values;
    throw new LocalMipError(`there are no duals or reduced costs: ${this.#whyNoDuals()}`);
  }

  #whyNoDuals(): string {
    const { problem, levels } = this.solved.frozen;
    if (problem.isInteger.includes(1)) return "the model has integer variables";
    if (problem.logic) return "the model has ordered sets or semi-continuous variables";
    if (levels.length > 1) return "the model has several priorities";
    return this.status === "optimal" ? "the classic engine gives none" : `the status is ${this.status}, not optimal`;
  }
}

/** A solve ended early, because a listener threw or no thread could search. */
export class SolveError extends LocalMipError {
  override name = "SolveError";
  /** The solve up to that point, with the best solution found. */
  readonly result: Result;

  /** @internal */
  constructor(cause: unknown, result: Result) {
    super(`the solve failed: ${messageOf(cause)}`, { cause });
    this.result = result;
  }
}
