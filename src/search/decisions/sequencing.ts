// The searches and regions of the mechanisms that put things in order.
import type { Structure } from "../../structure/structure.js";
import type { Random } from "../random.js";
import type { Search } from "../search.js";
import { routeRegion } from "./routes/route-regions.js";
import { createRouteSearch } from "./routes/route-search.js";
import { scheduleRegion } from "./schedules/schedule-regions.js";
import { createScheduleSearch } from "./schedules/schedule-search.js";

export interface Mechanism {
  readonly name: string;
  /** A sentence for the manual's table of techniques. */
  readonly summary: string;
  /** Set for a search that fits many models loosely, and so seldom beats the general ones. */
  readonly isFallback?: boolean;
  applies(structure: Structure): boolean;
  /** Undefined where the mechanism does not apply. */
  createSearch(structure: Structure, random: Random): Search | undefined;
  /** The integer variables to set free in a sub-MIP around the user's `values`; more with a larger `share` of 0 to 1. */
  region(structure: Structure, values: Float64Array, share: number, random: Random): Int32Array;
}

export const SEQUENCING: readonly Mechanism[] = [
  {
    name: "routes",
    summary:
      "Lin–Kernighan on a tour, and ruin and recreate with annealing on [routes](modelling.md#circuits-and-routes).",
    applies: ({ routing }) => routing !== undefined,
    createSearch: createRouteSearch,
    region: routeRegion,
  },
  {
    name: "schedules",
    summary: "Tabu search on critical blocks, or annealing, on [machine schedules](modelling.md#machine-schedules).",
    applies: ({ scheduling }) => scheduling !== undefined,
    createSearch: createScheduleSearch,
    region: scheduleRegion,
  },
];
