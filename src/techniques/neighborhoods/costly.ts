// Where the incumbent has most to gain, for a region to grow from.
import type { Context } from "../context.js";

/** A variable, drawn in proportion to its saving; -1 if none has one. */
function drawBySaving({ problem, random }: Context, savingOf: (j: number) => number): number {
  let drawn = -1;
  for (let j = 0, total = 0; j < problem.variableCount; j++) {
    const saving = savingOf(j);
    if (!(saving > 0 && saving < Infinity)) continue;
    total += saving;
    if (random.float() * total < saving) drawn = j;
  }
  return drawn;
}

/** Reduced costs say what each variable adds to the gap from the relaxation. Failing that, costs say what it adds in all. */
export function drawCostly(context: Context, incumbent: Float64Array): number {
  const { problem, relaxation } = context;
  const { cost, lower, upper } = problem;
  const drawn = relaxation
    ? drawBySaving(context, (j) => relaxation.reducedCosts[j] * (incumbent[j] - relaxation.values[j]))
    : -1;
  return drawn >= 0
    ? drawn
    : drawBySaving(context, (j) => cost[j] * (incumbent[j] - (cost[j] > 0 ? lower[j] : upper[j])));
}
