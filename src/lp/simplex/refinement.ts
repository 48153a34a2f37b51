// One step of iterative refinement, with residuals summed with compensation: it turns 24.999999999999996 into 25.
import type { Int } from "../../model/int.js";
import type { SparseMatrix } from "../../model/problem.js";
import type { SparseVector } from "./sparse-vector.js";
import type { Tableau } from "./tableau.js";

export function residual(
  { start, index, value }: SparseMatrix,
  line: Int,
  vector: Float64Array,
  first: number,
): number {
  let sum = first;
  let lost = 0.0;
  for (let k = start[line]; k < start[line + 1]; k++) {
    const term = value[k] * vector[index[k]];
    const next = sum + term;
    lost += Math.abs(sum) > Math.abs(term) ? sum - next + term : term - next + sum;
    sum = next;
  }
  return sum + lost;
}

/** The solves drop what is tiny, so a residual is magnified on its way through them. Returns the divisor. */
function magnify({ value, index, count }: SparseVector): number {
  let largest = 0.0;
  for (let k = 0; k < count; k++) largest = Math.max(largest, Math.abs(value[index[k]]));
  for (let k = 0; k < count; k++) value[index[k]] /= largest;
  return largest;
}

export function refineValues(tableau: Tableau): void {
  const { value, basic, basicValue, pending, columnCount } = tableau;
  for (let position = 0; position < basic.length; position++) value[basic[position]] = basicValue[position];
  pending.clear();
  for (let row = 0; row < basic.length; row++) {
    const error = residual(tableau.rows, row, value, value[columnCount + row]);
    if (error !== 0) pending.add(row, error);
  }
  for (let position = 0; position < basic.length; position++) value[basic[position]] = 0;
  const size = magnify(pending);
  tableau.factor.solve(pending, false);
  for (let k = 0; k < pending.count; k++) basicValue[pending.index[k]] -= size * pending.value[pending.index[k]];
  pending.clear();
  tableau.ownWork += 2 * tableau.rows.index.length;
}

/** Of the multipliers in `inverseRow`: the duals, or else the inverse's row at `rayPosition`. */
export function refineMultipliers(tableau: Tableau, rayPosition = -1): void {
  const { inverseRow: multipliers, pending: errors, basic, columnCount } = tableau;
  tableau.applyPending();
  for (let position = 0; position < basic.length; position++) {
    const j = basic[position];
    const wanted = rayPosition < 0 ? tableau.trueCost[j] : position === rayPosition ? 1 : 0;
    const error =
      j < columnCount
        ? residual(tableau.columns, j, multipliers.value, -wanted)
        : multipliers.value[j - columnCount] - wanted;
    if (error !== 0) errors.add(position, error);
  }
  const size = magnify(errors);
  tableau.factor.solveTransposed(errors, false);
  for (let k = 0; k < errors.count; k++) multipliers.add(errors.index[k], -size * errors.value[errors.index[k]]);
  errors.clear();
  tableau.ownWork += tableau.rows.index.length;
}

/** Of `column`, which the basis times should give the column of this variable. */
export function refineColumn(tableau: Tableau, variable: Int): void {
  const { column, pending: errors, basic } = tableau;
  tableau.applyPending();
  tableau.addColumn(errors, variable, -1);
  for (let k = 0; k < column.count; k++)
    tableau.addColumn(errors, basic[column.index[k]], column.value[column.index[k]]);
  const size = magnify(errors);
  tableau.factor.solve(errors, false);
  for (let k = 0; k < errors.count; k++) column.add(errors.index[k], -size * errors.value[errors.index[k]]);
  errors.clear();
}
