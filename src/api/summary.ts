import { nonzeroCount } from "../model/problem.js";
import type { BuiltModel } from "./built-model.js";

export interface ModelSummary {
  readonly name: string;
  readonly sense: "minimize" | "maximize";
  readonly variables: number;
  /** Integer variables with both bounds in [0, 1]. */
  readonly binary: number;
  /** The other integer variables. */
  readonly integer: number;
  readonly continuous: number;
  readonly rows: number;
  readonly nonzeros: number;
}

export function summarize({ name, maximize, problem, removedRows }: BuiltModel): ModelSummary {
  let binary = 0;
  let integer = 0;
  for (let j = 0; j < problem.variableCount; j++) {
    if (!problem.isInteger[j]) continue;
    if (problem.lower[j] >= 0 && problem.upper[j] <= 1) binary++;
    else integer++;
  }
  return {
    name,
    sense: maximize ? "maximize" : "minimize",
    variables: problem.variableCount,
    binary,
    integer,
    continuous: problem.variableCount - binary - integer,
    rows: problem.rowCount - removedRows.size,
    nonzeros: nonzeroCount(problem),
  };
}
