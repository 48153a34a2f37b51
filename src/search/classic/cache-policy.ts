// Decides which rows the flip scores cover. A cached row is paid for whenever one of its variables moves or its weight
// changes, and pays back whenever one of its binaries is scored; which is larger depends on the model and on the phase
// of the search, so the rows are reviewed now and then. The choice affects speed only, never the path.
import { nonzeroCount } from "../../model/problem.js";
import type { State } from "./state.js";

/** What is cached before there are any counts to go by. */
const LONGEST_ROW_AT_FIRST = 256;
/** A review reads the matrix a few times, so reviews are this many matrix passes apart. */
const PASSES_BETWEEN_REVIEWS = 30;
/** The share of moves that leave a side close enough to its bound to need an update. */
const SHARE_OF_LOUD_MOVES = 0.7;
/** Scoring an entry branches and reads far-flung memory; updating one does neither. */
const COST_OF_SCORING = 2;
/** Changing the cache must promise to save this share of the work. */
const LEAST_SAVING = 0.05;

export class CachePolicy {
  /** The work at which the next review is due. */
  nextReview = Infinity;
  private readonly period: number;

  constructor(private readonly state: State) {
    const { problem, flipScores } = state;
    const { start } = problem.rows;
    this.period = 1e5 + PASSES_BETWEEN_REVIEWS * (nonzeroCount(problem) + problem.variableCount + problem.rowCount);
    if (!flipScores.isEnabled) return;
    flipScores.cacheRows((row) => start[row + 1] - start[row] <= LONGEST_ROW_AT_FIRST);
    this.nextReview = this.period;
  }

  review(work: number): void {
    const { problem, flipScores, rows, form } = this.state;
    const pays = new Uint8Array(problem.rowCount);
    let saving = 0;
    for (let row = 0; row < problem.rowCount; row++) {
      const profit = form.isUnsplit[row] ? 0 : this.profitOfCaching(row);
      pays[row] = +(profit > 0);
      if (profit > 0 !== flipScores.reach[row] > 0) saving += Math.abs(profit);
    }
    if (saving > LEAST_SAVING * this.period) {
      flipScores.cacheRows((row) => pays[row] === 1);
      for (const j of form.binaries) flipScores.rescore(rows.sides, j);
    }
    flipScores.timesScored.fill(0);
    flipScores.timesMoved.fill(0);
    flipScores.timesWeighted.fill(0);
    this.state.work += nonzeroCount(problem);
    this.nextReview = work + this.period;
  }

  /** In matrix entries since the last review; 0 for a row with no binary. */
  private profitOfCaching(row: number): number {
    const { problem, flips, flipScores } = this.state;
    const { start, index } = problem.rows;
    let binaries = 0;
    let scored = 0;
    let moved = 0;
    for (let k = start[row]; k < start[row + 1]; k++) {
      binaries += flips[index[k]] & 1;
      scored += flipScores.timesScored[index[k]];
      moved += flipScores.timesMoved[index[k]];
    }
    const sideCount = +(problem.rowLower[row] > -Infinity) + +(problem.rowUpper[row] < Infinity);
    const updates = SHARE_OF_LOUD_MOVES * sideCount * moved + flipScores.timesWeighted[row];
    return binaries > 0 ? COST_OF_SCORING * scored - updates * (start[row + 1] - start[row]) : 0;
  }
}
