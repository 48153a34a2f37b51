// One thread of the `local` and `auto` engines. It starts on the user's problem at once, moves to the presolved
// one when the first lane has made it, and lets its techniques take turns.
import type { LpAnswer, Task } from "../../lp/job.js";
import { SMALL_SIZE } from "../../model/problem.js";
import type { Presolved } from "../../presolve/presolve.js";
import { trivialBound } from "../../search/objective.js";
import { Random } from "../../search/random.js";
import type { NearMiss } from "../../search/search.js";
import type { Board } from "../board.js";
import { type Lane, type LaneSetup, seedOf, stepLimitOf } from "../lane.js";
import { Arena } from "./arena.js";
import { classicTechnique } from "./incumbent-searches.js";
import { localTechniques, openingTechniques } from "./local-techniques.js";
import { lpTechniques } from "./lp-techniques.js";
import { Meter, WORK_PER_SECOND } from "./meter.js";
import { presolveOn } from "./presolving.js";
import { Scheduler, type Technique } from "./scheduler.js";

const OPENING_WORK = 3e6;
const OPENING_PASSES = 14;
const LEAST_TURN_SECONDS = 0.004;

export class PortfolioLane implements Lane {
  private readonly meter: Meter;
  private readonly random: Random;
  private readonly unpresolved: Arena;
  /** It outlives the move to the presolved problem. */
  private readonly classic: Task;
  private arena: Arena;
  private scheduler = new Scheduler();
  private usingHighs: Technique[] = [];

  constructor(
    private readonly setup: LaneSetup,
    private readonly board: Board,
  ) {
    this.meter = new Meter(stepLimitOf(setup), setup.settings.timeLimit);
    this.random = new Random(seedOf(setup));
    this.unpresolved = new Arena(setup, board, this.meter, this.random, undefined);
    this.arena = this.unpresolved;
    this.classic = classicTechnique(this.unpresolved);
  }

  get steps(): number {
    return this.meter.steps;
  }

  *run(): Task {
    const { setup, board } = this;
    board.raiseBound(trivialBound(setup.problem));
    const presolving = { name: "presolve", share: () => (this.presolveIsDue() ? 200 : 0), task: this.presolve() };
    this.enlist([...(setup.index === 0 ? [presolving] : []), ...openingTechniques(this.arena, this.classic)]);
    while (this.meter.stepsLeft > 0) {
      this.takeFindings();
      const technique = this.scheduler.next();
      if (!technique) return;
      yield* this.turn(technique);
    }
  }

  flush(): void {
    for (const arena of new Set([this.unpresolved, this.arena])) for (const submit of arena.heldBack.values()) submit();
  }

  nearMiss(): NearMiss | undefined {
    const arena = this.arena.nearMiss ? this.arena : this.unpresolved;
    return arena.nearMiss && { ...arena.nearMiss, values: arena.toUser(arena.nearMiss.values) };
  }

  /** A lone lane first tries for a solution, and improves it a little, unless the problem is small. */
  private presolveIsDue(): boolean {
    const { size } = this.unpresolved;
    return size < SMALL_SIZE || this.setup.count > 1 || this.meter.work > OPENING_WORK + OPENING_PASSES * size;
  }

  private enlist(techniques: Technique[]): void {
    for (const technique of techniques) this.scheduler.add(technique);
  }

  private *turn(technique: Technique): Task {
    const { meter, arena, scheduler } = this;
    const share = technique.share();
    const [began, gainBefore] = [meter.seconds, meter.gain];
    const length = LEAST_TURN_SECONDS + Math.min(began / 200, 0.05) + (4 * arena.size) / WORK_PER_SECOND;
    let answer: LpAnswer | undefined;
    for (;;) {
      const slice = technique.task.next(answer);
      if (slice.done) scheduler.remove(technique);
      if (slice.done) break;
      const call = slice.value;
      answer = yield call && { ...call, job: meter.limit(call.job) };
      if (answer?.status === "unavailable") {
        for (const other of this.usingHighs) scheduler.remove(other);
        return;
      }
      if (call) meter.countJob(call.job, answer);
      else if (meter.stepsLeft <= 0 || technique.share() === 0) break;
      else if (meter.seconds - began >= length && !technique.holdsTurn?.()) break;
    }
    scheduler.record(technique, share, meter.seconds - began, meter.gain - gainBefore);
  }

  private *presolve(): Task {
    const finding = { kind: "presolved", presolved: yield* presolveOn(this.setup, this.board, this.meter) } as const;
    this.board.findings.push(finding);
    this.board.announce({ kind: "finding", finding });
    yield;
  }

  private takeFindings(): void {
    for (const finding of this.board.findings.splice(0)) {
      if (finding.kind === "relaxation") this.arena.relaxation = finding.relaxation;
      else this.moveToPresolved(finding.presolved);
    }
  }

  private moveToPresolved(presolved: Presolved | undefined): void {
    const arena = new Arena(this.setup, this.board, this.meter, this.random, presolved);
    this.arena = arena;
    this.scheduler = new Scheduler();
    arena.raiseBound(trivialBound(arena.problem));
    if (presolved?.problem.variableCount === 0) {
      // If this ends the solve, so much the better; a badly scaled problem still has to be searched.
      arena.submit(new Float64Array(0), "presolve");
      this.moveToPresolved(undefined);
      return;
    }
    if (this.setup.settings.engine === "auto") this.usingHighs = lpTechniques(arena, this.unpresolved);
    this.enlist([...localTechniques(arena, this.classic), ...this.usingHighs]);
  }
}
