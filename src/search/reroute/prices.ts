// What more flow on an arc would cost: its own cost, the reliefs that its side rows then need, and a toll where none helps.
import type { Int } from "../../model/int.js";
import { ACTIVITY, FIELDS, LOWER, type Point, SCALE, UPPER, WEIGHT } from "../point.js";
import type { Network } from "./network.js";

/** A relief may need one in turn, as a flow needs its net's edge and that edge a module. */
export const RELIEF_DEPTH = 4;
export const MOST_RELIEFS_TRIED = 16;

export class Prices {
  /** What a violation of one row scale costs at a weight of 1. */
  toll = Infinity;
  /** The share of an integer relief's cost that a path is charged, as later paths may share it. */
  thrift = 1.0;
  /** Prices are up to this share higher, each column's by its own amount under one salt. */
  noise = 0.0;
  salt = 0;
  /** A column that may not rise; -1 for none. */
  banned = -1;
  /** Past this work of the point's, everything is priced out. */
  workLimit = Infinity;
  /** The result of `ofRelief`: what to raise and by how much, and the one that it replaces. -1 for none. */
  relief = -1;
  step = 0.5;
  replaced = -1;

  constructor(
    private readonly point: Point,
    private readonly network: Network,
  ) {}

  /** Never negative, as shortest paths need. */
  ofArc(arc: Int, amount: number): number {
    const price = this.point.problem.cost[arc] * amount + this.ofLoads(arc, amount, -1, RELIEF_DEPTH);
    return Math.max(0, price) * this.jitterOf(arc);
  }

  /** How far the row would be past the side that `entry` pushes it to. */
  excessOf(row: Int, entry: number, amount: number): number {
    const { records } = this.point;
    const activity = records[FIELDS * row + ACTIVITY] + entry * amount;
    return entry > 0 ? activity - records[FIELDS * row + UPPER] : records[FIELDS * row + LOWER] - activity;
  }

  /** Of the cheapest way to take up the excess. With room to spare, a smaller relief may make that a saving. */
  ofRelief(row: Int, entry: number, excess: number, depth: Int): number {
    const { point } = this;
    const { cost, isInteger } = point.problem;
    const { start, index, value } = this.network.reliefs;
    let cheapest = -1;
    let cheapestStep = 0.0;
    let least = Infinity;
    const end = Math.min(start[row + 1], start[row] + MOST_RELIEFS_TRIED);
    for (let k = start[row]; k < end && excess > point.tolerance; k++) {
      const relief = index[k];
      const size = Math.abs(value[k]);
      const step = isInteger[relief] ? Math.ceil((excess - point.tolerance) / size) : excess / size;
      point.work += 6;
      if (value[k] * entry > 0 || point.values[relief] + step > point.upper[relief]) continue;
      const own = cost[relief] * step * (isInteger[relief] ? this.thrift * this.jitterOf(relief) : 1);
      const price = own < least ? own + this.ofLoads(relief, step, row, depth - 1) : Infinity;
      if (price >= least) continue;
      least = price;
      cheapest = relief;
      cheapestStep = step;
    }
    this.relief = cheapest;
    this.step = cheapestStep;
    this.replaced = -1;
    return this.network.isExchangeable[row] ? this.ofExchange(start[row], end, excess, least) : least;
  }

  /** Takes another size in place of one in use, where that costs less than `toBeat`. */
  private ofExchange(first: Int, end: Int, excess: number, toBeat: number): number {
    const { point } = this;
    const { cost } = point.problem;
    const { index, value } = this.network.reliefs;
    let inUse = end - 1;
    while (inUse >= first && point.values[index[inUse]] === point.lower[index[inUse]]) inUse--;
    if (inUse < first) return toBeat;
    const old = index[inUse];
    const held = point.values[old] - point.lower[old];
    let least = toBeat;
    for (let k = first; k < end; k++) {
      const relief = index[k];
      const step = Math.ceil((excess + held * Math.abs(value[inUse]) - point.tolerance) / Math.abs(value[k]));
      const price = (cost[relief] * step - cost[old] * held) * this.thrift * this.jitterOf(relief);
      if (k === inUse || step <= 0 || price >= least || point.values[relief] + step > point.upper[relief]) continue;
      least = price;
      this.relief = relief;
      this.step = step;
      this.replaced = old;
    }
    point.work += 6 * (end - first);
    return least;
  }

  private ofLoads(column: Int, amount: number, relievedRow: Int, depth: Int): number {
    const { point } = this;
    const { records } = point;
    const { start, index, value } = this.network.loads;
    if (column === this.banned || point.work > this.workLimit) return Infinity;
    let price = 0.0;
    for (let k = start[column], end = start[column + 1]; k < end; k++) {
      const row = index[k];
      const excess = this.excessOf(row, value[k], amount);
      if (excess <= point.tolerance || row === relievedRow) continue;
      const relieved = depth > 0 ? this.ofRelief(row, value[k], excess, depth) : Infinity;
      const added = Math.min(excess, Math.abs(value[k]) * amount) / records[FIELDS * row + SCALE];
      price += relieved < Infinity ? relieved : this.toll * records[FIELDS * row + WEIGHT] * (0.5 + added);
    }
    point.work += 4 + 3 * (start[column + 1] - start[column]);
    return price;
  }

  private jitterOf(column: Int): number {
    const hash = Math.imul(Math.imul(column, 0x2c1b3c6d) ^ this.salt, 0x297a2d39);
    return 1 + (this.noise * ((hash >> 12) & 0xffff)) / 0xffff;
  }
}
