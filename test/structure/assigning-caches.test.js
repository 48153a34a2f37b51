// What the searches of assignments keep up to date, against computing it afresh.
import { expect, test } from "vitest";
import * as location from "../../bench/textbook/location.mjs";
import * as packing from "../../bench/textbook/packing.mjs";
import * as scheduling from "../../bench/textbook/scheduling.mjs";
import * as seeded from "../../bench/textbook/seeded.mjs";
import { each, range, shuffled, total } from "../../bench/textbook/sketch.mjs";
import { isFeasible } from "../../src/model/check.js";
import { objectiveOf } from "../../src/model/problem.js";
import { CoverWalk } from "../../src/search/decisions/assigning/cover-walk.js";
import { Placement } from "../../src/search/decisions/assigning/placement.js";
import { Placer } from "../../src/search/decisions/assigning/placer.js";
import { PositionDecoder } from "../../src/search/decisions/assigning/position-decoder.js";
import { QuadraticSearch } from "../../src/search/decisions/assigning/quadratic-search.js";
import { Resources } from "../../src/search/decisions/assigning/resources.js";
import { closedValues, SiteWalk } from "../../src/search/decisions/assigning/site-walk.js";
import { TimetableDecoder } from "../../src/search/decisions/assigning/timetable-decoder.js";
import { Random } from "../../src/search/random.js";
import { disguised, problemOf, structureOf } from "./support.js";

const random = new Random(7);
const effort = { random, work: 0 };
const found = (sketch) => structureOf(problemOf(disguised(sketch)));
const lineOf = ({ start, index, value }, line) =>
  range(start[line + 1] - start[line], start[line]).map((k) => [index[k], value[k]]);

function cutWithLimit() {
  const model = packing.maximumCut(seeded.graph(random, 12, 0.6));
  model.atMost(each(range(12)), 5);
  return model;
}

test.each([
  ["loads and conflicts", () => packing.binPacking(seeded.conflictingItems(random, 20, 0.3))],
  ["loads and costs", () => packing.generalisedAssignment(seeded.agents(random, 20, 4))],
  ["pair costs", cutWithLimit],
  ["priced rows", () => packing.maximumCover(seeded.coverage(random, 60, 200, 12))],
])("a placement with %s prices its moves as recomputation does", (_, build) => {
  const { form, assigning } = found(build());
  const { assignment } = assigning;
  const placer = new Placer(form, assignment, effort);
  new Resources(form, assignment, placer.held, effort).openAll();
  const restriction = placer.restrict();
  const { allowed, rows, conflicts, capacities, prices } = restriction;
  const placement = new Placement(assignment, restriction, effort);
  const { chosen } = placement;
  const anyOption = (group) =>
    allowed.items[allowed.start[group] + random.below(allowed.start[group + 1] - allowed.start[group])];
  const amongChosen = (matrix, line) =>
    total(lineOf(matrix, line).map(([option, value]) => (chosen.includes(option) ? value : 0)));
  const overPairs = (matrix) => total([...chosen].map((option) => amongChosen(matrix, option))) / 2;
  const measure = () => {
    const excess = range(prices.length).map((row) => Math.max(0, amongChosen(rows, row) - capacities[row]));
    const penalty = (isHard) =>
      total(excess.map((amount, row) => (isHard === (prices[row] === Infinity) ? amount * placement.weights[row] : 0)));
    const cost =
      total([...chosen].map((option) => assignment.costs[option])) + overPairs(assignment.pairCosts) + penalty(false);
    expect(placement.cost).toBeCloseTo(cost, 6);
    expect(placement.isFeasible).toBe(penalty(true) + overPairs(conflicts) === 0);
    return cost + penalty(true) + overPairs(conflicts);
  };
  for (const group of range(chosen.length)) placement.choose(anyOption(group));
  for (let step = 0; step < 300; step++) {
    const [first, second] = shuffled(range(chosen.length), random);
    const [to, otherTo] = [anyOption(first), anyOption(second)];
    if (to === chosen[first] || otherTo === chosen[second]) continue;
    for (const group of range(chosen.length)) if (step % 50 === 0) placement.weighConflicts(group);
    const before = measure();
    const shift = placement.shiftDelta(chosen[first], to);
    const both = placement.pairDelta(chosen[first], to, chosen[second], otherTo, Infinity);
    placement.choose(to);
    expect(measure() - before).toBeCloseTo(shift, 6);
    placement.choose(otherTo);
    expect(measure() - before).toBeCloseTo(both, 6);
  }
});

test.each([undefined, 1.5, 4])(
  "a walk over sites with capacity ratio %s has a solution that meets its bound",
  (ratio) => {
    const { form, assigning } = found(location.facilities(seeded.sites(random, 40, 15, ratio)));
    const walk = new SiteWalk(form, assigning.facilities, effort);
    while (walk.openGreedily());
    walk.reprice();
    let moves = 0;
    for (let trial = 0; trial < 300; trial++) {
      const [before, allowance] = [walk.cost, 8000 * random.float()];
      if (!(trial % 2 ? walk.tryMove(allowance) : walk.tryUnevenMove(allowance))) continue;
      moves++;
      expect(walk.cost - before).toBeLessThan(allowance + 1e-6);
      const values = closedValues(form, assigning.facilities);
      walk.write(values);
      // The walk's cost is a Lagrangian bound, so a feasible flow of that cost is optimal.
      expect(isFeasible(form, values, 1e-9)).toBe(true);
      expect(objectiveOf(form, values)).toBeCloseTo(walk.cost, 5);
    }
    expect(moves).toBeGreaterThan(30);
  },
);

test.each(Object.entries(location).filter(([name]) => name.startsWith("quadratic")))(
  "%s keeps the deltas of its data",
  (_, spelling) => {
    const { form, assigning } = found(spelling(seeded.layout(random, 6)));
    const search = new QuadraticSearch(form, assigning.quadratic, random);
    const fresh = new QuadraticSearch(form, assigning.quadratic, random);
    const costOf = (slots) => {
      fresh.slots.set(slots);
      fresh.load();
      return fresh.cost;
    };
    for (let step = 0; step < 60; step++) {
      search.run(Infinity, 3);
      const [first, second] = shuffled(range(6), random);
      const exchanged = search.slots.with(first, search.slots[second]).with(second, search.slots[first]);
      expect(search.cost).toBeCloseTo(costOf(search.slots), 6);
      expect(search.cost + search.delta(first, second)).toBeCloseTo(costOf(exchanged), 6);
    }
  },
);

test("a walk over covers keeps its scores, where elements need one set or two", () => {
  const model = packing.independentSet(seeded.graph(random, 25, 0.2));
  for (let k = 0; k < 10; k++) model.atMost(each(shuffled(range(25), random).slice(0, 4)), 2);
  const { holders, members, needs } = found(model).assigning.covering;
  const walk = new CoverWalk(holders, members, needs, new Float64Array(25).fill(1), effort);
  const lack = (element) => needs[element] - lineOf(holders, element).filter(([set]) => walk.taken.has(set)).length;
  for (let step = 0; step < 200; step++) {
    walk.takeStep(12);
    const isCounted = (set, element) => lack(element) > (walk.taken.has(set) ? -1 : 0);
    const scoreOf = (set) =>
      total(lineOf(members, set).map(([element]) => (isCounted(set, element) ? walk.weights[element] : 0)));
    expect([...walk.scores]).toEqual(range(25).map(scoreOf));
    expect(walk.uncovered.size).toBe(range(needs.length).filter((element) => lack(element) > 0).length);
  }
});

test.each([
  [
    "positions",
    () => scheduling.flowShopByPosition(seeded.durations(random, 8, 4)),
    ({ form, assigning }) => new PositionDecoder(form, assigning.choices, assigning.positions, effort),
  ],
  [
    "start times",
    () => scheduling.tardinessByTime(seeded.tasks(random, 8, 6)),
    ({ form, assigning }) => new TimetableDecoder(form, assigning.assignment, assigning.timetable, effort),
  ],
])("decoding %s from the first change gives the model's own objective", (_, build, createDecoder) => {
  const structure = found(build());
  const decoder = createDecoder(structure);
  const order = Int32Array.from(range(8));
  for (let step = 0; step < 100; step++) {
    const from = step === 0 ? 0 : random.below(7);
    order.set(shuffled(order.slice(from), random), from);
    const cost = decoder.decode(order, from);
    expect(isFeasible(structure.form, decoder.values(), 1e-9)).toBe(true);
    expect(objectiveOf(structure.form, decoder.values())).toBeCloseTo(cost, 6);
    expect(decoder.orderOf(decoder.values())).toEqual(order);
  }
});
