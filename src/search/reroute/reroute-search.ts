// Rip-up and reroute. While rows are violated, paths negotiate: an overfull row gains weight, and one of its paths is
// routed again (McMurchie and Ebeling's PathFinder). From a solution, a few paths that lie near each other are ripped up
// and routed again under simulated annealing.
import type { Int } from "../../model/int.js";
import { IndexSet } from "../index-set.js";
import { leastGain, typicalCost } from "../objective.js";
import { FIELDS, type Point, WEIGHT } from "../point.js";
import type { Random } from "../random.js";
import { type Ladder, Setting } from "../setting.js";
import type { Walk } from "../walk.js";
import { Flows } from "./flows.js";
import type { Network } from "./network.js";
import { Ripper } from "./ripper.js";
import { Router } from "./router.js";

export interface RerouteStyle {
  /** The work over which to cool. */
  readonly horizon: number;
  /** The first temperature, as a share of a typical rise of the objective. */
  readonly heat: number;
  /** While seeking a solution: the toll on overfull rows, in typical costs. */
  readonly toll: number;
}

const LAST_HEAT_SHARE = 0.1;
const WEIGHT_STEP = 0.3;
const DRAWS_BETWEEN_REVIEWS = 24;

export class RerouteSearch implements Walk {
  steps = 0.0;
  private readonly flows: Flows;
  private readonly ripper: Ripper;
  private readonly router: Router;
  /** Holds every arc with flow, and maybe others. */
  private readonly flowing: IndexSet;
  private readonly firstWork: number;
  private readonly costUnit: number;
  private typicalChange = 0.5;
  private readonly bundleCount = new Setting<Int>([1, 2, 4, 8]);
  private readonly closingChance = new Setting<number>([0, 0.5, 1]);
  private readonly cutChance = new Setting<number>([0, 0.3, 1]);
  private readonly thrift = new Setting<number>([1, 0.5, 0.2]);
  private readonly noise = new Setting<number>([0.02, 0.3, 2]);
  private readonly evictions = new Setting<Int>([0, 3, 12]);
  private readonly bans = new Setting<boolean>([false, true]);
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
    this.router = new Router(point, network, this.flows);
    this.flowing = new IndexSet(point.problem.variableCount);
    this.firstWork = point.work;
    this.costUnit = typicalCost(point.problem);
    this.typicalChange = this.costUnit;
    this.ladders = [
      this.bundleCount.ladder,
      this.closingChance.ladder,
      this.cutChance.ladder,
      this.thrift.ladder,
      this.noise.ladder,
      this.bans.ladder,
      this.evictions.ladder,
    ];
    point.resetWeights();
    this.listFlowing();
  }

  moveTo(values: Float64Array): void {
    this.point.load(values);
    this.listFlowing();
  }

  private listFlowing(): void {
    for (let j = 0; j < this.point.values.length; j++) this.listIfFlowing(j);
  }

  run(workBudget: number, stepBudget: number): void {
    const { point, flows } = this;
    const { trail } = flows;
    const workLimit = point.work + workBudget;
    const stepLimit = this.steps + stepBudget;
    while (point.work < workLimit && this.steps < stepLimit) {
      if (point.isDueForRefresh) point.refresh();
      this.steps++;
      point.work += 100;
      flows.restart(this.random.below(2 ** 31));
      if (point.violated.size > 0) this.seek();
      else this.anneal();
      for (let k = 0; k < trail.size; k++) this.listIfFlowing(trail.variables[k]);
      point.noteIfBest();
    }
  }

  private listIfFlowing(column: Int): void {
    if (this.ripper.flowOn(column) > 0 && this.ripper.isArc(column)) this.flowing.add(column);
  }

  private seek(): void {
    const { point, flows } = this;
    flows.toll = this.style.toll * this.costUnit;
    flows.thrift = 1;
    flows.noise = 0.1;
    this.ripper.cutChance = 0;
    const row = this.drawViolated();
    if (this.network.isNode[row]) this.router.route(row);
    else {
      point.records[FIELDS * row + WEIGHT] += WEIGHT_STEP;
      this.evictFrom(row);
      this.rebalance();
    }
    if (point.violated.size === 0) point.resetWeights();
  }

  /** A node if it meets one, and of two the one that is less far off: a source that feeds many sinks is best left to them. */
  private drawViolated(): Int {
    const { violated } = this.point;
    const { router, network } = this;
    const position = this.random.below(violated.size);
    const first = violated.members[position];
    const second = violated.members[(position + 1) % violated.size];
    if (!network.isNode[first] || !network.isNode[second]) return network.isNode[second] ? second : first;
    return Math.abs(router.shortageAt(second)) < Math.abs(router.shortageAt(first)) ? second : first;
  }

  private evictFrom(row: Int): void {
    const { ripper } = this;
    const user = ripper.drawUser(row);
    if (user < 0) return;
    if (ripper.isArc(user)) ripper.rip(user);
    else ripper.empty(user, 2);
  }

  /** Routes the nodes that this step has unbalanced. Returns whether it could. */
  private rebalance(limit: number = Infinity): boolean {
    const { point, flows, router, network, random } = this;
    const { trail } = flows;
    const { broken } = trail;
    let count = 0;
    for (let k = 0; k < trail.brokenCount; k++) {
      if (network.isNode[broken[k]] && point.violated.has(broken[k])) broken[count++] = broken[k];
    }
    while (count > 0) {
      trail.brokenCount = count;
      const position = random.below(count);
      const first = broken[position];
      if (!point.violated.has(first)) {
        broken[position] = broken[--count];
        continue;
      }
      const second = broken[random.below(count)];
      const isLess =
        point.violated.has(second) && Math.abs(router.shortageAt(second)) < Math.abs(router.shortageAt(first));
      if (!router.route(isLess ? second : first) || flows.isSpent || point.objective > limit) return false;
    }
    trail.brokenCount = 0;
    return true;
  }

  private anneal(): void {
    const { point, flows, random, ladders, style } = this;
    const before = point.objective;
    const workBefore = point.work;
    const progress = Math.min(1, (point.work - this.firstWork) / style.horizon);
    const temperature = style.heat * LAST_HEAT_SHARE ** progress * this.typicalChange;
    const threshold = before + leastGain(before) - temperature * Math.log(1 - random.float());
    if (++this.draws % DRAWS_BETWEEN_REVIEWS === 0) for (let k = 0; k < ladders.length; k++) ladders[k].review();
    this.ruin();
    const isSolution = this.recreate(threshold + 2 * this.typicalChange);
    const change = isSolution ? point.objective - before : 0.0;
    if (!isSolution || point.objective > threshold) flows.trail.undoTo(0);
    const isChange = Math.abs(change) > leastGain(before);
    if (isChange)
      this.typicalChange += 0.02 * (Math.min(Math.abs(change), 4 * this.typicalChange) - this.typicalChange);
    const reward = isChange && change < 0 ? Math.min(5, -change / this.typicalChange) : 0.0;
    for (let k = 0; k < ladders.length; k++) ladders[k].record(point.work - workBefore + 100, reward);
  }

  private ruin(): void {
    const { ripper, random } = this;
    const closingChance = this.closingChance.draw(random);
    const bans = this.bans.draw(random);
    ripper.cutChance = this.cutChance.draw(random);
    let arc = this.drawFlowing();
    for (let left = this.bundleCount.draw(random); left > 0 && arc >= 0; left--) {
      if (random.float() < closingChance) this.close(arc, bans && this.flows.banned < 0);
      else ripper.rip(arc);
      arc = left > 1 ? this.drawNear(ripper.path[random.below(ripper.pathLength)]) : -1;
    }
  }

  /** Empties the arc, and what else needs one of its reliefs. */
  private close(arc: Int, bans: boolean): void {
    const { ripper, random } = this;
    const { loads, reliefs } = this.network;
    ripper.empty(arc, 0);
    if (bans) this.flows.banned = arc;
    for (let k = loads.start[arc]; k < loads.start[arc + 1]; k++) {
      const first = reliefs.start[loads.index[k]];
      const count = reliefs.start[loads.index[k] + 1] - first;
      for (let step = 0, at = random.below(count); step < count; step++, at++) {
        const relief = reliefs.index[first + (at % count)];
        if (ripper.flowOn(relief) <= 0) continue;
        ripper.empty(relief, 2);
        if (bans) this.flows.banned = relief;
        return;
      }
    }
  }

  private drawFlowing(): Int {
    const { flowing } = this;
    while (flowing.size > 0) {
      const arc = flowing.sample(this.random);
      if (this.ripper.flowOn(arc) > 0) return arc;
      if (this.flows.trail.size > 0) return -1;
      flowing.remove(arc);
    }
    return -1;
  }

  /** An arc with flow that a short random walk from this one meets, over nodes and side rows. */
  private drawNear(from: Int): Int {
    const { point, ripper, random } = this;
    const { rows, columns } = point.problem;
    for (let step = 0, column = from; step < 12; step++) {
      const row =
        columns.index[columns.start[column] + random.below(columns.start[column + 1] - columns.start[column])];
      const length = rows.start[row + 1] - rows.start[row];
      const first = random.below(length);
      for (let k = 0; k < length; k++) {
        const other = rows.index[rows.start[row] + ((first + k) % length)];
        if (ripper.flowOn(other) > 0 && ripper.isArc(other)) return other;
        point.work += 2;
      }
      column = rows.index[rows.start[row] + first];
    }
    return this.drawFlowing();
  }

  /** With evictions, paths may overfill rows at a toll, and others are then moved out of their way. */
  private recreate(limit: number): boolean {
    const { point, flows, random } = this;
    flows.thrift = this.thrift.draw(random);
    flows.noise = this.noise.draw(random);
    let evictions = this.evictions.draw(random);
    flows.toll = evictions > 0 ? this.typicalChange * 2 ** (4 * random.float() - 3) : Infinity;
    while (this.rebalance(limit) && point.violated.size > 0 && evictions-- > 0) {
      flows.toll = evictions > 0 ? 1.5 * flows.toll : Infinity;
      this.evictFrom(point.violated.sample(random));
    }
    return point.violated.size === 0;
  }
}
