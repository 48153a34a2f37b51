// Decides what to believe of other machines. A solution is believed once it has passed the gate here. A proof's duals
// or ray are checked here too. A tree cannot be sent, so its verdict is taken on the worker's word, like a thread's,
// unless that worker has sent a false solution or any checked solution contradicts it.
import { type FrozenModel, inUserSense } from "../model/frozen-model.js";
import { DualCertificate, isImprovingRay } from "../proof/certificates.js";
import type { CheckedSolution } from "../proof/ledger.js";
import { optimalityMargin } from "../proof/optimality.js";
import { Board } from "../solver/board.js";
import type { Answer, Run } from "./protocol.js";

/** Differences within this many margins of optimality are round-off, as the ledger has it for HiGHS's bounds. */
const MARGINS = 10;

export class Referee {
  best: CheckedSolution | undefined;
  /** The best that owes nothing to the tolerance: only such a solution can refute a bound. */
  private exact: CheckedSolution | undefined;
  private readonly discredited = new Set<string>();
  private readonly board: Board;

  constructor(
    private readonly model: FrozenModel,
    tolerance: number,
  ) {
    this.board = new Board(model.problem, tolerance, () => {});
  }

  /** In the user's terms. */
  objectiveOf({ objective }: CheckedSolution): number {
    return inUserSense(this.model, objective + this.model.problem.offset);
  }

  isBetter(solution: CheckedSolution, other: CheckedSolution | undefined): boolean {
    return !other || solution.objective < other.objective;
  }

  /** Whether `solution` beats `other` by more than the exact finish of a solve may give up. */
  isClearlyBetter(solution: CheckedSolution, other: CheckedSolution): boolean {
    return solution.objective < other.objective - 1e-6 * Math.max(1, Math.abs(other.objective));
  }

  /** The gate. Undefined unless the values are a solution. */
  admit(values: unknown): CheckedSolution | undefined {
    const solution = this.isPoint(values) ? this.board.check(values.slice()) : undefined;
    if (!solution) return undefined;
    if (this.isBetter(solution, this.best)) this.best = solution;
    if (solution.finish !== "leaning" && this.isBetter(solution, this.exact)) this.exact = solution;
    return solution;
  }

  /** Undefined unless the values are a solution with the objective stated. Otherwise no claim of the run counts. */
  admitFrom(run: Run, values: unknown, objective: number): CheckedSolution | undefined {
    const solution = this.admit(values);
    if (solution && Math.abs(this.objectiveOf(solution) - objective) <= this.slackAt(objective)) return solution;
    this.discredited.add(run.id);
    return undefined;
  }

  /** The bound, if the run is in good standing and no solution passes it. */
  credibleBound(run: Run, bound: number | undefined): number | undefined {
    if (bound === undefined || !Number.isFinite(bound) || this.discredited.has(run.id)) return undefined;
    return this.best && this.gainOn(bound, this.best) > this.slackAt(bound) ? undefined : bound;
  }

  /** What is wrong with the evidence that an answer brings, if anything. `solution` is its point, once admitted. */
  faultInEvidence(answer: Answer, solution: CheckedSolution | undefined): string | undefined {
    const { status, values, duals, ray } = answer;
    const { problem } = this.board;
    const needsSolution = status === "optimal" || status === "feasible" || status === "unbounded";
    if (needsSolution && !solution) return "its solution fails the check against the model";
    const isSound = needsSolution || (answer.objective === undefined && ["infeasible", "unknown"].includes(status));
    const isProof = status !== "feasible" && status !== "unknown";
    if (!isSound || !this.isPoint(values) || (answer.stopReason === "proved" && !isProof)) return "it is malformed";
    if (ray && !problem.logic && !(this.isPoint(ray) && isImprovingRay(problem, ray))) {
      return "its ray does not show that the model is unbounded";
    }
    if (duals && !(solution && this.confirms(duals, solution))) return "its duals do not prove its optimum";
    return undefined;
  }

  /** What speaks against an answer's claims by now, if anything. */
  objectionTo(run: Run, { status, objective, bound }: Answer): string | undefined {
    if (this.discredited.has(run.id)) return "it sent a solution that fails the check against the model";
    if (status === "infeasible" && this.best) return "it calls the model infeasible, which has a solution";
    const claimed = status === "optimal" ? objective : bound;
    if (claimed === undefined || !this.exact || this.gainOn(claimed, this.exact) <= this.slackAt(claimed))
      return undefined;
    return `a solution with objective ${this.objectiveOf(this.exact)} refutes its bound of ${claimed}`;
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

  private gainOn(bound: number, solution: CheckedSolution): number {
    return inUserSense(this.model, bound - this.objectiveOf(solution));
  }

  private slackAt(objective: number): number {
    const { problem } = this.model;
    const size = Math.abs(objective) + Math.abs(problem.offset);
    return MARGINS * optimalityMargin(problem, size) + 1e-12 * size;
  }
}
