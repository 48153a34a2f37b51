// What the large neighbourhoods have in common: ways to choose which integers to set free around the incumbent.
import { fixing } from "../../lp/completion.js";
import { indicesWhere, nthSmallest } from "../../model/indices.js";
import { perProblem } from "../../model/per-problem.js";
import type { Box } from "../../proof/certificates.js";
import { Regions } from "../../search/regions.js";
import type { Context } from "../context.js";
import { drawCostly } from "./costly.js";

export interface Neighborhood {
  readonly name: string;
  isReady(context: Context): boolean;
  /** `share` is the part of the integers to set free, from 0 to 1. */
  bounds(context: Context, incumbent: Float64Array, share: number): Box;
}

export const integersOf = perProblem(({ variableCount, isInteger }) =>
  indicesWhere(variableCount, (j) => isInteger[j] === 1),
);

/** Fixes all integers but the `share` of `candidates` that come first by `rankOf`. */
export function freeing(
  context: Context,
  incumbent: Float64Array,
  candidates: Int32Array,
  share: number,
  rankOf: (j: number) => number,
): Box {
  const ranks = new Float64Array(candidates.length);
  for (let k = 0; k < candidates.length; k++) ranks[k] = rankOf(candidates[k]) + 1e-9 * context.random.float();
  const last = nthSmallest(ranks.slice(), Math.min(candidates.length - 1, Math.ceil(share * candidates.length)));
  const isFixed = new Uint8Array(incumbent.length);
  for (let k = 0; k < candidates.length; k++) isFixed[candidates[k]] = ranks[k] > last ? 1 : 0;
  context.count(40 * candidates.length, 0);
  return fixing(context.problem, incumbent, (j) => isFixed[j] === 1);
}

/** From 0 to 1: how late a region that grows from a random place to about `size` integers reaches each variable. */
export function distances(context: Context, incumbent: Float64Array, size: number, seeds: number[] = []): Float64Array {
  const { problem, random } = context;
  const regions = new Regions(problem, random);
  const inUse = indicesWhere(incumbent.length, (j) => incumbent[j] !== 0);
  for (let count = seeds.length > 0 ? 0 : 1 + random.below(2); count > 0; count--) {
    const costly = random.float() < 0.5 ? drawCostly(context, incumbent) : -1;
    if (costly >= 0) seeds.push(costly);
    else seeds.push(inUse.length > 0 ? inUse[random.below(inUse.length)] : random.below(incumbent.length));
  }
  const region = regions.grow(incumbent, seeds, size, problem.variableCount);
  const distance = new Float64Array(incumbent.length).fill(1);
  for (let k = 0; k < region.size; k++) distance[region.members[k]] = k / region.size;
  context.count(regions.work, 0);
  return distance;
}

/** Frees first where `other` disagrees with the incumbent, and then what is near those variables or cheap to move. */
export function disagreeing(
  context: Context,
  incumbent: Float64Array,
  share: number,
  differs: (j: number) => boolean,
  reducedCosts?: Float64Array,
): Box {
  const { random } = context;
  const integers = integersOf(context.problem);
  const different = integers.filter(differs);
  const size = share * integers.length;
  if (different.length > size || different.length === 0) {
    const distance = distances(context, incumbent, (size * integers.length) / (different.length + 1));
    return freeing(context, incumbent, integers, share, (j) => distance[j] + (differs(j) ? 0 : 2));
  }
  if (reducedCosts && random.float() < 0.6) {
    const rankOf = (j: number): number =>
      incumbent[j] !== 0 && random.float() < 0.3 ? 0 : Math.abs(reducedCosts[j]) * random.float();
    return freeing(context, incumbent, integers, share, (j) => (differs(j) ? -1 : rankOf(j)));
  }
  const distance = distances(context, incumbent, size, Array.from(different));
  return freeing(context, incumbent, integers, share, (j) => distance[j]);
}
