// Fix-and-propagate as a large neighbourhood: one region of a solution is set free and rebuilt by a short
// depth-first search. All else stays fixed between rounds, so a round costs what the region does, not the problem.
import { indicesWhere } from "../../model/indices.js";
import { objectiveOf, type Problem, sizeOf } from "../../model/problem.js";
import type { Propagator } from "../../presolve/propagator.js";
import { leastGain } from "../objective.js";
import type { Random } from "../random.js";
import { Regions } from "../regions.js";
import { decideOtherwise } from "./fix-and-propagate.js";
import { preferredValue, type ValueRule } from "./values.js";

const RULES: readonly ValueRule[] = ["guide", "guide", "up", "cheap", "locks", "random"];
const MOST_FAILURES = 12;
/** With this few, the variables with a cost are freed in every round, and the objective bounds them. */
const FEW_COSTS = 24;
const PASSES_BETWEEN_RESETS = 300;

export class RebuildSearch {
  /** The current solution, which is never worse than any before it. */
  readonly values: Float64Array;
  objective: number;
  steps = 0;
  private readonly problem: Problem;
  private readonly regions: Regions;
  private readonly costly: Int32Array;
  private readonly order: number[] = [];
  private readonly keys: Float64Array;
  private size = 20.5;
  private nextReset = 0;

  constructor(
    private readonly domains: Propagator,
    private readonly random: Random,
    solution: Float64Array,
  ) {
    this.problem = domains.problem;
    this.values = solution.slice();
    this.objective = objectiveOf(this.problem, solution);
    this.regions = new Regions(this.problem, random);
    this.costly = indicesWhere(solution.length, (j) => this.problem.cost[j] !== 0);
    this.keys = new Float64Array(solution.length);
  }

  get work(): number {
    return this.domains.work + this.regions.work;
  }

  moveTo(solution: Float64Array): void {
    this.values.set(solution);
    this.objective = objectiveOf(this.problem, solution);
    this.nextReset = 0;
  }

  run(workBudget: number, stepBudget: number): void {
    const workLimit = this.work + workBudget;
    for (const stepLimit = this.steps + stepBudget; this.work < workLimit && this.steps < stepLimit; this.steps++) {
      if (this.work >= this.nextReset) {
        this.domains.reset(this.values, this.values);
        this.nextReset = this.work + PASSES_BETWEEN_RESETS * sizeOf(this.problem);
      }
      this.rebuildRegion();
    }
  }

  private rebuildRegion(): void {
    const { domains, values, order, random, problem } = this;
    const seed = this.chooseRegion();
    for (const j of order) domains.setDomain(j, problem.lower[j], problem.upper[j], true);
    // Ties are accepted: they carry the search across plateaus.
    const limit = this.objective + leastGain(this.objective);
    const bounded = this.costly.length <= FEW_COSTS ? this.costly : order;
    const isOpen =
      domains.propagate() &&
      domains.limitObjective(limit, bounded) &&
      this.forceChange(seed) &&
      domains.limitObjective(limit, bounded);
    const failures = isOpen ? this.dive(RULES[random.below(RULES.length)], limit) : Infinity;
    if (failures >= 0)
      this.size = Math.max(4, Math.min(values.length, this.size * (failures === MOST_FAILURES ? 0.98 : 1.01)));
    else {
      for (const j of order) values[j] = domains.lower[j];
      this.objective = Math.min(this.objective, domains.finiteObjective);
    }
    domains.undoTo(domains.trailSize);
    domains.trailSize = 0;
    for (const j of order) domains.setDomain(j, values[j], values[j], false);
  }

  /** Fills `order`, and returns the variable that the region grew from. */
  private chooseRegion(): number {
    const { values, order, random, keys, costly, problem } = this;
    const { cost, isInteger, columns } = problem;
    let seed = random.below(values.length);
    for (let tries = random.below(30); tries > 0 && !(isInteger[seed] && values[seed] !== 0); tries--) {
      seed = random.below(values.length);
    }
    const size = this.size * (0.5 + random.float());
    const region = this.regions.grow(values, [seed], size, 10 * size);
    if (costly.length <= FEW_COSTS) for (const j of costly) region.add(j);
    const byCost = random.float() < 0.5;
    order.length = 0;
    for (let k = 0; k < region.size; k++) {
      const j = region.members[k];
      const price = (cost[j] * (1 + 0.3 * random.float())) / (1 + columns.start[j + 1] - columns.start[j]);
      keys[j] = byCost && cost[j] !== 0 ? price : 1e-9 * random.float();
      order.push(j);
    }
    order.sort((a, b) => isInteger[b] - isInteger[a] || keys[a] - keys[b]);
    this.domains.work += 200 + 40 * region.size;
    return seed;
  }

  private forceChange(seed: number): boolean {
    const { domains } = this;
    if (!this.problem.isInteger[seed]) return true;
    return domains.lower[seed] < domains.upper[seed] && decideOtherwise(domains, seed, this.values[seed]);
  }

  /** Returns -1 with every variable fixed, or else the number of failures before it gave up or ran out of choices. */
  private dive(rule: ValueRule, limit: number): number {
    const { domains, order, problem } = this;
    const guide = rule === "guide" ? this.values : undefined;
    const decisions: number[] = [];
    let failures = 0;
    for (let position = 0; position < order.length; position++) {
      const j = order[position];
      if (domains.lower[j] === domains.upper[j]) continue;
      const followsGuide = problem.isInteger[j] || problem.cost[j] === 0;
      const value = preferredValue(domains, j, rule, followsGuide ? guide : undefined, this.random);
      if (problem.isInteger[j]) decisions.push(position, domains.trailSize, value);
      let holds = domains.decide(j, value, value) && domains.leastObjective <= limit;
      while (!holds) {
        if (++failures === MOST_FAILURES || decisions.length === 0) return failures;
        const failed = decisions.pop() ?? 0;
        domains.undoTo(decisions.pop() ?? 0);
        position = (decisions.pop() ?? 0) - 1;
        holds = decideOtherwise(domains, order[position + 1], failed) && domains.leastObjective <= limit;
      }
    }
    return domains.propagate() ? -1 : failures;
  }
}
