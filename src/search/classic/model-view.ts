// The model as callbacks see it: sides numbered as classic rows, with row 0 the objective.

import type { Names } from "../../model/frozen-model.js";
import { indicesWhere } from "../../model/indices.js";
import type { ClassicModel, ColumnTerms, RowTerms, VariableKind } from "./contexts.js";
import { type Form, signOf } from "./form.js";

export interface ModelNames {
  readonly variableNames?: Names;
  readonly rowNames?: Names;
}

export function checkIndex(index: number, count: number, what: string): number {
  if (Number.isInteger(index) && index >= 0 && index < count) return index;
  throw new RangeError(`${what} ${String(index)} is not a whole number from 0 to ${count - 1}`);
}

export class RowNumbering {
  readonly rowCount: number;
  private readonly sideOfRow: Int32Array;
  /** 0 for a side that is no row. */
  readonly rowOfSide: Int32Array;

  constructor(form: Form) {
    const modelRows = form.problem.rowCount;
    const hasSide = (side: number): boolean => form.rhs(side) < Infinity;
    const twoSided = indicesWhere(modelRows, (row) => hasSide(2 * row) && hasSide(2 * row + 1) && !form.isUnsplit[row]);
    this.rowCount = 1 + modelRows + twoSided.length;
    this.sideOfRow = new Int32Array(this.rowCount);
    this.rowOfSide = new Int32Array(2 * modelRows);
    for (let row = 0; row < modelRows; row++) {
      this.sideOfRow[1 + row] = 2 * row + +(!hasSide(2 * row) && hasSide(2 * row + 1));
    }
    for (const [k, row] of twoSided.entries()) this.sideOfRow[1 + modelRows + k] = 2 * row + 1;
    for (let row = 1; row < this.rowCount; row++) this.rowOfSide[this.sideOfRow[row]] = row;
  }

  /** For any row but 0. Throws when there is no such row. */
  sideOf(row: number): number {
    return this.sideOfRow[checkIndex(row, this.rowCount, "row")];
  }
}

export function viewModel(form: Form, numbering: RowNumbering, { variableNames, rowNames }: ModelNames): ClassicModel {
  const { variableCount, cost, isInteger, rows, columns } = form.problem;
  const checked = (variable: number): number => checkIndex(variable, variableCount, "variable");
  const frozenList = (indices: Int32Array): readonly number[] => Object.freeze(Array.from(indices));
  const objectiveVariables = frozenList(indicesWhere(variableCount, (j) => cost[j] !== 0));

  return Object.freeze({
    variableCount,
    rowCount: numbering.rowCount,
    objectiveVariables,
    binaryVariables: frozenList(form.binaries),
    nonFixedVariables: frozenList(form.nonFixed),
    variableName: (j: number) => variableNames?.nameAt(checked(j)) ?? `x${checked(j)}`,
    variableIndex: (name: string) => variableNames?.indexOf(name) ?? -1,
    lower: (j: number) => form.lower[checked(j)],
    upper: (j: number) => form.upper[checked(j)],
    cost: (j: number) => cost[checked(j)] + 0,
    isEquality: (row: number) => row !== 0 && form.isUnsplit[numbering.sideOf(row) >> 1] === 1,

    kind(j: number): VariableKind {
      if (form.lower[checked(j)] === form.upper[j]) return "fixed";
      if (form.isBinary(j)) return "binary";
      return isInteger[j] ? "integer" : "continuous";
    },

    rowName(row: number): string {
      if (row === 0) return "objective";
      const modelRow = numbering.sideOf(row) >> 1;
      return rowNames?.nameAt(modelRow) ?? `r${modelRow}`;
    },

    column(j: number): ColumnTerms {
      const terms = cost[checked(j)] === 0 ? { rows: [], coefficients: [] } : { rows: [0], coefficients: [cost[j]] };
      for (let k = columns.start[j]; k < columns.start[j + 1]; k++) {
        for (let side = 2 * columns.index[k]; side <= 2 * columns.index[k] + 1; side++) {
          if (numbering.rowOfSide[side] === 0) continue;
          terms.rows.push(numbering.rowOfSide[side]);
          terms.coefficients.push(signOf(side) * columns.value[k]);
        }
      }
      return terms;
    },

    row(row: number): RowTerms {
      if (row === 0) return { variables: objectiveVariables, coefficients: objectiveVariables.map((j) => cost[j]) };
      const side = numbering.sideOf(row);
      const terms = { variables: [] as number[], coefficients: [] as number[] };
      for (let k = rows.start[side >> 1]; k < rows.start[(side >> 1) + 1]; k++) {
        terms.variables.push(rows.index[k]);
        terms.coefficients.push(signOf(side) * rows.value[k]);
      }
      return terms;
    },
  });
}
