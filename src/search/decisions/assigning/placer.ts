// Turns held switches and levels into placements, and placements back into values: the steps that the searches for
// resources and for single-source facilities share.

import { sortedIndices } from "../../../model/indices.js";
import type { Pausing } from "../../../model/pausing.js";
import { sizeOf } from "../../../model/problem.js";
import { type Assignment, HARD } from "../../../structure/assignment.js";
import { lengthOf, writeChoices } from "../../../structure/choices.js";
import { inLoadOrder } from "../../../structure/load-order.js";
import type { NormalForm } from "../../../structure/normal-form.js";
import { Annealing } from "./annealing.js";
import { findMultipliers, type Multipliers } from "./multipliers.js";
import { Placement, UNPLACED } from "./placement.js";
import { Repair } from "./repair.js";
import { narrow, type Restriction, restrict } from "./restriction.js";
import { type Effort, valuesNearZero } from "./stepped-search.js";

/** What a repair counts a load as, beside an excess of the same size: light options leave room for the others. */
const LOAD_COST = 1.5;

export class Placer {
  /** No option chosen, and every other variable at its cheap end. Switches and levels are for the caller to set. */
  readonly held: Float64Array;
  readonly hasCosts: boolean;
  private readonly isLinear: boolean;
  /** The restriction with every switch open, where the others can be had by narrowing it. */
  private wide: Restriction | undefined = undefined;

  constructor(
    private readonly form: NormalForm,
    private readonly assignment: Assignment,
    private readonly effort: Effort,
  ) {
    const { choices, costs, pairCosts, prices, followers } = assignment;
    const { lower, upper, cost, columns } = form;
    this.held = valuesNearZero(form);
    for (const j of followers) {
      const isLow = lengthOf(columns, j) === 1 ? columns.value[columns.start[j]] < 0 : cost[j] >= 0;
      if (Number.isFinite(isLow ? lower[j] : upper[j])) this.held[j] = isLow ? lower[j] : upper[j];
    }
    writeChoices(choices, new Int32Array(0), this.held);
    this.isLinear = pairCosts.index.length === 0 && !prices.some((price) => price > 0 && price < HARD);
    this.hasCosts =
      !this.isLinear || costs.some((value, option) => value !== costs[choices.start[choices.groupOf[option]]]);
  }

  restrict(pinned: ArrayLike<number> = []): Restriction | undefined {
    const { form, assignment, held, wide } = this;
    const { switches, openValues, levels, areSwitchesPlain } = assignment;
    if (wide) {
      this.effort.work += 5 * wide.homeOf.length + wide.conflicts.index.length / 2;
      return narrow(wide, assignment, held);
    }
    this.effort.work += 4 * sizeOf(form);
    const restriction = restrict(form, assignment, held, pinned);
    const isWide =
      areSwitchesPlain && levels.length + pinned.length === 0 && switches.every((j) => held[j] === openValues[j]);
    if (isWide) this.wide = restriction;
    return restriction;
  }

  valuesOf(chosen: Int32Array): Float64Array {
    const values = this.held.slice();
    const { choices, loadOrder, switchOf, switches, openValues } = this.assignment;
    writeChoices(choices, loadOrder ? inLoadOrder(loadOrder, switchOf, chosen) : chosen, values);
    // Which resources are in use has changed. Those that are not will be closed as followers.
    if (loadOrder) for (const j of switches) values[j] = openValues[j];
    return values;
  }

  /** A repair that starts from those of `chosen` that are allowed. Others go to the lowest `ranks`, or the most room. */
  *startRepair(restriction: Restriction, chosen: Int32Array, ranks?: Float64Array): Pausing<Repair> {
    const placement = new Placement(
      this.assignment,
      restriction,
      this.effort,
      new Float64Array(restriction.homeOf.length),
    );
    placement.costs.set(this.loadsOf(placement).map((load) => LOAD_COST * load));
    yield* this.fill(placement, chosen, ranks, true);
    return new Repair(placement);
  }

  multipliers(restriction: Restriction): Pausing<Multipliers> {
    return findMultipliers(restriction, this.assignment.costs, this.effort);
  }

  /** An annealing that starts from those of `chosen` that are allowed. Other groups go by their regrets. */
  *startAnnealing(restriction: Restriction, chosen: Int32Array, multipliers: Multipliers): Pausing<Annealing> {
    const placement = new Placement(this.assignment, restriction, this.effort);
    yield* this.fill(placement, chosen, multipliers.regrets, false);
    return new Annealing(placement, multipliers, this.isLinear && restriction.conflicts.index.length === 0);
  }

  /** What each option adds to the load rows, by their weights. */
  private loadsOf({ restriction, weights }: Placement): Float64Array {
    const { start, index, value } = restriction.columns;
    const loads = new Float64Array(start.length - 1);
    for (let option = 0; option < loads.length; option++) {
      for (let k = start[option]; k < start[option + 1]; k++)
        loads[option] += Math.max(0, value[k]) * weights[index[k]];
    }
    return loads;
  }

  /** Places the missing groups, the largest first, where they fit: first fit decreasing, and Welsh and Powell's rule. */
  private *fill(placement: Placement, chosen: Int32Array, ranks: Float64Array | undefined, mustFit: boolean): Pausing {
    const { allowed, isAllowed, conflicts } = placement.restriction;
    const loads = this.loadsOf(placement);
    for (const option of chosen) if (option !== UNPLACED && isAllowed[option]) placement.choose(option);
    const keys = new Float64Array(chosen.length);
    for (const option of allowed.items) {
      const group = placement.groupOf[option];
      keys[group] -= (loads[option] + lengthOf(conflicts, option) / chosen.length) / lengthOf(allowed, group);
    }
    for (let group = 0; group < keys.length; group++) keys[group] *= 1 + 0.02 * this.effort.random.float();
    let placed = 0;
    for (const group of sortedIndices(keys)) {
      if (placement.chosen[group] !== UNPLACED) continue;
      let best = -1;
      let least = Infinity;
      let leastRank = Infinity;
      for (let k = allowed.start[group]; k < allowed.start[group + 1]; k++) {
        const option = allowed.items[k];
        const penalty = mustFit ? placement.entryPenalty(option) : 0;
        const home = placement.homeOf[option];
        const rank = ranks
          ? ranks[option]
          : loads[option] +
            (home < 0 ? 0 : 0.01 * placement.weights[home] * (placement.loads[home] - placement.capacities[home]));
        if (penalty > least || (penalty === least && rank >= leastRank)) continue;
        leastRank = rank;
        best = option;
        least = penalty;
      }
      placement.choose(best);
      if (++placed % 256 === 0) yield;
    }
  }
}
