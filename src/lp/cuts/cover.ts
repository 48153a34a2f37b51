// Lifted cover cuts for a knapsack of binaries: Balas's lifting when it is pure, and Marchand and Wolsey's when it has
// a continuous part, which after variable bounds have been substituted does the work of a flow cover.
import { sortedIndices } from "../../model/indices.js";
import type { Knapsack } from "./knapsack.js";

/** Writes the cut into the knapsack. Returns false if there is no cover. */
export function coverKnapsack(knapsack: Knapsack): boolean {
  const { weight, value, range, count } = knapsack;
  const used = knapsack.items;
  let usedCount = 0;
  for (let k = 0; k < count; k++) {
    if (range[k] !== 1) return false;
    if (weight[k] < 0) knapsack.complement(k);
    if (value[k] > 1e-6) used[usedCount++] = k;
  }
  knapsack.work += 4 * count + 20 * usedCount;
  if (knapsack.capacity < 0) return false;
  const margin = 1e-5 * Math.max(1, knapsack.capacity);
  const keys = new Float64Array(usedCount);
  // Among the items that the LP takes whole, the heaviest come first.
  for (let k = 0; k < usedCount; k++) keys[k] = (1 - Math.min(1, value[used[k]]) + 1e-12) / (weight[used[k]] + 1e-30);
  const order = sortedIndices(keys);
  let excess = -knapsack.capacity;
  let size = 0;
  for (; excess <= margin && size < usedCount; size++) {
    // Each goes to its place among the heaviest first.
    const item = used[order[size]];
    let hole = size;
    for (; hole > 0 && weight[order[hole - 1]] < weight[item]; hole--) order[hole] = order[hole - 1];
    order[hole] = item;
    excess += weight[item];
  }
  if (excess <= margin) return false;
  if (knapsack.slackSquares > 0) return liftMixed(knapsack, order.slice(0, size), excess);
  for (; excess - weight[order[size - 1]] > margin; size--) excess -= weight[order[size - 1]];
  liftPure(knapsack, order.slice(0, size));
  return true;
}

/** An item that outweighs the h heaviest of the cover counts as h of them. */
function liftPure(knapsack: Knapsack, cover: Int32Array): void {
  const { weight, coefficient } = knapsack;
  for (let k = 0; k < knapsack.count; k++) {
    let count = 0;
    for (let left = weight[k]; count < cover.length && left >= weight[cover[count]]; ) left -= weight[cover[count++]];
    coefficient[k] = count;
  }
  for (let at = 0; at < cover.length; at++) coefficient[cover[at]] = 1;
  knapsack.side = cover.length - 1;
  knapsack.slackFactor = 0;
}

function liftMixed(knapsack: Knapsack, cover: Int32Array, excess: number): boolean {
  const { weight, coefficient } = knapsack;
  let heavyCount = 0;
  while (heavyCount < cover.length && weight[cover[heavyCount]] > excess) heavyCount++;
  if (heavyCount === 0) return false;
  for (let k = 0; k < knapsack.count; k++) {
    let passed = 0;
    let left = weight[k];
    while (passed < heavyCount - 1 && left > weight[cover[passed]]) left -= weight[cover[passed++]];
    coefficient[k] = passed * excess + Math.max(0, left - weight[cover[passed]] + excess);
  }
  knapsack.side = -excess;
  for (let at = 0; at < cover.length; at++) {
    const k = cover[at];
    coefficient[k] = Math.min(weight[k], excess);
    knapsack.side += coefficient[k];
  }
  knapsack.slackFactor = 1;
  return true;
}
