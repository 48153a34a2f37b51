// Takes flow off the network, a path at a time. That leaves the nodes at each path's ends out of balance.
import type { Int } from "../../model/int.js";
import type { Point } from "../point.js";
import type { Random } from "../random.js";
import type { Flows } from "./flows.js";
import { isLimited, type Network } from "./network.js";
import { RELIEF_DEPTH } from "./prices.js";

export class Ripper {
  /** The chance that a path is cut at each node, on one side of the arc that it is traced from. */
  cutChance = 0.0;
  /** The arcs of the last path. */
  readonly path: Int32Array;
  pathLength = 0;
  private amount = 0.5;
  private readonly visitedIn: Float64Array;
  private traceNumber = 0.0;

  constructor(
    private readonly point: Point,
    private readonly network: Network,
    private readonly flows: Flows,
    private readonly random: Random,
  ) {
    this.path = new Int32Array(point.problem.rowCount + 2);
    this.visitedIn = new Float64Array(point.problem.rowCount);
  }

  /** Rips up one of the things that take room in the side row. */
  evictFrom(row: Int): void {
    const user = this.drawUser(row);
    if (user < 0) return;
    if (this.flows.isArc(user)) this.rip(user);
    else this.empty(user);
  }

  /** A column in use that takes room in the side row, drawn evenly; -1 for none. */
  private drawUser(row: Int): Int {
    const { point } = this;
    const { start, index, value } = point.problem.rows;
    const { rowLower, rowUpper } = point.problem;
    let drawn = -1;
    for (let k = start[row], count = 0; k < start[row + 1]; k++) {
      if (this.flows.flowOn(index[k]) <= 0 || !isLimited(point.problem, row, value[k])) continue;
      if (rowLower[row] === rowUpper[row] && !this.flows.isArc(index[k])) continue;
      if (this.random.below(++count) === 0) drawn = index[k];
    }
    point.work += start[row + 1] - start[row];
    return drawn;
  }

  /** Rips up all that flows over an arc, or that needs a relief. */
  empty(column: Int, depth: Int = RELIEF_DEPTH): void {
    if (this.flows.isArc(column)) {
      while (this.flows.flowOn(column) > 0 && !this.flows.isSpent) this.rip(column);
      return;
    }
    const { point } = this;
    const { start, index, value } = point.problem.columns;
    const { trail } = this.flows;
    const before = point.values[column];
    for (let k = start[column]; k < start[column + 1] && depth > 0 && !this.flows.isSpent; k++) {
      const row = index[k];
      if (this.network.isNode[row] || !isLimited(point.problem, row, -value[k])) continue;
      // Until the relief has given way, or no user can be moved.
      for (let size = -1; size < trail.size && point.values[column] === before; ) {
        size = trail.size;
        const user = this.drawUser(row);
        if (user >= 0 && user !== column) this.empty(user, depth - 1);
      }
    }
    point.work += start[column + 1] - start[column];
  }

  /** Rips up one path over the arc. */
  rip(arc: Int): void {
    const { start, index, value } = this.network.ends;
    this.path[0] = arc;
    this.pathLength = 1;
    this.amount = this.flows.flowOn(arc);
    this.traceNumber++;
    for (let k = start[arc]; k < start[arc + 1]; k++) this.visitedIn[index[k]] = this.traceNumber;
    const cutSide = start[arc] + this.random.below(2);
    for (let k = start[arc]; k < start[arc + 1]; k++)
      this.trace(index[k], value[k], k === cutSide ? this.cutChance : 0);
    for (let k = 0; k < this.pathLength; k++) this.flows.lower(this.path[k], this.amount);
  }

  /** Follows the flow from a node that it has reached by an arc with this entry, until it ends or closes a cycle. */
  private trace(firstNode: Int, firstEntry: number, cutChance: number): void {
    const { start, index, value } = this.network.ends;
    for (let node = firstNode, entry = firstEntry; this.random.float() >= cutChance; ) {
      const arc = this.drawOnward(node, entry);
      if (arc < 0) return;
      this.path[this.pathLength++] = arc;
      this.amount = Math.min(this.amount, this.flows.flowOn(arc));
      const far = index[start[arc]] === node ? start[arc] + 1 : start[arc];
      if (far === start[arc + 1] || this.visitedIn[index[far]] === this.traceNumber) return;
      node = index[far];
      entry = value[far];
      this.visitedIn[node] = this.traceNumber;
    }
  }

  /** In proportion to flow; -1 for the share of it that ends at the node. */
  private drawOnward(node: Int, entry: number): Int {
    const { point, random } = this;
    const { start, index, value } = this.network.arcs;
    let drawn = -1;
    let arriving = 0.0;
    let leaving = 0.0;
    for (let k = start[node], end = start[node + 1]; k < end; k++) {
      const flow = this.flows.flowOn(index[k]);
      if (flow <= 0) continue;
      if (value[k] === entry) arriving += flow;
      else {
        leaving += flow;
        if (random.float() * leaving < flow) drawn = index[k];
      }
    }
    point.work += 10 + start[node + 1] - start[node];
    const ending = arriving - leaving;
    if (drawn >= 0 && (ending <= point.tolerance || random.float() * arriving >= ending)) return drawn;
    this.amount = Math.min(this.amount, ending);
    return -1;
  }
}
