// The order in which variables are fixed. Integers always come before continuous variables.

import { sortedIndices } from "../../model/indices.js";
import type { Int } from "../../model/int.js";
import type { Problem } from "../../model/problem.js";
import { typicalCost } from "../objective.js";
import type { Random } from "../random.js";

/** `guide` takes first the variables that a given point sets high, then those that it leaves at their lower bound. */
export type OrderRule = "model" | "reverse" | "random" | "cheap" | "long" | "cliques" | "guide";

export function orderVariables(
  problem: Problem,
  rule: OrderRule,
  guide: Float64Array | undefined,
  random: Random,
): Int32Array {
  const { variableCount, columns, cost, lower } = problem;
  const keys = rule === "cliques" ? cliqueKeys(problem, random) : new Float64Array(variableCount);
  const costUnit = rule === "cheap" ? typicalCost(problem) : 1;
  const noise = 0.3 * random.float() ** 2;
  for (let j = 0; j < variableCount; j++) {
    const length = columns.start[j + 1] - columns.start[j];
    if (rule === "model") keys[j] = j;
    else if (rule === "reverse") keys[j] = -j;
    else if (rule === "random") keys[j] = random.float();
    else if (rule === "long") keys[j] = -length * (1 + noise * random.float());
    else if (rule === "cheap")
      keys[j] = ((cost[j] / costUnit) * (1 + noise * random.float())) / (1 + length) + 1e-6 * random.float();
    else if (rule === "guide" && guide) {
      keys[j] = Number.isNaN(guide[j])
        ? 2
        : -Math.min(1, guide[j] - lower[j]) * (1 + noise * random.float()) + 1e-6 * random.float();
    }
  }
  const byKey = sortedIndices(keys);
  const order = new Int32Array(variableCount);
  for (let stage = 0, size = 0; size < variableCount; stage++) {
    for (let k = 0; k < variableCount; k++) if (stageOf(problem, byKey[k]) === stage) order[size++] = byKey[k];
  }
  return order;
}

function stageOf({ isInteger, lower, upper, cost }: Problem, j: Int): Int {
  if (isInteger[j]) return upper[j] - lower[j] <= 1 ? 0 : 1;
  return cost[j] === 0 ? 3 : 2;
}

/** Keeps the variables of each exactly-one row together, cheapest first, so that the rows are decided one by one. */
function cliqueKeys(problem: Problem, random: Random): Float64Array {
  const { rows, rowLower, rowUpper, cost } = problem;
  const keys = new Float64Array(problem.variableCount).fill(problem.rowCount);
  const costUnit = typicalCost(problem);
  const isShuffled = random.float() < 0.5;
  for (let row = 0; row < problem.rowCount; row++) {
    if (rowLower[row] !== 1 || rowUpper[row] !== 1) continue;
    const rank = isShuffled ? random.below(problem.rowCount) : row;
    for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
      const j = rows.index[k];
      if (rows.value[k] !== 1 || keys[j] < problem.rowCount) continue;
      keys[j] = rank + 0.5 + Math.atan(cost[j] / costUnit) / 4 + 1e-3 * (isShuffled ? random.float() : 0);
    }
  }
  return keys;
}
