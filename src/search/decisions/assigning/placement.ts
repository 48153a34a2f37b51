// The options that the groups of a restriction have chosen, with what moves need to be priced in constant time: loads,
// each option's conflicts and cost given the others, and who shares a home. Its measure is cost plus weighted excess.
import type { SparseMatrix } from "../../../model/problem.js";
import { type Assignment, HARD } from "../../../structure/assignment.js";
import { lengthOf } from "../../../structure/choices.js";
import { valueAt } from "../../../structure/pairs.js";
import { IndexSet } from "../../index-set.js";
import type { Restriction } from "./restriction.js";
import type { Effort } from "./stepped-search.js";

export const UNPLACED = -1;

export class Placement {
  readonly groupOf: Int32Array;
  readonly chosen: Int32Array;
  readonly loads: Float64Array;
  /** What a unit of excess weighs in each load row. */
  readonly weights: Float64Array;
  /** What a unit of the conflicts' own weights, which are whole numbers, weighs. */
  conflictWeight = 0.5;
  /** By option: the weights of its conflicts with chosen options, and its cost beside them. */
  readonly clashes: Float64Array;
  readonly costs: Float64Array;
  /** Of the chosen options, their pairs, and the excess in rows with a price. */
  cost = 0.5;
  /** The hard rows that are violated, and the groups that are in a conflict. */
  readonly overloaded: IndexSet;
  readonly clashing: IndexSet;
  /** The chosen options of home `row` are the first `residentCounts[row]` from `residents[rows.start[row]]`. */
  readonly residents: Int32Array;
  readonly residentCounts: Int32Array;
  readonly homeOf: Int32Array;
  readonly capacities: Float64Array;
  private readonly places: Int32Array;
  private readonly isChosen: Uint8Array;
  /** For an option in no other load row than its home, its load there; else NaN. */
  readonly homeLoads: Float64Array;
  private readonly columns: SparseMatrix;
  private readonly conflicts: SparseMatrix;
  private readonly pairCosts: SparseMatrix | undefined;
  private readonly trial: Float64Array;

  /** Starts with every group unplaced. With `guide`, that stands in for all costs. */
  constructor(
    assignment: Assignment,
    readonly restriction: Restriction,
    readonly effort: Effort,
    guide?: Float64Array,
  ) {
    const { groupCount, groupOf } = assignment.choices;
    const { rows, columns, capacities, prices, homeOf } = restriction;
    const rowCount = capacities.length;
    this.groupOf = groupOf;
    this.homeOf = homeOf;
    this.capacities = capacities;
    this.columns = columns;
    this.conflicts = restriction.conflicts;
    this.pairCosts = guide || assignment.pairCosts.index.length === 0 ? undefined : assignment.pairCosts;
    this.chosen = new Int32Array(groupCount).fill(UNPLACED);
    this.loads = new Float64Array(rowCount);
    this.trial = new Float64Array(rowCount);
    this.weights = prices.map((price, row) => (price === HARD ? 1 / meanSize(rows, row) : guide ? 0 : price));
    this.conflictWeight = 1;
    this.clashes = new Float64Array(groupOf.length);
    this.costs = (guide ?? assignment.costs).slice();
    this.cost = 0;
    this.overloaded = new IndexSet(rowCount);
    this.clashing = new IndexSet(groupCount);
    this.residents = new Int32Array(rows.start[rowCount]);
    this.residentCounts = new Int32Array(rowCount);
    this.places = new Int32Array(groupOf.length);
    this.isChosen = new Uint8Array(groupOf.length);
    this.homeLoads = new Float64Array(groupOf.length).fill(NaN);
    for (let option = 0; option < groupOf.length; option++) {
      if (homeOf[option] >= 0 && lengthOf(columns, option) === 1)
        this.homeLoads[option] = columns.value[columns.start[option]];
    }
    for (let row = 0; row < rowCount; row++) {
      if (capacities[row] >= 0) continue;
      if (prices[row] === HARD) this.overloaded.add(row);
      else this.cost -= this.weights[row] * capacities[row];
    }
    effort.work += 10 * groupOf.length + rows.start[rowCount];
  }

  get isFeasible(): boolean {
    return this.overloaded.size === 0 && this.clashing.size === 0;
  }

  /** Makes `option` the choice of its group. */
  choose(option: number): void {
    const group = this.groupOf[option];
    if (this.chosen[group] !== UNPLACED) this.apply(this.chosen[group], -1);
    this.chosen[group] = option;
    this.apply(option, 1);
    if (this.clashes[option] > 0) this.clashing.add(group);
    else this.clashing.remove(group);
  }

  private apply(option: number, sign: number): void {
    const { columns, conflicts, pairCosts, clashes, isChosen, loads, capacities } = this;
    const { prices, rows } = this.restriction;
    isChosen[option] = sign > 0 ? 1 : 0;
    this.cost += sign * this.costs[option];
    for (let k = columns.start[option]; k < columns.start[option + 1]; k++) {
      const row = columns.index[k];
      if (prices[row] !== HARD) this.cost += this.penaltyChange(row, sign * columns.value[k]);
      loads[row] += sign * columns.value[k];
      if (loads[row] > capacities[row] && prices[row] === HARD) this.overloaded.add(row);
      else this.overloaded.remove(row);
    }
    const { index, value } = conflicts;
    for (let k = conflicts.start[option], end = conflicts.start[option + 1]; k < end; k++) {
      const other = index[k];
      clashes[other] += sign * value[k];
      if (!isChosen[other]) continue;
      if (clashes[other] > 0) this.clashing.add(this.groupOf[other]);
      else this.clashing.remove(this.groupOf[other]);
    }
    this.effort.work += 8 + 3 * lengthOf(columns, option) + lengthOf(conflicts, option) / 2;
    if (pairCosts) {
      for (let k = pairCosts.start[option]; k < pairCosts.start[option + 1]; k++) {
        this.costs[pairCosts.index[k]] += sign * pairCosts.value[k];
      }
      this.effort.work += lengthOf(pairCosts, option) / 2;
    }
    const home = this.homeOf[option];
    if (home < 0) return;
    const place = sign > 0 ? rows.start[home] + this.residentCounts[home]++ : this.places[option];
    const resident = sign > 0 ? option : this.residents[rows.start[home] + --this.residentCounts[home]];
    this.residents[place] = resident;
    this.places[resident] = place;
  }

  /** Adds one to the weight of each conflict that the group is in. Called for both ends, it keeps them equal. */
  weighConflicts(group: number): void {
    const { start, index, value } = this.conflicts;
    const option = this.chosen[group];
    for (let k = start[option]; k < start[option + 1]; k++) {
      if (!this.isChosen[index[k]]) continue;
      value[k]++;
      this.clashes[index[k]]++;
    }
    this.effort.work += lengthOf(this.conflicts, option) / 2;
  }

  private penaltyChange(row: number, change: number): number {
    const before = this.loads[row] - this.capacities[row];
    const after = before + change;
    // Twice the positive parts, without a branch.
    return 0.5 * this.weights[row] * (after + Math.abs(after) - (before + Math.abs(before)));
  }

  /** What choosing `option` for an unplaced group adds in the load rows and conflicts. */
  entryPenalty(option: number): number {
    const { start, index, value } = this.columns;
    let penalty = this.conflictWeight * this.clashes[option];
    for (let k = start[option]; k < start[option + 1]; k++) penalty += this.penaltyChange(index[k], value[k]);
    this.effort.work += 2 + start[option + 1] - start[option];
    return penalty;
  }

  /** What giving up a chosen option changes in the load rows. */
  exitPenalty(option: number): number {
    if (this.homeLoads[option] > 0) return this.penaltyChange(this.homeOf[option], -this.homeLoads[option]);
    const { start, index, value } = this.columns;
    let penalty = 0;
    for (let k = start[option]; k < start[option + 1]; k++) penalty += this.penaltyChange(index[k], -value[k]);
    this.effort.work += start[option + 1] - start[option];
    return penalty;
  }

  /** The change of the measure if a group goes from its option `from` to `to`. */
  shiftDelta(from: number, to: number): number {
    const { costs, clashes, homeLoads, homeOf } = this;
    const delta = costs[to] - costs[from] + this.conflictWeight * (clashes[to] - clashes[from]);
    if (this.loads.length === 0) return delta;
    if (homeLoads[from] + homeLoads[to] > 0) {
      return delta + this.penaltyChange(homeOf[from], -homeLoads[from]) + this.penaltyChange(homeOf[to], homeLoads[to]);
    }
    this.stage(from, -1);
    this.stage(to, 1);
    return delta + this.collect(from) + this.collect(to);
  }

  /** The change of the measure for two groups at once. Any value from `cutoff` up may stand for a larger one. */
  pairDelta(from: number, to: number, otherFrom: number, otherTo: number, cutoff: number): number {
    const { costs, clashes, homeLoads, homeOf, pairCosts, conflicts } = this;
    let delta = costs[to] - costs[from] + costs[otherTo] - costs[otherFrom];
    if (
      homeLoads[from] + homeLoads[to] + homeLoads[otherFrom] + homeLoads[otherTo] > 0 &&
      homeOf[to] === homeOf[otherFrom]
    ) {
      delta += this.penaltyChange(homeOf[to], homeLoads[to] - homeLoads[otherFrom]);
      if (homeOf[from] === homeOf[otherTo])
        delta += this.penaltyChange(homeOf[from], homeLoads[otherTo] - homeLoads[from]);
      else
        delta +=
          this.penaltyChange(homeOf[from], -homeLoads[from]) + this.penaltyChange(homeOf[otherTo], homeLoads[otherTo]);
    } else {
      this.stage(from, -1);
      this.stage(to, 1);
      this.stage(otherFrom, -1);
      this.stage(otherTo, 1);
      delta += this.collect(from) + this.collect(to) + this.collect(otherFrom) + this.collect(otherTo);
    }
    if (pairCosts) {
      delta += valueAt(pairCosts, to, otherTo) + valueAt(pairCosts, from, otherFrom);
      delta -= valueAt(pairCosts, to, otherFrom) + valueAt(pairCosts, otherTo, from);
      this.effort.work += 12;
    }
    if (conflicts.index.length === 0) return delta;
    let clash = clashes[to] - clashes[from] + clashes[otherTo] - clashes[otherFrom];
    if (delta - this.conflictWeight * (clashes[from] + clashes[otherFrom]) >= cutoff) return cutoff;
    if (clashes[to] > 0) clash -= valueAt(conflicts, to, otherFrom);
    if (clashes[otherTo] > 0) clash -= valueAt(conflicts, otherTo, from);
    this.effort.work += 6;
    if (delta + this.conflictWeight * clash >= cutoff) return cutoff;
    return (
      delta + this.conflictWeight * (clash + valueAt(conflicts, from, otherFrom) + valueAt(conflicts, to, otherTo))
    );
  }

  private stage(option: number, sign: number): void {
    const { start, index, value } = this.columns;
    for (let k = start[option]; k < start[option + 1]; k++) this.trial[index[k]] += sign * value[k];
    this.effort.work += 2 + 1.5 * (start[option + 1] - start[option]);
  }

  private collect(option: number): number {
    const { start, index } = this.columns;
    let delta = 0;
    for (let k = start[option]; k < start[option + 1]; k++) {
      delta += this.penaltyChange(index[k], this.trial[index[k]]);
      this.trial[index[k]] = 0;
    }
    return delta;
  }
}

export function meanSize({ start, value }: SparseMatrix, row: number): number {
  let sum = 0;
  for (let k = start[row]; k < start[row + 1]; k++) sum += Math.abs(value[k]);
  return sum > 0 ? sum / (start[row + 1] - start[row]) : 1;
}

/** Finds the option that a group has in a home. */
export class HomeTable {
  /** Absent where it would be out of proportion to the options. */
  private readonly table: Int32Array | undefined;
  private readonly rowCount: number;

  constructor(
    private readonly restriction: Restriction,
    groupOf: Int32Array,
  ) {
    const { homeOf, allowed, capacities } = restriction;
    this.rowCount = capacities.length;
    const size = (allowed.start.length - 1) * this.rowCount;
    this.table = size <= 8 * groupOf.length ? new Int32Array(size).fill(-1) : undefined;
    for (const option of allowed.items) {
      if (this.table && homeOf[option] >= 0) this.table[groupOf[option] * this.rowCount + homeOf[option]] = option;
    }
  }

  /** -1 if it has none there. */
  optionIn(group: number, home: number): number {
    if (this.table) return this.table[group * this.rowCount + home];
    const { allowed, homeOf } = this.restriction;
    for (let k = allowed.start[group]; k < allowed.start[group + 1]; k++) {
      if (homeOf[allowed.items[k]] === home) return allowed.items[k];
    }
    return -1;
  }
}
