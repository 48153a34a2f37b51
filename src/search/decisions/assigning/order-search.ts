// Simulated annealing over an order of items, which a decoder turns into a solution. Moves shift an item along the
// order, exchange two, or rotate three.
import type { Pausing } from "../../../model/pausing.js";
import type { NormalForm } from "../../../structure/normal-form.js";
import type { Random } from "../../random.js";
import { coolingLength, drawExponential, HeatLadder } from "./heat.js";
import { type Effort, randomOrder, SteppedSearch, swap } from "./stepped-search.js";

export interface Decoder {
  /** By item, those that must come before it. Every order that is decoded keeps to this. */
  readonly predecessors: readonly (readonly number[])[];
  /** The variables that `values` leaves for their rows to settle. */
  readonly followers: Int32Array;
  /** Of the order decoded last; 0 if that is feasible. */
  readonly violation: number;
  /** The cost of an order that agrees with the last one before position `from`. */
  decode(order: Int32Array, from: number): number;
  /** Of the order decoded last. */
  values(): Float64Array;
  orderOf(values: Float64Array): Int32Array;
}

export class OrderSearch extends SteppedSearch {
  private readonly decoder: Decoder;
  private readonly order: Int32Array;
  private readonly trial: Int32Array;
  private readonly record: Int32Array;
  private readonly isFree: boolean;
  private cost = 0.5;
  private violation = 0.5;
  private recordCost = Infinity;
  private isOffered = true;
  /** The first position at which `order` may differ from what was decoded last. */
  private staleFrom = 0;

  constructor(form: NormalForm, random: Random, createDecoder: (effort: Effort) => Decoder) {
    super(form, random);
    this.decoder = createDecoder(this);
    const { predecessors } = this.decoder;
    this.isFree = predecessors.every((list) => list.length === 0);
    this.order = new Int32Array(predecessors.length);
    this.trial = this.order.slice();
    this.record = this.order.slice();
  }

  protected *search(): Pausing {
    const { order, random } = this;
    const ladder = new HeatLadder(random);
    this.moveTo(randomOrder(order.length, random));
    const trials = 100 * order.length;
    const refused: number[] = [];
    for (let trial = 0; trial < trials; trial++) {
      const rise = this.tryMove(0);
      if (rise > 0 && rise < Infinity && 2 * trial > trials) refused.push(rise);
      yield;
    }
    const heat = Float64Array.from(refused).sort()[Math.floor(0.15 * refused.length)] ?? 1;
    for (let round = 0; ; round++) {
      if (this.takeMove()) this.moveTo(this.decoder.orderOf(this.best));
      const length = 3 * trials * coolingLength(round);
      let temperature = 0.7 * heat * ladder.next();
      let least = Infinity;
      for (let trial = 0, decay = 0.1 ** (1 / length); trial < length; trial++, temperature *= decay) {
        this.tryMove(temperature * drawExponential(random));
        if (this.violation === 0 && 2 * trial > length) least = Math.min(least, this.cost);
        yield;
      }
      ladder.report(least);
    }
  }

  /** Takes the order nearest to `wanted` in which every item follows its predecessors. */
  private moveTo(wanted: Int32Array): void {
    const { order, decoder } = this;
    const isSeen = new Uint8Array(order.length);
    const stack = Array.from(wanted).reverse();
    for (let size = 0, item = stack.pop(); item !== undefined; item = stack.pop()) {
      if (item < 0) order[size++] = ~item;
      else if (!isSeen[item]) {
        isSeen[item] = 1;
        stack.push(~item, ...decoder.predecessors[item]);
      }
    }
    this.cost = decoder.decode(order, 0);
    this.violation = decoder.violation;
    this.staleFrom = order.length;
    this.note();
  }

  /** Takes a random move that lessens the violation, or leaves it and costs at most `allowance`. Returns its rise. */
  private tryMove(allowance: number): number {
    const { order, trial, decoder } = this;
    if (!this.isOffered && this.isOfferDue) this.offerRecord();
    trial.set(order);
    this.work += 10 + order.length / 8;
    const from = this.perturb();
    if (from < 0) return 0;
    const cost = decoder.decode(trial, Math.min(from, this.staleFrom));
    // Now and then a worse violation is let through, so that the search cannot be trapped before it is feasible.
    const isRepairing =
      this.violation > 0 && (decoder.violation < this.violation || this.random.below(20 * order.length) === 0);
    const rise = decoder.violation > this.violation ? Infinity : cost - this.cost;
    this.staleFrom = from;
    if (rise > allowance && !isRepairing) return rise;
    order.set(trial);
    this.cost = cost;
    this.violation = decoder.violation;
    this.staleFrom = order.length;
    this.note();
    return 0;
  }

  /** Changes `trial`, and returns the first position that has changed, or -1. */
  private perturb(): number {
    const { trial, random } = this;
    const { predecessors } = this.decoder;
    const first = random.below(trial.length);
    const second = random.below(trial.length);
    const item = trial[first];
    const kind = this.isFree ? random.below(10) : 0;
    if (first === second) return -1;
    if (kind >= 7) {
      const third = kind === 9 ? random.below(trial.length) : second;
      swap(trial, first, second);
      if (third !== first) swap(trial, second, third);
      return Math.min(first, second, third);
    }
    const step = second > first ? 1 : -1;
    let place = first;
    for (; place !== second; place += step) {
      const passed = trial[place + step];
      if (!this.isFree && (step > 0 ? predecessors[passed].includes(item) : predecessors[item].includes(passed))) break;
      trial[place] = passed;
    }
    trial[place] = item;
    return place === first ? -1 : Math.min(first, place);
  }

  private note(): void {
    if (this.violation > 0 || this.cost >= this.recordCost) return;
    this.recordCost = this.cost;
    this.record.set(this.order);
    this.isOffered = false;
  }

  private offerRecord(): void {
    this.decoder.decode(this.record, 0);
    this.staleFrom = 0;
    this.isOffered = true;
    this.offer(this.decoder.values(), this.decoder.followers);
  }
}
