// A copy of a simplex's whole state, factors included. Going back to it is a few block copies, where loading a basis
// would factor it and compute all values again. Each class lists its state once, for both directions.
import { grown } from "../../model/grow.js";

/** Block copies move about this many numbers for a unit of work, after a fixed cost. */
const NUMBERS_PER_WORK = 12;
const FIXED_WORK = 600;

export class Snapshot {
  private isSaving = false;
  private floatStore: Float64Array = new Float64Array(0);
  private intStore: Int32Array = new Int32Array(0);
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

  floats(array: Float64Array, length = array.length): void {
    const from = this.floatCount;
    this.floatCount += length;
    if (this.floatCount > this.floatStore.length) this.floatStore = grown(this.floatStore, 2 * this.floatCount);
    if (this.isSaving) this.floatStore.set(length < array.length ? array.subarray(0, length) : array, from);
    else array.set(this.floatStore.subarray(from, this.floatCount));
  }

  ints(array: Int32Array | Int8Array, length = array.length): void {
    const from = this.intCount;
    this.intCount += length;
    if (this.intCount > this.intStore.length) this.intStore = grown(this.intStore, 2 * this.intCount);
    if (this.isSaving) this.intStore.set(length < array.length ? array.subarray(0, length) : array, from);
    else array.set(this.intStore.subarray(from, this.intCount));
  }

  /** Returns the value that the field is to have. */
  int(value: number): number {
    if (this.intCount === this.intStore.length) this.intStore = grown(this.intStore, 256);
    if (this.isSaving) this.intStore[this.intCount] = value;
    return this.intStore[this.intCount++];
  }

  flag(value: boolean): boolean {
    return this.int(value ? 1 : 0) === 1;
  }
}
