// The caller's side of a solve: it keeps the clock, the incumbent and the bound, tells the listeners,
// decides when to stop and builds the outcome. Whatever happens to a worker, what is here is kept.
import { inUserSense } from "../model/frozen-model.js";
import { clamp } from "../model/problem.js";
import type { NearMiss, Solution } from "../search/search.js";
import { Board, type News } from "./board.js";
import type { Improvement, Outcome, RunRequest, Statistics, Status, StopReason } from "./run.js";

const PROGRESS_SECONDS = 0.1;

export class Tracker {
  stopReason: StopReason | undefined;
  best: Solution | undefined;
  steps = 0;
  private optimum: Solution | undefined;
  private error: unknown;
  private bound = -Infinity;
  private boundsAreSound = true;
  private hasRay = false;
  private isInfeasible = false;
  private nearMiss: NearMiss | undefined;
  private fewestViolated: number | undefined;
  private lastProgress = 0;
  private readonly trace: Improvement[] = [];
  private readonly warnings: string[] = [];
  private readonly began = performance.now();
  /** Below this, a difference between objectives is rounding. */
  private readonly objectiveNoise: number;

  constructor(private readonly request: RunRequest) {
    const largestCost = request.model.problem.cost.reduce((largest, cost) => Math.max(largest, Math.abs(cost)), 0);
    this.objectiveNoise = 1e-6 * Math.min(1, largestCost);
    // A start callback may still change the warm start, and callbacks must see every solution.
    if (request.warmStart && !request.hooks?.callbacks) this.offer(this.startingPoint(), "warm start");
  }

  get seconds(): number {
    return (performance.now() - this.began) / 1000;
  }

  get secondsLeft(): number {
    return this.request.settings.timeLimit - this.seconds;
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
    const violatedRows = this.best ? 0 : this.fewestViolated;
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

  /** Returns false for news that is already outdated. */
  record(news: News): boolean {
    if (news.kind === "solution") {
      if (news.objective >= (this.best?.objective ?? Infinity)) return false;
      this.improve(news, news.technique);
    } else if (news.kind === "optimum") this.optimum = news;
    else if (news.kind === "bound") this.bound = Math.max(this.bound, news.bound);
    else if (news.kind === "ray") this.hasRay = true;
    else if (news.kind === "infeasible") this.isInfeasible = true;
    this.stopIfDone();
    return true;
  }

  outcome(engine: Statistics["engine"], threads: number): Outcome {
    this.preferExactOptimum();
    const fallback = this.best?.values ?? this.nearMiss?.values ?? this.startingPoint();
    if (!this.best && !this.isInfeasible && this.stopReason !== "error") this.offer(fallback.slice(), "start");
    return {
      status: this.status(),
      stopReason: this.stopReason ?? "stepLimit",
      ...this.standing(),
      values: this.best?.values ?? fallback,
      trace: this.trace,
      statistics: { engine, threads, seconds: this.seconds, steps: this.steps },
      warnings: this.warnings,
      error: this.error,
    };
  }

  private preferExactOptimum(): void {
    const { optimum, best, trace } = this;
    if (!optimum || !best || optimum.objective - best.objective > 1e-6 * Math.max(1, Math.abs(best.objective))) return;
    if (this.status() !== "optimal" || optimum.objective <= best.objective) return;
    this.best = optimum;
    this.bound = optimum.objective;
    const objective = inUserSense(this.request.model, optimum.objective);
    const reached = trace.findIndex((point) => inUserSense(this.request.model, point.objective) <= optimum.objective);
    trace.splice(reached, trace.length, { ...trace[reached], objective });
  }

  private offer(values: Float64Array, technique: string): void {
    const { model, settings } = this.request;
    new Board(model.problem, settings.feasTolerance, (news) => this.record(news)).offer(values, technique);
  }

  private startingPoint(): Float64Array {
    const { model, warmStart } = this.request;
    const { lower, upper, variableCount } = model.problem;
    const values = new Float64Array(variableCount);
    for (let j = 0; j < variableCount; j++) {
      const value = clamp(warmStart?.[j] || 0, lower[j], upper[j]);
      values[j] = Number.isFinite(value) ? value : 0;
    }
    return values;
  }

  private improve(solution: Solution, technique: string): void {
    this.best = solution;
    const objective = inUserSense(this.request.model, solution.objective);
    const improvement = { seconds: this.seconds, objective, bound: this.standing().bound, technique };
    this.trace.push(improvement);
    this.notify(() => this.request.onIncumbent?.(improvement, solution.values));
  }

  private stopIfDone(): void {
    const { model, settings } = this.request;
    const objective = this.best?.objective ?? Infinity;
    // Tolerances let a solution pass a bound by a little. By more, the bound was wrong.
    if (objective < this.bound - 1e-4 * Math.max(1, Math.abs(objective))) this.boundsAreSound = false;
    const status = this.status();
    if (status !== "feasible" && status !== "unknown") this.stop("proved");
    else if (settings.target !== undefined && this.best && objective <= inUserSense(model, settings.target)) {
      this.stop("target");
    } else if ((this.standing().gap ?? Infinity) <= settings.mipGap) this.stop("mipGap");
  }

  private status(): Status {
    if (!this.best) return this.isInfeasible ? "infeasible" : "unknown";
    if (this.hasRay) return "unbounded";
    const { objective } = this.best;
    const isClosed = objective - this.bound <= this.objectiveNoise + 1e-12 * Math.abs(objective);
    return isClosed && this.boundsAreSound ? "optimal" : "feasible";
  }

  private standing(): Pick<Outcome, "objective" | "bound" | "gap"> {
    const { model } = this.request;
    const best = this.best?.objective;
    const objective = best === undefined ? undefined : inUserSense(model, best);
    if (this.status() === "optimal") return { objective, bound: objective, gap: 0 };
    if (!Number.isFinite(this.bound) || !this.boundsAreSound || this.hasRay || this.isInfeasible) {
      return { objective, bound: undefined, gap: undefined };
    }
    const gap = best === undefined ? undefined : (best - this.bound) / Math.max(Math.abs(best), Math.abs(this.bound));
    return { objective, bound: inUserSense(model, this.bound), gap };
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
