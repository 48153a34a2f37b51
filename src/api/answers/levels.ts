// Optimises one level after another, each with those before it held at what they have reached. Time that the later
// levels leave over goes back to those that are not proved.
import { inUserSense } from "../../model/frozen-model.js";
import type { Outcome, Status, StopReason } from "../../solver/run.js";
import { type Extended, Extension, type Term } from "./extension.js";
import type { Ranked, Ranking } from "./ranking.js";
import type { Deadline, Plan, Session } from "./session.js";
import type { Level } from "./types.js";

/** For each round, the share of what is left that a level gets when others follow it. */
const SHARES = [0.5, 0.8];

export interface Search {
  /** The points to choose from. */
  readonly space: Extended;
  readonly deadline: Deadline;
  /** For as long as there is no solution. */
  readonly deadlineUnsolved: Deadline;
  readonly start: Float64Array | undefined;
  /** Whether the space is the whole model, so that its bounds and the user's target apply. */
  readonly isWhole: boolean;
  readonly onSolution?: (solution: Ranked) => void;
}

interface Attempt {
  readonly outcome: Outcome;
  /** The costs at which the earlier levels were held. */
  readonly held: readonly number[];
}

export class LevelSearch {
  best: Ranked | undefined;
  /** The latest at each level. */
  private readonly attempts: Attempt[] = [];

  constructor(
    private readonly session: Session,
    private readonly ranking: Ranking,
    private readonly search: Search,
  ) {}

  /** Of the latest run at the first level. */
  get first(): Outcome {
    return this.attempts[0].outcome;
  }

  get status(): Status {
    if (!this.best) return this.first.status;
    const open = this.ranking.levels.findIndex((_, level) => !this.isOptimal(level));
    if (open < 0) return "optimal";
    return this.outcomeAt(open)?.status === "unbounded" ? "unbounded" : "feasible";
  }

  get ray(): Float64Array | undefined {
    return this.status === "unbounded" ? this.attempts.find(({ outcome }) => outcome.ray)?.outcome.ray : undefined;
  }

  get stopReason(): StopReason {
    const { status, session } = this;
    if (status !== "feasible" && status !== "unknown") return "proved";
    const reasons = this.attempts.map(({ outcome }) => outcome.stopReason);
    return session.stopReason() ?? reasons.find((reason) => reason !== "proved") ?? "timeLimit";
  }

  /** For a solution at least as good as the best. */
  describe({ costs }: Ranked): Level[] {
    return this.ranking.levels.map((level, k) => {
      const objective = inUserSense(level, costs[k]);
      const isOptimal = this.isOptimalUpTo(k + 1);
      const least = this.isOptimalUpTo(k) ? this.outcomeAt(k)?.bound : undefined;
      const bound = least !== undefined && least < costs[k] ? inUserSense(level, least) : undefined;
      return { priority: level.priority, objective, bound: isOptimal ? objective : bound, isOptimal };
    });
  }

  *run(): Plan<void> {
    const { session, search } = this;
    const count = this.ranking.levels.length;
    for (const share of count > 1 ? SHARES : [1]) {
      for (let level = 0; level < count; level++) {
        if (this.isSettled(level)) continue;
        if (this.best && session.stopReason(search.deadline)) return;
        yield* this.optimise(level, session.portion(level < count - 1 ? share : 1, search.deadline));
        if (!this.best || this.status === "unbounded") return;
      }
    }
  }

  private *optimise(level: number, deadline: Deadline): Plan<void> {
    const { session, ranking, search } = this;
    const { model, request } = session;
    const { cost, offset } = ranking.levels[level];
    const held = this.best?.costs.slice(0, level) ?? [];
    const { problem, extend } = level === 0 ? search.space : this.holding(level, this.best as Ranked);
    const paddedCost = new Float64Array(problem.variableCount);
    paddedCost.set(cost);
    const start = this.best?.values ?? search.start;
    const { target } = request.settings;
    const isMain = search.isWhole && level === model.mainLevel;
    const onBound = isMain && this.isOptimalUpTo(level) ? (bound: number) => ranking.noteBound(bound) : undefined;
    const outcome = yield* session.run({
      problem: { ...problem, cost: paddedCost, offset },
      deadline,
      deadlineUnsolved: this.best ? deadline : search.deadlineUnsolved,
      warmStart: start && extend(start),
      target: isMain && target !== undefined ? inUserSense(model, target) : undefined,
      onBound,
      onIncumbent: ({ technique, bound }, values) => {
        const solution = ranking.rank(values);
        if (!this.best || ranking.order(solution, this.best) < 0) this.best = solution;
        if (bound !== undefined) onBound?.(bound);
        search.onSolution?.(solution);
        ranking.offer(solution, technique);
      },
    });
    if (outcome.objective !== undefined) this.takeAnswer(level, outcome);
    if (outcome.bound !== undefined) onBound?.(outcome.bound);
    this.attempts[level] = { outcome, held };
  }

  /** A run's answer is more exact than its incumbents, one of which may have gained a little from the tolerance. */
  private takeAnswer(level: number, outcome: Outcome): void {
    const { ranking, best } = this;
    const answer = ranking.rank(outcome.values);
    if (best && ranking.compare(best, answer) < 0) {
      const hasLaterGains = this.attempts.length > level + 1 && ranking.compare(best, answer, level + 1) === 0;
      if (outcome.status !== "optimal" || hasLaterGains || ranking.compare(best, answer, level) < 0) return;
    }
    this.best = answer;
  }

  /** The space, cut to the points that are as good as this one in the first `count` levels. */
  private holding(count: number, { values }: Ranked): Extended {
    const extension = new Extension(this.search.space);
    for (let level = 0; level < count; level++) {
      const { cost } = this.ranking.levels[level];
      const terms: Term[] = [];
      let sum = 0;
      let roundOff = 0;
      for (let j = 0; j < cost.length; j++) {
        if (cost[j] === 0) continue;
        // Scaled, or the tolerance would swallow a row of small costs.
        const coefficient = cost[j] / this.ranking.scales[level];
        const term = coefficient * values[j];
        terms.push([j, coefficient]);
        sum += term;
        if (!Number.isSafeInteger(term)) roundOff += 2 * Number.EPSILON * (Math.abs(term) + Math.abs(sum));
      }
      extension.addRow(-Infinity, sum + roundOff, terms);
    }
    return extension.build();
  }

  /** What a run showed holds only while the best solution is among the points that it searched. */
  private outcomeAt(level: number): Outcome | undefined {
    const { best, ranking } = this;
    const attempt = this.attempts.at(level);
    const isOutdated = attempt?.held.some(
      (cost, earlier) => best && ranking.isBelow(earlier, cost, best.costs[earlier]),
    );
    return isOutdated ? undefined : attempt?.outcome;
  }

  /** Whether the best solution has what the level's run reached. */
  private hasReached(level: number, { objective }: Outcome): boolean {
    if (!this.best || objective === undefined) return false;
    return !this.ranking.isBelow(level, objective, this.best.costs[level]);
  }

  private isOptimal(level: number): boolean {
    const outcome = this.outcomeAt(level);
    return outcome?.status === "optimal" && this.hasReached(level, outcome);
  }

  private isOptimalUpTo(count: number): boolean {
    for (let level = 0; level < count; level++) if (!this.isOptimal(level)) return false;
    return true;
  }

  private isSettled(level: number): boolean {
    const outcome = this.outcomeAt(level);
    if (!outcome || !this.hasReached(level, outcome)) return false;
    return outcome.status === "optimal" || outcome.stopReason === "target" || outcome.stopReason === "mipGap";
  }
}
