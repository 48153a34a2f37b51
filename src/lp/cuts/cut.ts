import { inUsualShape, type Problem, transpose } from "../../model/problem.js";
import { PRIVATE } from "../../model/shared-arrays.js";

/** `Σ value·x <= side`, met by every solution and violated by the LP's point. */
export interface Cut {
  readonly index: readonly number[];
  readonly value: readonly number[];
  readonly side: number;
  readonly norm: number;
  /** How far the LP's point lies beyond it. */
  readonly efficacy: number;
}

/** Cuts at a smaller angle than this do the same work. */
const MOST_COSINE = 0.9;

/** The deepest cuts that differ from each other, up to a number of them and of their entries. */
export function selectCuts(found: Cut[], variableCount: number, mostCuts: number, mostEntries: number): Cut[] {
  const merit = (cut: Cut): number => cut.efficacy / (1 + cut.index.length / 100) ** 0.5;
  found.sort((a, b) => merit(b) - merit(a));
  const chosen: Cut[] = [];
  const dense = new Float64Array(variableCount);
  let entries = 0;
  for (const cut of found.slice(0, 4 * mostCuts)) {
    if (chosen.length === mostCuts) break;
    if (entries + cut.index.length > mostEntries) continue;
    for (let k = 0; k < cut.index.length; k++) dense[cut.index[k]] = cut.value[k] / cut.norm;
    const isNew = chosen.every(({ index, value, norm }) => {
      let product = 0;
      for (let k = 0; k < index.length; k++) product += dense[index[k]] * value[k];
      return product < MOST_COSINE * norm;
    });
    for (const j of cut.index) dense[j] = 0;
    if (!isNew) continue;
    chosen.push(cut);
    entries += cut.index.length;
  }
  return chosen;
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
  const columns = transpose(rows, problem.variableCount, PRIVATE);
  return inUsualShape({ ...problem, rowCount, rowLower, rowUpper, rows, columns });
}
