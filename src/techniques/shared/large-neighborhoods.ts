// Adaptive large-neighbourhood search: the problem is solved with most integers held at the incumbent's values.
import type { Task } from "../../lp/highs/job.js";
import { clamp, integerCount, objectiveOf } from "../../model/problem.js";
import type { Box } from "../../proof/certificates.js";
import { cutoffBelow } from "../../search/objective.js";
import type { Context } from "../context.js";
import { integersOf, type Neighborhood } from "../neighborhoods/freeing.js";
import type { Technique } from "../technique.js";
import { AdaptiveShare } from "./adaptive-share.js";
import { confineContinuous } from "./confine.js";
import { usualSeconds } from "./effort.js";
import { hasContinuous, hasIntegers, submitOnTop, submitOrRepair } from "./points.js";
import { inRounds } from "./rounds.js";
import { type SubMip, solveSubMip } from "./sub-mip.js";

/** This many continuous variables are always left free, and more as the share grows. */
const FREE_CONTINUOUS = { own: 400, highs: 2000 };
/** A round's time, as a part of the usual. Many short rounds beat a few long ones until they stop paying. */
const PATIENCE = { own: { least: 0.06, most: 0.5 }, highs: { least: 0.25, most: 1.5 } };

/** Rounds of up to this many times the least patience are hasty. They are that short only while rounds keep paying. */
const HASTY_PATIENCE = 2.5;
/** The share of its time below which a part was trivial, and how many parts a round may try. */
const TRIVIAL_USE = 0.03;
const MOST_TRIES = 4;
/** Parts of one share differ manyfold in effort, so the usual one is to take only this much of its time. */
const WANTED_USE = 0.3;

export class NeighborhoodSearch {
  private readonly share: AdaptiveShare;
  private patience: number;

  constructor(
    private readonly context: Context,
    readonly neighborhood: Neighborhood,
    private readonly solver: SubMip["solver"],
  ) {
    this.share = new AdaptiveShare(context.problem, WANTED_USE);
    this.patience = PATIENCE[solver].least;
  }

  /** A part of which presolve leaves next to nothing says nothing of the neighbourhood, so a larger one follows at once. */
  *round(): Task {
    for (let tries = 1; (yield* this.searchPart()) === "trivial" && tries < MOST_TRIES; tries++) yield;
  }

  private *searchPart(): Task<"trivial" | "searched"> {
    const { context, neighborhood, share, solver } = this;
    const { problem, best, objective } = context;
    if (!best || !neighborhood.isReady(context)) return "searched";
    const start = best.values;
    const box = neighborhood.bounds(context, start, share.value);
    if (hasContinuous(problem)) {
      const continuousCount = problem.variableCount - integerCount(problem);
      confineContinuous(context, problem, box, start, FREE_CONTINUOUS[solver] + 3 * share.value * continuousCount);
    }
    const seconds = this.patience * usualSeconds(context);
    let hasPaid = false;
    const onSolution = (values: Float64Array): boolean => {
      hasPaid = true;
      return (
        submitOnTop(context, start, values, neighborhood.name) || submitOrRepair(context, values, neighborhood.name)
      );
    };
    const target = cutoffBelow(problem, objective);
    fixByReducedCosts(context, box, target);
    const outcome = yield* solveSubMip(context, {
      problem,
      ...box,
      solver,
      seconds,
      isHasty: this.patience < HASTY_PATIENCE * PATIENCE[solver].least,
      target,
      start,
      onSolution,
    });
    share.update(outcome, hasPaid);
    if (outcome.isFinished && !hasPaid && outcome.used < TRIVIAL_USE) return "trivial";
    this.patience = clamp(this.patience * (hasPaid ? 0.7 : 1.15), PATIENCE[solver].least, PATIENCE[solver].most);
    return "searched";
  }
}

/** An integer whose reduced cost alone would take the relaxation past the target has its value in any better solution. */
function fixByReducedCosts({ problem, relaxation }: Context, { lower, upper }: Box, target: number): void {
  if (!relaxation?.basis) return;
  const { values, reducedCosts } = relaxation;
  const room = target - objectiveOf(problem, values);
  for (const j of integersOf(problem)) {
    if (Math.abs(reducedCosts[j]) > room) lower[j] = upper[j] = Math.round(values[j]);
  }
}

/** The technique that searches this neighbourhood by our own branch and bound. */
export function searching(neighborhood: Neighborhood, { passes }: Pick<Technique, "passes">): Technique {
  return {
    name: neighborhood.name,
    family: "lp",
    problem: "presolved",
    passes,
    start(context) {
      if (!hasIntegers(context.problem)) return undefined;
      const search = new NeighborhoodSearch(context, neighborhood, "own");
      return inRounds(
        () => search.round(),
        () => context.hasSolution && neighborhood.isReady(context),
      );
    },
  };
}
