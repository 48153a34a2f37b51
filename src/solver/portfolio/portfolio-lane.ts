// One thread of the `local` and `auto` engines. It starts on the user's problem at once, moves to the presolved
// one when the first lane has made it, and lets its techniques take turns.
import type { LpAnswer, Task } from "../../lp/job.js";
import { sizeOf } from "../../model/problem.js";
import { isWellScaled, type Presolved, presolve } from "../../presolve/presolve.js";
import { trivialBound } from "../../search/objective.js";
import { Random } from "../../search/random.js";
import type { NearMiss } from "../../search/search.js";
import type { Board } from "../board.js";
import { type Lane, type LaneSetup, seedOf, stepLimitOf } from "../lane.js";
import { Arena } from "./arena.js";
import { Meter, WORK_PER_SECOND } from "./meter.js";
import { Scheduler, type Technique } from "./scheduler.js";
import { localTechniques, lpTechniques, unpresolvedTechniques } from "./techniques.js";

const LEAST_TURN_SECONDS = 0.004;

export class PortfolioLane implements Lane {
  private readonly meter: Meter;
  private readonly random: Random;
  private readonly unpresolved: Arena;
  private arena: Arena;
  private scheduler = new Scheduler();
  private hasHighs = true;
  stats = new Map<string, number[]>();

  constructor(
    private readonly setup: LaneSetup,
    private readonly board: Board,
  ) {
    this.meter = new Meter(stepLimitOf(setup), setup.settings.timeLimit);
    this.random = new Random(seedOf(setup));
    this.unpresolved = new Arena(setup, board, this.meter, this.random, undefined);
    this.arena = this.unpresolved;
  }

  get steps(): number {
    return this.meter.steps;
  }

  *run(): Task {
    const { setup, board } = this;
    board.raiseBound(trivialBound(setup.problem));
    this.enlist(localTechniques(this.arena));
    if (setup.index === 0) this.scheduler.add({ name: "presolve", share: () => 20, task: this.presolve() });
    while (this.meter.stepsLeft > 0) {
      this.takeFindings();
      const technique = this.scheduler.next();
      if (!technique) return;
      yield* this.turn(technique);
    }
  }

  flush(): void {}

  nearMiss(): NearMiss | undefined {
    const arena = this.arena.nearMiss ? this.arena : this.unpresolved;
    return arena.nearMiss && { ...arena.nearMiss, values: arena.toUser(arena.nearMiss.values) };
  }

  private enlist(techniques: Technique[]): void {
    const only = globalThis.process?.env.ONLY?.split(",");
    for (const technique of techniques) {
      const share = (): number =>
        this.board.best && only ? (only.includes(technique.name) ? technique.share() : 0) : technique.share();
      this.scheduler.add({ ...technique, share });
    }
  }

  private *turn(technique: Technique): Task {
    const { meter, arena, scheduler } = this;
    const share = technique.share();
    const [began, gainBefore] = [meter.seconds, arena.gain];
    const length = LEAST_TURN_SECONDS + Math.min(began / 200, 0.05) + (4 * arena.size) / WORK_PER_SECOND;
    let answer: LpAnswer | undefined;
    for (;;) {
      const slice = technique.task.next(answer);
      if (slice.done) scheduler.remove(technique);
      if (slice.done) break;
      const call = slice.value;
      answer = yield call && { ...call, job: meter.limit(call.job) };
      if (answer?.status === "unavailable") this.hasHighs = false;
      if (call) meter.countJob(call.job, answer);
      else if (meter.seconds - began >= length || meter.stepsLeft <= 0) break;
      else if (technique.share() === 0) break;
    }
    scheduler.record(technique, share, meter.seconds - began, arena.gain - gainBefore);
    const s = this.stats.get(technique.name) ?? [0, 0];
    this.stats.set(technique.name, [s[0] + meter.seconds - began, s[1] + arena.gain - gainBefore]);
  }

  private *presolve(): Task {
    const { problem, settings } = this.setup;
    const reducing = presolve(problem, settings.feasTolerance);
    let slice = reducing.next();
    for (; !slice.done; slice = reducing.next()) {
      this.meter.count(3 * sizeOf(problem), 0);
      yield;
    }
    if (!slice.value && isWellScaled(problem)) this.board.prove("infeasible", Infinity);
    const finding = { kind: "presolved", presolved: slice.value } as const;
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
    if (presolved?.hasRay) arena.prove("unbounded");
    else arena.raiseBound(trivialBound(arena.problem));
    if (presolved?.problem.variableCount === 0) {
      // If this ends the solve, so much the better; a badly scaled problem still has to be searched.
      arena.submit(new Float64Array(0), "presolve");
      this.moveToPresolved(undefined);
      return;
    }
    this.enlist(localTechniques(arena));
    if (presolved) this.enlist(unpresolvedTechniques(this.unpresolved));
    if (this.setup.settings.engine === "auto") this.enlist(lpTechniques(arena, () => this.hasHighs));
  }
}
