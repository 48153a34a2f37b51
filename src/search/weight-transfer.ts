// Row weights whose sum stays the same, as in SAT's DDFW: a violated row takes weight from a heavy neighbour that holds.
// So what was hard is forgotten just where something else now is, and the weights never set as growing ones do.
import type { Int } from "../model/int.js";
import { FIELDS, LOWER, type Point, SCALE, UPPER, WEIGHT } from "./point.js";
import type { Random } from "./random.js";

/** How often the donor is any row, which lets weight spread. */
const STRANGER_SHARE = 0.03;
const MOST_ENTRIES_SCANNED = 200;
const MOST_DRAWS = 100;
/** A row with less than its first weight gives none. */
const LEAST_DONOR_WEIGHT = 0.999;

export class WeightTransfer {
  /** What the last donor is to give, in first weights. */
  amount = 0.5;
  private heaviest = 0.5;

  /**
   * A donor gives `share`, below a half, of its weight and of its first weight. With `isScaled` that is 1 over the row's
   * scale, and otherwise 1.
   */
  constructor(
    private readonly point: Point,
    private readonly random: Random,
    private readonly share: number,
    private readonly isScaled: boolean,
  ) {}

  /** -1 if none is found. The caller moves the weight. */
  donorFor(violatedRow: Int): Int {
    const { point, random } = this;
    this.heaviest = LEAST_DONOR_WEIGHT;
    let donor = random.float() < STRANGER_SHARE ? -1 : this.heaviestAlly(violatedRow);
    for (let draws = 0; donor < 0 && draws < MOST_DRAWS; draws++) {
      const row = random.below(point.problem.rowCount);
      if (this.outweighsDonors(row)) donor = row;
      point.work += 4;
    }
    this.amount = this.share * (1 + this.heaviest);
    return donor;
  }

  /** Among the rows that a move which mends this one also takes away from a side. */
  private heaviestAlly(row: Int): Int {
    const { point } = this;
    const { records, values } = point;
    const { rows, columns, rowUpper } = point.problem;
    const first = rows.start[row];
    const length = rows.start[row + 1] - first;
    const isAbove = records[FIELDS * row] > rowUpper[row];
    let ally = -1;
    let scanned = 0;
    for (
      let step = 0, k = first + this.random.below(length);
      step < length && scanned < MOST_ENTRIES_SCANNED;
      step++, k++
    ) {
      if (k === first + length) k = first;
      const j = rows.index[k];
      const rises = rows.value[k] < 0 === isAbove;
      scanned++;
      if (values[j] === (rises ? point.upper[j] : point.lower[j])) continue;
      const end = columns.start[j + 1];
      for (let at = columns.start[j]; at < end; at++) {
        const other = columns.index[at];
        const side = records[FIELDS * other + (columns.value[at] > 0 === rises ? LOWER : UPPER)];
        if (Math.abs(side) < Infinity && this.outweighsDonors(other)) ally = other;
      }
      scanned += end - columns.start[j];
    }
    point.work += scanned;
    return ally;
  }

  /** If so, it is the one to beat from now on. */
  private outweighsDonors(row: Int): boolean {
    const { records, violated } = this.point;
    const weight = records[FIELDS * row + WEIGHT] * (this.isScaled ? records[FIELDS * row + SCALE] : 1.0);
    if (weight <= this.heaviest || violated.has(row)) return false;
    this.heaviest = weight;
    return true;
  }
}
