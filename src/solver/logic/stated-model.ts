// The user's problem with its logic, as the searches on its lowered forms see it: their way to the gate and the ledger.
import { isFeasible } from "../../model/check.js";
import type { Logic } from "../../model/logic.js";
import type { Problem } from "../../model/problem.js";
import { type Evidence, judge } from "../../proof/claim.js";
import type { CheckedSolution, Finish } from "../../proof/ledger.js";
import { looseProblem, strictProblem } from "../../proof/tolerance.js";
import type { Board } from "../board.js";

/** What the rounding of a big M may leave of a violation, in a point that is to count as exact. */
const NEARLY_EXACT = 1e-9;

export class StatedModel {
  /** Whether `problem` has the tolerance written into its rows. Only these get it, never the rows of the lowering. */
  readonly isLoose: boolean;
  readonly problem: Problem;

  constructor(
    readonly board: Board,
    readonly logic: Logic,
    readonly tolerance: number,
  ) {
    this.isLoose = board.ledger.needsTolerance;
    this.problem = (this.isLoose ? looseProblem : strictProblem)(board.problem, tolerance) ?? board.problem;
  }

  /** True once the problem is known to have no exact solution, so that the search must begin again with the tolerance. */
  get isOutdated(): boolean {
    return this.isLoose !== this.board.ledger.needsTolerance;
  }

  /** That of the solution which a proof is measured against. */
  get objective(): number {
    return this.board.ledger.standard?.objective ?? Infinity;
  }

  /**
   * Takes a point of a lowered problem to the gate. An LP's vertex there is only "exact" here: its digits have been
   * through a big M, and the last step of the solve restores them.
   */
  offer(lowered: Float64Array, technique: string, finish: Finish): CheckedSolution | undefined {
    const values = lowered.slice(0, this.problem.variableCount);
    let solution = this.board.check(values, finish === "leaning" ? undefined : "exact");
    if (solution?.finish === "exact" && finish === "vertex" && !isFeasible(this.problem, values, NEARLY_EXACT)) {
      solution = { ...solution, finish: "leaning" };
    }
    if (solution) this.board.publish({ kind: "solution", solution, technique });
    return solution;
  }

  /** No point that meets the logic and the rows of `problem` is cheaper; Infinity if there is none. */
  claimBound(bound: number, evidence: Evidence): void {
    const { board, isLoose } = this;
    const isFinal = bound === Infinity && (isLoose || !looseProblem(board.problem, this.tolerance));
    const claim = judge(isFinal ? { kind: "infeasible", evidence } : { kind: "bound", bound, evidence }, this.problem);
    if (claim) board.publish({ kind: "claim", claim, isLoose });
  }

  /** For a caller that has offered a solution from which the objective falls for ever, along `ray` if that is given. */
  claimUnbounded(evidence: Evidence, ray?: Float64Array): void {
    const claim = { kind: "ray", evidence, ray: ray?.slice(0, this.problem.variableCount) } as const;
    this.board.publish({ kind: "claim", claim, isLoose: this.isLoose });
  }
}
