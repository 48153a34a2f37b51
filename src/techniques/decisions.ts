// Searches that move only the decisions of a recognised mechanism, such as a tour or a packing, and derive the rest.

import type { Task } from "../lp/highs/job.js";
import type { Mechanism } from "../search/decisions/sequencing.js";
import type { Search } from "../search/search.js";
import { afterHeadStart, WORK_PER_SECOND } from "./shared/effort.js";
import { followSearch } from "./shared/follow-search.js";
import { hasIntegers } from "./shared/points.js";
import { structureOf } from "./shared/structure.js";
import type { Technique } from "./technique.js";

/** A search is hurried for this much work, in which it builds a solution and descends from it. */
const OPENING_WORK = 5e6;
const OPENING_PASSES = 30;
/** Looking for structure takes as long as hundreds of passes, and the walks often have a solution in far fewer. */
const WAIT_PASSES = 100;
const MOST_WAIT_SECONDS = 0.06;

export function searchingDecisions(mechanism: Mechanism): Technique {
  return {
    name: mechanism.name,
    family: "walk",
    problem: "given",
    passes: mechanism.isFallback ? 50 : 1,
    start(context) {
      if (!hasIntegers(context.problem)) return undefined;
      const wait = Math.min(MOST_WAIT_SECONDS, (WAIT_PASSES * context.size) / WORK_PER_SECOND);
      const hasWaited = afterHeadStart(context, wait);
      let search: Search | undefined;
      function* run(): Task {
        const structure = yield* structureOf(context);
        search =
          structure && mechanism.applies(structure) ? mechanism.createSearch(structure, context.random) : undefined;
        if (search) yield* followSearch(context, search, mechanism.name);
      }
      return {
        task: run(),
        isReady: () => context.hasSolution || hasWaited(),
        isUrgent: () => !mechanism.isFallback && (search?.work ?? 0) < OPENING_WORK + OPENING_PASSES * context.size,
      };
    },
  };
}
