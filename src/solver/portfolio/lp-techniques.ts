// The techniques that `auto` adds to a lane, and their standing shares beside those of the local searches.
import { repairNearMisses } from "../../lp/elastic.js";
import { AdaptiveShare, searchNeighborhoods } from "../../lp/large-neighborhoods.js";
import { NEIGHBORHOODS } from "../../lp/neighborhoods.js";
import { Polisher } from "../../lp/polish.js";
import { RelaxationGuide } from "../../lp/relaxation.js";
import { solveWhole } from "../../lp/whole.js";
import { SMALL_SIZE } from "../../model/problem.js";
import type { Arena } from "./arena.js";
import type { Technique } from "./scheduler.js";

/** Each lane that uses HiGHS needs a worker with its own WebAssembly memory, so only the last few do. */
const MOST_LP_LANES = 4;
/** The size up to which branch and bound is tried before all else. */
const TINY_SIZE = 1000;
const NEARLY_CLOSED = 0.01;
const LONGEST_HEAD_START_SECONDS = 10;

/** Proofs are sought in `unpresolved` when presolve has scaled the problem too badly for them. */
export function lpTechniques(arena: Arena, unpresolved: Arena): Technique[] {
  const { index, count } = arena.setup;
  if (count - index > MOST_LP_LANES) return [];
  const isMixed = arena.problem.isInteger.includes(0);
  // Local search is at its best on all-integer problems. Of several lanes, the first stays mostly with it.
  const weight = (isMixed ? 0.6 : 0.15) * (count === 1 ? 1 : index === 0 ? (isMixed ? 0.7 : 0.2) : 6);
  const prover = !arena.canBound && unpresolved.canBound ? unpresolved : arena;
  const techniques = [
    ...(index === count - 1 ? [branchAndBound(prover), relaxation(arena, weight, isMixed)] : []),
    ...(isMixed ? [polishing(arena, weight)] : []),
    ...neighborhoods(arena, weight),
  ];
  // The first lane's search for a first solution has a head start, unless HiGHS is sure to be quick.
  const headStart =
    index > 0 || arena.size < (arena.problem.isInteger.includes(1) ? TINY_SIZE : SMALL_SIZE)
      ? 0
      : Math.min(arena.secondsLeft * (count === 1 ? (isMixed ? 0.12 : 0.4) : 1), LONGEST_HEAD_START_SECONDS);
  const begins = arena.seconds + headStart;
  return techniques.map((technique) => ({
    ...technique,
    share: () => (arena.hasSolution || arena.seconds >= begins ? technique.share() : 0),
  }));
}

function branchAndBound(arena: Arena): Technique {
  const { size } = arena;
  const delay = size < TINY_SIZE ? 0 : size < SMALL_SIZE ? 0.02 + size * 3e-6 : 0.3 + size * 1e-5;
  const usualShare = (size < SMALL_SIZE ? 1 : 0.1) * (arena.setup.count > 1 ? 2 : 1);
  // With a small gap a proof is near, and the other techniques have little left to gain.
  const isNearlyClosed = (): boolean => arena.objective - arena.board.bound < NEARLY_CLOSED * Math.abs(arena.objective);
  return { name: "whole", delay, share: () => usualShare * (isNearlyClosed() ? 5 : 1), task: solveWhole(arena) };
}

function relaxation(arena: Arena, weight: number, isMixed: boolean): Technique {
  const guide = new RelaxationGuide(arena);
  const isAlone = arena.setup.count === 1;
  // The way from the relaxation to a solution pays only at its end, so it comes first where another lane searches on.
  const urgentShare = (): number => (!isAlone ? 100 : !isMixed ? 1 : arena.hasSolution ? 15 : 40);
  const laterShare = (): number => (!arena.hasSolution ? 2 : guide.isSolved ? 1.5 : 0.5) * weight;
  const share = (): number => (guide.isUrgent ? urgentShare() : laterShare());
  return {
    name: "relaxation",
    delay: isAlone ? (isMixed ? 0.03 : 0.4) : 0,
    share,
    holdsTurn: () => guide.isRounding,
    task: guide.run(),
  };
}

function polishing(arena: Arena, weight: number): Technique {
  const polisher = new Polisher(arena);
  const share = (): number => (polisher.hasWork() ? (polisher.hasPaid ? 2 : 0.3) * weight : 0);
  return { name: "polish", delay: 0.02 / weight, share, task: polisher.run() };
}

function neighborhoods(arena: Arena, weight: number): Technique[] {
  const pioneer = new AdaptiveShare(arena.problem);
  const aroundIncumbent = NEIGHBORHOODS.map((neighborhood, position) => ({
    name: neighborhood.name,
    delay: (0.03 + 0.04 * ((position + 2 * arena.setup.index) % NEIGHBORHOODS.length)) / weight,
    share: () => (arena.hasSolution && neighborhood.applies(arena) ? weight : 0),
    task: searchNeighborhoods(arena, neighborhood, pioneer),
  }));
  const share = (): number => (!arena.hasSolution && arena.nearMiss ? weight : 0);
  return [...aroundIncumbent, { name: "elastic", delay: 0.4 / weight, share, task: repairNearMisses(arena) }];
}
