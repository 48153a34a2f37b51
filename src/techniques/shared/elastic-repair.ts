// Large neighbourhoods of a point that is not feasible: sub-MIPs minimise its violation in a region around the rows at fault.
import { fixing } from "../../lp/completion.js";
import type { Task } from "../../lp/highs/job.js";
import { integerCount, objectiveOf, type Problem } from "../../model/problem.js";
import { Regions } from "../../search/regions.js";
import type { Context } from "../context.js";
import { AdaptiveShare, type PartOutcome } from "./adaptive-share.js";
import { confineContinuous } from "./confine.js";
import { usualSeconds } from "./effort.js";
import { submitOrRepair } from "./points.js";
import { withSlacks } from "./slacks.js";
import { type SubMip, solveSubMip } from "./sub-mip.js";

const FIRST_FREE_CONTINUOUS = 20_000;
/** Regions in a row that may repair next to nothing. With few rows left, most regions are the wrong one. */
const PATIENCE = { improving: 2, seeking: 6, nearlyThere: 20 };
const FEW_ROWS = 10;

/** For whole integers that no continuous values complete. An LP finds the rows at fault, and sub-MIPs repair them. */
export function* repairRounding(context: Context, rounded: Float64Array, technique: string): Task<boolean> {
  const repair = new ElasticRepair(context, technique, rounded);
  if (!(yield* repair.moveContinuous())) return false;
  const patience = (): number =>
    context.best ? PATIENCE.improving : repair.fewestViolated > FEW_ROWS ? PATIENCE.seeking : PATIENCE.nearlyThere;
  for (let fruitless = 0; fruitless < patience() && !repair.isRepaired; yield) {
    const { fewestViolated } = repair;
    yield* repair.moveRegion();
    fruitless = repair.fewestViolated < 0.85 * fewestViolated ? 0 : fruitless + 1;
  }
  return repair.isRepaired;
}

class ElasticRepair {
  fewestViolated = Infinity;
  isRepaired = false;
  private readonly share: AdaptiveShare;
  private freeContinuous = FIRST_FREE_CONTINUOUS;
  /** Rows that stay violated get dearer, so that the violation moves on to where it can be repaired. */
  private readonly weights: Float64Array;

  constructor(
    private readonly context: Context,
    private readonly technique: string,
    private point: Float64Array,
  ) {
    this.share = new AdaptiveShare(context.problem);
    this.weights = new Float64Array(context.problem.rowCount).fill(1);
  }

  /** Holds all integers. Returns whether the LP was solved in time. */
  *moveContinuous(): Task<boolean> {
    const { elastic, start } = withSlacks(this.context, this.point, this.weights);
    const box = fixing(elastic, start, (j) => elastic.isInteger[j] === 1);
    return (yield* this.descend(elastic, box, start, 1.5)).isFinished;
  }

  /** Frees the integers near some violated rows. */
  *moveRegion(): Task {
    const { context, share } = this;
    const { problem, random } = context;
    const { variableCount } = problem;
    const size = share.value * integerCount(problem);
    const { elastic, start } = withSlacks(context, this.point, this.weights);
    const slackCount = elastic.variableCount - variableCount;
    this.fewestViolated = Math.min(this.fewestViolated, slackCount);
    const seeds = Array.from(
      { length: Math.min(slackCount, 1 + size / 50) },
      () => variableCount + random.below(slackCount),
    );
    const region = new Regions(elastic, random).grow(start, seeds, size, elastic.variableCount);
    const holdsUnused = random.float() < 0.5;
    const isFixed = (j: number): boolean =>
      elastic.isInteger[j] === 1 && !region.has(j) && (holdsUnused || start[j] !== elastic.lower[j]);
    const box = fixing(elastic, start, isFixed);
    confineContinuous(context, elastic, box, start, this.freeContinuous);
    const { isFinished, used } = yield* this.descend(elastic, box, start, 0.15);
    share.update({ isFinished, used });
    this.freeContinuous = Math.min(variableCount, this.freeContinuous * (isFinished ? 2 : 0.4));
  }

  private *descend(
    elastic: Problem,
    box: Pick<SubMip, "lower" | "upper">,
    start: Float64Array,
    patience: number,
  ): Task<PartOutcome> {
    const { context, point } = this;
    const { variableCount, isInteger } = context.problem;
    const onSolution = (values: Float64Array): boolean => {
      this.point = values.slice(0, variableCount).map((value, j) => (isInteger[j] ? Math.round(value) : value));
      return true;
    };
    const seconds = patience * usualSeconds(context);
    const target = objectiveOf(elastic, start) - 1e-6;
    const outcome = yield* solveSubMip(context, {
      problem: elastic,
      ...box,
      solver: "own",
      seconds,
      target,
      start,
      onSolution,
    });
    if (this.point !== point) this.isRepaired = submitOrRepair(context, this.point, this.technique);
    return outcome;
  }
}
