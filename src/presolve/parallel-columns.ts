// Of two columns that are equal, one often dominates the other. Where their costs are equal too, or all is opposite,
// one variable can stand for their sum or difference. Binaries are not merged: searches know them best as they are.
import type { Int } from "../model/int.js";
import { clamp, sizeOf } from "../model/problem.js";
import { Dominance } from "./dominated-columns.js";
import { isExact } from "./round-off.js";
import type { Workspace } from "./workspace.js";

/** Columns that list their rows in different orders are missed, and a sweep leaves none such. */
export function reduceParallelColumns(space: Workspace): void {
  const mask = -1 >>> Math.clz32(2 * space.variableCount + 1);
  const slots = new Int32Array(mask + 1).fill(-1);
  const hashes = new Int32Array(space.variableCount);
  const dominance = new Dominance(space);
  const keptFor = new Int32Array(space.variableCount).fill(-1);
  space.work += 2 * sizeOf(space);
  for (let j = 0; j < space.variableCount; j++) {
    if (!space.isOpen(j) || space.columnLength(j) === 0) continue;
    hashes[j] = hashOf(space, j);
    let slot = hashes[j] & mask;
    while (slots[slot] >= 0 && hashes[slots[slot]] !== hashes[j]) slot = (slot + 1) & mask;
    const first = slots[slot];
    const sign = first < 0 ? 0 : signBetween(space, first, j);
    if (sign > 0 && dominance.tryFixing(first, j)) continue;
    if (first < 0 || (sign > 0 && dominance.tryFixing(j, first))) slots[slot] = j;
    else if (sign !== 0 && space.cost[j] === sign * space.cost[first]) keptFor[j] = first;
  }
  // Last, as a merge widens bounds that dominance has measured rows with.
  for (let j = 0; j < keptFor.length; j++)
    if (keptFor[j] >= 0) merge(space, keptFor[j], j, signBetween(space, keptFor[j], j));
}

function hashOf({ columns }: Workspace, j: Int): Int {
  const { start, index, value } = columns;
  const scale = value[start[j]] > 0 ? 65521 : -65521;
  let hash = 0;
  for (let k = start[j]; k < start[j + 1]; k++) {
    hash = Math.imul(hash ^ index[k], 0x2c1b3c6d) ^ (clamp(value[k] * scale, -2e9, 2e9) | 0);
    hash = Math.imul(hash ^ (hash >>> 15), 0x297a2d39);
  }
  return hash ^ (hash >>> 15);
}

/** 1 for equal columns, -1 for opposite ones, else 0. */
function signBetween(space: Workspace, first: Int, second: Int): number {
  const { start, index, value } = space.columns;
  if (space.columnLength(first) !== space.columnLength(second)) return 0;
  const shift = start[second] - start[first];
  const sign = value[start[first]] === value[start[second]] ? 1 : -1;
  for (let k = start[first]; k < start[first + 1]; k++) {
    if (index[k] !== index[k + shift] || value[k] !== sign * value[k + shift]) return 0;
  }
  return sign;
}

function addsCleanly(bound: number): boolean {
  return !Number.isFinite(bound) || (isExact(bound) && Math.abs(bound) <= 1e9);
}

/** `kept` comes to stand for `kept + sign * other`. */
function merge(space: Workspace, kept: Int, other: Int, sign: number): void {
  const { lower, upper, isInteger, log } = space;
  if (!space.isOpen(kept) || !space.isOpen(other) || isInteger[kept] !== isInteger[other]) return;
  if (space.isBinary(kept) || space.isBinary(other)) return;
  if (
    !addsCleanly(lower[kept]) ||
    !addsCleanly(upper[kept]) ||
    !addsCleanly(lower[other]) ||
    !addsCleanly(upper[other])
  )
    return;
  // Undone in reverse: `other` takes what `kept` cannot, and is then subtracted from the sum.
  log.addTerm(kept, -1);
  log.addTerm(other, sign);
  log.define(space, kept, 1, 0, 0);
  log.addTerm(kept, 1);
  log.define(space, other, -sign, lower[kept], upper[kept]);
  lower[kept] += sign > 0 ? lower[other] : -upper[other];
  upper[kept] += sign > 0 ? upper[other] : -lower[other];
  space.remove(other);
}
