// The mechanisms in which things are assigned or selected, as opposed to put in order.
import type { Pausing } from "../model/pausing.js";
import { type Assignment, findAssignment } from "./assignment.js";
import { type Choices, listChoices } from "./choices.js";
import { type Covering, findCovering } from "./covering.js";
import { type Derivation, findDerivation } from "./derivation.js";
import { type Facilities, findFacilities } from "./facilities.js";
import type { Groups } from "./groups.js";
import { findMatching, type Matching } from "./matching.js";
import type { NormalForm } from "./normal-form.js";
import { findPositions, type Positions } from "./positions.js";
import { findQuadraticMatching, type QuadraticMatching } from "./quadratic.js";
import { findTimetable, type Timetable } from "./timetable.js";

export interface Assigning {
  /** The groups that rows make, if there are two or more. */
  readonly choices?: Choices;
  readonly matching?: Matching;
  readonly quadratic?: QuadraticMatching;
  readonly positions?: Positions;
  readonly timetable?: Timetable;
  readonly facilities?: Facilities;
  readonly covering?: Covering;
  /** With facilities, that of single-source customers to the open sites. */
  readonly assignment?: Assignment;
}

/** With a derivation from the members of groups, for positions, and for groups that no narrower mechanism takes. */
export function* findAssigning(form: NormalForm, groups: Groups): Pausing<Assigning & { derivation?: Derivation }> {
  const covering = findCovering(form);
  if (covering) return { covering };
  const list = listChoices(form, groups);
  const listed = list.toChoices();
  const choices = listed.groupCount > 1 ? listed : undefined;
  yield;
  const matching = findMatching(form, listed);
  const quadratic = matching && findQuadraticMatching(form, matching);
  if (quadratic) return { choices, matching, quadratic };
  let derivation = matching && (yield* findDerivation(form, groups.memberships));
  const positions = matching && derivation && findPositions(form, matching, derivation);
  if (positions) return { choices, matching, positions, derivation };
  yield;
  const facilities = findFacilities(form, listed);
  if (facilities && !facilities.isSingleSource) return { choices, facilities };
  yield;
  const sites = new Map(Array.from(facilities?.switches ?? [], (j, site) => [j, facilities?.openValues[site] ?? 1]));
  const assignment = findAssignment(form, list, sites);
  yield;
  const timetable = assignment && findTimetable(form, assignment);
  if (groups.rows.length > 1 && choices && !facilities && !assignment)
    derivation ??= yield* findDerivation(form, groups.memberships);
  return { choices, matching, facilities, assignment, timetable, derivation };
}

/** A few words for the log; empty if there are only groups, or nothing. */
export function describeAssigning({
  choices,
  matching,
  quadratic,
  facilities,
  covering,
  assignment,
  timetable,
}: Assigning): string[] {
  if (timetable) return [`a time-indexed schedule on ${timetable.capacities.length} resource rows`];
  if (covering) return [`a covering of ${covering.needs.length} elements`];
  if (facilities) {
    const kind = facilities.capacities ? "capacitated facilities" : "facilities";
    return [`${facilities.siteCount} ${kind} for ${facilities.customerCount} customers`];
  }
  if (matching) return [`a ${quadratic ? "quadratic " : ""}matching of ${matching.choices.groupCount}`];
  const resources = assignment?.switches.length ?? 0;
  if (resources > 1) return [`${resources} resources to open`];
  // Groups that rows make are counted by the caller.
  return assignment && !choices ? [`${assignment.choices.groupCount} items to place`] : [];
}
