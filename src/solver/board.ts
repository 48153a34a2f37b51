// What one thread knows of the solve, and the one gate: a solution is announced only after it has
// been checked against the user's own problem.
import { isFeasible, meetsRowsExactly } from "../model/check.js";
import { inUsualShape, objectiveOf, type Problem } from "../model/problem.js";
import { snapToDomains } from "../model/snap.js";
import type { Claim } from "../proof/claim.js";
import { type CheckedSolution, type Finish, Ledger } from "../proof/ledger.js";
import type { Finding } from "./findings.js";

/** What a thread tells the coordinator, which passes it on to the other threads. */
export type News =
  | { readonly kind: "solution"; readonly solution: CheckedSolution; readonly technique: string }
  /** `isLoose` says that it is about the problem with the tolerance written into its rows. */
  | { readonly kind: "claim"; readonly claim: Claim; readonly isLoose: boolean }
  | { readonly kind: "structure"; readonly line: string }
  | { readonly kind: "finding"; readonly finding: Finding };

export class Board {
  /** The user's problem without its constant, which could drown a gain. All objectives here are of it, minimised. */
  readonly problem: Problem;
  readonly ledger: Ledger;
  /** From other threads, for the lane to take. */
  readonly findings: Finding[] = [];
  private readonly hasContinuous: boolean;

  constructor(
    given: Problem,
    private readonly tolerance: number,
    readonly announce: (news: News) => void,
  ) {
    this.problem = inUsualShape({ ...given, offset: 0 });
    this.ledger = new Ledger(this.problem);
    this.hasContinuous = given.isInteger.includes(0);
  }

  get objective(): number {
    return this.ledger.best?.objective ?? Infinity;
  }

  /** Takes over `values`, snapping them to their domains. Undefined if they are not feasible. */
  check(values: Float64Array, finish?: Finish): CheckedSolution | undefined {
    const { problem } = this;
    snapToDomains(problem, values);
    const objective = objectiveOf(problem, values);
    if (!Number.isFinite(objective)) return undefined;
    const isExact = !finish && this.hasContinuous && meetsRowsExactly(problem, values);
    if (!isFeasible(problem, values, this.tolerance)) return undefined;
    return { values, objective, finish: !this.hasContinuous ? "vertex" : (finish ?? (isExact ? "exact" : "leaning")) };
  }

  /** Returns whether the values are feasible, better or not. */
  offer(values: Float64Array, technique: string, finish?: Finish): boolean {
    const solution = this.check(values, finish);
    if (solution) this.publish({ kind: "solution", solution, technique });
    return solution !== undefined;
  }

  /** Takes in news of this thread's own, and announces it unless it is known. */
  publish(news: News): void {
    if (this.receive(news)) this.announce(news);
  }

  /** The news that brings a new thread up to date. */
  summary(): News[] {
    const { best, exact, needsTolerance } = this.ledger;
    const news = [exact, best].flatMap((solution): News[] =>
      solution ? [{ kind: "solution", solution, technique: "start" }] : [],
    );
    const claim = { kind: "bound", bound: Infinity, evidence: "certificate" } as const;
    return needsTolerance ? [{ kind: "claim", claim, isLoose: false }, ...news] : news;
  }

  /** Returns false for news that is outdated. */
  receive(news: News): boolean {
    const { ledger } = this;
    if (news.kind === "solution") return ledger.add(news.solution);
    if (news.kind === "finding") this.findings.push(news.finding);
    if (news.kind !== "claim") return true;
    return (news.claim.kind !== "bound" || news.isLoose === ledger.needsTolerance) && ledger.admit(news.claim);
  }
}
