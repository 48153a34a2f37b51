import { writeSolution } from "../formats/solution.js";
import { findViolations, rowActivities, rowActivity } from "../model/check.js";
import { LocalMipError, ModelError, messageOf } from "../model/errors.js";
import { type FrozenModel, inUserSense, type Names } from "../model/frozen-model.js";
import type { Improvement, Outcome, Statistics, Status, StopReason } from "../solver/run.js";
import { show } from "./arguments.js";
import { Expression, flatten, type Variable } from "./expression.js";
import type { Model } from "./model.js";

/** The model that was solved, and its state at the time: it may have been changed since. */
export interface Solved {
  readonly model: Model;
  readonly frozen: FrozenModel;
}

/** A value for each variable of a model. */
export abstract class Point {
  /** By variable index, zeros included. */
  readonly values: Float64Array;
  readonly #solved: Solved;

  /** @internal */
  constructor(solved: Solved, values: Float64Array) {
    this.#solved = solved;
    this.values = values;
  }

  /** @internal */
  get solved(): Solved {
    return this.#solved;
  }

  /** The value of a variable, given as such or by name, or of an expression. */
  value(of: Expression | string): number {
    if (of instanceof Expression) {
      const { variables, coefficients, constant } = flatten(of);
      return variables.reduce(
        (total, variable, k) => total + coefficients[k] * this.values[this.indexOf(variable)],
        constant,
      );
    }
    if (typeof of !== "string") throw new ModelError(`expected a variable, an expression or a name, not ${show(of)}`);
    return this.values[this.indexOf(of)];
  }

  /** The text of a solution file. */
  toSol(): string {
    return writeSolution(this.#solved.frozen, this.values);
  }

  /** @internal */
  protected indexOf(variable: Variable | string): number {
    if (typeof variable === "string") {
      const index = this.#solved.frozen.variableNames.indexOf(variable);
      if (index < 0) throw new ModelError(`the model has no variable ${show(variable)}`);
      return index;
    }
    if (typeof variable?.index !== "number")
      throw new ModelError(`expected a variable or a name, not ${show(variable)}`);
    const isOurs = variable.model === this.#solved.model;
    if (isOurs && variable.index < this.values.length) return variable.index;
    const cause = isOurs ? "was added after this solve" : "belongs to another model";
    throw new ModelError(`variable ${show(variable.name)} ${cause}`);
  }
}

/** A new best solution, checked against the model. It stays valid after the listener returns. */
export class Incumbent extends Point implements Improvement {
  readonly seconds: number;
  readonly objective: number;
  readonly bound: number | undefined;
  readonly technique: string;

  /** @internal */
  constructor(solved: Solved, values: Float64Array, improvement: Improvement) {
    super(solved, values);
    this.seconds = improvement.seconds;
    this.objective = improvement.objective;
    this.bound = improvement.bound;
    this.technique = improvement.technique;
  }
}

export interface ViolatedRow<Bound = number> {
  readonly name: string;
  readonly index: number;
  readonly activity: number;
  readonly lower: Bound;
  readonly upper: Bound;
  /** How far the activity lies outside the bounds. */
  readonly amount: number;
}

/** A result as plain data. What is unknown or infinite is null. */
export interface ResultJson {
  readonly formatVersion: 1;
  readonly status: Status;
  readonly stopReason: StopReason;
  readonly objective: number | null;
  readonly bound: number | null;
  readonly gap: number | null;
  /** By name, zeros included. */
  readonly values: Readonly<Record<string, number>>;
  /** By name, for an LP that is optimal. */
  readonly duals: Readonly<Record<string, number>> | null;
  readonly reducedCosts: Readonly<Record<string, number>> | null;
  readonly violatedRows: readonly ViolatedRow<number | null>[];
  readonly trace: readonly (Omit<Improvement, "bound"> & { readonly bound: number | null })[];
  readonly statistics: Statistics;
  readonly warnings: readonly string[];
}

const orNull = (value: number | undefined): number | null => (Number.isFinite(value) ? (value as number) : null);

const byName = (values: Float64Array, names: Names): Record<string, number> =>
  Object.fromEntries(Array.from(values, (value, index) => [names.nameAt(index), value]));

/** What a solve found. Without a solution, `values` is the least violated point. */
export class Result extends Point {
  readonly status: Status;
  readonly stopReason: StopReason;
  /** Whether `values` satisfies the model. */
  readonly hasSolution: boolean;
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
  readonly #tolerance: number;
  #reducedCosts: Float64Array | undefined;
  #activities: Float64Array | undefined;
  #violatedRows: readonly ViolatedRow[] | undefined;

  /** @internal */
  constructor(solved: Solved, outcome: Outcome, tolerance: number) {
    super(solved, outcome.values);
    this.status = outcome.status;
    this.stopReason = outcome.stopReason;
    this.hasSolution = outcome.objective !== undefined;
    this.objective = outcome.objective;
    this.bound = outcome.bound;
    this.gap = outcome.gap;
    this.trace = outcome.trace;
    this.statistics = outcome.statistics;
    this.warnings = outcome.warnings;
    this.duals = outcome.duals?.map((dual) => inUserSense(solved.frozen, dual));
    this.ray = outcome.ray;
    this.#tolerance = tolerance;
  }

  /** Where there are `duals`, by variable: how much the objective rises for each unit that the variable does. */
  get reducedCosts(): Float64Array | undefined {
    const { duals, solved } = this;
    const { cost, columns } = solved.frozen.problem;
    this.#reducedCosts ??=
      duals &&
      cost.map((minimised, j) => {
        let reduced = inUserSense(solved.frozen, minimised);
        let magnitude = Math.abs(reduced);
        for (let k = columns.start[j]; k < columns.start[j + 1]; k++) {
          reduced -= duals[columns.index[k]] * columns.value[k];
          magnitude += Math.abs(duals[columns.index[k]] * columns.value[k]);
        }
        return Math.abs(reduced) <= 1e-13 * magnitude ? 0 : reduced;
      });
    return this.#reducedCosts;
  }

  /** The dual of the row with this name or index. */
  dual(row: string | number): number {
    return this.#orNoDuals(this.duals)[this.#indexOfRow(row)];
  }

  /** The reduced cost of a variable, given as such or by name. */
  reducedCost(variable: Variable | string): number {
    return this.#orNoDuals(this.reducedCosts)[this.indexOf(variable)];
  }

  /** The left-hand side of each row, by index. */
  get activities(): Float64Array {
    this.#activities ??= rowActivities(this.solved.frozen.problem, this.values);
    return this.#activities;
  }

  /** Worst first; empty with a solution. */
  get violatedRows(): readonly ViolatedRow[] {
    this.#violatedRows ??= this.hasSolution ? [] : this.#findViolatedRows();
    return this.#violatedRows;
  }

  /** The left-hand side of the row with this name or index. */
  activity(row: string | number): number {
    return rowActivity(this.solved.frozen.problem, this.#indexOfRow(row), this.values);
  }

  /** The text of a solution file. Throws when there is no solution. */
  override toSol(): string {
    if (!this.hasSolution) throw new LocalMipError(`there is no solution to write: the status is ${this.status}`);
    return super.toSol();
  }

  toJSON(): ResultJson {
    const { variableNames, rowNames } = this.solved.frozen;
    return {
      formatVersion: 1,
      status: this.status,
      stopReason: this.stopReason,
      objective: orNull(this.objective),
      bound: orNull(this.bound),
      gap: orNull(this.gap),
      values: byName(this.values, variableNames),
      duals: this.duals ? byName(this.duals, rowNames) : null,
      reducedCosts: this.reducedCosts ? byName(this.reducedCosts, variableNames) : null,
      violatedRows: this.violatedRows.map((row) => ({ ...row, lower: orNull(row.lower), upper: orNull(row.upper) })),
      trace: this.trace.map((improvement) => ({ ...improvement, bound: orNull(improvement.bound) })),
      statistics: this.statistics,
      warnings: this.warnings,
    };
  }

  #indexOfRow(row: string | number): number {
    const { problem, rowNames } = this.solved.frozen;
    const index = typeof row === "string" ? rowNames.indexOf(row) : row;
    if (Number.isInteger(index) && index >= 0 && index < problem.rowCount) return index;
    throw new ModelError(`the model has no constraint ${show(row)}`);
  }

  #orNoDuals(values: Float64Array | undefined): Float64Array {
    if (values) return values;
    const cause = this.solved.frozen.problem.isInteger.includes(1)
      ? "the model has integer variables"
      : this.status === "optimal"
        ? "the classic engine gives none"
        : `the status is ${this.status}, not optimal`;
    throw new LocalMipError(`there are no duals or reduced costs: ${cause}`);
  }

  #findViolatedRows(): ViolatedRow[] {
    const { problem, rowNames } = this.solved.frozen;
    return findViolations(problem, this.values, this.#tolerance)
      .filter(({ kind }) => kind === "row")
      .sort((a, b) => b.amount - a.amount)
      .map(({ index, value, amount }) => ({
        name: rowNames.nameAt(index),
        index,
        activity: value,
        lower: problem.rowLower[index],
        upper: problem.rowUpper[index],
        amount,
      }));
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
