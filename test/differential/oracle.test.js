// The differential test is only as good as its oracle and its judge, so these check them.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Cases } from "./cases.js";
import { falseClaims } from "./claims.js";
import { hasPoint, solveExactly } from "./oracle.js";
import * as Q from "./rational.js";

const variable = (cost, upper = Infinity, more = {}) => ({ lower: 0, upper, cost, isInteger: false, ...more });
const atMost = (factors, upper) => ({ factors, lower: -Infinity, upper });
const atLeast = (factors, lower) => ({ factors, lower, upper: Infinity });
const minimise = (variables, rows) => ({ maximize: false, offset: 0, variables, rows });

function tryEveryPoint({ maximize, offset, variables, rows, sets = [] }) {
  let points = [[]];
  for (const { lower, upper, isSemi } of variables) {
    const domain = Array.from({ length: upper - lower + 1 }, (_, k) => lower + k).concat(isSemi ? 0 : []);
    points = points.flatMap((point) => domain.map((value) => [...point, value]));
  }
  const at = (factors, point) => Q.dot(factors.map(Q.decimal), point.map(Q.decimal));
  const meets = (point, { factors, lower, upper }) =>
    (lower === -Infinity || !Q.isLess(at(factors, point), Q.decimal(lower))) &&
    (upper === Infinity || !Q.isLess(Q.decimal(upper), at(factors, point)));
  const costs = [offset, ...variables.map(({ cost }) => cost)].map((cost) => (maximize ? -cost : cost));
  const isOff = (point, { indicator }) => indicator && point[indicator.variable] !== indicator.value;
  const keeps = (point, { type, members }) =>
    members.findLastIndex((j) => point[j]) - members.findIndex((j) => point[j]) < type;
  const solutions = points
    .filter((point) => sets.every((set) => keeps(point, set)))
    .filter((point) => rows.every((row) => isOff(point, row) || meets(point, row)));
  return Math.min(...solutions.map((point) => Q.toNumber(at(costs, [1, ...point]))));
}

describe("the oracle", () => {
  test.each(["ordinary", "large-decimals"])("agrees with trying every point of %s integer models", (kind) => {
    const property = fc.property(new Cases(kind), ({ model }) => {
      const narrow = (given) => ({ ...given, isInteger: true, upper: Math.min(given.upper, given.lower + 2) });
      const integral = { ...model, variables: model.variables.map(narrow) };
      const { best } = solveExactly(integral);
      expect(best ? Q.toNumber(best) : Infinity).toBe(tryEveryPoint(integral));
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });

  test("agrees with trying every point of integer models with logic", () => {
    const narrow = (given) => {
      const lower = Math.max(Math.floor(given.lower), -2);
      return { ...given, isInteger: true, lower, upper: Math.min(Math.max(Math.ceil(given.upper), lower), lower + 2) };
    };
    let solvable = 0;
    const cases = new Cases("mixed-logic").filter(({ model }) => model.variables.length <= 6);
    const property = fc.property(cases, ({ model }) => {
      const integral = { ...model, variables: model.variables.map(narrow) };
      const { best } = solveExactly(integral);
      expect(best ? Q.toNumber(best) : Infinity).toBe(tryEveryPoint(integral));
      solvable += best !== undefined;
    });
    fc.assert(property, { seed: 1, numRuns: 150 });
    expect(solvable).toBeGreaterThan(15);
  });

  test("reads decimals as they are written", () => {
    const fixed = variable(1, 1, { lower: 1 });
    expect(solveExactly(minimise([fixed, fixed], [atMost([0.1, 0.2], 0.3)])).status).toBe("optimal");
    expect(solveExactly(minimise([fixed, fixed], [atLeast([0.1, 0.2], 0.1 + 0.2)])).status).toBe("infeasible");
  });

  test("does not cycle on Beale's example", () => {
    const variables = [variable(-0.75), variable(150), variable(-0.02, 1), variable(6)];
    const rows = [atMost([0.25, -60, -0.04, 9], 0), atMost([0.5, -90, -0.02, 3], 0)];
    expect(Q.toNumber(solveExactly(minimise(variables, rows)).best)).toBe(-0.05);
  });

  test("tells a far bound from none, and needs a point for unbounded", () => {
    const free = variable(0, Infinity, { lower: -Infinity, isInteger: true });
    expect(Q.toNumber(solveExactly(minimise([variable(-1, 1e20)], [])).best)).toBe(-1e20);
    expect(solveExactly(minimise([variable(-1)], [])).status).toBe("unbounded");
    const odd = { factors: [0, 4, 6], lower: 9, upper: 9 };
    expect(solveExactly(minimise([variable(-1), free, free], [odd])).status).toBe("infeasible");
  });

  test("widens each row by the tolerance", () => {
    const model = minimise([variable(1)], [atLeast([1], 1.002), atMost([1], 1)]);
    expect([hasPoint(model, 0.00099), hasPoint(model, 0.001)]).toEqual([false, true]);
  });
});

describe("the judge", () => {
  const model = minimise([variable(4, 12), variable(7, 12, { isInteger: true })], [atLeast([1, 1], 6.25)]);
  const drawn = { model, options: { engine: "auto", feasTolerance: 1e-6, mipGap: 0 } };
  const optimum = (objective, values) => {
    return { status: "optimal", stopReason: "proved", hasSolution: true, objective, bound: objective, gap: 0, values };
  };
  const worse = optimum(28, [5.25, 1]);
  const nothing = { objective: undefined, bound: undefined, gap: undefined };

  test.each([
    [undefined, optimum(25, [6.25, 0])],
    ["false optimal", worse],
    ["false bound", { ...worse, status: "feasible", stopReason: "stepLimit", bound: 26, gap: 2 / 28 }],
    ["false infeasible", { ...worse, ...nothing, status: "infeasible", hasSolution: false }],
    ["false unbounded", { ...worse, ...nothing, status: "unbounded", objective: 28 }],
    ["leans on the tolerance", optimum(4 * 6.2499995, [6.2499995, 0])],
    ["bad solution", optimum(24, [6, 0])],
    ["wrong objective", optimum(25, [5.25, 1])],
    ["disagreement", { ...optimum(25, [6.25, 0]), stopReason: "stepLimit" }],
  ])("finds %s", (fault, result) => {
    expect(falseClaims(drawn, solveExactly(model), { result }).next().value?.[0]).toBe(fault);
  });

  test.each([
    ["a gap", { variables: model.variables.with(0, variable(4, 12, { lower: 6, isSemi: true })) }],
    ["a set", { sets: [{ type: 1, members: [0, 1] }] }],
    ["an indicator", { rows: [...model.rows, { ...atMost([1, 0], 5), indicator: { variable: 1, value: 1 } }] }],
  ])("finds a solution that ignores %s", (_, logic) => {
    const stated = { ...model, ...logic };
    const [fault] = falseClaims({ ...drawn, model: stated }, solveExactly(stated), { result: worse }).next().value;
    expect(fault).toBe("bad solution");
  });
});
