// Cuts that hold for the whole problem, kept because checking one costs far less than finding it again. One that has
// long not been violated is forgotten.
import type { Cut } from "./cut.js";

const MOST_IDLE_CHECKS = 10;
const LEAST_EFFICACY = 1e-4;

export class CutPool {
  work = 0;
  private entries: { readonly cut: Cut; idleChecks: number }[] = [];

  add(cuts: readonly Cut[]): void {
    for (const cut of cuts) this.entries.push({ cut, idleChecks: 0 });
  }

  /** Each with its efficacy at this point. */
  violatedBy(values: Float64Array): Cut[] {
    const violated: Cut[] = [];
    for (const entry of this.entries) {
      const { index, value, side, norm } = entry.cut;
      let activity = 0;
      for (let k = 0; k < index.length; k++) activity += value[k] * values[index[k]];
      this.work += 8 + index.length;
      const efficacy = (activity - side) / norm;
      if (efficacy > LEAST_EFFICACY) violated.push({ index, value, side, norm, efficacy });
      entry.idleChecks = efficacy > -LEAST_EFFICACY ? 0 : entry.idleChecks + 1;
    }
    this.entries = this.entries.filter(({ idleChecks }) => idleChecks < MOST_IDLE_CHECKS);
    return violated;
  }
}
