// Domains with bound propagation and a trail to undo it. Each row's least and most activity follow every
// change of a bound, so a row is scanned only when it has less room than one of its variables could take.
// Those running sums drift, so a fresh one, rounded outward, confirms each deduction: no point that meets the rows
// exactly as they were written is ever lost. Conflicts and the bounds of integers also allow the tolerance.
import { grown } from "../model/grow.js";
import type { Int } from "../model/int.js";
import type { Problem } from "../model/problem.js";
import { AccurateSum, EPSILON, isExact, quotientError, roundedUp } from "./round-off.js";

// One record a row.
const LEAST = 0;
const MOST = 1;
const INFINITE_BELOW = 2;
const INFINITE_ABOVE = 3;
const ROW_LOWER = 4;
const ROW_UPPER = 5;
/** The widest that one term ranges within the problem's own bounds. */
const REACH = 6;
const IS_QUEUED = 7;
const FIELDS = 8;

/** A bound this large counts as infinite in running sums, where it would drown the other terms. */
const HUGE = 1e10;
/** Bounds that chase each other round a cycle of rows stop after this many visits for each row. */
const VISITS_PER_ROW = 8;

export class Propagator {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  trailSize = 0;
  /** The row that made the last propagation fail. */
  conflict = -1;
  work = 0.0;
  /** The row that `propagate` last drew bounds from. */
  protected scannedRow = -1;

  /** What `listNarrowedSince` last gave. */
  readonly narrowed: Int32Array;

  private readonly records: Float64Array;
  /** Rows of small whole numbers, whose running sums have no round-off. */
  private readonly isWholeRow: Uint8Array;
  private readonly fresh = new AccurateSum();
  /** Triples of a variable and the two bounds that it had. */
  private trail = new Float64Array(3 * 1024);
  private readonly queue: Int32Array;
  private queueHead = 0;
  private queueSize = 0;

  constructor(
    readonly problem: Problem,
    private readonly tolerance: number,
  ) {
    this.lower = new Float64Array(problem.variableCount);
    this.upper = new Float64Array(problem.variableCount);
    this.narrowed = new Int32Array(problem.variableCount);
    this.records = new Float64Array(FIELDS * problem.rowCount);
    this.queue = new Int32Array(problem.rowCount + 1);
    this.isWholeRow = new Uint8Array(problem.rowCount);
    const { rows, lower, upper, isInteger } = problem;
    for (let row = 0; row < problem.rowCount; row++) {
      let reach = 0.0;
      let magnitude = 0.0;
      for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
        const j = rows.index[k];
        const size = Math.abs(rows.value[k]);
        reach = Math.max(reach, size * (upper[j] - lower[j]));
        magnitude += isInteger[j] && Math.floor(size) === size ? size * Math.max(1, -lower[j], upper[j]) : Infinity;
      }
      const hasExactSides = isExactSide(problem.rowLower[row]) && isExactSide(problem.rowUpper[row]);
      this.isWholeRow[row] = magnitude < HUGE && hasExactSides ? 1 : 0;
      this.records[FIELDS * row + REACH] = reach;
      this.records[FIELDS * row + ROW_LOWER] = problem.rowLower[row];
      this.records[FIELDS * row + ROW_UPPER] = problem.rowUpper[row];
    }
    this.reset(lower, upper);
  }

  /** Starts afresh from these domains, with no trail, nothing queued and no rounding drift. */
  reset(lower: Float64Array, upper: Float64Array): void {
    const { records, problem } = this;
    for (let at = 0; at < records.length; at += FIELDS) {
      for (let field = LEAST; field <= INFINITE_ABOVE; field++) records[at + field] = 0;
    }
    this.lower.fill(0);
    this.upper.fill(0);
    for (let j = 0; j < problem.variableCount; j++) this.setDomain(j, lower[j], upper[j], false);
    this.work += problem.rowCount;
    this.trailSize = 0;
    this.clearQueue();
  }

  /** About how far the row must be violated whatever the open variables do: above if positive, below if negative. */
  excess(row: Int): number {
    const { records } = this;
    const at = FIELDS * row;
    const above = records[at + LEAST] - records[at + ROW_UPPER];
    if (above > this.tolerance && records[at + INFINITE_BELOW] === 0) return above;
    const below = records[at + MOST] - records[at + ROW_LOWER];
    return below < -this.tolerance && records[at + INFINITE_ABOVE] === 0 ? below : 0;
  }

  least(row: Int): number {
    return this.records[FIELDS * row + INFINITE_BELOW] > 0 ? -Infinity : this.records[FIELDS * row + LEAST];
  }

  most(row: Int): number {
    return this.records[FIELDS * row + INFINITE_ABOVE] > 0 ? Infinity : this.records[FIELDS * row + MOST];
  }

  /** Narrows a domain and propagates. After a conflict, the caller undoes it or goes on with `propagate`. */
  decide(variable: Int, lower: number, upper: number): boolean {
    this.narrow(variable, lower, upper);
    return this.propagate();
  }

  /** Changes a domain on the trail, without propagating yet. */
  narrow(variable: Int, lower: number, upper: number): void {
    if (this.trailSize === this.trail.length) this.trail = grown(this.trail, 0);
    this.trail[this.trailSize++] = variable;
    this.trail[this.trailSize++] = this.lower[variable];
    this.trail[this.trailSize++] = this.upper[variable];
    this.setDomain(variable, lower, upper, true);
  }

  /** Lists the variables narrowed since the trail had this size, with repeats, while they fit; returns how many. */
  listNarrowedSince(trailSize: Int): Int {
    const { narrowed } = this;
    let count = 0;
    for (let at = trailSize; at < this.trailSize && count < narrowed.length; at += 3)
      narrowed[count++] = this.trail[at] | 0;
    return count;
  }

  /** Triples of such an integer and its present bounds. */
  integersNarrowedSince(trailSize: Int): Float64Array {
    const triples = new Float64Array(this.trailSize - trailSize);
    let size = 0;
    for (let at = trailSize; at < this.trailSize; at += 3) {
      const j = this.trail[at] | 0;
      if (!this.problem.isInteger[j]) continue;
      triples[size++] = j;
      triples[size++] = this.lower[j];
      triples[size++] = this.upper[j];
    }
    return triples.slice(0, size);
  }

  /** Narrows each variable of such triples to its bounds, and propagates. */
  narrowAll(triples: Float64Array): boolean {
    for (let at = 0; at < triples.length; at += 3) {
      const j = triples[at] | 0;
      const lower = Math.max(triples[at + 1], this.lower[j]);
      const upper = Math.min(triples[at + 2], this.upper[j]);
      if (lower > upper) return false;
      if (lower > this.lower[j] || upper < this.upper[j]) this.narrow(j, lower, upper);
    }
    return this.propagate();
  }

  undoTo(trailSize: Int): void {
    this.clearQueue();
    const { trail } = this;
    for (let at = this.trailSize - 3; at >= trailSize; at -= 3) {
      this.setDomain(trail[at] | 0, trail[at + 1], trail[at + 2], false);
    }
    this.trailSize = trailSize;
  }

  /** Changes a domain in any way, off the trail. */
  setDomain(variable: Int, lower: number, upper: number, queueRows: boolean): void {
    const oldLower = this.lower[variable];
    const oldUpper = this.upper[variable];
    this.lower[variable] = lower;
    this.upper[variable] = upper;
    if (lower !== oldLower) this.moveBound(variable, oldLower, lower, 1, queueRows);
    if (upper !== oldUpper) this.moveBound(variable, oldUpper, upper, -1, queueRows);
  }

  /** Returns false at the first row that cannot be met; calling again goes on with the other rows. */
  propagate(): boolean {
    const { queue, records } = this;
    for (let visits = VISITS_PER_ROW * queue.length; this.queueSize > 0 && visits > 0; visits--) {
      const row = queue[this.queueHead];
      this.queueHead = this.queueHead + 1 === queue.length ? 0 : this.queueHead + 1;
      this.queueSize--;
      records[FIELDS * row + IS_QUEUED] = 0;
      const excess = this.excess(row);
      if (excess !== 0 && (this.isWholeRow[row] || this.isSurelyViolated(row, excess > 0 ? 1 : -1))) {
        this.conflict = row;
        return false;
      }
      this.work += 4;
      this.scannedRow = row;
      this.scanSide(row, 1);
      this.scanSide(row, -1);
    }
    return true;
  }

  /** `end` is 1 for the lower bound and -1 for the upper. */
  private moveBound(variable: Int, from: number, to: number, end: Int, queueRows: boolean): void {
    const { records, queue } = this;
    const { start, index, value } = this.problem.columns;
    const wasHuge = Math.abs(from) >= HUGE;
    const isHuge = Math.abs(to) >= HUGE;
    const change = (isHuge ? 0 : to) - (wasHuge ? 0 : from);
    const hugeChange = (isHuge ? 1 : 0) - (wasHuge ? 1 : 0);
    const last = start[variable + 1];
    this.work += 4 + last - start[variable];
    for (let k = start[variable]; k < last; k++) {
      const at = FIELDS * index[k];
      const side = value[k] * end > 0 ? LEAST : MOST;
      const activity = records[at + side] + value[k] * change;
      records[at + side] = activity;
      if (hugeChange !== 0) records[at + INFINITE_BELOW + side] += hugeChange;
      if (!queueRows || records[at + IS_QUEUED] !== 0) continue;
      const room = side === LEAST ? records[at + ROW_UPPER] - activity : activity - records[at + ROW_LOWER];
      if (room >= records[at + REACH] || records[at + INFINITE_BELOW + side] > 1) continue;
      records[at + IS_QUEUED] = 1;
      const tail = this.queueHead + this.queueSize++;
      queue[tail >= queue.length ? tail - queue.length : tail] = index[k];
    }
  }

  /** Sums the room of a side afresh, into `fresh`, and clears the drift of its running sum. */
  private measureRoom(row: Int, sign: number): AccurateSum {
    const { start, index, value } = this.problem.rows;
    const { records, lower, upper } = this;
    const side = records[FIELDS * row + (sign > 0 ? ROW_UPPER : ROW_LOWER)];
    const room = this.fresh.start(sign * side);
    let activity = 0.0;
    for (let k = start[row], last = start[row + 1]; k < last; k++) {
      const near = value[k] * sign > 0 ? lower[index[k]] : upper[index[k]];
      if (near === 0 || Math.abs(near) >= HUGE) continue;
      activity += value[k] * near;
      room.add(-sign * value[k], near);
    }
    records[FIELDS * row + (sign > 0 ? LEAST : MOST)] = activity;
    this.work += start[row + 1] - start[row];
    return room;
  }

  private isSurelyViolated(row: Int, sign: number): boolean {
    const room = this.measureRoom(row, sign);
    // A side that is infinite the wrong way makes the room NaN.
    return !(room.value + room.error >= -this.tolerance);
  }

  /** Bounds each variable by the room left below the row's upper side (`sign` 1) or above its lower side (-1). */
  private scanSide(row: Int, sign: number): void {
    const { records, lower, upper, tolerance } = this;
    const at = FIELDS * row;
    let room = sign > 0 ? records[at + ROW_UPPER] - records[at + LEAST] : records[at + MOST] - records[at + ROW_LOWER];
    const infiniteCount = records[at + (sign > 0 ? INFINITE_BELOW : INFINITE_ABOVE)];
    if (room === Infinity || infiniteCount > 1) return;
    if (infiniteCount === 0 && room + tolerance >= Math.min(records[at + REACH], this.most(row) - this.least(row)))
      return;
    const { start, index, value } = this.problem.rows;
    const { isInteger } = this.problem;
    const last = start[row + 1];
    this.work += 4 + last - start[row];
    let isConfirmed = this.isWholeRow[row] === 1;
    let error = 0.0;
    for (let k = start[row]; k < last; k++) {
      const j = index[k];
      const width = upper[j] - lower[j];
      const size = Math.abs(value[k]);
      if (width === 0 || (infiniteCount === 0 && size * width <= room + tolerance)) continue;
      // Mirrored where needed, so that the row limits the variable from above.
      const direction = value[k] * sign > 0 ? 1 : -1;
      const near = direction > 0 ? lower[j] : -upper[j];
      const far = direction > 0 ? upper[j] : -lower[j];
      const isHuge = Math.abs(near) >= HUGE;
      if (infiniteCount === 1 && !isHuge) continue;
      if (isHuge && near > 0) continue;
      const origin = isHuge ? 0 : near;
      let limit = origin + room / size;
      if (!isInteger[j] && far - limit < 1e-3 * Math.min(width, 1 + Math.abs(limit))) continue;
      if (!isConfirmed) {
        isConfirmed = true;
        room = this.measureRoom(row, sign).value;
        error = this.fresh.error;
        limit = origin + room / size;
      }
      if (!this.isWholeRow[row]) {
        const sumError = origin === 0 || (isExact(origin) && isExact(limit)) ? 0 : EPSILON * Math.abs(origin);
        limit = roundedUp(limit, quotientError(room, error, size) + sumError);
      }
      if (isInteger[j]) limit = Math.floor(limit + tolerance / size + 1e-9);
      if (limit < near) limit = near;
      if (!(limit < far) || Math.abs(limit) >= HUGE) continue;
      if (direction > 0) this.narrow(j, near, limit);
      else this.narrow(j, -limit, -near);
    }
  }

  private clearQueue(): void {
    for (; this.queueSize > 0; this.queueSize--) {
      this.records[FIELDS * this.queue[this.queueHead] + IS_QUEUED] = 0;
      this.queueHead = this.queueHead + 1 === this.queue.length ? 0 : this.queueHead + 1;
    }
  }
}

function isExactSide(side: number): boolean {
  return Math.abs(side) === Infinity || (Math.abs(side) < HUGE && isExact(side));
}
