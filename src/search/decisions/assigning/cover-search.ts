// Searches a covering: after a greedy cover, it walks among the selections that are cheaper than the best.
import type { Pausing } from "../../../model/pausing.js";
import { objectiveOf } from "../../../model/problem.js";
import type { Covering } from "../../../structure/covering.js";
import type { NormalForm } from "../../../structure/normal-form.js";
import { cutoffBelow } from "../../objective.js";
import type { Random } from "../../random.js";
import { CoverWalk } from "./cover-walk.js";
import { SideRows } from "./side-rows.js";
import { SteppedSearch } from "./stepped-search.js";

export class CoverSearch extends SteppedSearch {
  private readonly walker: CoverWalk;
  private readonly sideRows: SideRows;
  private readonly values: Float64Array;

  constructor(form: NormalForm, { holders, members, needs, sideRows }: Covering, random: Random) {
    super(form, random);
    const { cost, lower, upper } = form;
    this.walker = new CoverWalk(holders, members, needs, cost.map(Math.abs), this);
    this.values = cost.map((value, j) => (value < 0 ? upper[j] : lower[j]));
    this.sideRows = new SideRows(form, sideRows, this);
    this.sideRows.load(this.values);
    this.walker.onFlip = (set, sign) => {
      const change = sign * Math.sign(cost[set]);
      this.values[set] += change;
      this.sideRows.change(set, change);
    };
  }

  protected *search(): Pausing {
    const { form, walker, sideRows, values } = this;
    const base = objectiveOf(form, values);
    let waiting: Float64Array | undefined;
    let record = Infinity;
    for (let count = 1; walker.uncovered.size > 0; count++) {
      walker.takeOne();
      if (count % 64 === 0) yield;
    }
    for (;;) {
      if (this.takeMove())
        for (let j = 0; j < values.length; j++) if (Math.abs(values[j] - this.best[j]) > 0.5) walker.flip(j);
      record = Math.min(record, this.bestObjective);
      if (walker.uncovered.size === 0) {
        if (sideRows.violation === 0 && base + walker.cost < record) {
          record = base + walker.cost;
          waiting = values.slice();
          this.work += values.length / 8;
        }
        walker.dropOne();
      }
      if (waiting && this.isOfferDue) {
        this.offer(waiting);
        waiting = undefined;
      }
      const budget = record < Infinity ? cutoffBelow(form, record) - base : Infinity;
      for (let k = 0; k < 32 && walker.uncovered.size > 0; k++) walker.takeStep(budget);
      yield;
    }
  }
}
