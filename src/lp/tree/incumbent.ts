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
  guide?(): Float64Array | undefined;
  /** Told of LP solutions that cuts or branches have brought nearer to whole. `read` holds only during the call. */
  noteRelaxed?(read: () => Float64Array): void;
}

export class Incumbent {
  /** The last point of this search's own that lowered the target. */
  private own: { readonly values: Float64Array; readonly target: number } | undefined;
  private target = Infinity;
  private knownLevel = Infinity;

  constructor(
    private readonly problem: Problem,
    private readonly host: TreeHost,
  ) {}

  get guide(): Float64Array | undefined {
    const { own, host } = this;
    return own?.target === host.target() ? own.values : host.guide?.();
  }

  /** A node whose bound reaches this holds nothing of interest. */
  get level(): number {
    const target = this.host.target();
    if (target !== this.target) this.knownLevel = pruningLevel(this.problem, target);
    this.target = target;
    return this.knownLevel;
  }

  noteRelaxed(values: Float64Array): void {
    this.host.noteRelaxed?.(() => values.slice());
  }

  offer(values: Float64Array): boolean {
    const before = this.host.target();
    const isFeasible = this.host.offer(values);
    if (this.host.target() < before) this.own = { values: values.slice(), target: this.host.target() };
    return isFeasible;
  }
}
