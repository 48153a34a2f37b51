// How a chain is built. No one way suits every problem, so each setting is drawn anew for every chain.
import type { Int } from "../../model/int.js";
import type { Random } from "../random.js";
import { type Ladder, Setting } from "../setting.js";

export interface ChainTactic {
  /** Repairs with an alternative that the chain may make. It may go back to a third as many alternatives. */
  choiceLimit: Int;
  /** Repairs scored for one row. */
  breadth: Int;
  noise: number;
  /** What a typical change of the objective counts for when choosing a repair, against about 1 for a broken row. */
  greed: number;
  /** How far above what would be accepted, in typical changes, the objective may rise on the way. */
  leeway: number;
  /** Rows that may be broken at once on the way, as a multiple of those that the first move broke. */
  spread: number;
  /** Whether a row with a follower is always mended by it. */
  trustsFollowers: boolean;
  /** Whether a row that a continuous variable can mend is never mended by an integer. */
  movesContinuousFirst: boolean;
  /** Whether a repair that would pass its bound shortens the whole chain. */
  scales: boolean;
  /** Whether the shortest broken row is mended first. It leaves the least choice, and so fails the soonest. */
  mendsShortestFirst: boolean;
  /** Whether, among rows that are otherwise alike, the one broken last is mended first. */
  followsPath: boolean;
  /** Whether the first move improves the objective, or is any move at all. */
  startsDownhill: boolean;
  /** Whether the first move is the cheapest of several, by the prices that the search has been given. */
  startsCheap: boolean;
}

export const MOST_CHOICES = 100;

export function plainTactic(): ChainTactic {
  return {
    choiceLimit: 8,
    breadth: 50,
    noise: 0.01,
    greed: 0.4,
    spread: Infinity,
    leeway: Infinity,
    trustsFollowers: true,
    movesContinuousFirst: false,
    scales: false,
    mendsShortestFirst: false,
    followsPath: false,
    startsDownhill: true,
    startsCheap: false,
  };
}

const DRAWS_BETWEEN_REVIEWS = 24;
const SWITCH_COUNT = 7;

export class Tactics {
  private readonly choiceLimit = new Setting<Int>([1, 3, 8, 24, MOST_CHOICES]);
  private readonly breadth = new Setting<Int>([12, 50, 250]);
  private readonly noise = new Setting<number>([0.01, 0.15, 0.8]);
  private readonly greed = new Setting<number>([0.05, 0.4, 2]);
  private readonly leeway = new Setting<number>([0, 1, 4, Infinity]);
  private readonly spread = new Setting<number>([1, 3, Infinity]);
  private readonly switches: Setting<boolean>[] = [];
  private readonly all: Ladder[];
  private draws = 0;

  constructor() {
    this.all = [
      this.choiceLimit.ladder,
      this.breadth.ladder,
      this.noise.ladder,
      this.greed.ladder,
      this.leeway.ladder,
      this.spread.ladder,
    ];
    for (let k = 0; k < SWITCH_COUNT; k++) {
      this.switches.push(new Setting<boolean>([false, true]));
      this.all.push(this.switches[k].ladder);
    }
  }

  draw(tactic: ChainTactic, random: Random): void {
    if (++this.draws === DRAWS_BETWEEN_REVIEWS) {
      this.draws = 0;
      for (let k = 0; k < this.all.length; k++) this.all[k].review();
    }
    tactic.choiceLimit = this.choiceLimit.draw(random);
    tactic.breadth = this.breadth.draw(random);
    tactic.noise = this.noise.draw(random);
    tactic.greed = this.greed.draw(random);
    tactic.leeway = this.leeway.draw(random);
    tactic.spread = this.spread.draw(random);
    tactic.trustsFollowers = this.switches[0].draw(random);
    tactic.movesContinuousFirst = this.switches[1].draw(random);
    tactic.scales = this.switches[2].draw(random);
    tactic.followsPath = this.switches[3].draw(random);
    tactic.startsDownhill = this.switches[4].draw(random);
    tactic.startsCheap = this.switches[5].draw(random);
    tactic.mendsShortestFirst = this.switches[6].draw(random);
  }

  /** `reward` is about 1 for a chain that succeeded. */
  record(work: number, reward: number): void {
    for (let k = 0; k < this.all.length; k++) this.all[k].record(work, reward);
  }
}
