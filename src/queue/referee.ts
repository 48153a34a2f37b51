// Decides what to believe of other machines. A solution is believed once it has passed the gate here. A proof's duals
// or ray are checked here too. A tree cannot be sent, so its verdict is taken on the worker's word, like a thread's,
// unless that worker has sent a false solution or any checked solution contradicts it.
import { type Ranked, Ranking } from "../api/answers/ranking.js";
import { Session } from "../api/answers/session.js";
import type { Answer, Level } from "../api/answers/types.js";
import type { BuiltModel } from "../api/built-model.js";
import { inUserSense } from "../model/frozen-model.js";
import { objectiveOf } from "../model/problem.js";
import { DualCertificate, isImprovingRay } from "../proof/certificates.js";
import type { CheckedSolution } from "../proof/ledger.js";
import { optimalityMargin } from "../proof/optimality.js";
import { Board } from "../solver/board.js";
import type { Settings } from "../solver/parameters.js";
import type { Run } from "./protocol.js";

/** Differences within this many margins of optimality are round-off, as the ledger has it for HiGHS's bounds. */
const MARGINS = 10;

/** A solution that has passed the gate, with the variables of helpers and soft rows at their exact values. */
export interface Admitted extends CheckedSolution, Ranked {
  /** The objective of the values as they were sent, minimised and without the constant. */
  readonly sent: number;
}

export class Referee {
  best: Admitted | undefined;
  /** The best that owes nothing to the tolerance: only such a solution can refute a bound. */
  private exact: Admitted | undefined;
  private readonly discredited = new Set<string>();
  private readonly board: Board;
  private readonly ranking: Ranking;

  constructor(
    private readonly model: BuiltModel,
    settings: Settings,
  ) {
    this.board = new Board(model.problem, settings.feasTolerance, () => {});
    this.ranking = new Ranking(new Session(model, { model, settings }));
  }

  /** In the user's terms. */
  objectiveOf(solution: Admitted): number {
    return this.ranking.objectiveOf(solution);
  }

  /** What a solution reaches at each priority, with nothing proved. */
  levelsOf({ costs }: Admitted): Level[] {
    return this.model.levels.map((level, k) => ({
      priority: level.priority,
      objective: inUserSense(level, costs[k]),
      bound: undefined,
      isOptimal: false,
    }));
  }

  isBetter(solution: Admitted, other: Admitted | undefined): boolean {
    if (!other) return true;
    return this.model.levels.length > 1
      ? this.ranking.order(solution, other) < 0
      : solution.objective < other.objective;
  }

  /** Whether `solution` beats `other` by more than the exact finish of a solve may give up. */
  isClearlyBetter(solution: Admitted, other: Admitted): boolean {
    const [own, others] = [solution, other].map((one) => (this.model.levels.length > 1 ? one.costs : [one.objective]));
    const level = own.findIndex((cost, k) => Math.abs(cost - others[k]) > 1e-6 * Math.max(1, Math.abs(others[k])));
    return level >= 0 && own[level] < others[level];
  }

  /** The gate. Undefined unless the values are a solution. */
  admit(values: unknown): Admitted | undefined {
    const checked = this.isPoint(values) ? this.board.check(values.slice()) : undefined;
    if (!checked) return undefined;
    const ranked = this.ranking.rank(checked.values);
    const objective = objectiveOf(this.board.problem, ranked.values);
    const solution = { ...checked, ...ranked, objective, sent: checked.objective };
    if (this.isBetter(solution, this.best)) this.best = solution;
    if (solution.finish !== "leaning" && this.isBetter(solution, this.exact)) this.exact = solution;
    return solution;
  }

  /** Undefined unless the values are a solution with the objective stated. Otherwise no claim of the run counts. */
  admitFrom(run: Run, values: unknown, objective: number): Admitted | undefined {
    const solution = this.admit(values);
    const sent = solution ? inUserSense(this.model, solution.sent + this.model.problem.offset) : NaN;
    if (Math.abs(sent - objective) <= this.slackAt(objective)) return solution;
    this.discredited.add(run.id);
    return undefined;
  }

  /** The bound, if the run is in good standing and no solution passes it. */
  credibleBound(run: Run, bound: number | undefined): number | undefined {
    if (bound === undefined || !Number.isFinite(bound) || this.discredited.has(run.id)) return undefined;
    return this.best && this.gainOn(bound, this.best) > this.slackAt(bound) ? undefined : bound;
  }

  /** What is wrong with the evidence that an answer brings, if anything. `solution` is its point, once admitted. */
  faultInEvidence(answer: Answer, solution: Admitted | undefined): string | undefined {
    const { status, values, duals, ray } = answer;
    const { problem } = this.board;
    const needsSolution = status === "optimal" || status === "feasible" || status === "unbounded";
    if (needsSolution && !solution) return "its solution fails the check against the model";
    const isSound = needsSolution || (answer.objective === undefined && ["infeasible", "unknown"].includes(status));
    const isProof = status !== "feasible" && status !== "unknown";
    if (!isSound || !this.isPoint(values) || (answer.stopReason === "proved" && !isProof)) return "it is malformed";
    const improves = ({ cost }: { cost: Float64Array }): boolean =>
      this.isPoint(ray) && isImprovingRay({ ...problem, cost }, ray);
    if (ray && !problem.logic && !this.ranking.levels.some(improves)) {
      return "its ray does not show that the model is unbounded";
    }
    if (duals && !(solution && this.confirms(duals, solution))) return "its duals do not prove its optimum";
    return undefined;
  }

  /** What speaks against an answer's claims by now, if anything. */
  objectionTo(run: Run, { status, objective, bound, levels }: Answer): string | undefined {
    const { exact } = this;
    if (this.discredited.has(run.id)) return "it sent a solution that fails the check against the model";
    if (status === "infeasible" && this.best) return "it calls the model infeasible, which has a solution";
    if (!exact) return undefined;
    const claims = levels?.length ? levels : [{ objective, bound: status === "optimal" ? objective : bound }];
    for (const [k, level] of this.ranking.levels.entries()) {
      const claim = claims.at(k);
      if (claim?.bound === undefined) break;
      const cost = exact.costs[k];
      if (inUserSense(level, claim.bound) - cost > this.slackAt(claim.bound, level)) {
        return `a solution with objective ${inUserSense(level, cost)} refutes its bound of ${claim.bound}`;
      }
      // The bounds of lower priorities hold only for points that are as good as the answer in this one.
      if (cost > inUserSense(level, claim.objective ?? NaN)) break;
    }
    return undefined;
  }

  private confirms(duals: Float64Array, { values, objective }: CheckedSolution): boolean {
    const { problem } = this.board;
    if (!(duals instanceof Float64Array) || duals.length !== problem.rowCount) return false;
    const bound = new DualCertificate(problem).bound(duals, problem, values);
    const terms = values.reduce((sum, value, j) => sum + Math.abs(value * problem.cost[j]), 0);
    return objective - bound <= this.slackAt(terms);
  }

  private isPoint(values: unknown): values is Float64Array {
    return (
      values instanceof Float64Array &&
      values.length === this.model.problem.variableCount &&
      values.every(Number.isFinite)
    );
  }

  private gainOn(bound: number, solution: Admitted): number {
    return inUserSense(this.model, bound - this.objectiveOf(solution));
  }

  private slackAt(objective: number, { cost, offset } = this.ranking.levels[this.model.mainLevel]): number {
    const problem = { ...this.model.problem, cost, offset };
    const size = Math.abs(objective) + Math.abs(problem.offset);
    return MARGINS * optimalityMargin(problem, size) + 1e-12 * size;
  }
}
