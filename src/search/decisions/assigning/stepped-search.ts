// What the searches for assignments share: a generator that yields after each step, and a best solution that has been
// checked against every row. So a search may leave rows out of its own reckoning, and still reports nothing false.

import { findViolations } from "../../../model/check.js";
import type { Pausing } from "../../../model/pausing.js";
import { clamp, objectiveOf, sizeOf } from "../../../model/problem.js";
import { isEquality, type NormalForm, translated } from "../../../structure/normal-form.js";
import { leastGain } from "../../objective.js";
import type { Random } from "../../random.js";
import type { NearMiss, Search } from "../../search.js";
import { SLACK } from "../ledger.js";

/** What the parts of a search draw from and charge their work to. */
export interface Effort {
  readonly random: Random;
  work: number;
}

export abstract class SteppedSearch implements Search, Effort {
  steps = 0;
  work = 0.5;
  bestObjective = Infinity;
  readonly proof = undefined;
  /** In the normal form's terms. Until there is a solution, the offer that violated the fewest rows. */
  protected best: Float64Array;
  private fewestViolated: number;
  private isToMove = false;
  private nextOffer = 0.5;
  private walk: Pausing | undefined = undefined;

  constructor(
    readonly form: NormalForm,
    readonly random: Random,
  ) {
    this.best = valuesNearZero(form);
    this.fewestViolated = form.rowCount;
  }

  /** Never ends. */
  protected abstract search(): Pausing;

  run(workBudget: number, stepBudget: number): void {
    this.walk ??= this.search();
    const lastStep = this.steps + stepBudget;
    for (const end = this.work + workBudget; this.work < end && this.steps < lastStep; this.steps++) {
      this.walk.next();
      this.work += 10;
    }
  }

  bestValues(): Float64Array {
    return translated(this.form, this.best);
  }

  adopt(values: Float64Array, objective: number, moveThere: boolean): void {
    if (objective >= this.bestObjective) return;
    this.best = translated(this.form, values);
    this.bestObjective = objective;
    this.isToMove ||= moveThere;
  }

  nearMiss(): NearMiss {
    return { values: this.bestValues(), violatedRows: this.fewestViolated };
  }

  /** Whether `adopt` has asked, since the last call, that the search go on from the best solution. */
  protected takeMove(): boolean {
    const { isToMove } = this;
    this.isToMove = false;
    return isToMove;
  }

  /** An offer reads the whole problem, so a search that improves at every step lets some work pass between two. */
  protected get isOfferDue(): boolean {
    return this.work >= this.nextOffer;
  }

  protected beats(objective: number): boolean {
    return objective < this.bestObjective - leastGain(this.bestObjective);
  }

  /** Settles the followers in `values`, and keeps it if it is a better solution. Returns its objective if feasible. */
  protected offer(values: Float64Array, followers: ArrayLike<number> = []): number {
    const { form } = this;
    if (followers.length > 0) settleFollowers(form, values, followers);
    this.work += (followers.length > 0 ? 2 : 1) * sizeOf(form);
    this.nextOffer = this.work + 10 * sizeOf(form);
    const isSolved = this.bestObjective < Infinity;
    const violated = findViolations(form, values, SLACK, isSolved ? 1 : this.fewestViolated + 1).length;
    const objective = violated === 0 ? objectiveOf(form, values) : Infinity;
    if (isSolved ? this.beats(objective) : violated <= this.fewestViolated) {
      this.best = values.slice();
      this.bestObjective = objective;
      this.fewestViolated = violated;
    }
    return objective;
  }
}

/** Moves each follower to the cheapest value that its rows allow, again when one that shares a short row has moved. */
function settleFollowers(form: NormalForm, values: Float64Array, followers: ArrayLike<number>): void {
  const { rows, columns, cost, rowUpper } = form;
  const activity = activitiesOf(form, values);
  const isWaiting = new Uint8Array(form.variableCount);
  const queue = Array.from(followers);
  for (let next = 0; next < queue.length && next < 4 * followers.length; next++) {
    const j = queue[next];
    let least = -Infinity;
    let most = Infinity;
    for (let c = columns.start[j]; c < columns.start[j + 1]; c++) {
      const row = columns.index[c];
      const limit = (rowUpper[row] - (activity[row] - columns.value[c] * values[j])) / columns.value[c];
      if (columns.value[c] > 0 || isEquality(form, row)) most = Math.min(most, limit);
      if (columns.value[c] < 0 || isEquality(form, row)) least = Math.max(least, limit);
    }
    if (form.isInteger[j]) {
      least = Math.ceil(least - 1e-10) + 0;
      most = Math.floor(most + 1e-10);
    }
    const wanted = cost[j] === 0 ? clamp(values[j], least, most) : cost[j] > 0 ? least : most;
    const change = clamp(wanted, form.lower[j], form.upper[j]) - values[j];
    isWaiting[j] = change === 0 ? 1 : 0;
    if (change === 0 || !Number.isFinite(change)) continue;
    values[j] = clamp(wanted, form.lower[j], form.upper[j]);
    for (let c = columns.start[j]; c < columns.start[j + 1]; c++) {
      const row = columns.index[c];
      activity[row] += columns.value[c] * change;
      if (rows.start[row + 1] - rows.start[row] !== 2) continue;
      const other = rows.index[rows.start[row]] + rows.index[rows.start[row] + 1] - j;
      if (isWaiting[other]) queue.push(other);
      isWaiting[other] = 0;
    }
  }
}

/** By column, which is quick when few variables are not zero. */
export function activitiesOf({ columns, rowCount }: NormalForm, values: Float64Array): Float64Array {
  const activity = new Float64Array(rowCount);
  for (let j = 0; j < values.length; j++) {
    if (values[j] === 0) continue;
    for (let c = columns.start[j]; c < columns.start[j + 1]; c++)
      activity[columns.index[c]] += columns.value[c] * values[j];
  }
  return activity;
}

export function valuesNearZero({ lower, upper }: NormalForm): Float64Array {
  const values = new Float64Array(lower.length);
  for (let j = 0; j < values.length; j++) values[j] = clamp(0, lower[j], upper[j]);
  return values;
}

export function swap(list: Int32Array, first: number, second: number): void {
  const item = list[first];
  list[first] = list[second];
  list[second] = item;
}

/** The numbers below `count`, in random order. */
export function randomOrder(count: number, random: Random): Int32Array {
  const order = new Int32Array(count);
  for (let k = 0; k < count; k++) {
    const other = random.below(k + 1);
    order[k] = order[other];
    order[other] = k;
  }
  return order;
}
