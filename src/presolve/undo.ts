// How the variables that presolve removed get their values back. Plain data, so that it can be sent to workers.
import type { Int } from "../model/int.js";
import { clamp, emptyMatrix, type Problem, type SparseMatrix } from "../model/problem.js";
import { AccurateSum } from "./round-off.js";

/** Per definition: the variable, its coefficient, the row's two sides, its two bounds, and 1 for an integer. */
const DEFINITION_FIELDS = 7;

export interface Undo {
  /** The original index of each variable that was kept. */
  readonly kept: Int32Array;
  /** Over the original variables: the value of a fixed one, and the first guess for a defined one. */
  readonly base: Float64Array;
  /** In the order of removal. Each moves its variable by the least that satisfies a row as it then stood. */
  readonly definitions: Float64Array;
  /** The other terms of each definition's row. */
  readonly terms: SparseMatrix;
}

/** An `Undo` while it is being written. */
export class UndoLog {
  readonly base: Float64Array;
  private readonly definitions: number[] = [];
  private readonly termStart: Int[] = [0];
  private readonly termIndex: Int[] = [];
  private readonly termValue: number[] = [];

  constructor(variableCount: Int) {
    this.base = new Float64Array(variableCount);
  }

  addTerm(variable: Int, coefficient: number): void {
    this.termIndex.push(variable);
    this.termValue.push(coefficient);
  }

  /** The variable, within its present bounds, will keep its term and those added since the last call between two sides. */
  define({ lower, upper, isInteger }: Problem, j: Int, coefficient: number, least: number, most: number): void {
    this.termStart.push(this.termIndex.length);
    const fields: number[] = [j, coefficient, least, most, lower[j], upper[j], isInteger[j]];
    for (let k = 0; k < DEFINITION_FIELDS; k++) this.definitions.push(fields[k]);
    this.base[j] = clamp(0, lower[j], upper[j]);
  }

  defineByRow(problem: Problem, variable: Int, row: Int): void {
    const { start, index, value } = problem.rows;
    let coefficient = 0.0;
    for (let k = start[row]; k < start[row + 1]; k++) {
      if (index[k] === variable) coefficient = value[k];
      else this.addTerm(index[k], value[k]);
    }
    this.define(problem, variable, coefficient, problem.rowLower[row], problem.rowUpper[row]);
  }

  finish(kept: Int32Array): Undo {
    const { termStart, termIndex, termValue } = this;
    const terms = emptyMatrix(termStart.length - 1, termIndex.length);
    const definitions = new Float64Array(this.definitions.length);
    for (let k = 0; k < termStart.length; k++) terms.start[k] = termStart[k];
    for (let k = 0; k < termIndex.length; k++) {
      terms.index[k] = termIndex[k];
      terms.value[k] = termValue[k];
    }
    for (let k = 0; k < definitions.length; k++) definitions[k] = this.definitions[k];
    return { kept, base: this.base, definitions, terms };
  }
}

/** Restates the undo of a part of a problem for the whole. It takes over `undo`, and `values` for all else. */
export function embedUndo(undo: Undo, variables: Int32Array, values: Float64Array): Undo {
  const { kept, base, definitions, terms } = undo;
  for (let j = 0; j < variables.length; j++) values[variables[j]] = base[j];
  for (let j = 0; j < kept.length; j++) kept[j] = variables[kept[j]];
  for (let at = 0; at < definitions.length; at += DEFINITION_FIELDS) definitions[at] = variables[definitions[at] | 0];
  for (let k = 0; k < terms.index.length; k++) terms.index[k] = variables[terms.index[k]];
  return { kept, base: values, definitions, terms };
}

const sum = new AccurateSum();

/** What a side leaves for the defined variable's term. */
function restOfSide(side: number, { start, index, value }: SparseMatrix, step: number, values: Float64Array): number {
  if (!Number.isFinite(side)) return side;
  sum.start(side);
  for (let k = start[step]; k < start[step + 1]; k++) sum.add(-value[k], values[index[k]]);
  return sum.value;
}

/** The kept variables' values at a point of the original problem. One that stands for merged columns gets their sum. */
export function keptValues({ kept, definitions, terms }: Undo, original: Float64Array): Float64Array {
  let values = original;
  for (let step = 0; step < terms.start.length - 1; step++) {
    const variable = definitions[step * DEFINITION_FIELDS];
    const first = terms.start[step];
    // Only a merge defines a variable by itself, and its second term is the other column.
    if (first === terms.start[step + 1] || terms.index[first] !== variable) continue;
    if (values === original) values = original.slice();
    values[variable] += terms.value[first + 1] * values[terms.index[first + 1]];
  }
  const picked = new Float64Array(kept.length);
  for (let j = 0; j < kept.length; j++) picked[j] = values[kept[j]];
  return picked;
}

/** Maps a point of the presolved problem to the original one, with the same objective. */
export function postsolve({ kept, base, definitions, terms }: Undo, reduced: Float64Array): Float64Array {
  const values = base.slice();
  for (let j = 0; j < kept.length; j++) values[kept[j]] = reduced[j];
  for (let step = terms.start.length - 2; step >= 0; step--) {
    const at = step * DEFINITION_FIELDS;
    const variable = definitions[at];
    const coefficient = definitions[at + 1];
    const below = restOfSide(definitions[at + 2], terms, step, values);
    const above =
      definitions[at + 2] === definitions[at + 3] ? below : restOfSide(definitions[at + 3], terms, step, values);
    let least = (coefficient > 0 ? below : above) / coefficient + 0;
    let most = (coefficient > 0 ? above : below) / coefficient + 0;
    if (definitions[at + 6]) {
      least = Math.ceil(least - 1e-7);
      most = Math.floor(most + 1e-7);
    }
    values[variable] = clamp(clamp(values[variable], least, most), definitions[at + 4], definitions[at + 5]);
  }
  return values;
}
