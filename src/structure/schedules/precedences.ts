// Reads rows as precedences between times. A time that only follows another, as an end follows a start, is replaced
// by that other, so that each operation has one time however many the model gives it.
import type { Pausing } from "../../model/pausing.js";
import { isEquality, type NormalForm } from "../normal-form.js";

/** Stands for time zero, in place of a variable. */
export const ORIGIN = -1;

export type Term = readonly [binary: number, coefficient: number];

/** `head >= tail + constant + terms`. */
export interface Precedence {
  readonly tail: number;
  readonly head: number;
  readonly constant: number;
  readonly terms: readonly Term[];
}

export interface Precedences {
  readonly list: readonly Precedence[];
  /** The objective, with the costs of replaced times moved to what replaces them. */
  readonly costs: Float64Array;
  readonly offset: number;
}

const FEWEST_SWITCHED = 6;
/** A start, a duration and another start. */
const MOST_TIMES = 3;

export function* findPrecedences(form: NormalForm): Pausing<Precedences | undefined> {
  const rows = candidateRows(form);
  if (!rows) return undefined;
  yield;
  const aliases = new Map<number, Precedence>();
  const equalities = rows.filter((row) => isEquality(form, row));
  // Durations first, since ends are defined by them.
  for (const isDuration of [true, false]) {
    for (const row of equalities) {
      const found = readRow(form, row, aliases);
      if (!found || (isDuration && found.tail !== ORIGIN && found.head !== ORIGIN)) continue;
      const lead = found.terms.reduce((sum, [, coefficient]) => sum + coefficient, found.constant);
      const alias = found.head === ORIGIN || (found.tail !== ORIGIN && lead < 0) ? reversed(found) : found;
      aliases.set(alias.head, alias);
    }
  }
  let list: Precedence[] = [];
  for (const row of rows) {
    const found = isEquality(form, row) ? undefined : readRow(form, row, aliases);
    if (found) list.push(found);
    if (found && list.length % 50_000 === 0) yield;
  }
  const known = aliases.size;
  addEnds(list, aliases);
  if (aliases.size > known) list = list.map((precedence) => resolved(precedence, aliases));
  for (const j of aliases.keys()) {
    const bounds = [
      { tail: ORIGIN, head: j, constant: form.lower[j], terms: [] },
      { tail: j, head: ORIGIN, constant: -form.upper[j], terms: [] },
    ];
    for (const bound of bounds) if (bound.constant > -Infinity) list.push(resolved(bound, aliases));
  }
  return { list: list.filter(({ tail, head }) => tail !== head), ...foldCosts(form, aliases) };
}

/** The rows with a few times in them, if enough of those also have a binary. */
function candidateRows(form: NormalForm): number[] | undefined {
  const { start, index, value } = form.rows;
  const rows: number[] = [];
  let switched = 0;
  for (let row = 0; row < form.rowCount; row++) {
    let [tails, heads] = [0, 0];
    for (let k = start[row]; k < start[row + 1] && tails + heads <= MOST_TIMES; k++) {
      if (form.isBinary[index[k]]) continue;
      if (value[k] === -1) heads++;
      else tails += value[k] === 1 ? 1 : MOST_TIMES + 1;
    }
    if (tails + heads === 0 || tails + heads > MOST_TIMES) continue;
    if (heads !== 1 && !isEquality(form, row)) continue;
    rows.push(row);
    if (tails > 0 && heads > 0 && tails + heads < start[row + 1] - start[row] && !isEquality(form, row)) switched++;
  }
  return switched >= FEWEST_SWITCHED ? rows : undefined;
}

function reversed({ tail, head, constant, terms }: Precedence): Precedence {
  return { tail: head, head: tail, constant: -constant, terms: terms.map(([j, coefficient]) => [j, -coefficient]) };
}

function readRow(form: NormalForm, row: number, aliases: Map<number, Precedence>): Precedence | undefined {
  const { start, index, value } = form.rows;
  const found = { tail: ORIGIN, head: ORIGIN, constant: -form.rowUpper[row], terms: [] as Term[] };
  for (let k = start[row]; k < start[row + 1]; k++) {
    if (form.isBinary[index[k]]) {
      found.terms.push([index[k], value[k]]);
      continue;
    }
    const time = follow(index[k], value[k], found, aliases);
    if (time === ORIGIN) continue;
    if ((value[k] > 0 ? found.tail : found.head) !== ORIGIN) return undefined;
    if (value[k] > 0) found.tail = time;
    else found.head = time;
  }
  return found.tail === found.head ? undefined : found;
}

/** The time that `j` follows. Adds `factor` times the distance between them to `sum`. */
function follow(
  j: number,
  factor: number,
  sum: { constant: number; terms: Term[] },
  aliases: Map<number, Precedence>,
): number {
  let time = j;
  for (let alias = aliases.get(time); alias; alias = aliases.get(time)) {
    sum.constant += factor * alias.constant;
    for (const [binary, coefficient] of alias.terms) sum.terms.push([binary, factor * coefficient]);
    time = alias.tail;
  }
  return time;
}

function resolved({ tail, head, constant, terms }: Precedence, aliases: Map<number, Precedence>): Precedence {
  const found = { tail, head, constant, terms: [...terms] };
  found.tail = follow(tail, 1, found, aliases);
  found.head = follow(head, -1, found, aliases);
  return found;
}

/** An end written as `end >= start + duration` has only that row before it, and switched rows after it. */
function addEnds(list: readonly Precedence[], aliases: Map<number, Precedence>): void {
  const entering = new Map<number, number>();
  const switching = new Set<number>();
  for (const { tail, head, terms } of list) {
    entering.set(head, (entering.get(head) ?? 0) + 1);
    if (terms.length > 0) switching.add(tail);
  }
  for (const precedence of list) {
    const { tail, head } = precedence;
    if (tail === ORIGIN || head === ORIGIN || entering.get(head) !== 1 || !switching.has(head)) continue;
    const isLength = precedence.constant >= 0 && precedence.terms.every(([, coefficient]) => coefficient > 0);
    if (isLength && (entering.get(tail) ?? 0) > 1) aliases.set(head, precedence);
  }
}

/** Also sees through a variable that only adds up the objective. */
function foldCosts(form: NormalForm, aliases: Map<number, Precedence>): { costs: Float64Array; offset: number } {
  const { rows, columns } = form;
  const costs = form.cost.slice();
  let offset = form.offset;
  for (let j = 0; j < form.variableCount; j++) {
    if (form.cost[j] === 0 || form.isBinary[j] || aliases.has(j) || columns.start[j + 1] - columns.start[j] !== 1)
      continue;
    const row = columns.index[columns.start[j]];
    if (!isEquality(form, row)) continue;
    const factor = costs[j] / columns.value[columns.start[j]];
    offset += factor * form.rowUpper[row];
    for (let k = rows.start[row]; k < rows.start[row + 1]; k++) costs[rows.index[k]] -= factor * rows.value[k];
    costs[j] = 0;
  }
  for (const j of aliases.keys()) {
    const sum = { constant: 0, terms: [] as Term[] };
    const time = follow(j, costs[j], sum, aliases);
    if (time !== ORIGIN) costs[time] += costs[j];
    for (const [binary, coefficient] of sum.terms) costs[binary] += coefficient;
    offset += sum.constant;
    costs[j] = 0;
  }
  return { costs, offset };
}
