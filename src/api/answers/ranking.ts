// Ranks solutions level by level, and tells the listener of each that is the best so far.
import { isFeasible } from "../../model/check.js";
import { inUserSense } from "../../model/frozen-model.js";
import { objectiveOf } from "../../model/problem.js";
import type { Improvement } from "../../solver/run.js";
import type { BuiltLevel, BuiltModel } from "../built-model.js";
import type { Session, Standing } from "./session.js";

export interface Ranked {
  /** For all the variables of the model's problem. */
  readonly values: Float64Array;
  /** By level, minimised. */
  readonly costs: readonly number[];
}

/** A plain model has one level too. */
export function levelsOf({ levels, maximize, problem }: BuiltModel): readonly BuiltLevel[] {
  return levels.length > 0 ? levels : [{ priority: 0, maximize, cost: problem.cost, offset: problem.offset }];
}

/** In a run's solution, a slack or a helper's variable may be larger than it need be. */
function tightened(model: BuiltModel, values: Float64Array, tolerance: number): Float64Array {
  if (model.ownVariableCount === model.problem.variableCount) return values;
  const completed = model.complete(values);
  return isFeasible(model.problem, completed, tolerance) ? completed : values;
}

export class Ranking {
  readonly levels: readonly BuiltLevel[];
  /** By level: the power of two, at most 1, that its largest cost reaches. */
  readonly scales: readonly number[];
  private readonly trace: Improvement[] = [];
  private leader: Ranked | undefined;
  private bound: number | undefined;

  constructor(private readonly session: Session) {
    this.levels = levelsOf(session.model);
    this.scales = this.levels.map(({ cost }) => {
      const largest = cost.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
      return Math.min(1, 2 ** Math.floor(Math.log2(largest || 1)));
    });
  }

  rank(found: Float64Array): Ranked {
    const { model, tolerance } = this.session;
    const { problem } = model;
    const values = tightened(model, found.slice(0, problem.variableCount), tolerance);
    return { values, costs: this.levels.map(({ cost, offset }) => objectiveOf({ ...problem, cost, offset }, values)) };
  }

  /** Whether `cost` is lower than `other` by more than the tolerance on a held level could explain. */
  isBelow(level: number, cost: number, other: number): boolean {
    const roundOff = 1e-13 * Math.abs(other);
    return cost < other - 2 * Math.max(this.session.tolerance, 1e-9) * this.scales[level] - roundOff;
  }

  /** Negative if `a` is the better in the first `count` levels, and 0 if they are as good as equal. */
  compare(a: Ranked, b: Ranked, count = this.levels.length): number {
    for (let level = 0; level < count; level++) {
      if (this.isBelow(level, a.costs[level], b.costs[level])) return -1;
      if (this.isBelow(level, b.costs[level], a.costs[level])) return 1;
    }
    return 0;
  }

  /** Like `compare`, but any difference in the last level counts. */
  order(a: Ranked, b: Ranked): number {
    const last = this.levels.length - 1;
    return this.compare(a, b, last) || a.costs[last] - b.costs[last];
  }

  /** Of the main level, in the user's sense. */
  objectiveOf({ costs }: Ranked): number {
    const { model } = this.session;
    return inUserSense(model, costs[model.mainLevel]);
  }

  /** Takes a minimised bound on the main level. */
  noteBound(bound: number): void {
    this.bound = Math.max(bound, this.bound ?? -Infinity);
    this.session.standing = this.standingOf(this.leader);
  }

  offer(point: Ranked, technique: string): void {
    if (this.leader && this.order(point, this.leader) >= 0) return;
    const { session } = this;
    this.leader = point;
    session.standing = this.standingOf(point);
    const { seconds, standing } = session;
    const improvement = { seconds, objective: this.objectiveOf(point), bound: standing.bound, technique };
    this.trace.push(improvement);
    session.request.onIncumbent?.(improvement, point.values);
  }

  standingOf(point: Ranked | undefined): Standing {
    const { model } = this.session;
    const objective = point && this.objectiveOf(point);
    const isPassed = this.bound === undefined || (point && point.costs[model.mainLevel] <= this.bound);
    const bound = isPassed ? undefined : inUserSense(model, this.bound as number);
    if (objective === undefined || bound === undefined) return { objective, bound, gap: undefined };
    return { objective, bound, gap: Math.abs(objective - bound) / Math.max(Math.abs(objective), Math.abs(bound)) };
  }

  /** The improvements, ending on the answer: that may be the exact form of the last one. */
  traceTo(answer: Ranked | undefined): readonly Improvement[] {
    const last = this.trace.at(-1);
    return answer && last ? [...this.trace.slice(0, -1), { ...last, objective: this.objectiveOf(answer) }] : this.trace;
  }
}
