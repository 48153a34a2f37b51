// Flows by accumulation over a spanning forest of the open arcs; then each remaining arc's cycle carries what is
// feasible and cheapest. That is exact where no two cycles share an arc, as on trees, tours and routes from a depot.
// Elsewhere it is a guess, and the rows that it leaves violated say so.
import { clamp } from "../../model/problem.js";
import type { Network } from "../../structure/networks.js";
import { isEquality } from "../../structure/normal-form.js";
import { IndexSet } from "../index-set.js";
import { type Block, type Ledger, SLACK } from "./ledger.js";

export class FlowBlock implements Block {
  private readonly least: Float64Array;
  private readonly most: Float64Array;
  private readonly flows: Float64Array;
  /** Arcs whose bounds may have changed, and those with room between their bounds. */
  private readonly stale: IndexSet;
  private readonly open: IndexSet;
  /** Open arcs by node, as linked lists of ends: `2 * arc` at the tail and `2 * arc + 1` at the head. */
  private readonly firstEnds: Int32Array;
  private readonly nextEnds: Int32Array;
  /** What each node has too much of. */
  private readonly surplus: Float64Array;
  private readonly order: Int32Array;
  private readonly parentArcs: Int32Array;
  private readonly depths: Int32Array;
  private readonly cycle: Int32Array;

  /** `arcOfRow` is shared by all blocks. */
  constructor(
    private readonly ledger: Ledger,
    private readonly network: Network,
    rows: Int32Array,
    private readonly arcOfRow: Int32Array,
  ) {
    const arcCount = network.variables.length;
    const nodes = network.rows.length + 1;
    this.least = new Float64Array(arcCount);
    this.most = new Float64Array(arcCount);
    this.flows = new Float64Array(arcCount);
    this.stale = new IndexSet(arcCount);
    this.open = new IndexSet(arcCount);
    this.firstEnds = new Int32Array(nodes);
    this.nextEnds = new Int32Array(2 * arcCount);
    this.surplus = new Float64Array(nodes);
    this.order = new Int32Array(nodes);
    this.parentArcs = new Int32Array(nodes);
    this.depths = new Int32Array(nodes);
    this.cycle = new Int32Array(nodes + 1);
    const { start, index } = ledger.form.columns;
    const { stepOfRow } = ledger.derivation;
    network.variables.forEach((j, arc) => {
      this.stale.add(arc);
      for (let k = start[j]; k < start[j + 1]; k++)
        if (stepOfRow[index[k]] === stepOfRow[rows[0]]) arcOfRow[index[k]] = arc;
    });
    for (const row of network.rows) arcOfRow[row] = -1;
  }

  touch(row: number): void {
    if (this.arcOfRow[row] >= 0) this.stale.add(this.arcOfRow[row]);
  }

  derive(): void {
    const { ledger, stale, open, flows, least, most } = this;
    const { variables } = this.network;
    for (let k = 0; k < stale.size; k++) this.readBounds(stale.members[k]);
    stale.clear();
    this.growForest();
    this.accumulate();
    for (let k = 0; k < open.size; k++) {
      const arc = open.members[k];
      if (this.parentArcs[this.network.tails[arc]] !== arc && this.parentArcs[this.network.heads[arc]] !== arc) {
        this.circulate(arc);
      }
    }
    for (let k = 0; k < open.size; k++) {
      const arc = open.members[k];
      const flow = clamp(flows[arc], least[arc], most[arc]);
      ledger.set(variables[arc], ledger.form.isInteger[variables[arc]] ? Math.round(flow) : flow);
    }
    ledger.work += 10 * (open.size + this.order.length);
  }

  private readBounds(arc: number): void {
    const { ledger } = this;
    const { form, values, activity } = ledger;
    const { stepOfRow, stepOfVariable } = ledger.derivation;
    const { start, index, value } = form.columns;
    const j = this.network.variables[arc];
    let least = form.lower[j];
    let most = form.upper[j];
    for (let k = start[j]; k < start[j + 1]; k++) {
      const row = index[k];
      if (stepOfRow[row] !== stepOfVariable[j] || this.arcOfRow[row] < 0) continue;
      const limit = values[j] + (form.rowUpper[row] - activity[row]) / value[k];
      if (value[k] > 0 || isEquality(form, row)) most = Math.min(most, limit);
      if (value[k] < 0 || isEquality(form, row)) least = Math.max(least, limit);
    }
    ledger.work += 2 * (start[j + 1] - start[j]);
    least = Math.min(form.isInteger[j] ? Math.ceil(least - SLACK) : least, form.upper[j]);
    this.least[arc] = least;
    this.most[arc] = form.isInteger[j] ? Math.floor(most + SLACK) : most;
    if (this.most[arc] > least + SLACK) this.open.add(arc);
    else {
      this.open.remove(arc);
      ledger.set(j, least);
    }
  }

  /** Puts the open arcs at their least, and spans them breadth first, from the outside if it is reached. */
  private growForest(): void {
    const { open, firstEnds, nextEnds, surplus, order, parentArcs, depths, ledger } = this;
    const { rows, signs, variables, tails, heads } = this.network;
    for (let node = 0; node < rows.length; node++) {
      surplus[node] = signs[node] * (ledger.activity[rows[node]] - ledger.form.rowUpper[rows[node]]);
    }
    surplus[rows.length] = 0;
    firstEnds.fill(-1);
    depths.fill(-1);
    for (let k = 0; k < open.size; k++) {
      const arc = open.members[k];
      const change = this.least[arc] - ledger.values[variables[arc]];
      this.flows[arc] = this.least[arc];
      surplus[heads[arc]] += change;
      surplus[tails[arc]] -= change;
      nextEnds[2 * arc] = firstEnds[tails[arc]];
      firstEnds[tails[arc]] = 2 * arc;
      nextEnds[2 * arc + 1] = firstEnds[heads[arc]];
      firstEnds[heads[arc]] = 2 * arc + 1;
    }
    for (let root = rows.length, size = 0, next = 0; root >= 0; root--) {
      if (depths[root] >= 0) continue;
      depths[root] = 0;
      parentArcs[root] = -1;
      for (order[size++] = root; next < size; next++) {
        for (let end = firstEnds[order[next]]; end >= 0; end = nextEnds[end]) {
          const other = end & 1 ? tails[end >> 1] : heads[end >> 1];
          if (depths[other] >= 0) continue;
          depths[other] = depths[order[next]] + 1;
          parentArcs[other] = end >> 1;
          order[size++] = other;
        }
      }
    }
  }

  private accumulate(): void {
    const { order, surplus, parentArcs, flows } = this;
    const { tails, heads } = this.network;
    for (let k = order.length - 1; k >= 0; k--) {
      const node = order[k];
      const arc = parentArcs[node];
      if (arc < 0) continue;
      flows[arc] += tails[arc] === node ? surplus[node] : -surplus[node];
      surplus[tails[arc] + heads[arc] - node] += surplus[node];
    }
  }

  /** Sends flow along `closing` and back through the forest. An arc that the cycle runs against is listed as `~arc`. */
  private circulate(closing: number): void {
    const { cycle, depths, parentArcs, flows, least, most } = this;
    const { variables, tails, heads } = this.network;
    let length = 0;
    cycle[length++] = closing;
    for (let ahead = heads[closing], behind = tails[closing]; ahead !== behind; ) {
      const isAhead = depths[ahead] >= depths[behind];
      const node = isAhead ? ahead : behind;
      const arc = parentArcs[node];
      cycle[length++] = (tails[arc] === node) === isAhead ? arc : ~arc;
      if (isAhead) ahead = tails[arc] + heads[arc] - node;
      else behind = tails[arc] + heads[arc] - node;
    }
    let from = -Infinity;
    let to = Infinity;
    let cost = 0;
    let along = 0;
    for (let k = 0; k < length; k++) {
      const isAlong = cycle[k] >= 0;
      const arc = isAlong ? cycle[k] : ~cycle[k];
      from = Math.max(from, isAlong ? least[arc] - flows[arc] : flows[arc] - most[arc]);
      to = Math.min(to, isAlong ? most[arc] - flows[arc] : flows[arc] - least[arc]);
      cost += (isAlong ? 1 : -1) * this.ledger.form.cost[variables[arc]];
      along += isAlong ? 1 : -1;
    }
    const amount = from <= to && to < Infinity && (cost < 0 || (cost === 0 && along < 0)) ? to : from;
    for (let k = 0; k < length; k++) {
      if (cycle[k] >= 0) flows[cycle[k]] += amount;
      else flows[~cycle[k]] -= amount;
    }
    this.ledger.work += 4 * length;
  }
}
