// A binary whose value propagates to a conflict takes the other one.
import { Propagator } from "./propagator.js";
import type { Workspace } from "./workspace.js";

/** Probing goes on only while it pays: each variable that it fixes earns this much more work. */
const WORK_PER_FIXING = 12_000;
const FIRST_WORK = 600_000;
const MOST_WORK = 15_000_000;
const WORK_BETWEEN_PAUSES = 300_000;
/** A prime, so that stepping by it visits every variable, and the first probes sample the whole problem. */
const STRIDE = 1_000_003;

export function* probeBinaries(space: Workspace): Generator<undefined, void> {
  const domains = new Propagator(space, space.tolerance);
  const { lower, upper } = domains;
  let allowed = domains.work + FIRST_WORK;
  let nextPause = WORK_BETWEEN_PAUSES;
  const fails = (j: number, value: number): boolean => {
    const mark = domains.trailSize;
    const holds = domains.decide(j, value, value);
    domains.undoTo(mark);
    return !holds;
  };
  for (let fixedInPass = 1; fixedInPass > 0 && !space.isInfeasible; ) {
    fixedInPass = 0;
    for (let step = 0; step < space.variableCount && domains.work < Math.min(allowed, MOST_WORK); step++) {
      const j = (step * STRIDE) % space.variableCount;
      if (!space.isInteger[j] || space.isRemoved[j] || upper[j] - lower[j] !== 1) continue;
      const value = fails(j, upper[j]) ? lower[j] : fails(j, lower[j]) ? upper[j] : undefined;
      if (value !== undefined) {
        fixedInPass++;
        allowed += WORK_PER_FIXING;
        space.isInfeasible = !domains.decide(j, value, value);
        if (space.isInfeasible) break;
      }
      if (domains.work < nextPause) continue;
      nextPause = domains.work + WORK_BETWEEN_PAUSES;
      yield;
    }
  }
  for (let j = 0; j < space.variableCount; j++) {
    if (space.isInteger[j] && space.isOpen(j) && lower[j] === upper[j]) space.fix(j, lower[j]);
  }
  space.work += domains.work;
}
