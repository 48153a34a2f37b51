// Groups: the rows that make exactly one of their binaries 1.
import { indicesWhere } from "../model/indices.js";
import { isEquality, type NormalForm } from "./normal-form.js";

export interface Groups {
  /** Of the normal form. The members of a group are the entries of its row, each with coefficient 1. */
  readonly rows: Int32Array;
  /** How many groups each variable is in, counted up to 255. */
  readonly memberships: Uint8Array;
}

export function findGroups(form: NormalForm): Groups {
  const { start, index, value } = form.rows;
  const memberships = new Uint8Array(form.variableCount);
  const rows = indicesWhere(form.rowCount, (row) => {
    if (!isEquality(form, row) || form.rowUpper[row] !== 1) return false;
    for (let k = start[row]; k < start[row + 1]; k++) if (value[k] !== 1 || !form.isBinary[index[k]]) return false;
    return true;
  });
  for (const row of rows) {
    for (let k = start[row]; k < start[row + 1]; k++) if (memberships[index[k]] < 255) memberships[index[k]]++;
  }
  return { rows, memberships };
}
