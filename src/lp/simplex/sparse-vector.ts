import type { Int } from "../../model/int.js";

/** Stands in for an entry that cancelled to zero, so that it is not listed a second time. */
export const CANCELLED = 1e-100;

/** A dense array with a list of the places where it is not zero. */
export class SparseVector {
  readonly value: Float64Array;
  readonly index: Int32Array;
  count = 0;

  constructor(length: Int) {
    this.value = new Float64Array(length);
    this.index = new Int32Array(length);
  }

  clear(): void {
    const { value, index, count } = this;
    if (8 * count > value.length + 256) value.fill(0);
    else for (let k = 0; k < count; k++) value[index[k]] = 0;
    this.count = 0;
  }

  add(at: Int, amount: number): void {
    const old = this.value[at];
    if (old === 0) this.index[this.count++] = at;
    const sum = old + amount;
    this.value[at] = sum === 0 ? CANCELLED : sum;
  }

  copyFrom(source: SparseVector): void {
    this.clear();
    const { value, index } = this;
    for (let k = 0; k < source.count; k++) {
      const at = source.index[k];
      index[k] = at;
      value[at] = source.value[at];
    }
    this.count = source.count;
  }

  squaredNorm(): number {
    const { value, index } = this;
    let sum = 0.0;
    for (let k = 0; k < this.count; k++) sum += value[index[k]] * value[index[k]];
    return sum;
  }
}
