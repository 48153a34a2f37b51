// Changes the flow on arcs, and has the reliefs follow: up where a side row needs room, and down where it no longer does.
import type { Int } from "../../model/int.js";
import { MOST_MOVES, Trail } from "../chain/trail.js";
import { ACTIVITY, FIELDS, LOWER, type Point, SCALE, UPPER, WEIGHT } from "../point.js";
import type { Network } from "./network.js";

/** A relief may need one in turn, as a flow needs its net's edge and that edge a module. */
const RELIEF_DEPTH = 4;
const MOST_RELIEFS_TRIED = 16;
const MOST_STEP_WORK = 3e6;

export class Flows {
  readonly trail: Trail;
  /** What a violation of one row scale costs at a weight of 1. */
  toll = Infinity;
  /** The share of a relief's cost that a path is charged, as later paths may share it. */
  thrift = 1.0;
  /** Reliefs are priced up to this share higher, each by its own amount under one salt. */
  noise = 0.0;
  /** A column that paths may not raise in this step; -1 for none. */
  banned = -1;
  private salt = 0;
  private stepEnd = 0.0;
  /** The cheapest relief of the row last priced; -1 for none. */
  private relief = -1;
  private reliefStep = 0.5;
  /** The relief that it takes the place of, as a larger module does a smaller; -1 for none. */
  private replaced = -1;

  constructor(
    private readonly point: Point,
    private readonly network: Network,
  ) {
    this.trail = new Trail(point);
  }

  /** Keeps the changes made so far, and starts a new step. */
  restart(salt: Int): void {
    this.trail.restart();
    this.salt = salt;
    this.banned = -1;
    this.stepEnd = this.point.work + MOST_STEP_WORK;
  }

  /** Whether the step has taken all that it may. Nothing changes from then on. */
  get isSpent(): boolean {
    return this.trail.size === MOST_MOVES || this.point.work > this.stepEnd;
  }

  /** Never negative, as shortest paths need. */
  priceOf(arc: Int, amount: number): number {
    return Math.max(0, this.point.problem.cost[arc] * amount + this.priceOfLoads(arc, amount, -1, RELIEF_DEPTH));
  }

  raise(column: Int, amount: number, depth: Int = RELIEF_DEPTH): void {
    const { point } = this;
    const { start, index, value } = this.network.loads;
    if (this.isSpent) return;
    this.trail.push(column, Math.min(point.upper[column], point.values[column] + amount));
    for (let k = start[column]; k < start[column + 1] && depth > 0; k++) {
      const excess = this.excessOf(index[k], value[k], 0);
      if (excess <= point.tolerance) continue;
      this.priceOfRelief(index[k], value[k], excess, depth);
      this.relieve(depth);
    }
  }

  lower(column: Int, amount: number, depth: Int = RELIEF_DEPTH): void {
    const { point } = this;
    const { values, problem } = point;
    const { loads, reliefs } = this.network;
    if (this.isSpent) return;
    const isEmptied = values[column] - amount < point.lower[column] + 1e-3 * point.tolerance;
    this.trail.push(column, isEmptied ? point.lower[column] : values[column] - amount);
    for (let k = loads.start[column]; k < loads.start[column + 1] && depth > 0; k++) {
      const first = reliefs.start[loads.index[k]];
      const end = Math.min(reliefs.start[loads.index[k] + 1], first + MOST_RELIEFS_TRIED);
      for (let at = first; at < end; at++) {
        const relief = reliefs.index[at];
        if (values[relief] === point.lower[relief] || problem.cost[relief] < 0) continue;
        if (reliefs.value[at] * loads.value[k] > 0) continue;
        const surplus = this.surplusOf(relief);
        if (surplus > 0) this.lower(relief, surplus, depth - 1);
      }
      const row = loads.index[k];
      if (!this.network.isExchangeable[row]) continue;
      if (this.priceOfRelief(row, loads.value[k], this.excessOf(row, loads.value[k], 0), depth) < 0)
        this.relieve(depth);
    }
  }

  /** Makes the change that was last priced. */
  private relieve(depth: Int): void {
    const { relief, reliefStep, replaced, point } = this;
    if (replaced >= 0) this.lower(replaced, point.values[replaced] - point.lower[replaced], depth - 1);
    if (relief >= 0) this.raise(relief, reliefStep, depth - 1);
  }

  private surplusOf(relief: Int): number {
    const { point } = this;
    const { start, index, value } = point.problem.columns;
    const isInteger = point.problem.isInteger[relief] === 1;
    const least = isInteger ? 1 : 1e-9;
    let surplus = point.values[relief] - point.lower[relief];
    let k = start[relief];
    for (; k < start[relief + 1] && surplus >= least; k++) {
      if (this.network.isCover[index[k]]) continue;
      const room = (isInteger ? point.tolerance : 0) - this.excessOf(index[k], -value[k], 0);
      surplus = Math.min(surplus, room / Math.abs(value[k]));
    }
    point.work += 4 + 2 * (k - start[relief]);
    if (surplus < least) return 0;
    return isInteger ? Math.floor(surplus) : surplus;
  }

  /** How far the row would be past the side that `entry` pushes it to. */
  private excessOf(row: Int, entry: number, amount: number): number {
    const { records } = this.point;
    const activity = records[FIELDS * row + ACTIVITY] + entry * amount;
    return entry > 0 ? activity - records[FIELDS * row + UPPER] : records[FIELDS * row + LOWER] - activity;
  }

  private priceOfLoads(column: Int, amount: number, relievedRow: Int, depth: Int): number {
    const { point } = this;
    const { records } = point;
    const { start, index, value } = this.network.loads;
    if (column === this.banned || this.isSpent) return Infinity;
    let price = 0.0;
    for (let k = start[column], end = start[column + 1]; k < end; k++) {
      const row = index[k];
      const excess = this.excessOf(row, value[k], amount);
      if (excess <= point.tolerance || row === relievedRow) continue;
      const relieved = depth > 0 ? this.priceOfRelief(row, value[k], excess, depth) : Infinity;
      const added = Math.min(excess, Math.abs(value[k]) * amount) / records[FIELDS * row + SCALE];
      price += relieved < Infinity ? relieved : this.toll * records[FIELDS * row + WEIGHT] * (0.5 + added);
    }
    point.work += 4 + 3 * (start[column + 1] - start[column]);
    return price;
  }

  private priceOfRelief(row: Int, entry: number, excess: number, depth: Int): number {
    const { point } = this;
    const { cost, isInteger } = point.problem;
    const { start, index, value } = this.network.reliefs;
    let cheapest = -1;
    let cheapestStep = 0.0;
    let least = Infinity;
    const end = Math.min(start[row + 1], start[row] + MOST_RELIEFS_TRIED);
    let inUse = -1;
    for (let k = start[row]; k < end; k++) {
      const relief = index[k];
      if (point.values[relief] > point.lower[relief] && isInteger[relief] && value[k] * entry < 0) inUse = k;
      if (excess <= point.tolerance) continue;
      const size = Math.abs(value[k]);
      const step = isInteger[relief] ? Math.ceil((excess - point.tolerance) / size) : excess / size;
      point.work += 6;
      if (value[k] * entry > 0 || point.values[relief] + step > point.upper[relief]) continue;
      const own = cost[relief] * step * (isInteger[relief] ? this.thrift * this.jitterOf(relief) : 1);
      const price = own < least ? own + this.priceOfLoads(relief, step, row, depth - 1) : Infinity;
      if (price >= least) continue;
      least = price;
      cheapest = relief;
      cheapestStep = step;
    }
    this.replaced = -1;
    for (let k = start[row]; k < end && inUse >= 0 && this.network.isExchangeable[row]; k++) {
      const old = index[inUse];
      const relief = index[k];
      if (k === inUse || value[k] * entry > 0 || !isInteger[relief]) continue;
      const held = point.values[old] - point.lower[old];
      const step = Math.ceil((excess + held * Math.abs(value[inUse]) - point.tolerance) / Math.abs(value[k]));
      const price = (cost[relief] * step - cost[old] * held) * this.thrift * this.jitterOf(relief);
      point.work += 6;
      if (step <= 0 || price >= least || point.values[relief] + step > point.upper[relief]) continue;
      least = price;
      cheapest = relief;
      cheapestStep = step;
      this.replaced = old;
    }
    this.relief = cheapest;
    this.reliefStep = cheapestStep;
    return least;
  }

  jitterOf(column: Int): number {
    const hash = Math.imul(Math.imul(column, 0x2c1b3c6d) ^ this.salt, 0x297a2d39);
    return 1 + (this.noise * ((hash >> 12) & 0xffff)) / 0xffff;
  }
}
