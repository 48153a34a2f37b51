import { expect, test } from "vitest";
import { finish } from "../../src/model/pausing.js";
import { objectiveOf } from "../../src/model/problem.js";
import { presolve, restrict } from "../../src/presolve/presolve.js";
import { postsolve } from "../../src/presolve/undo.js";
import { Random } from "../../src/search/random.js";
import {
  asWritten,
  drawModel,
  exactObjective,
  feasiblePoints,
  meetsExactly,
  meetsWithinLastPlace,
  runs,
  TOLERANCE,
  toProblem,
  wholePoints,
} from "./exact.js";

/** Checks a reduced problem against the exactly feasible points of its model. Returns what is wrong, if anything. */
function faultOf(model, points, result) {
  if (!result) return points.length > 0 ? "called infeasible" : undefined;
  const { problem, undo } = result;
  const original = toProblem(model);
  const margin = 1e-6 + 1e-15 * original.offset;
  let best = Infinity;
  for (const point of wholePoints(problem.lower, problem.upper)) {
    if (!meetsWithinLastPlace(problem, point, TOLERANCE)) continue;
    const values = Array.from(postsolve(undo, Float64Array.from(point)));
    if (!meetsWithinLastPlace(original, values, 0.05)) return `maps ${point} to the infeasible ${values}`;
    const objective = asWritten(exactObjective(model, values));
    if (Math.abs(objective - objectiveOf(problem, point)) > margin) return `changes the objective of ${values}`;
    if (meetsExactly(model, values)) best = Math.min(best, objective);
  }
  const optimum = Math.min(...points.map((point) => asWritten(exactObjective(model, point))));
  return best === optimum ? undefined : `has the optimum ${best} for ${optimum}`;
}

const SHAPES = {
  "numbers of any magnitude": {},
  "binaries with small coefficients": { styles: ["unit", "unit", "whole"], mostVariables: 9, binaryShare: 1 },
  "big Ms": { styles: ["bigM", "small", "unit"], binaryShare: 0.7 },
};

test.each(Object.keys(SHAPES))("presolve keeps an exact optimum among %s", (shape) => {
  let removed = 0;
  for (let seed = 0; seed < runs(700); seed++) {
    const model = drawModel(new Random(seed), SHAPES[shape]);
    const result = finish(presolve(toProblem(model), TOLERANCE));
    const fault = faultOf(model, feasiblePoints(model), result);
    if (fault) expect.fail(`seed ${seed}: ${fault}`);
    removed += model.variables.length - (result?.problem.variableCount ?? model.variables.length);
  }
  expect(removed).toBeGreaterThan(700);
});

test.each([false, true])("so does restrict, thorough or not (%s)", (isThorough) => {
  for (let seed = 0; seed < runs(700); seed++) {
    const random = new Random(seed);
    const model = drawModel(random, { mostVariables: 7 });
    const problem = toProblem(model);
    const [lower, upper] = [problem.lower.slice(), problem.upper.slice()];
    for (const [j, x] of model.tight.entries()) if (random.below(3) === 0) lower[j] = upper[j] = x;
    const points = feasiblePoints(model).filter((point) => point.every((x, j) => lower[j] <= x && x <= upper[j]));
    expect(
      faultOf(model, points, restrict(problem, lower, upper, TOLERANCE, isThorough)),
      `seed ${seed}`,
    ).toBeUndefined();
  }
});

test("with continuous variables, a feasible model is not called infeasible, and its bound is not raised", () => {
  for (let seed = 0; seed < runs(1500); seed++) {
    const random = new Random(seed);
    const model = drawModel(random);
    const objectives = feasiblePoints(model).map((point) => asWritten(exactObjective(model, point)));
    if (objectives.length === 0) continue;
    const problem = toProblem(model, () => random.below(2));
    const result =
      restrict(problem, problem.lower, problem.upper, TOLERANCE, true) && finish(presolve(problem, TOLERANCE));
    expect(result, `seed ${seed}`).toBeDefined();
    const { cost, lower, upper } = result.problem;
    const bound = objectiveOf(
      result.problem,
      cost.map((c, j) => (c > 0 ? lower[j] : upper[j])),
    );
    expect(bound, `seed ${seed}`).toBeLessThanOrEqual(Math.min(...objectives) + 1e-5 + 1e-15 * problem.offset);
  }
});
