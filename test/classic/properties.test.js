import fc from "fast-check";
import { expect, test } from "vitest";
import { findViolations, isFeasible, rowActivity } from "../../src/model/check.js";
import { objectiveOf } from "../../src/model/problem.js";
import { anySettings, forAll, models, smallInteger, whole } from "./arbitraries.js";
import {
  after,
  atLeast,
  atMost,
  binary,
  equal,
  integer,
  optimumByEnumeration,
  pathOf,
  pointOf,
  problemOf,
  real,
  searchOn,
} from "./helpers.js";

const tenths = (min, max) => whole(10 * min, 10 * max).map((value) => value / 10);
const mixedModels = models({
  variable: fc.oneof(
    smallInteger,
    fc.tuple(tenths(-3, 0), tenths(0, 5), tenths(-2, 2)).map((bounds) => real(...bounds)),
  ),
  coefficient: fc.oneof(fc.constant(0), tenths(-3, 3)),
  rhs: tenths(-2, 6),
  size: 9,
});

const sorted = ({ members, size }) => Array.from(members.slice(0, size).sort());
const violatedRowCount = (problem, values) => findViolations(problem, values, 1e-6).length;

test("incremental state equals recomputation", () => {
  forAll([fc.oneof(models({ size: 9 }), mixedModels), anySettings, whole(1, 150)], (model, settings, steps) => {
    const { state, proof } = after(steps, model, settings);
    fc.pre(proof !== "infeasible");
    const { problem, values, rows, form, flipScores } = state;
    const violated = [];
    for (let side = 0; side < 2 * problem.rowCount; side++) {
      const gap = (side % 2 ? -1 : 1) * rowActivity(problem, side >> 1, values) - form.rhs(side);
      expect(rows.gap(side)).toBeCloseTo(gap, 9);
      if (gap > 1e-6) violated.push(side);
    }
    expect(sorted(rows.violated)).toEqual(violated);
    expect(state.objective.value).toBeCloseTo(objectiveOf(problem, values), 9);
    const canImprove = (j) => problem.cost[j] !== 0 && values[j] !== form.preferredBound(j);
    expect(sorted(state.improvable)).toEqual([...values.keys()].filter(canImprove));
    const cachedScores = () => Array.from(form.binaries, (j) => flipScores.scores[j] + 0);
    const incremental = cachedScores();
    state.rebuild();
    expect(incremental).toEqual(cachedScores());
  });
});

test("the lift heap finds the gain that a full scan finds", () => {
  // Sparse and with many costs, so that watchers are reached through the sides that loosen.
  const sparse = models({ coefficient: fc.constantFrom(0, 0, 0, 0, 0, 0, 0, 1, -1, 2.5), rhs: whole(1, 3), size: 24 });
  forAll([fc.oneof(sparse, mixedModels), anySettings], (model, settings) => {
    const search = searchOn(model, settings);
    const { state, lifts, candidates } = search;
    const gainOf = (found) => {
      const j = candidates.chosenVariable;
      return found ? state.problem.cost[j] * (state.values[j] - candidates.chosenTarget) : 0;
    };
    for (let step = 0; step < 80 && !search.proof; step++) {
      search.run(Infinity, 1);
      if (state.rows.violated.size > 0 || search.proof) continue;
      lifts.list(false);
      const scanned = gainOf(lifts.pickListed());
      expect(gainOf(lifts.pick())).toBeCloseTo(scanned, 9);
    }
  });
});

test("small integer models reach the optimum found by enumeration, and no proof is wrong", () => {
  forAll([models(), anySettings], (model, settings) => {
    const optimum = optimumByEnumeration(problemOf(model));
    const search = searchOn(model, { ...settings, restart: "random", restartStep: 25 });
    for (let slice = 0; slice < 200 && search.bestObjective > optimum; slice++) search.run(Infinity, 100);
    search.run(Infinity, 100);
    expect(search.bestObjective).toBe(optimum);
    expect([undefined, optimum === Infinity ? "infeasible" : "optimal"]).toContain(search.proof);
  });
});

test("changing which rows are cached does not change the path", () => {
  let changes = 0;
  forAll([fc.oneof(models({ size: 9 }), mixedModels), anySettings], (model, settings) => {
    const reviewed = searchOn(model, settings);
    const cachedRows = () => reviewed.state.flipScores.reach.join();
    if (reviewed.state.flipScores.isEnabled) Object.assign(reviewed.cachePolicy, { period: 500, nextReview: 0 });
    const before = cachedRows();
    expect(pathOf(reviewed, 60).join(" ")).toBe(pathOf(searchOn(model, settings), 60).join(" "));
    if (cachedRows() !== before) changes++;
  });
  expect(changes).toBeGreaterThan(10);
});

test("slicing does not change the path", () => {
  forAll(
    [mixedModels, anySettings, whole(1, 2000)],
    (model, settings, workBudget) => {
      const unsliced = after(100, model, settings);
      const sliced = searchOn(model, settings);
      while (sliced.steps < 100 && !sliced.proof) sliced.run(workBudget, 100 - sliced.steps);
      expect([sliced.steps, sliced.work, pointOf(sliced)]).toEqual([unsliced.steps, unsliced.work, pointOf(unsliced)]);
    },
    50,
  );
});

test("the near miss is the visited point with the fewest violated rows", () => {
  forAll(
    [models({ size: 9 }), whole(0, 99)],
    (model, randomSeed) => {
      const impossible = [
        equal(
          model.variables.map(() => 2),
          1,
        ),
      ];
      const search = searchOn({ ...model, rows: [...model.rows, ...impossible] }, { randomSeed, boundStrengthen: 0 });
      const { problem } = search.state;
      const counts = [pointOf(search), ...pathOf(search, 40)].map((point) => violatedRowCount(problem, point));
      const { values, violatedRows } = search.nearMiss();
      expect([violatedRows, violatedRowCount(problem, values)]).toEqual([Math.min(...counts), Math.min(...counts)]);
    },
    50,
  );
});

test("wild scales, free and huge variables never give NaN or an invalid best", () => {
  const wild = fc
    .tuple(tenths(-3, 3), fc.constantFrom(0, 1e-9, 1e-4, 1, 1, 1e5, 1e9))
    .map(([digits, scale]) => digits * scale);
  const bound = fc.constantFrom(0, 1, 7, 1e9, 1e18, Infinity);
  const variable = fc
    .tuple(fc.constantFrom(integer, real), bound, bound, wild)
    .map(([kind, below, upper, cost]) => kind(0 - below, upper, cost));
  const tolerances = fc.record({
    feasTolerance: fc.constantFrom(0, 1e-6),
    optTolerance: fc.constantFrom(0, 1e-4),
    zeroTolerance: fc.constantFrom(0, 1e-9),
  });
  let solutions = 0;
  forAll(
    [models({ variable, coefficient: wild, rhs: wild }), anySettings, tolerances],
    (model, settings, tolerance) => {
      const search = searchOn(model, { ...settings, ...tolerance });
      const { problem, values, rows, objective } = search.state;
      for (let best = Infinity; search.steps < 150 && !search.proof; best = search.bestObjective) {
        search.run(Infinity, 1);
        if (search.bestObjective === best) continue;
        solutions++;
        expect(isFeasible(problem, search.bestValues(), tolerance.feasTolerance)).toBe(true);
      }
      expect([...values, objective.value, search.work].every(Number.isFinite)).toBe(true);
      expect(rows.sides.some(Number.isNaN)).toBe(false);
    },
    600,
  );
  expect(solutions).toBeGreaterThan(600);
});

test("a violation hidden behind a big-M term is not lost", () => {
  const variables = [real(0, 1e6, 1), real(1, 1)];
  const search = after(1, { variables, rows: [atMost([-1e9, 1e-3], 0)] }, { from: [1e6, 1] });
  expect([pointOf(search), search.state.rows.gap(0), search.bestObjective]).toEqual([[0, 1], 1e-3, 1e6]);
});

test.each([2 ** 31 - 50, 2 ** 32 - 50, 2 ** 40])("the search takes the same path from step %i", (step) => {
  const variables = [3, 5, 4, 7, 2, 6].map((value) => binary(-value));
  const model = { variables, rows: [atMost([2, 4, 3, 5, 2, 4], 11), atLeast([1, 1, 0, 0, 1, 0], 1)] };
  const late = searchOn(model, { restartStep: 70 });
  Object.assign(late.state, { step, lastImprovementStep: step, work: step });
  late.scorer.stamp = 2 ** 30 - 50;
  expect(pathOf(late, 200)).toEqual(pathOf(searchOn(model, { restartStep: 70 }), 200));
  expect(late.steps).toBe(step + 200);
});
