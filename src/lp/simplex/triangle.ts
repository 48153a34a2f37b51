// A triangular factor and its two solves. A bitmap over the pivot order marks the entries that are not zero, so a
// solve touches only those, whether the vector is hypersparse or dense.
import type { Int } from "../../model/int.js";
import { Lines } from "./lines.js";
import type { Snapshot } from "./snapshot.js";
import type { SparseVector } from "./sparse-vector.js";

/** Smaller results are round-off. */
export const NEGLIGIBLE = 1e-14;

/** A solve whose result is expected to be fuller than this looks at every pivot instead. */
const DENSE = 0.15;

export class Triangle {
  /** Off the diagonal, each named by its pivot row. A column's entries come before it in the order. */
  readonly columns: Lines;
  readonly rows: Lines;
  readonly diagonal: Float64Array;
  readonly rankOf: Int32Array;
  readonly pivotAt: Int32Array;
  rankCount = 0;
  work = 0.0;
  /** Of recent results. */
  private density = 0.01;
  private transposedDensity = 0.01;
  private readonly marks: Int32Array;

  constructor(size: Int, spareRanks: Int) {
    this.columns = new Lines(size);
    this.rows = new Lines(size);
    this.diagonal = new Float64Array(size).fill(1);
    this.rankOf = new Int32Array(size);
    this.pivotAt = new Int32Array(size + spareRanks);
    this.marks = new Int32Array(((size + spareRanks) >> 5) + 1);
  }

  moveLast(pivot: Int): void {
    this.pivotAt[this.rankOf[pivot]] = -1;
    this.placeLast(pivot);
  }

  placeLast(pivot: Int): void {
    this.rankOf[pivot] = this.rankCount;
    this.pivotAt[this.rankCount++] = pivot;
  }

  solve(vector: SparseVector): void {
    const isDense = this.density > DENSE || vector.count > DENSE * this.rankCount;
    if (isDense) this.sweep(vector, this.columns, this.rankCount - 1, -1);
    else this.solveSparse(vector);
    this.density += (vector.count / this.rankCount - this.density) / 8;
  }

  solveTransposed(vector: SparseVector): void {
    const isDense = this.transposedDensity > DENSE || vector.count > DENSE * this.rankCount;
    if (isDense) this.sweep(vector, this.rows, 0, 1);
    else this.solveSparseTransposed(vector);
    this.transposedDensity += (vector.count / this.rankCount - this.transposedDensity) / 8;
  }

  private sweep(vector: SparseVector, lines: Lines, first: Int, step: Int): void {
    const { pivotAt, diagonal, rankCount } = this;
    const { start, end, index, value } = lines;
    const { value: dense, index: listed } = vector;
    let count = 0;
    let work = 0;
    for (let left = rankCount, rank = first; left > 0; left--, rank += step) {
      const pivot = pivotAt[rank];
      if (pivot < 0 || dense[pivot] === 0) continue;
      const result = dense[pivot] / diagonal[pivot];
      if (Math.abs(result) < NEGLIGIBLE) {
        dense[pivot] = 0;
        continue;
      }
      dense[pivot] = result;
      listed[count++] = pivot;
      const last = end[pivot];
      work += last - start[pivot];
      for (let k = start[pivot]; k < last; k++) dense[index[k]] -= result * value[k];
    }
    vector.count = count;
    this.work += ((3 * work) >> 2) + count + (rankCount >> 2);
  }

  private solveSparse(vector: SparseVector): void {
    const { marks, rankOf, pivotAt, diagonal } = this;
    const { start, end, index, value } = this.columns;
    const { value: dense, index: listed } = vector;
    this.mark(vector);
    let count = 0;
    let work = 0;
    for (let word = this.rankCount >> 5; word >= 0; word--) {
      for (let bits = marks[word]; bits !== 0; bits = marks[word]) {
        const bit = 31 - Math.clz32(bits);
        marks[word] = bits ^ (1 << bit);
        const pivot = pivotAt[(word << 5) + bit];
        const result = dense[pivot] / diagonal[pivot];
        if (Math.abs(result) < NEGLIGIBLE) {
          dense[pivot] = 0;
          continue;
        }
        dense[pivot] = result;
        listed[count++] = pivot;
        const last = end[pivot];
        work += last - start[pivot];
        for (let k = start[pivot]; k < last; k++) {
          const at = index[k];
          const old = dense[at];
          if (old === 0) marks[rankOf[at] >> 5] |= 1 << rankOf[at];
          dense[at] = old - result * value[k];
        }
      }
    }
    vector.count = count;
    this.work += work + 3 * count + (this.rankCount >> 6);
  }

  private solveSparseTransposed(vector: SparseVector): void {
    const { marks, rankOf, pivotAt, diagonal } = this;
    const { start, end, index, value } = this.rows;
    const { value: dense, index: listed } = vector;
    this.mark(vector);
    let count = 0;
    let work = 0;
    for (let word = 0, lastWord = this.rankCount >> 5; word <= lastWord; word++) {
      for (let bits = marks[word]; bits !== 0; bits = marks[word]) {
        const lowest = bits & ((0 - bits) | 0);
        marks[word] = bits ^ lowest;
        const pivot = pivotAt[(word << 5) + 31 - Math.clz32(lowest)];
        const result = dense[pivot] / diagonal[pivot];
        if (Math.abs(result) < NEGLIGIBLE) {
          dense[pivot] = 0;
          continue;
        }
        dense[pivot] = result;
        listed[count++] = pivot;
        const last = end[pivot];
        work += last - start[pivot];
        for (let k = start[pivot]; k < last; k++) {
          const at = index[k];
          const old = dense[at];
          if (old === 0) marks[rankOf[at] >> 5] |= 1 << rankOf[at];
          dense[at] = old - result * value[k];
        }
      }
    }
    vector.count = count;
    this.work += work + 3 * count + (this.rankCount >> 6);
  }

  transfer(snapshot: Snapshot): void {
    this.columns.transfer(snapshot);
    this.rows.transfer(snapshot);
    this.rankCount = snapshot.int(this.rankCount);
    snapshot.floats(this.diagonal);
    snapshot.ints(this.rankOf);
    snapshot.ints(this.pivotAt);
  }

  private mark({ index, count }: SparseVector): void {
    const { marks, rankOf } = this;
    for (let k = 0; k < count; k++) {
      const rank = rankOf[index[k]];
      marks[rank >> 5] |= 1 << rank;
    }
  }
}
