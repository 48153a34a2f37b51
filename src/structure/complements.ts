// Decides which binaries the user has written as their complement, from the rows that count binaries.
import type { RowList } from "./twin-rows.js";

const PLAIN = 1;
const NEGATED = 2;
/** Shorter rows read as well one way as another. */
const SHORTEST_TELLING = 4;

/** Orients the equalities that count literals, and rewrites the rows with the binaries that it gives complemented. */
export function chooseComplements(list: RowList, isBinary: Uint8Array): Int32Array {
  const { start, index, value, rhs } = list;
  const seenAs = new Uint8Array(isBinary.length);
  const [copies, atMostOnes, balances]: number[][] = [[], [], []];
  for (let row = 0; row < list.count; row++) {
    const length = start[row + 1] - start[row];
    if (!list.isEquality[row] && length < SHORTEST_TELLING) continue;
    let negatives = 0;
    let k = start[row];
    for (; k < start[row + 1] && isBinary[index[k]] && Math.abs(value[k]) === 1; k++) if (value[k] < 0) negatives++;
    if (k < start[row + 1]) continue;
    let trueCount = rhs[row] + negatives;
    if (!list.isEquality[row]) {
      if (trueCount === 1) atMostOnes.push(row);
      continue;
    }
    if (2 * trueCount > length || (2 * trueCount === length && 2 * negatives > length)) {
      for (k = start[row]; k < start[row + 1]; k++) value[k] = -value[k];
      rhs[row] = 0 - rhs[row];
      trueCount = length - trueCount;
    }
    if (trueCount > 1) balances.push(row);
    if (trueCount !== 1) continue;
    if (length === 2 && negatives === 1) copies.push(row);
    else for (k = start[row]; k < start[row + 1]; k++) seenAs[index[k]] |= value[k] > 0 ? PLAIN : NEGATED;
  }
  // Of two equal binaries that are in no other group, either may be the complemented one.
  for (const row of copies) {
    if (seenAs[index[start[row]]] + seenAs[index[start[row] + 1]] > 0) continue;
    for (let k = start[row]; k < start[row + 1]; k++) seenAs[index[k]] = value[k] > 0 ? PLAIN : NEGATED;
  }
  if (balances.length > 0) readBalances(list, balances, atMostOnes, seenAs);
  const complemented: number[] = [];
  for (let j = 0; j < seenAs.length; j++) if (seenAs[j] === NEGATED) complemented.push(j);
  for (let row = 0; row < list.count && complemented.length > 0; row++) {
    for (let k = start[row]; k < start[row + 1]; k++) {
      if (seenAs[index[k]] !== NEGATED) continue;
      rhs[row] -= value[k];
      value[k] = -value[k];
    }
  }
  return Int32Array.from(complemented);
}

/**
 * An arc need be in no group, only in rows that read "as many in as out". It is then taken as an at-most-one row has
 * it, or else, as the last unknown of its balance, so that the right side is 0.
 */
function readBalances(
  { start, index, value, rhs }: RowList,
  balances: number[],
  atMostOnes: number[],
  seenAs: Uint8Array,
): void {
  const isOpen = new Uint8Array(seenAs.length);
  for (const row of balances)
    for (let k = start[row]; k < start[row + 1]; k++) isOpen[index[k]] = seenAs[index[k]] ? 0 : 1;
  for (const row of atMostOnes) {
    for (let k = start[row]; k < start[row + 1]; k++)
      if (isOpen[index[k]]) seenAs[index[k]] |= value[k] > 0 ? PLAIN : NEGATED;
  }
  for (const row of balances) {
    let rest = rhs[row];
    let unknowns = 0;
    let last = 0;
    for (let k = start[row]; k < start[row + 1]; k++) {
      if (seenAs[index[k]] === NEGATED) rest -= value[k];
      if (seenAs[index[k]] > 0) continue;
      unknowns++;
      last = k;
    }
    if (unknowns === 1) seenAs[index[last]] = rest === value[last] ? NEGATED : PLAIN;
  }
}
