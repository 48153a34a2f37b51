// Tabu search on the longest path to one node, such as the makespan. An operation of a critical block moves to one
// of the block's ends, or an end moves inside it (N7, of Zhang and others), or a critical operation changes machine.
// Moves are estimated from heads and tails, as by Balas and Vazacopoulos; undoing an order just made is tabu.
import type { Random } from "../../random.js";
import type { Schedule } from "./schedule.js";

const TOLERANCE = 1e-7;
const SHORTEST_TENURE = 4;
const TENURE_RANGE = 12;

export class BlockTabu {
  private iteration = 0;
  /** Until when one seat may not go before another, indexed as the gaps are, and until when a seat may not be taken. */
  private readonly orderTabu: Int32Array;
  private readonly seatTabu: Int32Array;
  /** Pairs, indexed likewise, whose order no move may change. */
  private readonly isFrozen: Uint8Array;
  /** The present block, and for each of its operations the head and tail that it has apart from this machine. */
  private readonly block: Int32Array;
  private readonly ownHeads: Float64Array;
  private readonly ownTails: Float64Array;
  private readonly trial: Int32Array;
  private readonly trialHeads: Float64Array;
  /** The best move so far; a tabu one counts as worse than any other. */
  private seat = -1;
  private target = -1;
  private before = -1;
  private isForward = false;
  private estimate = 0.5;
  private equals = 0;
  private aspiration = 0.5;

  constructor(
    private readonly schedule: Schedule,
    private readonly sink: number,
    private readonly random: Random,
  ) {
    const { gaps, seats } = schedule.scheduling;
    this.orderTabu = new Int32Array(gaps.length);
    this.isFrozen = new Uint8Array(gaps.length);
    this.seatTabu = new Int32Array(seats.length);
    this.block = new Int32Array(seats.length);
    this.ownHeads = new Float64Array(seats.length);
    this.ownTails = new Float64Array(seats.length);
    this.trial = new Int32Array(seats.length);
    this.trialHeads = new Float64Array(seats.length);
  }

  freeze(seat: number, other: number): void {
    const { gapRows } = this.schedule.scheduling;
    this.isFrozen[gapRows[seat] + other] = this.isFrozen[gapRows[other] + seat] = 1;
  }

  forget(): void {
    this.iteration = 0;
    this.orderTabu.fill(0);
    this.seatTabu.fill(0);
    this.schedule.work += this.orderTabu.length / 8;
  }

  /** Makes the best move that is not tabu, or that promises less than `aspiration`. False if there is no move. */
  step(aspiration: number): boolean {
    const { schedule } = this;
    this.aspiration = aspiration - TOLERANCE;
    this.iteration++;
    this.seat = -1;
    this.estimate = Infinity;
    this.equals = 0;
    schedule.updateTails(this.sink);
    this.walkCriticalPath();
    if (this.seat < 0) return false;
    this.apply();
    schedule.updateHeads();
    return true;
  }

  /** Backwards from the sink, choosing at random between equally long paths. Blocks fill `block` from its end. */
  private walkCriticalPath(): void {
    const { schedule, block, random } = this;
    const { heads, seatOfEntry, previous, chosen } = schedule;
    const { start, nodes, lags } = schedule.inward;
    const { machineOf } = schedule.scheduling;
    let first = block.length;
    let isLast = true;
    for (let node = this.sink; ; ) {
      if (chosen[node] >= 0) this.tryOtherMachines(node);
      let entry = -1;
      for (let k = start[node], tight = 0; k < start[node + 1]; k++) {
        if (heads[nodes[k]] + lags[k] >= heads[node] - TOLERANCE && (++tight === 1 || random.below(tight) === 0))
          entry = k;
      }
      schedule.work += 2 + start[node + 1] - start[node];
      const seat = entry < 0 ? -1 : seatOfEntry[entry];
      if (first < block.length && (seat < 0 || machineOf[seat] !== machineOf[block[first]])) {
        this.tryBlock(first, block.length - 1, entry < 0 || nodes[entry] === 0, isLast);
        isLast = false;
        first = block.length;
      }
      if (entry < 0) return;
      if (seat >= 0) {
        if (first === block.length) block[--first] = seat;
        block[--first] = previous[seat];
      }
      node = nodes[entry];
    }
  }

  /** At an end of the path, the block's outer end is worth changing only if another operation is free sooner there. */
  private tryBlock(first: number, last: number, isFirst: boolean, isLast: boolean): void {
    const { schedule, block, ownHeads, ownTails } = this;
    const { inward, outward, heads, tails, nodeOf, scheduling } = schedule;
    for (let k = first; k <= last; k++) {
      const node = nodeOf[block[k]];
      ownHeads[k] = inward.longest(node, inward.ofSeat[block[k]], heads, scheduling.earliest[node]);
      ownTails[k] = outward.longest(node, outward.ofSeat[block[k]], tails, node === this.sink ? 0 : -Infinity);
    }
    let triesFront = !isFirst;
    let triesBack = !isLast;
    const front = ownHeads[first] - schedule.gap(block[first], block[first]) - TOLERANCE;
    const back = ownTails[last] - schedule.gap(block[last], block[last]) - TOLERANCE;
    for (let k = first; k <= last; k++) {
      triesFront ||= ownHeads[k] - schedule.gap(block[first], block[k]) < front;
      triesBack ||= ownTails[k] - schedule.gap(block[k], block[last]) < back;
    }
    schedule.work += 8 * (last - first + 1);
    if (!triesFront && !triesBack) return;
    for (let k = first + 1; k < last; k++) {
      if (triesFront) this.tryShift(k, first);
      if (triesFront && k > first + 1) this.tryShift(first, k);
      if (triesBack) this.tryShift(k, last);
      if (triesBack && k < last - 1) this.tryShift(last, k);
    }
    this.tryShift(first, last);
    if (last > first + 1) this.tryShift(last, first);
  }

  /** Whether a seat's node surely does not follow `node` by way of other arcs than the link of `own`. */
  private isNotAfter(seat: number, node: number, own: number): boolean {
    const { heads, tails, positions, nodeOf, outward } = this.schedule;
    const other = nodeOf[seat];
    for (let k = outward.start[node]; k < outward.start[node + 1]; k++) {
      const next = outward.nodes[k];
      if (k === outward.ofSeat[own] || next === 0 || positions[next] > positions[other]) continue;
      if (next === other || (heads[next] < heads[other] && tails[next] > tails[other])) return false;
    }
    return true;
  }

  private isNotBefore(seat: number, node: number, own: number): boolean {
    const { heads, tails, positions, nodeOf, inward } = this.schedule;
    const other = nodeOf[seat];
    for (let k = inward.start[node]; k < inward.start[node + 1]; k++) {
      const prior = inward.nodes[k];
      if (k === inward.ofSeat[own] || positions[prior] < positions[other]) continue;
      if (prior === other || (heads[prior] > heads[other] && tails[prior] < tails[other])) return false;
    }
    return true;
  }

  /** Estimates moving the operation at one place of the block to another. */
  private tryShift(from: number, to: number): void {
    const { schedule, block, trial, trialHeads, ownHeads, ownTails, orderTabu, iteration } = this;
    const { heads, tails, nodeOf } = schedule;
    const { gaps, gapRows } = schedule.scheduling;
    const seat = block[from];
    const isForward = from < to;
    const low = isForward ? from : to;
    const high = isForward ? to : from;
    schedule.work += 6;
    const isSafe = isForward
      ? this.isNotAfter(block[to], nodeOf[seat], seat)
      : this.isNotBefore(block[to], nodeOf[seat], seat);
    if (!isSafe) return;
    schedule.work += 2 * (high - low + 1);
    let isTabu = false;
    let last = schedule.previous[block[low]];
    let length = last < 0 ? 0 : heads[nodeOf[last]];
    for (let k = low; k <= high; k++) {
      const source = k === to ? from : isForward ? k + 1 : k - 1;
      const own = block[source];
      if (this.isFrozen[gapRows[seat] + own]) return;
      if (own !== seat && orderTabu[isForward ? gapRows[own] + seat : gapRows[seat] + own] > iteration) isTabu = true;
      length = last < 0 ? ownHeads[source] : Math.max(ownHeads[source], length + gaps[gapRows[last] + own]);
      trial[k] = source;
      trialHeads[k] = length;
      last = own;
    }
    let estimate = -Infinity;
    last = schedule.next[block[high]];
    length = last < 0 ? 0 : tails[nodeOf[last]];
    for (let k = high; k >= low; k--) {
      const own = block[trial[k]];
      length = last < 0 ? ownTails[trial[k]] : Math.max(ownTails[trial[k]], length + gaps[gapRows[own] + last]);
      estimate = Math.max(estimate, trialHeads[k] + length);
      last = own;
    }
    if (!this.prefers(estimate, isTabu)) return;
    this.seat = this.target = seat;
    this.before = isForward ? block[to] : schedule.previous[block[to]];
    this.isForward = isForward;
  }

  private tryOtherMachines(node: number): void {
    const { schedule } = this;
    const { inward, outward, heads, tails, nodeOf, optionsOf, next, previous, scheduling } = schedule;
    const seat = schedule.chosen[node];
    const closed =
      previous[seat] < 0 || next[seat] < 0
        ? -Infinity
        : heads[nodeOf[previous[seat]]] + schedule.gap(previous[seat], next[seat]) + tails[nodeOf[next[seat]]];
    for (let k = optionsOf.start[node]; k < optionsOf.start[node + 1]; k++) {
      const target = optionsOf.items[k];
      if (target === seat) continue;
      schedule.choose(target);
      const head = inward.longest(node, inward.ofSeat[seat], heads, scheduling.earliest[node]);
      const tail = outward.longest(node, outward.ofSeat[seat], tails, node === this.sink ? 0 : -Infinity);
      const isTabu = this.seatTabu[target] > this.iteration;
      let after = schedule.firsts[scheduling.machineOf[target]];
      for (let before = -1; ; before = after, after = next[after]) {
        const start = before < 0 ? head : Math.max(head, heads[nodeOf[before]] + schedule.gap(before, target));
        const rest = after < 0 ? tail : Math.max(tail, schedule.gap(target, after) + tails[nodeOf[after]]);
        const estimate = Math.max(closed, start + rest);
        schedule.work += 3;
        if (
          estimate <= this.estimate + TOLERANCE &&
          (before < 0 || this.isNotAfter(before, node, seat)) &&
          (after < 0 || this.isNotBefore(after, node, seat)) &&
          this.prefers(estimate, isTabu)
        ) {
          this.seat = seat;
          this.target = target;
          this.before = before;
        }
        if (after < 0 || (rest === tail && start > head)) break;
      }
      schedule.work += 12;
    }
    schedule.choose(seat);
  }

  /** Whether a move replaces the best so far. Equal ones, and tabu ones while there is no other, have equal chances. */
  private prefers(estimate: number, isTabu: boolean): boolean {
    const score = isTabu && estimate >= this.aspiration ? Infinity : estimate;
    if (score > this.estimate + TOLERANCE) return false;
    if (score < this.estimate - TOLERANCE) this.equals = 0;
    this.estimate = score;
    return ++this.equals === 1 || this.random.below(this.equals) === 0;
  }

  private apply(): void {
    const { schedule, seat, target, before, orderTabu } = this;
    const { next, previous } = schedule;
    const { gapRows } = schedule.scheduling;
    const until = this.iteration + SHORTEST_TENURE + this.random.below(TENURE_RANGE);
    if (target !== seat) this.seatTabu[seat] = until;
    else if (this.isForward)
      for (let passed = before; passed !== seat; passed = previous[passed]) orderTabu[gapRows[seat] + passed] = until;
    else {
      const first = before < 0 ? schedule.firsts[schedule.scheduling.machineOf[seat]] : next[before];
      for (let passed = first; passed !== seat; passed = next[passed]) orderTabu[gapRows[passed] + seat] = until;
    }
    schedule.move(seat, target, before);
  }
}
