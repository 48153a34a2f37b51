// Lifted cover cuts for a knapsack of binaries: Balas's lifting when it is pure, and Marchand and Wolsey's when it has
// a continuous part, which after variable bounds have been substituted does the work of a flow cover.
import type { Knapsack } from "./knapsack.js";

/** Writes the cut into the knapsack. Returns false if there is no cover. */
export function coverKnapsack(knapsack: Knapsack): boolean {
  const { weight, value, range, count } = knapsack;
  const used: number[] = [];
  for (let k = 0; k < count; k++) {
    if (range[k] !== 1) return false;
    if (weight[k] < 0) knapsack.complement(k);
    if (value[k] > 1e-6) used.push(k);
  }
  knapsack.work += 4 * count + 20 * used.length;
  if (knapsack.capacity < 0) return false;
  used.sort((a, b) => (1 - value[a]) * weight[b] - (1 - value[b]) * weight[a] || weight[b] - weight[a]);
  const margin = 1e-5 * Math.max(1, knapsack.capacity);
  let excess = -knapsack.capacity;
  let size = 0;
  while (excess <= margin && size < used.length) excess += weight[used[size++]];
  if (excess <= margin) return false;
  const cover = used.slice(0, size).sort((a, b) => weight[b] - weight[a]);
  if (knapsack.slackSquares > 0) return liftMixed(knapsack, cover, excess);
  while (excess - weight[cover[cover.length - 1]] > margin) excess -= weight[cover.pop() as number];
  liftPure(knapsack, cover);
  return true;
}

/** An item that outweighs the h heaviest of the cover counts as h of them. */
function liftPure(knapsack: Knapsack, cover: readonly number[]): void {
  const { weight, coefficient } = knapsack;
  for (let k = 0; k < knapsack.count; k++) {
    let count = 0;
    for (let left = weight[k]; count < cover.length && left >= weight[cover[count]]; ) left -= weight[cover[count++]];
    coefficient[k] = count;
  }
  for (const k of cover) coefficient[k] = 1;
  knapsack.side = cover.length - 1;
  knapsack.slackFactor = 0;
}

function liftMixed(knapsack: Knapsack, cover: readonly number[], excess: number): boolean {
  const { weight, coefficient } = knapsack;
  const heavy = cover.filter((k) => weight[k] > excess);
  if (heavy.length === 0) return false;
  for (let k = 0; k < knapsack.count; k++) {
    let passed = 0;
    let left = weight[k];
    while (passed < heavy.length - 1 && left > weight[heavy[passed]]) left -= weight[heavy[passed++]];
    coefficient[k] = passed * excess + Math.max(0, left - weight[heavy[passed]] + excess);
  }
  knapsack.side = -excess;
  for (const k of cover) {
    coefficient[k] = Math.min(weight[k], excess);
    knapsack.side += coefficient[k];
  }
  knapsack.slackFactor = 1;
  return true;
}
