// A scaled relaxation in which only bounds limit a point. Each row has a variable for its activity, numbered after the
// columns, and each finite bound of a variable is a side.
import type { Int } from "../../model/int.js";
import { clamp, type Problem } from "../../model/problem.js";
import { typicalSize } from "../../model/typical-size.js";
import { type ScaledLp, scaleLp } from "../first-order/scaled-lp.js";

/** A bound beyond this is left out: its slack would drown all others. */
const FAR_BOUND = 1e9;
const LEAST_WIDTH = 1e-9;

export class BoundedForm {
  readonly lp: ScaledLp;
  /** By variable. A typical cost is 1, and stands for `costScale`. */
  readonly cost: Float64Array;
  costScale = 0.5;
  readonly isFixed: Uint8Array;
  readonly nearestZero: Float64Array;
  /** A side holds where its sign times its variable is at least its sign times its bound. */
  readonly sideVariable: Int32Array;
  readonly sideSign: Int8Array;
  readonly sideBound: Float64Array;
  sideCount = 0;

  constructor(problem: Problem) {
    const { variableCount, rowCount } = problem;
    const total = variableCount + rowCount;
    const lp = scaleLp(problem);
    this.lp = lp;
    this.cost = new Float64Array(total);
    this.isFixed = new Uint8Array(total);
    this.nearestZero = new Float64Array(total);
    this.sideVariable = new Int32Array(2 * total);
    this.sideSign = new Int8Array(2 * total);
    this.sideBound = new Float64Array(2 * total);
    for (let j = 0; j < variableCount; j++) this.bound(j, lp.lower[j], lp.upper[j]);
    for (let row = 0; row < rowCount; row++) this.bound(variableCount + row, lp.rowLower[row], lp.rowUpper[row]);
    this.costScale = typicalSize(lp.cost);
    for (let j = 0; j < variableCount; j++) this.cost[j] = lp.cost[j] / this.costScale;
  }

  private bound(variable: Int, lower: number, upper: number): void {
    this.nearestZero[variable] = clamp(0, lower, upper);
    if (upper - lower < LEAST_WIDTH) {
      this.isFixed[variable] = 1;
      return;
    }
    if (lower > -FAR_BOUND) this.addSide(variable, 1, lower);
    if (upper < FAR_BOUND) this.addSide(variable, -1, upper);
  }

  private addSide(variable: Int, sign: Int, bound: number): void {
    this.sideVariable[this.sideCount] = variable;
    this.sideSign[this.sideCount] = sign;
    this.sideBound[this.sideCount++] = bound;
  }
}
