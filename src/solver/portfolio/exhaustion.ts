import { counting } from "../../lp/counting.js";
import type { Task } from "../../lp/job.js";
import { objectiveOf } from "../../model/problem.js";
import { leastGain, objectiveStep } from "../../search/objective.js";
import { enumerate } from "../../search/propagate/exhaustive.js";
import type { Arena } from "./arena.js";

/** Enumerates what could still beat the incumbent. If it gets to the end, that is a proof. */
export function* exhaust(arena: Arena): Task {
  const domains = arena.newPropagator();
  const step = objectiveStep(arena.problem);
  const limit = (): number => arena.objective - Math.max(0.999 * step, leastGain(arena.objective) / 1000);
  // A point that holds here but not at the gate is neither a solution nor ruled out.
  let leastDoubtful = Infinity;
  const visit = (values: Float64Array): void => {
    if (!arena.holds(values)) return;
    arena.submit(values, values.length === 0 ? "presolve" : "enumeration");
    leastDoubtful = Math.min(leastDoubtful, objectiveOf(arena.problem, values));
  };
  yield* counting(arena, domains, enumerate(domains, limit, visit));
  const bound = Math.min(leastDoubtful, arena.objective);
  if (bound === Infinity) arena.prove("infeasible");
  else arena.raiseBound(bound);
}
