// An ordinary lane on the lowered problem, with a board of its own between it and the user's. Solutions cross in both
// directions. Its bounds cross only as far as the lowering is known to have lost no solution.
import { Scope, scoped } from "../../kernels/scope.js";
import type { Task } from "../../lp/highs/job.js";
import { findViolations } from "../../model/check.js";
import { type Problem, sizeOf } from "../../model/problem.js";
import { snapToDomains } from "../../model/snap.js";
import { lowerWithin, type Restriction } from "../../presolve/logic/lowering.js";
import { boxesBelowCutoff, withoutLogic } from "../../presolve/logic/relaxation.js";
import type { Box } from "../../proof/certificates.js";
import type { Claim, Evidence } from "../../proof/claim.js";
import type { CheckedSolution, Finish } from "../../proof/ledger.js";
import type { NearMiss } from "../../search/search.js";
import { Board, type News } from "../board.js";
import type { LoweredFinding } from "../findings.js";
import { type Lane, type LaneSetup, SLICE_WORK } from "../lane.js";
import type { StatedModel } from "./stated-model.js";

/** Asking whether the incumbent bears out the guessed bounds costs some passes, so it waits for the work of this many. */
const PASSES_BETWEEN_REVIEWS = 200;

export type LaneMaker = (setup: LaneSetup, board: Board) => Lane;

/** Cleans each candidate before it is checked, so that no leak through a big M passes for a solution. */
class LoweredBoard extends Board {
  constructor(
    lowered: Problem,
    private readonly stated: Problem,
    tolerance: number,
    announce: (news: News) => void,
  ) {
    super(lowered, tolerance, announce);
  }

  override check(values: Float64Array, finish?: Finish): CheckedSolution | undefined {
    snapToDomains(this.stated, values);
    return super.check(values, finish);
  }
}

export class LoweredSearch {
  readonly scope = Scope.inner();
  readonly lane: Lane;
  readonly task: Task;
  /** Set when round-off has kept the lane from a proof, or one of its solutions from the gate. */
  isDoubtful = false;
  private readonly lowered: Restriction;
  private readonly board: Board;
  private readonly isShared: boolean;
  private readonly bounds = new Map<Evidence, number>();
  private readonly crossed = new WeakSet<CheckedSolution>();
  /** Every stated solution below this objective is one of the lowered problem. */
  private completeBelow: number;
  private boxBelow: ((cutoff: number) => Box | undefined) | undefined;
  private reviewedObjective = Infinity;
  private slicesToReview = 0;
  private nearsGuess = false;

  constructor(
    readonly stated: StatedModel,
    readonly radius: number,
    setup: LaneSetup,
    makeLane: LaneMaker,
  ) {
    this.lowered = lowerWithin(stated.problem, stated.logic, radius);
    const { problem, guess, lift } = this.lowered;
    this.completeBelow = guess.lower.some(Number.isFinite) || guess.upper.some(Number.isFinite) ? -Infinity : Infinity;
    this.isShared = setup.count > 1;
    // What more of the tolerance is due is in the stated rows already.
    const feasTolerance = stated.isLoose ? stated.tolerance / 1000 : Math.min(stated.tolerance, 1e-6);
    this.board = new LoweredBoard(problem, stated.problem, feasTolerance, (news) => this.passOut(news));
    const warmStart = setup.warmStart && lift(setup.warmStart);
    this.lane = makeLane({ ...setup, problem, settings: { ...setup.settings, feasTolerance }, warmStart }, this.board);
    this.task = scoped(this.lane.run(), this.scope);
  }

  /** Whether its bounds say anything of the stated problem. */
  get isBelieved(): boolean {
    return this.completeBelow > -Infinity;
  }

  /** Whether the lowered problem has nothing more to give. */
  get isSpent(): boolean {
    const { status, needsTolerance } = this.board.ledger;
    return needsTolerance || (status !== "feasible" && status !== "unknown");
  }

  /** Whether a wider guess is likely to hold better solutions. */
  get isCramped(): boolean {
    return !this.isBelieved && (this.isSpent || this.nearsGuess);
  }

  /** Between two slices: takes in the incumbent, and passes on what has become believable. */
  exchange(): void {
    const { exact, best } = this.stated.board.ledger;
    if (exact) this.takeSolution(exact);
    if (best) this.takeSolution(best);
    if (!this.isBelieved && (this.isSpent || --this.slicesToReview < 0)) this.reviewGuess();
    const { status, ray } = this.board.ledger;
    if (status === "unbounded" && !this.isDoubtful) this.stated.claimUnbounded("certificate", ray);
  }

  /** From a lane with the same lowered problem. */
  take({ finding, claim }: LoweredFinding): void {
    if (finding) this.board.receive({ kind: "finding", finding });
    if (claim && this.board.receive({ kind: "claim", claim, isLoose: false })) this.noteClaim(claim);
  }

  /** Tells the other lanes. With nothing more to say, it only tells them to move on to this radius. */
  share(content: Pick<LoweredFinding, "finding" | "claim">): void {
    const { stated, radius } = this;
    const finding = { kind: "lowered", radius, isLoose: stated.isLoose, ...content } as const;
    if (this.isShared) stated.board.announce({ kind: "finding", finding });
  }

  /** With its violations counted as the model states them. */
  nearMiss(): NearMiss | undefined {
    const { board, tolerance } = this.stated;
    const values = this.lane.nearMiss()?.values.slice(0, board.problem.variableCount);
    if (!values) return undefined;
    snapToDomains(board.problem, values);
    return { values, violatedRows: findViolations(board.problem, values, tolerance).length };
  }

  private passOut(news: News): void {
    if (news.kind === "structure") this.stated.board.announce(news);
    else if (news.kind === "finding") this.share({ finding: news.finding });
    else if (news.kind === "solution") {
      const solution = this.stated.offer(news.solution.values, news.technique, news.solution.finish);
      if (solution) this.noteCrossing(solution);
      else this.isDoubtful = true;
    } else if (!news.isLoose) {
      this.share({ claim: news.claim });
      this.noteClaim(news.claim);
    }
  }

  private takeSolution(stated: CheckedSolution): void {
    if (this.crossed.has(stated)) return;
    this.noteCrossing(stated);
    const solution = this.board.check(this.lowered.lift(stated.values), stated.finish);
    if (solution) this.board.receive({ kind: "solution", solution, technique: "" });
  }

  private noteCrossing(solution: CheckedSolution): void {
    const { lower, upper } = this.lowered.guess;
    this.crossed.add(solution);
    if (this.isBelieved || solution !== this.stated.board.ledger.best) return;
    this.nearsGuess = solution.values.some((value, j) => value < 0.9 * lower[j] || value > 0.9 * upper[j]);
  }

  private noteClaim(claim: Claim): void {
    if (claim.kind === "unconfirmed") this.isDoubtful = true;
    if (claim.kind !== "bound" && claim.kind !== "infeasible") return;
    const bound = claim.kind === "bound" ? claim.bound : Infinity;
    this.bounds.set(claim.evidence, Math.max(bound, this.bounds.get(claim.evidence) ?? -Infinity));
    this.claimBounds();
  }

  private claimBounds(): void {
    if (!this.isBelieved) return;
    for (const [evidence, bound] of this.bounds) this.stated.claimBound(Math.min(bound, this.completeBelow), evidence);
  }

  /** The objective often bounds what the rows do not: all that beats the incumbent may lie within the guess. */
  private reviewGuess(): void {
    const { problem, logic, objective } = this.stated;
    if (objective >= this.reviewedObjective) return;
    this.reviewedObjective = objective;
    this.slicesToReview = (PASSES_BETWEEN_REVIEWS * sizeOf(problem)) / SLICE_WORK;
    this.boxBelow ??= boxesBelowCutoff(withoutLogic(problem, logic));
    const box = this.boxBelow(objective);
    const { lower, upper } = this.lowered.guess;
    if (box && lower.some((least, j) => box.lower[j] < least || box.upper[j] > upper[j])) return;
    this.completeBelow = objective;
    this.claimBounds();
  }
}
