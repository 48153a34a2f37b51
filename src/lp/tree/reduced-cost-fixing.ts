// An integer cannot leave its cheaper bound so far that its reduced cost takes the LP's bound past the incumbent.

import type { Propagator } from "../../presolve/propagator.js";
import type { DualCertificate } from "../../proof/certificates.js";

/** An LP's bound and the rates at which it rises, kept so that a better incumbent can fix more. */
export class PricedBound {
  private bound = -Infinity;
  private readonly integers: Int32Array;
  /** By integer. A positive rate counts up from `anchor`, and a negative one down. */
  private readonly rates: Float64Array;
  private readonly anchors: Float64Array;

  constructor(private readonly domains: Propagator) {
    const { isInteger } = domains.problem;
    const integers = new Int32Array(isInteger.length);
    let count = 0;
    for (let j = 0; j < isInteger.length; j++) if (isInteger[j]) integers[count++] = j;
    this.integers = integers.slice(0, count);
    this.rates = new Float64Array(count);
    this.anchors = new Float64Array(count);
  }

  /** The certificate must just have given this bound within the domains. */
  take(certificate: DualCertificate, bound: number): void {
    const { integers, rates, anchors } = this;
    const { lower, upper } = this.domains;
    this.bound = bound;
    for (let k = 0; k < integers.length; k++) {
      const j = integers[k];
      const rate = lower[j] === upper[j] ? 0 : Math.max(0, certificate.leastRate(j));
      const rises = certificate.reducedCosts[j] > 0;
      rates[k] = rises ? rate : -rate;
      anchors[k] = rises ? lower[j] : upper[j];
    }
  }

  /** Returns false if nothing below `level` is left. */
  fix(level: number): boolean {
    const { integers, rates, anchors, domains } = this;
    const { lower, upper } = domains;
    const room = (level - this.bound) * (1 + 1e-9) + 1e-15 * Math.abs(level);
    if (room === Infinity) return true;
    if (room < 0) return false;
    for (let k = 0; k < integers.length; k++) {
      if (rates[k] === 0) continue;
      const j = integers[k];
      const steps = Math.floor(room / Math.abs(rates[k]));
      const least = rates[k] < 0 ? Math.max(lower[j], anchors[k] - steps) : lower[j];
      const most = rates[k] > 0 ? Math.min(upper[j], anchors[k] + steps) : upper[j];
      if (least > most) return false;
      if ((least > lower[j] || most < upper[j]) && steps < 1e9) domains.narrow(j, least, most);
    }
    domains.work += 2 * integers.length;
    return domains.propagate();
  }
}
