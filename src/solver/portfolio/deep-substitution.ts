// When equalities on continuous variables keep a first solution out of reach, substituting far more of them helps.
// The denser problem is worse for improving a solution, so it serves only to find one.
import type { Task } from "../../lp/job.js";
import { Arena } from "./arena.js";
import { presolveOn } from "./presolving.js";
import { jumpEpisodes } from "./walks.js";

const MOST_FILL = 30;
/** Of the variables; with fewer removed, this would be the same search as the others. */
const LEAST_REMOVED_SHARE = 0.1;

export function* searchDeeplySubstituted(arena: Arena): Task {
  if (!arena.problem.isInteger.includes(0)) return;
  const presolved = yield* presolveOn(arena.setup, arena.board, arena.meter, MOST_FILL);
  if (!presolved || presolved.problem.variableCount > (1 - LEAST_REMOVED_SHARE) * arena.problem.variableCount) return;
  yield* jumpEpisodes(new Arena(arena.setup, arena.board, arena.meter, arena.random, presolved), ["oscillate"]);
}
