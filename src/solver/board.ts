// What one thread knows of the solve, and the one gate: a solution is announced only after it has
// been checked against the user's own problem.
import { isFeasible } from "../model/check.js";
import { clamp, objectiveOf, type Problem } from "../model/problem.js";
import type { Proof, Solution } from "../search/search.js";
import type { Finding } from "./findings.js";

/** What a thread tells the coordinator, which passes it on to the other threads. Objectives are minimised. */
export type News =
  | ({ readonly kind: "solution"; readonly technique: string } & Solution)
  /** An LP vertex proved optimal, to report in place of a point that beats it only by leaning on the tolerances. */
  | ({ readonly kind: "optimum" } & Solution)
  | { readonly kind: "bound"; readonly bound: number }
  /** With any solution at all, the problem is unbounded. */
  | { readonly kind: "ray" }
  | { readonly kind: "infeasible" }
  | { readonly kind: "finding"; readonly finding: Finding };

export class Board {
  best: Solution | undefined;
  bound = -Infinity;
  /** From other threads, for the lane to take. */
  readonly findings: Finding[] = [];

  constructor(
    readonly problem: Problem,
    private readonly tolerance: number,
    readonly announce: (news: News) => void,
  ) {}

  get objective(): number {
    return this.best?.objective ?? Infinity;
  }

  /** Takes over `values`, snapping them to their domains. Returns whether they are feasible, better or not. */
  offer(values: Float64Array, technique: string, isOptimum = false): boolean {
    const { variableCount, isInteger, lower, upper } = this.problem;
    for (let j = 0; j < variableCount; j++) {
      values[j] = clamp(isInteger[j] ? Math.round(values[j]) : values[j], lower[j], upper[j]) + 0;
    }
    const objective = objectiveOf(this.problem, values);
    if (!Number.isFinite(objective) || !isFeasible(this.problem, values, this.tolerance)) return false;
    if (objective < this.objective) {
      this.best = { values, objective };
      this.announce({ kind: "solution", values, objective, technique });
    }
    if (isOptimum) this.announce({ kind: "optimum", values, objective });
    return true;
  }

  raiseBound(bound: number): void {
    if (!(bound > this.bound)) return;
    this.bound = bound;
    this.announce({ kind: "bound", bound });
  }

  /** `objective` is that of the prover's best solution, which may yet have failed the gate. */
  prove(proof: Proof, objective: number): void {
    if (proof === "optimal") this.raiseBound(objective);
    else this.announce({ kind: proof === "unbounded" ? "ray" : "infeasible" });
  }

  receive(news: News): void {
    if (news.kind === "solution" && news.objective < this.objective) this.best = news;
    else if (news.kind === "bound") this.bound = Math.max(this.bound, news.bound);
    else if (news.kind === "finding") this.findings.push(news.finding);
  }
}
