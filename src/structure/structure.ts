// What a problem's rows mean, found from coefficients alone. A wrong guess may cost time, never correctness.
import type { Problem } from "../model/problem.js";
import { type Derivation, findDerivation } from "./derivation.js";
import { findGroups, type Groups } from "./groups.js";
import { type NormalForm, normalise, type Pausing } from "./normal-form.js";

export interface Structure {
  readonly form: NormalForm;
  readonly groups: Groups;
  /** With the members of groups as the decisions. */
  readonly derivation: Derivation;
}

/** Undefined where bounds alone show the problem to be infeasible. */
export function* findStructure(problem: Problem): Pausing<Structure | undefined> {
  const form = yield* normalise(problem);
  if (!form) return undefined;
  yield;
  const groups = findGroups(form);
  const derivation = yield* findDerivation(form, groups.memberships);
  return { form, groups, derivation };
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** One line for the log; empty if nothing was found. */
export function describeStructure({ groups, derivation }: Structure): string {
  const parts: string[] = [];
  if (groups.rows.length > 0) parts.push(counted(groups.rows.length, "group"));
  if (derivation.derivedCount > 0) parts.push(`${counted(derivation.derivedCount, "variable")} derived`);
  return parts.join("; ");
}
