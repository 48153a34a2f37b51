// Builds starts by fixing and propagating, with backtracking or a repair walk on conflict.
import { kernel } from "../kernels/scope.js";
import type { Task } from "../lp/highs/job.js";
import { Propagator } from "../presolve/propagator.js";
import type { FixingStyle } from "../search/propagate/fix-and-propagate.js";
import type { Context } from "./context.js";
import { usualSeconds } from "./shared/effort.js";
import { complete, suitsManyLps } from "./shared/points.js";
import { fixAndPropagate } from "./shared/roundings.js";
import type { Technique } from "./technique.js";

const STYLES: readonly FixingStyle[] = [
  { order: "model", value: "cheap", onConflict: "repair" },
  { order: "model", value: "locks", onConflict: "repair" },
  { order: "cliques", value: "up", onConflict: "backtrack" },
  { order: "cheap", value: "up", onConflict: "ignore" },
  { order: "reverse", value: "up", onConflict: "repair" },
  { order: "long", value: "dear", onConflict: "repair" },
  { order: "random", value: "locks", onConflict: "backtrack" },
  { order: "reverse", value: "cheap", onConflict: "backtrack" },
  { order: "model", value: "up", onConflict: "backtrack" },
];

/** The time for the LP that completes a start, as a part of the usual. */
const COMPLETION_PATIENCE = 0.3;

export const propagation: Technique = {
  name: "propagation",
  family: "walk",
  problem: "latest",
  passes: 10,
  start(context) {
    let builtCount = 0;
    return {
      task: propagatedStarts(context, () => builtCount++),
      isReady: () => context.starts.length === 0,
      // Where it works at all, the first start is the quickest way to a solution.
      isUrgent: () => builtCount === 0 && !context.hasSolution,
      // Some problems yield to one style alone, so each gets its try.
      isCumulative: () => builtCount < STYLES.length && !context.hasSolution,
    };
  },
};

function* propagatedStarts(context: Context, onBuilt: () => void): Task {
  const { random, warmStart } = context;
  const domains = kernel(Propagator, context.problem, context.tolerance);
  const pick = (): FixingStyle => STYLES[random.below(STYLES.length)];
  for (let round = 0; ; round++) {
    let style =
      round < STYLES.length
        ? STYLES[(round + 3 * context.lane) % STYLES.length]
        : { ...pick(), order: pick().order, onConflict: pick().onConflict };
    let guide: Float64Array | undefined;
    if (round === 0 && warmStart && !context.best) {
      guide = warmStart;
      style = { order: "guide", value: "guide", onConflict: "repair" };
    } else if (context.relaxation && round % 2 === 1 && (context.hasSolution || round >= STYLES.length)) {
      guide = context.relaxation.values;
      style = {
        ...style,
        order: random.below(2) ? "guide" : style.order,
        value: "guideAtRandom",
      };
    }
    const values = yield* fixAndPropagate(context, domains, style, 3 + 2 * round, guide);
    context.count(0, 1);
    onBuilt();
    const technique = style.value === "guideAtRandom" ? "rounding" : "propagation";
    if (context.best || !context.submit(values, technique)) context.suggestStart(values, technique);
    yield;
    // Walks seldom mend continuous variables that many equalities tie together.
    if (!context.hasSolution && suitsManyLps(context))
      yield* complete(context, values, technique, COMPLETION_PATIENCE * usualSeconds(context));
  }
}
