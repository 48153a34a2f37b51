type Growable = Float64Array | Int32Array | Int8Array | Uint8Array;

/** A copy of `array` that holds at least `length` elements. It at least doubles, so appending stays linear. */
export function grown<T extends Growable>(array: T, length: number): T {
  const larger = new (array.constructor as new (length: number) => T)(Math.max(length, 2 * array.length));
  larger.set(array);
  return larger;
}

export function copyRange<T extends Growable>(source: T, from: number, target: T, to: number, count: number): void {
  target.set(count === source.length ? source : source.subarray(from, from + count), to);
}
