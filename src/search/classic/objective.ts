/** Row 0: the objective without its constant, the best value recorded, and the bound that a new best must reach. */
export class Objective {
  value = 0;
  best = Infinity;
  bound = Infinity;
  weight = 1;
  /** With `sum`, a compensated total: a huge term that comes and goes leaves no error behind. */
  private lost = 0;
  private sum = 0;

  constructor(private readonly optTolerance: number) {}

  get hasSolution(): boolean {
    return this.best < Infinity;
  }

  get isBreakthrough(): boolean {
    return this.value <= this.bound;
  }

  add(term: number): void {
    const next = this.sum + term;
    const termPart = next - this.sum;
    this.lost += this.sum - (next - termPart) + (term - termPart);
    this.sum = next;
    this.value = next + this.lost;
  }

  recompute(cost: Float64Array, values: Float64Array): void {
    this.sum = 0;
    this.lost = 0;
    this.value = 0;
    for (let j = 0; j < cost.length; j++) this.add(cost[j] * values[j]);
  }

  setBest(best: number): void {
    this.best = best;
    // The bound must lie below the best even when the tolerance is 0 or is lost in rounding.
    this.bound = best - Math.max(this.optTolerance, 4 * Number.EPSILON * Math.max(1, Math.abs(best)));
  }
}
