// The problem that some of a lane's techniques search, with all that they share: the incumbent in its variables, the
// pool, starts that wait for repair, and the way back through postsolve to the gate and the ledger.
import { Scope } from "../../kernels/scope.js";
import { isFeasible } from "../../model/check.js";
import { inUsualShape, objectiveOf, type Problem, sizeOf } from "../../model/problem.js";
import { type Presolved, pointWithin } from "../../presolve/presolve.js";
import { postsolve } from "../../presolve/undo.js";
import { type Claim, judge } from "../../proof/claim.js";
import type { Finish } from "../../proof/ledger.js";
import { looseProblem, strictProblem } from "../../proof/tolerance.js";
import { leastGain, typicalCost } from "../../search/objective.js";
import type { Random } from "../../search/random.js";
import type { NearMiss, Solution } from "../../search/search.js";
import type { Context, Relaxation, Start } from "../../techniques/context.js";
import type { Board } from "../board.js";
import type { Finding } from "../findings.js";
import { type LaneSetup, SLICE_WORK } from "../lane.js";
import type { Meter } from "./meter.js";
import { Pool } from "./pool.js";

const MOST_WAITING_STARTS = 4;
/** In typical costs. Without it, round-off about an objective of zero would look like the greatest progress. */
const LEAST_SCALE = 1e-3;

/** What all contexts of a lane have in common. */
export interface LaneState {
  readonly setup: LaneSetup;
  readonly board: Board;
  readonly meter: Meter;
  readonly random: Random;
  /** By technique: submits what it has found since it last did. */
  readonly heldBack: Map<string, () => void>;
}

export class LaneContext implements Context {
  readonly size: number;
  readonly tolerance: number;
  readonly slice: number;
  readonly given: LaneContext;
  readonly starts: Start[] = [];
  heavyStart: Start | undefined;
  nearMiss: NearMiss | undefined;
  relaxation: Relaxation | undefined;
  treePoint: Float64Array | undefined;
  lacksMechanism = false;
  /** Whether other lanes have this same problem, and so can use its points. */
  isShared = false;
  private readonly rivals: Pool;
  private incumbent: Solution | undefined;
  private pooledIncumbent: Solution | undefined;
  private seenOnBoard: Solution | undefined;

  private constructor(
    private readonly state: LaneState,
    readonly problem: Problem,
    readonly isLoose: boolean,
    private readonly presolved?: Presolved,
    given?: LaneContext,
  ) {
    const { feasTolerance } = state.setup.settings;
    this.tolerance = isLoose ? feasTolerance / 1000 : Math.min(feasTolerance, 1e-6) / 2;
    this.size = sizeOf(problem);
    this.slice = Math.min(SLICE_WORK, 5000 + 30 * this.size);
    this.given = given ?? this;
    this.rivals = new Pool(problem);
  }

  /** The user's problem, with the tolerance written into its rows if it is known to have no solution otherwise. */
  static ofGiven(state: LaneState): LaneContext {
    const { problem, ledger } = state.board;
    const { feasTolerance } = state.setup.settings;
    const searched = (ledger.needsTolerance ? looseProblem : strictProblem)(problem, feasTolerance) ?? problem;
    return new LaneContext(state, searched, ledger.needsTolerance);
  }

  /** `presolved` must be made from the given problem. */
  reduced(presolved: Presolved): LaneContext {
    return new LaneContext(this.state, inUsualShape(presolved.problem), this.isLoose, presolved, this.given);
  }

  get random(): Random {
    return this.state.random;
  }

  get lane(): number {
    return this.state.setup.index;
  }

  get settings(): LaneSetup["settings"] {
    return this.state.setup.settings;
  }

  get hooks(): LaneSetup["hooks"] {
    return this.state.setup.hooks;
  }

  get warmStart(): Float64Array | undefined {
    const { warmStart } = this.state.setup;
    return warmStart && this.fromUser(warmStart);
  }

  get seconds(): number {
    return this.state.meter.seconds;
  }

  get secondsLeft(): number {
    return this.state.meter.secondsLeft;
  }

  get stepsLeft(): number {
    return this.state.meter.stepsLeft;
  }

  get hasSolution(): boolean {
    return this.state.board.ledger.best !== undefined;
  }

  get objective(): number {
    return this.state.board.objective;
  }

  get exactObjective(): number {
    return this.state.board.ledger.standard?.objective ?? Infinity;
  }

  get isPolished(): boolean {
    return this.state.board.ledger.best?.finish === "vertex";
  }

  get bound(): number {
    return this.state.board.ledger.bound;
  }

  get best(): Solution | undefined {
    const { best } = this.state.board.ledger;
    if (best && best !== this.seenOnBoard) {
      this.seenOnBoard = best;
      const values = this.fromUser(best.values);
      this.incumbent = { values, objective: this.presolved ? objectiveOf(this.problem, values) : best.objective };
    }
    return this.incumbent;
  }

  get pool(): readonly Solution[] {
    const { best } = this;
    if (best && best !== this.pooledIncumbent) this.rivals.add(best);
    this.pooledIncumbent = best;
    return this.rivals.solutions;
  }

  count(work: number, steps: number): void {
    this.state.meter.count(work, steps);
  }

  submit(values: Float64Array, technique: string): boolean {
    const objective = objectiveOf(this.problem, values);
    this.count(this.problem.variableCount, 0);
    if (objective < this.objective - leastGain(this.objective)) return this.offer(values, technique, undefined);
    this.count(2 * this.size, 0);
    if (!isFeasible(this.problem, values, this.tolerance)) return false;
    const rival = { values: values.slice(), objective };
    if (this.rivals.add(rival)) this.share({ kind: "rival", values: rival.values, isLoose: this.isLoose });
    return true;
  }

  submitVertex(values: Float64Array, technique: string): boolean {
    const objective = objectiveOf(this.problem, values);
    const isNews = objective < this.exactObjective + 1e-6 * (1 + Math.abs(objective));
    return isNews ? this.offer(values, technique, "vertex") : this.submit(values, technique);
  }

  acceptLeaning(incumbent: Solution): void {
    const { board } = this.state;
    const { best } = board.ledger;
    if (best && incumbent === this.best)
      board.publish({ kind: "solution", solution: { ...best, finish: "exact" }, technique: "" });
  }

  onEnd(key: string, submit: () => void): void {
    const scope = Scope.running;
    this.state.heldBack.set(key, () => {
      if (!scope?.hasEnded) submit();
    });
  }

  suggestStart(values: Float64Array, technique: string): void {
    if (this.starts.push({ values, technique }) > MOST_WAITING_STARTS) this.starts.shift();
  }

  noteNearMiss(violatedRows: number, values: () => Float64Array): void {
    const before = this.nearMiss?.violatedRows ?? Infinity;
    if (!(violatedRows > 0 && violatedRows < before)) return;
    this.nearMiss = { violatedRows, values: values() };
    const { meter } = this.state;
    meter.earn(meter.noteNearMiss(violatedRows));
    this.share({ kind: "nearMiss", nearMiss: this.nearMiss, isLoose: this.isLoose });
  }

  shareRelaxation(relaxation: Relaxation): void {
    this.relaxation = relaxation;
    this.share({ kind: "relaxation", relaxation, isLoose: this.isLoose });
  }

  shareTreePoint(values: Float64Array): void {
    this.treePoint = values;
    this.share({ kind: "treePoint", values, isLoose: this.isLoose });
  }

  shareLackOfMechanism(): void {
    this.lacksMechanism = true;
    this.state.board.announce({ kind: "finding", finding: { kind: "noMechanism", isLoose: this.isLoose } });
  }

  describeStructure(line: string): void {
    this.state.board.announce({ kind: "structure", line });
  }

  claim(claim: Claim): void {
    const { presolved, isLoose, state } = this;
    if (presolved?.hasRay) return;
    let judged = judge(claim, this.problem);
    if (!judged) return;
    if (presolved && judged.kind === "bound") judged = { ...judged, duals: undefined };
    if (presolved && judged.kind === "ray") judged = { ...judged, ray: undefined };
    if (judged.kind === "bound" && judged.bound === Infinity) {
      const isFinal = isLoose || !looseProblem(state.board.problem, this.settings.feasTolerance);
      if (isFinal) judged = { kind: "infeasible", evidence: judged.evidence };
    }
    state.board.publish({ kind: "claim", claim: judged, isLoose });
  }

  noteProofProgress(share: number): void {
    this.state.meter.proofProgress += share;
  }

  /** Takes a point that another lane has found. */
  take(finding: Finding): void {
    if (finding.kind === "relaxation") this.relaxation = finding.relaxation;
    else if (finding.kind === "treePoint") this.treePoint = finding.values;
    else if (finding.kind === "noMechanism") this.given.lacksMechanism = true;
    else if (finding.kind === "rival") {
      this.rivals.add({ values: finding.values, objective: objectiveOf(this.problem, finding.values) });
    } else if (
      finding.kind === "nearMiss" &&
      finding.nearMiss.violatedRows < (this.nearMiss?.violatedRows ?? Infinity)
    ) {
      this.nearMiss = finding.nearMiss;
      this.state.meter.noteNearMiss(finding.nearMiss.violatedRows);
    }
  }

  toUser(values: Float64Array): Float64Array {
    return this.presolved ? postsolve(this.presolved.undo, values) : values.slice();
  }

  private fromUser(userValues: Float64Array): Float64Array {
    return this.presolved ? pointWithin(this.presolved, userValues) : userValues;
  }

  private offer(values: Float64Array, technique: string, finish: Finish | undefined): boolean {
    const { board, meter } = this.state;
    const before = board.objective;
    this.count(3 * this.given.size, 0);
    if (!board.offer(this.toUser(values), technique, finish)) return false;
    const after = board.objective;
    const scale = Math.max(Math.abs(before), Math.abs(after), LEAST_SCALE * typicalCost(board.problem));
    if (after < before - leastGain(before) && before < Infinity) meter.earn((before - after) / scale, technique);
    return true;
  }

  private share(finding: Finding): void {
    if (this.isShared && this.state.setup.count > 1) this.state.board.announce({ kind: "finding", finding });
  }
}
