// Search by chains. While rows are violated, chains mend them under weights that grow where mending fails.
// Once there is a solution, chains lead from solution to solution under simulated annealing.
import type { Int } from "../../model/int.js";
import { leastGain, typicalCost } from "../objective.js";
import { FIELDS, type Point, WEIGHT } from "../point.js";
import type { Random } from "../random.js";
import type { Walk } from "../walk.js";
import { WeightTransfer } from "../weight-transfer.js";
import { Chain } from "./chain.js";
import { Openings } from "./openings.js";
import { Tactics } from "./tactics.js";

export interface ChainStyle {
  /** The work over which to cool. */
  readonly horizon: number;
  /** The share of uphill chains to accept at first; it falls to almost none. */
  readonly firstAcceptance: number;
  /** While rows are violated: what a row gains when no chain mends it, and how often a tie is good enough. */
  readonly weightStep: number;
  readonly sidewaysShare: number;
  /** Above 0, such a row takes this share of a neighbour's weight in place of the step. */
  readonly transferShare: number;
}

const LAST_ACCEPTANCE = 0.002;

export class ChainSearch implements Walk {
  steps = 0.0;
  private readonly chain: Chain;
  private readonly transfer: WeightTransfer;
  private readonly firstWork: number;
  private temperature = 0.5;
  /** A running mean of how far a finished chain moves the objective. */
  private typicalChange = 0.5;
  private uphillCount = 0;
  private readonly openings: Openings;
  private readonly tactics: Tactics;
  private readonly repairTactics = new Tactics();

  constructor(
    readonly point: Point,
    private readonly random: Random,
    private readonly style: ChainStyle,
    /** For annealing. They may be handed from one search of a problem to the next. */
    tactics?: Tactics,
  ) {
    this.tactics = tactics ? tactics : new Tactics();
    this.chain = new Chain(point, random);
    this.transfer = new WeightTransfer(point, random, style.transferShare, false);
    this.firstWork = point.work;
    this.typicalChange = typicalCost(point.problem);
    this.temperature = 0;
    this.openings = new Openings(point, random);
    point.resetWeights();
  }

  usePrices(reducedCosts: Float64Array): void {
    this.openings.usePrices(reducedCosts);
  }

  run(workBudget: number, stepBudget: number): void {
    const { point, chain, random } = this;
    const workLimit = point.work + workBudget;
    const stepLimit = this.steps + stepBudget;
    while (point.work < workLimit && this.steps < stepLimit) {
      if (point.isDueForRefresh) point.refresh();
      this.steps++;
      const tactics = point.violated.size > 0 ? this.repairTactics : this.tactics;
      const workBefore = point.work;
      tactics.draw(chain.tactic, random);
      const reward = point.violated.size > 0 ? this.repair() : this.anneal();
      point.work += 120;
      tactics.record(point.work - workBefore, reward);
      point.noteIfBest();
    }
  }

  private repair(): number {
    const { point, chain } = this;
    const row = point.violated.sample(this.random);
    chain.tactic.scales = false;
    chain.tactic.noise *= point.records[FIELDS * row + WEIGHT];
    const outcome = chain.repair(row, this.random.float() < this.style.sidewaysShare);
    if (outcome === "failed") this.raiseWeight(row);
    if (point.violated.size === 0 && point.bestViolated > 0) point.resetWeights();
    return outcome === "better" ? 1 : 0;
  }

  private raiseWeight(row: Int): void {
    const { transfer, style } = this;
    const { records } = this.point;
    if (!(style.transferShare > 0)) {
      records[FIELDS * row + WEIGHT] += style.weightStep;
      return;
    }
    const donor = transfer.donorFor(row);
    if (donor < 0) return;
    records[FIELDS * donor + WEIGHT] -= transfer.amount;
    records[FIELDS * row + WEIGHT] += transfer.amount;
  }

  private anneal(): number {
    const { point, chain, openings, random } = this;
    const { cost } = point.problem;
    if (!openings.draw(chain.tactic.startsDownhill, chain.tactic.startsCheap)) return 0;
    const { variable, value } = openings;
    const before = point.objective;
    const noise = leastGain(before);
    const scale = Math.max(this.typicalChange, Math.abs(cost[variable] * (value - point.values[variable])));
    const allowance = -this.temperature * Math.log(1 - random.float());
    const change = chain.improve(variable, value, before + allowance + noise, scale) - before;
    if (change === Infinity || Math.abs(change) <= noise) return 0;
    this.typicalChange += 0.02 * (Math.min(Math.abs(change), 4 * this.typicalChange) - this.typicalChange);
    // Chains that are cut short for rising would make acceptance look more common than it is.
    if (change > 0 && chain.tactic.leeway === Infinity) this.steerTemperature(change, change < allowance + noise);
    return change < 0 ? Math.min(5, -change / this.typicalChange) : 0;
  }

  /** Holds the share of accepted uphill chains to a schedule, which needs no knowledge of the objective's scale. */
  private steerTemperature(change: number, isAccepted: boolean): void {
    const { horizon, firstAcceptance } = this.style;
    if (firstAcceptance === 0) return;
    const progress = Math.min(1, (this.point.work - this.firstWork) / horizon);
    const acceptance = firstAcceptance * (LAST_ACCEPTANCE / firstAcceptance) ** progress;
    // Large corrections find the right range quickly, and small ones then hold it.
    const pace = 0.05 + 20 / (40 + this.uphillCount++);
    if (this.temperature === 0) this.temperature = 0.05 * change;
    this.temperature *= Math.exp(pace * (acceptance - (isAccepted ? 1 : 0)));
  }
}
