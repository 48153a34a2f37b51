import loadHighs from "highs";
import { describe, expect, test } from "vitest";
import * as location from "../../bench/textbook/location.mjs";
import * as packing from "../../bench/textbook/packing.mjs";
import * as scheduling from "../../bench/textbook/scheduling.mjs";
import * as seeded from "../../bench/textbook/seeded.mjs";
import { range } from "../../bench/textbook/sketch.mjs";
import { findViolations } from "../../src/model/check.js";
import { objectiveOf } from "../../src/model/problem.js";
import { GroupSearch } from "../../src/search/decisions/assigning/group-search.js";
import { ASSIGNING } from "../../src/search/decisions/assigning.js";
import { Random } from "../../src/search/random.js";
import { derivationOf, disguised, problemOf, structureOf } from "./support.js";

const highs = await loadHighs();

function optimumOf(problem) {
  const shape = { numCols: problem.variableCount, numRows: problem.rowCount };
  const { start, index, value } = problem.columns;
  const data = {
    ...shape,
    colCost: problem.cost,
    colLower: problem.lower,
    colUpper: problem.upper,
    rowLower: problem.rowLower,
    rowUpper: problem.rowUpper,
    integrality: Int32Array.from(problem.isInteger),
    matrix: { ...shape, format: "csc", starts: start, indices: index, values: value },
  };
  return highs.withModel(data, (model) => {
    model.options.set({ output_flag: false, mip_rel_gap: 0 });
    expect(model.run().modelStatus).toBe(highs.constants.modelStatus.optimal);
    return model.getObjectiveValue() + problem.offset;
  });
}

const drawn = (draw, ...sizes) => draw(new Random(3), ...sizes);
const items = { ...drawn(seeded.conflictingItems, 12, 0.2), bins: 9 };
const plainItems = { ...items, edges: [] };
const graph = { ...drawn(seeded.graph, 11, 0.5), colours: 7 };
const places = { cost: drawn(seeded.cities, 12).distance, count: 3 };
const limitedPlaces = { ...places, demand: range(12, 5), capacity: range(12).map(() => 45) };
const sites = drawn(seeded.sites, 12, 7, 2);
const layout = drawn(seeded.layout, 5);
const setCover = () => {
  const model = packing.independentSet(drawn(seeded.graph, 20, 0.3));
  for (const [j, variable] of model.variables.entries()) variable.cost = 1 + (j % 4);
  return model;
};

/** Each spelling, with the mechanism that must take it. */
const CASES = {
  "bin packing": ["assignment", packing.binPacking(plainItems)],
  "bin packing, ordered": ["assignment", packing.binPacking(plainItems, { ordered: true })],
  "bin packing, linked, with conflicts": ["assignment", packing.binPacking(items, { linked: true })],
  "bin packing, ordered by load": ["assignment", packing.binPacking(plainItems, { byLoad: true })],
  colouring: ["assignment", packing.colouring(graph, { ordered: true })],
  "colouring, aggregated": ["assignment", packing.colouring(graph, { aggregated: true })],
  "colouring by the highest colour": ["assignment", packing.colouringByHighest(graph)],
  "generalised assignment": ["assignment", packing.generalisedAssignment(drawn(seeded.agents, 12, 3))],
  "multiple knapsack": ["assignment", packing.multipleKnapsack(drawn(seeded.sacks, 10, 3))],
  "parallel machines": ["assignment", scheduling.parallelMachines(drawn(seeded.durations, 12, 3))],
  "maximum cut": ["assignment", packing.maximumCut(drawn(seeded.graph, 10, 0.5))],
  "weighted independent set": ["covering", setCover()],
  "p-median": ["facilities", location.facilities(places)],
  "p-median by the diagonal": ["facilities", location.mediansByDiagonal(places)],
  "capacitated p-median": ["facilities", location.facilities(limitedPlaces, { singleSource: true })],
  "p-centre": ["facilities", location.centres(places)],
  "uncapacitated, aggregated": [
    "facilities",
    location.facilities({ ...sites, capacity: undefined }, { aggregated: true }),
  ],
  capacitated: ["facilities", location.facilities(sites)],
  "capacitated, by amounts": ["facilities", location.facilitiesByAmount(sites)],
  "single source": ["facilities", location.facilities(sites, { singleSource: true, aggregated: true })],
  "quadratic by products": ["quadratic", location.quadraticByProducts(drawn(seeded.layout, 4))],
  "quadratic by equalities": ["quadratic", location.quadraticByEqualities(layout)],
  "quadratic by places": ["quadratic", location.quadraticByPlaces(layout)],
  "flow shop by position": ["order", scheduling.flowShopByPosition(drawn(seeded.durations, 6, 3))],
  "flow shop by idle times": ["order", scheduling.flowShopByIdleTimes(drawn(seeded.durations, 6, 3))],
  "tardiness by time": ["order", scheduling.tardinessByTime(drawn(seeded.tasks, 7, 5))],
  "project by time": ["order", scheduling.projectByTime(drawn(seeded.project, 6, 2))],
};

const WORK = 2e6;
const mechanismNamed = (name) => ASSIGNING.find((mechanism) => mechanism.name === name);

function expectSolution(problem, search) {
  const values = search.bestValues();
  expect(findViolations(problem, values, 1e-8)).toEqual([]);
  expect(objectiveOf(problem, values)).toBeCloseTo(search.bestObjective, 5);
  return values;
}

function searched(name, problem, seed = 1, work = WORK) {
  const search = mechanismNamed(name).createSearch(structureOf(problem), new Random(seed));
  search.run(work, Infinity);
  return search;
}

describe.each(Object.entries(CASES))("%s", (_, [name, sketch]) => {
  test("reaches the optimum, as written and in disguise", () => {
    const optimum = optimumOf(problemOf(sketch));
    for (const problem of [sketch, disguised(sketch, 1), disguised(sketch, 2)].map(problemOf)) {
      expect(mechanismNamed(name).applies(structureOf(problem))).toBe(true);
      const search = searched(name, problem);
      expectSolution(problem, search);
      expect(search.bestObjective).toBeCloseTo(optimum, 4);
    }
  });

  test("keeps to a side row that cuts off its solution", () => {
    const values = searched(name, problemOf(sketch), 1, WORK / 3).bestValues();
    const ones = range(values.length).filter((j) => sketch.variables[j].upper === 1 && values[j] === 1);
    const terms = [ones.at(-1), ones.at(-3)].map((j) => [1, j]);
    const problem = problemOf({ ...sketch, rows: [...sketch.rows, { terms, lower: -Infinity, upper: 1 }] });
    expectSolution(problem, searched(name, problem, 1, WORK / 3));
  });

  test("frees more integers in a larger region", () => {
    const problem = problemOf(disguised(sketch));
    const values = searched(name, problem, 1, WORK / 10).bestValues();
    const [small, large] = [0.1, 1].map((share) =>
      mechanismNamed(name).region(structureOf(problem), values, share, new Random(1)),
    );
    expect(small.length).toBeGreaterThan(0);
    expect(large.length).toBeGreaterThan(small.length);
    expect(new Set(large).size).toBe(large.length);
    expect(large.every((j) => problem.isInteger[j])).toBe(true);
  });
});

test.each(["generalised assignment", "capacitated", "quadratic by places", "flow shop by position", "p-centre"])(
  "%s: slices do not change the path, and an adopted solution is kept",
  (key) => {
    const [name, sketch] = CASES[key];
    const problem = problemOf(disguised(sketch));
    const [whole, sliced, adopter] = [1, 1, 2].map((seed) => searched(name, problem, seed, 0));
    whole.run(Infinity, 600);
    for (let slice = 0; slice < 100; slice++) sliced.run(Infinity, 6);
    expect([sliced.work, sliced.bestObjective]).toEqual([whole.work, whole.bestObjective]);
    adopter.adopt(whole.bestValues(), whole.bestObjective, true);
    adopter.run(WORK / 10, Infinity);
    expectSolution(problem, adopter);
    expect(adopter.bestObjective).toBeLessThanOrEqual(whole.bestObjective);
  },
);

test.each(["flow shop by position", "quadratic by places", "parallel machines"])(
  "%s: the search through the evaluator reaches the optimum too",
  (key) => {
    const problem = problemOf(disguised(CASES[key][1]));
    const structure = structureOf(problem);
    const search = new GroupSearch(structure, derivationOf(structure), new Random(1));
    search.run(4 * WORK, Infinity);
    expectSolution(problem, search);
    expect(search.bestObjective).toBeCloseTo(optimumOf(problem), 4);
  },
);
