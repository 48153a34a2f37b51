// The searches and regions for models that assign or select, one entry a mechanism.
import { translated } from "../../structure/normal-form.js";
import type { Structure } from "../../structure/structure.js";
import type { Random } from "../random.js";
import type { Search } from "../search.js";
import { AssignmentSearch } from "./assigning/assignment-search.js";
import { CentreSearch, findSiteBudget } from "./assigning/centre-search.js";
import { CoverSearch } from "./assigning/cover-search.js";
import { FacilitySearch } from "./assigning/facility-search.js";
import { QuadraticSearch } from "./assigning/quadratic-search.js";
import { coverRegion, facilityRegion, groupRegion } from "./assigning/regions.js";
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

export const ASSIGNING: readonly Mechanism[] = [
  {
    name: "facilities",
    applies: ({ assigning }) => assigning.facilities !== undefined,
    createSearch: createFacilitySearch,
    region: ({ form, assigning: { facilities } }, values, share, random) =>
      facilities ? facilityRegion(form, facilities, translated(form, values), share, random) : NO_REGION,
  },
  {
    name: "quadratic",
    applies: ({ assigning }) => assigning.quadratic !== undefined,
    createSearch: ({ form, assigning: { quadratic } }, random) =>
      quadratic && new QuadraticSearch(form, quadratic, random),
    region: regionOfGroups,
  },
  {
    name: "covering",
    applies: ({ assigning }) => assigning.covering !== undefined,
    createSearch: ({ form, assigning: { covering } }, random) => covering && new CoverSearch(form, covering, random),
    region: ({ form, assigning: { covering } }, values, share, random) =>
      covering ? coverRegion(form, covering, translated(form, values), share, random) : NO_REGION,
  },
  {
    name: "assignment",
    applies: ({ assigning }) => assigning.assignment !== undefined && !assigning.facilities,
    createSearch: ({ form, assigning: { assignment, facilities } }, random) =>
      assignment && !facilities ? new AssignmentSearch(form, assignment, random) : undefined,
    region: regionOfGroups,
  },
];
