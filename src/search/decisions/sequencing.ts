// The searches and regions of the mechanisms that put things in order.
import type { Structure } from "../../structure/structure.js";
import type { Random } from "../random.js";
import type { Search } from "../search.js";
import { routeRegion } from "./route-regions.js";
import { createRouteSearch } from "./route-search.js";

export interface Mechanism {
  readonly name: string;
  applies(structure: Structure): boolean;
  /** Undefined where the mechanism does not apply. */
  createSearch(structure: Structure, random: Random): Search | undefined;
  /** The integer variables to set free in a sub-MIP around the user's `values`; more with a larger `share` of 0 to 1. */
  region(structure: Structure, values: Float64Array, share: number, random: Random): Int32Array;
}

export const SEQUENCING: readonly Mechanism[] = [
  {
    name: "routes",
    applies: ({ routing }) => routing !== undefined,
    createSearch: createRouteSearch,
    region: routeRegion,
  },
];
