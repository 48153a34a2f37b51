// Search by chains for a solution below the best. That goal is one more row, and chains trade it against the others under
// weights that grow where they fail. So it crosses broken rows between two solutions, which annealing cannot.
import { Leash } from "../leash.js";
import { leastGain, typicalCost } from "../objective.js";
import { FIELDS, type Point, WEIGHT } from "../point.js";
import type { Random } from "../random.js";
import type { Walk } from "../walk.js";
import { Chain } from "./chain.js";
import { Openings } from "./openings.js";
import type { Tactics } from "./tactics.js";

export interface RatchetStyle {
  /** What a row gains when no chain mends it, and how often a tie is good enough. */
  readonly weightStep: number;
  readonly sidewaysShare: number;
}

const LEAST_LEASH = 30;
/** How far below the best solution the goal is, in typical gains. */
const STRIDE = 0.2;
/** Most chains towards the goal fail, so its weight grows by this share of a row's step, and shrinks on each return. */
const GOAL_STEP_SHARE = 0.1;
const GOAL_WEIGHT_KEPT = 0.8;
const MOST_REWARD = 25.0;

export class RatchetSearch implements Walk {
  steps = 0.0;
  private readonly chain: Chain;
  private readonly openings: Openings;
  private readonly leash: Leash;

  constructor(
    readonly point: Point,
    private readonly random: Random,
    private readonly style: RatchetStyle,
    private readonly tactics: Tactics,
  ) {
    this.chain = new Chain(point, random);
    this.openings = new Openings(point, random);
    this.leash = new Leash(random, LEAST_LEASH);
    this.chain.goal.weight = 1;
    this.chain.goal.scale = typicalCost(point.problem);
    point.resetWeights();
  }

  usePrices(reducedCosts: Float64Array): void {
    this.openings.usePrices(reducedCosts);
  }

  run(workBudget: number, stepBudget: number): void {
    const { point, chain, tactics, random } = this;
    const workLimit = point.work + workBudget;
    const stepLimit = this.steps + stepBudget;
    while (point.work < workLimit && this.steps < stepLimit) {
      if (point.isDueForRefresh) point.refresh();
      if (this.leash.runsOut()) {
        chain.returnToBest();
        chain.goal.weight *= GOAL_WEIGHT_KEPT;
      }
      this.steps++;
      const workBefore = point.work;
      const best = point.bestObjective;
      tactics.draw(chain.tactic, random);
      this.step();
      point.work += 120;
      const reward = point.noteIfBest() ? this.noteGain(best - point.objective) : 0.0;
      tactics.record(point.work - workBefore, reward);
    }
  }

  private step(): void {
    const { point, chain, openings, random, style } = this;
    const { goal, tactic } = chain;
    const { violated, records, bestObjective } = point;
    // Presolve may have cut off the incumbent, and then the walk starts from no solution.
    const aim = bestObjective < Infinity ? bestObjective : point.objective;
    goal.level = aim - Math.max(10 * leastGain(aim), STRIDE * goal.scale);
    const acceptsTie = random.float() < style.sidewaysShare;
    if (violated.size === 0 || (point.objective > goal.level && random.below(violated.size + 1) === 0)) {
      if (!openings.draw(tactic.startsDownhill, tactic.startsCheap)) return;
      if (chain.trade(openings.variable, openings.value, acceptsTie) !== "failed") chain.lift();
      else goal.weight += GOAL_STEP_SHARE * style.weightStep;
      return;
    }
    const row = violated.sample(random);
    tactic.scales = false;
    tactic.noise *= records[FIELDS * row + WEIGHT];
    if (chain.repair(row, acceptsTie) !== "failed") chain.lift();
    else records[FIELDS * row + WEIGHT] += style.weightStep;
  }

  /** Returns the tactic's reward. */
  private noteGain(gain: number): number {
    const { goal } = this.chain;
    const reward = Math.min(MOST_REWARD, 1 + (4 * gain) / goal.scale);
    goal.scale += 0.05 * (Math.min(gain, 4 * goal.scale) - goal.scale);
    this.leash.renew();
    return reward;
  }
}
