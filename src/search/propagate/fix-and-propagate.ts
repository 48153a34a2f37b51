// Builds a point by fixing one variable at a time and propagating. A conflict is met by the other value, then by
// backtracking or a repair walk, and is otherwise left in the point, for a local search to mend.

import type { Int } from "../../model/int.js";
import { sizeOf } from "../../model/problem.js";
import type { Propagator } from "../../presolve/propagator.js";
import type { Random } from "../random.js";
import { type OrderRule, orderVariables } from "./orders.js";
import { RepairWalk } from "./repair-walk.js";
import { preferredValue, type ValueRule } from "./values.js";

type ConflictRule = "repair" | "backtrack" | "ignore";

export interface FixingStyle {
  readonly order: OrderRule;
  readonly value: ValueRule;
  readonly onConflict: ConflictRule;
}

const MORE_PASSES_WITH_PROPAGATION = 30;
const LEAST_WORK = 100_000;

/** Excludes a value that failed. An integer keeps the larger side of it; a continuous variable tries the far end. */
export function decideOtherwise(domains: Propagator, variable: Int, failed: number): boolean {
  const lower = domains.lower[variable];
  const upper = domains.upper[variable];
  const goesUp = upper - failed > failed - lower;
  if (domains.problem.isInteger[variable]) {
    return goesUp ? domains.decide(variable, failed + 1, upper) : domains.decide(variable, lower, failed - 1);
  }
  const end = goesUp ? upper : lower;
  return Math.abs(end) < 1e9 && domains.decide(variable, end, end);
}

export class FixAndPropagate {
  private readonly order: Int32Array;
  private readonly walk: RepairWalk;
  private readonly careLimit: number;
  private readonly propagationLimit: number;
  /** Position in the order, trail size and value of each decision that still has an alternative. */
  private readonly decisions: number[] = [];
  private position = 0;
  private retries = 0;

  constructor(
    private readonly domains: Propagator,
    private readonly style: FixingStyle,
    private readonly random: Random,
    /** The passes over the problem after which conflicts are ignored. Some time later, nothing propagates either. */
    care: number,
    /** The point for the `guide` rules; NaN where it has no opinion. */
    private readonly guide?: Float64Array,
  ) {
    const { problem } = domains;
    domains.reset(problem.lower, problem.upper);
    this.order = orderVariables(problem, style.order, guide, random);
    domains.work += 15 * problem.variableCount;
    const pass = sizeOf(problem) + LEAST_WORK;
    this.careLimit = domains.work + care * pass;
    this.propagationLimit = this.careLimit + MORE_PASSES_WITH_PROPAGATION * pass;
    this.walk = new RepairWalk(domains, random);
  }

  /** Returns true once every variable is fixed. The point is then the domains' bounds. */
  run(workBudget: number): boolean {
    const { domains, order } = this;
    for (const workLimit = domains.work + workBudget; this.position < order.length; ) {
      if (domains.work >= workLimit) return false;
      const j = order[this.position];
      if (domains.lower[j] !== domains.upper[j]) this.fix(j);
      else {
        this.position++;
        this.retries = 0;
      }
    }
    return true;
  }

  private fix(j: Int): void {
    const { domains, style, decisions } = this;
    const isInteger = domains.problem.isInteger[j] === 1;
    const value = preferredValue(domains, j, style.value, this.guide, this.random);
    const mark = domains.trailSize;
    if (domains.work >= this.propagationLimit) domains.setDomain(j, value, value, false);
    else if (domains.decide(j, value, value)) {
      if (style.onConflict !== "backtrack" || !isInteger) return;
      decisions.push(this.position);
      decisions.push(mark);
      decisions.push(value);
    } else {
      domains.undoTo(mark);
      if (this.retries++ < 8 && decideOtherwise(domains, j, value)) return;
      domains.undoTo(mark);
      if (!isInteger || !this.backtrack()) this.force(j, value);
    }
  }

  private backtrack(): boolean {
    const { domains, decisions } = this;
    while (decisions.length > 0 && domains.work < this.careLimit) {
      const last = decisions.length - 3;
      const position = decisions[last] | 0;
      const mark = decisions[last + 1] | 0;
      domains.undoTo(mark);
      const holds = decideOtherwise(domains, this.order[position], decisions[last + 2]);
      decisions.length = last;
      if (!holds) domains.undoTo(mark);
      if (!holds && last > 0 && domains.work < this.careLimit) continue;
      this.position = position;
      this.retries = 0;
      return true;
    }
    return false;
  }

  private force(j: Int, value: number): void {
    const { domains, walk } = this;
    this.decisions.length = 0;
    domains.narrow(j, value, value);
    const repairs = this.style.onConflict === "repair" && domains.work < this.careLimit;
    if (repairs && !domains.propagate()) {
      walk.conflicts.add(domains.conflict);
      walk.run();
    }
    // One conflict can spread to everything, so propagation past it is cut short.
    for (let conflicts = 0; conflicts < 20 && !domains.propagate(); conflicts++) {
      if (repairs) walk.conflicts.add(domains.conflict);
    }
    walk.run();
    domains.undoTo(domains.trailSize);
  }
}
