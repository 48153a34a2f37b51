// Makes a placement feasible: tabu search over shifts and swaps of the groups in violated rows, under weights that
// grow on whatever stays violated.
import type { Pausing } from "../../../model/pausing.js";
import { HARD } from "../../../structure/assignment.js";
import { lengthOf } from "../../../structure/choices.js";
import { HomeTable, meanSize, type Placement } from "./placement.js";

const MOST_CLASHING = 30;
const MOST_IN_A_ROW = 8;
const MOST_PARTNERS = 300;
/** What a violated row's weight gains, as a share of its first weight. */
const WEIGHT_STEP = 0.4;

export class Repair {
  private readonly homes: HomeTable;
  private readonly units: Float64Array;
  /** By option: the step until which it may not be chosen again. */
  private readonly tabuUntil: Float64Array;
  /** Else conflicts alone are repaired by TabuCol's rule (Galinier and Hao), which is better on some graphs. */
  private readonly weighsConflicts: boolean;
  private step = 0.5;
  private bestDelta = 0.5;
  private bestTo = -1;
  private bestOtherTo = -1;
  private ties = 0;

  constructor(readonly placement: Placement) {
    const { restriction, groupOf } = placement;
    this.homes = new HomeTable(restriction, groupOf);
    this.units = restriction.prices.map((price, row) => (price === HARD ? 1 / meanSize(restriction.rows, row) : 0));
    this.weighsConflicts = restriction.prices.length > 0 || placement.effort.random.below(3) === 0;
    this.tabuUntil = new Float64Array(groupOf.length);
  }

  /** Returns whether the placement became feasible within the work. */
  *run(work: number): Pausing<boolean> {
    const { placement } = this;
    for (const end = placement.effort.work + work; !placement.isFeasible && placement.effort.work < end; ) {
      for (let k = 0; k < 16 && !placement.isFeasible; k++) this.takeStep();
      yield;
    }
    return placement.isFeasible;
  }

  private takeStep(): void {
    const { placement } = this;
    const { overloaded, clashing, effort } = placement;
    const { random } = effort;
    this.step++;
    this.bestDelta = Infinity;
    this.bestTo = -1;
    effort.work += 20;
    if (random.below(overloaded.size + clashing.size) < overloaded.size) this.weighRow(overloaded.sample(random));
    else if (placement.homeOf[placement.chosen[clashing.members[0]]] >= 0) this.weighGroup(clashing.sample(random));
    else {
      const first = random.below(clashing.size);
      for (let k = 0; k < clashing.size && k < MOST_CLASHING; k++)
        this.weighGroup(clashing.members[(first + k) % clashing.size]);
    }
    if (this.bestDelta > -1e-9) {
      for (let k = 0; k < overloaded.size; k++)
        placement.weights[overloaded.members[k]] += WEIGHT_STEP * this.units[overloaded.members[k]];
      for (let k = 0; this.weighsConflicts && k < clashing.size; k++) placement.weighConflicts(clashing.members[k]);
      effort.work += overloaded.size;
    }
    if (this.bestTo < 0) return;
    this.move(this.bestTo);
    if (this.bestOtherTo >= 0) this.move(this.bestOtherTo);
  }

  private move(to: number): void {
    const { placement } = this;
    const { random } = placement.effort;
    const tenure = this.weighsConflicts ? 1 + random.below(4) : random.below(10) + 0.6 * placement.clashing.size;
    this.tabuUntil[placement.chosen[placement.groupOf[to]]] = this.step + tenure;
    placement.choose(to);
  }

  /** Weighs the moves that lighten a row: away from the options that load it, and to those that relieve it. */
  private weighRow(row: number): void {
    const { chosen, groupOf, effort, restriction } = this.placement;
    const { start, index, value } = restriction.rows;
    const length = lengthOf(restriction.rows, row);
    let budget = MOST_IN_A_ROW;
    let seen = 0;
    for (let k = start[row] + effort.random.below(length); seen < length && budget > 0; seen++) {
      const option = index[k];
      const from = chosen[groupOf[option]];
      if (value[k] > 0 && from === option) {
        this.weighGroup(groupOf[option]);
        budget--;
      } else if (value[k] < 0 && from !== option && restriction.isAllowed[option]) {
        this.consider(this.placement.shiftDelta(from, option), option, -1);
        budget -= 1 / 16;
      }
      if (++k === start[row + 1]) k = start[row];
    }
    effort.work += seen;
  }

  private weighGroup(group: number): void {
    const { placement } = this;
    const { chosen, homeOf, effort } = placement;
    const { start, items } = placement.restriction.allowed;
    const from = chosen[group];
    const { clashes, homeLoads, loads } = placement;
    for (let k = start[group]; k < start[group + 1]; k++) {
      const to = items[k];
      // Without load rows a repair has no costs either.
      const delta = loads.length === 0 ? clashes[to] - clashes[from] : placement.shiftDelta(from, to);
      if (delta <= this.bestDelta && to !== from) this.consider(delta, to, -1);
    }
    effort.work += start[group + 1] - start[group];
    const home = homeOf[from];
    if (home < 0) return;
    const partners = Math.min(chosen.length, MOST_PARTNERS);
    for (let seen = 0, other = effort.random.below(chosen.length); seen < partners; seen++) {
      if (++other === chosen.length) other = 0;
      const otherFrom = chosen[other];
      if (homeOf[otherFrom] < 0 || homeOf[otherFrom] === home) continue;
      const otherTo = this.homes.optionIn(other, home);
      if (otherTo < 0 || (homeLoads[otherTo] >= homeLoads[from] && clashes[from] === 0)) continue;
      const to = this.homes.optionIn(group, homeOf[otherFrom]);
      if (to < 0) continue;
      const delta = placement.pairDelta(from, to, otherFrom, otherTo, this.bestDelta + 1e-9);
      if (delta <= this.bestDelta) this.consider(delta, to, otherTo);
    }
    effort.work += 3 * partners;
  }

  private consider(delta: number, to: number, otherTo: number): void {
    const { tabuUntil, step } = this;
    if (delta > this.bestDelta || tabuUntil[to] > step || (otherTo >= 0 && tabuUntil[otherTo] > step)) return;
    this.ties = delta < this.bestDelta ? 1 : this.ties + 1;
    if (this.ties > 1 && this.placement.effort.random.below(this.ties) > 0) return;
    this.bestDelta = delta;
    this.bestTo = to;
    this.bestOtherTo = otherTo;
  }
}
