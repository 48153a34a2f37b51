// The caller's side of a solve: it keeps the clock and the board, tells the listeners, decides when to stop and builds
// the outcome. Whatever happens to a worker, what is here is kept.
import { inUserSense } from "../model/frozen-model.js";
import { nearestInDomain } from "../model/problem.js";
import type { CheckedSolution } from "../proof/ledger.js";
import { optimalityMargin } from "../proof/optimality.js";
import { scalingWarning } from "../proof/scaling.js";
import type { NearMiss } from "../search/search.js";
import { Board, type News } from "./board.js";
import type { Improvement, Outcome, RunRequest, Statistics, StopReason } from "./run.js";

const PROGRESS_SECONDS = 0.1;

export class Tracker {
  stopReason: StopReason | undefined;
  steps = 0;
  waitSeconds = 0;
  readonly board: Board;
  private error: unknown;
  private structure: string | undefined;
  private nearMiss: NearMiss | undefined;
  private fewestViolated: number | undefined;
  private lastProgress = 0;
  private traced: CheckedSolution | undefined;
  private readonly trace: Improvement[] = [];
  private readonly warnings: string[] = [];
  private readonly began = performance.now();

  constructor(private readonly request: RunRequest) {
    this.board = new Board(request.model.problem, request.settings.feasTolerance, (news) => this.react(news));
    // A start callback may still change the warm start, and callbacks must see every solution.
    if (request.warmStart && !request.hooks?.callbacks) this.offer(this.startingPoint(), "warm start");
  }

  get seconds(): number {
    return (performance.now() - this.began) / 1000;
  }

  get secondsLeft(): number {
    return this.request.settings.timeLimit - this.seconds;
  }

  get hasSolution(): boolean {
    return this.board.ledger.best !== undefined;
  }

  /** The first reason stands, except against an error or a proof. */
  stop(reason: StopReason): void {
    if (this.stopReason !== "error" && (reason === "proved" || !this.stopReason)) this.stopReason = reason;
  }

  fail(error: unknown): void {
    if (this.stopReason === "error") return;
    this.stopReason = "error";
    this.error = error;
  }

  /** Looks at the clock and the signal, and reports progress when it is due. */
  tick(): void {
    if (this.request.signal?.aborted) this.stop("aborted");
    if (this.secondsLeft <= 0) this.stop("timeLimit");
    if (this.stopReason || !this.progressIsDue()) return;
    this.lastProgress = this.seconds;
    const violatedRows = this.hasSolution ? 0 : this.fewestViolated;
    const progress = { seconds: this.seconds, steps: this.steps, ...this.standing(), violatedRows };
    this.notify(() => this.request.onProgress?.(progress));
  }

  progressIsDue(): boolean {
    return this.seconds - this.lastProgress >= PROGRESS_SECONDS;
  }

  warn(message: string): void {
    if (this.warnings.includes(message)) return;
    this.warnings.push(message);
    this.notify(() => this.request.onWarning?.(message));
  }

  noteViolatedRows(count: number | undefined): void {
    if (count !== undefined) this.fewestViolated = Math.min(count, this.fewestViolated ?? Infinity);
  }

  noteNearMiss(nearMiss: NearMiss | undefined): void {
    this.noteViolatedRows(nearMiss?.violatedRows);
    if (nearMiss && nearMiss.violatedRows < (this.nearMiss?.violatedRows ?? Infinity)) this.nearMiss = nearMiss;
  }

  /** Takes news from a worker. Returns false if it is already outdated. */
  record(news: News): boolean {
    if (news.kind === "finding") return true;
    const isNews = this.board.receive(news);
    if (isNews) this.react(news);
    return isNews;
  }

  /** Takes a point from outside the solve through the gate. Undefined if it is not feasible, or comes too late. */
  admit(values: Float64Array, technique: string): { news: News; isBetter: boolean } | undefined {
    if (this.stopReason || values.length !== this.board.problem.variableCount) return undefined;
    const finish = this.request.settings.engine === "classic" ? "exact" : undefined;
    const solution = this.board.check(Float64Array.from(values), finish);
    const news = solution && ({ kind: "solution", solution, technique } as const);
    return news && { news, isBetter: this.record(news) };
  }

  /** With a point that has the answer's integers and exact continuous values, unless that undoes the reason to stop. */
  replaceAnswer(values: Float64Array): void {
    const { ledger, problem } = this.board;
    const solution = this.board.check(values, "vertex");
    if (!solution || !ledger.answer) return;
    const loss = solution.objective - ledger.answer.objective;
    const isUndone =
      this.stopReason === "proved"
        ? solution.objective - ledger.bound > optimalityMargin(problem, solution.objective)
        : (this.stopReason === "target" || this.stopReason === "mipGap") && loss > 0;
    if (isUndone) return;
    ledger.replaceBest(solution);
    this.react({ kind: "solution", solution, technique: "polish" });
  }

  outcome(engine: Statistics["engine"], threads: number): Outcome {
    const { ledger } = this.board;
    const fallback = ledger.best?.values ?? this.nearMiss?.values ?? this.startingPoint();
    if (ledger.status === "unknown" && this.stopReason !== "error") this.offer(fallback.slice(), "start");
    const { status, answer } = ledger;
    const isProved = status !== "feasible" && status !== "unknown";
    if (ledger.isUnconfirmed && !isProved) this.warn(scalingWarning(this.request.model));
    const standing = this.standing();
    if (standing.objective !== undefined) this.endTraceAt(standing.objective);
    const { waitSeconds } = this;
    const structure = this.structure ? { structure: this.structure } : {};
    return {
      status,
      stopReason: this.stopReason ?? "stepLimit",
      ...standing,
      values: answer?.values ?? fallback,
      duals: status === "optimal" ? ledger.duals : undefined,
      ray: status === "unbounded" ? ledger.ray : undefined,
      trace: this.trace,
      statistics: { engine, threads, seconds: this.seconds, waitSeconds, steps: this.steps, ...structure },
      warnings: this.warnings,
      error: this.error,
    };
  }

  private react(news: News): void {
    if (news.kind === "structure") this.structure = news.line;
    const { best } = this.board.ledger;
    if (news.kind === "solution" && best && best.objective < (this.traced?.objective ?? Infinity)) {
      this.traced = best;
      const objective = this.inUserTerms(best.objective);
      const improvement = { seconds: this.seconds, objective, bound: this.standing().bound, technique: news.technique };
      this.trace.push(improvement);
      this.notify(() => this.request.onIncumbent?.(improvement, best.values));
    }
    this.stopIfDone();
  }

  /** Improvements that owed their last digits to the tolerance give way to the exact answer. */
  private endTraceAt(objective: number): void {
    const { trace } = this;
    const { model } = this.request;
    const reached = trace.findIndex((point) => inUserSense(model, point.objective) <= inUserSense(model, objective));
    if (reached >= 0) trace.splice(reached, trace.length, { ...trace[reached], objective });
  }

  private offer(values: Float64Array, technique: string): void {
    this.board.offer(values, technique, this.request.settings.engine === "classic" ? "exact" : undefined);
  }

  private startingPoint(): Float64Array {
    const { model, warmStart } = this.request;
    const { variableCount } = model.problem;
    const values = new Float64Array(variableCount);
    for (let j = 0; j < variableCount; j++) {
      const value = nearestInDomain(model.problem, j, warmStart?.[j] || 0);
      values[j] = Number.isFinite(value) ? value : 0;
    }
    return values;
  }

  private stopIfDone(): void {
    const { model, settings } = this.request;
    const { status } = this.board.ledger;
    const { objective, gap } = this.standing();
    const isOnTarget = (target: number): boolean =>
      objective !== undefined && inUserSense(model, objective) <= inUserSense(model, target);
    if (status !== "feasible" && status !== "unknown") this.stop("proved");
    else if (settings.target !== undefined && isOnTarget(settings.target)) this.stop("target");
    else if (settings.mipGap > 0 && (gap ?? Infinity) <= settings.mipGap) this.stop("mipGap");
  }

  private inUserTerms(objective: number): number {
    return inUserSense(this.request.model, objective + this.request.model.problem.offset);
  }

  private standing(): Pick<Outcome, "objective" | "bound" | "gap"> {
    const { answer, status, bound: proved } = this.board.ledger;
    const objective = answer && this.inUserTerms(answer.objective);
    if (status === "optimal") return { objective, bound: objective, gap: 0 };
    // A solution that leans on the tolerance can pass a bound on those that do not, and the bound then says nothing.
    const bound = this.inUserTerms(proved);
    const isPassed = answer !== undefined && (answer.objective <= proved || objective === bound);
    if (proved === -Infinity || isPassed) return { objective, bound: undefined, gap: undefined };
    if (objective === undefined) return { objective, bound, gap: undefined };
    return { objective, bound, gap: Math.abs(objective - bound) / Math.max(Math.abs(objective), Math.abs(bound)) };
  }

  private notify(call: () => void): void {
    if (this.stopReason === "error") return;
    try {
      call();
    } catch (error) {
      this.fail(error);
    }
  }
}
