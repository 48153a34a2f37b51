import type { LpContext } from "./context.js";
import type { Task } from "./job.js";

/** Runs a pausing computation to its end, charging the lane for the work that `worker` does meanwhile. */
export function* counting<Result>(
  context: Pick<LpContext, "count">,
  worker: { readonly work: number },
  computation: Generator<undefined, Result>,
): Task<Result> {
  for (;;) {
    const before = worker.work;
    const slice = computation.next();
    context.count(worker.work - before, 0);
    if (slice.done) return slice.value;
    yield;
  }
}
