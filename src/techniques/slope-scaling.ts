// Slope scaling for fixed charges. In the LP a switch is only as far on as its flow needs, so dividing its cost by its
// last value makes that flow bear the whole charge. Solving again, a few pivots each time, gathers the flow on few arcs.
import { kernel } from "../kernels/scope.js";
import type { Task } from "../lp/highs/job.js";
import { Simplex } from "../lp/simplex/simplex.js";
import { indicesWhere } from "../model/indices.js";
import { integerCount, objectiveOf, type Problem } from "../model/problem.js";
import type { Context } from "./context.js";
import { solveUnchecked, usualSeconds } from "./shared/effort.js";
import { complete, hasContinuous } from "./shared/points.js";
import type { Technique } from "./technique.js";

const NAME = "slope scaling";
const IN_USE = 1e-7;
/** A slope is at most this many times the switch's cost, so that a trickle does not close an arc for good. */
const STEEPEST = 1e3;
/** An episode ends after this many solutions that are not its best. */
const PATIENCE = 4;
/** A rounded point this near to the incumbent may pass it once its flows use the switches that it has paid for. */
const PROMISING = 0.05;

/** Binaries that cost something and that no row keeps from being on. */
function findSwitches({
  variableCount,
  isInteger,
  lower,
  upper,
  cost,
  columns,
  rowLower,
  rowUpper,
}: Problem): Int32Array {
  return indicesWhere(variableCount, (j) => {
    if (!isInteger[j] || lower[j] !== 0 || upper[j] !== 1 || cost[j] <= 0) return false;
    let helps = 0;
    for (let k = columns.start[j]; k < columns.start[j + 1]; k++) {
      const row = columns.index[k];
      helps += Number.isFinite(columns.value[k] > 0 ? rowUpper[row] : rowLower[row]) ? 0 : 1;
    }
    // One resisting row is allowed for, such as a capacity that setups take from.
    return helps > 0 && helps >= columns.start[j + 1] - columns.start[j] - 1;
  });
}

export const slopeScaling: Technique = {
  name: NAME,
  family: "lp",
  problem: "presolved",
  passes: 20,
  start: (context) =>
    hasContinuous(context.problem)
      ? { task: episodes(context), isReady: () => context.relaxation?.basis !== undefined }
      : undefined,
};

function* episodes(context: Context): Task {
  const { problem, random, relaxation } = context;
  const switches = findSwitches(problem);
  if (!relaxation?.basis || switches.length <= integerCount(problem) / 2) return;
  const simplex = kernel(Simplex, problem);
  simplex.loadBasis(relaxation.basis);
  const slopes = problem.cost.slice();
  for (let { values } = relaxation; ; yield) {
    for (let stalls = 0, least = Infinity; stalls < PATIENCE; yield) {
      const rounded = values.map((value, j) => (problem.isInteger[j] ? Math.round(value) : value));
      for (const j of switches) {
        rounded[j] = values[j] > IN_USE ? 1 : 0;
        if (values[j] > IN_USE) slopes[j] = problem.cost[j] * Math.min(STEEPEST, 1 / values[j]);
      }
      const objective = objectiveOf(problem, rounded);
      const isBest = objective < least - 1e-9 * Math.abs(objective);
      stalls = isBest ? 0 : stalls + 1;
      least = Math.min(least, objective);
      if (isBest && !(objective > context.objective + PROMISING * Math.abs(context.objective))) {
        if ((yield* complete(context, rounded, NAME, usualSeconds(context))) !== "solution")
          context.suggestStart(rounded, NAME);
      }
      simplex.setCosts(slopes);
      if ((yield* solveUnchecked(context, simplex)) !== "optimal") return;
      values = simplex.readValues(new Float64Array(values.length));
      context.count(6 * values.length, 1);
    }
    // The next episode starts near the incumbent: its switches look cheap, but for some that are priced out.
    const incumbent = context.best?.values;
    const shaken = 0.02 + 0.2 * random.float() ** 2;
    for (const j of switches) {
      const isOn = incumbent !== undefined && incumbent[j] > 0.5;
      if (random.float() < shaken) slopes[j] = problem.cost[j] * (isOn ? STEEPEST : 1);
      else if (isOn) slopes[j] = problem.cost[j];
    }
    simplex.setCosts(slopes);
    if ((yield* solveUnchecked(context, simplex)) !== "optimal") return;
    values = simplex.readValues(new Float64Array(values.length));
  }
}
