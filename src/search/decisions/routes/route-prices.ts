// What the moves on routes steer by: a price for every arc, and the side rows by arc.

import { bucketsOf } from "../../../structure/partition.js";
import { MISSING } from "../../../structure/routes/arcs.js";
import type { Routing, SideRow } from "../../../structure/routes/routing.js";
import { meanSize } from "../mean-size.js";
import { nearnessOf } from "./nearness.js";

export interface Prices {
  /** By cell: the cost; a little of the distance where that is not the cost; and `forbidden` where there is no arc. */
  readonly byCell: Float64Array;
  /** The mean size of a price, and the least of them or zero. */
  readonly unit: number;
  readonly floor: number;
  readonly forbidden: number;
}

/** Of two plans that collect as much, the shorter has room for more. */
const DISTANCE_SHARE = 0.2;

export function pricesOf(routing: Routing): Prices {
  const { costs, variables, nodeCount } = routing;
  const { distances, isCost } = nearnessOf(routing);
  const meanCost = meanSize(costs);
  const rate = isCost ? 0 : meanCost === 0 ? 1 : (DISTANCE_SHARE * meanCost) / meanSize(distances);
  const byCell = costs.slice();
  let floor = 0;
  for (let cell = 0; cell < byCell.length; cell++) {
    if (rate > 0 && variables[cell] !== MISSING) byCell[cell] += rate * distances[cell % distances.length];
    floor = Math.min(floor, byCell[cell]);
  }
  const unit = meanSize(byCell) || 1;
  const forbidden = 2 ** Math.ceil(Math.log2(100 * nodeCount * unit));
  for (let cell = 0; cell < byCell.length; cell++) if (variables[cell] === MISSING) byCell[cell] = forbidden;
  for (let corner = 0; corner < byCell.length; corner += distances.length) byCell[corner] = 0;
  return { byCell, unit, floor, forbidden };
}

/** The activities of the side rows, each divided by its mean coefficient. */
export class SideRows {
  violation = 0.5;
  private violatedCount = 0;
  private readonly start: Int32Array;
  private readonly rows: Int32Array;
  private readonly coefficients: Float64Array;
  private readonly activity: Float64Array;
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;

  constructor(sideRows: readonly SideRow[], cellCount: number) {
    const size = sideRows.reduce((sum, { cells }) => sum + cells.length, 0);
    const [cellOf, rowOf, scaled] = [new Int32Array(size), new Int32Array(size), new Float64Array(size)];
    this.activity = new Float64Array(sideRows.length);
    this.lower = new Float64Array(sideRows.length);
    this.upper = new Float64Array(sideRows.length);
    this.violation = 0;
    let at = 0;
    sideRows.forEach(({ cells, coefficients, lower, upper }, row) => {
      const scale = meanSize(coefficients);
      cellOf.set(cells, at);
      rowOf.fill(row, at, at + cells.length);
      for (const coefficient of coefficients) scaled[at++] = coefficient / scale;
      this.lower[row] = lower / scale;
      this.upper[row] = upper / scale;
      this.violation += this.excessOf(row);
      if (this.excessOf(row) > 0) this.violatedCount++;
    });
    const { start, items } = bucketsOf(cellOf, cellCount);
    this.start = start;
    this.rows = items.map((entry) => rowOf[entry]);
    this.coefficients = Float64Array.from(items, (entry) => scaled[entry]);
  }

  private excessOf(row: number): number {
    const excess = Math.max(this.activity[row] - this.upper[row], this.lower[row] - this.activity[row]);
    return excess > 1e-9 ? excess : 0;
  }

  /** Puts an arc in (1) or takes it out (-1). */
  count(cell: number, sign: number): void {
    for (let k = this.start[cell]; k < this.start[cell + 1]; k++) {
      const row = this.rows[k];
      const before = this.excessOf(row);
      this.activity[row] += sign * this.coefficients[k];
      const after = this.excessOf(row);
      if (before === after) continue;
      this.violatedCount += (after > 0 ? 1 : 0) - (before > 0 ? 1 : 0);
      this.violation = this.violatedCount > 0 ? this.violation + after - before : 0;
    }
  }

  /** The change in violation if one arc gave way to two. */
  detour(old: number, first: number, second: number): number {
    const before = this.violation;
    this.count(old, -1);
    this.count(first, 1);
    this.count(second, 1);
    const change = this.violation - before;
    this.count(second, -1);
    this.count(first, -1);
    this.count(old, 1);
    return change;
  }
}
