// One thread's search of a problem with logic. An ordinary lane searches it lowered to rows, within a guess at the
// missing bounds that widens when it gets in the way. Where that can prove nothing, one thread also branches on the logic.
import type { LpAnswer, Task } from "../../lp/highs/job.js";
import type { Logic } from "../../model/logic.js";
import type { Pausing } from "../../model/pausing.js";
import { firstRadius } from "../../presolve/logic/lowering.js";
import type { NearMiss } from "../../search/search.js";
import type { Board } from "../board.js";
import { type Lane, type LaneSetup, stepLimitOf } from "../lane.js";
import { type LaneMaker, LoweredSearch } from "./lowered-search.js";
import { branchOnLogic } from "./proving.js";
import { StatedModel } from "./stated-model.js";

const WIDENING = 100;
/** A big M beyond this leaves its row too few digits. */
const LARGEST_RADIUS = 1e9;
/** The tree gets this much for each step or second of the lowered search. */
const TREE_SHARE = 0.3;
const TREE_WORK_PER_STEP = 5000;

export class LogicLane implements Lane {
  private search: LoweredSearch | undefined;
  private readonly tree: Pausing;
  private hasTree: boolean;
  private earlierSteps = 0;
  private treeSteps = 0;
  private treeSeconds = 0;
  private earlierMiss: NearMiss | undefined;
  private readonly began = performance.now();

  constructor(
    private readonly setup: LaneSetup,
    private readonly board: Board,
    private readonly logic: Logic,
    private readonly makeLane: LaneMaker,
  ) {
    this.hasTree = setup.settings.engine !== "classic" && setup.index === setup.count - 1;
    this.tree = branchOnLogic(board, logic, setup.settings.feasTolerance, (work) => {
      this.treeSteps += Math.ceil(work / TREE_WORK_PER_STEP);
    });
  }

  get steps(): number {
    return Math.min(stepLimitOf(this.setup), this.earlierSteps + this.treeSteps + (this.search?.lane.steps ?? 0));
  }

  *run(): Task {
    let answer: LpAnswer | undefined;
    let running: LoweredSearch | undefined;
    let hasEnded = false;
    while (this.steps < stepLimitOf(this.setup)) {
      const search = this.currentSearch();
      if (search !== running || search.isSpent) answer = undefined;
      hasEnded = search.isSpent || (hasEnded && search === running);
      running = search;
      if (!answer && this.hasTree && (hasEnded || this.isTreeDue(search))) {
        this.branch();
        yield;
      } else if (hasEnded) return;
      else {
        const slice = search.task.next(answer);
        hasEnded = slice.done === true;
        answer = yield slice.value || undefined;
      }
    }
    this.flush();
    this.search?.exchange();
  }

  flush(): void {
    this.search?.lane.flush();
  }

  nearMiss(): NearMiss | undefined {
    const latest = this.search?.nearMiss();
    return latest && latest.violatedRows <= (this.earlierMiss?.violatedRows ?? Infinity) ? latest : this.earlierMiss;
  }

  private get seconds(): number {
    return this.setup.clock?.seconds ?? (performance.now() - this.began) / 1000;
  }

  /** All lanes climb the same radii, and follow the one that is furthest, so that they can share their findings. */
  private currentSearch(): LoweredSearch {
    const { board, setup } = this;
    let { search } = this;
    if (!search || search.stated.isOutdated) search = this.begin(firstRadius(board.problem, setup.warmStart));
    for (const finding of board.findings.splice(0)) {
      if (finding.kind !== "lowered" || finding.isLoose !== search.stated.isLoose) continue;
      if (finding.radius > search.radius) search = this.begin(finding.radius);
      if (finding.radius === search.radius) search.take(finding);
    }
    search.exchange();
    if (search.stated.isOutdated) return this.currentSearch();
    if (!search.isCramped || search.radius >= LARGEST_RADIUS || board.ledger.status === "unbounded") return search;
    search = this.begin(WIDENING * search.radius);
    search.share({});
    search.exchange();
    return search;
  }

  private begin(radius: number): LoweredSearch {
    const { board, setup } = this;
    const { stepLimit, timeLimit, feasTolerance } = setup.settings;
    this.flush();
    if (!board.ledger.best) this.earlierMiss = this.nearMiss();
    const settings = {
      ...setup.settings,
      stepLimit: stepLimit && Math.max(1, stepLimit - this.steps),
      timeLimit: stepLimit ? timeLimit : Math.max(0, timeLimit - this.seconds),
    };
    this.earlierSteps += this.search?.lane.steps ?? 0;
    const stated = new StatedModel(board, this.logic, feasTolerance);
    this.search?.scope.end();
    this.search = new LoweredSearch(stated, radius, { ...setup, settings }, this.makeLane);
    return this.search;
  }

  /** Under a step limit the clock is not looked at, so that the same seed takes the same path. */
  private isTreeDue(search: LoweredSearch): boolean {
    if (search.isBelieved && !search.isDoubtful) return false;
    if (this.setup.settings.stepLimit) return this.treeSteps < TREE_SHARE * (this.steps - this.treeSteps);
    return this.treeSeconds < TREE_SHARE * (this.seconds - this.treeSeconds);
  }

  private branch(): void {
    const began = this.seconds;
    this.hasTree = !this.tree.next().done;
    this.treeSeconds += this.seconds - began;
  }
}
