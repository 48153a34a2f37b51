// One walk that seeks any point which meets a problem's rows, under weights that rows take from each other.
import { kernel } from "../../kernels/scope.js";
import type { Task } from "../../lp/highs/job.js";
import { type Problem, sizeOf } from "../../model/problem.js";
import { ChainSearch } from "../../search/chain/chain-search.js";
import { JumpSearch } from "../../search/jump/jump-search.js";
import { Point } from "../../search/point.js";
import type { NearMiss } from "../../search/search.js";
import type { Walk } from "../../search/walk.js";
import type { Context } from "../context.js";
import { forkRandom } from "./effort.js";
import { withOneSidedRows } from "./one-sided.js";
import { drawRepairStyle, runSlice } from "./walks.js";

export interface Attempt {
  readonly byChains: boolean;
  readonly splitsRows: boolean;
  readonly transfers: boolean;
}

/** They take turns. Each is the best by far on some problems. */
export const ATTEMPTS: readonly Attempt[] = [
  { byChains: false, splitsRows: false, transfers: true },
  { byChains: true, splitsRows: false, transfers: true },
  { byChains: false, splitsRows: true, transfers: true },
  { byChains: true, splitsRows: true, transfers: true },
  { byChains: false, splitsRows: true, transfers: false },
];

export function attemptPatience(context: Context): number {
  return 8e6 + 20 * context.size;
}

/** Gives the point that violated the fewest rows, once that is none or `patience` work has found none better. */
export function* satisfy(
  context: Context,
  problem: Problem,
  start: Float64Array,
  attempt: Attempt,
  patience: number,
  isWanted: () => boolean,
): Task<NearMiss> {
  const point = kernel(Point, attempt.splitsRows ? withOneSidedRows(problem) : problem, context.tolerance);
  point.load(start);
  const walk = walkOf(context, point, attempt);
  context.count(8 * sizeOf(problem), 0);
  for (let end = point.work + patience; point.bestViolated > 0 && point.work < end && isWanted(); yield) {
    const { bestViolated } = point;
    runSlice(context, walk);
    if (point.bestViolated < bestViolated) end = point.work + patience;
  }
  return { values: point.best.values.slice(), violatedRows: point.bestViolated };
}

function walkOf(context: Context, point: Point, { byChains, transfers }: Attempt): Walk {
  const random = forkRandom(context);
  const transferShare = transfers ? 0.12 + 0.2 * context.random.float() : 0;
  if (byChains) {
    return kernel(ChainSearch, point, random, {
      horizon: Infinity,
      firstAcceptance: 0,
      ...drawRepairStyle(context),
      transferShare,
    });
  }
  const style = {
    objectiveRule: "oscillate",
    growth: 1,
    flatPenalty: 0.5,
    sampleSize: 50,
    // A transfer soon makes some move improve, and never lets one cycle last.
    forcesMoves: !transfers,
    tabuTenure: transfers ? 0 : 2,
    leash: Infinity,
    firstObjectiveWeight: 0,
    transferShare,
  } as const;
  return kernel(JumpSearch, point, random, style, Infinity);
}
