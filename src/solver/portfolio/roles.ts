// Which lane runs what. Even lanes walk and odd lanes solve LPs, so that each compiles only half of the code at first.
import { OptionError } from "../../model/errors.js";
import { LARGE_SIZE, sizeOf } from "../../model/problem.js";
import { TECHNIQUES } from "../../techniques/table.js";
import type { Technique } from "../../techniques/technique.js";
import type { LaneSetup } from "../lane.js";

/** Each lane that uses HiGHS needs a worker with its own WebAssembly memory, so only the first few odd ones do. */
const LAST_HIGHS_LANE = 7;

/** In a race, lanes differ from those on other machines as they do from each other. */
export function isOwn({ family }: Technique, setup: LaneSetup): boolean {
  const { index, count } = setup.place ?? setup;
  return count === 1 || family === "any" || family === (index % 2 === 0 ? "walk" : "lp");
}

export function isAllowed(technique: Technique, setup: LaneSetup): boolean {
  const { index, count, settings, without } = setup;
  if (without?.includes(technique.name)) return false;
  if (technique.needsHighs && (settings.engine !== "auto" || index > LAST_HIGHS_LANE || !isOwn(technique, setup)))
    return false;
  return !technique.isSingle || index === Math.min(count - 1, technique.family === "walk" ? 0 : 1);
}

export function checkNames(without: readonly string[]): void {
  const unknown = without.find((name) => !TECHNIQUES.some(([technique]) => technique.name === name));
  if (unknown) throw new OptionError(`LOCAL_MIP_WITHOUT names "${unknown}", which is no technique`);
}

/** Whether the lane that presolves first tries for a solution: it is alone, or the others are long busy with structure. */
export function opensWithWalks({ count, problem }: LaneSetup): boolean {
  return count === 1 || sizeOf(problem) > LARGE_SIZE;
}
