// Turns what Python's ModelBuilder collected into a Model.
import { Model } from "../index.js";
import type { OrderedSet } from "../model/logic-builder.js";

export interface ModelHeader {
  readonly sense: "minimize" | "maximize";
  readonly variableNames: readonly string[];
  readonly rowNames: readonly (string | null)[];
  readonly sets: readonly OrderedSet[];
}

export function buildModel(header: ModelHeader, arrays: readonly Float64Array[]): Model {
  const { sense, variableNames, rowNames, sets } = header;
  const [[offset], lower, upper, cost, isInteger, rowLower, rowUpper, termRow, termVariable, termValue] = arrays;
  // A term can be added to any row at any time, so the terms arrive in no order.
  const start = new Int32Array(rowNames.length + 1);
  for (const row of termRow) start[row + 1]++;
  for (let row = 0; row < rowNames.length; row++) start[row + 1] += start[row];
  const next = start.slice();
  const index = new Int32Array(termRow.length);
  const value = new Float64Array(termRow.length);
  for (let term = 0; term < termRow.length; term++) {
    const slot = next[termRow[term]]++;
    index[slot] = termVariable[term];
    value[slot] = termValue[term];
  }
  const model = Model.fromArrays({
    ...{ sense, offset, lower, upper, cost, isInteger, variableNames, rowLower, rowUpper },
    rowNames: rowNames.map((name, row) => name ?? `_c${row}`),
    matrix: { format: "csr", start, index, value },
  });
  for (const { type, name, variables, weights } of sets) {
    const members = variables.map((j) => model.variable(j));
    model[`sos${type}`](members, { name, weights });
  }
  return model;
}
