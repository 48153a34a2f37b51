import fc from "fast-check";
import { expect, test } from "vitest";
import * as location from "../../bench/textbook/location.mjs";
import * as packing from "../../bench/textbook/packing.mjs";
import * as routing from "../../bench/textbook/routing.mjs";
import * as scheduling from "../../bench/textbook/scheduling.mjs";
import * as seeded from "../../bench/textbook/seeded.mjs";
import { each, range, Sketch, terms } from "../../bench/textbook/sketch.mjs";
import { isFeasible, rowActivity } from "../../src/model/check.js";
import { finish } from "../../src/model/pausing.js";
import { objectiveOf } from "../../src/model/problem.js";
import { Evaluator } from "../../src/search/decisions/evaluator.js";
import { Random } from "../../src/search/random.js";
import { FLOW, findDerivation, POTENTIALS, UNDERIVED } from "../../src/structure/derivation.js";
import { normalise, translated } from "../../src/structure/normal-form.js";
import { derivationOf, disguised, problemOf, structureOf } from "./support.js";

/** Moves at random, and after every move and undo compares all that the evaluator keeps with the rows themselves. */
function walk(problem, form, derivation, random, moves) {
  const evaluator = new Evaluator(form, derivation);
  const fresh = new Evaluator(form, derivation);
  const { lower, upper } = form;
  const free = range(form.variableCount).filter((j) => derivation.stepOfVariable[j] === UNDERIVED);
  const hasBlocks = derivation.kinds.some((kind) => kind === POTENTIALS || kind === FLOW);
  const compare = () => {
    const { values } = evaluator;
    let violation = 0;
    for (let row = 0; row < form.rowCount; row++) {
      const activity = rowActivity(form, row, values);
      const excess = Math.max(0, activity - form.rowUpper[row], form.rowLower[row] - activity);
      if (Math.abs(evaluator.excess[row] - excess) > 1e-6) expect(evaluator.excess[row]).toBe(excess);
      if (evaluator.violated.has(row) !== excess > 1e-7) expect.unreachable(`row ${row} is listed wrongly`);
      violation += evaluator.weights[row] * excess;
    }
    const own = translated(form, values);
    expect(evaluator.violation).toBeCloseTo(violation, 5);
    expect(evaluator.objective).toBeCloseTo(objectiveOf(problem, own), 5);
    expect(evaluator.isFeasible).toBe(isFeasible(problem, own, 1e-7));
    // What is left of a positive cycle, or of a flow with crossing cycles, depends on the order of the arcs.
    if (hasBlocks && (!evaluator.isFeasible || derivation.kinds.includes(FLOW))) return;
    fresh.load(values);
    expect(Math.max(...values.map((x, j) => Math.abs(x - fresh.values[j])))).toBeLessThan(1e-6);
  };
  compare();
  for (let move = 0; move < moves && free.length > 0; move++) {
    const before = evaluator.values.slice();
    for (let count = 1 + random.below(3); count > 0; count--) {
      const j = free[random.below(free.length)];
      evaluator.set(j, Math.min(upper[j], Math.max(lower[j], random.below(3) - (lower[j] < 0 ? 1 : 0))));
    }
    if (random.below(8) > 0) {
      evaluator.settle();
      compare();
      if (random.below(2)) {
        evaluator.commit();
        continue;
      }
    }
    evaluator.undo();
    expect(evaluator.values).toEqual(before);
    compare();
  }
}

const MODELS = {
  "a lifted tour": (random) => routing.tourByOrder(seeded.cities(random, 4), { lifted: true, integer: true }),
  "a tour by flow": (random) => routing.tourByFlow(seeded.cities(random, 4)),
  "routes with windows": (random) => routing.routesWithWindows(seeded.deliveries(random, 5, 2, 100)),
  "a job shop": (random) => scheduling.jobShop(seeded.shop(random, 3, 2)),
  "a flexible shop": (random) => scheduling.flexibleJobShop(seeded.flexibleShop(random, 2, 2, 3)),
  "a flow shop": (random) => scheduling.flowShopByPosition(seeded.durations(random, 3, 3)),
  tardiness: (random) => scheduling.tardinessByOrder(seeded.tasks(random, 3, 9)),
  "a packing": (random) => packing.binPacking(seeded.conflictingItems(random, 6, 0.2), { ordered: true }),
  "a cut": (random) => packing.maximumCut(seeded.graph(random, 7, 0.7)),
  products: (random) => location.quadraticByProducts(seeded.layout(random, 3)),
};

test.each(Object.keys(MODELS))("updates agree with recomputation on %s", (name) => {
  for (const seed of [1, 2, 3]) {
    const random = new Random(seed);
    const problem = problemOf(disguised(MODELS[name](random), seed));
    const structure = structureOf(problem);
    const [form, derivation] = [structure.form, derivationOf(structure)];
    expect(derivation.derivedCount).toBeGreaterThan(0);
    walk(problem, form, derivation, random, 60);
  }
});

test("updates agree with recomputation on any rows, whichever variables are the decisions", () => {
  const whole = (min, max) => fc.integer({ min, max });
  const variable = fc.tuple(
    whole(-2, 2),
    fc.constantFrom([0, 1], [0, 1], [0, 9], [-4, Infinity], [2, 2]),
    fc.boolean(),
  );
  const term = fc.tuple(fc.constantFrom(1, -1, 1, -1, 2, -7), whole(0, 7));
  const row = fc.tuple(
    fc.array(term, { minLength: 1, maxLength: 4 }),
    fc.constantFrom("atMost", "atLeast", "equal"),
    whole(-2, 3),
  );
  const variables = fc.array(variable, { minLength: 8, maxLength: 8 });
  const property = fc.property(variables, fc.array(row, { maxLength: 7 }), whole(0, 255), (columns, rows, mask) => {
    const sketch = new Sketch();
    for (const [cost, bounds, isInteger] of columns) sketch[isInteger ? "integer" : "continuous"](cost, ...bounds);
    for (const [list, sense, rhs] of rows) sketch[sense](list, rhs);
    const problem = problemOf(sketch);
    const form = finish(normalise(problem));
    fc.pre(form !== undefined);
    const isDecision = Uint8Array.from(range(8), (j) => (mask >> j) & (mask >> ((j + 3) % 8)) & 1);
    walk(problem, form, finish(findDerivation(form, isDecision)), new Random(mask), 12);
  });
  fc.assert(property, { seed: 1, numRuns: 600 });
});

test("earliness, tardiness and a total follow from a choice", () => {
  const sketch = new Sketch();
  const choices = [sketch.binary(), sketch.binary()];
  const [end, early, late, total] = [0, 0, 0, 1].map((cost) => sketch.continuous(cost));
  sketch.equal(each(choices), 1);
  sketch.equal(terms(1, end, -4, choices[0], -9, choices[1]), 0);
  sketch.atLeast(terms(1, early, 1, end), 6);
  sketch.atLeast(terms(1, late, -1, end), -6);
  sketch.equal(terms(1, total, -2, early, -5, late), 0);
  const structure = structureOf(problemOf(sketch));
  const evaluator = new Evaluator(structure.form, derivationOf(structure));
  evaluator.load(Float64Array.of(1, 0, 0, 0, 0, 0));
  expect([...evaluator.solution()]).toEqual([1, 0, 4, 2, 0, 4]);
  evaluator.load(Float64Array.of(0, 1, 0, 0, 0, 0));
  expect([...evaluator.solution()]).toEqual([0, 1, 9, 0, 3, 15]);
});
