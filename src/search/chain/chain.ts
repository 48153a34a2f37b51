// A compound move, built by depth-first search: each move is followed by one that mends a row it broke.
// A swap inside an exactly-one row, a switch with its flow, a rerouted path and a shifted schedule are all chains.
import type { Int } from "../../model/int.js";
import { clamp } from "../../model/problem.js";
import type { Point } from "../point.js";
import type { Random } from "../random.js";
import { findFollowers } from "./followers.js";
import { ChainLifts } from "./lifts.js";
import { Repairs } from "./repairs.js";
import { type ChainTactic, MOST_CHOICES, plainTactic } from "./tactics.js";
import { MOST_MOVES, Trail } from "./trail.js";

// A point to come back to, with the repair that was second best there.
const TRAIL_SIZE = 0;
const MENDED_COUNT = 1;
const BROKEN_COUNT = 2;
const CHOICES_LEFT = 3;
const OTHER_VARIABLE = 4;
const OTHER_VALUE = 5;
const FORK_FIELDS = 6;

/** How far back from the row broken last a chain looks to follow a path, and for the shortest row. */
const PATH_WINDOW = 8;
const SHORTEST_WINDOW = 16;
const TIE = 1e-9;

type RepairOutcome = "better" | "tied" | "failed";

export class Chain {
  /** The caller sets this before each chain. */
  readonly tactic: ChainTactic = plainTactic();
  private readonly trail: Trail;
  private readonly repairs: Repairs;
  private readonly lifts: ChainLifts;
  private readonly followers: Int32Array;
  /** The broken rows before this position are mended, or left to their followers. */
  private mendedCount = 0;
  private readonly forks = new Float64Array(FORK_FIELDS * (MOST_CHOICES + 1));
  private forkCount = 0;
  private choicesLeft = 0;
  private backtracksLeft = 0;

  constructor(
    private readonly point: Point,
    random: Random,
  ) {
    this.trail = new Trail(point);
    this.repairs = new Repairs(point, this.trail, random);
    this.lifts = new ChainLifts(point, this.trail);
    this.followers = findFollowers(point.problem);
  }

  /**
   * Starts from a solution with the given move, and ends on one with an objective below `threshold` or changes
   * nothing. Returns the best objective of any solution that it reached. `scale` is a typical change of the objective.
   */
  improve(variable: Int, value: number, threshold: number, scale: number): number {
    const { point, trail, tactic } = this;
    let reached = Infinity;
    const ceiling = threshold + tactic.leeway * scale;
    this.begin(tactic.greed / scale);
    trail.push(variable, value);
    const mostViolated = this.violatedLimit();
    do {
      let row = this.nextBrokenRow();
      // Nearly all chains fail, so those that look set to are best cut short.
      while (row >= 0 && point.objective <= ceiling && point.violated.size <= mostViolated && this.mend(row))
        row = this.nextBrokenRow();
      if (point.violated.size > 0) continue;
      this.lifts.run();
      reached = Math.min(reached, point.objective);
      if (point.objective < threshold) return reached;
    } while (this.backtrack());
    trail.undoTo(0);
    return reached;
  }

  /** Starts by mending a violated row, and keeps the chain as soon as the weighted penalty has fallen. */
  repair(violatedRow: Int, acceptsTie: boolean): RepairOutcome {
    const { point, trail } = this;
    this.begin(0);
    this.choicesLeft++;
    if (!this.mend(violatedRow)) return "failed";
    const mostViolated = this.violatedLimit();
    let row = -1;
    do {
      if (trail.penaltyChange < -TIE) return "better";
      if (acceptsTie && trail.penaltyChange < TIE) return "tied";
      row = point.violated.size > mostViolated ? -1 : this.nextBrokenRow();
    } while ((row >= 0 && this.mend(row)) || this.backtrack());
    trail.undoTo(0);
    return "failed";
  }

  /** After the first move: how many rows may be violated on the way. */
  private violatedLimit(): number {
    const { brokenCount } = this.trail;
    return this.point.violated.size - brokenCount + this.tactic.spread * (brokenCount + 1);
  }

  private begin(costWeight: number): void {
    this.trail.restart();
    this.repairs.costWeight = costWeight;
    this.mendedCount = 0;
    this.forkCount = 0;
    this.choicesLeft = this.tactic.choiceLimit;
    this.backtracksLeft = Math.ceil(this.tactic.choiceLimit / 3) | 0;
    this.point.work += 40;
  }

  /** Rows with no follower first: mending them often mends the rows that followers would pay for. */
  private nextBrokenRow(): Int {
    const { point } = this;
    const { broken, brokenCount } = this.trail;
    let recent = -1;
    if (this.tactic.mendsShortestFirst) recent = this.shortestBroken();
    else if (this.tactic.followsPath) recent = this.lastBroken();
    if (recent >= 0) return recent;
    for (; this.mendedCount < brokenCount; this.mendedCount++) {
      if (this.needsSearch(broken[this.mendedCount])) return broken[this.mendedCount];
    }
    if (point.violated.size === 0) return -1;
    point.work += brokenCount >> 2;
    for (let k = brokenCount - 1; k >= 0; k--) if (point.violated.has(broken[k])) return broken[k];
    return -1;
  }

  private lastBroken(): Int {
    const { broken, brokenCount } = this.trail;
    for (let k = brokenCount - 1, least = Math.max(this.mendedCount, k - PATH_WINDOW); k >= least; k--) {
      if (this.needsSearch(broken[k])) return broken[k];
    }
    return -1;
  }

  private shortestBroken(): Int {
    const { broken, brokenCount } = this.trail;
    const { start } = this.point.problem.rows;
    let shortest = -1;
    let leastLength = Infinity;
    for (let k = brokenCount - 1, least = Math.max(this.mendedCount, k - SHORTEST_WINDOW); k >= least; k--) {
      const row = broken[k];
      if (!this.needsSearch(row)) continue;
      const length = start[row + 1] - start[row];
      if (length > leastLength || (length === leastLength && this.tactic.followsPath)) continue;
      leastLength = length;
      shortest = row;
    }
    this.point.work += 10;
    return shortest;
  }

  private needsSearch(row: Int): boolean {
    return this.point.violated.has(row) && this.followers[row] < 0;
  }

  private mend(row: Int): boolean {
    const { repairs, trail, forks } = this;
    if (trail.size === MOST_MOVES) return false;
    if (this.tactic.trustsFollowers && this.followers[row] >= 0 && this.follow(row)) return true;
    repairs.rank(row, this.tactic);
    if (repairs.best < 0) return false;
    if (repairs.second >= 0) {
      if (this.choicesLeft-- <= 0) return false;
      const at = FORK_FIELDS * this.forkCount++;
      forks[at + TRAIL_SIZE] = trail.size;
      forks[at + MENDED_COUNT] = this.mendedCount;
      forks[at + BROKEN_COUNT] = trail.brokenCount;
      forks[at + CHOICES_LEFT] = this.choicesLeft;
      forks[at + OTHER_VARIABLE] = repairs.second;
      forks[at + OTHER_VALUE] = repairs.secondValue;
    }
    return this.repairWith(repairs.best, repairs.bestValue);
  }

  /**
   * While only continuous variables have moved, the chain is a direction. A repair that would pass its bound then
   * shortens the whole chain instead, as the ratio test of a simplex pivot would.
   */
  private repairWith(variable: Int, wanted: number): boolean {
    const { values, lower, upper } = this.point;
    const value = clamp(wanted, lower[variable], upper[variable]);
    if (value !== wanted) {
      if (2 * this.trail.size >= MOST_MOVES) return false;
      this.trail.shorten((value - values[variable]) / (wanted - values[variable]));
    }
    this.trail.push(variable, value);
    return true;
  }

  private follow(row: Int): boolean {
    const { point, trail } = this;
    const entry = this.followers[row];
    const follower = point.problem.rows.index[entry];
    const value = point.repairValue(follower, point.problem.rows.value[entry], row);
    if (!trail.allows(follower, value - point.values[follower])) return false;
    trail.push(follower, value);
    return true;
  }

  private backtrack(): boolean {
    if (this.forkCount === 0 || this.backtracksLeft-- <= 0) return false;
    const { forks, trail } = this;
    const at = FORK_FIELDS * --this.forkCount;
    trail.undoTo(forks[at + TRAIL_SIZE] | 0);
    trail.brokenCount = forks[at + BROKEN_COUNT] | 0;
    this.mendedCount = forks[at + MENDED_COUNT] | 0;
    this.choicesLeft = forks[at + CHOICES_LEFT] | 0;
    return this.repairWith(forks[at + OTHER_VARIABLE] | 0, forks[at + OTHER_VALUE]);
  }
}
