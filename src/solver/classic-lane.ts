import type { Task } from "../lp/highs/job.js";
import { objectiveOf, sizeOf } from "../model/problem.js";
import type { Claim } from "../proof/claim.js";
import { ClassicSearch } from "../search/classic/classic-search.js";
import type { NearMiss } from "../search/search.js";
import { offerInterval } from "../techniques/shared/effort.js";
import type { Board } from "./board.js";
import { type Lane, type LaneSetup, SLICE_WORK, seedOf, stepLimitOf } from "./lane.js";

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
        nextOffer = search.work + offerInterval(sizeOf(setup.problem));
      }
      if (!search.proof) yield;
    }
    this.flush();
    const claim = this.claim();
    if (claim) this.board.publish({ kind: "claim", claim, isLoose: false });
  }

  /** The search calls a point optimal when every variable is at its cheaper bound. */
  private claim(): Claim | undefined {
    const { search, board } = this;
    if (search.proof === "infeasible") return { kind: "infeasible", evidence: "deduction" };
    if (search.proof === "unbounded") return { kind: "ray", evidence: "deduction" };
    return (
      search.proof && { kind: "bound", bound: objectiveOf(board.problem, search.bestValues()), evidence: "deduction" }
    );
  }

  flush(): void {
    if (this.search.bestObjective >= this.offered) return;
    this.offered = this.search.bestObjective;
    // The classic engine has no LP to finish a solution with, so each stands as it is.
    this.board.offer(this.search.bestValues(), "classic", "exact");
  }

  nearMiss(): NearMiss {
    return this.search.nearMiss();
  }
}
