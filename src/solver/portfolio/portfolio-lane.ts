// One thread of the `local` and `auto` engines. It starts on the user's problem at once, moves to the presolved one when
// a lane has made it, and lets the techniques take the turns that the scheduler gives them.
import { Scope, scoped } from "../../kernels/scope.js";
import { withoutSmallComponents } from "../../lp/components.js";
import type { LpAnswer, Task } from "../../lp/highs/job.js";
import { type Presolved, presolve } from "../../presolve/presolve.js";
import { trivialBound } from "../../proof/claim.js";
import { Random } from "../../search/random.js";
import type { NearMiss } from "../../search/search.js";
import { countingPasses, WORK_PER_SECOND } from "../../techniques/shared/effort.js";
import { TECHNIQUES } from "../../techniques/table.js";
import type { Activity, Technique } from "../../techniques/technique.js";
import type { Board } from "../board.js";
import type { TurnRecord } from "../findings.js";
import { type Lane, type LaneSetup, seedOf, stepLimitOf } from "../lane.js";
import { LaneContext, type LaneState } from "./lane-context.js";
import { Meter } from "./meter.js";
import { checkNames, isAllowed, isOwn, opensWithWalks } from "./roles.js";
import { type Arm, Scheduler } from "./scheduler.js";
import { settleIfEasy } from "./small-problems.js";

const LEAST_TURN_SECONDS = 0.004;
const SECONDS_BETWEEN_RECORDS = 0.05;
/** What a technique's first turn spends on compiling it, or on loading HiGHS. */
const COMPILING_SECONDS = 0.02;
const LOADING_HIGHS_SECONDS = 0.1;
/** A lane with less than this share of its worker is crowded. */
const CROWDED_SHARE = 1 / 3;
const MOST_OPENING_SECONDS = 0.3;
const OVERTIME_PASSES = 100;
/** What a technique that seeks briefly mostly needs for a first solution. */
const BRIEF_SECONDS = 0.25;
const BRIEF_PASSES = 50;

interface Member extends Arm {
  readonly technique: Technique;
  readonly task: Task;
  readonly scope: Scope;
  /** How much longer than usual its turn may be just now. */
  overtime(): number;
}

export class PortfolioLane implements Lane {
  private readonly state: LaneState;
  private readonly scheduler = new Scheduler<Member>();
  private given: LaneContext | undefined;
  private latest: LaneContext | undefined;
  /** Those that stay on the user's problem. */
  private staying: Member[] = [];
  private members: Member[] = [];
  private unsharedTurns: TurnRecord[] = [];
  private nextRecords = 0;
  private hadSolution = false;

  constructor(setup: LaneSetup, board: Board) {
    const meter = new Meter(stepLimitOf(setup), setup.settings.timeLimit, setup.clock);
    this.state = { setup, board, meter, random: new Random(seedOf(setup)), heldBack: new Map() };
  }

  get steps(): number {
    return this.state.meter.steps;
  }

  /** Among many solves, structure and presolve could use up all of a lane's time. It first walks for a solution. */
  private get isCrowdedOpening(): boolean {
    const { setup, board, meter } = this.state;
    if (board.ledger.best || setup.settings.stepLimit > 0 || (setup.clock?.share ?? 1) >= CROWDED_SHARE) return false;
    return meter.seconds < Math.min(meter.secondsLeft, MOST_OPENING_SECONDS);
  }

  *run(): Task {
    const { setup, board, meter } = this.state;
    checkNames(setup.without ?? []);
    if (setup.startsDirectly) yield* settleIfEasy(this.state);
    while (meter.stepsLeft > 0) {
      if (this.given?.isLoose !== board.ledger.needsTolerance) this.begin();
      this.takeFindings();
      if (!this.hadSolution && board.ledger.best) this.scheduler.noteFirstSolution();
      this.hadSolution = board.ledger.best !== undefined;
      const member = this.scheduler.next();
      if (!member) return;
      yield* this.turn(member);
    }
  }

  flush(): void {
    for (const submit of this.state.heldBack.values()) submit();
  }

  nearMiss(): NearMiss | undefined {
    const context = this.latest?.nearMiss ? this.latest : this.given;
    return context?.nearMiss && { ...context.nearMiss, values: context.toUser(context.nearMiss.values) };
  }

  private begin(): void {
    const given = LaneContext.ofGiven(this.state);
    this.given = this.latest = given;
    given.claim(trivialBound(given.problem));
    const presolving: Technique = {
      name: "presolve",
      family: "any",
      problem: "given",
      isSingle: true,
      passes: opensWithWalks(this.state.setup) ? 15 : 1,
      start: () => ({ task: this.presolve(given), isUrgent: () => true }),
    };
    this.staying = this.startAll([presolving, ...techniquesOn("given")], given);
    this.enlist([...this.staying, ...this.startAll(techniquesOn("latest"), given, true)]);
  }

  private enlist(members: Member[]): void {
    for (const member of this.members) if (!members.includes(member)) member.scope.end();
    this.members = members;
    this.scheduler.enlist(members);
  }

  private startAll(techniques: readonly Technique[], context: LaneContext, isOpening = false): Member[] {
    const { setup } = this.state;
    return techniques.flatMap((technique) => {
      const activity: Activity | undefined = isAllowed(technique, setup) ? technique.start(context) : undefined;
      if (!activity) return [];
      const scope = Scope.inner();
      const { task, isReady = () => true, isUrgent = () => false, isAmidRound = () => false } = activity;
      const setUp = technique.needsHighs ? LOADING_HIGHS_SECONDS : COMPILING_SECONDS;
      const cost = setUp + (technique.passes * context.size) / WORK_PER_SECOND;
      // Cheap techniques are worth more tries. Less so for a first solution, which any one of them may alone find.
      const prior = (): number => technique.passes ** (context.hasSolution ? -0.5 : -0.15);
      return {
        name: technique.name,
        isOwn: isOwn(technique, setup) || (isOpening && opensWithWalks(setup)),
        isCumulative: () => activity.isCumulative?.() ?? false,
        cost,
        seekingSeconds: technique.seeksBriefly
          ? BRIEF_SECONDS + (BRIEF_PASSES * context.size) / WORK_PER_SECOND
          : Infinity,
        prior,
        isReady,
        isUrgent: () => (this.isCrowdedOpening ? isOpening && technique.family !== "lp" : isUrgent()),
        overtime: () => (isAmidRound() ? overtimeIn(context) : 0),
        technique,
        task: scoped(task, scope),
        scope,
      };
    });
  }

  /** An LP is left as it is, because its duals could not be mapped back. */
  private *presolve(given: LaneContext): Task {
    const isLp = !given.problem.isInteger.includes(1);
    const reduced = isLp ? undefined : yield* countingPasses(given, presolve(given.problem, given.tolerance));
    const presolved = reduced && (yield* countingPasses(given, withoutSmallComponents(reduced)));
    if (!isLp && !presolved) given.claim({ kind: "bound", bound: Infinity, evidence: "deduction" });
    if (presolved?.hasRay) given.claim({ kind: "ray", evidence: "deduction" });
    this.state.board.publish({ kind: "finding", finding: { kind: "presolved", presolved, isLoose: given.isLoose } });
  }

  private takeFindings(): void {
    for (const finding of this.state.board.findings.splice(0)) {
      if (finding.isLoose !== this.given?.isLoose) continue;
      if (finding.kind === "presolved") this.moveToPresolved(this.given, finding.presolved);
      else if (finding.kind === "turns") for (const turn of finding.turns) this.scheduler.learn(turn);
      else this.latest?.take(finding);
    }
  }

  private moveToPresolved(given: LaneContext, presolved: Presolved | undefined): void {
    let context = presolved ? given.reduced(presolved) : given;
    if (context !== given && context.problem.variableCount === 0) {
      // If this ends the solve, so much the better; if the gate refuses the point, the problem is searched as given.
      if (context.submitVertex(new Float64Array(0), "presolve")) context.claim(trivialBound(context.problem));
      context = given;
    }
    context.isShared = true;
    context.claim(trivialBound(context.problem));
    this.flush();
    this.latest = context;
    this.staying = this.staying.filter(({ scope }) => !scope.hasEnded);
    const moved = this.startAll([...techniquesOn("latest"), ...techniquesOn("presolved")], context);
    this.enlist([...this.staying, ...moved]);
  }

  private *turn(member: Member): Task {
    const { meter } = this.state;
    const began = meter.seconds;
    const size = this.latest?.size ?? 0;
    const length = LEAST_TURN_SECONDS + Math.min(began / 200, 0.05) + (4 * size) / WORK_PER_SECOND;
    let answer: LpAnswer | undefined;
    // A turn in which nothing is done must still bring the step limit nearer.
    meter.count(1000, 1);
    for (;;) {
      const slice = member.task.next(answer);
      if (slice.done) {
        this.scheduler.remove((other) => other === member);
        yield;
        break;
      }
      const call = slice.value;
      answer = yield call && { ...call, job: meter.limit(call.job) };
      if (answer?.status === "unavailable") {
        this.scheduler.remove(({ technique }) => technique.needsHighs === true);
        break;
      }
      if (call) meter.countJob(call.job, answer);
      else meter.count(100, 0);
      const isOver = meter.seconds - began >= length + member.overtime();
      if (!call && (meter.stepsLeft <= 0 || !member.isReady() || isOver)) break;
    }
    this.settleTurn(member.name, meter.seconds - began);
  }

  /** Progress under another technique's name is from a start that it made, and so counts for it too. */
  private settleTurn(technique: string, seconds: number): void {
    const { meter, board, setup } = this.state;
    // Squared, because a proof that creeps will never end, while any gain on the objective counts.
    const turns = [{ technique, seconds, reward: Math.min(1, meter.proofProgress) ** 2 }];
    meter.proofProgress = 0;
    for (const [maker, reward] of meter.earnings) {
      turns[0].reward += reward;
      if (maker !== undefined && maker !== technique) turns.push({ technique: maker, seconds: 0, reward: reward / 2 });
    }
    meter.earnings.clear();
    this.scheduler.charge(technique, seconds);
    for (const turn of turns) this.scheduler.learn(turn);
    if (setup.count === 1) return;
    this.unsharedTurns.push(...turns);
    if (meter.seconds < this.nextRecords) return;
    const isLoose = board.ledger.needsTolerance;
    board.announce({ kind: "finding", finding: { kind: "turns", turns: this.unsharedTurns, isLoose } });
    this.unsharedTurns = [];
    this.nextRecords = meter.seconds + SECONDS_BETWEEN_RECORDS;
  }
}

/** Sub-problems that wait side by side take much memory only on a large problem, and early turns must be short. */
function overtimeIn({ size, seconds }: LaneContext): number {
  return Math.min((OVERTIME_PASSES * size) / WORK_PER_SECOND, seconds / 4);
}

function techniquesOn(problem: Technique["problem"]): Technique[] {
  return TECHNIQUES.map(([technique]) => technique).filter((technique) => technique.problem === problem);
}
