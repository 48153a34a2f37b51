// Cuts as they are found, `Σ value·x <= side`, in flat arrays.
import { grown } from "../../model/grow.js";
import type { Int } from "../../model/int.js";

export class CutList {
  count = 0;
  start = new Int32Array(64);
  index = new Int32Array(1024);
  value = new Float64Array(1024);
  side = new Float64Array(64);
  norm = new Float64Array(64);
  /** Where the entries of the cut that is being written end. */
  private end = 0;

  clear(): void {
    this.count = 0;
    this.end = 0;
  }

  length(cut: Int): Int {
    return this.start[cut + 1] - this.start[cut];
  }

  /** To the cut that the next `close` ends. */
  addTerm(variable: Int, coefficient: number): void {
    if (this.end === this.index.length) {
      this.index = grown(this.index, 0);
      this.value = grown(this.value, 0);
    }
    this.index[this.end] = variable;
    this.value[this.end++] = coefficient;
  }

  close(side: number): void {
    if (this.count + 1 === this.start.length) {
      this.start = grown(this.start, 0);
      this.side = grown(this.side, 0);
      this.norm = grown(this.norm, 0);
    }
    const { value, end } = this;
    let squares = 0.0;
    for (let k = this.start[this.count]; k < end; k++) squares += value[k] * value[k];
    this.side[this.count] = side;
    this.norm[this.count++] = Math.sqrt(squares);
    this.start[this.count] = end;
  }

  /** Takes back the cuts from this one on. */
  truncate(count: Int): void {
    this.count = count;
    this.end = this.start[count];
  }

  copy(source: CutList, cut: Int): void {
    const side = source.side[cut];
    for (let k = source.start[cut], end = source.start[cut + 1]; k < end; k++)
      this.addTerm(source.index[k], source.value[k]);
    this.close(side);
  }

  /** How far the point lies beyond the cut. */
  efficacy(cut: Int, values: Float64Array): number {
    const { index, value } = this;
    let activity = 0.0;
    for (let k = this.start[cut], end = this.start[cut + 1]; k < end; k++) activity += value[k] * values[index[k]];
    return (activity - this.side[cut]) / this.norm[cut];
  }
}
