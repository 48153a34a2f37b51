// The switches and levels of an assignment, which its search holds still while it places the groups. It asks for a
// better solution by closing a resource or lowering a level.
import { sortedIndices } from "../../../model/indices.js";
import type { Assignment } from "../../../structure/assignment.js";
import { lengthOf } from "../../../structure/choices.js";
import type { NormalForm } from "../../../structure/normal-form.js";
import { SLACK } from "../ledger.js";
import { activitiesOf, type Effort } from "./stepped-search.js";

export class Resources {
  /** The rows that hold switches and levels alone: those that break symmetry, for one. */
  private readonly isOwnRow: Uint8Array;
  /** By level: the least change that is worth asking for; 0 if any is. */
  private readonly grains: Float64Array;

  constructor(
    private readonly form: NormalForm,
    private readonly assignment: Assignment,
    private readonly held: Float64Array,
    private readonly effort: Effort,
  ) {
    const { start, index } = form.columns;
    const counts = new Int32Array(form.rowCount);
    for (const j of assignment.switches) for (let k = start[j]; k < start[j + 1]; k++) counts[index[k]]++;
    this.isOwnRow = new Uint8Array(form.rowCount);
    for (let row = 0; row < counts.length; row++) if (counts[row] === lengthOf(form.rows, row)) this.isOwnRow[row] = 1;
    this.grains = Float64Array.from(assignment.levels, (j) => (this.takesWholeValues(j) ? 1 : 0));
  }

  private takesWholeValues(level: number): boolean {
    const { rows, columns, isInteger, rowUpper } = this.form;
    for (let c = columns.start[level]; !isInteger[level] && c < columns.start[level + 1]; c++) {
      const row = columns.index[c];
      const terms = [rowUpper[row], ...rows.value.subarray(rows.start[row], rows.start[row + 1])];
      if (!terms.every((term) => Number.isInteger(term / columns.value[c]))) return false;
    }
    return true;
  }

  /** Opens every switch that its own rows allow, and raises each level until no row can pass it. */
  openAll(): void {
    const { form, held } = this;
    const { switches, openValues, levels, choices } = this.assignment;
    const { rows, columns, cost } = form;
    for (const j of switches) held[j] = 1 - openValues[j];
    this.flip(
      Float64Array.from(switches, (j) => Math.abs(cost[j]) * (1 + this.effort.random.float())),
      Infinity,
      true,
    );
    const activity = activitiesOf(form, held);
    for (const j of levels) {
      let rise = -Infinity;
      for (let c = columns.start[j]; c < columns.start[j + 1]; c++) {
        const row = columns.index[c];
        if (columns.value[c] * cost[j] > 0) continue;
        let most = activity[row] - form.rowUpper[row];
        for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
          const option = choices.optionOf[rows.index[k]];
          if (option >= 0) most += Math.max(0, rows.value[k] * choices.signs[option]);
        }
        rise = Math.max(rise, Math.ceil(most / Math.abs(columns.value[c])));
      }
      if (rise > -Infinity) this.setLevel(j, held[j] + Math.sign(cost[j]) * rise);
    }
  }

  private setLevel(level: number, value: number): boolean {
    const before = this.held[level];
    this.held[level] = Math.max(this.form.lower[level], Math.min(this.form.upper[level], value));
    return this.held[level] !== before;
  }

  holdAt(values: Float64Array): void {
    for (const j of this.assignment.switches) this.held[j] = Math.round(values[j]);
    for (const j of this.assignment.levels) this.held[j] = this.form.isInteger[j] ? Math.round(values[j]) : values[j];
  }

  /** By option: how late its switch should be opened. Cheap ones with many options come first, as the rows allow. */
  openingRanks(): Float64Array {
    const { switches, switchOf } = this.assignment;
    const keys = new Float64Array(switches.length);
    for (const place of switchOf) if (place >= 0) keys[place]++;
    const saved = this.held.slice();
    const ranks = new Float64Array(switches.length);
    const closed = this.flip(
      keys.map((count, place) => count / Math.abs(this.form.cost[switches[place]])),
      Infinity,
      false,
    );
    for (const [turn, place] of closed.entries()) ranks[place] = closed.length - turn;
    this.held.set(saved);
    return Float64Array.from(switchOf, (place) => (place < 0 ? 0 : ranks[place]));
  }

  /** Asks for `stride` steps less than is held, by what `chosen` uses least. False if there is nothing to ask for. */
  lower(stride: number, chosen: Int32Array, isRetry: boolean): boolean {
    const { form, held } = this;
    const { switches, switchOf, levels, openValues } = this.assignment;
    const { random } = this.effort;
    const pick = random.below(levels.length + (switches.length > 0 ? 1 : 0));
    if (pick < levels.length) {
      const j = levels[pick];
      const grain = this.grains[pick] || 1e-4 * Math.abs(held[j]) || 1e-4;
      // A level of many grains would take long to come down by doubling from one.
      const step = grain * Math.max(stride, Math.floor((0.02 * (stride - 1) * Math.abs(held[j])) / grain));
      return this.setLevel(j, held[j] - Math.sign(form.cost[j]) * step);
    }
    const uses = new Float64Array(switches.length);
    for (const option of chosen) if (switchOf[option] >= 0) uses[switchOf[option]]++;
    const price = (place: number): number => Math.abs(form.cost[switches[place]]);
    const noise = isRetry ? 3 : 0.1;
    const closed = this.flip(
      uses.map((count, place) => ((count + 0.1) * (1 + noise * random.float())) / price(place)),
      stride,
      false,
    );
    // Where resources differ in cost, cheaper ones may take the place of a dear one.
    let saving = closed.reduce((sum, place) => sum + price(place), 0);
    for (let tries = isRetry ? random.below(switches.length) : 0; tries > 0; tries--) {
      const place = random.below(switches.length);
      if (held[switches[place]] === openValues[switches[place]] || price(place) >= saving - SLACK) continue;
      held[switches[place]] = openValues[switches[place]];
      saving -= price(place);
    }
    return closed.length > 0;
  }

  /** Opens or closes up to `count` switches, those with the least keys first. Returns their places, in order. */
  private flip(keys: Float64Array, count: number, opens: boolean): number[] {
    const { form, held, isOwnRow } = this;
    const { switches, openValues } = this.assignment;
    const { rows, columns } = form;
    const activity = activitiesOf(form, held);
    const blocked = new Map<number, number>();
    const flipped: number[] = [];
    const stack = Array.from(sortedIndices(keys)).reverse();
    this.effort.work += form.variableCount + form.rowCount;
    for (let place = stack.pop(); place !== undefined && flipped.length < count; place = stack.pop()) {
      const j = switches[place];
      const change = (opens ? openValues[j] : 1 - openValues[j]) - held[j];
      if (change === 0) continue;
      const entries: number[] = [];
      for (let c = columns.start[j]; c < columns.start[j + 1]; c++) if (isOwnRow[columns.index[c]]) entries.push(c);
      this.effort.work += lengthOf(columns, j);
      const breaks = (c: number): boolean => {
        const step = columns.value[c] * change;
        return step > 0 && activity[columns.index[c]] + step > form.rowUpper[columns.index[c]] + SLACK;
      };
      if (entries.some(breaks)) {
        blocked.set(j, place);
        continue;
      }
      held[j] += change;
      flipped.push(place);
      for (const c of entries) {
        const row = columns.index[c];
        activity[row] += columns.value[c] * change;
        for (let k = rows.start[row]; k < rows.start[row + 1] && columns.value[c] * change < 0; k++) {
          const waiting = blocked.get(rows.index[k]);
          if (waiting !== undefined) stack.push(waiting);
          blocked.delete(rows.index[k]);
        }
      }
    }
    return flipped;
  }
}
