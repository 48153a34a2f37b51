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
  /** Whether it rests on the bounds of a node, and holds only below that. */
  readonly isLocal?: boolean;
}

/** Cuts at a smaller angle than this do much the same work, and each slows every later iteration. */
const MOST_COSINE = 0.5;

export class CutSelector {
  work = 0;
  /** By variable, its entries in the cuts chosen: pairs of a cut's number and its coefficient over its norm. */
  private readonly entriesOf: number[][];

  constructor(variableCount: number) {
    this.entriesOf = Array.from({ length: variableCount }, () => []);
  }

  /** The deepest cuts that differ from each other, up to a number of them and of their entries. */
  select(found: Cut[], mostCuts: number, mostEntries: number): Cut[] {
    const { entriesOf } = this;
    const merit = (cut: Cut): number => cut.efficacy / (1 + cut.index.length / 100) ** 0.5;
    const ranked = found.map((cut) => ({ cut, merit: merit(cut) })).sort((a, b) => b.merit - a.merit);
    this.work += 60 * found.length;
    const chosen: Cut[] = [];
    const products = new Float64Array(mostCuts);
    let entries = 0;
    for (const { cut } of ranked.slice(0, 4 * mostCuts)) {
      const { index, value, norm } = cut;
      if (chosen.length === mostCuts) break;
      if (entries + index.length > mostEntries) continue;
      products.fill(0);
      for (let k = 0; k < index.length; k++) {
        const others = entriesOf[index[k]];
        for (let at = 0; at < others.length; at += 2) products[others[at]] += others[at + 1] * value[k];
        this.work += 2 + (others.length >> 1);
      }
      this.work += chosen.length;
      let largest = 0;
      for (let other = 0; other < chosen.length; other++) largest = Math.max(largest, products[other]);
      if (largest >= MOST_COSINE * norm) continue;
      for (let k = 0; k < index.length; k++) entriesOf[index[k]].push(chosen.length, value[k] / norm);
      chosen.push(cut);
      entries += index.length;
    }
    for (const { index } of chosen) for (const j of index) entriesOf[j].length = 0;
    return chosen;
  }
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
