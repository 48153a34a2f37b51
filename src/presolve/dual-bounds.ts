// Dual bound strengthening: a variable need go no further against its cost than to where it satisfies, whatever the
// others do, every row that pushes it that way. In `x + y >= 5` with costs on both, neither need pass 5.
import type { Int } from "../model/int.js";
import { sizeOf } from "../model/problem.js";
import { EPSILON, isExact, quotientError, roundedUp } from "./round-off.js";
import { sideAgainst, Violations } from "./violations.js";
import type { Workspace } from "./workspace.js";

const LARGEST_BOUND = 1e12;

/** Without `continuousToo`, only integers get bounds, so that no substitution is hindered. */
export function strengthenDualBounds(space: Workspace, continuousToo: boolean): void {
  const violations = new Violations(space);
  space.work += sizeOf(space);
  for (let j = 0; j < space.variableCount; j++) {
    if (!space.isOpen(j) || (space.isInteger[j] ? space.upper[j] - space.lower[j] <= 1 : !continuousToo)) continue;
    // Only one way, as the violations were measured from the variable's old bounds.
    if (space.cost[j] >= 0 && limitTravel(space, j, 1, violations)) continue;
    if (space.cost[j] <= 0) limitTravel(space, j, -1, violations);
  }
}

/** Limits the variable's travel up from its lower bound (`direction` 1) or down from its upper. */
function limitTravel(space: Workspace, j: Int, direction: number, violations: Violations): boolean {
  const { columns, lower, upper } = space;
  const near = direction > 0 ? lower[j] : -upper[j];
  const width = upper[j] - lower[j];
  let travel = 0.0;
  for (let k = columns.start[j]; k < columns.start[j + 1] && travel < width; k++) {
    const sign = sideAgainst(space, columns.index[k], -direction * columns.value[k]);
    if (sign === 0) continue;
    const violation = violations.of(columns.index[k], sign);
    const size = Math.abs(columns.value[k]);
    travel = Math.max(travel, roundedUp(violation / size, quotientError(violation, 0, size)));
  }
  if (space.isInteger[j]) travel = Math.ceil(travel);
  if (!(travel < 0.99 * width) || !(Math.abs(near) + travel < LARGEST_BOUND)) return false;
  const isClean = travel === 0 || (isExact(near) && isExact(travel));
  const limit = roundedUp(near + travel, isClean ? 0 : EPSILON * (Math.abs(near) + travel));
  if (direction > 0) upper[j] = Math.min(upper[j], limit);
  else lower[j] = Math.max(lower[j], 0 - limit);
  space.changes++;
  space.needsSweep ||= travel === 0;
  return true;
}
