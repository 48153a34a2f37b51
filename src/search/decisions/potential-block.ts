// Potentials as longest paths. A row is an arc, `head >= tail + lag`, whose lag follows the row's other variables.
// An arc that is switched off sleeps, so a derivation costs the arcs that are on. A potential stops at its upper
// bound, and a positive cycle is left after some rounds: the arcs that then do not hold are the violation.
import { isEquality } from "../../structure/normal-form.js";
import { bucketsOf } from "../../structure/partition.js";
import { type Block, type Ledger, SLACK } from "./ledger.js";

/** Shared by all blocks: where each row and variable is in its own. */
export interface Places {
  readonly ofRow: Int32Array;
  readonly ofVariable: Int32Array;
}

const VISITS_PER_NODE = 16;

export class PotentialBlock implements Block {
  /** The last node is the origin, fixed at 0: the tail of the rows with one potential. */
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  private readonly isInteger: Uint8Array;
  private readonly levels: Float64Array;
  /** No sleeping arc binds while its tail is at most this. */
  private readonly safeLevels: Float64Array;
  /** An equality has two arcs, one after the other. */
  private readonly arcRows: Int32Array;
  private readonly tails: Int32Array;
  private readonly heads: Int32Array;
  private readonly scales: Float64Array;
  private readonly lags: Float64Array;
  private readonly sleepLags: Float32Array;
  /** The arcs by tail, each node's waking ones first. */
  private readonly start: Int32Array;
  private readonly arcs: Int32Array;
  private readonly positions: Int32Array;
  private readonly wakingEnd: Int32Array;
  private readonly queue: Int32Array;
  private readonly isQueued: Uint8Array;
  private readonly stack: Int32Array;
  private readonly cursors: Int32Array;

  constructor(
    private readonly ledger: Ledger,
    private readonly variables: Int32Array,
    rows: Int32Array,
    private readonly places: Places,
  ) {
    const { form } = ledger;
    const { start, index, value } = form.rows;
    const origin = variables.length;
    const nodes = origin + 1;
    this.lower = new Float64Array(nodes);
    this.upper = new Float64Array(nodes);
    this.isInteger = new Uint8Array(nodes);
    variables.forEach((j, node) => {
      places.ofVariable[j] = node;
      this.lower[node] = form.lower[j] > -Infinity ? form.lower[j] : Math.min(0, form.upper[j]);
      this.upper[node] = form.upper[j];
      this.isInteger[node] = form.isInteger[j];
    });
    let arcCount = rows.length;
    for (let k = 0; k < rows.length; k++) if (isEquality(form, rows[k])) arcCount++;
    this.arcRows = new Int32Array(arcCount);
    this.tails = new Int32Array(arcCount).fill(origin);
    this.heads = new Int32Array(arcCount).fill(origin);
    this.scales = new Float64Array(arcCount);
    this.lags = new Float64Array(arcCount);
    this.sleepLags = new Float32Array(arcCount);
    for (let r = 0, arc = 0; r < rows.length; r++, arc++) {
      const row = rows[r];
      let swing = 0;
      for (let k = start[row]; k < start[row + 1]; k++) {
        const node = places.ofVariable[index[k]];
        if (node >= origin || variables[node] !== index[k]) swing = Math.max(swing, Math.abs(value[k]));
        else {
          (value[k] > 0 ? this.tails : this.heads)[arc] = node;
          this.scales[arc] = 1 / Math.abs(value[k]);
        }
      }
      places.ofRow[row] = arc;
      this.arcRows[arc] = row;
      this.sleepLags[arc] = swing > 0 ? (-swing * this.scales[arc]) / 2 : -Infinity;
      if (!isEquality(form, row)) continue;
      this.arcRows[++arc] = row;
      this.tails[arc] = this.heads[arc - 1];
      this.heads[arc] = this.tails[arc - 1];
      this.scales[arc] = -this.scales[arc - 1];
      this.sleepLags[arc] = this.sleepLags[arc - 1] = -Infinity;
    }
    ({ start: this.start, items: this.arcs } = bucketsOf(this.tails, nodes));
    this.positions = new Int32Array(arcCount);
    for (let k = 0; k < arcCount; k++) this.positions[this.arcs[k]] = k;
    this.wakingEnd = this.start.slice(0, nodes);
    this.levels = new Float64Array(nodes);
    this.safeLevels = new Float64Array(nodes).fill(Infinity);
    this.queue = new Int32Array(nodes);
    this.isQueued = new Uint8Array(nodes);
    this.stack = new Int32Array(nodes);
    this.cursors = new Int32Array(nodes);
  }

  touch(row: number): void {
    const { arcs, positions, wakingEnd, ledger } = this;
    const gap = ledger.activity[row] - ledger.form.rowUpper[row];
    for (let arc = this.places.ofRow[row]; arc < arcs.length && this.arcRows[arc] === row; arc++) {
      const tail = this.tails[arc];
      const lag = gap * this.scales[arc];
      const bindsAbove = this.lower[this.heads[arc]] - lag;
      const sleeps = bindsAbove >= this.upper[tail] || lag < this.sleepLags[arc];
      this.lags[arc] = lag;
      if (sleeps && bindsAbove < this.safeLevels[tail]) this.safeLevels[tail] = bindsAbove;
      if (sleeps === positions[arc] >= wakingEnd[tail]) continue;
      const border = sleeps ? --wakingEnd[tail] : wakingEnd[tail]++;
      arcs[positions[arc]] = arcs[border];
      positions[arcs[border]] = positions[arc];
      arcs[border] = arc;
      positions[arc] = border;
    }
  }

  derive(): void {
    const { ledger, variables, levels } = this;
    this.sortTopologically();
    const isSettled = this.raiseLevels();
    const { violated } = ledger;
    for (let k = violated.size - 1; k >= 0; k--) {
      const row = violated.members[k];
      const arc = this.places.ofRow[row];
      if (arc < this.arcRows.length && this.arcRows[arc] === row) ledger.setExcess(row, 0);
    }
    if (!isSettled) this.reportViolations();
    for (let node = 0; node < variables.length; node++) ledger.set(variables[node], levels[node]);
    ledger.work += violated.size + 10 * variables.length;
  }

  private endOf(node: number): number {
    return this.levels[node] > this.safeLevels[node] ? this.start[node + 1] : this.wakingEnd[node];
  }

  /** Fills the queue in reverse postorder over the arcs that lead forwards, so that most nodes are visited once. */
  private sortTopologically(): void {
    const { queue, isQueued, stack, cursors, start, wakingEnd, arcs, heads, lags } = this;
    let free = queue.length;
    let work = 0;
    isQueued.fill(0);
    for (let root = 0; root < queue.length; root++) {
      if (isQueued[root]) continue;
      isQueued[root] = 1;
      stack[0] = root;
      cursors[0] = start[root];
      for (let depth = 0; depth >= 0; ) {
        const node = stack[depth];
        let k = cursors[depth];
        while (k < wakingEnd[node] && (isQueued[heads[arcs[k]]] || lags[arcs[k]] < 0)) k++;
        work += k - cursors[depth];
        if (k === wakingEnd[node]) {
          queue[--free] = node;
          depth--;
          continue;
        }
        const head = heads[arcs[k]];
        cursors[depth++] = k + 1;
        isQueued[head] = 1;
        stack[depth] = head;
        cursors[depth] = start[head];
      }
    }
    this.ledger.work += work;
  }

  /** Whether every arc holds at the end. */
  private raiseLevels(): boolean {
    const { queue, isQueued, levels, upper, start, arcs, heads, lags } = this;
    const nodes = queue.length;
    let waiting = nodes;
    let isSettled = true;
    let work = 0;
    levels.set(this.lower);
    for (let visit = 0; waiting > 0 && visit < VISITS_PER_NODE * nodes; visit++) {
      const node = queue[visit % nodes];
      const end = this.endOf(node);
      isQueued[node] = 0;
      waiting--;
      work += 2 + end - start[node];
      for (let k = start[node]; k < end; k++) {
        const head = heads[arcs[k]];
        let level = levels[node] + lags[arcs[k]];
        if (level <= levels[head] + SLACK / 10) continue;
        if (this.isInteger[head]) level = Math.ceil(level - SLACK / 10);
        if (level > upper[head]) {
          isSettled = false;
          if (levels[head] === upper[head]) continue;
          level = upper[head];
        }
        levels[head] = level;
        if (isQueued[head]) continue;
        isQueued[head] = 1;
        queue[(visit + 1 + waiting++) % nodes] = head;
      }
    }
    this.ledger.work += work;
    return isSettled && waiting === 0;
  }

  private reportViolations(): void {
    const { levels, start, arcs, ledger } = this;
    for (let node = 0; node < levels.length; node++) {
      const end = this.endOf(node);
      ledger.work += end - start[node];
      for (let k = start[node]; k < end; k++) {
        const arc = arcs[k];
        const shortfall = levels[node] + this.lags[arc] - levels[this.heads[arc]];
        if (shortfall > 0) ledger.setExcess(this.arcRows[arc], shortfall / Math.abs(this.scales[arc]));
      }
    }
  }
}
