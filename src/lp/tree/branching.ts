// Reliability branching: the variable with the best pseudocosts, which strong branching first measures where they rest
// on too few samples.
import { kernel } from "../../kernels/scope.js";
import type { Pausing } from "../../model/pausing.js";
import type { CutLp } from "../cuts/cut-lp.js";
import { Snapshot } from "../simplex/snapshot.js";
import type { LearningDomains } from "./conflicts/learning-domains.js";
import type { Pseudocosts } from "./pseudocosts.js";

export const WHOLE_TOLERANCE = 1e-6;

const RELIABLE_SAMPLES = 2;
/** Strong branching at a node stops after this many candidates in a row that are not the best. */
const LOOKAHEAD = 6;
const PROBE_ITERATIONS = 20;

/** "narrowed": a branch was ruled out and the domains narrowed, so the node must be solved again. */
export type Choice = { readonly variable: number; readonly value: number } | "whole" | "narrowed" | "infeasible";

export class Branching {
  private probingWork = 0;
  private readonly snapshot = kernel(Snapshot);

  constructor(
    private readonly relaxation: CutLp,
    private readonly domains: LearningDomains,
    private readonly integers: Int32Array,
    private readonly pseudocosts: Pseudocosts,
    private readonly share: number,
    /** Strong branching may take this much more, so that the top of the tree is chosen with care. */
    private readonly headStart: number,
  ) {}

  /** The LP must be solved. It is left with its optimal basis, but with other values and another objective. */
  *choose(level: number): Pausing<Choice> {
    const { relaxation, pseudocosts, snapshot } = this;
    const { lp } = relaxation;
    const { lower, upper } = this.domains;
    // Where branches seldom move the objective, probing tells them apart no better.
    const share = this.share * (1 - 0.9 * pseudocosts.flatShare ** 2);
    const mayProbe = (): boolean => this.probingWork < this.headStart + share * relaxation.work;
    const probes = mayProbe();
    const unreliable: { variable: number; value: number; score: number }[] = [];
    let best = { variable: -1, value: 0.5, score: -1 };
    for (const variable of this.integers) {
      const value = lp.values[variable];
      const fraction = value - Math.floor(value);
      if (fraction < WHOLE_TOLERANCE || fraction > 1 - WHOLE_TOLERANCE) continue;
      if (value < lower[variable] || value > upper[variable]) continue;
      const score = pseudocosts.score(variable, fraction);
      if (probes && pseudocosts.samples(variable) < RELIABLE_SAMPLES) unreliable.push({ variable, value, score });
      else if (score > best.score) best = { variable, value, score };
    }
    if (unreliable.length === 0) return best.variable < 0 ? "whole" : best;
    if (unreliable.length === 1 && best.variable < 0) return unreliable[0];
    unreliable.sort((a, b) => b.score - a.score);
    const { objective } = lp.simplex;
    lp.save(snapshot);
    let misses = 0;
    for (const { variable, value } of unreliable) {
      const before = lp.work;
      const below = Math.floor(value);
      let ruledOut = 0;
      for (let side = -1; side <= 1 && ruledOut === 0; side += 2) {
        const gain = this.probe(variable, value, side, level) - objective;
        pseudocosts.noteGain(variable, below + (side > 0 ? 1 : 0) - value, gain);
        lp.restore(snapshot);
        if (gain === Infinity) ruledOut = side;
      }
      this.probingWork += lp.work - before;
      if (ruledOut !== 0) {
        const [least, most] = ruledOut < 0 ? [below + 1, upper[variable]] : [lower[variable], below];
        this.domains.narrow(variable, least, most);
        return this.domains.propagate() ? "narrowed" : "infeasible";
      }
      const score = pseudocosts.score(variable, value - below);
      misses = score > best.score ? 0 : misses + 1;
      if (misses === 0) best = { variable, value, score };
      if (misses >= LOOKAHEAD || !mayProbe()) break;
      if (lp.work - before > 20_000) yield;
    }
    return best;
  }

  private probe(j: number, value: number, side: number, level: number): number {
    const { domains } = this;
    const mark = domains.trailSize;
    const holds =
      side < 0
        ? domains.decide(j, domains.lower[j], Math.floor(value))
        : domains.decide(j, Math.ceil(value), domains.upper[j]);
    this.pseudocosts.noteInferences(j, side, domains.trailSize - mark);
    const objective = holds ? this.relaxation.lp.probe(domains, level, PROBE_ITERATIONS) : Infinity;
    if (holds && objective === Infinity) this.relaxation.explainTo(domains);
    domains.undoTo(mark);
    return objective;
  }
}
