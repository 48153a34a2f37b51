// The point of a small relaxation at which the product of all slacks is largest, by Newton's method.
import type { Problem } from "../../model/problem.js";
import { times } from "../first-order/scaled-lp.js";
import { BoundedForm } from "./bounded-form.js";
import { Iterate, PrimalDual } from "./iterate.js";
import { NewtonSystem } from "./newton-system.js";
import { Ordering } from "./ordering.js";

const MOST_ITERATIONS = 30;
const STEP_SHARE = 0.9;
const FEASIBLE_ERROR = 1e-5;
/** Each slack times its multiplier is 1 at the centre. */
const CENTRAL_ERROR = 0.05;

/** With no values if the region is empty. Where it has no centre, being flat or unbounded, they are some point of it. */
export function analyticCenter(problem: Problem): { values: Float64Array | undefined; work: number } {
  const ordering = new Ordering(problem);
  ordering.run(Infinity);
  const form = new BoundedForm({ ...problem, cost: new Float64Array(problem.variableCount) });
  const system = new NewtonSystem(form.lp.columns, ordering);
  const iterate = new Iterate(form, system);
  const direction = new PrimalDual(form);
  const { values, slacks, multipliers } = iterate.point;
  system.factor(Infinity);
  iterate.start();
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const aim = slacks.map((slack, side) => 1 - slack * multipliers[side]);
    if (iterate.primalError < FEASIBLE_ERROR && aim.every((miss) => Math.abs(miss) < CENTRAL_ERROR)) break;
    system.factor(Infinity);
    iterate.solveFor(aim, direction);
    const step = Math.min(1, STEP_SHARE * direction.primalStep, STEP_SHARE * direction.dualStep);
    iterate.advance(direction, step, step);
  }
  const work = ordering.work + system.work + iterate.work;
  return { values: iterate.primalError < FEASIBLE_ERROR ? times(form.lp.columnScale, values) : undefined, work };
}
