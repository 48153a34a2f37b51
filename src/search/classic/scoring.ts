// Picks the best candidate: by progress, then by bonus, then by age. The bonus needs a pass over the whole column,
// so it is worked out only for the candidates that tie on the best progress.
import type { Candidates } from "./candidates.js";
import { sideProgress } from "./flip-scores.js";
import type { State } from "./state.js";

/** With more violated sides than this, the bound on a move's gain is too loose to be worth summing. */
const MOST_SIDES_FOR_GAIN_BOUND = 32;
const LAST_STAMP = 2 ** 30 - 1;

export interface Scorer {
  /** Forgets the best so far. Unless `anySign`, only a positive score will do. */
  reset(anySign: boolean): void;
  /** Scores the candidates. True when the search should look no further and make the chosen move, if there is one. */
  pick(): boolean;
}

export class ProgressScorer implements Scorer {
  private readonly tolerance: number;
  private readonly usesBonus: boolean;
  private readonly costSigns: Int8Array;
  /** A move is not scored twice between resets: `stamps` and `stampedTargets` hold each variable's latest. */
  private readonly stamps: Int32Array;
  private readonly stampedTargets: Float64Array;
  private stamp = 0;
  private anySign = false;
  /** No move gains more than this from the rows. */
  private gainBound = Infinity;

  constructor(
    private readonly state: State,
    private readonly candidates: Candidates,
  ) {
    const { problem, settings } = state;
    this.tolerance = settings.feasTolerance;
    this.usesBonus = settings.neighborScoring === "progress_bonus";
    this.costSigns = new Int8Array(problem.cost.map(Math.sign));
    this.stamps = new Int32Array(problem.variableCount);
    this.stampedTargets = new Float64Array(problem.variableCount);
  }

  readonly reset = (anySign: boolean): void => {
    if (this.stamp === LAST_STAMP) {
      this.stamps.fill(0);
      this.stamp = 0;
    }
    this.stamp++;
    this.anySign = anySign;
    const { rows, form } = this.state;
    const { members, size } = rows.violated;
    this.gainBound = Infinity;
    if (size > MOST_SIDES_FOR_GAIN_BOUND || form.hasUnsplit) return;
    let weights = 0;
    for (let k = 0; k < size; k++) weights += rows.weight(members[k]);
    // The margin covers rounding in sums of fractional weights.
    this.gainBound = 2.000001 * weights;
  };

  readonly pick = (): boolean => {
    const { candidates } = this;
    this.keepBestProgress();
    if (candidates.count === 0) return false;
    const best = candidates.count === 1 ? 0 : this.breakTie();
    candidates.choose(candidates.variables[best], candidates.targets[best]);
    return true;
  };

  /** The part of a move's progress from a run of uncached entries; anything below `floor` once it cannot reach it. */
  private rowProgress(first: number, end: number, delta: number, floor: number): number {
    const { tolerance } = this;
    const { sides } = this.state.rows;
    const { index, value } = this.state.flipScores.uncached;
    const hopeless = floor - this.gainBound;
    let score = 0;
    for (let k = first; k < end; k++) {
      const change = value[k] * delta;
      const size = Math.abs(change);
      const tightened = (index[k] << 2) | (+(change < 0) << 1);
      const loosenedGap = sides[tightened ^ 2];
      if (loosenedGap > tolerance) score += sides[tightened ^ 3] * (2 - +(loosenedGap - size > tolerance));
      const gap = sides[tightened];
      if (gap + size > tolerance) {
        score -= sides[tightened | 1] * (2 - +(gap > tolerance));
        if (score < hopeless) break;
      }
    }
    return score;
  }

  /** What the unsplit equalities add to `rowProgress`, which counts their upper side as a plain inequality. */
  unsplitCorrection(j: number, delta: number): number {
    const { tolerance } = this;
    const { rows, form, problem } = this.state;
    const { start, index, value } = problem.columns;
    let score = 0;
    for (let k = start[j], end = start[j + 1]; k < end; k++) {
      if (!form.isUnsplit[index[k]]) continue;
      const gap = rows.gap(2 * index[k]);
      const change = value[k] * delta;
      const before = Math.abs(gap);
      const after = Math.abs(gap + change);
      const asEquality = 2 * sideProgress(before, after - before, tolerance);
      score += rows.weight(2 * index[k]) * (asEquality - sideProgress(gap, change, tolerance));
    }
    return score;
  }

  readonly bonus = (j: number, delta: number): number => {
    const { rows, objective, problem, form } = this.state;
    const { sides } = rows;
    const { start, index, value } = problem.columns;
    const { isEqualityRow } = form;
    const slack = -this.tolerance;
    const cost = problem.cost[j];
    const beatsBest = cost !== 0 && objective.hasSolution && objective.value + cost * delta < objective.best;
    let bonus = beatsBest ? objective.weight : 0;
    for (let k = start[j], end = start[j + 1]; k < end; k++) {
      // An equality is never slack: while one half has room, the other is violated.
      if (isEqualityRow[index[k]]) continue;
      const at = 4 * index[k];
      const change = value[k] * delta;
      bonus += sides[at + 1] * +(sides[at] + change < slack) + sides[at + 3] * +(sides[at + 2] - change < slack);
    }
    return bonus;
  };

  /** Cuts the candidates down to those with the best acceptable progress. */
  private readonly keepBestProgress = (): void => {
    const { state, candidates, costSigns, stamps, stampedTargets, stamp } = this;
    const { variables, targets, count } = candidates;
    const { flips, values, objective } = state;
    const { scores, uncached, timesScored } = state.flipScores;
    const { hasUnsplit } = state.form;
    const objectiveStake = objective.hasSolution ? 2 * objective.weight : 0;
    let best = this.anySign ? -Infinity : Number.MIN_VALUE;
    let ties = 0;
    let work = 10 + 3 * count;
    for (let c = 0; c < count; c++) {
      const j = variables[c];
      const target = targets[c];
      let delta = flips[j];
      let score: number;
      if (delta !== 0) {
        if (stamps[j] === stamp) continue;
        timesScored[j]++;
        score = scores[j] - objectiveStake * (costSigns[j] * flips[j]);
      } else {
        if (stamps[j] === stamp && stampedTargets[j] === target) continue;
        stampedTargets[j] = target;
        delta = target - values[j];
        score = objectiveStake * (costSigns[j] * (1 - 2 * +(delta > 0)));
      }
      stamps[j] = stamp;
      const first = uncached.start[j];
      const end = uncached.start[j + 1];
      if (first < end) {
        if (score + this.gainBound < best) continue;
        score += this.rowProgress(first, end, delta, best - score);
        if (hasUnsplit) score += this.unsplitCorrection(j, delta);
        work += end - first;
      }
      if (score < best) continue;
      if (score > best) ties = 0;
      best = score;
      variables[ties] = j;
      targets[ties++] = target;
    }
    candidates.count = ties;
    state.work += work;
  };

  private readonly breakTie = (): number => {
    const { state, usesBonus } = this;
    const { variables, targets, count } = this.candidates;
    const { start } = state.problem.columns;
    let best = 0;
    let bestBonus = -1;
    let bestAge = Infinity;
    let work = 2 * count;
    for (let c = 0; c < count; c++) {
      const j = variables[c];
      let bonus = 0;
      if (usesBonus) {
        bonus = this.bonus(j, targets[c] - state.values[j]);
        work += start[j + 1] - start[j];
      }
      if (bonus < bestBonus) continue;
      const age = state.age(j);
      if (bonus === bestBonus && age >= bestAge) continue;
      best = c;
      bestBonus = bonus;
      bestAge = age;
    }
    state.work += work;
    return best;
  };
}
