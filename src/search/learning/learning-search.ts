// Conflict-driven search on the bounds of the variables, in the manner of lazy clause generation: decide, propagate,
// and from each conflict learn a nogood that keeps it from happening again. It finds solutions where rows are so tight
// that local moves do not. Running out of choices is a proof only where its arithmetic is exact.
import type { Int } from "../../model/int.js";

import type { Problem } from "../../model/problem.js";
import { Analysis } from "./analysis.js";
import { Branching } from "./branching.js";
import { Nogoods } from "./nogoods.js";
import { SidePropagator } from "./side-propagator.js";
import { BY_NOGOOD, BY_SIDE, Trail } from "./trail.js";

/**
 * `solution`: every variable is fixed. `integers`: every integer is, but not the continuous variables.
 * `exhausted`: nothing is left to try.
 */
export type Outcome = "searching" | "solution" | "integers" | "exhausted";

/** With `integers`, the continuous variables are left to the caller. */
type Fixes = "all" | "integers";

const FIRST_NOGOOD_LIMIT = 3000;
const NOGOOD_LIMIT_STEP = 300;

const MOST_CONTINUOUS_CONFLICTS = 50;

export class LearningSearch {
  outcome: Outcome = "searching";
  /** Decisions and conflicts. */
  steps = 0.0;
  conflicts = 0.0;
  readonly branching: Branching;
  readonly trail: Trail;
  private readonly sides: SidePropagator;
  private readonly nogoods: Nogoods;
  private readonly analysis: Analysis;
  /** The entries before this one have been propagated. */
  private followed = 0;
  private nogoodLimit: number = FIRST_NOGOOD_LIMIT;
  private continuousConflicts = 0;
  private isCompleting = false;

  constructor(
    private readonly problem: Problem,
    tolerance: number,
    private readonly fixes: Fixes = "all",
  ) {
    this.trail = new Trail(problem);
    this.sides = new SidePropagator(problem, this.trail, tolerance);
    this.nogoods = new Nogoods(this.trail);
    this.branching = new Branching(problem, this.trail);
    this.analysis = new Analysis(this.trail, this.sides, this.nogoods, this.branching);
  }

  get work(): number {
    return this.sides.work + this.nogoods.work + this.analysis.work + this.branching.work;
  }

  /** Goes on until a budget is spent, the outcome changes, or `conflicts` reaches `lastConflict`. */
  run(workBudget: number, stepBudget: number, lastConflict = Infinity): void {
    const lastWork = this.work + workBudget;
    const lastStep = this.steps + stepBudget;
    while (
      this.outcome === "searching" &&
      this.steps < lastStep &&
      this.work < lastWork &&
      this.conflicts < lastConflict
    ) {
      this.steps++;
      if (!this.propagate()) continue;
      if (this.trail.level === 0) this.tidy();
      this.isCompleting = !this.branching.decideInteger();
      if (!this.isCompleting) continue;
      if (this.fixes === "integers" || this.continuousConflicts > MOST_CONTINUOUS_CONFLICTS) this.outcome = "integers";
      else if (!this.branching.decideContinuous()) this.outcome = "solution";
    }
  }

  /** Each variable as near to its phase as its bounds allow. */
  values(): Float64Array {
    const { bounds } = this.trail;
    const values = this.branching.phases.slice();
    for (let j = 0; j < values.length; j++)
      values[j] = Math.min(Math.max(values[j], bounds[2 * j]), -bounds[2 * j + 1]) + 0;
    return values;
  }

  restart(): void {
    if (this.outcome === "exhausted") return;
    this.outcome = "searching";
    this.continuousConflicts = 0;
    this.undoTo(0);
  }

  /** Restarts, and from now on looks only for an objective of at most `limit`. */
  limitObjective(limit: number): void {
    this.restart();
    this.sides.limitObjective(limit - this.problem.offset);
  }

  /** Returns false after a conflict, from which it has learned and jumped back. */
  private propagate(): boolean {
    const { trail, sides, nogoods } = this;
    for (;;) {
      while (this.followed < trail.size) {
        sides.follow(this.followed);
        const nogood = nogoods.follow(this.followed++);
        if (nogood >= 0) return this.learn(BY_NOGOOD, nogood);
      }
      if (!sides.hasQueued) return true;
      const side = sides.scanNext();
      if (side >= 0) return this.learn(BY_SIDE, side);
    }
  }

  private learn(kind: Int, cause: Int): boolean {
    const { analysis, trail } = this;
    this.conflicts++;
    if (this.isCompleting) this.continuousConflicts++;
    if (trail.level === 0 || !analysis.analyse(kind, cause)) {
      this.outcome = "exhausted";
      return false;
    }
    const { learned } = analysis;
    const bound = trail.raised[learned.entries[0]];
    const nogood = this.nogoods.add(learned, analysis.glue);
    this.undoTo(analysis.jumpLevel);
    trail.deny(bound, learned.values[0], BY_NOGOOD, nogood);
    this.branching.decay();
    return false;
  }

  private undoTo(level: Int): void {
    if (level >= this.trail.level) return;
    this.sides.undoTo(level, this.followed);
    this.branching.undoTo(level);
    this.trail.undoTo(level);
    this.followed = this.trail.size;
  }

  private tidy(): void {
    this.trail.forgetEntries();
    this.followed = 0;
    if (this.nogoods.count < this.nogoodLimit) return;
    this.nogoods.thin();
    this.nogoodLimit = Math.max(this.nogoodLimit + NOGOOD_LIMIT_STEP, 1.5 * this.nogoods.count);
  }
}
