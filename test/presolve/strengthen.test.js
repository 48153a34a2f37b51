import { expect, test } from "vitest";
import { strengthenBounds } from "../../src/search/classic/strengthen.js";
import { equal, integer, problemOf, real } from "../classic/helpers.js";

test.each([
  [300, false],
  [305, true],
])("the classic search's bounds carry their round-off into the next row, whose side is %d", (side, infeasible) => {
  const problem = problemOf({
    variables: [real(0, 9), integer(1, 1)],
    rows: [equal([1, 1e11], 1e11 + 0.3), equal([1000, 0], side)],
  });
  expect(strengthenBounds(problem, 2, 1e-6).infeasible).toBe(infeasible);
});
