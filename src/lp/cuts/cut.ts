import { inUsualShape, type Problem, transpose } from "../../model/problem.js";
import type { CutList } from "./cut-list.js";

/** `Σ value·x <= side`, met by every solution and violated by the LP's point. */
export interface Cut {
  readonly index: Int32Array;
  readonly value: Float64Array;
  readonly side: number;
  /** Whether it rests on the bounds of a node, and holds only below that. */
  readonly isLocal: boolean;
}

export function cutsOf({ count, start, index, value, side }: CutList, isLocal: boolean): Cut[] {
  const [variables, coefficients] = [index.slice(0, start[count]), value.slice(0, start[count])];
  return Array.from({ length: count }, (_, cut) => ({
    index: variables.subarray(start[cut], start[cut + 1]),
    value: coefficients.subarray(start[cut], start[cut + 1]),
    side: side[cut],
    isLocal,
  }));
}

/** The problem with these cuts as further rows. */
export function withCuts(problem: Problem, cuts: readonly Cut[]): Problem {
  const rowCount = problem.rowCount + cuts.length;
  let size = problem.rows.start[problem.rowCount];
  const entryCount = cuts.reduce((count, cut) => count + cut.index.length, size);
  const rows = {
    start: new Int32Array(rowCount + 1),
    index: new Int32Array(entryCount),
    value: new Float64Array(entryCount),
  };
  const rowLower = new Float64Array(rowCount).fill(-Infinity);
  const rowUpper = new Float64Array(rowCount);
  rows.start.set(problem.rows.start);
  rows.index.set(problem.rows.index.subarray(0, size));
  rows.value.set(problem.rows.value.subarray(0, size));
  rowLower.set(problem.rowLower);
  rowUpper.set(problem.rowUpper);
  cuts.forEach((cut, k) => {
    rows.index.set(cut.index, size);
    rows.value.set(cut.value, size);
    size += cut.index.length;
    rows.start[problem.rowCount + k + 1] = size;
    rowUpper[problem.rowCount + k] = cut.side;
  });
  const columns = transpose(rows, problem.variableCount);
  return inUsualShape({ ...problem, rowCount, rowLower, rowUpper, rows, columns });
}
