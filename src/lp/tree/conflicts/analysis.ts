// From a conflict to a nogood on integers: bounds give way to their reasons, latest first, until one of the last depth
// is left. Leaving a bound in is always sound, so one is left out only with room to spare for round-off.

import { grown } from "../../../model/grow.js";
import type { Int } from "../../../model/int.js";
import type { Problem } from "../../../model/problem.js";
import type { Pseudocosts } from "../pseudocosts.js";
import { BY_NOGOOD, type History, type Nogood, UNEXPLAINED } from "./history.js";
import type { NogoodPool } from "./nogood-pool.js";

/** Far above the propagator's tolerance, and above the round-off in a sum of this size. */
const ABSOLUTE_MARGIN = 1e-5;
const RELATIVE_MARGIN = 1e-9;

export class ConflictAnalysis {
  work = 0.0;
  /** By entry: the value that its bound is needed to have, or -Infinity. */
  private needs = new Float64Array(0);
  private neededCount = 0;
  private lastDepthCount = 0;
  private lastDepth = 0;
  /** The terms of an inequality that rest on a bound below the root: its entry, and the term's coefficient. */
  private readonly termEntries: Int32Array;
  private readonly termSizes: Float64Array;
  private termCount = 0;
  private readonly blamed: Int[] = [];

  constructor(
    private readonly problem: Problem,
    private readonly history: History,
    private readonly pool: NogoodPool,
    private readonly pseudocosts: Pseudocosts,
  ) {
    this.termEntries = new Int32Array(problem.variableCount);
    this.termSizes = new Float64Array(problem.variableCount);
  }

  /** `sign` is 1 if the row's upper side cannot be met, and -1 for its lower. */
  fromRow(row: Int, sign: number, longest: Int): Nogood | undefined {
    this.begin();
    this.blameRow(row, sign, this.history.size, -1, 0);
    return this.resolve(longest);
  }

  fromNogood(nogood: Nogood, longest: Int): Nogood | undefined {
    this.begin();
    this.blameNogood(nogood, -1);
    return this.resolve(longest);
  }

  /** The least of `Σ rates·x` within the present bounds is too high by `excess`. */
  fromProof(rates: Float64Array, excess: number, longest: Int): Nogood | undefined {
    const { latest, bounds } = this.history;
    this.begin();
    this.termCount = 0;
    let magnitude = 0.0;
    for (let j = 0; j < rates.length; j++) {
      if (rates[j] === 0) continue;
      const bound = rates[j] > 0 ? 2 * j : 2 * j + 1;
      if (this.addTerm(latest[bound], Math.abs(rates[j]))) magnitude += Math.abs(rates[j] * bounds[bound]);
    }
    this.work += 2 * rates.length;
    this.blameTerms((1 - 1e-6) * excess - RELATIVE_MARGIN * magnitude);
    return this.resolve(longest);
  }

  private begin(): void {
    const { size } = this.history;
    if (this.needs.length < size) this.needs = grown(this.needs, size).fill(-Infinity);
    this.neededCount = 0;
    this.blamed.length = 0;
    this.lastDepth = -1;
  }

  /** Undefined if it would have more than `longest` bounds, or one of a continuous variable. */
  private resolve(longest: Int): Nogood | undefined {
    const { history, needs } = this;
    const { raised, rows, depths } = history;
    const bounds: Int[] = [];
    const values: number[] = [];
    let isUsable = true;
    let entry = history.size - 1;
    for (; this.neededCount > 0; entry--) {
      const needed = needs[entry];
      if (needed === -Infinity) continue;
      if (depths[entry] !== this.lastDepth && bounds.length === 0) this.countDepthOf(entry);
      needs[entry] = -Infinity;
      this.neededCount--;
      const isLast = depths[entry] === this.lastDepth;
      if (isLast) this.lastDepthCount--;
      const bound = raised[entry];
      const isInteger = this.problem.isInteger[bound >> 1] === 1;
      if (!isUsable) continue;
      if (isInteger) this.blamed.push(bound);
      if (rows[entry] !== UNEXPLAINED && (!isInteger || (isLast && this.lastDepthCount > 0)))
        this.explain(entry, needed);
      else if (!isInteger || bounds.length === longest) isUsable = false;
      else if ((history.previous[entry] < 0 && history.latest[bound] === entry) || !bounds.includes(bound)) {
        bounds.push(bound);
        values.push(needed);
      }
    }
    this.work += 100 + history.size - entry + 20 * bounds.length;
    if (isUsable) this.pseudocosts.noteConflict(this.blamed);
    if (!isUsable) return undefined;
    const nogood: Nogood = { bounds, values, lastUse: 0, isDropped: false };
    return nogood;
  }

  private countDepthOf(last: Int): void {
    const { depths } = this.history;
    this.lastDepth = depths[last];
    this.lastDepthCount = 0;
    for (let entry = last; entry >= 0 && depths[entry] === this.lastDepth; entry--)
      if (this.needs[entry] > -Infinity) this.lastDepthCount++;
  }

  private explain(entry: Int, needed: number): void {
    const { raised, rows, nogoods } = this.history;
    const bound = raised[entry];
    if (rows[entry] === BY_NOGOOD) {
      this.blameNogood(nogoods[entry] as Nogood, bound ^ 1);
      return;
    }
    const { start, index, value } = this.problem.rows;
    let k = start[rows[entry]];
    while (index[k] !== bound >> 1) k++;
    this.blameRow(rows[entry], value[k] > 0 === ((bound & 1) === 1) ? 1 : -1, entry, bound, needed);
  }

  private blameNogood(nogood: Nogood, except: Int): void {
    const { bounds, values } = nogood;
    this.pool.noteUse(nogood);
    for (let k = 0; k < bounds.length; k++)
      if (bounds[k] !== except) this.need(this.history.entryOf(bounds[k], values[k]), values[k]);
    this.work += 6 * bounds.length;
  }

  /** Blames the bounds before `entry` under which the side takes `implied` to `needed`, or with -1 fails. */
  private blameRow(row: Int, sign: number, entry: Int, implied: Int, needed: number): void {
    const { problem } = this;
    const { start, index, value } = problem.rows;
    const { bounds, latest, previous, oldValues } = this.history;
    let excess = sign > 0 ? -problem.rowUpper[row] : problem.rowLower[row];
    let magnitude = Math.abs(excess);
    this.termCount = 0;
    for (let k = start[row]; k < start[row + 1]; k++) {
      const size = Math.abs(value[k]);
      const bound = sign * value[k] > 0 ? 2 * index[k] : 2 * index[k] + 1;
      let least = bounds[bound];
      if (bound === (implied ^ 1)) least = problem.isInteger[index[k]] - needed;
      else {
        let source = latest[bound];
        for (; source >= entry; source = previous[source]) least = oldValues[source];
        this.addTerm(source, size);
      }
      excess += size * least;
      magnitude += Math.abs(size * least);
    }
    this.work += 20 + 5 * (start[row + 1] - start[row]);
    this.blameTerms(excess - ABSOLUTE_MARGIN - RELATIVE_MARGIN * magnitude);
  }

  private addTerm(entry: Int, size: number): boolean {
    if (entry < 0 || this.history.depths[entry] === 0) return false;
    this.termEntries[this.termCount] = entry;
    this.termSizes[this.termCount++] = size;
    return true;
  }

  /** Spends `spare` on going back to earlier bounds: first where that costs little, so that many terms drop out. */
  private blameTerms(spare: number): void {
    const { termEntries, termSizes, termCount, needs } = this;
    const { values, oldValues, previous, depths, raised } = this.history;
    for (let share = termCount > 4 ? 1 / 64 : 1; share <= 1 && spare > 0; share *= 4) {
      const most = share * spare;
      for (let k = 0; k < termCount; k++) {
        let entry = termEntries[k];
        for (; entry >= 0 && depths[entry] > 0 && needs[entry] === -Infinity; entry = previous[entry]) {
          const rise = termSizes[k] * (values[entry] - oldValues[entry]);
          if (!(rise <= most && rise <= spare)) break;
          spare -= rise;
        }
        termEntries[k] = entry;
      }
      this.work += 4 * termCount;
    }
    for (let k = 0; k < termCount; k++) {
      const entry = termEntries[k];
      if (entry < 0 || depths[entry] === 0) continue;
      const mayWeaken = spare > termSizes[k] && this.problem.isInteger[raised[entry] >> 1] === 1;
      const mostSteps = Math.min(Math.ceil(values[entry] - oldValues[entry]) - 1, 1e6);
      const steps = mayWeaken ? Math.min(Math.floor(spare / termSizes[k]), mostSteps) : 0;
      spare -= steps * termSizes[k];
      this.need(entry, values[entry] - steps);
    }
  }

  private need(entry: Int, value: number): void {
    const { needs } = this;
    const { depths } = this.history;
    if (entry < 0 || depths[entry] === 0) return;
    if (needs[entry] === -Infinity) {
      this.neededCount++;
      if (depths[entry] === this.lastDepth) this.lastDepthCount++;
    }
    needs[entry] = Math.max(needs[entry], value);
  }
}
