import { expect, test } from "vitest";
import { LocalMipError, Model, ModelError, solve, solveSync } from "../../dist/index.js";
import { expectError, knapsack } from "./helpers.js";

/** With `sign` 1 it maximises the profit, and with -1 it minimises the loss. */
function workshop(sign, { wood = 10, leastChairs = 0 } = {}) {
  const model = new Model();
  const [tables, chairs] = [model.continuous("tables"), model.continuous("chairs", { lower: leastChairs })];
  model.constrain(tables.times(2).plus(chairs), "<=", wood, "wood");
  model.constrain(tables, ">=", 1, "order");
  model[sign > 0 ? "maximize" : "minimize"](tables.times(5).plus(chairs.times(2)).times(sign));
  return model;
}

test.each([1, -1])("duals and reduced costs are what one more unit changes (sign %i)", async (sign) => {
  const model = workshop(sign);
  for (const result of [solveSync(model), await solve(model)]) {
    const changeBy = (change) => solveSync(workshop(sign, change)).objective - result.objective;
    expect(result.dual("wood")).toBe(changeBy({ wood: 11 }));
    expect(result.reducedCost(model.variable("chairs"))).toBe(changeBy({ leastChairs: 1 }));
    expect(JSON.parse(JSON.stringify(result))).toMatchObject({
      duals: { wood: 2.5 * sign, order: 0 },
      reducedCosts: { tables: 0, chairs: -0.5 * sign },
    });
    expectError(() => result.dual("tables"), ModelError, /no constraint "tables"/);
  }
});

test("a model with integers has none", () => {
  const result = solveSync(knapsack().model);
  expect(result).toMatchObject({ status: "optimal", duals: undefined, reducedCosts: undefined });
  expect(result.toJSON()).toMatchObject({ duals: null, reducedCosts: null });
  expectError(() => result.dual("weight"), LocalMipError, /integer variables/);
});
