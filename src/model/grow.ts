type Growable = Float64Array | Int32Array | Uint8Array;

/** A copy of `array` that holds at least `length` elements. It at least doubles, so appending stays linear. */
export function grown<T extends Growable>(array: T, length: number): T {
  const larger = new (array.constructor as new (length: number) => T)(Math.max(length, 2 * array.length));
  larger.set(array);
  return larger;
}
