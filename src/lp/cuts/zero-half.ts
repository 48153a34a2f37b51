// {0, ½}-cuts: half the sum of rows of whole numbers, rounded, where the sum is even on the variables that are off
// their bounds and odd on its side. Elimination modulo 2 finds such sums, and the builder derives the cuts from them.
import { indicesWhere } from "../../model/indices.js";
import type { Problem } from "../../model/problem.js";
import type { CutBuilder } from "./cut-builder.js";
import type { LpPoint } from "./lp-point.js";

const TIGHT = 1e-6;
/** A sum gives a violated cut while its slack and its odd variables' distances from their bounds add up to under 1. */
const MOST_SLACK = 0.9;
const MOST_ROWS = 1500;
const MOST_SUMS = 100;

/** A sum of rows modulo 2. Both lists are ascending. */
interface Parity {
  rows: number[];
  /** Its odd variables that are off their bounds. */
  columns: number[];
  isOdd: boolean;
  slack: number;
}

/** `problem` is without cuts. */
export function separateZeroHalves(builder: CutBuilder, problem: Problem, budget: number): void {
  const { point } = builder;
  const { variableCount, rowCount } = problem;
  const sums = tightParities(point, problem);
  const holders: Parity[][] = [];
  for (const sum of sums) {
    for (const j of sum.columns) {
      holders[j] ??= [];
      holders[j].push(sum);
    }
  }
  const columns = indicesWhere(variableCount, (j) => holders[j] !== undefined);
  columns.sort((a, b) => point.distance(b) - point.distance(a));
  const promising = new Map<string, number[]>();
  let work = 4 * problem.rows.start[rowCount];
  for (const j of columns) {
    if (work > budget || promising.size >= MOST_SUMS) break;
    const holding = [...new Set(holders[j])].filter(({ columns, slack }) => slack < MOST_SLACK && columns.includes(j));
    work += 20 * holders[j].length;
    if (holding.length === 0) continue;
    const cost = ({ slack, rows, columns }: Parity): number => 1e6 * slack + rows.length + columns.length;
    const pivot = holding.reduce((best, sum) => (cost(sum) < cost(best) ? sum : best));
    for (const sum of holding) {
      if (sum === pivot) continue;
      sum.rows = symmetricDifference(sum.rows, pivot.rows);
      sum.columns = symmetricDifference(sum.columns, pivot.columns);
      sum.isOdd = sum.isOdd !== pivot.isOdd;
      sum.slack = sum.rows.reduce((total, row) => total + point.distance(variableCount + row), 0);
      for (const other of pivot.columns) holders[other].push(sum);
      work += 50 + 8 * (sum.rows.length + sum.columns.length);
      if (sum.isOdd && sum.columns.reduce((total, other) => total + point.distance(other), sum.slack) < MOST_SLACK)
        promising.set(sum.rows.join(), sum.rows);
    }
    pivot.slack = Infinity;
  }
  const workLimit = builder.work + budget;
  for (const rows of promising.values()) {
    if (builder.work > workLimit) break;
    builder.sum.clear();
    for (const row of rows) builder.addRow(row, point.isNearerLower(variableCount + row) ? -0.5 : 0.5);
    builder.separate(false);
  }
  builder.charge(work);
}

function tightParities(point: LpPoint, { variableCount, rowCount, rows }: Problem): Parity[] {
  const { lower, upper } = point;
  const isOddBound = (j: number): boolean => (point.isNearerLower(j) ? lower[j] : upper[j]) % 2 !== 0;
  const sums: Parity[] = [];
  for (let row = 0; row < rowCount && sums.length < MOST_ROWS; row++) {
    const slack = point.distance(variableCount + row);
    if (!point.isInteger[variableCount + row] || slack >= MOST_SLACK / 2) continue;
    const columns: number[] = [];
    let isOdd = isOddBound(variableCount + row);
    for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
      if (rows.value[k] % 2 === 0) continue;
      if (isOddBound(rows.index[k])) isOdd = !isOdd;
      if (point.distance(rows.index[k]) > TIGHT) columns.push(rows.index[k]);
    }
    if (columns.length > 0) sums.push({ rows: [row], columns: columns.sort((a, b) => a - b), isOdd, slack });
  }
  return sums;
}

function symmetricDifference(first: readonly number[], second: readonly number[]): number[] {
  const result: number[] = [];
  let at = 0;
  for (const member of first) {
    while (at < second.length && second[at] < member) result.push(second[at++]);
    if (at < second.length && second[at] === member) at++;
    else result.push(member);
  }
  while (at < second.length) result.push(second[at++]);
  return result;
}
