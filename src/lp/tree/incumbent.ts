// The tree's view of the best solution, which its host keeps.
import type { Problem } from "../../model/problem.js";
import { pruningLevel } from "../../proof/optimality.js";

/** Whoever keeps the incumbent. */
export interface TreeHost {
  /** Only solutions below this are of interest; Infinity with no incumbent. It never rises. */
  target(): number;
  /** Hands over a point with whole integers, and returns whether it is feasible. */
  offer(values: Float64Array): boolean;
  /** A good point, near which better ones are sought first. */
  readonly guide?: Float64Array | undefined;
}

export class Incumbent {
  /** The last point of this search's own that lowered the target, or else the host's. */
  guide: Float64Array | undefined;
  private target = Infinity;
  private knownLevel = Infinity;

  constructor(
    private readonly problem: Problem,
    private readonly host: TreeHost,
  ) {
    this.guide = host.guide;
  }

  /** A node whose bound reaches this holds nothing of interest. */
  get level(): number {
    const target = this.host.target();
    if (target !== this.target) this.knownLevel = pruningLevel(this.problem, target);
    this.target = target;
    return this.knownLevel;
  }

  offer(values: Float64Array): boolean {
    const before = this.host.target();
    const isFeasible = this.host.offer(values);
    if (this.host.target() < before) this.guide = values.slice();
    return isFeasible;
  }
}
