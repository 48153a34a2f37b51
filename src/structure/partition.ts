// Disjoint sets of small whole numbers (union-find), and lists of numbers by key.

export class Partition {
  private readonly parents: Int32Array;

  constructor(size: number) {
    this.parents = new Int32Array(size);
    for (let k = 0; k < size; k++) this.parents[k] = k;
  }

  find(member: number): number {
    const { parents } = this;
    let root = member;
    while (parents[root] !== root) {
      parents[root] = parents[parents[root]];
      root = parents[root];
    }
    return root;
  }

  join(first: number, second: number): void {
    this.parents[this.find(first)] = this.find(second);
  }
}

/** The items with key `k` are `items[start[k]]` up to `items[start[k + 1]]`. */
export interface Buckets {
  readonly start: Int32Array;
  readonly items: Int32Array;
}

/** Sorts the positions of `keys` by their key. Those with a negative key are left out. */
export function bucketsOf(keys: ArrayLike<number>, keyCount: number): Buckets {
  const start = new Int32Array(keyCount + 1);
  for (let k = 0; k < keys.length; k++) if (keys[k] >= 0) start[keys[k] + 1]++;
  for (let key = 0; key < keyCount; key++) start[key + 1] += start[key];
  const next = start.slice();
  const items = new Int32Array(start[keyCount]);
  for (let k = 0; k < keys.length; k++) if (keys[k] >= 0) items[next[keys[k]]++] = k;
  return { start, items };
}

export function bucket({ start, items }: Buckets, key: number): Int32Array {
  return items.subarray(start[key], start[key + 1]);
}
