// A result as plain data. Its fields are promised for good.
import type { Names } from "../model/frozen-model.js";
import type { Improvement, Statistics, Status, StopReason } from "../solver/run.js";
import type {
  Conflict,
  Level,
  ObjectiveValue,
  Repair,
  SolutionsStatus,
  ViolatedRow,
  ViolatedSoftRow,
} from "./answers/types.js";
import type { BuiltModel } from "./built-model.js";

type ByName = Readonly<Record<string, number>>;

export interface SolutionJson {
  readonly objective: number;
  readonly isProved: boolean;
  readonly values: ByName;
  readonly objectives: readonly ObjectiveValue[];
  readonly softRows: readonly ViolatedSoftRow<number | null>[];
}

/** What is unknown or infinite is null. */
export interface ResultJson {
  readonly formatVersion: 1;
  readonly status: Status;
  readonly stopReason: StopReason;
  readonly objective: number | null;
  readonly bound: number | null;
  readonly gap: number | null;
  /** By name, zeros included. */
  readonly values: ByName;
  /** By name, for an LP that is optimal. */
  readonly duals: ByName | null;
  readonly reducedCosts: ByName | null;
  readonly violatedRows: readonly ViolatedRow<number | null>[];
  readonly objectives: readonly ObjectiveValue[];
  readonly levels: readonly Level<null>[];
  readonly softRows: readonly ViolatedSoftRow<number | null>[];
  /** Null unless several were asked for: one would only repeat `values`. */
  readonly solutions: readonly SolutionJson[] | null;
  readonly solutionsStatus: SolutionsStatus | null;
  readonly conflict: Conflict<number | null> | null;
  readonly repair: Repair | null;
  readonly trace: readonly (Omit<Improvement, "bound"> & { readonly bound: number | null })[];
  readonly statistics: Statistics;
  readonly warnings: readonly string[];
}

export const orNull = (value: number | undefined): number | null => (Number.isFinite(value) ? (value as number) : null);

export function withNullSides<Row extends { lower: number; upper: number }>(
  row: Row,
): Omit<Row, "lower" | "upper"> & { lower: number | null; upper: number | null } {
  return { ...row, lower: orNull(row.lower), upper: orNull(row.upper) };
}

export function byName(values: Float64Array, names: Names): ByName {
  return Object.fromEntries(Array.from(values, (value, index) => [names.nameAt(index), value]));
}

export function byRowName(values: Float64Array, { rowNames, removedRows }: BuiltModel): ByName {
  const rows = [...values.keys()].filter((row) => !removedRows.has(row));
  return Object.fromEntries(rows.map((row) => [rowNames.nameAt(row), values[row]]));
}
