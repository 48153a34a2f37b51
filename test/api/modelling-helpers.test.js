// What enumeration in the differential test cannot reach: continuous variables, arcs, and the structure that is found.
import { expect, test } from "vitest";
import { Model, ModelError, solveSync, sum } from "../../dist/index.js";
import { expectError } from "./helpers.js";

const SEARCH = { stepLimit: 20_000, timeLimit: 50 };
const range = (count) => Array.from({ length: count }, (_, k) => k);
const distance = (from, to) => 1 + ((7 * from * from + 13 * to + 5 * from * to) % 23);
const lengthOf = (tour) => tour.reduce((total, node, k) => total + distance(node, tour[(k + 1) % tour.length]), 0);

const permutations = (items) =>
  items.length === 0
    ? [[]]
    : items.flatMap((item, k) => permutations(items.toSpliced(k, 1)).map((rest) => [item, ...rest]));

function roads(count) {
  const model = new Model();
  const arcs = range(count).flatMap((from) => range(count).flatMap((to) => (from === to ? [] : [[from, to]])));
  return { model, drive: model.binaries("drive", [arcs], { cost: (arc) => distance(...arc) }) };
}

test("a circuit is the shortest tour, and its variables stay out of the result", () => {
  const { model, drive } = roads(7);
  const tour = model.circuit(drive);
  const result = solveSync(model);
  const shortest = Math.min(...permutations([1, 2, 3, 4, 5, 6]).map((rest) => lengthOf([0, ...rest])));
  expect([result.status, result.objective, lengthOf(result.value(tour))]).toEqual(["optimal", shortest, shortest]);
  expect([result.values.length, Object.keys(result.toJSON().values).length, result.activities.length]).toEqual([
    42, 42, 0,
  ]);
});

test("a circuit takes a matrix, with its diagonal", () => {
  const model = new Model();
  const tour = model.circuit(
    model.binaries("go", [4, 4], { cost: (from, to) => (from === to ? -9 : distance(from, to)) }),
  );
  expect(solveSync(model).value(tour).toSorted()).toEqual([0, 1, 2, 3]);
});

test("routes are the shortest within their capacity, also with a stop that has no demand", () => {
  const { model, drive } = roads(6);
  const demand = [0, 3, 0, 2, 4, 1];
  const routes = model.routes(drive, { depot: 0, vehicles: 2, demand, capacity: 5 });
  const fits = (stops) => stops.reduce((load, stop) => load + demand[stop], 0) <= 5;
  const total = (plan) => plan.reduce((length, stops) => length + lengthOf([0, ...stops]), 0);
  const plans = permutations([1, 2, 3, 4, 5]).flatMap((all) =>
    [1, 2, 3, 4].map((k) => [all.slice(0, k), all.slice(k)]),
  );
  const result = solveSync(model);
  expect(result.objective).toBe(Math.min(...plans.filter((plan) => plan.every(fits)).map(total)));
  expect([result.value(routes).every(fits), total(result.value(routes))]).toEqual([true, result.objective]);
});

test.each([
  ["a circuit", /1 circuit on 40 nodes/, ({ model, drive }) => model.circuit(drive)],
  [
    "routes",
    /routes on 40 nodes with capacities/,
    ({ model, drive }) => model.routes(drive, { depot: 0, demand: (k) => 1 + (k % 5), capacity: 20 }),
  ],
])("the rows of %s are recognised", (_, structure, state) => {
  const parts = roads(40);
  state(parts);
  const { statistics, hasSolution } = solveSync(parts.model, SEARCH);
  expect([hasSolution, statistics.structure]).toEqual([true, expect.stringMatching(structure)]);
});

test("the rows of a job shop are recognised", () => {
  const model = new Model();
  const start = model.reals("start", [12, 6], { upper: 2000 });
  const task = (job, step) => ({ start: start[job][step], duration: distance(job, step) });
  const end = (job, step) => start[job][step].plus(distance(job, step));
  for (const job of range(12)) for (const step of range(5)) model.constrain(end(job, step), "<=", start[job][step + 1]);
  for (const machine of range(6)) model.noOverlap(range(12).map((job) => task(job, (machine + job * job) % 6)));
  model.minimize(model.max(range(12).map((job) => end(job, 5))));
  const { statistics, hasSolution } = solveSync(model, SEARCH);
  expect([hasSolution, statistics.structure]).toEqual([true, expect.stringMatching(/6 machines for 72 operations/)]);
});

test("the rows of allDifferent are recognised", () => {
  const model = new Model();
  const seat = model.integers("seat", [30], { upper: 29 });
  model.allDifferent(seat);
  model.minimize(sum(seat, (own, k) => model.abs(own.minus(seat[(7 * k + 3) % 30])).times(distance(k, 1))));
  const result = solveSync(model, SEARCH);
  expect(new Set(result.value(seat)).size).toBe(30);
  expect(result.statistics.structure).toMatch(/matching|assignment|group/);
});

test.each([
  ["minimize", 2.5, -1.5],
  ["maximize", 1, 3],
])("to %s a piecewise function that bends both ways finds its extreme", (sense, at, value) => {
  const model = new Model();
  const x = model.continuous("x", { lower: -Infinity, upper: 2.5 });
  const curve = model.piecewise(x, [
    [0, 0],
    [1, 3],
    [3, -3],
    [4, 9],
  ]);
  model[sense](curve);
  expect(solveSync(model).value([x, curve])).toEqual([at, value]);
});

test("max, min and ifThen need no bounds", () => {
  const model = new Model();
  const [x, y, big] = [model.continuous("x"), model.continuous("y"), model.binary("big")];
  model.constrain(model.max([x, y]), ">=", 3e7);
  model.ifThen(model.not(big), model.min([x, y]), ">=", 10);
  model.minimize(sum([x, y.times(2), big.times(25)]));
  expect(solveSync(model)).toMatchObject({ status: "optimal", objective: 3e7 + 20 });
});

test("a rule can be taken back, and a violated one is reported by its name", () => {
  const model = new Model();
  const x = model.integers("x", [3], { upper: 1 });
  model.allDifferent(x, "apart");
  expect(solveSync(model).violatedRows.map(({ name }) => name)).toEqual(["apart"]);
  model.rule("apart").remove();
  expect(solveSync(model).status).toBe("optimal");
});

test("a file cannot hold priorities", () => {
  const model = new Model();
  const x = model.binary("x", { cost: 1 });
  model.addObjective("maximize", x, { priority: 1 });
  expectError(() => model.toLp(), ModelError, /a file holds one objective.*1, 0/);
});
