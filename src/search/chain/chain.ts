// A compound move, built by depth-first search: each move is followed by one that mends a row it broke.
// A swap inside an exactly-one row, a switch with its flow, a rerouted path and a shifted schedule are all chains.
// Within a chain no variable turns back, so it always ends.
import { clamp } from "../../model/problem.js";
import { ACTIVITY, FIELDS, LOWER, type Point, SCALE, UPPER, violation, WEIGHT } from "../point.js";
import type { Random } from "../random.js";
import { findFollowers } from "./followers.js";
import type { ChainTactic } from "./tactics.js";

const MOST_MOVES = 4096;
const MOST_QUEUED = 1 << 16;
/** Lifts tried in one row. */
const MOST_LIFTS = 40;
const LEAST_MOVE = 1e-9;

// A point to come back to, with the repair that was second best there.
const TRAIL_SIZE = 0;
const QUEUE_HEAD = 1;
const QUEUE_SIZE = 2;
const CHOICES_MADE = 3;
const OTHER_VARIABLE = 4;
const OTHER_VALUE = 5;
const FORK_FIELDS = 6;

/** Rises with the violation but levels off, so that one big-M row does not outweigh all others. */
function penalty(amount: number, scale: number, tolerance: number): number {
  return amount > tolerance ? 0.5 + amount / (amount + scale) : 0;
}

export class Chain {
  /** How the chain under construction has changed the weighted penalty of the violated rows. */
  penaltyChange = 0.5;
  moveCount = 0;

  /** The caller sets these before each chain. `costWeight` is what a unit of objective counts for. */
  readonly tactic: ChainTactic = { choiceLimit: 8, breadth: 50, noise: 0.01, greed: 0.4, trustsFollowers: true, movesContinuousFirst: false, scales: false, followsPath: false, startsDownhill: true };
  costWeight = 0.5;

  private readonly followers: Int32Array;
  private readonly movedVariable = new Int32Array(MOST_MOVES);
  private readonly oldValue = new Float64Array(MOST_MOVES);
  private readonly oldDirection = new Int8Array(MOST_MOVES);
  private readonly direction: Int8Array;
  /** Rows that the chain broke, in order. Those with a follower wait for a second pass. */
  private readonly queue = new Int32Array(MOST_QUEUED);
  private queueHead = 0;
  private queueSize = 0;
  private readonly forks = new Float64Array(FORK_FIELDS * 512);
  private forkCount = 0;
  private choicesMade = 0;
  private backtracksLeft = 0;
  private integerMoves = 0;
  /** Marks the rows already looked at for lifts. */
  private readonly visited: Float64Array;
  private visit = 0;

  private best = -1;
  private bestValue = 0.5;
  private second = -1;
  private secondValue = 0.5;

  constructor(
    private readonly point: Point,
    private readonly random: Random,
  ) {
    this.followers = findFollowers(point.problem);
    this.direction = new Int8Array(point.problem.variableCount);
    this.visited = new Float64Array(point.problem.rowCount);
  }

  /** Starts from a solution, and ends on one with an objective below `threshold` or changes nothing. */
  improve(variable: number, value: number, threshold: number): number {
    let reached = Infinity;
    this.begin();
    this.push(variable, value);
    for (;;) {
      const row = this.nextBrokenRow();
      if (row >= 0 && this.mend(row)) continue;
      if (row < 0 && this.point.violated.size === 0) {
        this.liftNeighbors();
        reached = Math.min(reached, this.point.objective);
        if (this.point.objective < threshold) break;
      }
      if (this.backtrack()) continue;
      this.undoTo(0);
      break;
    }
    this.end();
    return reached;
  }

  /** Starts by mending a violated row, and keeps the chain as soon as the weighted penalty has fallen. */
  repair(violatedRow: number, acceptsTie: boolean): boolean {
    this.begin();
    this.choicesMade--;
    let row = violatedRow;
    for (;;) {
      if (row < 0 || !this.mend(row)) {
        if (!this.backtrack()) break;
      }
      if (this.penaltyChange < (acceptsTie ? 1e-9 : -1e-9)) {
        this.end();
        return true;
      }
      row = this.nextBrokenRow();
    }
    this.undoTo(0);
    return false;
  }

  private begin(): void {
    this.penaltyChange = 0;
    this.queueHead = 0;
    this.queueSize = 0;
    this.forkCount = 0;
    this.choicesMade = 0;
    this.backtracksLeft = Math.ceil(this.tactic.choiceLimit / 3);
    this.integerMoves = 0;
    this.point.work += 40;
  }

  private end(): void {
    while (this.moveCount > 0) this.direction[this.movedVariable[--this.moveCount]] = 0;
  }

  /** Hard rows first: mending them often mends the rows that followers would pay for. */
  private nextBrokenRow(): number {
    const { queue, followers, point } = this;
    if (this.tactic.followsPath) {
      for (let k = this.queueSize - 1, least = Math.max(this.queueHead, k - 8); k >= least; k--) {
        if (point.violated.has(queue[k]) && followers[queue[k]] < 0) return queue[k];
      }
    }
    for (; this.queueHead < this.queueSize; this.queueHead++) {
      const row = queue[this.queueHead];
      if (point.violated.has(row) && followers[row] < 0) return row;
    }
    point.work += this.queueSize >> 2;
    for (let k = this.queueSize - 1; k >= 0; k--) if (point.violated.has(queue[k])) return queue[k];
    return -1;
  }

  private mend(row: number): boolean {
    if (this.moveCount === MOST_MOVES) return false;
    if (this.tactic.trustsFollowers && this.followers[row] >= 0 && this.follow(row)) return true;
    this.scoreRepairs(row);
    if (this.best < 0) return false;
    if (this.second >= 0) {
      if (this.choicesMade++ >= this.tactic.choiceLimit) return false;
      const at = FORK_FIELDS * this.forkCount++;
      this.forks[at + TRAIL_SIZE] = this.moveCount;
      this.forks[at + QUEUE_HEAD] = this.queueHead;
      this.forks[at + QUEUE_SIZE] = this.queueSize;
      this.forks[at + CHOICES_MADE] = this.choicesMade;
      this.forks[at + OTHER_VARIABLE] = this.second;
      this.forks[at + OTHER_VALUE] = this.secondValue;
    }
    return this.repairWith(this.best, this.bestValue);
  }

  /**
   * While only continuous variables have moved, the chain is a direction. A repair that would pass its bound then
   * shortens the whole chain instead, as the ratio test of a simplex pivot would.
   */
  private repairWith(variable: number, wanted: number): boolean {
    const { values, lower, upper } = this.point;
    const value = clamp(wanted, lower[variable], upper[variable]);
    if (value !== wanted) {
      const share = (value - values[variable]) / (wanted - values[variable]);
      const chainLength = this.moveCount;
      if (2 * chainLength >= MOST_MOVES) return false;
      for (let move = 0; move < chainLength; move++) {
        const j = this.movedVariable[move];
        const sign = this.direction[j];
        if (this.oldDirection[move] !== 0) continue;
        this.push(j, this.oldValue[move] + share * (values[j] - this.oldValue[move]));
        this.direction[j] = sign;
      }
    }
    this.push(variable, value);
    return true;
  }

  private follow(row: number): boolean {
    const { point } = this;
    const entry = this.followers[row];
    const follower = point.problem.rows.index[entry];
    const value = point.repairValue(follower, point.problem.rows.value[entry], row);
    if (!this.mayMove(follower, value - point.values[follower])) return false;
    this.push(follower, value);
    return true;
  }

  private backtrack(): boolean {
    if (this.forkCount === 0 || this.backtracksLeft-- <= 0) return false;
    const { forks } = this;
    const at = FORK_FIELDS * --this.forkCount;
    this.undoTo(forks[at + TRAIL_SIZE] | 0);
    this.queueHead = forks[at + QUEUE_HEAD] | 0;
    this.queueSize = forks[at + QUEUE_SIZE] | 0;
    this.choicesMade = forks[at + CHOICES_MADE] | 0;
    return this.repairWith(forks[at + OTHER_VARIABLE] | 0, forks[at + OTHER_VALUE]);
  }

  private mayMove(variable: number, delta: number): boolean {
    return Math.abs(delta) > LEAST_MOVE && this.direction[variable] * delta >= 0;
  }

  private scoreRepairs(row: number): void {
    const { point, random } = this;
    const { values, lower, upper } = point;
    const { start, index, value } = point.problem.rows;
    const first = start[row];
    const length = start[row + 1] - first;
    const sign = point.records[FIELDS * row + ACTIVITY] > point.records[FIELDS * row + UPPER] ? -1 : 1;
    const missing = point.records[FIELDS * row + (sign > 0 ? LOWER : UPPER)] - point.records[FIELDS * row + ACTIVITY];
    const { isInteger } = point.problem;
    const mayScale = this.tactic.scales && this.integerMoves === 0 && this.moveCount > 0;
    const prefersGeneral = this.tactic.movesContinuousFirst;
    let hasGeneral = false;
    let bestCost = Infinity;
    let secondCost = Infinity;
    let scored = 0;
    let step = 0;
    this.best = -1;
    this.second = -1;
    for (let k = first + random.below(length); step < length && scored < this.tactic.breadth; step++, k++) {
      if (k === first + length) k = first;
      const j = index[k];
      if (values[j] === (value[k] * sign > 0 ? upper[j] : lower[j])) continue;
      if (this.direction[j] * value[k] * sign < 0 || (isInteger[j] && hasGeneral)) continue;
      let target = point.repairValue(j, value[k], row);
      const reached = target - values[j];
      if (Math.abs(reached) <= LEAST_MOVE) continue;
      let shortfall = 0;
      if (!isInteger[j]) {
        const needed = missing / value[k];
        shortfall = 1 - reached / needed;
        if (shortfall > 1e-9 && mayScale && shortfall < 0.999) target = values[j] + needed;
        if (shortfall <= 1e-9 && prefersGeneral && !hasGeneral) {
          hasGeneral = true;
          bestCost = Infinity;
          secondCost = Infinity;
          this.best = -1;
        }
      }
      scored++;
      const cost = this.costOf(j, target - values[j]) + 0.2 * shortfall + this.tactic.noise * random.float();
      if (cost < bestCost) {
        this.second = this.best;
        this.secondValue = this.bestValue;
        secondCost = bestCost;
        this.best = j;
        this.bestValue = target;
        bestCost = cost;
      } else if (cost < secondCost) {
        this.second = j;
        this.secondValue = target;
        secondCost = cost;
      }
    }
    point.work += 10 + step + 10 * scored;
  }

  /** The change in penalty and weighted objective, where a row with a follower costs what the follower would. */
  private costOf(variable: number, delta: number): number {
    const { point, followers } = this;
    const { records, tolerance } = point;
    const { start, index, value } = point.problem.columns;
    let rowCost = 0;
    let objectiveChange = point.problem.cost[variable] * delta;
    for (let k = start[variable], end = start[variable + 1]; k < end; k++) {
      const row = index[k];
      const at = FIELDS * row;
      const activity = records[at + ACTIVITY];
      const before = violation(activity, records[at + LOWER], records[at + UPPER]);
      const after = violation(activity + value[k] * delta, records[at + LOWER], records[at + UPPER]);
      if (followers[row] >= 0 && this.costWeight > 0) {
        const change =
          this.followerCost(row, variable, activity + value[k] * delta) - this.followerCost(row, variable, activity);
        if (Number.isFinite(change)) {
          objectiveChange += change;
          continue;
        }
      }
      if (before <= tolerance && after <= tolerance) continue;
      const scale = records[at + SCALE];
      rowCost += records[at + WEIGHT] * (penalty(after, scale, tolerance) - penalty(before, scale, tolerance));
    }
    point.work += 3 * (start[variable + 1] - start[variable]);
    return rowCost + this.costWeight * objectiveChange;
  }

  /** What the row's follower would cost or save at this activity; Infinity if it cannot mend the row. */
  private followerCost(row: number, mover: number, activity: number): number {
    const { point } = this;
    const { rows, columns, cost, isInteger } = point.problem;
    const entry = this.followers[row];
    const follower = rows.index[entry];
    if (follower === mover) return Infinity;
    const at = FIELDS * row;
    const excess = Math.max(activity - point.records[at + UPPER], point.records[at + LOWER] - activity);
    point.work += 4;
    // Other rows may hold a shared follower where it is.
    if (excess <= point.tolerance && columns.start[follower + 1] - columns.start[follower] > 1) return 0;
    const size = Math.abs(rows.value[entry]);
    const distance = isInteger[follower] ? Math.ceil((excess - point.tolerance) / size) : excess / size;
    const current = point.values[follower];
    const wanted = current + (cost[follower] > 0 ? distance : -distance);
    const reached = clamp(wanted, point.lower[follower], point.upper[follower]);
    if (excess > point.tolerance && (reached !== wanted || !this.mayMove(follower, wanted - current))) return Infinity;
    return cost[follower] * (reached - current);
  }

  /** Improves each variable with a cost that the chain, or an earlier lift, gave room to. */
  private liftNeighbors(): void {
    const { point, visited } = this;
    const { columns, rows, cost } = point.problem;
    const { values, records } = point;
    const chainLength = this.moveCount;
    this.visit++;
    for (let move = 0; move < this.moveCount; move++) {
      const moved = this.movedVariable[move];
      const sign = this.direction[moved];
      for (let entry = columns.start[moved]; entry < columns.start[moved + 1]; entry++) {
        const row = columns.index[entry];
        const change = columns.value[entry] * sign;
        const at = FIELDS * row;
        const room =
          change > 0 ? records[at + ACTIVITY] - records[at + LOWER] : records[at + UPPER] - records[at + ACTIVITY];
        if (room === Infinity || room <= point.tolerance || (visited[row] === this.visit && move < chainLength))
          continue;
        visited[row] = this.visit;
        const follower = this.followers[row];
        const length = rows.start[row + 1] - rows.start[row];
        const onlyFollower = follower >= 0 && length > MOST_LIFTS;
        const end = onlyFollower ? follower + 1 : rows.start[row + 1];
        let tries = MOST_LIFTS;
        let k = onlyFollower ? follower : rows.start[row];
        point.work += 4 - k;
        for (; k < end && tries > 0 && this.moveCount < MOST_MOVES; k++) {
          const j = rows.index[k];
          if (cost[j] * rows.value[k] * change <= 0 || !point.improvable.has(j)) continue;
          // Taking back the first move would only return to where the chain began.
          if (j === this.movedVariable[0] && this.direction[j] * cost[j] > 0) continue;
          tries--;
          const lifted = point.furthestValue(j, cost[j] > 0 ? -1 : 1, false);
          if (lifted !== values[j]) this.push(j, lifted);
        }
        point.work += k;
      }
      point.work += 2 * (columns.start[moved + 1] - columns.start[moved]);
    }
  }

  private push(variable: number, value: number): void {
    const slot = this.moveCount++;
    this.movedVariable[slot] = variable;
    this.integerMoves += this.point.problem.isInteger[variable];
    this.oldValue[slot] = this.point.values[variable];
    this.oldDirection[slot] = this.direction[variable];
    this.direction[variable] = value > this.point.values[variable] ? 1 : -1;
    this.shift(variable, value, true);
  }

  private undoTo(moveCount: number): void {
    while (this.moveCount > moveCount) {
      const slot = --this.moveCount;
      this.integerMoves -= this.point.problem.isInteger[this.movedVariable[slot]];
      this.direction[this.movedVariable[slot]] = this.oldDirection[slot];
      this.shift(this.movedVariable[slot], this.oldValue[slot], false);
    }
  }

  private shift(variable: number, newValue: number, queuesRows: boolean): void {
    const { point } = this;
    const { records, tolerance, violated } = point;
    const { start, index, value } = point.problem.columns;
    const delta = newValue - point.values[variable];
    point.assign(variable, newValue);
    for (let k = start[variable], end = start[variable + 1]; k < end; k++) {
      const row = index[k];
      const at = FIELDS * row;
      const before = violation(records[at + ACTIVITY], records[at + LOWER], records[at + UPPER]);
      records[at + ACTIVITY] += value[k] * delta;
      const after = violation(records[at + ACTIVITY], records[at + LOWER], records[at + UPPER]);
      if (before <= tolerance && after <= tolerance) continue;
      const scale = records[at + SCALE];
      this.penaltyChange +=
        records[at + WEIGHT] * (penalty(after, scale, tolerance) - penalty(before, scale, tolerance));
      point.work += 4;
      if (after <= tolerance) violated.remove(row);
      else {
        violated.add(row);
        if (queuesRows && after > before && this.queueSize < MOST_QUEUED) this.queue[this.queueSize++] = row;
      }
    }
    point.work += 12 + 2 * (start[variable + 1] - start[variable]);
  }
}
