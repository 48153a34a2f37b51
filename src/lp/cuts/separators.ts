// Where cuts are sought: in rows of the tableau, in paths of rows joined by continuous variables, and in cliques.

import { sortedIndices, sortFirst } from "../../model/indices.js";
import type { Int } from "../../model/int.js";
import type { CliqueTable } from "../../presolve/cliques.js";
import { valueFor, variableOf } from "../../presolve/row-cliques.js";
import type { Tableau } from "../simplex/tableau.js";
import type { CutBuilder } from "./cut-builder.js";
import type { CutList } from "./cut-list.js";

const MOST_TABLEAU_ROWS = 150;
const MOST_PATH_ROWS = 6;
const LEAST_CLIQUE_VIOLATION = 0.02;
const TIGHT = 1e-6;

/** Gomory's cuts, from the most fractional basic integers whose rows are short. */
export function separateTableauRows(builder: CutBuilder, tableau: Tableau, workLimit: number): void {
  const { value, isInteger } = builder.point;
  const { basic, weight, inverseRow, rowFactor, columnFactor, columnCount } = tableau;
  const positions = new Int32Array(basic.length);
  const keys = new Float64Array(basic.length);
  let count = 0;
  for (let position = 0; position < basic.length; position++) {
    const j = basic[position];
    const fraction = Math.abs(value[j] - Math.round(value[j]));
    if (!isInteger[j] || fraction <= 0.01) continue;
    positions[count] = position;
    keys[count++] = (-fraction * (1 - fraction)) / weight[j];
  }
  const ranked = sortedIndices(keys.slice(0, count));
  for (let rank = 0; rank < Math.min(count, MOST_TABLEAU_ROWS) && builder.work <= workLimit; rank++) {
    const position = positions[ranked[rank]];
    tableau.computeInverseRow(position);
    const j = basic[position];
    const unscaling = j < columnCount ? columnFactor[j] : 1 / rowFactor[j - columnCount];
    builder.sum.clear();
    for (let k = 0; k < inverseRow.count; k++) {
      const row = inverseRow.index[k];
      const entry = inverseRow.value[row];
      if (Math.abs(entry) > 1e-10) builder.addRow(row, entry * rowFactor[row] * unscaling);
    }
    builder.separate(true);
  }
}

/** From each tight row of the problem itself, adding rows that cancel a continuous variable far from its bounds. */
export function separatePaths(builder: CutBuilder, rowCount: Int, first: Int, workLimit: number): void {
  const { point } = builder;
  const { variableCount } = point.problem;
  for (let step = 0; step < 2 * rowCount && builder.work < workLimit; step++) {
    const row = (first + step) % rowCount;
    const isTight = point.distance(variableCount + row) <= TIGHT;
    if (point.isBoundRow[row] || isTight !== step < rowCount) continue;
    builder.sum.clear();
    builder.addRow(row, 1);
    const mostRows = isTight ? MOST_PATH_ROWS : 1;
    for (let length = 1; !builder.separate(true) && length < mostRows && extendPath(builder, rowCount); ) length++;
  }
}

function extendPath(builder: CutBuilder, rowCount: Int): boolean {
  const { point, sum } = builder;
  const { variableCount, columns, rows } = point.problem;
  let farthest = TIGHT;
  let chosenEntry = -1;
  let chosen = -1;
  for (let k = 0; k < sum.count; k++) {
    const j = sum.index[k];
    if (j >= variableCount || point.isInteger[j] || Math.abs(sum.value[j]) < 1e-9 || point.distance(j) <= farthest)
      continue;
    let shortest = Infinity;
    for (let entry = columns.start[j]; entry < columns.start[j + 1]; entry++) {
      const row = columns.index[entry];
      const length = rows.start[row + 1] - rows.start[row];
      const ratio = Math.abs(sum.value[j] / columns.value[entry]);
      if (row >= rowCount || length >= shortest || point.isBoundRow[row] || sum.value[variableCount + row] !== 0)
        continue;
      if (point.distance(variableCount + row) > TIGHT || ratio > 1e4 || ratio < 1e-4) continue;
      shortest = length;
      farthest = point.distance(j);
      chosen = j;
      chosenEntry = entry;
    }
  }
  if (chosen >= 0) builder.addRow(columns.index[chosenEntry], -sum.value[chosen] / columns.value[chosenEntry]);
  return chosen >= 0;
}

/** At most one literal of a clique is true. */
export function separateCliques(cliques: CliqueTable, values: Float64Array, workBudget: number, found: CutList): void {
  const violated = cliques.findViolated(values, LEAST_CLIQUE_VIOLATION, workBudget);
  for (let clique = 0; clique < violated.length; clique++) {
    const literals = violated[clique];
    sortFirst(literals, literals.length);
    let side = 1;
    let isRepeating = false;
    for (let k = 0; k < literals.length; k++) {
      isRepeating ||= k > 0 && variableOf(literals[k]) === variableOf(literals[k - 1]);
      found.addTerm(variableOf(literals[k]), valueFor(literals[k]) ? 1 : -1);
      side -= 1 - valueFor(literals[k]);
    }
    if (isRepeating) found.truncate(found.count);
    else found.close(side);
  }
}
