// A problem's LP with a changing list of cuts as further rows. A new list gets a new simplex, which costs a few
// iterations' worth and keeps the simplex itself free of any notion of rows that come and go.
import { Scope } from "../../kernels/scope.js";
import type { Problem } from "../../model/problem.js";
import type { Box } from "../../proof/certificates.js";
import { ConfirmedLp } from "../confirmed-lp.js";
import type { Basis } from "../simplex/simplex.js";
import { BASIC } from "../simplex/tableau.js";
import type { LearningDomains } from "../tree/conflicts/learning-domains.js";
import { type Cut, withCuts } from "./cut.js";

/** An LP, and the cuts that are its last rows. */
export interface LpWithCuts {
  readonly lp: ConfirmedLp;
  readonly cuts: readonly Cut[];
  readonly scope: Scope;
  /** Its kernels go when nothing holds it. */
  holds: number;
}

export class CutLp {
  /** Without cuts. */
  readonly problem: Problem;
  readonly uncut: LpWithCuts;
  current: LpWithCuts;
  private readonly scope = Scope.inner();
  private earlierWork: number;

  /** `isCharged` says whether the work that `lp` has done so far counts. */
  constructor(lp: ConfirmedLp, isCharged = true) {
    this.problem = lp.problem;
    this.uncut = { lp, cuts: [], scope: this.scope, holds: Infinity };
    this.current = this.uncut;
    this.earlierWork = isCharged ? 0 : -lp.work;
  }

  get lp(): ConfirmedLp {
    return this.current.lp;
  }

  get work(): number {
    return this.earlierWork + this.current.lp.work;
  }

  /** Goes back to an earlier LP, as it was left. */
  resume(earlier: LpWithCuts): void {
    this.earlierWork += this.lp.work - earlier.lp.work;
    this.moveTo(earlier);
  }

  /** Keeps the present LP for `resume`, until it is let go. */
  hold(): LpWithCuts {
    this.current.holds++;
    return this.current;
  }

  letGo(held: LpWithCuts): void {
    if (--held.holds === 0) held.scope.end();
  }

  /** The LP must just have been found infeasible or cut off within these domains. */
  explainTo(domains: LearningDomains): void {
    const { lp, cuts } = this.current;
    if (!cuts.some(({ isLocal }) => isLocal)) domains.learnFromProof(lp.certificate.reducedCosts, lp.excess);
  }

  /** `basis` is one for these cuts. */
  load(cuts: readonly Cut[], basis: Basis, box: Box): void {
    if (cuts !== this.current.cuts) this.build(cuts);
    this.lp.simplex.follow(box);
    this.lp.simplex.loadBasis(basis);
  }

  /** Adds cuts to the solved LP, and drops those that are slack. Returns whether anything changed. */
  replaceSlackCuts(added: readonly Cut[], box: Box): boolean {
    const firstCut = this.problem.variableCount + this.problem.rowCount;
    const { state, weight } = this.lp.simplex.tableau;
    const kept = this.current.cuts.filter((_, k) => state[firstCut + k] !== BASIC);
    if (added.length === 0 && kept.length === this.current.cuts.length) return false;
    const basis = state.slice(0, firstCut + kept.length);
    for (let j = firstCut, to = firstCut; j < state.length; j++) if (state[j] !== BASIC) basis[to++] = state[j];
    const weights = weight.slice(0, firstCut);
    this.load([...kept, ...added], basis, box);
    this.lp.simplex.tableau.weight.set(weights);
    return true;
  }

  private build(cuts: readonly Cut[]): void {
    const scope = this.scope.run(Scope.inner);
    const lp = scope.run(() => new ConfirmedLp(withCuts(this.problem, cuts), this.lp));
    this.earlierWork += this.lp.work + 4 * lp.problem.rows.index.length + 10_000;
    this.moveTo({ lp, cuts, scope, holds: 0 });
  }

  private moveTo(next: LpWithCuts): void {
    next.holds++;
    this.letGo(this.current);
    this.current = next;
  }
}
