// The search by conflicts as a technique on the whole problem: how each episode is steered, and when it restarts.
import type { Task } from "../../lp/job.js";
import { LearningSearch } from "../../search/learning/learning-search.js";
import { cutoffBelow } from "../../search/objective.js";
import { type OrderRule, orderVariables } from "../../search/propagate/orders.js";
import type { Arena } from "./arena.js";
import { luby } from "./luby.js";

const CONFLICTS_PER_RESTART = 50;

interface Steering {
  readonly order: OrderRule;
  /** `up` sets binaries, which decides most at once; `guide` follows the relaxation or the nearest miss. */
  readonly value: "cheap" | "up" | "guide";
}

const STEERINGS: readonly Steering[] = [
  { order: "model", value: "up" },
  { order: "guide", value: "guide" },
  { order: "reverse", value: "cheap" },
  { order: "cliques", value: "up" },
  { order: "guide", value: "guide" },
  { order: "model", value: "cheap" },
  { order: "random", value: "cheap" },
];

export function* learnFromConflicts(arena: Arena): Task {
  const search = new LearningSearch(arena.problem, arena.tolerance / 2);
  let beaten = Infinity;
  let episodeEnd = 0;
  for (let episode = 0, restarts = 0; search.outcome !== "exhausted"; yield) {
    if (arena.objective < beaten) {
      beaten = arena.objective;
      search.limitObjective(cutoffBelow(arena.problem, beaten));
    }
    if (search.work >= episodeEnd) {
      steer(arena, search, STEERINGS[(episode + 2 * arena.setup.index) % STEERINGS.length]);
      episodeEnd = search.work + (2e7 + 100 * arena.size) * luby(episode++ >> 1);
      restarts = 0;
    }
    if (arena.best) search.branching.phases.set(arena.best.values);
    yield* runUntilRestart(arena, search, CONFLICTS_PER_RESTART * luby(restarts++));
    if (search.outcome === "solution" || search.outcome === "integers") {
      const values = search.values();
      if (search.outcome === "integers" || !arena.submit(values, "learning")) {
        arena.suggestStart(values, "learning");
        episodeEnd = 0;
      }
    }
    search.restart();
  }
}

export function* runUntilRestart(arena: Arena, search: LearningSearch, conflicts: number): Task {
  for (const last = search.conflicts + conflicts; ; yield) {
    const [workBefore, stepsBefore] = [search.work, search.steps];
    search.run(arena.slice, arena.meter.stepsLeft, last);
    arena.count(search.work - workBefore, search.steps - stepsBefore);
    if (search.outcome !== "searching" || search.conflicts >= last) return;
  }
}

function steer(arena: Arena, { branching }: LearningSearch, { order, value }: Steering): void {
  const { problem, random } = arena;
  const { cost, lower, upper } = problem;
  const guide = (arena.relaxation ?? arena.best ?? arena.nearMiss)?.values;
  branching.reorder(orderVariables(problem, order === "guide" && !guide ? "long" : order, guide, random));
  for (let j = 0; j < problem.variableCount; j++) {
    if (value === "guide" && guide) branching.phases[j] = problem.isInteger[j] ? Math.round(guide[j]) : guide[j];
    else if (value === "up" && upper[j] - lower[j] === 1) branching.phases[j] = upper[j];
    else branching.phases[j] = cost[j] === 0 ? 0 : -cost[j] * Infinity;
  }
  arena.count(arena.size, 0);
}
