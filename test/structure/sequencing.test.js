import { describe, expect, test } from "vitest";
import * as packing from "../../bench/textbook/packing.mjs";
import * as routing from "../../bench/textbook/routing.mjs";
import * as scheduling from "../../bench/textbook/scheduling.mjs";
import * as seeded from "../../bench/textbook/seeded.mjs";
import { each, range, terms } from "../../bench/textbook/sketch.mjs";
import { isFeasible } from "../../src/model/check.js";
import { objectiveOf } from "../../src/model/problem.js";
import { SEQUENCING } from "../../src/search/decisions/sequencing.js";
import { Random } from "../../src/search/random.js";
import { describeStructure } from "../../src/structure/structure.js";
import { damage } from "./damage.js";
import { optimumOf } from "./optimum.js";
import * as routes from "./route-spellings.js";
import * as schedules from "./schedule-spellings.js";
import { disguised, problemOf, structureOf } from "./support.js";

function prepare(sketch, seed = 1) {
  const problem = problemOf(sketch);
  const structure = structureOf(problem);
  const mechanism = structure && SEQUENCING.find(({ applies }) => applies(structure));
  return { problem, structure, mechanism, search: mechanism?.createSearch(structure, new Random(seed)) };
}

/** Runs the search, and checks that its best is a solution of the rows with the objective that it claims. */
function bestOf({ problem, search }, work = 1.5e6) {
  search.run(work, Infinity);
  expect(isFeasible(problem, search.bestValues(), 1e-9)).toBe(true);
  expect(objectiveOf(problem, search.bestValues())).toBeCloseTo(search.bestObjective, 6);
  return search.bestObjective;
}

const cities = (random) => seeded.cities(random, 8, 100);
const oneWay = (random) => ({ distance: cities(random).distance.map((line) => line.map((d) => d + random.below(40))) });
const deliveries = (random) => seeded.deliveries(random, 7, 2, 80);
const shop = (random) => seeded.shop(random, 4, 3);
const flexible = (random) => seeded.flexibleShop(random, 3, 3, 3);
const tasks = (random) => seeded.tasks(random, 6, 20);

// biome-ignore format: one spelling a line
const SPELLINGS = [
  ["orders", cities, routing.tourByOrder, {}, "1 circuit on 8 nodes; 7 variables derived"],
  ["lifted whole orders", oneWay, routing.tourByOrder, { lifted: true, integer: true }, "1 circuit on 8 nodes;"],
  ["lifted bounds", oneWay, routes.tourWithLiftedBounds, {}, "1 circuit on 8 nodes;"],
  ["free orders", cities, routes.tourWithFreeOrders, {}, "1 circuit on 8 nodes;"],
  ["one flow", oneWay, routing.tourByFlow, {}, "1 circuit on 8 nodes; 56 variables derived"],
  ["a flow for each node", oneWay, routes.tourByCommodities, {}, "1 circuit on 8 nodes;"],
  ["a path with precedences", cities, routes.orderedPath, {}, "1 circuit on 7 nodes with precedences;"],
  ["latency", (random) => seeded.cities(random, 6), routes.latency, {}, "1 circuit on 6 nodes;"],
  ["orienteering", (random) => ({ ...deliveries(random), budget: 170 }), routes.orienteering, {}, "optional visits"],
  ["prizes", deliveries, routes.profitableTour, {}, "1 circuit on 7 nodes with optional visits"],
  ["loads as a flow", deliveries, routing.routesByFlow, {}, "2 routes on 7 nodes with capacities;"],
  ["lifted loads", deliveries, routing.routesByLiftedLoads, {}, "up to 2 routes on 7 nodes with capacities;"],
  ["open routes", deliveries, routes.openRoutes, {}, "routes on 7 nodes with capacities;"],
  ["windows", deliveries, routing.routesWithWindows, {}, "on 7 nodes with capacities and time windows"],
  ["arcs by vehicle", deliveries, routing.routesByVehicle, {}, "2 routes on 7 nodes with capacities;"],
  ["times by vehicle", deliveries, routes.windowsByVehicle, {}, "on 7 nodes with capacities and time windows"],
  ["customers by vehicle", deliveries, routes.routesByAssignment, {}, "up to 2 routes on 7 nodes"],
  ["machines as routes", (random) => seeded.deliveries(random, 6, 2, 80), routes.machinesWithSetups, {}, "up to 2 routes on 6"],
  ["a job shop", shop, scheduling.jobShop, {}, "3 machines for 12 operations; 13 variables derived"],
  ["both orders", shop, scheduling.jobShop, { bothWays: true }, "3 machines for 12 operations;"],
  ["whole times and tight M", shop, scheduling.jobShop, { integer: true, horizon: 450 }, "3 machines for 12 operations;"],
  ["starts and ends", shop, schedules.shopWithEnds, {}, "3 machines for 12 operations;"],
  ["ends by inequality", shop, schedules.shopWithEnds, { atLeast: true }, "3 machines for 12 operations;"],
  ["a sum of completions", shop, schedules.shopByCompletion, { summed: true }, "3 machines for 12 operations;"],
  ["an open shop", (random) => seeded.shop(random, 3, 3), scheduling.openShop, {}, "6 machines for 9 operations;"],
  ["a flow shop", (random) => seeded.durations(random, 5, 3), schedules.permutationShop, {}, "with a common order"],
  ["a flexible shop", flexible, scheduling.flexibleJobShop, {}, "3 machines for 9 operations with a choice of machine"],
  ["durations as variables", flexible, schedules.flexibleByDurations, {}, "for 9 operations with a choice of machine"],
  ["linked orders", (random) => seeded.durations(random, 5, 3), schedules.linkedMachines, {}, "3 machines for 5 operations"],
  ["tardiness", tasks, scheduling.tardinessByOrder, {}, "1 machine for 6 operations; 12 variables derived"],
  ["setups and releases", tasks, schedules.oneMachine, {}, "1 machine for 6 operations with setups"],
  ["a count of late tasks", tasks, schedules.oneMachine, { objective: "count" }, "1 machine for 6 operations"],
];

describe("a spelling is recognised, and its search finds the optimum, plain and disguised", () => {
  test.each(SPELLINGS)("%s", (_, draw, spell, options, line) => {
    const sketch = spell(draw(new Random(3)), options);
    const optimum = optimumOf(problemOf(sketch));
    for (const version of [sketch, disguised(sketch, 1), disguised(sketch, 2)]) {
      const prepared = prepare(version);
      expect(describeStructure(prepared.structure)).toContain(line);
      expect(bestOf(prepared, 5e5)).toBeCloseTo(optimum, 3);
    }
  });
});

test("on a damaged model a search may find nothing, but what it reports is a solution", () => {
  let solved = 0;
  for (const seed of range(6 * SPELLINGS.length)) {
    const random = new Random(seed);
    const [, draw, spell, options] = SPELLINGS[seed % SPELLINGS.length];
    const prepared = prepare(damage(spell(draw(random), options), random));
    prepared.search?.run(3e4, Infinity);
    if (!(prepared.search?.bestObjective < Infinity)) continue;
    prepared.search.adopt(prepared.search.bestValues(), prepared.search.bestObjective, true);
    bestOf(prepared, 1e4);
    solved++;
  }
  expect(solved).toBeGreaterThan(SPELLINGS.length);
});

const MODELS = {
  tour: (random) => routing.tourByOrder(cities(random)),
  routes: (random) => routing.routesWithWindows(seeded.deliveries(random, 7, 2, 300)),
  shop: (random) => scheduling.jobShop(shop(random)),
  tardiness: (random) => scheduling.tardinessByOrder(tasks(random)),
};

describe.each(Object.keys(MODELS))("with a user's additions to the %s", (name) => {
  /** The model, and the binaries that are 1 and 0 in its optimum. */
  function solved() {
    const sketch = MODELS[name](new Random(5));
    const plain = prepare(sketch);
    const optimum = bestOf(plain, 3e5);
    const values = plain.search.bestValues();
    const binariesAt = (value) =>
      range(values.length).filter((j) => sketch.variables[j].isInteger && values[j] === value);
    return { sketch, optimum, ones: binariesAt(1), zeros: binariesAt(0) };
  }

  function expectDearerOptimum(sketch, plainOptimum) {
    const optimum = optimumOf(problemOf(sketch));
    expect(optimum).toBeGreaterThan(plainOptimum + 1e-3);
    expect(bestOf(prepare(disguised(sketch)), 3e6)).toBeCloseTo(optimum, 3);
  }

  test("a row that cuts off the optimum counts", () => {
    const { sketch, optimum, ones, zeros } = solved();
    if (name === "tour") sketch.atLeast(each(zeros.filter((j) => sketch.variables[j].cost > 70)), 2);
    else sketch.atMost(each(ones), Math.floor(ones.length / 3));
    expectDearerOptimum(sketch, optimum);
  });

  test("a cost on a variable of the user's own counts", () => {
    const { sketch, optimum, ones } = solved();
    for (const j of ones) sketch.atMost(terms(1, j, -1, sketch.continuous(9)), 0);
    sketch.atLeast(terms(1, sketch.continuous(1), 1, ones[0]), 2);
    expectDearerOptimum(sketch, optimum);
  });

  test("a choice beside the mechanism is made too", () => {
    const { sketch, optimum } = solved();
    sketch.equal(each([7, 2, 5].map((cost) => sketch.binary(cost))), 1);
    expectDearerOptimum(sketch, optimum);
  });
});

const LARGER = {
  tour: (random) => routing.tourByOrder(seeded.cities(random, 90)),
  routes: (random) => routing.routesWithWindows(seeded.deliveries(random, 40, 6, 200)),
  shop: (random) => scheduling.jobShop(seeded.shop(random, 10, 8)),
  flexible: (random) => scheduling.flexibleJobShop(seeded.flexibleShop(random, 8, 5, 5)),
  tardiness: (random) => scheduling.tardinessByOrder(seeded.tasks(random, 30, 50)),
};

describe.each(Object.keys(LARGER))("the search of a larger %s", (name) => {
  const sketch = disguised(LARGER[name](new Random(2)));

  test("takes one path for a seed however it is sliced, and another for another seed", () => {
    const [whole, sliced, other] = [1, 1, 2].map((seed) => prepare(sketch, seed).search);
    for (const search of [whole, other]) search.run(Infinity, 60);
    for (let slice = 0; slice < 20; slice++) {
      sliced.run(Infinity, 3);
      sliced.bestValues();
    }
    expect([sliced.work, sliced.bestObjective]).toEqual([whole.work, whole.bestObjective]);
    expect(other.work).not.toBe(whole.work);
  });

  test("goes on from an adopted solution", () => {
    const [leader, follower] = [prepare(sketch, 1), prepare(sketch, 2)];
    const objective = bestOf(leader);
    follower.search.adopt(leader.search.bestValues(), objective + 1, true);
    // It was told of a worse objective than the solution has, so only deriving that solution again finds this.
    expect(bestOf(follower, 1)).toBeLessThanOrEqual(objective + 1e-6);
  });

  test("has regions of integers that grow with the share", () => {
    const prepared = prepare(sketch);
    const { problem, structure, mechanism, search } = prepared;
    bestOf(prepared, 5e5);
    const integers = range(problem.variableCount).filter((j) => problem.isInteger[j]);
    const region = (share, seed) => [...mechanism.region(structure, search.bestValues(), share, new Random(seed))];
    for (const seed of range(4)) {
      expect(region(0.15, seed).length).toBeGreaterThan(0);
      expect(region(0.15, seed).length).toBeLessThan(region(0.6, seed).length);
      expect(region(1, seed)).toEqual(integers);
    }
  });
});

test("models of other kinds have neither routes nor schedules", () => {
  const random = new Random(1);
  const others = [
    packing.binPacking(seeded.conflictingItems(random, 12, 0.2)),
    scheduling.flowShopByPosition(seeded.durations(random, 6, 3)),
    scheduling.tardinessByTime(seeded.tasks(random, 6, 5)),
  ];
  for (const sketch of others) expect(prepare(sketch).mechanism).toBeUndefined();
});
