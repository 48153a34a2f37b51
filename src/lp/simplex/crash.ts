// A first basis at a known point. The variables between their bounds are basic as far as they are independent, and the
// others of them stay where they are, so that the basic solution is the point itself.
import type { Int } from "../../model/int.js";
import { AT_LOWER, AT_UPPER, BASIC, FREE, type Tableau } from "./tableau.js";

const NEAR = 1e-9;

/** Leaves the basis factored. `values` is in the problem's own units. */
export function crash(tableau: Tableau, values: Float64Array): void {
  const { state, value, basic, columnCount, columnFactor, rows } = tableau;
  for (let j = 0; j < columnCount; j++) placeAt(tableau, j, values[j] / columnFactor[j]);
  for (let row = 0; row < basic.length; row++) {
    let activity = 0.0;
    for (let k = rows.start[row]; k < rows.start[row + 1]; k++) activity += rows.value[k] * value[rows.index[k]];
    placeAt(tableau, columnCount + row, -activity);
  }
  let count = 0;
  for (let j = state.length - 1; j >= 0 && count < basic.length; j--) if (state[j] === FREE) basic[count++] = j;
  tableau.factor.factor(basic, count);
  for (let position = 0; position < basic.length; position++) {
    state[basic[position]] = BASIC;
    value[basic[position]] = 0;
  }
  tableau.loadBasicBounds();
  tableau.computePrimal();
  tableau.ownWork += rows.index.length + 3 * state.length;
}

function placeAt(tableau: Tableau, j: Int, value: number): void {
  const margin = NEAR * (1 + Math.abs(value));
  const isAtLower = value <= tableau.lower[j] + margin;
  if (isAtLower || value >= tableau.upper[j] - margin) tableau.place(j, isAtLower ? AT_LOWER : AT_UPPER);
  else {
    tableau.state[j] = FREE;
    tableau.value[j] = value;
  }
}
