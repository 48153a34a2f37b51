// Brings a node back into balance along the cheapest path to another that is off the other way (Dijkstra).
import type { Int } from "../../model/int.js";
import { GainHeap } from "../gain-heap.js";
import { ACTIVITY, FIELDS, LOWER, type Point, UPPER } from "../point.js";
import type { Random } from "../random.js";
import type { Flows } from "./flows.js";
import type { Network } from "./network.js";

/** An amount that no path can carry whole is halved up to this often. */
const MOST_HALVINGS = 4;

export class Router {
  /** Its gains are distances, negated. The outside world is the node after the last row. */
  private readonly heap: GainHeap;
  private readonly outside: Int;
  /** By node: the search that last reached it, by which arc and from where, and which way its activity must then go. */
  private readonly reachedIn: Float64Array;
  private readonly lastArc: Int32Array;
  private readonly lastNode: Int32Array;
  private readonly need: Int8Array;
  private searchNumber = 0.0;

  constructor(
    private readonly point: Point,
    private readonly network: Network,
    private readonly flows: Flows,
    private readonly random: Random,
  ) {
    this.outside = point.problem.rowCount;
    const count = this.outside + 1;
    this.heap = new GainHeap(count);
    this.reachedIn = new Float64Array(count);
    this.lastArc = new Int32Array(count);
    this.lastNode = new Int32Array(count);
    this.need = new Int8Array(count);
  }

  /** Routes the nodes that this step has unbalanced, and gives up above the objective `limit`. Returns whether it could. */
  rebalance(limit: number): boolean {
    const { point, flows, random } = this;
    const { trail } = flows;
    const { broken } = trail;
    let count = 0;
    for (let k = 0; k < trail.brokenCount; k++) if (this.isUnbalanced(broken[k])) broken[count++] = broken[k];
    while (count > 0) {
      trail.brokenCount = count;
      const position = random.below(count);
      if (!this.isUnbalanced(broken[position])) broken[position] = broken[--count];
      else {
        const node = this.lessUnbalanced(broken[position], broken[random.below(count)]);
        if (!this.route(node) || flows.isSpent || point.objective > limit) return false;
      }
    }
    trail.brokenCount = 0;
    return true;
  }

  /** `row` unless `other` is a better node to route from: a source that feeds many sinks is best left to them. */
  lessUnbalanced(row: Int, other: Int): Int {
    if (!this.isUnbalanced(other)) return row;
    return this.isUnbalanced(row) && Math.abs(this.shortageAt(row)) <= Math.abs(this.shortageAt(other)) ? row : other;
  }

  private isUnbalanced(row: Int): boolean {
    return this.network.isNode[row] === 1 && this.point.violated.has(row);
  }

  /** What the node's activity must rise by; negative if it must fall. */
  private shortageAt(node: Int): number {
    const { records } = this.point;
    const at = FIELDS * node;
    const activity = records[at + ACTIVITY];
    return activity < records[at + LOWER] ? records[at + LOWER] - activity : records[at + UPPER] - activity;
  }

  /** Sends as much as one path takes. Returns false if there is none. */
  route(source: Int): boolean {
    const shortage = this.shortageAt(source);
    let amount = Math.abs(shortage);
    let sink = this.search(source, shortage > 0 ? 1 : -1, amount);
    for (let halvings = 0; sink < 0 && halvings < MOST_HALVINGS && amount !== 1; halvings++) {
      amount = amount > 1 ? Math.ceil(amount / 2) : amount / 2;
      sink = this.search(source, shortage > 0 ? 1 : -1, amount);
    }
    if (sink < 0) return false;
    if (sink !== this.outside) amount = Math.min(amount, this.roomAt(sink));
    for (let node = sink; node !== source; node = this.lastNode[node]) this.flows.raise(this.lastArc[node], amount);
    return true;
  }

  /** How much of the flow that reaches it the node can keep. */
  private roomAt(node: Int): number {
    const { records } = this.point;
    const at = FIELDS * node;
    const activity = records[at + ACTIVITY];
    return this.need[node] > 0 ? activity - records[at + LOWER] : records[at + UPPER] - activity;
  }

  private search(source: Int, need: Int, amount: number): Int {
    const { heap, point } = this;
    this.reachedIn[source] = ++this.searchNumber;
    this.need[source] = need;
    heap.set(source, 0, 0);
    let sink = -1;
    while (heap.size > 0 && sink < 0 && !this.flows.isSpent) {
      const node = heap.top;
      heap.remove(node);
      if (node === this.outside || (node !== source && this.roomAt(node) > point.tolerance)) sink = node;
      else this.expand(node, amount);
    }
    heap.clear();
    return sink;
  }

  private expand(node: Int, amount: number): void {
    const { point, flows, heap, reachedIn, searchNumber } = this;
    const { arcs, ends } = this.network;
    const distance = -heap.gains[node];
    const isWhole = Number.isInteger(amount);
    for (let k = arcs.start[node], end = arcs.start[node + 1]; k < end; k++) {
      if (arcs.value[k] !== this.need[node]) continue;
      const arc = arcs.index[k];
      const first = ends.start[arc];
      const far = ends.index[first] === node ? first + 1 : first;
      const next = far < ends.start[arc + 1] ? ends.index[far] : this.outside;
      const isReached = reachedIn[next] === searchNumber;
      if (isReached && (!heap.has(next) || -heap.gains[next] <= distance)) continue;
      if (point.values[arc] + amount > point.upper[arc] || (point.problem.isInteger[arc] && !isWhole)) continue;
      const total = distance + flows.prices.ofArc(arc, amount);
      if (total === Infinity || (isReached && total >= -heap.gains[next])) continue;
      reachedIn[next] = searchNumber;
      this.lastArc[next] = arc;
      this.lastNode[next] = node;
      if (next !== this.outside) this.need[next] = ends.value[far] > 0 ? -1 : 1;
      // Among equal distances the first found comes first, which keeps paths over free arcs short.
      heap.set(next, -total, point.work);
      point.work += 16;
    }
    point.work += 20 + 2 * (arcs.start[node + 1] - arcs.start[node]);
  }
}
