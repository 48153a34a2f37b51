// Where searches begin: plain first points, points built by fixing and propagating, and the mending of such points.
import { counting } from "../../lp/counting.js";
import type { Task } from "../../lp/job.js";
import { clamp } from "../../model/problem.js";
import { type FixingStyle, fixAndPropagate } from "../../search/propagate/fix-and-propagate.js";
import type { Arena } from "./arena.js";

/** The warm start at first, and otherwise the point nearest zero, in later episodes partly the cheapest or random. */
export function firstPoint(arena: Arena, episode: number): Float64Array {
  const { problem, random, setup } = arena;
  const { lower, upper, cost } = problem;
  const given = setup.warmStart && episode < 2 ? arena.fromUser(setup.warmStart) : undefined;
  const kind = episode === 0 ? 0 : random.below(4);
  if (kind === 1 && arena.nearMiss) return arena.nearMiss.values;
  if (kind <= 1 && !given) return new Float64Array(problem.variableCount);
  return lower.map((_, j) => {
    if (given && !Number.isNaN(given[j])) return given[j];
    let value = 0;
    if (kind === 2 && cost[j] !== 0) value = cost[j] > 0 ? lower[j] : upper[j];
    if (kind === 3 && random.float() < 0.1) value = lower[j] + random.float() * (upper[j] - lower[j]);
    return clamp(Math.abs(value) < 1e9 ? value : 0, lower[j], upper[j]);
  });
}

const STYLES: readonly FixingStyle[] = [
  { order: "model", value: "cheap", onConflict: "repair" },
  { order: "model", value: "locks", onConflict: "repair" },
  { order: "cliques", value: "up", onConflict: "backtrack" },
  { order: "cheap", value: "up", onConflict: "ignore" },
  { order: "long", value: "dear", onConflict: "repair" },
  { order: "random", value: "locks", onConflict: "backtrack" },
  { order: "reverse", value: "cheap", onConflict: "backtrack" },
  { order: "model", value: "up", onConflict: "backtrack" },
];

export function* propagatedStarts(arena: Arena, onBuilt: () => void): Task {
  const { random, setup } = arena;
  const domains = arena.newPropagator();
  const pick = (): FixingStyle => STYLES[random.below(STYLES.length)];
  for (let round = 0; ; round++) {
    let style =
      round < STYLES.length
        ? STYLES[(round + 3 * setup.index) % STYLES.length]
        : { ...pick(), order: pick().order, onConflict: pick().onConflict };
    if (round === 0 && setup.warmStart && !arena.best) {
      style = { order: "guide", value: "guide", onConflict: "repair", guide: arena.fromUser(setup.warmStart) };
    } else if (arena.relaxation && round % 2 === 1) {
      style = {
        ...style,
        order: random.below(2) ? "guide" : style.order,
        value: "guideAtRandom",
        guide: arena.relaxation.values,
      };
    }
    const values = yield* counting(arena, domains, fixAndPropagate(domains, { ...style, care: 3 + 2 * round }, random));
    arena.count(0, 1);
    onBuilt();
    const technique = style.value === "guideAtRandom" ? "rounding" : "propagation";
    if (arena.best || !arena.submit(values, technique)) arena.suggestStart(values, technique);
    yield;
  }
}
