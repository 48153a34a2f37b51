// The order of the operations on each machine, with the earliest times (heads) that follow from it, and the longest
// paths to one node (tails). A topological order is kept through the moves, so only a part of either is redone.
import { sortedIndices } from "../../../model/indices.js";
import { type Buckets, bucket, bucketsOf } from "../../../structure/partition.js";
import { ALWAYS } from "../../../structure/schedules/disjunctions.js";
import type { Scheduling } from "../../../structure/schedules/scheduling.js";

/** Enough to bring a schedule back. */
export interface Snapshot {
  readonly positions: Int32Array;
  readonly heads: Float64Array;
  readonly chosen: Int32Array;
}

/** The arcs at one end of each node: first the fixed ones, then one link for each machine that the node is on. */
class Adjacency {
  readonly start: Int32Array;
  readonly nodes: Int32Array;
  /** -Infinity for a link that leads nowhere. */
  readonly lags: Float64Array;
  readonly ofArc: Int32Array;
  /** The options of one operation share a link. */
  readonly ofSeat: Int32Array;

  constructor({ arcs, seats, nodeOfSeat, times }: Scheduling, own: "tail" | "head") {
    const linkOwners: number[] = [];
    const shared = new Map<number, number>();
    const links = seats.map(({ option }, seat) => {
      if (option === ALWAYS) return linkOwners.push(nodeOfSeat[seat]) - 1;
      if (!shared.has(nodeOfSeat[seat])) shared.set(nodeOfSeat[seat], linkOwners.push(nodeOfSeat[seat]) - 1);
      return shared.get(nodeOfSeat[seat]) ?? 0;
    });
    const { start, items } = bucketsOf([...arcs.map((arc) => arc[own]), ...linkOwners], times.length);
    const entries = new Int32Array(items.length);
    for (let k = 0; k < items.length; k++) entries[items[k]] = k;
    this.start = start;
    this.nodes = items.map((item) => (item < arcs.length ? arcs[item][own === "tail" ? "head" : "tail"] : 0));
    this.lags = Float64Array.from(items, (item) => (item < arcs.length ? arcs[item].constant : -Infinity));
    this.ofArc = entries.slice(0, arcs.length);
    this.ofSeat = Int32Array.from(links, (link) => entries[arcs.length + link]);
  }

  /** The longest path through the arcs of a node but for one entry, where `lengths` are those to their other ends. */
  longest(node: number, skipped: number, lengths: Float64Array, floor: number): number {
    const { nodes, lags } = this;
    let longest = floor;
    for (let k = this.start[node], end = this.start[node + 1]; k < end; k++) {
      const length = lengths[nodes[k]] + lags[k];
      if (length > longest && k !== skipped) longest = length;
    }
    return longest;
  }
}

export class Schedule {
  work = 0.5;
  readonly size: number;
  readonly inward: Adjacency;
  readonly outward: Adjacency;
  readonly heads: Float64Array;
  readonly tails: Float64Array;
  readonly order: Int32Array;
  readonly positions: Int32Array;
  /** Of each seat that is taken, and of each machine; -1 for none. */
  readonly previous: Int32Array;
  readonly next: Int32Array;
  readonly firsts: Int32Array;
  /** The seats of each node, its options alone, and the option that it has taken or -1. */
  readonly seatsOf: Buckets;
  readonly optionsOf: Buckets;
  readonly chosen: Int32Array;
  /** The seat whose link each inward entry is, or -1 for a fixed arc. */
  readonly seatOfEntry: Int32Array;
  readonly nodeOf: Int32Array;
  seatCost = 0.5;
  /** The terms of the arcs' lags, by seat. */
  private readonly terms: Buckets;
  private readonly termArcs: Int32Array;
  private readonly termLags: Float64Array;
  /** Heads may be out of date from the one position on, and tails up to the other. */
  private staleFrom = 0;
  private staleTo = 0;
  private readonly isMarked: Uint8Array;
  private readonly buffer: Int32Array;

  constructor(readonly scheduling: Scheduling) {
    const { times, seats, nodeOfSeat, firstSeats, arcs } = scheduling;
    const size = times.length;
    this.size = size;
    this.nodeOf = nodeOfSeat;
    this.inward = new Adjacency(scheduling, "head");
    this.outward = new Adjacency(scheduling, "tail");
    this.heads = new Float64Array(size);
    this.tails = new Float64Array(size);
    this.order = times.map((_, node) => node);
    this.positions = this.order.slice();
    this.previous = new Int32Array(seats.length).fill(-1);
    this.next = new Int32Array(seats.length).fill(-1);
    this.firsts = new Int32Array(firstSeats.length - 1).fill(-1);
    this.seatsOf = bucketsOf(nodeOfSeat, size);
    this.optionsOf = bucketsOf(
      nodeOfSeat.map((node, seat) => (seats[seat].option === ALWAYS ? -1 : node)),
      size,
    );
    this.chosen = new Int32Array(size).fill(-1);
    this.seatOfEntry = new Int32Array(this.inward.nodes.length).fill(-1);
    const terms = arcs.flatMap((arc, index) => arc.terms.map(([seat, lag]) => ({ seat, lag, index })));
    this.terms = bucketsOf(
      terms.map(({ seat }) => seat),
      seats.length,
    );
    this.termArcs = this.terms.items.map((term) => terms[term].index);
    this.termLags = Float64Array.from(this.terms.items, (term) => terms[term].lag);
    this.isMarked = new Uint8Array(size);
    this.buffer = new Int32Array(size);
    this.seatCost = 0;
    for (let seat = 0; seat < seats.length; seat++) {
      if (seats[seat].option === ALWAYS) this.seatOfEntry[this.inward.ofSeat[seat]] = seat;
      else if (this.chosen[nodeOfSeat[seat]] < 0) this.choose(seat);
    }
  }

  gap(before: number, after: number): number {
    return this.scheduling.gaps[this.scheduling.gapRows[before] + after];
  }

  isTaken(seat: number): boolean {
    return this.seatOfEntry[this.inward.ofSeat[seat]] === seat;
  }

  /** Gives an operation the lags and the cost of one of its options. It does not link the seat. */
  choose(seat: number): void {
    const node = this.nodeOf[seat];
    if (this.chosen[node] >= 0) this.addTerms(this.chosen[node], -1);
    this.addTerms(seat, 1);
    this.chosen[node] = seat;
    this.seatOfEntry[this.inward.ofSeat[seat]] = seat;
  }

  private addTerms(seat: number, sign: number): void {
    const { inward, outward } = this;
    this.seatCost += sign * this.scheduling.seatCosts[seat];
    for (let k = this.terms.start[seat]; k < this.terms.start[seat + 1]; k++) {
      const arc = this.termArcs[k];
      inward.lags[inward.ofArc[arc]] += sign * this.termLags[k];
      outward.lags[outward.ofArc[arc]] = inward.lags[inward.ofArc[arc]];
    }
  }

  /** Makes two seats of a machine neighbours; either may be -1. */
  private join(machine: number, before: number, after: number): void {
    const { inward, outward, nodeOf } = this;
    const lag = before >= 0 && after >= 0 ? this.gap(before, after) : -Infinity;
    if (before < 0) this.firsts[machine] = after;
    else {
      this.next[before] = after;
      outward.nodes[outward.ofSeat[before]] = after < 0 ? 0 : nodeOf[after];
      outward.lags[outward.ofSeat[before]] = lag;
      this.staleTo = Math.max(this.staleTo, this.positions[nodeOf[before]]);
    }
    if (after < 0) return;
    this.previous[after] = before;
    inward.nodes[inward.ofSeat[after]] = before < 0 ? 0 : nodeOf[before];
    inward.lags[inward.ofSeat[after]] = lag;
    this.staleFrom = Math.min(this.staleFrom, this.positions[nodeOf[after]]);
  }

  /**
   * Moves an operation from `seat` to `target`, the same or another of its options, right after `behind` (-1: first).
   * If that closes a cycle it stays where it was, and the answer is false.
   */
  move(seat: number, target: number, behind: number): boolean {
    const { positions, nodeOf } = this;
    const origin = this.previous[seat];
    // Two options may be on one machine.
    const before = behind === seat ? origin : behind;
    this.relink(seat, target, before);
    const node = nodeOf[seat];
    const after = this.next[target];
    let isAcyclic = true;
    if (before >= 0 && positions[nodeOf[before]] > positions[node]) isAcyclic = this.reorder(nodeOf[before], node);
    else if (after >= 0 && positions[nodeOf[after]] < positions[node]) isAcyclic = this.reorder(node, nodeOf[after]);
    if (!isAcyclic) this.relink(target, seat, origin);
    this.work += 20;
    return isAcyclic;
  }

  private relink(seat: number, target: number, before: number): void {
    const { machineOf } = this.scheduling;
    this.join(machineOf[seat], this.previous[seat], this.next[seat]);
    if (target !== seat) {
      this.choose(target);
      this.staleFrom = 0;
      this.staleTo = this.size - 1;
    }
    const after = before < 0 ? this.firsts[machineOf[target]] : this.next[before];
    this.join(machineOf[target], before, target);
    this.join(machineOf[target], target, after);
  }

  /** For a new arc that leads backwards: its head, and what follows from that, go behind its tail. */
  private reorder(tail: number, head: number): boolean {
    const { order, positions, isMarked, buffer } = this;
    const { start, nodes } = this.outward;
    const from = positions[head];
    const to = positions[tail];
    let count = 0;
    buffer[count++] = head;
    isMarked[head] = 1;
    for (let done = 0; done < count && !isMarked[tail]; done++) {
      for (let k = start[buffer[done]]; k < start[buffer[done] + 1]; k++) {
        if (isMarked[nodes[k]] || nodes[k] === 0 || positions[nodes[k]] > to) continue;
        isMarked[nodes[k]] = 1;
        buffer[count++] = nodes[k];
      }
    }
    this.work += 2 * count + (to - from) / 2;
    if (isMarked[tail]) {
      while (count > 0) isMarked[buffer[--count]] = 0;
      return false;
    }
    let free = from;
    count = 0;
    for (let k = from; k <= to; k++) {
      const node = order[k];
      if (isMarked[node]) buffer[count++] = node;
      else {
        order[free] = node;
        positions[node] = free++;
      }
    }
    for (let k = 0; k < count; k++) {
      isMarked[buffer[k]] = 0;
      order[free] = buffer[k];
      positions[buffer[k]] = free++;
    }
    this.staleFrom = Math.min(this.staleFrom, from);
    this.staleTo = Math.max(this.staleTo, to);
    return true;
  }

  updateHeads(): void {
    const { order, heads, size } = this;
    const { start, nodes, lags } = this.inward;
    const { earliest } = this.scheduling;
    for (let position = this.staleFrom; position < size; position++) {
      const node = order[position];
      let head = earliest[node];
      for (let k = start[node], end = start[node + 1]; k < end; k++) {
        const length = heads[nodes[k]] + lags[k];
        if (length > head) head = length;
      }
      heads[node] = head;
    }
    this.work += (size - this.staleFrom) * (nodes.length / size) * 0.5;
    this.staleFrom = size;
  }

  /** For a caller that has moved back to the schedule that had these heads. */
  restoreHeads(heads: Float64Array): void {
    this.heads.set(heads);
    this.staleFrom = this.size;
  }

  updateTails(sink: number): void {
    const { order, tails } = this;
    const { start, nodes, lags } = this.outward;
    for (let position = this.staleTo; position >= 0; position--) {
      const node = order[position];
      let tail = node === sink ? 0 : -Infinity;
      for (let k = start[node], end = start[node + 1]; k < end; k++) {
        const length = tails[nodes[k]] + lags[k];
        if (length > tail) tail = length;
      }
      tails[node] = tail;
    }
    this.work += this.staleTo * (nodes.length / this.size) * 0.5;
    this.staleTo = -1;
  }

  /** Orders every machine by the nodes' keys, as far as the fixed arcs and the ties allow, with the options in `chosen`. */
  arrange(keys: Float64Array | Int32Array, chosen: Int32Array): void {
    const { order, positions, isMarked, buffer, nodeOf, inward, seatOfEntry } = this;
    const { machineOf, ties } = this.scheduling;
    const ranks = new Float64Array(this.size);
    sortedIndices(Float64Array.from(keys)).forEach((node, rank) => {
      // A node on no machine, such as a tardiness, goes last, or it would pull its operation forwards.
      ranks[node] = this.seatsOf.start[node] < this.seatsOf.start[node + 1] ? rank : this.size;
    });
    for (let seat = 0; ties && seat < nodeOf.length; seat++) ranks[nodeOf[seat]] = ranks[nodeOf[ties[seat][0]]];
    ranks[0] = -1;
    const lasts = this.firsts.fill(-1).slice();
    let placed = 0;
    for (const root of sortedIndices(ranks)) {
      let depth = 0;
      if (!isMarked[root]) buffer[depth++] = root;
      while (depth > 0) {
        const node = buffer[depth - 1];
        let k = inward.start[node];
        while (k < inward.start[node + 1] && (seatOfEntry[k] >= 0 || isMarked[inward.nodes[k]])) k++;
        if (k < inward.start[node + 1]) {
          buffer[depth++] = inward.nodes[k];
          continue;
        }
        depth--;
        isMarked[node] = 1;
        order[placed] = node;
        positions[node] = placed++;
        if (chosen[node] !== this.chosen[node]) this.choose(chosen[node]);
        for (const seat of bucket(this.seatsOf, node)) {
          if (!this.isTaken(seat)) continue;
          this.join(machineOf[seat], lasts[machineOf[seat]], seat);
          this.join(machineOf[seat], seat, -1);
          lasts[machineOf[seat]] = seat;
        }
      }
    }
    isMarked.fill(0);
    this.staleFrom = 0;
    this.staleTo = this.size - 1;
    this.updateHeads();
    this.work += 40 * this.size;
  }

  snapshot(): Snapshot {
    return { positions: this.positions.slice(), heads: this.heads.slice(), chosen: this.chosen.slice() };
  }

  copyTo(snapshot: Snapshot): void {
    snapshot.positions.set(this.positions);
    snapshot.heads.set(this.heads);
    snapshot.chosen.set(this.chosen);
    this.work += this.size / 4;
  }
}
