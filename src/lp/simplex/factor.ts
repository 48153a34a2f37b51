// The LU factors of a basis, kept current by Forrest and Tomlin's update. Factoring reorders the basis so that each
// variable's position is its pivot row, which lets one index serve both sides of a solve.
import type { Int } from "../../model/int.js";
import type { SparseMatrix } from "../../model/problem.js";
import { Elimination } from "./elimination.js";
import { Lines } from "./lines.js";
import type { Snapshot } from "./snapshot.js";
import { SparseVector } from "./sparse-vector.js";
import { Triangle } from "./triangle.js";
import { UnitTriangle } from "./unit-triangle.js";

const MOST_INT = 1e9;

export class Factor {
  readonly elimination: Elimination;
  updateCount = 0;
  private readonly mostUpdates: Int;
  private readonly lower: UnitTriangle;
  private readonly upper: Triangle;
  /** One row operation an update, on the row in `etaPivot`. */
  private readonly etas: Lines;
  private readonly etaPivot: Int32Array;
  /** The halfway results of the last solves for an entering column and a leaving row, from which an update is made. */
  private readonly spike: SparseVector;
  private readonly partialRow: SparseVector;
  private hasLower = false;
  private ownWork = 0.0;
  private factoringWork = 0.0;
  /** What the updates have added to the factors, and what that has cost the solves since. */
  private addedEntries = 0;
  private addedWork = 0.0;

  constructor(
    private readonly matrix: SparseMatrix,
    private readonly size: Int,
  ) {
    this.mostUpdates = Math.min(1000, 60 + (size >> 4));
    this.elimination = new Elimination(matrix, size);
    this.lower = new UnitTriangle(size);
    this.upper = new Triangle(size, this.mostUpdates);
    this.etas = new Lines(this.mostUpdates);
    this.etaPivot = new Int32Array(this.mostUpdates);
    this.spike = new SparseVector(size);
    this.partialRow = new SparseVector(size);
  }

  get work(): number {
    return this.ownWork + this.elimination.work + this.lower.work + this.upper.work;
  }

  /** The time to factor again is when the updates have cost as much as that would. */
  get isWorn(): boolean {
    return this.updateCount === this.mostUpdates || (this.updateCount > 15 && this.addedWork > this.factoringWork);
  }

  /**
   * Factors the first `count` of `basic`, and reorders it in place. Columns that make it singular are dropped, and
   * logicals fill it up; returns whether any did.
   */
  factor(basic: Int32Array, count: Int): boolean {
    const { elimination, size, lower, upper } = this;
    const before = this.work;
    elimination.run(basic, count);
    const { order, positionOf, rowOf, pivots } = elimination;
    const isSingular = elimination.pivotCount < size;
    const columnCount = this.matrix.start.length - 1;
    for (let row = 0; row < size; row++) {
      const isLeftOver = positionOf[row] < 0;
      if (isLeftOver) order[elimination.pivotCount++] = row;
      upper.diagonal[row] = isLeftOver ? 1 : pivots[row];
      positionOf[row] = isLeftOver ? columnCount + row : basic[positionOf[row]];
    }
    basic.set(positionOf);

    const entries = elimination.upper;
    let kept = 0;
    for (let k = 0; k < entries.count; k++) {
      const pivotRow = rowOf[entries.column[k]];
      if (pivotRow < 0) continue;
      entries.row[kept] = entries.row[k];
      entries.column[kept] = pivotRow;
      entries.value[kept++] = entries.value[k];
    }
    entries.count = kept;
    entries.sortInto(upper.columns, entries.column, entries.row);
    entries.sortInto(upper.rows, entries.row, entries.column);
    const multipliers = elimination.lower;
    this.hasLower = multipliers.count > 0;
    if (this.hasLower) lower.load(multipliers, order);
    upper.rankCount = 0;
    for (let rank = 0; rank < size; rank++) upper.placeLast(order[rank]);
    this.etas.reset();
    this.updateCount = 0;
    this.addedEntries = 0;
    this.addedWork = 0;
    this.ownWork += 6 * (kept + multipliers.count + size);
    this.factoringWork = this.work - before + this.matrix.index.length;
    return isSingular;
  }

  transfer(snapshot: Snapshot): void {
    this.updateCount = snapshot.int(this.updateCount);
    this.factoringWork = snapshot.int(Math.min(this.factoringWork, MOST_INT) | 0);
    this.addedEntries = snapshot.int(this.addedEntries);
    this.addedWork = snapshot.int(Math.min(this.addedWork, MOST_INT) | 0);
    this.hasLower = snapshot.flag(this.hasLower);
    if (this.hasLower) this.lower.transfer(snapshot);
    this.upper.transfer(snapshot);
    this.etas.transfer(snapshot);
    snapshot.ints(this.etaPivot);
  }

  /** Solves `B x = vector` in place. The column that is about to enter must say so. */
  solve(vector: SparseVector, isEntering: boolean): void {
    if (this.hasLower) this.lower.solve(vector);
    const { start, end, index, value } = this.etas;
    const dense = vector.value;
    for (let eta = 0; eta < this.updateCount; eta++) {
      let sum = 0.0;
      for (let k = start[eta], last = end[eta]; k < last; k++) sum += value[k] * dense[index[k]];
      if (sum !== 0) vector.add(this.etaPivot[eta], sum);
    }
    if (this.updateCount > 0) this.ownWork += end[this.updateCount - 1] + this.updateCount;
    if (isEntering) this.spike.copyFrom(vector);
    this.upper.solve(vector);
  }

  /** Solves `Bᵀ y = vector` in place. The unit vector of the row that is about to leave must say so. */
  solveTransposed(vector: SparseVector, isLeaving: boolean): void {
    this.upper.solveTransposed(vector);
    if (isLeaving) this.partialRow.copyFrom(vector);
    const { start, end, index, value } = this.etas;
    let work = this.updateCount;
    for (let eta = this.updateCount - 1; eta >= 0; eta--) {
      const multiple = vector.value[this.etaPivot[eta]];
      if (multiple === 0) continue;
      for (let k = start[eta], last = end[eta]; k < last; k++) vector.add(index[k], multiple * value[k]);
      work += end[eta] - start[eta];
    }
    this.ownWork += work;
    if (this.hasLower) this.lower.solveTransposed(vector);
  }

  /** Puts the entering column in the place of the leaving row. `pivot` is their entry of the tableau. */
  update(leaving: Int, pivot: number): void {
    const { upper, spike, partialRow, etas } = this;
    const { columns, rows, diagonal } = upper;
    let work = 0;
    for (let k = columns.start[leaving]; k < columns.end[leaving]; k++) {
      rows.remove(columns.index[k], leaving);
      work += 2 + (rows.length(columns.index[k]) >> 2);
    }
    for (let k = rows.start[leaving]; k < rows.end[leaving]; k++) {
      columns.remove(rows.index[k], leaving);
      work += 2 + (columns.length(rows.index[k]) >> 2);
    }
    rows.end[leaving] = rows.start[leaving];
    columns.open(leaving, spike.count);
    for (let k = 0; k < spike.count; k++) {
      const row = spike.index[k];
      if (row === leaving || Math.abs(spike.value[row]) < 1e-14) continue;
      columns.push(leaving, row, spike.value[row]);
      rows.push(row, leaving, spike.value[row]);
    }
    const eta = this.updateCount++;
    etas.open(eta, partialRow.count);
    this.etaPivot[eta] = leaving;
    for (let k = 0; k < partialRow.count; k++) {
      const row = partialRow.index[k];
      if (row !== leaving) etas.push(eta, row, partialRow.value[row] * diagonal[leaving]);
    }
    diagonal[leaving] *= pivot;
    upper.moveLast(leaving);
    this.addedEntries += spike.count + 2 * partialRow.count;
    this.addedWork += this.addedEntries;
    this.ownWork += work + 4 * spike.count + 2 * partialRow.count;
  }
}
