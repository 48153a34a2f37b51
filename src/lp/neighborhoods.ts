// The ways to choose what a large neighbourhood sets free around the incumbent.
import { indicesWhere } from "../model/indices.js";
import { keepAlive } from "../model/keep-alive.js";
import { Regions } from "../search/regions.js";
import type { LpContext } from "./context.js";
import { type Bounds, fixing } from "./subproblem.js";

export interface Neighborhood {
  readonly name: string;
  applies(context: LpContext): boolean;
  /** `share` is the part of the integers to set free, from 0 to 1. */
  bounds(context: LpContext, incumbent: Float64Array, share: number): Bounds;
}

const integersOf = ({ problem }: LpContext): Int32Array =>
  indicesWhere(problem.variableCount, (j) => problem.isInteger[j] === 1);

/** Fixes all integers but the `share` of `candidates` that come first by `rankOf`. */
function freeing(
  context: LpContext,
  incumbent: Float64Array,
  candidates: Int32Array,
  share: number,
  rankOf: (j: number) => number,
): Bounds {
  const ranks = new Float64Array(candidates.length);
  for (let k = 0; k < candidates.length; k++) ranks[k] = rankOf(candidates[k]) + 1e-9 * context.random.float();
  const last = ranks.slice().sort()[Math.min(candidates.length - 1, Math.ceil(share * candidates.length))];
  const isFixed = new Uint8Array(incumbent.length);
  for (let k = 0; k < candidates.length; k++) isFixed[candidates[k]] = ranks[k] > last ? 1 : 0;
  context.count(40 * candidates.length, 0);
  return fixing(context.problem, incumbent, (j) => isFixed[j] === 1);
}

/** A variable, drawn in proportion to what it would save at its cheaper bound; -1 if none would save. */
function drawByCost({ problem, random }: LpContext, incumbent: Float64Array): number {
  const { cost, lower, upper } = problem;
  let drawn = -1;
  for (let j = 0, total = 0; j < cost.length; j++) {
    const saving = cost[j] * (incumbent[j] - (cost[j] > 0 ? lower[j] : upper[j]));
    if (!(saving > 0 && saving < Infinity)) continue;
    total += saving;
    if (random.float() * total < saving) drawn = j;
  }
  return drawn;
}

/** From 0 to 1: how late a region that grows from a random place to about `size` integers reaches each variable. */
function distances(context: LpContext, incumbent: Float64Array, size: number, seeds: number[] = []): Float64Array {
  const { problem, random } = context;
  const regions = keepAlive(problem, new Regions(problem, random));
  const inUse = indicesWhere(incumbent.length, (j) => incumbent[j] !== 0);
  for (let count = seeds.length > 0 ? 0 : 1 + random.below(2); count > 0; count--) {
    const costly = random.float() < 0.5 ? drawByCost(context, incumbent) : -1;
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
function disagreeing(
  context: LpContext,
  incumbent: Float64Array,
  share: number,
  differs: (j: number) => boolean,
  reducedCosts?: Float64Array,
): Bounds {
  const { random } = context;
  const integers = integersOf(context);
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

const rins: Neighborhood = {
  name: "rins",
  applies: (context) => context.relaxation !== undefined,
  bounds(context, incumbent, share) {
    const { values = incumbent, reducedCosts } = context.relaxation ?? {};
    return disagreeing(context, incumbent, share, (j) => Math.abs(values[j] - incumbent[j]) > 0.02, reducedCosts);
  },
};

const crossover: Neighborhood = {
  name: "crossover",
  applies: (context) => context.pool.length >= 3,
  bounds(context, incumbent, share) {
    const { pool, random } = context;
    const [first, second] = [0, 1].map(() => pool[1 + random.below(pool.length - 1)].values);
    return disagreeing(context, incumbent, share, (j) => first[j] !== incumbent[j] || second[j] !== incumbent[j]);
  },
};

const region: Neighborhood = {
  name: "region",
  applies: () => true,
  bounds(context, incumbent, share) {
    const integers = integersOf(context);
    const distance = distances(context, incumbent, share * integers.length);
    return freeing(context, incumbent, integers, share, (j) => distance[j]);
  },
};

/**
 * Fixes only integers that are in use, and leaves it to propagation to fix the unused ones that they exclude.
 * In assignment-like models this frees a few items with all their alternatives.
 */
const support: Neighborhood = {
  name: "support",
  applies: () => true,
  bounds(context, incumbent, share) {
    const { random, problem } = context;
    const integers = integersOf(context);
    const inUse = integers.filter((j) => incumbent[j] !== problem.lower[j]);
    const distance =
      random.float() < 0.7 ? distances(context, incumbent, Math.min(1, 2 * share) * integers.length) : undefined;
    return freeing(context, incumbent, inUse, share, (j) => distance?.[j] ?? 0);
  },
};

/** Modellers number their variables by period, machine or item, so a run of indices is a meaningful part. */
const stretch: Neighborhood = {
  name: "stretch",
  applies: () => true,
  bounds(context, incumbent, share) {
    const { random, problem } = context;
    const integers = integersOf(context);
    const { rows, rowCount } = problem;
    const rank = new Float64Array(incumbent.length).fill(2);
    const first = random.below(rowCount);
    if (random.float() < 0.5) {
      const centre = integers[random.below(integers.length)];
      return freeing(context, incumbent, integers, share, (j) => Math.abs(j - centre));
    }
    for (let step = rowCount - 1; step >= 0; step--) {
      const row = (first + step) % rowCount;
      if (rows.start[row + 1] - rows.start[row] > (share * integers.length) / 2) continue;
      for (let k = rows.start[row]; k < rows.start[row + 1]; k++) rank[rows.index[k]] = step / rowCount;
    }
    return freeing(context, incumbent, integers, share, (j) => rank[j]);
  },
};

export const NEIGHBORHOODS: readonly Neighborhood[] = [rins, region, support, crossover, stretch];
