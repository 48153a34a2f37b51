// The exact best value of one general variable. Along one direction, weighted violation plus cost is piecewise
// linear, with a break wherever a row becomes satisfied or violated: visiting the breaks in order finds its minimum.
import type { Int } from "../../model/int.js";
import { ACTIVITY, FIELDS, LOWER, type Point, SCALE, UPPER, WEIGHT } from "../point.js";

const LEAST_CONTINUOUS_MOVE = 1e-9;

export class Sweep {
  /** The result of the last `run`: the best value, and how much it lowers the weighted violation plus cost. */
  value = 0.5;
  score = 0.5;

  // The breaks still ahead: where, the change of slope, and the jump, which is negative where a row becomes
  // satisfied (it counts at the break) and positive where one becomes violated (it counts past the break).
  private readonly distance: Float64Array;
  private readonly slopeChange: Float64Array;
  private readonly jump: Float64Array;
  private readonly heap: Int32Array;
  private size = 0;

  constructor(private readonly point: Point) {
    const { columns, variableCount } = point.problem;
    let longest = 0;
    for (let j = 0; j < variableCount; j++) longest = Math.max(longest, columns.start[j + 1] - columns.start[j]);
    this.distance = new Float64Array(2 * longest);
    this.slopeChange = new Float64Array(2 * longest);
    this.jump = new Float64Array(2 * longest);
    this.heap = new Int32Array(2 * longest);
  }

  /** `costRate` is the weighted cost of a unit increase; `flatPenalty` is what any violation costs, in row scales. */
  run(variable: Int, costRate: number, flatPenalty: number): void {
    const { point } = this;
    const { records, tolerance } = point;
    const { start, index, value } = point.problem.columns;
    let wantsUp = costRate < 0;
    let wantsDown = costRate > 0;
    for (let k = start[variable]; k < start[variable + 1]; k++) {
      const at = FIELDS * index[k];
      const isAbove = records[at + ACTIVITY] - records[at + UPPER] > tolerance;
      if (!isAbove && !(records[at + LOWER] - records[at + ACTIVITY] > tolerance)) continue;
      if (isAbove === value[k] < 0) wantsUp = true;
      else wantsDown = true;
    }
    point.work += 8 + start[variable + 1] - start[variable];
    this.value = point.values[variable];
    this.score = 0;
    if (wantsUp && point.values[variable] < point.upper[variable]) this.sweep(variable, 1, costRate, flatPenalty);
    if (wantsDown && point.values[variable] > point.lower[variable]) this.sweep(variable, -1, -costRate, flatPenalty);
  }

  private sweep(variable: Int, direction: number, costRate: number, flatPenalty: number): void {
    const { point, distance, jump, slopeChange } = this;
    const { records, tolerance } = point;
    const { start, index, value } = point.problem.columns;
    const isInteger = point.problem.isInteger[variable] === 1;
    const bound = direction > 0 ? point.upper[variable] : point.lower[variable];
    const limit = Math.abs(bound - point.values[variable]);
    const least = isInteger ? 1 : LEAST_CONTINUOUS_MOVE;
    let slope = costRate;
    let total = 0.0;
    /** What the rows that are yet to become satisfied can still take off by their jumps. */
    let pending = 0.0;
    this.size = 0;
    for (let k = start[variable]; k < start[variable + 1]; k++) {
      const at = FIELDS * index[k];
      const activity = records[at + ACTIVITY];
      const size = Math.abs(value[k]);
      const rises = value[k] * direction > 0;
      const shortfall = rises ? records[at + LOWER] - activity : activity - records[at + UPPER];
      const room = rises ? records[at + UPPER] - activity : activity - records[at + LOWER];
      const rate = records[at + WEIGHT] * size;
      const flat = records[at + WEIGHT] * records[at + SCALE] * flatPenalty;
      if (shortfall > tolerance) {
        const reached = isInteger ? Math.ceil((shortfall - tolerance) / size) : shortfall / size;
        slope -= rate;
        if (reached <= limit) {
          pending += flat;
          this.addBreak(reached, rate, rate * (reached - shortfall / size) - flat, true);
        }
      }
      if (room < -tolerance) slope += rate;
      else if (room + tolerance < limit * size) {
        const last = isInteger ? Math.floor((room + tolerance) / size) : Math.max(0, room / size);
        const lastJump = flat - rate * (room / size - last);
        if (last > 0) this.addBreak(last, rate, lastJump, false);
        else {
          slope += rate;
          total += lastJump;
        }
      }
    }
    point.work += 6 + 3 * (start[variable + 1] - start[variable]);
    if (slope >= 0 && total + least * slope - pending >= -this.score) return;
    for (let node = (this.size >> 1) - 1; node >= 0; node--) this.siftDown(node);

    let position = 0.0;
    for (;;) {
      // With rounded breaks the best whole step may lie just past one break or just before the next.
      const next = this.size > 0 ? distance[this.heap[0] >> 1] : limit;
      if (isInteger && next > position + 1) this.consider(variable, direction, position + 1, total + slope, limit);
      if (slope >= 0 && total + least * slope - pending >= -this.score) return;
      if (isInteger && next > position + 2)
        this.consider(variable, direction, next - 1, total + slope * (next - 1 - position), limit);
      total += slope * (next - position);
      position = next;
      let beyond = 0.0;
      while (this.size > 0 && distance[this.heap[0] >> 1] === position) {
        const entry = this.heap[0];
        slope += slopeChange[entry >> 1];
        if (entry & 1) total += jump[entry >> 1];
        else beyond += jump[entry >> 1];
        this.heap[0] = this.heap[--this.size];
        this.siftDown(0);
        point.work += 6;
      }
      if (position >= least) this.consider(variable, direction, position, total, limit);
      if (position >= limit) return;
      total += beyond;
    }
  }

  private consider(variable: Int, direction: number, position: number, total: number, limit: number): void {
    if (-total <= this.score) return;
    const { values, lower, upper } = this.point;
    this.score = -total;
    if (position < limit) this.value = values[variable] + direction * position;
    else this.value = direction > 0 ? upper[variable] : lower[variable];
  }

  private addBreak(distance: number, slopeChange: number, jump: number, countsAtBreak: boolean): void {
    const slot = this.size++;
    this.distance[slot] = distance;
    this.slopeChange[slot] = slopeChange;
    this.jump[slot] = jump;
    this.heap[slot] = 2 * slot + (countsAtBreak ? 1 : 0);
  }

  private siftDown(from: Int): void {
    const { heap, distance, size } = this;
    const entry = heap[from];
    let node = from;
    for (let child = 2 * node + 1; child < size; child = 2 * node + 1) {
      if (child + 1 < size && distance[heap[child + 1] >> 1] < distance[heap[child] >> 1]) child++;
      if (distance[heap[child] >> 1] >= distance[entry >> 1]) break;
      heap[node] = heap[child];
      node = child;
    }
    heap[node] = entry;
  }
}
