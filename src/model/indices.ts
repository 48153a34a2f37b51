/** The numbers below `limit` that pass the test, in order. */
export function indicesWhere(limit: number, test: (index: number) => boolean): Int32Array {
  const indices = new Int32Array(limit);
  let count = 0;
  for (let index = 0; index < limit; index++) if (test(index)) indices[count++] = index;
  return indices.slice(0, count);
}

/** What a sort would put at position `n`, in linear time (Hoare). It reorders `values`, which must hold no NaN. */
export function nthSmallest(values: Float64Array, n: number): number {
  for (let first = 0, last = values.length - 1; first < last; ) {
    const pivot = values[(first + last) >> 1];
    let [low, high] = [first, last];
    while (low <= high) {
      while (values[low] < pivot) low++;
      while (values[high] > pivot) high--;
      if (low > high) break;
      const value = values[low];
      values[low++] = values[high];
      values[high--] = value;
    }
    if (high < n) first = low;
    if (n < low) last = high;
  }
  return values[n];
}

export function sortFirst(array: Int32Array | Float64Array, count: number): void {
  array.subarray(0, count).sort();
}

/**
 * The indices in ascending order of their keys, compared in single precision. Each index is packed under its key,
 * because the built-in sort is many times faster without a comparison function.
 */
export function sortedIndices(keys: Float64Array): Int32Array {
  const bits = new Int32Array(new Float32Array(keys).buffer);
  const packed = new BigInt64Array(keys.length);
  const halves = new Int32Array(packed.buffer);
  const high = new Uint8Array(Uint16Array.of(1).buffer)[0];
  for (let k = 0; k < keys.length; k++) {
    halves[2 * k + high] = bits[k] < 0 ? bits[k] ^ 0x7fffffff : bits[k];
    halves[2 * k + 1 - high] = k;
  }
  packed.sort();
  for (let k = 0; k < keys.length; k++) bits[k] = halves[2 * k + 1 - high];
  return bits;
}
