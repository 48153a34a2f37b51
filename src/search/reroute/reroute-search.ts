// Rip-up and reroute. While rows are violated, paths negotiate: an overfull row gains weight, and one of its paths is
// routed again (McMurchie and Ebeling's PathFinder). From a solution, a few paths that lie near each other are ripped up
// and routed again under simulated annealing.
import type { Int } from "../../model/int.js";
import { leastGain, typicalCost } from "../objective.js";
import { FIELDS, type Point, WEIGHT } from "../point.js";
import type { Random } from "../random.js";
import { type Ladder, Setting } from "../setting.js";
import type { Walk } from "../walk.js";
import { Flows } from "./flows.js";
import type { Network } from "./network.js";
import { Ripper } from "./ripper.js";
import { Router } from "./router.js";
import { Ruin } from "./ruin.js";

export interface RerouteStyle {
  /** The work over which to cool. */
  readonly horizon: number;
  /** The first temperature, as a share of a typical rise of the objective. */
  readonly heat: number;
  /** While seeking a solution: the toll on overfull rows, in typical costs. */
  readonly toll: number;
}

const LAST_HEAT_SHARE = 0.1;
const STEP_WORK = 100;
const WEIGHT_STEP = 0.3;
const DRAWS_BETWEEN_REVIEWS = 24;

export class RerouteSearch implements Walk {
  steps = 0.0;
  private readonly flows: Flows;
  private readonly ripper: Ripper;
  private readonly router: Router;
  private readonly ruin: Ruin;
  private readonly firstWork: number;
  private readonly costUnit: number;
  /** A running mean of how far a finished step moves the objective. */
  private typicalChange = 0.5;
  private readonly placeCount = new Setting<Int>([1, 2, 4, 8]);
  private readonly closingChance = new Setting<number>([0, 0.5, 1]);
  private readonly bans = new Setting<boolean>([false, true]);
  private readonly cutChance = new Setting<number>([0, 0.3, 1]);
  private readonly thrift = new Setting<number>([1, 0.5, 0.2]);
  private readonly noise = new Setting<number>([0.02, 0.3, 2]);
  private readonly evictions = new Setting<Int>([0, 3, 12]);
  private readonly ladders: Ladder[];
  private draws = 0;

  constructor(
    readonly point: Point,
    private readonly network: Network,
    private readonly random: Random,
    private readonly style: RerouteStyle,
  ) {
    this.flows = new Flows(point, network);
    this.ripper = new Ripper(point, network, this.flows, random);
    this.router = new Router(point, network, this.flows, random);
    this.ruin = new Ruin(point, network, this.flows, this.ripper, random);
    this.firstWork = point.work;
    this.costUnit = typicalCost(point.problem);
    this.typicalChange = this.costUnit;
    this.ladders = [
      this.placeCount.ladder,
      this.closingChance.ladder,
      this.bans.ladder,
      this.cutChance.ladder,
      this.thrift.ladder,
      this.noise.ladder,
      this.evictions.ladder,
    ];
    point.resetWeights();
  }

  moveTo(values: Float64Array): void {
    this.point.load(values);
    this.ruin.noteAll();
  }

  run(workBudget: number, stepBudget: number): void {
    const { point, flows } = this;
    const { trail } = flows;
    const workLimit = point.work + workBudget;
    const stepLimit = this.steps + stepBudget;
    while (point.work < workLimit && this.steps < stepLimit) {
      if (point.isDueForRefresh) point.refresh();
      this.steps++;
      flows.restart(this.random.below(2 ** 31));
      if (point.violated.size > 0) this.negotiate();
      else this.anneal();
      for (let k = 0; k < trail.size; k++) this.ruin.note(trail.variables[k]);
      point.noteIfBest();
    }
  }

  private negotiate(): void {
    const { point, router } = this;
    const { violated } = point;
    const { prices } = this.flows;
    point.work += STEP_WORK;
    prices.toll = this.style.toll * this.costUnit;
    prices.thrift = 1;
    prices.noise = 0.1;
    this.ripper.cutChance = 0;
    const position = this.random.below(violated.size);
    const row = router.lessUnbalanced(violated.members[position], violated.members[(position + 1) % violated.size]);
    if (this.network.isNode[row]) router.route(row);
    else {
      point.records[FIELDS * row + WEIGHT] += WEIGHT_STEP;
      this.ripper.evictFrom(row);
      router.rebalance(Infinity);
    }
    if (violated.size === 0) point.resetWeights();
  }

  private anneal(): void {
    const { point, random, ladders, style, typicalChange } = this;
    const before = point.objective;
    const workBefore = point.work;
    point.work += STEP_WORK;
    const progress = Math.min(1, (point.work - this.firstWork) / style.horizon);
    const temperature = style.heat * LAST_HEAT_SHARE ** progress * typicalChange;
    const threshold = before + leastGain(before) - temperature * Math.log(1 - random.float());
    if (++this.draws % DRAWS_BETWEEN_REVIEWS === 0) for (let k = 0; k < ladders.length; k++) ladders[k].review();
    this.ripper.cutChance = this.cutChance.draw(random);
    this.ruin.run(this.placeCount.draw(random), this.closingChance.draw(random), this.bans.draw(random));
    const isSolution = this.recreate(threshold + 2 * typicalChange);
    const change = isSolution ? point.objective - before : 0.0;
    if (!isSolution || point.objective > threshold) this.flows.trail.undoTo(0);
    const isChange = Math.abs(change) > leastGain(before);
    if (isChange) this.typicalChange += 0.02 * (Math.min(Math.abs(change), 4 * typicalChange) - typicalChange);
    const reward = isChange && change < 0 ? Math.min(5, -change / typicalChange) : 0.0;
    for (let k = 0; k < ladders.length; k++) ladders[k].record(point.work - workBefore, reward);
  }

  /** With evictions, paths may overfill rows at a toll, and others are then moved out of their way. */
  private recreate(limit: number): boolean {
    const { point, random } = this;
    const { prices } = this.flows;
    prices.thrift = this.thrift.draw(random);
    prices.noise = this.noise.draw(random);
    let evictions = this.evictions.draw(random);
    prices.toll = evictions > 0 ? this.typicalChange * 2 ** (4 * random.float() - 3) : Infinity;
    while (this.router.rebalance(limit) && point.violated.size > 0 && evictions-- > 0) {
      prices.toll = evictions > 0 ? 1.5 * prices.toll : Infinity;
      this.ripper.evictFrom(point.violated.sample(random));
    }
    return point.violated.size === 0;
  }
}
