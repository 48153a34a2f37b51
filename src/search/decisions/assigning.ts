// The searches and regions for models that assign or select, one entry a mechanism.
import type { Assignment } from "../../structure/assignment.js";
import { UNDERIVED } from "../../structure/derivation.js";
import { translated } from "../../structure/normal-form.js";
import type { Structure } from "../../structure/structure.js";
import type { Random } from "../random.js";
import type { Search } from "../search.js";
import { AssignmentSearch } from "./assigning/assignment-search.js";
import { CentreSearch, findSiteBudget } from "./assigning/centre-search.js";
import { CoverSearch } from "./assigning/cover-search.js";
import { FacilitySearch } from "./assigning/facility-search.js";
import { GroupSearch } from "./assigning/group-search.js";
import { OrderSearch } from "./assigning/order-search.js";
import { PositionDecoder } from "./assigning/position-decoder.js";
import { QuadraticSearch } from "./assigning/quadratic-search.js";
import { coverRegion, facilityRegion, groupRegion } from "./assigning/regions.js";
import { TimetableDecoder } from "./assigning/timetable-decoder.js";
import type { Mechanism } from "./sequencing.js";

const NO_REGION = new Int32Array(0);

function regionOfGroups(
  { form, assigning }: Structure,
  values: Float64Array,
  share: number,
  random: Random,
): Int32Array {
  const choices = assigning.assignment?.choices ?? assigning.choices;
  return choices ? groupRegion(form, choices, translated(form, values), share, random) : NO_REGION;
}

function createFacilitySearch(
  { form, assigning: { facilities, assignment } }: Structure,
  random: Random,
): Search | undefined {
  if (!facilities) return undefined;
  if (!facilities.radii) return new FacilitySearch(form, facilities, assignment, random);
  const budget = facilities.capacities ? undefined : findSiteBudget(form, facilities);
  return budget && new CentreSearch(form, facilities, facilities.radii, budget, random);
}

function createOrderSearch({ form, assigning }: Structure, random: Random): Search | undefined {
  const { choices, positions, assignment, timetable } = assigning;
  if (choices && positions)
    return new OrderSearch(form, random, (effort) => new PositionDecoder(form, choices, positions, effort));
  return (
    assignment &&
    timetable &&
    new OrderSearch(form, random, (effort) => new TimetableDecoder(form, assignment, timetable, effort))
  );
}

/** Whether the groups are nearly all the decisions there are, and no narrower search takes them. */
function hasOnlyGroups({ form, groups, derivation, assigning }: Structure): boolean {
  const { choices, quadratic, positions, facilities, assignment } = assigning;
  if (!derivation || groups.rows.length < 2 || !choices || (quadratic ?? positions ?? facilities ?? assignment))
    return false;
  let members = 0;
  let loose = 0;
  for (let j = 0; j < form.variableCount; j++) {
    // No short chain of shifts mends the many groups of a column of a set partitioning.
    if (groups.memberships[j] > 2) loose++;
    else if (groups.memberships[j] > 0) members++;
    else if (derivation.stepOfVariable[j] === UNDERIVED && form.lower[j] < form.upper[j]) loose++;
  }
  return 10 * loose < members;
}

function plainAssignment({ assigning: { assignment, facilities, timetable } }: Structure): Assignment | undefined {
  return facilities || timetable ? undefined : assignment;
}

export const ASSIGNING: readonly Mechanism[] = [
  {
    name: "facilities",
    summary:
      "Opens, closes and exchanges [facilities](modelling.md#facilities), with a warm-started flow where they have capacities.",
    applies: ({ assigning }) => assigning.facilities !== undefined,
    createSearch: createFacilitySearch,
    region: ({ form, assigning: { facilities } }, values, share, random) =>
      facilities ? facilityRegion(form, facilities, translated(form, values), share, random) : NO_REGION,
  },
  {
    name: "quadratic",
    summary: "Tabu search on a linearised [quadratic assignment](modelling.md#matchings).",
    applies: ({ assigning }) => assigning.quadratic !== undefined,
    createSearch: ({ form, assigning: { quadratic } }, random) =>
      quadratic && new QuadraticSearch(form, quadratic, random),
    region: regionOfGroups,
  },
  {
    name: "covering",
    summary: "Adds and drops the sets of a [covering](modelling.md#coverings) under row weights.",
    applies: ({ assigning }) => assigning.covering !== undefined,
    createSearch: ({ form, assigning: { covering } }, random) => covering && new CoverSearch(form, covering, random),
    region: ({ form, assigning: { covering } }, values, share, random) =>
      covering ? coverRegion(form, covering, translated(form, values), share, random) : NO_REGION,
  },
  {
    name: "assignment",
    summary:
      "Closes bins or colours and repairs, or anneals with ejection chains, on [assignments](modelling.md#assignments).",
    applies: (structure) => plainAssignment(structure) !== undefined,
    createSearch(structure, random) {
      const assignment = plainAssignment(structure);
      return assignment && new AssignmentSearch(structure.form, assignment, random);
    },
    region: regionOfGroups,
  },
  {
    name: "order",
    summary: "Anneals the order of the jobs in a [positional or time-indexed schedule](modelling.md#matchings).",
    applies: ({ assigning }) => assigning.positions !== undefined || assigning.timetable !== undefined,
    createSearch: createOrderSearch,
    region: regionOfGroups,
  },
  {
    name: "groups",
    summary: "Moves the 1s of exactly-one rows and derives the rest, where no narrower mechanism fits.",
    isFallback: true,
    applies: hasOnlyGroups,
    createSearch: (structure, random) =>
      structure.derivation && hasOnlyGroups(structure)
        ? new GroupSearch(structure, structure.derivation, random)
        : undefined,
    region: regionOfGroups,
  },
];
