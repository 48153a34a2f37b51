// Kempe chains: a group takes another colour, those that it then conflicts with take its old one, and so on, so that
// no new conflict is left. A colour is a set of options that conflicts connect.
import type { Placement } from "./placement.js";

/** A longer chain mostly just exchanges the names of two colours. */
const LONGEST = 24;

export class KempeChain {
  private readonly colourOf: Int32Array;
  /** The options that the chain takes, and those that it leaves. */
  private readonly taken = new Int32Array(LONGEST);
  private readonly left = new Int32Array(LONGEST);
  private readonly movedIn: Float64Array;
  private chainCount = 0.5;

  constructor(private readonly placement: Placement) {
    const { start, index } = placement.restriction.conflicts;
    const colourOf = new Int32Array(placement.groupOf.length).fill(-1);
    for (let first = 0; first < colourOf.length; first++) {
      if (colourOf[first] >= 0) continue;
      colourOf[first] = first;
      const reached = [first];
      for (const option of reached) {
        for (let k = start[option]; k < start[option + 1]; k++) {
          if (colourOf[index[k]] < 0) reached.push(index[k]);
          colourOf[index[k]] = first;
        }
      }
    }
    this.colourOf = colourOf;
    this.movedIn = new Float64Array(placement.chosen.length);
    placement.effort.work += index.length;
  }

  /** Starts with the shift to `first`. Keeps a chain that changes the measure by less than `allowance`. */
  tryFrom(first: number, allowance: number): boolean {
    const { placement, taken, left } = this;
    const length = this.collect(first);
    let total = 0;
    for (let k = 0; k < length; k++) {
      total += placement.shiftDelta(left[k], taken[k]);
      placement.choose(taken[k]);
    }
    if (length > 0 && total < allowance) return true;
    for (let k = length - 1; k >= 0; k--) placement.choose(left[k]);
    return false;
  }

  /** Returns the chain's length; 0 if it is too long, or a group lacks the other colour. */
  private collect(first: number): number {
    const { placement, taken, left, movedIn, colourOf } = this;
    const { chosen, groupOf, effort } = placement;
    const { start, index } = placement.restriction.conflicts;
    const stamp = ++this.chainCount;
    taken[0] = first;
    left[0] = chosen[groupOf[first]];
    movedIn[groupOf[first]] = stamp;
    let length = 1;
    for (let next = 0; next < length; next++) {
      const option = taken[next];
      effort.work += start[option + 1] - start[option];
      for (let k = start[option]; k < start[option + 1]; k++) {
        const group = groupOf[index[k]];
        if (chosen[group] !== index[k] || movedIn[group] === stamp) continue;
        const other = this.optionIn(group, colourOf[left[next]]);
        if (other < 0 || other === index[k] || length === LONGEST) return 0;
        movedIn[group] = stamp;
        taken[length] = other;
        left[length++] = index[k];
      }
    }
    return length;
  }

  private optionIn(group: number, colour: number): number {
    const { start, items } = this.placement.restriction.allowed;
    this.placement.effort.work += start[group + 1] - start[group];
    for (let k = start[group]; k < start[group + 1]; k++) if (this.colourOf[items[k]] === colour) return items[k];
    return -1;
  }
}
