import { expect, test } from "vitest";
import { isFeasible } from "../../src/model/check.js";
import { objectiveOf } from "../../src/model/problem.js";
import { LearningSearch } from "../../src/search/learning/learning-search.js";
import { Random } from "../../src/search/random.js";
import { forAll, models, whole } from "../classic/arbitraries.js";
import { atLeast, atMost, binary, equal, optimumByEnumeration, problemOf } from "../classic/helpers.js";
import { mixedProblems } from "./helpers.js";

const TOLERANCE = 1e-6;
const range = (length) => Array.from({ length }, (_, k) => k);

/** Restarts every few conflicts, so that nogoods are also used after the trail has been tidied. */
function runToOutcome(search) {
  for (let restarts = 0; restarts < 5000; restarts++) {
    search.run(Infinity, 100_000, search.conflicts + 20);
    if (search.outcome !== "searching") break;
    search.restart();
  }
  return search.outcome;
}

/** For whole costs: each solution must beat the last, until none is left. */
function descend(problem) {
  const search = new LearningSearch(problem, TOLERANCE);
  let best = Infinity;
  while (runToOutcome(search) === "solution") {
    const values = search.values();
    expect(isFeasible(problem, values, TOLERANCE)).toBe(true);
    expect(objectiveOf(problem, values)).toBeLessThan(best);
    best = objectiveOf(problem, values);
    search.limitObjective(best - 0.5);
  }
  expect(search.outcome).toBe("exhausted");
  return best;
}

test("tightening the objective ends at the optimum that enumeration finds", () => {
  forAll(
    [models()],
    (model) => {
      const problem = problemOf(model);
      expect(descend(problem)).toBeCloseTo(optimumByEnumeration(problem), 6);
    },
    600,
  );
});

test("nogoods cut off no optimum of models that need many conflicts", () => {
  forAll(
    [whole(0, 1000)],
    (seed) => {
      const random = new Random(seed);
      const variables = range(13).map(() => binary(random.below(19) - 9));
      const rows = range(9).map(() =>
        atMost(
          variables.map(() => random.below(11) - 5),
          random.below(4),
        ),
      );
      const problem = problemOf({ variables, rows });
      expect(descend(problem)).toBeCloseTo(optimumByEnumeration(problem), 6);
    },
    40,
  );
});

test("on mixed models, what it calls a solution is feasible", () => {
  let solutions = 0;
  forAll([mixedProblems], (problem) => {
    const search = new LearningSearch(problem, TOLERANCE / 4);
    search.run(Infinity, 2000);
    if (search.outcome !== "solution") return;
    solutions++;
    expect(isFeasible(problem, search.values(), TOLERANCE)).toBe(true);
  });
  expect(solutions).toBeGreaterThan(100);
});

test.each([
  [6, "solution"],
  [7, "exhausted"],
])("%i pigeons in 6 holes end as %s", (pigeons, outcome) => {
  const cells = range(6 * pigeons);
  const rows = [
    ...range(pigeons).map((pigeon) =>
      equal(
        cells.map((cell) => +(Math.floor(cell / 6) === pigeon)),
        1,
      ),
    ),
    ...range(6).map((hole) =>
      atMost(
        cells.map((cell) => +(cell % 6 === hole)),
        1,
      ),
    ),
  ];
  expect(runToOutcome(new LearningSearch(problemOf({ variables: cells.map(() => binary()), rows }), TOLERANCE))).toBe(
    outcome,
  );
});

test("a variable takes its phase where the rows allow it", () => {
  const problem = problemOf({ variables: [binary(), binary(), binary()], rows: [atLeast([1, 1, 1], 1)] });
  const search = new LearningSearch(problem, TOLERANCE);
  search.branching.phases.set([1, 0, 1]);
  expect(runToOutcome(search)).toBe("solution");
  expect(Array.from(search.values())).toEqual([1, 0, 1]);
});
