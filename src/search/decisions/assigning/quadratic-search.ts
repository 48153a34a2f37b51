// Tabu search for a matching with quadratic costs, after Taillard: each step takes the best exchange of two groups'
// slots. Deltas come from each option's cost beside the chosen ones, and a cached term for each pair of groups.
import type { Pausing } from "../../../model/pausing.js";
import { lengthOf, readChoices, writeChoices } from "../../../structure/choices.js";
import type { NormalForm } from "../../../structure/normal-form.js";
import { valueAt } from "../../../structure/pairs.js";
import type { QuadraticMatching } from "../../../structure/quadratic.js";
import type { Random } from "../../random.js";
import { SideRows } from "./side-rows.js";
import { randomOrder, SteppedSearch, swap, valuesNearZero } from "./stepped-search.js";

/** Steps for each slot without a gain, after which the search shakes its record and starts from there. */
const PATIENCE = 20;
/** The share of the slots that a shake exchanges at most. */
const MOST_SHAKEN = 0.4;

/** Works on a square of cells, `group * size + slot`. Spare slots are held by groups that have no options. */
export class QuadraticSearch extends SteppedSearch {
  /** Of the present matching, but for a constant. */
  cost = 0.5;
  readonly slots: Int32Array;
  private readonly size: number;
  private readonly optionAt: Int32Array;
  /** The cell of each entry of the pair costs. */
  private readonly entryCells: Int32Array;
  /** By cell: its own cost, with its pair costs to all chosen cells. */
  private readonly costs: Float64Array;
  /** At `first * size + second`: the pair costs that an exchange's four cells count wrongly. */
  private readonly corrections: Float64Array;
  private readonly leftAt: Float64Array;
  private readonly sideRows: SideRows;
  private iteration = 0.5;

  constructor(
    form: NormalForm,
    private readonly quadratic: QuadraticMatching,
    random: Random,
  ) {
    super(form, random);
    const { slotCount: size, slotOf, optionAt, choices } = quadratic.matching;
    this.size = size;
    this.slots = randomOrder(size, random);
    this.optionAt = new Int32Array(size * size).fill(-1);
    this.optionAt.set(optionAt);
    this.entryCells = quadratic.pairCosts.index.map((option) => choices.groupOf[option] * size + slotOf[option]);
    this.costs = new Float64Array(size * size);
    this.corrections = new Float64Array(size * size);
    this.leftAt = new Float64Array(size * size);
    this.sideRows = new SideRows(form, quadratic.sideRows, this);
  }

  protected *search(): Pausing {
    const { size, slots, random, sideRows } = this;
    const record = slots.slice();
    let recordCost = Infinity;
    let isOffered = true;
    for (;;) {
      if (this.takeMove()) this.takeBest();
      else if (recordCost < Infinity) {
        slots.set(record);
        for (let count = 2 + random.below(MOST_SHAKEN * size); count > 0; count--)
          swap(slots, random.below(size), random.below(size));
      }
      this.load();
      const tenure = size * 2 ** (-3 * random.float());
      let least = Infinity;
      for (let idle = 0; idle < PATIENCE * size; idle++) {
        if (sideRows.violation === 0 && this.cost < least - 1e-10 * Math.abs(this.cost)) {
          least = this.cost;
          idle = 0;
          if (least < recordCost - 1e-10 * Math.abs(least)) {
            recordCost = least;
            record.set(slots);
            isOffered = false;
          }
        }
        if (!isOffered && this.isOfferDue) {
          this.offerSlots(record);
          isOffered = true;
        }
        this.takeStep(tenure, least);
        yield;
      }
    }
  }

  private takeBest(): void {
    const { choices, slotOf } = this.quadratic.matching;
    const { slots } = this;
    for (const [group, option] of readChoices(choices, this.best).entries())
      swap(slots, group, slots.indexOf(slotOf[option]));
  }

  private valuesOf(slots: Int32Array): Float64Array {
    const { matching, tied } = this.quadratic;
    const { groupCount, groupOf } = matching.choices;
    const chosen = slots.slice(0, groupCount).map((slot, group) => this.optionAt[group * this.size + slot]);
    const values = valuesNearZero(this.form);
    writeChoices(
      matching.choices,
      chosen.filter((option) => option >= 0),
      values,
    );
    const isChosen = (option: number): boolean => chosen[groupOf[option]] === option;
    for (let k = 0; k < tied.length; k += 3) values[tied[k]] = isChosen(tied[k + 1]) && isChosen(tied[k + 2]) ? 1 : 0;
    return values;
  }

  private offerSlots(slots: Int32Array): void {
    this.offer(this.valuesOf(slots), this.quadratic.followers);
  }

  /** Computes all that is cached from `slots`. */
  load(): void {
    const { size, slots, optionAt, costs } = this;
    const { pairCosts, matching } = this.quadratic;
    const own = this.quadratic.costs;
    // A missing option costs more than any exchange can save.
    let forbidden = 1;
    if (matching.optionAt.includes(-1))
      for (const list of [own, pairCosts.value]) for (const value of list) forbidden += Math.abs(value);
    for (let cell = 0; cell < costs.length; cell++) {
      costs[cell] = optionAt[cell] >= 0 ? own[optionAt[cell]] : cell < matching.optionAt.length ? forbidden : 0;
    }
    this.cost = 0;
    for (let group = 0; group < size; group++) this.apply(group * size + slots[group], 1);
    for (let group = 0; group < size; group++) this.correct(group);
    this.leftAt.fill(-Infinity);
    if (this.sideRows.count > 0) this.sideRows.load(this.valuesOf(slots));
  }

  private apply(cell: number, sign: number): void {
    const { costs, entryCells } = this;
    const { pairCosts } = this.quadratic;
    const { start, value } = pairCosts;
    const option = this.optionAt[cell];
    this.cost += sign * costs[cell];
    if (option < 0) return;
    for (let k = start[option], end = start[option + 1]; k < end; k++) costs[entryCells[k]] += sign * value[k];
    this.work += lengthOf(pairCosts, option) / 4;
  }

  private pairCost(first: number, second: number): number {
    const { optionAt } = this;
    return optionAt[first] < 0 || optionAt[second] < 0
      ? 0
      : valueAt(this.quadratic.pairCosts, optionAt[first], optionAt[second]);
  }

  private correct(group: number): void {
    const { size, slots, corrections } = this;
    for (let other = 0; other < size; other++) {
      const now = this.pairCost(group * size + slots[group], other * size + slots[other]);
      const then = this.pairCost(group * size + slots[other], other * size + slots[group]);
      corrections[group * size + other] = corrections[other * size + group] = now + then;
    }
    this.work += 12 * size;
  }

  delta(first: number, second: number): number {
    const { size, slots, costs } = this;
    const gain = costs[first * size + slots[first]] + costs[second * size + slots[second]];
    const loss = costs[first * size + slots[second]] + costs[second * size + slots[first]];
    return loss - gain + this.corrections[first * size + second];
  }

  /** An exchange is tabu if both groups would return to slots that they left lately, unless it gets below `least`. */
  private takeStep(tenure: number, least: number): void {
    const { size, slots, leftAt, sideRows } = this;
    const since = this.iteration++ - 2 - tenure * (0.5 + this.random.float());
    const { groupCount } = this.quadratic.matching.choices;
    const isRepairing = sideRows.violation > 0;
    let bestFirst = -1;
    let bestSecond = -1;
    let bestDelta = Infinity;
    let bestViolation = Infinity;
    for (let first = 0; first < groupCount; first++) {
      for (let second = first + 1; second < size; second++) {
        const delta = this.delta(first, second);
        if (delta >= bestDelta && bestViolation === 0) continue;
        const isTabu = leftAt[first * size + slots[second]] > since && leftAt[second * size + slots[first]] > since;
        if (isTabu && (isRepairing || this.cost + delta >= least - 1e-10 * Math.abs(least))) continue;
        const violation = sideRows.count > 0 ? this.violationAfter(first, second) : 0;
        if (violation > bestViolation + 1e-9 || (violation > bestViolation - 1e-9 && delta >= bestDelta)) continue;
        bestFirst = first;
        bestSecond = second;
        bestDelta = delta;
        bestViolation = violation;
      }
    }
    this.work += (groupCount * size) / 2;
    if (bestFirst >= 0) this.exchange(bestFirst, bestSecond);
  }

  private violationAfter(first: number, second: number): number {
    this.tellSideRows(first, second, 1);
    const { violation } = this.sideRows;
    this.tellSideRows(first, second, -1);
    return violation;
  }

  private tellSideRows(first: number, second: number, sign: number): void {
    const { variables, signs } = this.quadratic.matching.choices;
    for (let corner = 0; corner < 4; corner++) {
      const option = this.optionAt[(corner & 1 ? first : second) * this.size + this.slots[corner & 2 ? first : second]];
      if (option >= 0) this.sideRows.change(variables[option], signs[option] * (corner % 3 === 0 ? -sign : sign));
    }
  }

  private exchange(first: number, second: number): void {
    const { size, slots } = this;
    this.tellSideRows(first, second, 1);
    this.leftAt[first * size + slots[first]] = this.leftAt[second * size + slots[second]] = this.iteration;
    this.apply(first * size + slots[first], -1);
    this.apply(second * size + slots[second], -1);
    swap(slots, first, second);
    this.apply(first * size + slots[first], 1);
    this.apply(second * size + slots[second], 1);
    this.correct(first);
    this.correct(second);
  }
}
