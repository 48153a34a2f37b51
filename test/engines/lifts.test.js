import { expect, test } from "vitest";
import { ChainLifts } from "../../src/search/chain/lifts.js";
import { Trail } from "../../src/search/chain/trail.js";
import { Point } from "../../src/search/point.js";
import { atLeast, problemOf, real } from "../classic/helpers.js";

const JOBS = 300;
const MAKESPAN = JOBS;

/** The last job is delayed to 5, and the makespan is raised to this value. */
function liftAfterDelay(makespan) {
  const variables = [...Array(JOBS).fill(real(0, 10)), real(0, 10, 1)];
  const endsBefore = (job) => variables.map((_, j) => (j === MAKESPAN) - (j === job));
  const rows = Array.from({ length: JOBS }, (_, job) => atLeast(endsBefore(job), 0));
  const point = new Point(problemOf({ variables, rows }), 1e-7);
  point.load(new Float64Array(JOBS + 1));
  const trail = new Trail(point);
  trail.restart();
  trail.push(JOBS - 1, 5);
  trail.push(MAKESPAN, makespan);
  const before = point.work;
  new ChainLifts(point, trail).run();
  return { makespan: point.values[MAKESPAN], work: point.work - before };
}

test.each([5, 8])("a makespan of %i is lifted to its last job, in work linear in its rows", (raised) => {
  const { makespan, work } = liftAfterDelay(raised);
  expect(makespan).toBe(5);
  expect(work).toBeLessThan(30 * JOBS);
});
