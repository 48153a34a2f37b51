// Which techniques a lane runs, and their standing shares of its time.
import { repairNearMisses } from "../../lp/elastic.js";
import type { Task } from "../../lp/job.js";
import { AdaptiveShare, searchNeighborhoods } from "../../lp/large-neighborhoods.js";
import { NEIGHBORHOODS } from "../../lp/neighborhoods.js";
import { Polisher } from "../../lp/polish.js";
import { RelaxationGuide } from "../../lp/relaxation.js";
import { solveWhole } from "../../lp/whole.js";
import { isEnumerable } from "../../search/propagate/exhaustive.js";
import type { Arena } from "./arena.js";
import { exhaust } from "./exhaustion.js";
import { classicTechnique, rebuildTechnique } from "./incumbent-searches.js";
import { mendStarts } from "./mending.js";
import type { Technique } from "./scheduler.js";
import { propagatedStarts } from "./starts.js";
import { chainEpisodes, jumpEpisodes } from "./walks.js";

/** What runs on the user's problem until it has been presolved: the quickest way to a first solution. */
export function openingTechnique(arena: Arena, classic: Task): Technique {
  const isClassic = arena.setup.index % 2 === 1;
  return { name: "opening", share: () => 1, task: isClassic ? classic : jumpEpisodes(arena, ["press"]) };
}

export function localTechniques(arena: Arena, unpresolvedClassic: Task): Technique[] {
  const by = (seeking: number, improving: number) => (): number => (arena.objective === Infinity ? seeking : improving);
  const enumerates = arena.setup.index === 0 && isEnumerable(arena.problem);
  const buildsStarts = by(0.5, 0.15);
  // Presolve now and then takes away the very moves that lead to a first solution, so most lanes keep one search off it.
  const classic = arena.setup.index % 4 === 2 ? classicTechnique(arena) : unpresolvedClassic;
  // Setting a technique up, and compiling it, takes time, so they join one after another.
  const join = (position: number): number => position * (0.005 + arena.size * 5e-8);
  return [
    { name: "enumeration", share: () => (enumerates ? 0.5 / (1 + arena.seconds) : 0), task: exhaust(arena) },
    { name: "mend", share: () => (arena.starts.length > 0 ? 1 : 0), task: mendStarts(arena) },
    { name: "seesaw", share: by(0, 0.5), delay: join(3), task: jumpEpisodes(arena, ["seesaw"]) },
    { name: "jump", share: by(1.3, 2), task: jumpEpisodes(arena, ["press", "oscillate"]) },
    { name: "chain", share: by(3, 2), delay: join(0.3), task: chainEpisodes(arena) },
    { name: "propagation", share: () => (arena.starts.length > 0 ? 0 : buildsStarts()), delay: arena.objective === Infinity ? 0 : join(2), task: propagatedStarts(arena) },
    { name: "classic", share: by(1, 0.4), delay: join(2), task: classic },
    { name: "rebuild", share: by(0, 0.15), delay: join(12), task: rebuildTechnique(arena) },
  ];
}

/** Each lane that uses HiGHS needs a worker with its own WebAssembly memory. */
const MOST_LP_LANES = 4;
const E = (name: string, value: number): number => Number(globalThis.process?.env[name] ?? value);

export function lpTechniques(arena: Arena, hasHighs: () => boolean): Technique[] {
  const { index, count } = arena.setup;
  if (count - index > MOST_LP_LANES) return [];
  const isMixed = arena.problem.isInteger.includes(0);
  const weight = E("LPW", 1) * (isMixed ? 0.8 : 0.2) * (count === 1 ? 1 : index === 0 ? 0.3 : 4);
  const hasSolution = (): boolean => arena.objective < Infinity;
  const pioneer = new AdaptiveShare(arena.problem);
  const polisher = new Polisher(arena);
  const techniques: Technique[] = [
    { name: "polish", delay: 0.02 / weight, share: () => (isMixed && polisher.hasWork() ? (hasSolution() ? 2 : 0.5) * weight : 0), task: polisher.run() },
    {
      name: "elastic",
      delay: 0.4 / weight,
      share: () => (!hasSolution() && arena.nearMiss ? weight : 0),
      task: repairNearMisses(arena),
    },
    ...NEIGHBORHOODS.map((neighborhood, position) => ({
      name: neighborhood.name,
      delay: (0.1 + 0.12 * ((position + 2 * index) % NEIGHBORHOODS.length)) / weight,
      share: () => (hasSolution() && neighborhood.applies(arena) ? weight : 0),
      task: searchNeighborhoods(arena, neighborhood, pioneer),
    })),
  ];
  if (index === count - 1) {
    const guide = new RelaxationGuide(arena);
    techniques.unshift({
      name: "relaxation", delay: count > 1 ? 0 : 0.03,
      share: () => (guide.isUrgent ? (count > 1 ? 20 : isMixed ? 5 : 1.5) : hasSolution() ? weight : 2 * weight),
      task: guide.run(),
    });
  }
  if (index === Math.max(0, count - MOST_LP_LANES)) {
    const isSmall = arena.size < 1000;
    techniques.splice(isSmall ? 0 : techniques.length, 0, {
      name: "whole",
      delay: isSmall ? 0 : 0.3 + arena.size * 1e-5,
      share: () => (arena.size < 20_000 ? 1 : 0.1),
      task: solveWhole(arena),
    });
  }
  return techniques.map((technique) => ({ ...technique, share: () => (hasHighs() ? technique.share() : 0) }));
}
