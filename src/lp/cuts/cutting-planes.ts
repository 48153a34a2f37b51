// Rounds of cuts: at the root for as long as they raise the bound, and single rounds at nodes of the tree. Cuts that go
// slack are dropped on the way, and the root's all go in the end if they slow the LP more than they tighten it.
import { kernel } from "../../kernels/scope.js";
import type { Pausing } from "../../model/pausing.js";
import { nonzeroCount, sizeOf } from "../../model/problem.js";

import type { Propagator } from "../../presolve/propagator.js";
import { type Cut, cutsOf } from "./cut.js";

import type { CutLp } from "./cut-lp.js";
import { Separation } from "./separation.js";

import { separateZeroHalves } from "./zero-half.js";

const MOST_ROUNDS = 60;
const MOST_CUTS_A_ROUND = 200;
const MOST_CUTS_AT_A_NODE = 15;
/** A round stalls if it adds less than this share to what the cuts have gained. */
const LEAST_PROGRESS = 0.005;
const MOST_STALLS = 3;
/** Cuts stay if they close this share of the gap, or of the bound where there is no incumbent. */
const LEAST_GAP_CLOSED = 0.02;

export type Fixing = "infeasible" | "stop" | "on";

export class CuttingPlanes {
  /** Of the root. */
  bound = -Infinity;
  /** Whether the root's cuts were worth keeping. */
  havePaid = false;

  private readonly separation: Separation;
  private ownWork = 0;

  constructor(
    private readonly relaxation: CutLp,
    private readonly domains: Propagator,
  ) {
    this.separation = kernel(Separation, domains, relaxation.lp.simplex);
  }

  /** Without that of the LP and the domains. */
  get work(): number {
    return this.ownWork + this.separation.work;
  }

  /** Returns false if no point is left below the level. `fix` may narrow the domains after each round. */
  *cutRoot(level: () => number, fix: () => Fixing): Pausing<boolean> {
    const { relaxation, domains } = this;
    const { problem } = relaxation;
    let first = NaN;
    for (let round = 0, stalls = 0; ; round++) {
      const verdict = yield* relaxation.lp.solve(domains, level());
      if (verdict === "infeasible" || verdict === "cutoff") return false;
      if (verdict !== "solved") {
        relaxation.resume(relaxation.uncut);
        return true;
      }
      const gain = relaxation.lp.bound - this.bound;
      this.bound = Math.max(this.bound, relaxation.lp.bound);
      if (round === 0) first = this.bound;
      const fixing = fix();
      if (fixing === "infeasible") return false;
      const scale = Math.min(this.bound - first, level() - this.bound);
      stalls = gain > LEAST_PROGRESS * scale + 1e-9 * Math.abs(first) ? 0 : stalls + 1;
      const goesOn = fixing === "on" && round < MOST_ROUNDS && stalls < MOST_STALLS;
      const found = goesOn ? this.separate(1e5 + 60 * sizeOf(problem), MOST_CUTS_A_ROUND, true) : [];
      relaxation.replaceSlackCuts(found, domains);
      if (found.length === 0) break;
      yield;
    }
    const gap = Math.min(level() - first, Math.abs(first) / 10);
    this.havePaid = this.bound - first > LEAST_GAP_CLOSED * gap;
    if (!this.havePaid) relaxation.resume(relaxation.uncut);
    return true;
  }

  /** One round on the solved LP, with cuts that hold only within the present domains. Returns whether any was added. */
  cutNode(): boolean {
    const { relaxation } = this;
    const found = this.separate(20 * sizeOf(relaxation.problem), MOST_CUTS_AT_A_NODE, false);
    return found.length > 0 && relaxation.replaceSlackCuts(found, this.domains);
  }

  /** `budget` is the work that each kind of cut may take. */
  private separate(budget: number, mostCuts: number, isRoot: boolean): Cut[] {
    const { separation } = this;
    const { lp, problem } = this.relaxation;
    separation.begin(lp.simplex, budget, isRoot);

    if (isRoot) separateZeroHalves(separation.builder, problem, budget);
    this.ownWork += 10 * sizeOf(lp.problem);
    const mostEntries = isRoot ? 2000 + (nonzeroCount(problem) >> 1) : 200 + (nonzeroCount(problem) >> 3);
    separation.choose(lp.simplex, mostCuts, mostEntries, isRoot);
    return cutsOf(separation.chosen, !isRoot);
  }
}
