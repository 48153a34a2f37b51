// The current point and everything that follows from it. Every change of a value goes through `move` or `rebuild`.
import type { Problem } from "../../model/problem.js";
import { IndexSet } from "../index-set.js";
import { Random } from "../random.js";
import { SavedPoint } from "../saved-point.js";
import { FlipScores } from "./flip-scores.js";
import { Form } from "./form.js";
import { Objective } from "./objective.js";
import { RowState } from "./row-state.js";
import type { ClassicSettings } from "./settings.js";

/** Indexes what is kept for each direction of each variable; `direction ^ 1` is the opposite one. */
export function directionOf(j: number, delta: number): number {
  return 2 * j + +(delta > 0);
}

export class State {
  readonly form: Form;
  readonly random: Random;
  readonly values: Float64Array;
  /** The change that flips each binary; 0 for other variables. */
  readonly flips: Int8Array;
  readonly flipScores: FlipScores;
  readonly rows: RowState;
  readonly objective: Objective;
  /** The variables that can move in the direction that their cost prefers. */
  readonly improvable: IndexSet;
  /** By direction. Steps are doubles, since they pass 2^31. */
  readonly allowedFrom: Float64Array;
  readonly lastMoved: Float64Array;
  /** The best solution, or while there is none the least violated point. */
  readonly best: SavedPoint;
  /** The point at which lift moves were last worked out. */
  readonly lifted: SavedPoint;
  /** Counts calls of `rebuild`, after which nothing derived from the gaps holds. */
  rebuilds = 0;
  /** The step being taken, counted from 1. */
  step = 0;
  lastImprovementStep = 0;
  /** The direction of the latest move. */
  lastDirection = 0;
  /** Done outside `rows` and `flipScores`, which count their own. */
  work = 0;
  private movesSinceRebuild = 0;

  constructor(
    readonly problem: Problem,
    readonly settings: ClassicSettings,
    cachesScores: boolean,
  ) {
    const { variableCount } = problem;
    this.form = new Form(problem, settings);
    this.random = new Random(settings.randomSeed);
    this.values = new Float64Array(variableCount);
    this.flips = new Int8Array(variableCount);
    for (const j of this.form.binaries) this.flips[j] = 1;
    this.flipScores = new FlipScores(this.form, this.flips, settings.feasTolerance, cachesScores);
    this.rows = new RowState(this.form, this.values, this.flipScores, settings.feasTolerance);
    this.objective = new Objective(settings.optTolerance);
    this.improvable = new IndexSet(variableCount);
    this.allowedFrom = new Float64Array(2 * variableCount);
    this.lastMoved = new Float64Array(2 * variableCount);
    this.best = new SavedPoint(variableCount);
    this.lifted = new SavedPoint(variableCount);
  }

  /** The step at which the variable last moved: the smaller, the longer it has stood. */
  age(j: number): number {
    return Math.max(this.lastMoved[2 * j], this.lastMoved[2 * j + 1]);
  }

  isTabu(j: number, delta: number): boolean {
    return this.step < this.allowedFrom[directionOf(j, delta)];
  }

  /** `target` must lie in the variable's domain and differ from its value. */
  readonly move = (j: number, target: number): void => {
    const { values, flips, flipScores, settings } = this;
    const oldValue = values[j];
    const oldFlipScore = flipScores.scores[j];
    values[j] = target;
    flipScores.timesMoved[j]++;
    this.rows.followMove(j, oldValue);
    if (flips[j] !== 0) {
      flips[j] = -flips[j];
      // Without rounding, flipping back undoes every gain and loss.
      if (this.form.isExact) flipScores.scores[j] = 0 - oldFlipScore;
      else flipScores.rescore(this.rows.sides, j);
    }
    const cost = this.problem.cost[j];
    if (cost !== 0) {
      this.objective.add(cost * target);
      this.objective.add(-cost * oldValue);
      this.noteImprovable(j);
    }
    const direction = directionOf(j, target - oldValue);
    this.lastDirection = direction;
    this.lastMoved[direction] = this.step;
    this.allowedFrom[direction ^ 1] = this.step + settings.tabuBase + this.random.below(settings.tabuVar);
    this.best.moved.add(j);
    this.lifted.moved.add(j);
    if (!this.form.isExact && ++this.movesSinceRebuild >= settings.activityPeriod) this.rebuild();
  };

  /** Works everything out afresh, as is needed after `values` was written to directly. */
  rebuild(): void {
    const { values, form, problem } = this;
    this.rows.recompute();
    this.objective.recompute(problem.cost, values);
    for (let k = 0; k < form.binaries.length; k++) {
      const j = form.binaries[k];
      this.flips[j] = 1 - 2 * values[j];
      this.flipScores.rescore(this.rows.sides, j);
    }
    for (let j = 0; j < values.length; j++) if (problem.cost[j] !== 0) this.noteImprovable(j);
    this.best.markAllMoved();
    this.movesSinceRebuild = 0;
    this.rebuilds++;
    this.work += 8 * values.length;
  }

  forgetMoves(): void {
    this.allowedFrom.fill(0);
    this.lastMoved.fill(0);
  }

  private noteImprovable(j: number): void {
    const { low, high } = this.form;
    if (this.values[j] === (this.problem.cost[j] > 0 ? low[j] : high[j])) this.improvable.remove(j);
    else this.improvable.add(j);
  }
}
