// A copy of a simplex's whole state, factors included. Going back to it is a few block copies, where loading a basis
// would factor it and compute all values again. Each class lists its state once, for both directions.

import { copyRange, grown } from "../../model/grow.js";
import type { Int } from "../../model/int.js";

/** Block copies move about this many numbers for a unit of work, after a fixed cost. */
const NUMBERS_PER_WORK = 12;
const FIXED_WORK = 600;

export class Snapshot {
  private isSaving = false;
  private floatStore = new Float64Array(0);
  private intStore = new Int32Array(0);
  private byteStore = new Int8Array(0);
  private floatCount = 0;
  private intCount = 0;

  /** Of the last transfer. */
  get work(): number {
    return FIXED_WORK + Math.floor((this.floatCount + this.intCount / 2) / NUMBERS_PER_WORK);
  }

  begin(isSaving: boolean): void {
    this.isSaving = isSaving;
    this.floatCount = 0;
    this.intCount = 0;
  }

  /** A `length` of -1 is all of the array. */
  floats(array: Float64Array, length = -1): void {
    const from = this.floatCount;
    const count = length < 0 ? array.length : length;
    this.floatCount += count;
    if (this.floatCount > this.floatStore.length) this.floatStore = grown(this.floatStore, this.floatCount);
    if (this.isSaving) copyRange(array, 0, this.floatStore, from, count);
    else copyRange(this.floatStore, from, array, 0, count);
  }

  ints(array: Int32Array, length = -1): void {
    const from = this.intCount;
    const count = length < 0 ? array.length : length;
    this.intCount += count;
    if (this.intCount > this.intStore.length) this.intStore = grown(this.intStore, this.intCount);
    if (this.isSaving) copyRange(array, 0, this.intStore, from, count);
    else copyRange(this.intStore, from, array, 0, count);
  }

  /** Once in a transfer. */
  states(array: Int8Array): void {
    if (array.length !== this.byteStore.length) this.byteStore = new Int8Array(array.length);
    if (this.isSaving) this.byteStore.set(array);
    else array.set(this.byteStore);
  }

  /** Returns the value that the field is to have. */
  int(value: Int): Int {
    if (this.intCount === this.intStore.length) this.intStore = grown(this.intStore, 256);
    if (this.isSaving) this.intStore[this.intCount] = value;
    return this.intStore[this.intCount++];
  }

  flag(value: boolean): boolean {
    return this.int(value ? 1 : 0) === 1;
  }
}
