// How the variables that presolve removed get their values back. Plain data, so that it can be sent to workers.
import { clamp, type SparseMatrix } from "../model/problem.js";

/** Per definition: the variable, its coefficient, the row's two sides, its two bounds, and 1 for an integer. */
export const DEFINITION_FIELDS = 7;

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

/** Maps a point of the presolved problem to the original one, with the same objective. */
export function postsolve({ kept, base, definitions, terms }: Undo, reduced: Float64Array): Float64Array {
  const values = base.slice();
  for (let j = 0; j < kept.length; j++) values[kept[j]] = reduced[j];
  for (let step = terms.start.length - 2; step >= 0; step--) {
    let rest = 0;
    for (let k = terms.start[step]; k < terms.start[step + 1]; k++) rest += terms.value[k] * values[terms.index[k]];
    const at = step * DEFINITION_FIELDS;
    const variable = definitions[at];
    const coefficient = definitions[at + 1];
    let least = (definitions[at + (coefficient > 0 ? 2 : 3)] - rest) / coefficient;
    let most = (definitions[at + (coefficient > 0 ? 3 : 2)] - rest) / coefficient;
    if (definitions[at + 6]) {
      least = Math.ceil(least - 1e-7);
      most = Math.floor(most + 1e-7);
    }
    values[variable] = clamp(clamp(values[variable], least, most), definitions[at + 4], definitions[at + 5]);
  }
  return values;
}
