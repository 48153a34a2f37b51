// Lagrangian multipliers for the load rows of a restriction, by subgradient steps. They say what a unit of each
// capacity is worth, and so which few options of a group are worth trying.

import type { Pausing } from "../../../model/pausing.js";
import { meanSize } from "./placement.js";
import type { Restriction } from "./restriction.js";
import type { Effort } from "./stepped-search.js";

const ROUNDS = 150;

export interface Multipliers {
  readonly ofRow: Float64Array;
  /** By option: how much dearer it is than its group's best, with its loads paid for. */
  readonly regrets: Float64Array;
  /** By option: what its loads are worth. */
  readonly rents: Float64Array;
  /** No placement costs less, pair costs aside. */
  readonly bound: number;
  /** The mean range of the costs within a group, or 1 if that is 0. */
  readonly spread: number;
}

export function* findMultipliers(restriction: Restriction, costs: Float64Array, effort: Effort): Pausing<Multipliers> {
  const { allowed, rows, prices, capacities } = restriction;
  const regrets = new Float64Array(costs.length);
  const excess = new Float64Array(prices.length);
  const units = prices.map((_, row) => meanSize(rows, row));
  const ofRow = new Float64Array(prices.length);
  const best = ofRow.slice();
  let bound = relax(restriction, costs, ofRow, regrets, excess, 0);
  const spread = allowed.items.reduce((sum, option) => sum + (2 * regrets[option]) / allowed.items.length, 0) || 1;
  const steps = units.map((unit) => (0.1 * spread) / unit);
  const lastExcess = excess.slice();
  let commonStep = 0.1;
  let lastPull = 0;
  for (let round = 0; round < ROUNDS && prices.length > 0; round++) {
    // Each row has its own step, which grows while its excess keeps its sign.
    for (let row = 0; row < prices.length; row++) {
      if (ofRow[row] === 0 && excess[row] <= 0) continue;
      steps[row] *= excess[row] * lastExcess[row] > 0 ? 1.2 : 0.7;
      const push = Math.max(-1, Math.min(1, excess[row] / Math.max(units[row], 0.2 * Math.abs(capacities[row]))));
      ofRow[row] = Math.max(0, Math.min(prices[row], ofRow[row] + steps[row] * push));
    }
    // Rows that compete for the same groups rise and fall together, which their own steps are slow to do.
    const pull = Math.sign(ofRow.reduce((sum, multiplier, row) => sum + multiplier * excess[row], 0));
    commonStep = Math.min(0.3, commonStep * (pull === lastPull ? 1.3 : 0.6));
    for (let row = 0; row < prices.length; row++)
      ofRow[row] = Math.min(prices[row], ofRow[row] * (1 + pull * commonStep));
    lastPull = pull;
    lastExcess.set(excess);
    const value = relax(restriction, costs, ofRow, regrets, excess, spread * 0.3 * 0.01 ** (round / ROUNDS));
    if (value > bound) best.set(ofRow);
    bound = Math.max(bound, value);
    effort.work += 2 * allowed.items.length + rows.start[prices.length] + 4 * prices.length;
    yield;
  }
  relax(restriction, costs, best, regrets, excess, 0);
  const rents = new Float64Array(costs.length);
  for (let row = 0; row < best.length; row++) {
    for (let k = rows.start[row]; k < rows.start[row + 1]; k++) rents[rows.index[k]] += best[row] * rows.value[k];
  }
  return { ofRow: best, regrets, rents, bound, spread };
}

/**
 * Lets each group take its cheapest option, and returns the bound. Fills in the regrets, and each row's excess when
 * options within `blur` of the cheapest share the group: else equal bins would take all the items in turn.
 */
function relax(
  { allowed, columns, capacities }: Restriction,
  costs: Float64Array,
  multipliers: Float64Array,
  regrets: Float64Array,
  excess: Float64Array,
  blur: number,
): number {
  const { start, index, value } = columns;
  let bound = 0;
  for (let row = 0; row < excess.length; row++) {
    excess[row] = -capacities[row];
    bound -= multipliers[row] * capacities[row];
  }
  for (let group = 0; group + 1 < allowed.start.length; group++) {
    let cheapest = allowed.items[allowed.start[group]];
    for (let place = allowed.start[group]; place < allowed.start[group + 1]; place++) {
      const option = allowed.items[place];
      let cost = costs[option];
      for (let k = start[option]; k < start[option + 1]; k++) cost += multipliers[index[k]] * value[k];
      regrets[option] = cost;
      if (cost < regrets[cheapest]) cheapest = option;
    }
    const least = regrets[cheapest];
    let odds = 0;
    for (let place = allowed.start[group]; place < allowed.start[group + 1]; place++) {
      regrets[allowed.items[place]] -= least;
      odds += oddsOf(regrets[allowed.items[place]], blur);
    }
    for (let place = allowed.start[group]; place < allowed.start[group + 1]; place++) {
      const option = allowed.items[place];
      const share = oddsOf(regrets[option], blur) / odds;
      for (let k = start[option]; share > 0 && k < start[option + 1]; k++) excess[index[k]] += share * value[k];
    }
    bound += least;
  }
  return bound;
}

function oddsOf(regret: number, blur: number): number {
  if (regret >= blur) return regret === 0 ? 1 : 0;
  return (1 - regret / blur) ** 2;
}
