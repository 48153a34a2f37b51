// What a problem's rows mean, found from coefficients alone. A wrong guess may cost time, never correctness.
import type { Pausing } from "../model/pausing.js";
import type { Problem } from "../model/problem.js";
import { type Assigning, describeAssigning, findAssigning } from "./assigning.js";
import type { Derivation } from "./derivation.js";
import { findGroups, type Groups } from "./groups.js";
import { type NormalForm, normalise } from "./normal-form.js";
import { describeRouting, findRouting, type Routing } from "./routes/routing.js";
import { describeScheduling, findScheduling, type Scheduling } from "./schedules/scheduling.js";
import { counted } from "./wording.js";

export interface Structure {
  readonly form: NormalForm;
  readonly groups: Groups;
  readonly routing: Routing | undefined;
  readonly scheduling: Scheduling | undefined;
  /**
   * With the decisions of the routing or the scheduling, or else with the members of groups as the decisions. It is
   * dear to find, so there is none where no search would use it.
   */
  readonly derivation: Derivation | undefined;
  readonly assigning: Assigning;
}

/** Undefined where bounds alone show the problem to be infeasible. */
export function* findStructure(problem: Problem): Pausing<Structure | undefined> {
  let form = yield* normalise(problem);
  if (!form) return undefined;
  yield;
  let routing = yield* findRouting(form);
  // An arc that a row fixes at 1 has left the normal form, and the routes cannot be read without it.
  if (routing && form.lower.some((bound, j) => bound === 1 && problem.lower[j] === 0 && problem.upper[j] === 1)) {
    const whole = yield* normalise(problem, true);
    const wholeRouting = whole && (yield* findRouting(whole));
    if (whole && wholeRouting) [form, routing] = [whole, wholeRouting];
  }
  const groups = findGroups(form);
  const scheduling = routing ? undefined : yield* findScheduling(form, groups);
  const sequencing = routing ?? scheduling;
  const { derivation, ...assigning } = sequencing
    ? { derivation: sequencing.derivation }
    : yield* findAssigning(form, groups);
  return { form, groups, routing, scheduling, derivation, assigning };
}

/** One line for the log; empty if nothing was found. */
export function describeStructure({ groups, routing, scheduling, derivation, assigning }: Structure): string {
  const parts = describeAssigning(assigning);
  if (routing) parts.push(describeRouting(routing));
  else if (scheduling) parts.push(describeScheduling(scheduling));
  else if (groups.rows.length > 0) parts.push(counted(groups.rows.length, "group"));
  if (derivation?.derivedCount) parts.push(`${counted(derivation.derivedCount, "variable")} derived`);
  return parts.join("; ");
}
