// Search by chains. While rows are violated, chains mend them under weights that grow where mending fails.
// Once there is a solution, chains lead from solution to solution under simulated annealing.
import { clamp } from "../../model/problem.js";
import { leastGain, typicalCost } from "../objective.js";
import { FIELDS, type Point, WEIGHT } from "../point.js";
import type { Random } from "../random.js";
import type { Walk } from "../walk.js";
import { Chain } from "./chain.js";

export interface ChainStyle {
  /** The work over which to cool. */
  readonly horizon: number;
  /** The share of uphill chains to accept at first; it falls to almost none. */
  readonly firstAcceptance: number;
}

/** Choices and backtracks. A longer chain costs more, so each shape gets the same work, not the same tries. */
const SHAPES = [
  [1, 1],
  [3, 1],
  [8, 3],
  [24, 8],
  [100, 30],
] as const;
const LAST_ACCEPTANCE = Number(globalThis.process?.env.LA ?? 0.002); //TUNE
const KINDS = 2 * SHAPES.length;

export class ChainSearch implements Walk {
  steps = 0;
  private readonly chain: Chain;
  private readonly firstWork: number;
  private temperature = 0.5;
  private acceptance = 0.5;
  /** A running mean of how far a finished chain moves the objective. */
  private typicalChange = 0.5;
  /** Per kind of chain: the work that it has had, divided by its share, and fading sums of its work and successes. */
  private readonly charged = new Float64Array(KINDS);
  private readonly spent = new Float64Array(KINDS).fill(1000);
  private readonly successes = new Float64Array(KINDS).fill(1);

  constructor(
    readonly point: Point,
    private readonly random: Random,
    private readonly style: ChainStyle,
  ) {
    this.chain = new Chain(point, random);
    this.firstWork = point.work;
    this.typicalChange = typicalCost(point.problem);
    this.temperature = 0;
    this.resetWeights();
  }

  run(workBudget: number, stepBudget: number): void {
    const { point, chain, random } = this;
    const workLimit = point.work + workBudget;
    const stepLimit = this.steps + stepBudget;
    while (point.work < workLimit && this.steps < stepLimit) {
      if (point.isDueForRefresh) point.refresh();
      this.steps++;
      const kind = this.nextKind();
      const workBefore = point.work;
      chain.choiceLimit = SHAPES[kind >> 1][0];
      chain.backtrackLimit = SHAPES[kind >> 1][1];
      chain.noise = 0.01 + random.float() ** 3;
      chain.trustsFollowers = random.float() < 0.85;
      const succeeded = point.violated.size > 0 ? this.repair() : this.anneal((kind & 1) === 0);
      this.account(kind, point.work - workBefore + 50, succeeded);
      point.work += 60;
      point.noteIfBest();
    }
  }

  private nextKind(): number {
    let kind = 0;
    for (let other = 1; other < KINDS; other++) if (this.charged[other] < this.charged[kind]) kind = other;
    return kind;
  }

  /** A kind's share of the work follows its rate of success, but never falls to nothing. */
  private account(kind: number, work: number, succeeded: boolean): void {
    const { spent, successes } = this;
    const kept = 1 / (1 + work / 2e6);
    spent[kind] = spent[kind] * kept + work;
    successes[kind] = successes[kind] * kept + (succeeded ? 1 : 0);
    let bestRate = 1e-12;
    for (let other = 0; other < KINDS; other++) bestRate = Math.max(bestRate, successes[other] / spent[other]);
    this.charged[kind] += work / (0.1 + successes[kind] / spent[kind] / bestRate);
  }

  private repair(): boolean {
    const { point, chain } = this;
    const row = point.violated.sample(this.random);
    chain.costWeight = 0;
    chain.choiceLimit++;
    const succeeded = chain.repair(row);
    if (!succeeded) point.records[FIELDS * row + WEIGHT] += 0.5;
    if (point.violated.size === 0 && point.bestViolated > 0) this.resetWeights();
    return succeeded;
  }

  private anneal(startsDownhill: boolean): boolean {
    const { point, chain, random } = this;
    const { cost, variableCount } = point.problem;
    const isDownhill = startsDownhill && point.improvable.size > 0;
    const variable = isDownhill ? point.improvable.sample(random) : random.below(variableCount);
    const current = point.values[variable];
    let direction = isDownhill ? -Math.sign(cost[variable]) : 2 * random.below(2) - 1;
    if (current === (direction > 0 ? point.upper[variable] : point.lower[variable])) direction = -direction;
    const value = this.openingValue(variable, direction);
    if (value === current) return false;

    const before = point.objective;
    const noise = leastGain(before);
    const scale = Math.max(this.typicalChange, Math.abs(cost[variable] * (value - current)));
    chain.costWeight = (0.1 + 2 * random.float() ** 2) / scale;
    const allowance = -this.temperature * Math.log(1 - random.float());
    const change = chain.improve(variable, value, before + allowance + noise) - before;
    if (change === Infinity || Math.abs(change) <= noise) return false;
    this.typicalChange += 0.02 * (Math.min(Math.abs(change), 4 * this.typicalChange) - this.typicalChange);
    if (change > 0) this.steerTemperature(change, change < allowance + noise);
    return change < 0;
  }

  /** Holds the share of accepted uphill chains to a schedule, which needs no knowledge of the objective's scale. */
  private steerTemperature(change: number, isAccepted: boolean): void {
    const { horizon, firstAcceptance } = this.style;
    if (firstAcceptance === 0) return;
    const progress = Math.min(1, (this.point.work - this.firstWork) / horizon);
    this.acceptance = firstAcceptance * (LAST_ACCEPTANCE / firstAcceptance) ** progress;
    if (this.temperature === 0) this.temperature = 0.01 * change;
    this.temperature *= isAccepted ? 0.97 : 1 + (0.03 * this.acceptance) / (1 - this.acceptance);
  }

  /** One step for most integers; otherwise to the bound, to the nearest row, or some way between. */
  private openingValue(variable: number, direction: number): number {
    const { point, random } = this;
    const current = point.values[variable];
    const bound = direction > 0 ? point.upper[variable] : point.lower[variable];
    const isInteger = point.problem.isInteger[variable] === 1;
    const toBound = Math.abs(bound - current);
    const draw = random.float();
    if (isInteger && (toBound <= 1 || draw > 0.6))
      return clamp(current + direction, point.lower[variable], point.upper[variable]);
    if (draw < 0.25 && toBound < 1e9) return bound;
    if (draw < 0.5) {
      const tight = point.furthestValue(variable, direction, true);
      if (tight !== current && Math.abs(tight) < 1e9) return tight;
    }
    const span = toBound < 1e9 ? toBound : 1 + Math.abs(current);
    const distance = span * 2 ** (-10 * random.float() ** 2);
    return current + direction * (isInteger ? Math.ceil(distance) : distance);
  }

  private resetWeights(): void {
    const { records } = this.point;
    for (let at = 0; at < records.length; at += FIELDS) records[at + WEIGHT] = 1;
  }
}
