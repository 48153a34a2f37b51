// Finds the cliques that single rows state or hide. In a knapsack row, the items of which no two fit together are one,
// and each lighter item makes another with the heavy ones that it does not fit beside.

import { grown } from "../model/grow.js";
import { sortedIndices } from "../model/indices.js";
import type { Int } from "../model/int.js";
import { nonzeroCount, type Problem } from "../model/problem.js";
import { ActivityRange } from "./activity-range.js";
import { EPSILON } from "./round-off.js";

/** A literal says that a binary is 1 (an even number) or that it is 0 (the odd number after). */
export function literalOf(variable: Int, value: Int): Int {
  return 2 * variable + 1 - value;
}

export function variableOf(literal: Int): Int {
  return literal >> 1;
}

/** The value of the variable that makes the literal true. */
export function valueFor(literal: Int): Int {
  return 1 - (literal & 1);
}

/** The row says more than the clique does. */
export const PART_OF_ROW = 0;
/** The row says only that at most one of the literals is true. */
export const AT_MOST_ONE = 1;
/** The row says that exactly one is. */
export const EXACTLY_ONE = 2;

export interface Cliques {
  readonly count: Int;
  /** Clique `c` holds the literals from `start[c]` up to `start[c + 1]`. */
  readonly start: Int32Array;
  readonly literals: Int32Array;
  /** Per clique: the row that it came from, and one of the three kinds above. */
  readonly row: Int32Array;
  readonly kind: Uint8Array;
}

/** A row's side cliques may hold this many times its entries. */
const SIDE_CLIQUE_SHARE = 4;

export function findRowCliques(problem: Problem, tolerance: number): Cliques {
  const finder = new CliqueFinder(problem);
  const range = new ActivityRange();
  const { rowLower, rowUpper } = problem;
  for (let row = 0; row < problem.rowCount; row++) {
    if (problem.rows.start[row + 1] - problem.rows.start[row] < 2) continue;
    range.measure(problem, row);
    const above = rowUpper[row] - range.least;
    const below = range.most - rowLower[row];
    const marginAbove = tolerance + range.leastError + 4 * EPSILON * Math.abs(rowUpper[row]);
    const marginBelow = tolerance + range.mostError + 4 * EPSILON * Math.abs(rowLower[row]);
    if (above < 2 * range.reach) finder.scanSide(row, 1, above, marginAbove, rowLower[row] - range.least);
    if (below < 2 * range.reach) finder.scanSide(row, -1, below, marginBelow, range.most - rowUpper[row]);
  }
  return finder.finish();
}

class CliqueFinder {
  private count = 0;
  private size = 0;
  private start = new Int32Array(64);
  private literals: Int32Array;
  private row = new Int32Array(64);
  private kind = new Uint8Array(64);
  /** The entries of the binaries in the row being scanned. */
  private readonly items: Int32Array;

  constructor(private readonly problem: Problem) {
    this.literals = new Int32Array(Math.min(1024, nonzeroCount(problem)));
    this.items = new Int32Array(problem.variableCount);
  }

  /** The terms, measured from their most helpful values, may add up to `room` and must reach `need`. */
  scanSide(row: Int, sign: number, room: number, margin: number, need: number): void {
    const { lower, upper, isInteger } = this.problem;
    const { start, index, value } = this.problem.rows;
    const { items } = this;
    const limit = room + margin;
    let count = 0;
    let heaviest = 0.0;
    let lightest = Infinity;
    let isAllBinary = true;
    for (let k = start[row]; k < start[row + 1]; k++) {
      const j = index[k];
      if (isInteger[j] && lower[j] === 0 && upper[j] === 1) {
        items[count++] = k;
        heaviest = Math.max(heaviest, Math.abs(value[k]));
        lightest = Math.min(lightest, Math.abs(value[k]));
      } else isAllBinary &&= lower[j] === upper[j];
    }
    if (count < 2 || !(2 * heaviest > limit)) return;
    if (2 * lightest > limit) {
      const isAll = isAllBinary && heaviest <= room && margin < 1e-3 * lightest;
      const isExactlyOne = isAll && need > margin && need <= lightest;
      this.add(row, sign, count, -1, isExactlyOne ? EXACTLY_ONE : isAll && need <= 0 ? AT_MOST_ONE : PART_OF_ROW);
      return;
    }
    let useful = 0;
    for (let item = 0; item < count; item++)
      if (Math.abs(value[items[item]]) + heaviest > limit) items[useful++] = items[item];
    if (useful >= 2) this.scanKnapsack(row, sign, useful, limit);
  }

  private scanKnapsack(row: Int, sign: number, count: Int, limit: number): void {
    const { value } = this.problem.rows;
    const keys = new Float64Array(count);
    for (let item = 0; item < count; item++) keys[item] = -Math.abs(value[this.items[item]]);
    const order = sortedIndices(keys);
    const entries = this.items.slice(0, count);
    // The sort is in single precision, so each item counts as no heavier than those before it.
    const weights = new Float64Array(count);
    for (let item = 0, weight = Infinity; item < count; item++) {
      this.items[item] = entries[order[item]];
      weight = Math.min(weight, -keys[order[item]]);
      weights[item] = weight;
    }
    let heavy = 1;
    while (heavy < count && weights[heavy - 1] + weights[heavy] > limit) heavy++;
    if (heavy < 2) return;
    this.add(row, sign, heavy, -1, PART_OF_ROW);
    const sizeLimit = this.size + SIDE_CLIQUE_SHARE * count;
    for (let light = heavy; light < count && this.size < sizeLimit; light++) {
      while (heavy > 0 && !(weights[heavy - 1] + weights[light] > limit)) heavy--;
      if (heavy > 0) this.add(row, sign, heavy, light, PART_OF_ROW);
    }
  }

  /** Adds the first `count` items, and the item `extra` unless it is -1. */
  private add(row: Int, sign: number, count: Int, extra: Int, kind: Int): void {
    const { index, value } = this.problem.rows;
    if (this.size + count + 1 > this.literals.length) this.literals = grown(this.literals, this.size + count + 1);
    if (this.count + 2 > this.start.length) {
      this.start = grown(this.start, 0);
      this.row = grown(this.row, 0);
      this.kind = grown(this.kind, 0);
    }
    for (let item = extra < 0 ? 0 : -1; item < count; item++) {
      const k = this.items[item < 0 ? extra : item];
      this.literals[this.size++] = literalOf(index[k], sign * value[k] > 0 ? 1 : 0);
    }
    this.row[this.count] = row;
    this.kind[this.count++] = kind;
    this.start[this.count] = this.size;
  }

  finish(): Cliques {
    const { count } = this;
    return {
      count,
      start: this.start.slice(0, count + 1),
      literals: this.literals.slice(0, this.size),
      row: this.row.slice(0, count),
      kind: this.kind.slice(0, count),
    };
  }
}
