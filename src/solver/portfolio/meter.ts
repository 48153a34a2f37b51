import type { LpAnswer, LpJob } from "../../lp/highs/job.js";
import { sizeOf } from "../../model/problem.js";
import { WORK_PER_SECOND } from "../../techniques/shared/effort.js";
import type { LaneClock } from "../lane.js";

const NODES_PER_SECOND = 100;
const ITERATIONS_PER_SECOND = 5000;
/** A job that takes this many times as long as planned is cut off all the same, at the price of reproducibility. */
const PATIENCE_UNDER_STEP_LIMIT = 10;
/** A job counts as at least this many steps, so that a step limit also ends a lane that only uses HiGHS. */
const STEPS_PER_JOB = 100;

/**
 * What a lane has spent. Time is shared out by the clock, except under a step limit: then it is made up from
 * the work done, and HiGHS is limited by nodes and iterations, so that the same seed takes the same path.
 */
export class Meter {
  steps = 0;
  /** The progress made since the scheduler last took it, by the name that it was made under. */
  readonly earnings = new Map<string | undefined, number>();
  /** Likewise, as a share of what was left of a proof. */
  proofProgress = 0;
  work = 0;
  private fewestViolated = Infinity;
  private nominalLpSeconds = 0;
  private readonly began = performance.now();

  constructor(
    private readonly stepLimit: number,
    private readonly timeLimit: number,
    private readonly clock?: LaneClock,
  ) {}

  get stepsLeft(): number {
    return this.stepLimit - this.steps;
  }

  get seconds(): number {
    if (this.stepLimit < Infinity) return this.work / WORK_PER_SECOND + this.nominalLpSeconds;
    return this.clock?.seconds ?? (performance.now() - this.began) / 1000;
  }

  get secondsLeft(): number {
    if (this.stepLimit < Infinity) return 10 + this.seconds;
    return this.clock?.secondsLeft ?? this.timeLimit - this.seconds;
  }

  count(work: number, steps: number): void {
    this.work += work;
    this.steps = Math.min(this.stepLimit, this.steps + steps);
  }

  /** `progress` is the share of the objective gained, or of the violated rows repaired. */
  earn(progress: number, technique?: string): void {
    this.earnings.set(technique, (this.earnings.get(technique) ?? 0) + progress);
  }

  /** Returns the share by which it beats the nearest miss so far, with presolve or without, in any lane. */
  noteNearMiss(violatedRows: number): number {
    const before = this.fewestViolated;
    this.fewestViolated = Math.min(before, violatedRows);
    return before < Infinity ? 1 - this.fewestViolated / before : 0;
  }

  limit(job: LpJob): LpJob {
    if (this.stepLimit === Infinity) return job;
    const rate = job.method === "mip" ? NODES_PER_SECOND : ITERATIONS_PER_SECOND;
    return {
      ...job,
      mostSeconds: undefined,
      seconds: Math.min(this.timeLimit, PATIENCE_UNDER_STEP_LIMIT * job.seconds),
      effortLimit: Math.min(job.effortLimit ?? Infinity, Math.ceil(job.seconds * rate)),
    };
  }

  countJob(job: LpJob, answer: LpAnswer | undefined): void {
    const loading = (200 * sizeOf(job.problem)) / WORK_PER_SECOND;
    this.nominalLpSeconds += 0.005 + loading + (answer?.iterations ?? 0) / ITERATIONS_PER_SECOND;
    this.count(0, STEPS_PER_JOB);
  }
}
