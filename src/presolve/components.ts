// Independent components: sets of variables that share no row, so that each can be solved on its own.
import type { Problem } from "../model/problem.js";

export interface Components {
  readonly count: number;
  /** Numbered from 0 in the order of their first variables; -1 for a fixed variable, which joins nothing. */
  readonly ofVariable: Int32Array;
  /** -1 for a row with no open variable or no side. */
  readonly ofRow: Int32Array;
}

export function findComponents(problem: Problem): Components {
  const { variableCount, rows, columns, lower, upper, rowLower, rowUpper } = problem;
  const ofVariable = new Int32Array(variableCount).fill(-1);
  const ofRow = new Int32Array(problem.rowCount).fill(-1);
  const stack = new Int32Array(variableCount);
  let size = 0;
  let count = 0;
  const reach = (j: number): void => {
    if (ofVariable[j] >= 0 || lower[j] === upper[j]) return;
    ofVariable[j] = count;
    stack[size++] = j;
  };
  for (let first = 0; first < variableCount; first++) {
    reach(first);
    if (size === 0) continue;
    while (size > 0) {
      const j = stack[--size];
      for (let entry = columns.start[j]; entry < columns.start[j + 1]; entry++) {
        const row = columns.index[entry];
        if (ofRow[row] >= 0 || (rowLower[row] === -Infinity && rowUpper[row] === Infinity)) continue;
        ofRow[row] = count;
        for (let k = rows.start[row]; k < rows.start[row + 1]; k++) reach(rows.index[k]);
      }
    }
    count++;
  }
  return { count, ofVariable, ofRow };
}
