import type { Task } from "../lp/job.js";
import { ClassicSearch } from "../search/classic/classic-search.js";
import type { NearMiss } from "../search/search.js";
import type { Board } from "./board.js";
import { type Lane, type LaneSetup, offerInterval, SLICE_WORK, seedOf, stepLimitOf } from "./lane.js";

/** The documented algorithm, alone. Several threads are independent seeds. */
export class ClassicLane implements Lane {
  private readonly search: ClassicSearch;
  private offered = Infinity;

  constructor(
    private readonly setup: LaneSetup,
    private readonly board: Board,
  ) {
    this.search = new ClassicSearch(setup.problem, { ...setup.settings, randomSeed: seedOf(setup) }, setup);
  }

  get steps(): number {
    return this.search.steps;
  }

  *run(): Task {
    const { search, setup } = this;
    const stepLimit = stepLimitOf(setup);
    // Callbacks take time that the work count does not see.
    const slice = setup.hooks ? SLICE_WORK / 50 : SLICE_WORK;
    let nextOffer = 0;
    while (!search.proof && search.steps < stepLimit) {
      search.run(slice, stepLimit - search.steps);
      if (search.bestObjective < this.offered && (search.work >= nextOffer || setup.hooks)) {
        this.flush();
        nextOffer = search.work + offerInterval(setup.problem);
      }
      if (!search.proof) yield;
    }
    this.flush();
    if (search.proof) this.board.prove(search.proof, search.bestObjective);
  }

  flush(): void {
    if (this.search.bestObjective >= this.offered) return;
    this.offered = this.search.bestObjective;
    this.board.offer(this.search.bestValues(), "classic");
  }

  nearMiss(): NearMiss {
    return this.search.nearMiss();
  }
}
