// What a problem's rows mean, found from coefficients alone. A wrong guess may cost time, never correctness.
import type { Problem } from "../model/problem.js";
import { type Assigning, describeAssigning, findAssigning } from "./assigning.js";
import { type Derivation, findDerivation } from "./derivation.js";
import { findGroups, type Groups } from "./groups.js";
import { type NormalForm, normalise, type Pausing } from "./normal-form.js";
import { describeRouting, findRouting, type Routing } from "./routing.js";
import { counted } from "./wording.js";

export interface Structure {
  readonly form: NormalForm;
  readonly groups: Groups;
  readonly routing: Routing | undefined;
  /** With the decisions of the routing, or else with the members of groups as the decisions. */
  readonly derivation: Derivation;
  readonly assigning: Assigning;
}

/** Undefined where bounds alone show the problem to be infeasible. */
export function* findStructure(problem: Problem): Pausing<Structure | undefined> {
  const form = yield* normalise(problem);
  if (!form) return undefined;
  yield;
  const groups = findGroups(form);
  const routing = yield* findRouting(form);
  const derivation = routing?.derivation ?? (yield* findDerivation(form, groups.memberships));
  const assigning = routing ? {} : yield* findAssigning(form, groups);
  return { form, groups, routing, derivation, assigning };
}

/** One line for the log; empty if nothing was found. */
export function describeStructure({ groups, routing, derivation, assigning }: Structure): string {
  const parts = describeAssigning(assigning);
  if (routing) parts.push(describeRouting(routing));
  else if (groups.rows.length > 0) parts.push(counted(groups.rows.length, "group"));
  if (derivation.derivedCount > 0) parts.push(`${counted(derivation.derivedCount, "variable")} derived`);
  return parts.join("; ");
}
