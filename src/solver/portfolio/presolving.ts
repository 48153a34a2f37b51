import { sizeOf } from "../../model/problem.js";
import { isWellScaled, type Presolved, presolve } from "../../presolve/presolve.js";
import type { Board } from "../board.js";
import type { LaneSetup } from "../lane.js";
import type { Meter } from "./meter.js";

/** Presolves the user's problem, and tells the board what that proves. */
export function* presolveOn(
  { problem, settings }: LaneSetup,
  board: Board,
  meter: Meter,
  mostFill = 0,
): Generator<undefined, Presolved | undefined> {
  const reducing = presolve(problem, settings.feasTolerance, mostFill);
  let slice = reducing.next();
  for (; !slice.done; slice = reducing.next()) {
    meter.count(3 * sizeOf(problem), 0);
    yield;
  }
  const presolved = slice.value;
  if ((!presolved || presolved.hasRay) && isWellScaled(problem))
    board.prove(presolved ? "unbounded" : "infeasible", Infinity);
  return presolved;
}
