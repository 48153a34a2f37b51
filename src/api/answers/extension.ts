// A problem with more variables and rows after its own, and the way to carry a point over to it.
import type { Problem } from "../../model/problem.js";
import { ProblemBuilder } from "../../model/problem-builder.js";

export type Term = readonly [variable: number, coefficient: number];

export interface Extended {
  readonly problem: Problem;
  /** From a point of the model, a new point with a fitting value for each added variable. NaN is unknown. */
  extend(values: Float64Array): Float64Array;
}

export function unextended(problem: Problem): Extended {
  return { problem, extend: (values) => values.slice() };
}

/** Starts as a copy of `base` with no costs. */
export class Extension {
  readonly builder = new ProblemBuilder();
  private readonly fits: ((values: Float64Array) => number)[] = [];

  constructor(private readonly base: Extended) {
    const { builder } = this;
    const { variableCount, rowCount, lower, upper, isInteger, rowLower, rowUpper, rows, logic } = base.problem;
    for (let j = 0; j < variableCount; j++) builder.addVariable(lower[j], upper[j], 0, isInteger[j] === 1);
    for (let row = 0; row < rowCount; row++) {
      builder.addRow(rowLower[row], rowUpper[row]);
      for (let k = rows.start[row]; k < rows.start[row + 1]; k++) builder.addEntry(row, rows.index[k], rows.value[k]);
    }
    builder.logic.copyFrom(logic);
  }

  /** Its lower bound is 0. `fit` gives its value at a point of the model. */
  addVariable(upper: number, cost: number, isInteger: boolean, fit: (values: Float64Array) => number): number {
    this.fits.push(fit);
    return this.builder.addVariable(0, upper, cost, isInteger);
  }

  addRow(lower: number, upper: number, terms: Iterable<Term>): number {
    const row = this.builder.addRow(lower, upper);
    for (const [variable, coefficient] of terms) this.builder.addEntry(row, variable, coefficient);
    return row;
  }

  build(): Extended {
    const { base, fits } = this;
    const problem = this.builder.build();
    const extend = (values: Float64Array): Float64Array => {
      const extended = new Float64Array(problem.variableCount);
      extended.set(base.extend(values));
      for (let k = 0; k < fits.length; k++) extended[base.problem.variableCount + k] = fits[k](values);
      return extended;
    };
    return { problem, extend };
  }
}
