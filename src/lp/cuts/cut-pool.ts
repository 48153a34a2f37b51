// Cuts that hold for the whole problem, kept because checking one costs far less than finding it again. One that has
// long not been violated is forgotten.
import { grown } from "../../model/grow.js";
import type { Int } from "../../model/int.js";
import { CutList } from "./cut-list.js";

const MOST_IDLE_CHECKS = 10;
const LEAST_EFFICACY = 1e-4;

export class CutPool {
  work = 0.0;
  private cuts = new CutList();
  private spare = new CutList();
  private idleChecks = new Int32Array(64);

  /** The first `count` of them. */
  add(found: CutList, count: Int): void {
    const { cuts } = this;
    if (cuts.count + count > this.idleChecks.length) this.idleChecks = grown(this.idleChecks, cuts.count + count);
    for (let cut = 0; cut < count; cut++) {
      this.idleChecks[cuts.count] = 0;
      cuts.copy(found, cut);
    }
  }

  addViolatedTo(found: CutList, values: Float64Array): void {
    const { cuts, spare: kept, idleChecks } = this;
    kept.clear();
    for (let cut = 0; cut < cuts.count; cut++) {
      const efficacy = cuts.efficacy(cut, values);
      if (efficacy > LEAST_EFFICACY) found.copy(cuts, cut);
      idleChecks[kept.count] = efficacy > -LEAST_EFFICACY ? 0 : idleChecks[cut] + 1;
      if (idleChecks[kept.count] < MOST_IDLE_CHECKS) kept.copy(cuts, cut);
      this.work += 8 + 2 * cuts.length(cut);
    }
    this.cuts = kept;
    this.spare = cuts;
  }
}
