// Finds rows that repeat each other, and the two halves of a split equality, by hashing.

/** Rows being rewritten. The arrays may be longer than `count` needs. */
export interface RowList {
  count: number;
  readonly start: Int32Array;
  readonly index: Int32Array;
  readonly value: Float64Array;
  readonly rhs: Float64Array;
  readonly isEquality: Uint8Array;
}

/** Drops repeats, and makes one equality of `a·x <= b` and `-a·x <= -b`. Entries must be in the order of their indices. */
export function mergeTwins(list: RowList): void {
  const mask = 2 ** Math.ceil(Math.log2(2 * list.count + 2)) - 1;
  const table = new Int32Array(mask + 1).fill(-1);
  const hashes = new Int32Array(list.count);
  const isDropped = new Uint8Array(list.count);
  let dropped = 0;
  for (let row = 0; row < list.count; row++) {
    const hash = hashOf(list, row);
    hashes[row] = hash;
    let slot = hash & mask;
    while (table[slot] >= 0 && !(hashes[table[slot]] === hash && areTwins(list, table[slot], row))) {
      slot = (slot + 1) & mask;
    }
    const twin = table[slot];
    if (twin < 0) {
      table[slot] = row;
      continue;
    }
    if (list.isEquality[row] || signOf(list, row) !== signOf(list, twin)) list.isEquality[twin] = 1;
    isDropped[row] = 1;
    dropped++;
  }
  if (dropped > 0) compact(list, isDropped);
}

function signOf({ start, value }: RowList, row: number): number {
  return value[start[row]] > 0 ? 1 : -1;
}

/** The same for a row and its negation. Numbers enter coarsely, and off their round values, so that rounding is lost. */
function hashOf(list: RowList, row: number): number {
  const { start, index, value } = list;
  const scale = 1021.37 * signOf(list, row);
  let hash = (list.rhs[row] * scale + 0.318) | 0;
  for (let k = start[row]; k < start[row + 1]; k++) {
    hash = Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) + index[k];
    hash = Math.imul(hash ^ (hash >>> 13), 0x297a2d39) + ((value[k] * scale + 0.318) | 0);
  }
  hash = Math.imul(hash ^ (hash >>> 16), 0x21f0aaad);
  return hash ^ (hash >>> 15);
}

function areTwins(list: RowList, first: number, second: number): boolean {
  const { start, index, value, rhs } = list;
  const length = start[first + 1] - start[first];
  const sign = signOf(list, first) * signOf(list, second);
  if (length !== start[second + 1] - start[second] || !isSame(rhs[first], sign * rhs[second])) return false;
  for (let k = start[first], other = start[second]; k < start[first + 1]; k++, other++) {
    if (index[k] !== index[other] || !isSame(value[k], sign * value[other])) return false;
  }
  return true;
}

function isSame(first: number, second: number): boolean {
  return Math.abs(first - second) <= 1e-11 * Math.abs(first);
}

function compact(list: RowList, isDropped: Uint8Array): void {
  const { start, index, value, rhs, isEquality } = list;
  let count = 0;
  let size = 0;
  for (let row = 0, k = 0; row < list.count; row++) {
    const end = start[row + 1];
    if (isDropped[row]) {
      k = end;
      continue;
    }
    for (; k < end; k++) {
      index[size] = index[k];
      value[size++] = value[k];
    }
    rhs[count] = rhs[row];
    isEquality[count] = isEquality[row];
    start[++count] = size;
  }
  list.count = count;
}
