// A solve that takes several runs. It shares out the one time and step limit, and gives the listeners one clock.
import type { Names } from "../../model/frozen-model.js";
import type { Problem } from "../../model/problem.js";
import type { Outcome, Progress, RunRequest, Statistics, StopReason } from "../../solver/run.js";
import type { BuiltModel } from "../built-model.js";

/** Yields each run to make and is handed its outcome. Yielding nothing gives the event loop a turn. */
export type Plan<Result> = Generator<RunRequest | undefined, Result, Outcome | undefined>;

/** Counted from the start of the solve. Steps are those of one thread. */
export interface Deadline {
  readonly seconds: number;
  readonly steps: number;
}

export interface Run extends Pick<RunRequest, "warmStart" | "onIncumbent"> {
  /** Minimised, as are the target and all that the run reports. */
  readonly problem: Problem;
  readonly deadline: Deadline;
  /** Its deadline for as long as it has no solution, where that is another. */
  readonly deadlineUnsolved?: Deadline;
  readonly target?: number;
  /** A question about the model and no search of it: the user's engine, gap and callbacks do not apply. */
  readonly isInquiry?: boolean;
  readonly onBound?: (bound: number) => void;
}

export type Standing = Pick<Progress, "objective" | "bound" | "gap">;

const PROGRESS_SECONDS = 0.1;
const PAUSE_SECONDS = 0.01;

/** Variables and rows that a plan has added have no name of their own. */
function padded(names: Names, count: number): Names {
  return {
    nameAt: (index) => (index < count ? names.nameAt(index) : `_added${index}`),
    indexOf: (name) => names.indexOf(name),
  };
}

export class Session {
  readonly end: Deadline;
  readonly warnings: string[] = [];
  standing: Standing = { objective: undefined, bound: undefined, gap: undefined };
  /** What ended the solve from outside: an abort, an error or the loss of the workers. */
  interruption: Pick<Outcome, "stopReason" | "error"> | undefined;
  private totals: Statistics | undefined;
  private stepsPerThread = 0;
  private lastProgress = 0;
  private lastPause = 0;
  private violatedRows: number | undefined;
  private readonly began: number;

  /** `first` is the outcome of a run that the solve has made already. */
  constructor(
    readonly model: BuiltModel,
    readonly request: RunRequest,
    first?: Outcome,
  ) {
    this.end = { seconds: request.settings.timeLimit, steps: request.settings.stepLimit || Infinity };
    this.began = performance.now() - 1000 * (first?.statistics.seconds ?? 0);
    if (!first) return;
    this.warnings.push(...first.warnings);
    this.record(first);
  }

  get seconds(): number {
    return (performance.now() - this.began) / 1000;
  }

  get tolerance(): number {
    return this.request.settings.feasTolerance;
  }

  /** Of all runs so far, of which there must be one. */
  get statistics(): Statistics {
    return { ...(this.totals as Statistics), seconds: this.seconds };
  }

  /** Why nothing more can be done before the deadline, if that is so. */
  stopReason(deadline = this.end): StopReason | undefined {
    if (this.interruption) return this.interruption.stopReason;
    if (this.request.signal?.aborted) return "aborted";
    if (this.seconds >= deadline.seconds) return "timeLimit";
    return this.stepsPerThread >= deadline.steps ? "stepLimit" : undefined;
  }

  /** The deadline for this share of what is left until another. */
  portion(share: number, until = this.end): Deadline {
    const part = (spent: number, limit: number): number => (share === 1 ? limit : spent + share * (limit - spent));
    return { seconds: part(this.seconds, until.seconds), steps: part(this.stepsPerThread, until.steps) };
  }

  *run(run: Run): Plan<Outcome> {
    const { deadline, deadlineUnsolved = deadline } = run;
    if (deadline.seconds === deadlineUnsolved.seconds) return yield* this.runUntil(deadline, run);
    const deadlineWith = (objective?: number): Deadline => (objective === undefined ? deadlineUnsolved : deadline);
    const [sooner, later] = [deadline, deadlineUnsolved].sort((a, b) => a.seconds - b.seconds);
    if (this.end.steps === Infinity) return yield* this.runWatched(later, run, deadlineWith);
    // Under a step limit the clock must not decide where a run ends, so it ends on its limit and starts again.
    const outcome = yield* this.runUntil(sooner, run);
    const wasCut = outcome.stopReason === "stepLimit" || outcome.stopReason === "timeLimit";
    if (!wasCut || deadlineWith(outcome.objective) === sooner || this.stopReason(later)) return outcome;
    return yield* this.runUntil(later, { ...run, warmStart: outcome.values });
  }

  /** Gives the event loop a turn if one is due. A short run ends without any, and many such may follow each other. */
  *pause(): Plan<void> {
    if (this.seconds - this.lastPause < PAUSE_SECONDS) return;
    yield;
    this.lastPause = this.seconds;
  }

  /** Calls one of the user's listeners. If it throws, the solve ends. */
  notify(call: () => void): void {
    if (this.interruption?.stopReason === "error") return;
    try {
      call();
    } catch (error) {
      this.interruption = { stopReason: "error", error };
    }
  }

  private *runWatched(latest: Deadline, run: Run, deadlineWith: (objective?: number) => Deadline): Plan<Outcome> {
    const { signal } = this.request;
    const cut = new AbortController();
    const abort = (): void => cut.abort();
    if (signal?.aborted) abort();
    signal?.addEventListener("abort", abort);
    const outcome = yield* this.runUntil(latest, run, cut.signal, ({ objective }) => {
      if (this.seconds >= deadlineWith(objective).seconds) abort();
    });
    signal?.removeEventListener("abort", abort);
    return outcome;
  }

  private *runUntil(
    deadline: Deadline,
    run: Run,
    signal = this.request.signal,
    watch?: (progress: Progress) => void,
  ): Plan<Outcome> {
    const { model, request } = this;
    const { problem, warmStart, onIncumbent, target, isInquiry } = run;
    const { engine, mipGap } = request.settings;
    yield* this.pause();
    const given = (yield {
      model: {
        name: model.name,
        maximize: false,
        problem,
        variableNames: padded(model.variableNames, model.problem.variableCount),
        rowNames: padded(model.rowNames, model.problem.rowCount),
      },
      settings: {
        ...request.settings,
        timeLimit: Math.max(0, deadline.seconds - this.seconds),
        stepLimit: deadline.steps === Infinity ? 0 : Math.max(1, Math.floor(deadline.steps - this.stepsPerThread)),
        target,
        engine: isInquiry && engine === "classic" ? "local" : engine,
        mipGap: isInquiry ? 0 : mipGap,
      },
      hooks: isInquiry ? undefined : request.hooks,
      warmStart,
      signal,
      onIncumbent,
      onProgress: (progress) => {
        if (progress.bound !== undefined) run.onBound?.(progress.bound);
        if (!isInquiry) this.violatedRows = progress.violatedRows;
        watch?.(progress);
        this.report(progress.steps);
      },
      onWarning: isInquiry ? undefined : (message) => this.warn(message),
    }) as Outcome;
    const wasCut = given.stopReason === "aborted" && !request.signal?.aborted;
    const outcome: Outcome = wasCut ? { ...given, stopReason: "timeLimit" } : given;
    this.record(outcome);
    // A run may be too short to report, and many such may follow each other.
    if (this.seconds - this.lastProgress >= PROGRESS_SECONDS) this.notify(() => this.report(0));
    return outcome;
  }

  private record({ statistics, stopReason, error }: Outcome): void {
    const { totals } = this;
    this.stepsPerThread += statistics.steps / statistics.threads;
    this.totals = totals ? { ...totals, steps: totals.steps + statistics.steps } : statistics;
    if (stopReason === "aborted" || stopReason === "error" || stopReason === "workersLost") {
      this.interruption = { stopReason, error };
    }
  }

  private report(stepsOfRun: number): void {
    const { seconds, standing } = this;
    this.lastProgress = seconds;
    const violatedRows = standing.objective === undefined ? this.violatedRows : 0;
    this.request.onProgress?.({ seconds, steps: (this.totals?.steps ?? 0) + stepsOfRun, ...standing, violatedRows });
  }

  private warn(message: string): void {
    if (this.warnings.includes(message)) return;
    this.warnings.push(message);
    this.request.onWarning?.(message);
  }
}
