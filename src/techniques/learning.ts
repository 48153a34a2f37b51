// Conflict-driven search on the whole problem: how each episode is steered, and when it restarts. It gets through rows
// that are too tight for local moves.
import { kernel } from "../kernels/scope.js";
import type { Task } from "../lp/highs/job.js";
import type { Problem } from "../model/problem.js";
import { isWholeRow } from "../proof/tolerance.js";
import { LearningSearch } from "../search/learning/learning-search.js";
import { cutoffBelow } from "../search/objective.js";
import { type OrderRule, orderVariables } from "../search/propagate/orders.js";
import type { Context } from "./context.js";
import { luby } from "./shared/luby.js";
import { hasContinuous, hasIntegers } from "./shared/points.js";
import { runUntilRestart } from "./shared/restarts.js";
import type { Technique } from "./technique.js";

const CONFLICTS_PER_RESTART = 50;
const LARGEST_EXACT = 1e4;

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
  { order: "long", value: "cheap" },
  { order: "model", value: "cheap" },
  { order: "random", value: "cheap" },
];

export const learning: Technique = {
  name: "learning",
  family: "walk",
  problem: "presolved",
  passes: 12,
  start(context) {
    if (!hasIntegers(context.problem)) return undefined;
    const isCumulative = (): boolean => !context.hasSolution && !hasContinuous(context.problem);
    return { task: learnFromConflicts(context), isCumulative };
  },
};

function* learnFromConflicts(context: Context): Task {
  const search = kernel(LearningSearch, context.problem, context.tolerance / 2);
  let beaten = Infinity;
  let episodeEnd = 0;
  for (let episode = 0, restarts = 0; search.outcome !== "exhausted"; yield) {
    if (context.objective < beaten) {
      beaten = context.objective;
      search.limitObjective(cutoffBelow(context.problem, beaten));
    }
    if (search.work >= episodeEnd) {
      steer(context, search, STEERINGS[(episode + 2 * context.lane) % STEERINGS.length]);
      episodeEnd = search.work + (2e7 + 100 * context.size) * luby(episode++ >> 1);
      restarts = 0;
    }
    if (context.best) search.branching.aimBelow(context.best.values);
    yield* runUntilRestart(context, search, CONFLICTS_PER_RESTART * luby(restarts++));
    if (search.outcome === "solution" || search.outcome === "integers") {
      const values = search.values();
      if (search.outcome === "integers" || !context.submit(values, "learning")) {
        context.suggestStart(values, "learning");
        episodeEnd = 0;
      }
    }
    search.restart();
  }
  if (!hasExactArithmetic(context.problem)) return;
  const bound = beaten === Infinity ? Infinity : cutoffBelow(context.problem, beaten);
  context.claim({ kind: "bound", bound, evidence: "deduction" });
}

/** Whether every sum that the search forms is of whole numbers well within 2^53, so that exhaustion is a proof. */
function hasExactArithmetic(problem: Problem): boolean {
  const isSmallWhole = (value: number): boolean => Number.isInteger(value) && Math.abs(value) <= LARGEST_EXACT;
  const { lower, upper, cost, rows, rowLower } = problem;
  const areSmallWhole = [lower, upper, cost, rows.value].every((values) => values.every(isSmallWhole));
  return areSmallWhole && !hasContinuous(problem) && rowLower.every((_, row) => isWholeRow(problem, row));
}

function steer(context: Context, { branching }: LearningSearch, { order, value }: Steering): void {
  const { problem, random } = context;
  const { cost, lower, upper } = problem;
  const guide = (context.relaxation ?? context.best ?? context.nearMiss)?.values;
  branching.reorder(orderVariables(problem, order === "guide" && !guide ? "long" : order, guide, random));
  for (let j = 0; j < problem.variableCount; j++) {
    if (value === "guide" && guide) branching.phases[j] = problem.isInteger[j] ? Math.round(guide[j]) : guide[j];
    else if (value === "up" && upper[j] - lower[j] === 1) branching.phases[j] = upper[j];
    else branching.phases[j] = cost[j] === 0 ? 0 : -cost[j] * Infinity;
  }
  context.count(context.size, 0);
}
