// Which techniques a lane runs, and their standing shares of its time.
import { repairNearMisses } from "../../lp/elastic.js";
import { searchNeighborhoods } from "../../lp/large-neighborhoods.js";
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

export function localTechniques(arena: Arena): Technique[] {
  const by = (seeking: number, improving: number) => (): number => (arena.objective === Infinity ? seeking : improving);
  const enumerates = arena.setup.index === 0 && isEnumerable(arena.problem);
  const buildsStarts = by(1, 0.3);
  return [
    { name: "jump", share: by(1.5, 1), task: jumpEpisodes(arena, "oscillate") },
    { name: "mend", share: () => (arena.starts.length > 0 ? 2 : 0), task: mendStarts(arena) },
    { name: "propagation", share: () => (arena.starts.length > 0 ? 0 : buildsStarts()), task: propagatedStarts(arena) },
    { name: "classic", share: by(1, 0.7), task: classicTechnique(arena) },
    { name: "chain", share: by(0.7, 1), task: chainEpisodes(arena) },
    { name: "press", share: by(0, 1), task: jumpEpisodes(arena, "press") },
    { name: "seesaw", share: by(0, 1), task: jumpEpisodes(arena, "seesaw") },
    { name: "rebuild", share: by(0, 0.7), task: rebuildTechnique(arena) },
    { name: "enumeration", share: () => (enumerates ? 0.5 / (1 + arena.seconds) : 0), task: exhaust(arena) },
  ];
}

/** Presolve now and then takes away the very moves that lead to a first solution. */
export function unpresolvedTechniques(arena: Arena): Technique[] {
  return [
    { name: "unpresolved", share: () => (arena.objective === Infinity ? 0.7 : 0), task: classicTechnique(arena) },
  ];
}

/** Each lane that uses HiGHS needs a worker with its own WebAssembly memory. */
const MOST_LP_LANES = 4;
const E = (name: string, value: number): number => Number(globalThis.process?.env[name] ?? value);

export function lpTechniques(arena: Arena, hasHighs: () => boolean): Technique[] {
  const { index, count } = arena.setup;
  if (count - index > MOST_LP_LANES) return [];
  const isMixed = arena.problem.isInteger.includes(0);
  const weight = E("LPW", 1) * (isMixed ? 2 : 0.6) * (index === 0 && count > 1 ? 0.5 : 1);
  const hasSolution = (): boolean => arena.objective < Infinity;
  const polisher = new Polisher(arena);
  const techniques: Technique[] = [
    { name: "polish", share: () => (isMixed && polisher.hasWork() ? 2 : 0), task: polisher.run() },
    { name: "elastic", share: () => (!hasSolution() && arena.nearMiss ? weight : 0), task: repairNearMisses(arena) },
    ...NEIGHBORHOODS.map((neighborhood) => ({
      name: neighborhood.name,
      share: () => (hasSolution() && neighborhood.applies(arena) ? weight : 0),
      task: searchNeighborhoods(arena, neighborhood),
    })),
  ];
  if (index === count - 1) {
    const guide = new RelaxationGuide(arena);
    techniques.unshift({
      name: "relaxation",
      share: () => (guide.isUrgent ? 30 : hasSolution() ? weight / 2 : 3),
      task: guide.run(),
    });
  }
  if (index === Math.max(0, count - MOST_LP_LANES)) {
    const isSmall = arena.size < 3000;
    techniques.splice(isSmall ? 0 : techniques.length, 0, {
      name: "whole",
      share: () => (arena.size < 50_000 ? 2 : 0.5),
      task: solveWhole(arena),
    });
  }
  // HiGHS takes a while to load, and the local searches usually have a first solution well before that.
  const began = arena.seconds;
  const mayStart = (): boolean => hasHighs() && (hasSolution() || arena.seconds > began + 0.02 + arena.size * 4e-7);
  return techniques.map((technique) => ({ ...technique, share: () => (mayStart() ? technique.share() : 0) }));
}
