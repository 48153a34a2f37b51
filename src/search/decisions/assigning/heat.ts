// Temperatures for simulated annealing. No formula suits every model, so each cooling starts near the temperature
// from which recent ones have ended best.
import type { Random } from "../../random.js";

/** Quantiles of the exponential distribution, so that a trial takes no logarithm. */
const QUANTILES = Float64Array.from({ length: 4096 }, (_, k) => -Math.log((k + 0.5) / 4096));

/** Times the temperature, this is how much a move may worsen and still be taken. */
export function drawExponential(random: Random): number {
  return QUANTILES[random.below(QUANTILES.length)];
}

/** Coolings go in pairs, a rung above and a rung below the present temperature, which then moves to the better. */
export class HeatLadder {
  private rung = 0;
  private side = 0;
  /** What the first cooling of the pair reached; NaN before it. */
  private firstResult = NaN;

  constructor(private readonly random: Random) {}

  /** The factor by which the next cooling should depart from the caller's guess. */
  next(): number {
    if (Number.isNaN(this.firstResult)) this.side = this.random.below(2) === 0 ? 1 : -1;
    return 1.5 ** (this.rung + this.side);
  }

  /** `result` is the least cost of the cooling, or Infinity. */
  report(result: number): void {
    if (Number.isNaN(this.firstResult)) this.firstResult = result;
    else {
      // Equal results mean that the walk is frozen, or that it does not matter.
      const step = result === this.firstResult ? 1 : result < this.firstResult ? this.side : -this.side;
      this.rung = Math.max(-8, Math.min(6, this.rung + step));
      this.firstResult = NaN;
    }
    this.side = -this.side;
  }
}

/** How long the cooling of a round is, in units of the first: pairs are equally long, and each is longer than the last. */
export function coolingLength(round: number): number {
  return 2 ** Math.min(round >> 1, 7);
}
