// Looks for solutions below a node: it rounds one integer, propagates and solves again until the point is whole.
// Branching takes the variable that the LP is least sure of, which suits a proof; a dive takes the surest.

import { kernel } from "../../kernels/scope.js";
import { countLocks } from "../../model/locks.js";
import type { Pausing } from "../../model/pausing.js";
import type { CutLp } from "../cuts/cut-lp.js";
import { Snapshot } from "../simplex/snapshot.js";
import { WHOLE_TOLERANCE } from "./branching.js";
import type { LearningDomains } from "./conflicts/learning-domains.js";
import type { Incumbent } from "./incumbent.js";
import type { Leaves } from "./leaves.js";
import { PricedBound } from "./reduced-cost-fixing.js";

/** `up` raises what is highest, `locks` goes the way that fewer rows resist, `guided` toward the best solution. */
const RULES = ["guided", "locks", "up", "guided", "nearest"] as const;
type Rule = (typeof RULES)[number];
const MOST_FAILURES = 10;

export class Diving {
  private diveCount = 0;
  private winCount = 0;
  private work = 0;
  private readonly locks: Int32Array;
  private readonly prices: PricedBound;
  private readonly snapshot = kernel(Snapshot);
  private choosesUp = false;

  constructor(
    private readonly relaxation: CutLp,
    private readonly domains: LearningDomains,
    private readonly integers: Int32Array,
    private readonly incumbent: Incumbent,
    private readonly leaves: Leaves,
    private readonly share: number,
  ) {
    this.locks = countLocks(relaxation.problem);
    this.prices = kernel(PricedBound, domains);
  }

  isDue(treeWork: number): boolean {
    return this.work <= (this.share * treeWork * (1 + 2 * this.winCount)) / (1 + this.diveCount / 2);
  }

  /** The LP must be solved. It is left with its optimal basis, but with other values, and the domains as they were. */
  *dive(workBudget: number): Pausing {
    const { relaxation, domains, incumbent, prices } = this;
    const { lp } = relaxation;
    const rule = RULES[this.diveCount++ % RULES.length];
    const guide = rule === "guided" ? incumbent.guide : undefined;
    const { level } = incumbent;
    const firstWork = lp.work + domains.work;
    const workLimit = firstWork + workBudget;
    const first = domains.trailSize;
    lp.save(this.snapshot);
    for (let failures = 0; failures < MOST_FAILURES && lp.work + domains.work < workLimit; ) {
      const j = this.choose(rule, guide);
      if (j < 0) {
        yield* this.leaves.close({ bound: -Infinity });
        break;
      }
      const below = Math.floor(lp.values[j]);
      const mark = domains.trailSize;
      if (!(yield* this.step(j, below, this.choosesUp))) {
        failures++;
        domains.undoTo(mark);
        if (!(yield* this.step(j, below, !this.choosesUp))) break;
      }
      if (incumbent.level === Infinity) continue;
      prices.take(lp.certificate, lp.bound);
      if (!prices.fix(incumbent.level)) break;
    }
    domains.undoTo(first);
    lp.restore(this.snapshot);
    this.work += lp.work + domains.work - firstWork;
    if (incumbent.level < level) this.winCount++;
  }

  /** Offers the LP's point if no row resists rounding it and it then still improves. Leaves the LP as it was. */
  *round(): Pausing {
    const { relaxation, integers, locks } = this;
    const { lp, problem } = relaxation;
    const point = lp.values.slice();
    for (const j of integers) {
      const value = point[j];
      if (Math.abs(value - Math.round(value)) < WHOLE_TOLERANCE) point[j] = Math.round(value);
      else point[j] = locks[2 * j] === 0 ? Math.floor(value) : Math.ceil(value);
    }
    if (integers.length === problem.variableCount) {
      this.incumbent.offer(point);
      return;
    }
    lp.save(this.snapshot);
    yield* this.leaves.offerCompletion(point);
    lp.restore(this.snapshot);
  }

  /** Whether `round` would find a better solution at the solved LP's point. */
  canRound(): boolean {
    const { integers, locks } = this;
    const { values, problem, simplex } = this.relaxation.lp;
    let { objective } = simplex;
    let isFractional = false;
    for (let k = 0; k < integers.length; k++) {
      const j = integers[k];
      const fraction = values[j] - Math.floor(values[j]);
      if (fraction < WHOLE_TOLERANCE || fraction > 1 - WHOLE_TOLERANCE) continue;
      if (locks[2 * j] > 0 && locks[2 * j + 1] > 0) return false;
      objective += problem.cost[j] * (locks[2 * j] === 0 ? -fraction : 1 - fraction);
      isFractional = true;
    }
    return isFractional && objective < this.incumbent.level;
  }

  private *step(j: number, below: number, isUp: boolean): Pausing<boolean> {
    const { domains } = this;
    const lower = isUp ? Math.max(below + 1, domains.lower[j]) : domains.lower[j];
    const upper = isUp ? domains.upper[j] : Math.min(below, domains.upper[j]);
    if (lower > upper || !domains.decide(j, lower, upper)) return false;
    const verdict = yield* this.relaxation.lp.solve(domains, this.incumbent.level);
    if (verdict === "infeasible" || verdict === "cutoff") this.relaxation.explainTo(domains);
    return verdict === "solved";
  }

  /** -1 if the point is whole. */
  private choose(rule: Rule, guide: Float64Array | undefined): number {
    const { integers, locks, domains } = this;
    const { values } = this.relaxation.lp;
    let best = -1;
    let leastDoubt = Infinity;
    for (let k = 0; k < integers.length; k++) {
      const j = integers[k];
      const fraction = values[j] - Math.floor(values[j]);
      if (fraction < WHOLE_TOLERANCE || fraction > 1 - WHOLE_TOLERANCE) continue;
      const isBinary = domains.upper[j] - domains.lower[j] <= 1;
      const preference = locks[2 * j] - locks[2 * j + 1];
      let isUp = fraction > 0.5;
      if (guide) isUp = guide[j] > values[j];
      else if (rule === "locks" && preference !== 0) isUp = preference > 0;
      else if (rule !== "nearest" && isBinary) isUp = true;
      const move = isUp ? 1 - fraction : fraction;
      // A tiny move down decides next to nothing, and general integers mostly follow from the binaries.
      const doubt = move + (!isUp && move < 0.1 ? 0.5 : 0) + (isBinary ? 0 : 1);
      if (doubt >= leastDoubt) continue;
      leastDoubt = doubt;
      best = j;
      this.choosesUp = isUp;
    }
    domains.work += 100 + integers.length;
    return best;
  }
}
