// Finding a flow network, and ripping up and routing its paths.
import { describe, expect, test } from "vitest";
import { findViolations } from "../../src/model/check.js";
import { finish } from "../../src/model/pausing.js";
import { objectiveOf } from "../../src/model/problem.js";
import { Point } from "../../src/search/point.js";
import { Random } from "../../src/search/random.js";
import { findNetwork } from "../../src/search/reroute/network.js";
import { RerouteSearch } from "../../src/search/reroute/reroute-search.js";
import { reroute } from "../../src/techniques/reroute.js";
import { knapsack, oracle } from "./helpers.js";
import { laneFor } from "./lane.js";
import { disjointPaths, gridFlows, linkSizes, steinerTree } from "./networks.js";

describe("a network", () => {
  test("has the balances as its nodes, and the sizes of a link as reliefs that can be exchanged", () => {
    const { isNode, isExchangeable, reliefs } = finish(findNetwork(linkSizes()));
    expect([...isNode]).toEqual([...Array(27).fill(1), ...Array(24).fill(0)]);
    expect([...isExchangeable.subarray(27, 31)]).toEqual([1, 0, 1, 0]);
    expect(reliefs.start[28] - reliefs.start[27]).toBe(3);
  });

  test.each([
    ["a knapsack", knapsack(20, 50)],
    ["paths that must use every edge", disjointPaths(1)],
  ])("is not found in %s", (_, problem) => {
    expect(finish(findNetwork(problem))).toBeUndefined();
  });
});

test.each([
  ["a Steiner tree", steinerTree(false)],
  ["a Steiner tree with half its balances negated", steinerTree(true)],
  ["links of several sizes", linkSizes()],
  ["disjoint paths", disjointPaths()],
])("rerouting reaches the optimum of %s from nothing", (_, problem) => {
  const { context, run } = laneFor(problem);
  run("reroute", 400);
  expect(context.objective).toBeCloseTo(oracle(problem).objective, 6);
});

test("rerouting keeps integers whole and sums right, where whole and fractional arcs share paths", () => {
  const problem = linkSizes((edge) => (edge % 2 === 0 ? [9, 0.1, true] : [2.5, 0.1, false]));
  const point = new Point(problem, 1e-7);
  point.load(new Float64Array(problem.variableCount));
  const style = { horizon: 1e6, heat: 1, toll: 3 };
  const search = new RerouteSearch(point, finish(findNetwork(problem)), new Random(1), style);
  for (let step = 0; step < 500; step++) {
    search.run(Infinity, 1);
    expect(point.values.every((value, j) => !problem.isInteger[j] || Number.isInteger(value))).toBe(true);
    expect(point.values.every((value, j) => value >= 0 && value <= problem.upper[j])).toBe(true);
    expect(point.violated.size).toBe(findViolations(problem, point.values, 1e-7).length);
    expect(point.objective).toBeCloseTo(objectiveOf(problem, point.values), 6);
  }
});

test("rerouting ends where it can neither build a solution nor come nearest to one", () => {
  const cutOff = gridFlows({
    width: 3,
    commodities: [
      { 0: 3, 8: -3 },
      { 2: 3, 6: -3 },
    ],
    arc: () => [0, 1, true],
    limit() {},
  });
  const { context } = laneFor(cutOff);
  context.noteNearMiss(1, () => new Float64Array(cutOff.variableCount));
  const { task } = reroute.start(context);
  let pauses = 0;
  while (pauses < 1e4 && !task.next().done) pauses++;
  expect(pauses).toBeLessThan(1e4);
  expect(context.hasSolution).toBe(false);
});

test("a network with nothing to send is solved as it stands", () => {
  const network = linkSizes();
  const balanced = (sides) => sides.map((side, row) => (row < 27 ? 0 : side));
  const { context, run } = laneFor({
    ...network,
    rowLower: balanced(network.rowLower),
    rowUpper: balanced(network.rowUpper),
  });
  run("reroute", 20);
  expect(context.objective).toBe(0);
});
