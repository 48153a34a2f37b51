// Decodes an order of tasks into a time-indexed schedule by serial generation: each task in turn takes its earliest
// start that follows its predecessors and fits what the earlier ones have left.
import type { Assignment } from "../../../structure/assignment.js";
import { readChoices, writeChoices } from "../../../structure/choices.js";
import type { NormalForm } from "../../../structure/normal-form.js";
import type { Precedence, Timetable } from "../../../structure/timetable.js";
import { SLACK } from "../ledger.js";
import type { Decoder } from "./order-search.js";
import { type Effort, valuesNearZero } from "./stepped-search.js";

export class TimetableDecoder implements Decoder {
  readonly predecessors: number[][];
  readonly followers: Int32Array;
  violation = 0.5;
  private readonly waits: Precedence[][];
  private readonly rooms: Float64Array;
  /** By group, and by position in the order decoded last. A task that fits nowhere loads nothing, and is -1 there. */
  private readonly chosen: Int32Array;
  private readonly placed: Int32Array;
  private readonly costBefore: Float64Array;
  private readonly levelBefore: Float64Array;
  private readonly missesBefore: Int32Array;
  /** By option: where in its column the row is that last had no room for it, which is the first to try. */
  private readonly blockers: Int32Array;

  constructor(
    private readonly form: NormalForm,
    private readonly assignment: Assignment,
    private readonly timetable: Timetable,
    private readonly effort: Effort,
  ) {
    const { groupCount, start } = assignment.choices;
    this.waits = Array.from({ length: groupCount }, () => []);
    for (const precedence of timetable.precedences) this.waits[precedence.after].push(precedence);
    this.predecessors = this.waits.map((list) => list.map(({ before }) => before));
    this.followers = Int32Array.from([...assignment.followers, ...assignment.levels]);
    this.rooms = timetable.capacities.map((capacity) => capacity + SLACK / 2);
    this.chosen = start.slice(0, groupCount);
    this.placed = new Int32Array(groupCount).fill(-1);
    this.costBefore = new Float64Array(groupCount + 1);
    this.levelBefore = new Float64Array(groupCount + 1);
    this.missesBefore = new Int32Array(groupCount + 1);
    this.blockers = timetable.loads.start.slice();
  }

  decode(order: Int32Array, from: number): number {
    const { placed, costBefore, levelBefore, missesBefore } = this;
    const { byTime, costs, levelCosts } = this.timetable;
    const { start } = this.assignment.choices;
    for (let position = from; position < order.length; position++)
      if (placed[position] >= 0) this.load(placed[position], -1);
    for (let position = from; position < order.length; position++) {
      const group = order[position];
      const fitting = this.earliestFit(group);
      const option = fitting < 0 ? byTime[start[group + 1] - 1] : fitting;
      if (fitting >= 0) this.load(option, 1);
      placed[position] = fitting;
      this.chosen[group] = option;
      costBefore[position + 1] = costBefore[position] + costs[option];
      levelBefore[position + 1] = Math.max(levelBefore[position], levelCosts[option]);
      missesBefore[position + 1] = missesBefore[position] + (fitting < 0 ? 1 : 0);
    }
    this.violation = missesBefore[order.length];
    return costBefore[order.length] + levelBefore[order.length];
  }

  private earliestFit(group: number): number {
    const { byTime, loads } = this.timetable;
    const { rooms, blockers } = this;
    const { start } = this.assignment.choices;
    const first = start[group];
    const end = start[group + 1];
    let place = first;
    const waits = this.waits[group];
    for (let w = 0; w < waits.length; w++) {
      const { before, ends, starts } = waits[w];
      const release = ends[this.chosen[before] - start[before]] - SLACK / 2;
      for (let high = end; place < high; ) {
        const middle = (place + high) >> 1;
        if (starts[byTime[middle] - first] < release) place = middle + 1;
        else high = middle;
      }
    }
    const begin = place;
    for (; place < end; place++) {
      const option = byTime[place];
      const last = loads.start[option + 1];
      if (blockers[option] < last && loads.value[blockers[option]] > rooms[loads.index[blockers[option]]]) continue;
      let k = loads.start[option];
      while (k < last && loads.value[k] <= rooms[loads.index[k]]) k++;
      this.effort.work += (k - loads.start[option]) / 2;
      if (k === last) break;
      blockers[option] = k;
    }
    this.effort.work += 6 + 5 * waits.length + 0.7 * (place - begin);
    return place < end ? byTime[place] : -1;
  }

  private load(option: number, sign: number): void {
    const { start, index, value } = this.timetable.loads;
    for (let k = start[option]; k < start[option + 1]; k++) this.rooms[index[k]] -= sign * value[k];
    this.effort.work += 1 + (start[option + 1] - start[option]) / 3;
  }

  values(): Float64Array {
    const values = valuesNearZero(this.form);
    writeChoices(this.assignment.choices, this.chosen, values);
    return values;
  }

  /** By how many start times each task has before its own, which is its time if all tasks may start at the first. */
  orderOf(values: Float64Array): Int32Array {
    const { choices } = this.assignment;
    const delays = readChoices(choices, values).map(
      (option, group) => this.timetable.byTime.indexOf(option, choices.start[group]) - choices.start[group],
    );
    return Int32Array.from(delays.keys()).sort((a, b) => delays[a] - delays[b]);
  }
}
