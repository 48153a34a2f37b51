// Lowers the cost of a placement by simulated annealing. A move shifts a group, and where that overloads a row, also
// ejects another group from it. The weights of the rows adapt, so that the walk keeps to the edge of feasibility.
import type { Pausing } from "../../../model/pausing.js";
import { clamp } from "../../../model/problem.js";
import { HARD } from "../../../structure/assignment.js";
import { lengthOf } from "../../../structure/choices.js";
import { type Buckets, bucketsOf } from "../../../structure/partition.js";
import { EjectionChain } from "./ejection-chain.js";
import { drawExponential, HeatLadder } from "./heat.js";
import { KempeChain } from "./kempe-chain.js";
import type { Multipliers } from "./multipliers.js";
import { HomeTable, meanSize, type Placement } from "./placement.js";

/** Of the gap to the bound, what a guided cooling may spend on regrets at first. */
const GAP_SHARE = 0.4;
/** In temperatures: an option with a larger regret is seldom tried. */
const CORE_WIDTH = 6;
/** For how much of the time each row is to be violated as a cooling starts. */
const FIRST_VIOLATED_SHARE = 0.5;

/** Of the moves into a conflict, one in this many goes on as a Kempe chain. */
const KEMPE_ODDS = 40;

const MOST_PROBES = 4000;

export class Annealing {
  /** The cheapest feasible choices so far. */
  readonly best: Int32Array;
  bestCost = Infinity;
  private readonly homes: HomeTable;
  /** The options that most moves go to, by group. */
  private core: Buckets;
  private readonly chain: EjectionChain;
  private readonly kempe: KempeChain;
  private readonly ladder: HeatLadder;
  /** By row: the size of a typical load. */
  private readonly units: Float64Array;
  private roundCost = Infinity;
  private probedHeat = 0;

  /** Without `isGuided`, costs depend on other groups' choices, and the regrets say too little to narrow options by. */
  constructor(
    readonly placement: Placement,
    private readonly multipliers: Multipliers,
    private readonly isGuided: boolean,
  ) {
    const { restriction, groupOf, chosen } = placement;
    const { allowed, rows, prices } = restriction;
    this.best = chosen.slice();
    this.homes = new HomeTable(restriction, groupOf);
    this.core = allowed;
    this.chain = new EjectionChain(placement, multipliers, this.homes);
    this.kempe = new KempeChain(placement);
    this.units = prices.map((_, row) => meanSize(rows, row));
    this.ladder = new HeatLadder(placement.effort.random);
    this.resetWeights(multipliers.spread);
    this.record();
  }

  /** Light weights let the walk start near the relaxation's solution. */
  private resetWeights(heat: number): void {
    const { weights, restriction } = this.placement;
    const { ofRow, spread } = this.multipliers;
    for (let row = 0; row < weights.length; row++) {
      if (restriction.prices[row] === HARD) weights[row] = 1.15 * ofRow[row] + heat / this.units[row];
    }
    this.placement.conflictWeight = spread;
  }

  /** The temperature at which groups that chose freely would run up a share of the gap to the bound in regrets. */
  private heatByRegrets(share: number): number {
    const { regrets, ofRow, bound, spread } = this.multipliers;
    const { start, items } = this.placement.restriction.allowed;
    const slackCost = ofRow.reduce((sum, multiplier, row) => sum + multiplier * this.units[row], 0);
    const wanted = share * Math.min(this.bestCost - bound, 0.1 * slackCost || spread);
    let heat = spread;
    for (let factor = 256; factor > 1.05; factor = Math.sqrt(factor)) {
      let expected = 0;
      for (let group = 0; group + 1 < start.length; group++) {
        let odds = 0;
        let sum = 0;
        for (let k = start[group]; k < start[group + 1]; k++) {
          const chance = regrets[items[k]] < 10 * heat ? Math.exp(-regrets[items[k]] / heat) : 0;
          odds += chance;
          sum += chance * regrets[items[k]];
        }
        expected += sum / odds;
      }
      heat = expected > wanted ? heat / factor : heat * factor;
      this.placement.effort.work += 2 * items.length;
    }
    return heat;
  }

  /** After a short descent, what the cheapest few of the moves that it refuses would cost. */
  private heatByMoves(): number {
    const count = Math.min(MOST_PROBES, 100 + 4 * this.core.items.length);
    const deltas = new Float64Array(count);
    for (let pass = 0; pass < 3; pass++) for (let k = 0; k < count; k++) deltas[k] = this.tryMove(0);
    const refused = deltas.filter((delta) => delta > 1e-9 * this.multipliers.spread).sort();
    this.placement.effort.work += 40 * count;
    return refused[Math.floor(0.03 * refused.length)] ?? this.multipliers.spread;
  }

  /** Cools once, over the given work. `boost` makes it start hotter. */
  *run(work: number, boost = 1): Pausing {
    const { placement } = this;
    const { effort, chosen, restriction, groupOf } = placement;
    const factor = boost * this.ladder.next();
    if (!this.isGuided) this.probedHeat ||= this.heatByMoves();
    const heat = this.isGuided ? this.heatByRegrets(GAP_SHARE * factor ** 2) : 1.5 * factor * this.probedHeat;
    if (this.isGuided) this.core = coreOf(restriction.allowed, groupOf, this.multipliers.regrets, CORE_WIDTH * heat);
    const trials = Math.max(200, chosen.length);
    const rate = Math.min(0.2, 0.5 * Math.sqrt((20 * trials) / work));
    const lastShare = 0.6 / Math.max(3, this.multipliers.ofRow.filter((multiplier) => multiplier > 0).length);
    this.resetWeights(heat);
    this.roundCost = Infinity;
    for (
      let begin = effort.work, progress = 0;
      progress < (placement.isFeasible ? 1 : 1.3);
      progress = (effort.work - begin) / work
    ) {
      const temperature = heat * (this.isGuided ? 0.3 : 0.1) ** progress;
      for (const end = effort.work + 20 * trials; effort.work < end; effort.work += 10) this.tryMove(temperature);
      // Past the end, the weights only rise, until the walk is feasible.
      const isLate = progress >= 1;
      this.adaptWeights(
        temperature,
        isLate ? 0 : FIRST_VIOLATED_SHARE * (lastShare / FIRST_VIOLATED_SHARE) ** progress,
        isLate ? 0.3 : rate,
      );
      yield;
    }
    this.ladder.report(this.roundCost);
  }

  /** Steers what each weight has above its row's multiplier, so that the row is violated for `share` of the time. */
  private adaptWeights(temperature: number, share: number, rate: number): void {
    const { placement, units } = this;
    const { weights, overloaded, restriction } = placement;
    const { ofRow } = this.multipliers;
    const adapted = (weight: number, isViolated: boolean): number =>
      clamp(weight * (1 + rate * ((isViolated ? 1 : 0) - share)), 0.1 * temperature, 1e9 * temperature);
    for (let row = 0; row < weights.length; row++) {
      if (restriction.prices[row] !== HARD) continue;
      const base = this.isGuided ? ofRow[row] : 0;
      weights[row] = base + adapted((weights[row] - base) * units[row], overloaded.has(row)) / units[row];
    }
    placement.conflictWeight = adapted(placement.conflictWeight, placement.clashing.size > 0);
    placement.effort.work += 2 * weights.length;
  }

  /** Returns what a refused move would have cost, else 0. */
  private tryMove(temperature: number): number {
    const { placement } = this;
    const { chosen, groupOf } = placement;
    const { random } = placement.effort;
    const { items } = random.below(16) === 0 ? placement.restriction.allowed : this.core;
    const to = items[random.below(items.length)];
    const from = chosen[groupOf[to]];
    if (from === to) return 0;
    const allowance = temperature * drawExponential(random);
    const delta = placement.shiftDelta(from, to);
    if (delta < allowance) placement.choose(to);
    else if (placement.clashes[to] > 0 && random.below(KEMPE_ODDS) === 0) {
      if (!this.kempe.tryFrom(to, allowance)) return delta;
    } else if (this.isGuided && placement.homeOf[to] >= 0) {
      if (!this.chain.tryFrom(to, delta, allowance, this.core)) return delta;
    } else {
      const otherTo = this.pickEjection(from, to);
      if (otherTo < 0) return delta;
      placement.effort.work += 10;
      const both = placement.pairDelta(from, to, chosen[groupOf[otherTo]], otherTo, delta);
      if (both >= allowance) return Math.min(delta, both);
      placement.choose(to);
      placement.choose(otherTo);
    }
    this.record();
    return 0;
  }

  /** The new option of a second group, which may make up for the move from `from` to `to`; or -1. */
  private pickEjection(from: number, to: number): number {
    const { placement } = this;
    const { chosen, groupOf, homeOf, restriction } = placement;
    const { random } = placement.effort;
    const home = homeOf[to];
    let group: number;
    if (placement.clashes[to] > 0) group = this.findRival(to);
    else if (home >= 0 && placement.residentCounts[home] > 0) {
      group = groupOf[placement.residents[restriction.rows.start[home] + random.below(placement.residentCounts[home])]];
    } else if (lengthOf(restriction.columns, to) > 0 || (homeOf[from] < 0 && lengthOf(restriction.columns, from) > 0)) {
      group = this.findNeighbour(lengthOf(restriction.columns, to) > 0 ? to : from);
    } else return -1;
    if (group === groupOf[to]) return -1;
    let option = homeOf[from] >= 0 && random.below(4) > 0 ? this.homes.optionIn(group, homeOf[from]) : -1;
    if (option < 0) {
      const { start, items } = lengthOf(this.core, group) > 1 ? this.core : restriction.allowed;
      const place = random.below(start[group + 1] - start[group]);
      option = items[start[group] + place];
      if (option === chosen[group]) option = items[start[group] + ((place + 1) % (start[group + 1] - start[group]))];
    }
    return option === chosen[group] ? -1 : option;
  }

  /** A group whose choice conflicts with the option. */
  private findRival(option: number): number {
    const { chosen, groupOf, effort, restriction } = this.placement;
    const { start, index } = restriction.conflicts;
    let k = start[option];
    while (chosen[groupOf[index[k]]] !== index[k]) k++;
    effort.work += k - start[option];
    return groupOf[index[k]];
  }

  /** A group that shares a load row with the option, and if a few draws find one, that has its choice in it. */
  private findNeighbour(option: number): number {
    const { chosen, groupOf, effort, restriction } = this.placement;
    const { rows, columns } = restriction;
    const row = columns.index[columns.start[option] + effort.random.below(lengthOf(columns, option))];
    const wantsChosen = chosen[groupOf[option]] !== option;
    for (let draws = 1; ; draws++) {
      const other = rows.index[rows.start[row] + effort.random.below(lengthOf(rows, row))];
      effort.work += 2;
      if (draws === 20 || (chosen[groupOf[other]] === other) === wantsChosen) return groupOf[other];
    }
  }

  /** Keeps the placement's choices if they are feasible and the cheapest so far. */
  record(): void {
    const { placement } = this;
    if (!placement.isFeasible) return;
    this.roundCost = Math.min(this.roundCost, placement.cost);
    if (placement.cost >= this.bestCost - 1e-10 * Math.abs(placement.cost)) return;
    this.bestCost = placement.cost;
    this.best.set(placement.chosen);
    placement.effort.work += this.best.length / 16;
  }
}

/** The options with regrets up to `limit`, without the groups that this leaves no choice. */
function coreOf(allowed: Buckets, groupOf: Int32Array, regrets: Float64Array, limit: number): Buckets {
  const groupCount = allowed.start.length - 1;
  const counts = new Int32Array(groupCount);
  for (const option of allowed.items) if (regrets[option] <= limit) counts[groupOf[option]]++;
  const keys = new Int32Array(groupOf.length).fill(-1);
  for (const option of allowed.items)
    if (regrets[option] <= limit && counts[groupOf[option]] > 1) keys[option] = groupOf[option];
  const core = bucketsOf(keys, groupCount);
  return core.items.length > 8 ? core : allowed;
}
