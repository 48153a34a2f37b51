import { ModelError } from "../../model/errors.js";
import { type FrozenModel, inUserSense } from "../../model/frozen-model.js";
import { indicesWhere } from "../../model/indices.js";
import { ProblemBuilder } from "../../model/problem-builder.js";
import type { BuiltModel } from "../built-model.js";

/** The model as MPS and LP can hold it: with one objective, and without the rows that were removed. */
export function forFile(model: BuiltModel): FrozenModel {
  const { problem, levels, removedRows, rowNames } = model;
  if (levels.length > 1) {
    const priorities = levels.map(({ priority }) => priority).join(", ");
    throw new ModelError(`a file holds one objective, but this model has the priorities ${priorities}: use weights`);
  }
  if (removedRows.size === 0) return model;
  const builder = new ProblemBuilder();
  builder.offset = inUserSense(model, problem.offset);
  for (let j = 0; j < problem.variableCount; j++) {
    const cost = inUserSense(model, problem.cost[j]);
    builder.addVariable(problem.lower[j], problem.upper[j], cost, problem.isInteger[j] === 1);
  }
  const kept = indicesWhere(problem.rowCount, (row) => !removedRows.has(row));
  const newRow = new Int32Array(problem.rowCount).fill(-1);
  const { start, index, value } = problem.rows;
  for (const row of kept) {
    newRow[row] = builder.addRow(problem.rowLower[row], problem.rowUpper[row]);
    for (let k = start[row]; k < start[row + 1]; k++) builder.addEntry(newRow[row], index[k], value[k]);
  }
  builder.logic.copyFrom(problem.logic, (row) => newRow[row]);
  return {
    ...model,
    problem: builder.build(model.maximize),
    rowNames: { nameAt: (row) => rowNames.nameAt(kept[row]), indexOf: (name) => newRow[rowNames.indexOf(name)] ?? -1 },
  };
}
