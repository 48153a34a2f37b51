// Turns what Python's ModelBuilder collected into a Model.
import { Model } from "../index.js";

export interface ModelHeader {
  readonly sense: "minimize" | "maximize";
  readonly variableNames: readonly string[];
  readonly rowNames: readonly (string | null)[];
}

export function buildModel({ sense, variableNames, rowNames }: ModelHeader, arrays: readonly Float64Array[]): Model {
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
  return Model.fromArrays({
    ...{ sense, offset, lower, upper, cost, isInteger, variableNames, rowLower, rowUpper },
    rowNames: rowNames.map((name, row) => name ?? `_c${row}`),
    matrix: { format: "csr", start, index, value },
  });
}
