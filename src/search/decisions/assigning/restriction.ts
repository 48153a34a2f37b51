// An assignment with its switches and levels held at given values. What is left is small and plain: the options that
// are still allowed, conflicts between pairs of them, and loads that must stay within capacities.
import { grown } from "../../../model/grow.js";
import { type SparseMatrix, transpose } from "../../../model/problem.js";
import { type Assignment, HARD, SETTLED } from "../../../structure/assignment.js";
import { lengthOf } from "../../../structure/choices.js";
import { isEquality, type NormalForm } from "../../../structure/normal-form.js";
import { PairList } from "../../../structure/pairs.js";
import { type Buckets, bucketsOf } from "../../../structure/partition.js";
import { SLACK } from "../ledger.js";
import { activitiesOf } from "./stepped-search.js";

/** An at-most-one row up to this long becomes conflicts, whose scores are cached. */
const LONGEST_CLIQUE = 8;

export interface Restriction {
  /** The allowed options, by group. No group is without one. */
  readonly allowed: Buckets;
  readonly isAllowed: Uint8Array;
  readonly conflicts: SparseMatrix;
  /** The options in each load row, and the load rows of each option. */
  readonly rows: SparseMatrix;
  readonly columns: SparseMatrix;
  readonly capacities: Float64Array;
  readonly prices: Float64Array;
  /** By option: its longest load row that has no other option of its group, or -1. It is the option's bin or agent. */
  readonly homeOf: Int32Array;
}

/**
 * `held` has the switches and levels, and slacks at their cheap ends. Of the options it has none chosen, but for
 * `pinned` ones, which stay as it has them. Undefined if nothing fits.
 */
export function restrict(
  form: NormalForm,
  assignment: Assignment,
  held: Float64Array,
  pinned: ArrayLike<number>,
): Restriction | undefined {
  const { variables } = assignment.choices;
  const rooms = activitiesOf(form, held);
  for (let row = 0; row < rooms.length; row++) rooms[row] = form.rowUpper[row] - rooms[row];
  const compiler = new Compiler(form, assignment, rooms);
  for (let k = 0; k < pinned.length; k++) compiler.pin(pinned[k], held[pinned[k]]);
  if (!compiler.banOptions()) return undefined;
  const { isAllowed } = compiler;
  const allowed = byGroup(assignment, isAllowed);
  if (!allowed) return undefined;
  compiler.sortRows();
  const rows = { start: Int32Array.from(compiler.start), index: compiler.index, value: compiler.value };
  const homeOf = new Int32Array(variables.length).fill(-1);
  for (const row of compiler.homes) {
    for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
      const option = rows.index[k];
      if (homeOf[option] < 0 || lengthOf(rows, row) > lengthOf(rows, homeOf[option])) homeOf[option] = row;
    }
  }
  return {
    allowed,
    isAllowed,
    conflicts: compiler.conflicts.toMatrix(variables.length),
    rows,
    columns: transpose(rows, variables.length),
    capacities: Float64Array.from(compiler.capacities),
    prices: Float64Array.from(compiler.prices),
    homeOf,
  };
}

/** The same with more switches closed, where closing them does nothing but ban their options. Far quicker. */
export function narrow(wide: Restriction, assignment: Assignment, held: Float64Array): Restriction | undefined {
  const { switches, switchOf, openValues } = assignment;
  const isOpen = (place: number): boolean => place < 0 || held[switches[place]] === openValues[switches[place]];
  const isAllowed = wide.isAllowed.map((flag, option) => (isOpen(switchOf[option]) ? flag : 0));
  const allowed = byGroup(assignment, isAllowed);
  const { start, index } = wide.conflicts;
  return (
    allowed && {
      ...wide,
      allowed,
      isAllowed,
      conflicts: { start, index, value: new Float64Array(index.length).fill(1) },
    }
  );
}

function byGroup({ choices: { groupOf, groupCount } }: Assignment, isAllowed: Uint8Array): Buckets | undefined {
  const allowed = bucketsOf(
    groupOf.map((group, option) => (isAllowed[option] ? group : -1)),
    groupCount,
  );
  for (let group = 0; group < groupCount; group++) if (lengthOf(allowed, group) === 0) return undefined;
  return allowed;
}

class Compiler {
  readonly isAllowed: Uint8Array;
  readonly conflicts = new PairList();
  readonly start = [0];
  index = new Int32Array(16);
  value = new Float64Array(16);
  readonly capacities: number[] = [];
  readonly prices: number[] = [];
  readonly homes: number[] = [];
  /** Without the pinned options. */
  private readonly optionOf: Int32Array;
  /** By group: the last row that had it, and its largest coefficient there. */
  private readonly lastRow: Int32Array;
  private readonly largest: Float64Array;

  constructor(
    private readonly form: NormalForm,
    private readonly assignment: Assignment,
    private readonly rooms: Float64Array,
  ) {
    const { variables, groupCount, optionOf } = assignment.choices;
    this.isAllowed = new Uint8Array(variables.length).fill(1);
    this.optionOf = optionOf.slice();
    this.lastRow = new Int32Array(groupCount).fill(-1);
    this.largest = new Float64Array(groupCount);
  }

  pin(variable: number, value: number): void {
    const { start, groupOf, signs } = this.assignment.choices;
    const option = this.optionOf[variable];
    if (option < 0) return;
    const isChosen = value > 0 === signs[option] > 0;
    if (isChosen) this.isAllowed.fill(0, start[groupOf[option]], start[groupOf[option] + 1]);
    this.isAllowed[option] = isChosen ? 1 : 0;
    this.optionOf[variable] = -1;
  }

  /** Bans the options that alone break a row. False if a row is broken whatever is chosen. */
  banOptions(): boolean {
    const { form, isAllowed, rooms, optionOf } = this;
    const { start, index, value } = form.rows;
    const { prices, choices } = this.assignment;
    const { signs } = choices;
    for (let row = 0; row < form.rowCount; row++) {
      if (prices[row] !== HARD) continue;
      let room = rooms[row] + SLACK;
      let largest = 0;
      for (let k = start[row]; k < start[row + 1]; k++) {
        const option = optionOf[index[k]];
        if (option < 0) continue;
        const load = value[k] * signs[option];
        if (load < 0) room -= load;
        else if (load > largest) largest = load;
      }
      if (room < 0) return false;
      for (let k = start[row]; largest > room && k < start[row + 1]; k++) {
        const option = optionOf[index[k]];
        if (option >= 0 && value[k] * signs[option] > room) isAllowed[option] = 0;
      }
    }
    return true;
  }

  sortRows(): void {
    const { form, rooms } = this;
    for (let row = 0; row < form.rowCount; row++) {
      if (this.assignment.prices[row] === SETTLED) continue;
      this.addSide(row, 1, rooms[row]);
      if (isEquality(form, row)) this.addSide(row, -1, -rooms[row]);
    }
  }

  /** Drops a side that cannot be broken, makes conflicts of a short clique, and keeps the rest as load rows. */
  private addSide(row: number, sign: number, room: number): void {
    const { rows } = this.form;
    const { signs, groupOf } = this.assignment.choices;
    const { lastRow, largest, isAllowed, optionOf } = this;
    const first = this.start[this.start.length - 1];
    if (first + lengthOf(rows, row) > this.index.length) {
      this.index = grown(this.index, first + lengthOf(rows, row));
      this.value = grown(this.value, this.index.length);
    }
    const { index, value } = this;
    const stamp = 2 * row + (sign > 0 ? 0 : 1);
    let end = first;
    let most = 0;
    let least = Infinity;
    let heaviest = 0;
    let isHome = true;
    for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
      const option = optionOf[rows.index[k]];
      if (option < 0 || !isAllowed[option]) continue;
      const load = sign * rows.value[k] * signs[option];
      const group = groupOf[option];
      if (lastRow[group] === stamp) isHome = false;
      else largest[group] = 0;
      lastRow[group] = stamp;
      if (load > largest[group]) {
        most += load - largest[group];
        largest[group] = load;
      }
      if (load < least) least = load;
      if (load > heaviest) heaviest = load;
      index[end] = option;
      value[end++] = load;
    }
    if (most <= room + SLACK) return;
    const price = this.assignment.prices[row];
    if (price === HARD && heaviest <= room + SLACK && 2 * least > room + SLACK && end - first <= LONGEST_CLIQUE) {
      for (let k = first; k < end; k++) {
        for (let other = first; other < k; other++) {
          if (groupOf[index[k]] !== groupOf[index[other]]) this.conflicts.add(index[k], index[other], 1);
        }
      }
      return;
    }
    if (isHome && least > 0 && price === HARD) this.homes.push(this.capacities.length);
    this.start.push(end);
    this.capacities.push(room + SLACK / 2);
    this.prices.push(price);
  }
}
