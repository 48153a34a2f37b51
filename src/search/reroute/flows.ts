// Changes the flow on arcs, and has the reliefs follow: up where a side row needs room, and down where it no longer does.
import type { Int } from "../../model/int.js";
import { MOST_MOVES, Trail } from "../chain/trail.js";
import type { Point } from "../point.js";
import type { Network } from "./network.js";
import { MOST_RELIEFS_TRIED, Prices, RELIEF_DEPTH } from "./prices.js";

/** A step cannot pause, and reliefs that need reliefs can multiply. */
const MOST_STEP_WORK = 3e6;

export class Flows {
  readonly trail: Trail;
  readonly prices: Prices;

  constructor(
    private readonly point: Point,
    private readonly network: Network,
  ) {
    this.trail = new Trail(point);
    this.prices = new Prices(point, network);
  }

  /** Keeps the changes made so far, and starts a new step. */
  restart(salt: Int): void {
    this.trail.restart();
    this.prices.salt = salt;
    this.prices.banned = -1;
    this.prices.workLimit = this.point.work + MOST_STEP_WORK;
  }

  /** Whether the step has taken all that it may. Nothing changes from then on. */
  get isSpent(): boolean {
    return this.trail.size === MOST_MOVES || this.point.work > this.prices.workLimit;
  }

  isArc(column: Int): boolean {
    return this.network.ends.start[column] < this.network.ends.start[column + 1];
  }

  flowOn(column: Int): number {
    return this.point.values[column] - this.point.lower[column];
  }

  raise(column: Int, amount: number, depth: Int = RELIEF_DEPTH): void {
    const { point, prices } = this;
    const { start, index, value } = this.network.loads;
    if (this.isSpent) return;
    this.trail.push(column, Math.min(point.upper[column], point.values[column] + this.stepOf(column, amount)));
    for (let k = start[column]; k < start[column + 1] && depth > 0; k++) {
      const excess = prices.excessOf(index[k], value[k], 0);
      if (excess > point.tolerance && prices.ofRelief(index[k], value[k], excess, depth) < Infinity)
        this.relieve(depth);
    }
  }

  lower(column: Int, amount: number, depth: Int = RELIEF_DEPTH): void {
    const { point } = this;
    const { start, index, value } = this.network.loads;
    if (this.isSpent) return;
    const step = this.stepOf(column, amount);
    const isEmptied = this.flowOn(column) - step < 1e-3 * point.tolerance;
    this.trail.push(column, isEmptied ? point.lower[column] : point.values[column] - step);
    for (let k = start[column]; k < start[column + 1] && depth > 0; k++) this.release(index[k], value[k], depth);
  }

  /** An integer arc stays whole, even on a path that carries a fraction. */
  private stepOf(column: Int, amount: number): number {
    const { problem, tolerance } = this.point;
    return problem.isInteger[column] ? Math.max(1, Math.ceil(amount - tolerance)) : amount;
  }

  /** Makes the change that was last priced. */
  private relieve(depth: Int): void {
    const { relief, step, replaced } = this.prices;
    if (replaced >= 0) this.lower(replaced, this.flowOn(replaced), depth - 1);
    this.raise(relief, step, depth - 1);
  }

  private release(row: Int, entry: number, depth: Int): void {
    const { prices } = this;
    const { start, index, value } = this.network.reliefs;
    for (let k = start[row], end = Math.min(start[row + 1], k + MOST_RELIEFS_TRIED); k < end; k++) {
      const relief = index[k];
      if (this.flowOn(relief) === 0 || this.point.problem.cost[relief] < 0 || value[k] * entry > 0) continue;
      const surplus = this.surplusOf(relief);
      if (surplus > 0) this.lower(relief, surplus, depth - 1);
    }
    if (this.network.isExchangeable[row] && prices.ofRelief(row, entry, prices.excessOf(row, entry, 0), depth) < 0) {
      this.relieve(depth);
    }
  }

  private surplusOf(relief: Int): number {
    const { point } = this;
    const { start, index, value } = point.problem.columns;
    const isInteger = point.problem.isInteger[relief] === 1;
    const least = isInteger ? 1 : 1e-9;
    let surplus = this.flowOn(relief);
    let k = start[relief];
    for (; k < start[relief + 1] && surplus >= least; k++) {
      if (this.network.isCover[index[k]]) continue;
      const room = (isInteger ? point.tolerance : 0) - this.prices.excessOf(index[k], -value[k], 0);
      surplus = Math.min(surplus, room / Math.abs(value[k]));
    }
    point.work += 4 + 2 * (k - start[relief]);
    if (surplus < least) return 0;
    return isInteger ? Math.floor(surplus) : surplus;
  }
}
