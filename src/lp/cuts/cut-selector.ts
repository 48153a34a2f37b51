// Picks, of the cuts that a round has found, the deepest that differ from each other.
import { sortedIndices } from "../../model/indices.js";
import type { Int } from "../../model/int.js";
import type { CutList } from "./cut-list.js";

/** Cuts at a smaller angle than this do much the same work, and each slows every later iteration. */
const MOST_COSINE = 0.5;

export class CutSelector {
  work = 0.0;
  /** By variable, its last entry in the cuts chosen, or -1. */
  private readonly lastEntry: Int32Array;

  constructor(variableCount: Int) {
    this.lastEntry = new Int32Array(variableCount).fill(-1);
  }

  /** Up to a number of cuts and of their entries. */
  select(found: CutList, values: Float64Array, mostCuts: Int, mostEntries: Int, chosen: CutList): void {
    const { lastEntry } = this;
    const { start, index, value, norm } = found;
    const keys = new Float64Array(found.count);
    for (let cut = 0; cut < found.count; cut++)
      keys[cut] = -found.efficacy(cut, values) / Math.sqrt(1 + found.length(cut) / 100);
    const ranked = sortedIndices(keys);
    this.work += 30 * found.count + start[found.count];
    const room = Math.min(mostEntries, start[found.count]);
    // By entry of a chosen cut: the cut, and the entry before it of the same variable.
    const cutOf = new Int32Array(room);
    const previous = new Int32Array(room);
    const products = new Float64Array(Math.min(mostCuts, found.count));
    chosen.clear();
    for (let rank = 0, entries = 0; rank < Math.min(ranked.length, 4 * mostCuts) && chosen.count < mostCuts; rank++) {
      const cut = ranked[rank];
      if (entries + found.length(cut) > room) continue;
      for (let k = start[cut]; k < start[cut + 1]; k++) {
        for (let entry = lastEntry[index[k]]; entry >= 0; entry = previous[entry], this.work++)
          products[cutOf[entry]] += chosen.value[entry] * value[k];
      }
      let isParallel = false;
      for (let other = 0; other < chosen.count; other++) {
        isParallel ||= products[other] >= MOST_COSINE * norm[cut] * chosen.norm[other];
        products[other] = 0;
      }
      this.work += 2 * found.length(cut) + (chosen.count >> 1);
      if (isParallel) continue;
      for (let k = start[cut]; k < start[cut + 1]; k++, entries++) {
        cutOf[entries] = chosen.count;
        previous[entries] = lastEntry[index[k]];
        lastEntry[index[k]] = entries;
      }
      chosen.copy(found, cut);
    }
    for (let k = 0; k < chosen.start[chosen.count]; k++) lastEntry[chosen.index[k]] = -1;
  }
}
