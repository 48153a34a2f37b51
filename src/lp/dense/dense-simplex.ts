// A textbook bounded simplex on a dense tableau, for tiny problems. A program that solves a few of those runs all its
// code cold, and then the time goes by how much code there is: here, one hot loop. It is neither scaled nor guarded
// against cycling, so it may fail or err. Its caller checks every answer, and has the sparse simplex to fall back on.
import type { Problem, SparseMatrix } from "../../model/problem.js";
import { residual } from "../simplex/refinement.js";

const FEASIBLE = 1e-9;
const LEAST_PIVOT = 1e-9;
/** What is left of an entry after it has cancelled to this share is round-off. */
const CANCELLED = 1e-11;
/** Beside the largest cost. It breaks the ties on which the dual would stall. */
const PERTURBATION = 1e-6;

export type DenseStatus = "optimal" | "infeasible" | "unbounded" | "failed";

function addMultiple(entries: Float64Array, to: number, from: number, length: number, factor: number): void {
  for (let k = 0; k < length; k++) {
    const term = factor * entries[from + k];
    if (term === 0) continue;
    const sum = entries[to + k] + term;
    const share = sum / term;
    entries[to + k] = share < CANCELLED && share > -CANCELLED ? 0 : sum;
  }
}

/** The variables are the problem's columns, then the activity of each row. */
export class DenseSimplex {
  work = 0;
  private readonly height: number;
  private readonly width: number;
  /** By line, a basic variable in terms of the nonbasic ones. Two more lines hold the cost and the dual's stand-in. */
  private readonly entries: Float64Array;
  private readonly basic: number[] = [];
  private readonly nonbasic: number[] = [];
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  private readonly value: Float64Array;
  private pivotsLeft: number;
  /** The line that cannot be met, or the slot that can move for ever, and which way. */
  private witness = 0;
  private direction = 0;

  constructor(private readonly problem: Problem) {
    const { rowCount: height, variableCount: width, rows } = problem;
    this.height = height;
    this.width = width;
    this.pivotsLeft = 20 + 3 * (height + width);
    this.entries = new Float64Array((height + 2) * width);
    this.lower = new Float64Array(width + height);
    this.upper = new Float64Array(width + height);
    this.value = new Float64Array(width + height);
    this.lower.set(problem.lower);
    this.lower.set(problem.rowLower, width);
    this.upper.set(problem.upper);
    this.upper.set(problem.rowUpper, width);
    this.placeColumns();
    for (let row = 0; row < height; row++) this.loadRow(rows, row);
  }

  /** The dual finds a feasible point, with costs that suit the start. The primal then goes on with the true ones. */
  solve(): DenseStatus {
    let status: DenseStatus | undefined;
    while (!status) status = this.pivotsLeft-- > 0 ? this.dualStep() : "failed";
    if (status !== "optimal") return status;
    for (status = undefined; !status; ) status = this.pivotsLeft-- > 0 ? this.primalStep() : "failed";
    return status;
  }

  readValues(): Float64Array {
    return this.refined(this.value);
  }

  /** After "unbounded". */
  readRay(): Float64Array {
    const ray = new Float64Array(this.value.length);
    this.move(ray, this.witness, this.direction);
    return this.refined(ray);
  }

  /** After "optimal". */
  readDuals(): Float64Array {
    return this.multipliers(new Float64Array(this.height), this.height, 1, this.problem.cost);
  }

  /** After "infeasible". */
  readFarkasRay(): Float64Array {
    const { witness, direction, width } = this;
    const multipliers = new Float64Array(this.height);
    const cost = new Float64Array(width);
    const stuck = this.basic[witness];
    if (stuck < width) cost[stuck] = -direction;
    else multipliers[stuck - width] = direction;
    return this.multipliers(multipliers, witness, -direction, cost);
  }

  private placeColumns(): void {
    const { entries, lower, upper, value, width, height } = this;
    const { cost } = this.problem;
    const perturbation = PERTURBATION * (Math.max(...cost, -Math.min(...cost)) || 1);
    entries.set(cost, height * width);
    for (let j = 0; j < width; j++) {
      this.nonbasic.push(j);
      const isAtUpper = upper[j] < Infinity && (cost[j] < 0 || lower[j] === -Infinity);
      if (!isAtUpper && lower[j] === -Infinity) continue;
      const sign = isAtUpper ? -1 : 1;
      value[j] = isAtUpper ? upper[j] : lower[j];
      entries[(height + 1) * width + j] = (sign * cost[j] > 0 ? cost[j] : 0) + sign * perturbation * (1 + j / width);
    }
  }

  private loadRow({ start, index, value: coefficient }: SparseMatrix, row: number): void {
    const { entries, value, width } = this;
    let activity = 0;
    for (let k = start[row], end = start[row + 1]; k < end; k++) {
      entries[row * width + index[k]] = coefficient[k];
      activity += coefficient[k] * value[index[k]];
    }
    value[width + row] = activity;
    this.basic.push(width + row);
  }

  private dualStep(): DenseStatus | undefined {
    const { entries, basic, nonbasic, lower, upper, value, width, height } = this;
    let line = -1;
    let worst = FEASIBLE;
    for (let p = 0; p < height; p++) {
      const j = basic[p];
      const excess = value[j] < lower[j] ? lower[j] - value[j] : value[j] - upper[j];
      if (excess <= worst) continue;
      line = p;
      worst = excess;
    }
    if (line < 0) return "optimal";
    const leaving = basic[line];
    const direction = value[leaving] < lower[leaving] ? 1 : -1;
    let slot = -1;
    let leastRatio = Infinity;
    for (let q = 0, costs = (height + 1) * width; q < width; q++) {
      const rate = direction * entries[line * width + q];
      const j = nonbasic[q];
      const helps = rate > LEAST_PIVOT ? value[j] < upper[j] : rate < -LEAST_PIVOT && value[j] > lower[j];
      // The small term makes the larger pivot win a tie.
      const ratio = helps ? (entries[costs + q] + (rate > 0 ? 1e-12 : -1e-12)) / rate : Infinity;
      if (ratio >= leastRatio) continue;
      slot = q;
      leastRatio = ratio;
    }
    if (slot < 0) return this.end("infeasible", line, direction);
    this.pivot(line, slot, direction > 0 ? lower[leaving] : upper[leaving]);
    return undefined;
  }

  private primalStep(): DenseStatus | undefined {
    const { entries, basic, nonbasic, lower, upper, value, width, height } = this;
    let slot = -1;
    let steepest = 0;
    for (let q = 0; q < width; q++) {
      const cost = entries[height * width + q];
      const j = nonbasic[q];
      const gain = cost < 0 ? (value[j] < upper[j] ? -cost : 0) : value[j] > lower[j] ? cost : 0;
      if (gain <= steepest) continue;
      slot = q;
      steepest = gain;
    }
    if (slot < 0) return "optimal";
    const entering = nonbasic[slot];
    const direction = entries[height * width + slot] < 0 ? 1 : -1;
    let line = -1;
    let stop = direction > 0 ? upper[entering] : lower[entering];
    let room = direction * (stop - value[entering]);
    for (let p = 0; p < height; p++) {
      const rate = direction * entries[p * width + slot];
      if (rate <= LEAST_PIVOT && rate >= -LEAST_PIVOT) continue;
      const bound = rate > 0 ? upper[basic[p]] : lower[basic[p]];
      const ratio = (bound - value[basic[p]] + (rate > 0 ? 1e-12 : -1e-12)) / rate;
      if (ratio >= room) continue;
      line = p;
      stop = bound;
      room = ratio;
    }
    if (room === Infinity) return this.end("unbounded", slot, direction);
    if (line >= 0) this.pivot(line, slot, stop);
    else {
      this.move(value, slot, direction * room);
      value[entering] = stop;
    }
    return undefined;
  }

  private end(status: DenseStatus, witness: number, direction: number): DenseStatus {
    this.witness = witness;
    this.direction = direction;
    return status;
  }

  private move(point: Float64Array, slot: number, step: number): void {
    const { entries, basic, width, height } = this;
    point[this.nonbasic[slot]] += step;
    for (let p = 0; p < height; p++) point[basic[p]] += step * entries[p * width + slot];
  }

  /** The line's variable goes to `bound`, and changes places with the slot's. */
  private pivot(line: number, slot: number, bound: number): void {
    const { entries, basic, nonbasic, value, width, height } = this;
    const first = line * width;
    const pivot = entries[first + slot];
    const leaving = basic[line];
    this.move(value, slot, (bound - value[leaving]) / pivot);
    value[leaving] = bound;
    basic[line] = nonbasic[slot];
    nonbasic[slot] = leaving;
    entries[first + slot] = -1;
    for (let k = first; k < first + width; k++) entries[k] /= -pivot;
    for (let other = 0; other < (height + 2) * width; other += width) {
      const factor = entries[other + slot];
      if (factor === 0 || other === first) continue;
      entries[other + slot] = 0;
      addMultiple(entries, other, first, width, factor);
    }
    this.work += entries.length;
  }

  /** The columns of a point, after one step of iterative refinement. */
  private refined(point: Float64Array): Float64Array {
    const { nonbasic, width } = this;
    const correction = new Float64Array(point.length);
    for (let q = 0; q < width; q++) {
      const j = nonbasic[q];
      const error = j < width ? 0 : residual(this.problem.rows, j - width, point, -point[j]);
      if (error !== 0) this.move(correction, q, -error);
    }
    for (let j = 0; j < width; j++) correction[j] += point[j];
    return correction.slice(0, width);
  }

  /** Reads the rows' multipliers off a line, and refines them so that they match the costs of the basic columns. */
  private multipliers(byRow: Float64Array, line: number, sign: number, cost: Float64Array): Float64Array {
    const { entries, basic, nonbasic, width, height } = this;
    const slots: number[] = [];
    for (let q = 0; q < width; q++) {
      if (nonbasic[q] < width || entries[line * width + q] === 0) continue;
      slots.push(q);
      byRow[nonbasic[q] - width] = sign * entries[line * width + q];
    }
    const rough = byRow.slice();
    for (let p = 0; p < height; p++) {
      const error = basic[p] < width ? residual(this.problem.columns, basic[p], rough, -cost[basic[p]]) : 0;
      for (let k = 0; error !== 0 && k < slots.length; k++) {
        byRow[nonbasic[slots[k]] - width] -= error * entries[p * width + slots[k]];
      }
    }
    return byRow;
  }
}
