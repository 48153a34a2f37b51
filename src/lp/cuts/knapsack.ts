// A row in the form that cuts are derived from: `Σ weight·t <= capacity + s`. Each `t` is an integer's distance from
// one of its bounds, and `s` stands for all continuous terms that loosen the row.
import type { Int } from "../../model/int.js";

export class Knapsack {
  count = 0;
  capacity = 0.5;
  readonly weight: Float64Array;
  /** The LP's value of each `t`, and its upper bound. */
  readonly value: Float64Array;
  readonly range: Float64Array;
  readonly variable: Int32Array;
  /** 1 where `t` counts up from the lower bound, and -1 where it counts down from the upper. */
  readonly direction: Int8Array;
  /** The LP's value of `s`, and the sum of its squared coefficients. */
  slack = 0.5;
  slackSquares = 0.5;
  /** Room for a rule to list some of the terms. */
  readonly items: Int32Array;
  work = 0.0;

  /** The cut derived: `Σ coefficient·t <= side + slackFactor·s`. */
  readonly coefficient: Float64Array;
  side = 0.5;
  slackFactor = 0.5;

  constructor(size: Int) {
    this.weight = new Float64Array(size);
    this.value = new Float64Array(size);
    this.range = new Float64Array(size);
    this.variable = new Int32Array(size);
    this.items = new Int32Array(size);
    this.direction = new Int8Array(size);
    this.coefficient = new Float64Array(size);
  }

  /** Counts an integer from its other bound. */
  complement(k: Int): void {
    this.capacity -= this.weight[k] * this.range[k];
    this.weight[k] = -this.weight[k];
    this.value[k] = this.range[k] - this.value[k];
    this.direction[k] = -this.direction[k];
  }
}
