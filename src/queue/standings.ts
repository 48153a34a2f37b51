// What is known of a job from its reports. The client and every racer each keep their own, behind their own referee, so
// they agree on when the job is over without any of them being in charge.
import type { Answer } from "../api/answers/types.js";
import type { BuiltModel } from "../api/built-model.js";
import { inUserSense } from "../model/frozen-model.js";
import type { Improvement, Progress, StopReason } from "../solver/run.js";
import type { Job, Report, Run } from "./protocol.js";
import { type Admitted, Referee } from "./referee.js";

/** The other reasons end only the run that has them. */
const ENDS_THE_JOB: readonly StopReason[] = ["proved", "target", "mipGap", "timeLimit"];

export interface Entry {
  readonly run: Run;
  readonly answer: Answer;
  readonly solution: Admitted | undefined;
  /** Of the answer's `solutions`, where several were asked for. */
  readonly several: readonly (Admitted | undefined)[] | undefined;
  /** What was wrong with the answer when it came. */
  readonly fault: string | undefined;
}

export interface StandingsListeners {
  onImprovement?(improvement: Improvement, values: Float64Array): void;
  onWarning?(message: string): void;
}

export class Standings {
  readonly referee: Referee;
  readonly runs = new Map<string, Run>();
  /** By run. */
  readonly entries = new Map<string, Entry>();
  readonly progresses = new Map<string, Progress>();
  readonly improvements: Improvement[] = [];
  readonly warnings = new Set<string>();
  isAborted = false;
  /** The job's clock: the furthest that any run has come. */
  seconds = 0;
  private announced: Admitted | undefined;

  constructor(
    readonly job: Job,
    readonly model: BuiltModel,
    private readonly listeners: StandingsListeners,
  ) {
    this.referee = new Referee(model, job.settings);
    if (job.warmStart) this.referee.admit(job.warmStart);
  }

  take(report: Report): void {
    if (report.kind === "abort") {
      this.isAborted = true;
      return;
    }
    const { run } = report;
    this.runs.set(run.id, run);
    if (report.kind === "incumbent") this.takeSolution(run, report.values, report.improvement);
    else if (report.kind === "warnings") for (const warning of report.warnings) this.warn(String(warning));
    else if (report.kind === "answer") this.takeAnswer(run, report.answer);
    else if (report.kind === "progress") {
      this.advance(report.progress.seconds);
      this.progresses.set(run.id, report.progress);
    }
  }

  warn(message: string): void {
    if (this.warnings.has(message)) return;
    this.warnings.add(message);
    this.listeners.onWarning?.(message);
  }

  /** Why an answer is not believed, if it is not. */
  doubtOf({ run, answer, fault }: Entry): string | undefined {
    return fault ?? this.referee.objectionTo(run, answer);
  }

  get believed(): Entry[] {
    return [...this.entries.values()].filter((entry) => !this.doubtOf(entry));
  }

  /** Why every run should stop, if it should. */
  get ending(): StopReason | undefined {
    const reasons = this.believed.map(({ answer }) => answer.stopReason);
    return ENDS_THE_JOB.find((reason) => reasons.includes(reason)) ?? (this.isAborted ? "aborted" : undefined);
  }

  isAnswered(seat: number): boolean {
    return [...this.entries.values()].some(({ run }) => run.seat === seat);
  }

  /** Of all runs together, with the objective of the best checked solution. */
  get progress(): Progress {
    const { referee } = this;
    let steps = 0;
    let bound: number | undefined;
    let violatedRows = referee.best && 0;
    for (const run of this.runs.values()) {
      const [entry, progress] = [this.entries.get(run.id), this.progresses.get(run.id)];
      steps += entry?.answer.statistics.steps ?? progress?.steps ?? 0;
      if (progress?.violatedRows) violatedRows = Math.min(progress.violatedRows, violatedRows ?? Infinity);
      const own =
        entry && this.doubtOf(entry) ? undefined : referee.credibleBound(run, (entry?.answer ?? progress)?.bound);
      if (own !== undefined && (bound === undefined || inUserSense(this.model, own - bound) > 0)) bound = own;
    }
    const objective = referee.best && referee.objectiveOf(referee.best);
    return { seconds: this.seconds, steps, objective, bound, gap: gapOf(objective, bound), violatedRows };
  }

  private advance(seconds: number): void {
    if (seconds > this.seconds) this.seconds = seconds;
  }

  private takeSolution(run: Run, values: Float64Array, stated: Improvement): Admitted | undefined {
    const { referee } = this;
    const solution = referee.admitFrom(run, values, stated.objective);
    if (!solution) this.warn(`worker ${run.worker} sent a solution that fails the check against the model`);
    else if (referee.isBetter(solution, this.announced)) {
      this.announced = solution;
      this.advance(stated.seconds);
      const improvement = {
        seconds: this.seconds,
        objective: referee.objectiveOf(solution),
        bound: referee.credibleBound(run, stated.bound),
        technique: String(stated.technique),
      };
      this.improvements.push(improvement);
      this.listeners.onImprovement?.(improvement, solution.values);
    }
    return solution;
  }

  private takeAnswer(run: Run, answer: Answer): void {
    if (this.entries.has(run.id)) return;
    const { objective, values, trace, statistics } = answer;
    const { seconds } = statistics;
    const found = { seconds, bound: answer.bound, technique: "start", ...trace.at(-1) };
    const solution = objective === undefined ? undefined : this.takeSolution(run, values, { ...found, objective });
    for (const warning of answer.warnings) this.warn(String(warning));
    const several = answer.solutions?.map((one) => this.takeSolution(run, one.values, { ...found, ...one }));
    const entry = { run, answer, solution, several, fault: this.referee.faultInEvidence(answer, solution) };
    this.entries.set(run.id, entry);
    if (!this.doubtOf(entry)) this.advance(seconds);
  }
}

export function gapOf(objective: number | undefined, bound: number | undefined): number | undefined {
  if (objective === undefined || bound === undefined) return undefined;
  return objective === bound ? 0 : Math.abs(objective - bound) / Math.max(Math.abs(objective), Math.abs(bound));
}
