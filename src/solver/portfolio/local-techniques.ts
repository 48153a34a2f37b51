// The local searches that a lane runs, and their standing shares of its time.
import type { Task } from "../../lp/job.js";
import { isEnumerable } from "../../search/propagate/exhaustive.js";
import type { Arena } from "./arena.js";
import { searchDeeplySubstituted } from "./deep-substitution.js";
import { exhaust } from "./exhaustion.js";
import { classicTechnique, rebuildTechnique } from "./incumbent-searches.js";
import { learnFromConflicts } from "./learning.js";
import { learnInNeighborhoods } from "./learning-neighborhoods.js";
import { mendStarts } from "./mending.js";
import type { Technique } from "./scheduler.js";
import { propagatedStarts } from "./starts.js";
import { chainEpisodes, jumpEpisodes } from "./walks.js";

const QUICK_DESCENT_PASSES = 7;

/** What runs on the user's problem until it has been presolved: the quickest ways to a first solution. */
export function openingTechniques(arena: Arena, classic: Task): Technique[] {
  if (arena.setup.index % 4 >= 2) return [{ name: "classic", share: () => 1, task: classic }];
  let hasBuiltStart = false;
  const propagation = propagatedStarts(arena, () => {
    hasBuiltStart = true;
  });
  // Building one start comes before all else, once a short descent has had its chance.
  const isDue = (): boolean => arena.meter.work > QUICK_DESCENT_PASSES * arena.size;
  return [
    { name: "jump", share: () => 1, task: jumpEpisodes(arena, ["press"]) },
    {
      name: "propagation",
      share: () => (isDue() && !hasBuiltStart && !arena.hasSolution ? 100 : 0),
      task: propagation,
    },
    { name: "chain", share: () => (hasBuiltStart && !arena.hasSolution ? 3 : 0), task: chainEpisodes(arena) },
  ];
}

export function localTechniques(arena: Arena, unpresolvedClassic: Task): Technique[] {
  const by = (seeking: number, improving: number) => (): number => (arena.hasSolution ? improving : seeking);
  // With continuous variables, chains do most of the work. Without, any of the searches may turn out the best.
  const breadth = arena.problem.isInteger.includes(0) ? 1 : 2.7;
  const enumerates = arena.setup.index === 0 && isEnumerable(arena.problem);
  // The first starts are cheap. Where they work at all they are the quickest way to a solution, or to a far better one.
  let startCount = 0;
  const propagationShare = (): number => {
    if (arena.starts.length > 0) return 0;
    if (arena.hasSolution) return startCount < 2 ? 2 : 0.15;
    return startCount === 0 ? 30 : 0.3;
  };
  const propagation = propagatedStarts(arena, () => {
    startCount++;
  });
  // Presolve now and then takes away the very moves that lead to a first solution, so most lanes keep one search off it.
  const classic = arena.setup.index % 4 === 2 ? classicTechnique(arena) : unpresolvedClassic;
  // Setting a technique up, and compiling it, takes time, so they join one after another.
  const join = (position: number): number => position * (0.005 + arena.size * 5e-8);
  return [
    { name: "enumeration", share: () => (enumerates ? 0.5 / (1 + arena.seconds) : 0), task: exhaust(arena) },
    { name: "mend", share: () => (arena.starts.length === 0 ? 0 : arena.relaxation ? 2 : 1), task: mendStarts(arena) },
    { name: "seesaw", share: by(0, 0.4 * breadth), delay: join(3), task: jumpEpisodes(arena, ["seesaw"]) },
    {
      name: "jump",
      share: by(1.5, 2),
      delay: arena.hasSolution ? 0 : join(0.5),
      task: jumpEpisodes(arena, ["press", "oscillate"]),
    },
    { name: "chain", share: by(3.5, 2), delay: join(0.6), task: chainEpisodes(arena) },
    { name: "propagation", share: propagationShare, delay: arena.hasSolution ? join(2) : 0, task: propagation },
    { name: "classic", share: by(0.8, 0.4 * breadth), delay: join(2), task: classic },
    {
      name: "substituted",
      share: by(arena.setup.index % 2 === 0 ? 2 : 0, 0),
      delay: join(25),
      task: searchDeeplySubstituted(arena),
    },
    { name: "learning", share: by(2.5, 0.25 * breadth), delay: join(4), task: learnFromConflicts(arena) },
    { name: "relearning", share: by(0, 0.35 * breadth), delay: join(10), task: learnInNeighborhoods(arena) },
    { name: "rebuild", share: by(0, 0.15), delay: join(12), task: rebuildTechnique(arena) },
  ];
}
