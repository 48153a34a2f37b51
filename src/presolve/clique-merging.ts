// Grows each at-most-one row to a maximal clique, which replaces all such rows within it: many edge rows become a few
// strong ones. An exactly-one row stays as it is, and a literal that could join it must be false.

import { sortFirst } from "../model/indices.js";
import type { Int } from "../model/int.js";
import { sizeOf } from "../model/problem.js";
import { CliqueTable } from "./cliques.js";
import { AT_MOST_ONE, EXACTLY_ONE, PART_OF_ROW, valueFor, variableOf } from "./row-cliques.js";
import type { NewRow, Workspace } from "./workspace.js";

const FIRST_WORK = 300_000;
/** Merging goes on only while it pays: each entry that it saves earns this much more work. */
const WORK_PER_ENTRY = 300;
const MOST_PASSES = 10;
const MOST_FIXED_WORK = 15_000_000;

export function mergeCliques(space: Workspace): void {
  const table = new CliqueTable(space, space.tolerance + space.allowedError);
  space.work += table.work;
  table.work = 0;
  if (table.cliques.count < 2) return;
  const merger = new CliqueMerger(space, table);
  const { count, start, kind, row } = table.cliques;
  const mostWork = MOST_FIXED_WORK + MOST_PASSES * sizeOf(space);

  // Longer rows first, as they swallow shorter ones without growing.
  for (let pass = 0; pass < 2; pass++) {
    const isLong = pass === 0;
    for (let clique = 0; clique < count; clique++) {
      if (table.work > Math.min(mostWork, (isLong ? 1 : 2) * FIRST_WORK + WORK_PER_ENTRY * merger.saved)) break;
      if (start[clique + 1] - start[clique] > 2 !== isLong) continue;
      if (kind[clique] !== PART_OF_ROW && !space.isDropped(row[clique])) merger.grow(clique);
    }
  }
  space.work += table.work;
  if (merger.added.length > 0 && !space.isInfeasible) space.addRows(merger.added);
}

class CliqueMerger {
  readonly added: NewRow[] = [];
  /** Entries, net. */
  saved = 0.0;
  /** Per literal, the at-most-one rows that still hold it: growing towards those swallows the most. */
  private readonly rowsLeft: Float64Array;
  /** A copy of the table's memberships, from which all but the standing at-most-one rows are weeded as they are met. */
  private readonly memberships: Int32Array;
  private readonly membershipsEnd: Int32Array;
  /** Per standing at-most-one row, its literals that are not in the clique being grown; 0 for any other clique. */
  private readonly missing: Int32Array;

  constructor(
    private readonly space: Workspace,
    private readonly table: CliqueTable,
  ) {
    const { count, start, literals, kind } = table.cliques;
    this.rowsLeft = new Float64Array(table.found.length);
    this.memberships = table.memberships.slice();
    this.membershipsEnd = table.firstMembership.slice(1);
    this.missing = new Int32Array(count);
    for (let clique = 0; clique < count; clique++) {
      if (kind[clique] !== AT_MOST_ONE) continue;
      this.missing[clique] = start[clique + 1] - start[clique];
      for (let k = start[clique]; k < start[clique + 1]; k++) this.rowsLeft[literals[k]]++;
    }
  }

  grow(clique: Int): void {
    const { space, table } = this;
    const { start, literals, kind, row } = table.cliques;
    const ownSize = start[clique + 1] - start[clique];
    for (let k = 0; k < ownSize; k++) table.found[k] = literals[start[clique] + k];
    const size = table.extend(ownSize, this.rowsLeft);
    const swallowed = this.findSwallowed(clique, size);
    if (kind[clique] === EXACTLY_ONE) {
      for (let k = ownSize; k < size; k++) this.makeFalse(table.found[k]);
    } else if (size > ownSize) {
      swallowed.push(clique);
      let entries = 0;
      for (let k = 0; k < swallowed.length; k++) entries += start[swallowed[k] + 1] - start[swallowed[k]];
      if (entries < size) return;
      this.added.push(rowOfClique(table.found.slice(0, size)));
      this.saved -= size;
    }
    for (let at = 0; at < swallowed.length; at++) {
      const other = swallowed[at];
      space.dropRow(row[other]);
      this.missing[other] = 0;
      this.saved += start[other + 1] - start[other];
      for (let k = start[other]; k < start[other + 1]; k++) this.rowsLeft[literals[k]]--;
    }
  }

  /** The other at-most-one rows whose literals are all among the first `size` that the table found. */
  private findSwallowed(clique: Int, size: Int): Int[] {
    const { table, missing, memberships, membershipsEnd } = this;
    const { firstMembership: first, found } = table;
    const swallowed: Int[] = [];
    for (let k = 0; k < size; k++) {
      let end = first[found[k]];
      for (let at = end, last = membershipsEnd[found[k]]; at < last; at++) {
        const other = memberships[at];
        if (missing[other] === 0) continue;
        memberships[end++] = other;
        if (--missing[other] === 0 && other !== clique) swallowed.push(other);
      }
      membershipsEnd[found[k]] = end;
      table.work += 2 * (end - first[found[k]]);
    }
    for (let k = 0; k < size; k++) {
      for (let at = first[found[k]], last = membershipsEnd[found[k]]; at < last; at++) missing[memberships[at]]++;
    }
    return swallowed;
  }

  private makeFalse(literal: Int): void {
    const { space } = this;
    const j = variableOf(literal);
    if (space.isOpen(j)) {
      space.fix(j, 1 - valueFor(literal));
      this.saved += space.columnLength(j);
    } else if (space.lower[j] === valueFor(literal)) space.isInfeasible = true;
  }
}

function rowOfClique(literals: Int32Array): NewRow {
  const index: Int[] = [];
  const value: number[] = [];
  let upper = 1;
  sortFirst(literals, literals.length);
  for (let k = 0; k < literals.length; k++) {
    index.push(variableOf(literals[k]));
    value.push(valueFor(literals[k]) ? 1 : -1);
    upper -= 1 - valueFor(literals[k]);
  }
  return { index, value, lower: -Infinity, upper };
}
