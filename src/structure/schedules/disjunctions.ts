// Finds the pairs of opposite precedences of which one must hold, and the choices of machine that they depend on.
import type { Groups } from "../groups.js";
import type { NormalForm } from "../normal-form.js";
import { ORIGIN, type Precedence } from "./precedences.js";

/** In place of an option: the operation is there whatever is chosen. */
export const ALWAYS = -1;

/** An operation's place on a machine. */
export interface Seat {
  readonly time: number;
  /** The binary that chooses it, or `ALWAYS`. */
  readonly option: number;
}

/** Half of a disjunction: with both seats taken and `variable` at `value`, `after` is at least `gap` later. */
export interface Half {
  readonly before: number;
  readonly after: number;
  readonly gap: number;
  readonly variable: number;
  readonly value: number;
}

export interface Disjunctions {
  readonly seats: Seat[];
  readonly halves: Half[];
  /** For the time of each operation that has a choice, its options. */
  readonly choices: Map<number, Int32Array>;
  /** Precedences that no order switches. Their terms are all options. */
  readonly fixed: Precedence[];
  /** Values for the binaries of order while no disjunction needs them. */
  readonly rests: Map<number, number>;
}

/** `y_ij + y_ji >= x_ik + x_jk - 1` has the most entries. */
const LONGEST_LINK = 4;
/** A binary that orders one pair is in a few rows for each machine. To read all rows of any other would take quadratic time. */
const MOST_ROWS_OF_AN_ORDER = 256;

export function findDisjunctions(
  form: NormalForm,
  groups: Groups,
  precedences: readonly Precedence[],
): Disjunctions | undefined {
  const { rows } = form;
  const membersOf = (row: number): Int32Array => rows.index.subarray(rows.start[row], rows.start[row + 1]);
  const between = precedences.filter(({ tail, head }) => tail !== ORIGIN && head !== ORIGIN);
  const partners = findPartners(groups.rows, membersOf, between);
  const groupOf = new Int32Array(form.variableCount).fill(-1);
  for (const row of groups.rows) for (const j of membersOf(row)) if (!partners.has(j)) groupOf[j] = row;
  const switched: Switched[] = [];
  for (const precedence of between) {
    const found = readSwitched(form, precedence, groupOf);
    if (found) switched.push(found);
  }
  const owners = findOwners(between, switched, groupOf);
  if (!owners) return undefined;

  const seats: Seat[] = [];
  const seatIndex = new Map<number, number>();
  const seatOf = (time: number, option: number): number => {
    const key = option === ALWAYS ? ~time : option;
    if (!seatIndex.has(key)) seatIndex.set(key, seats.push({ time, option }) - 1);
    return seatIndex.get(key) ?? 0;
  };
  const all: Half[] = [];
  const directed = new Map<number, Half[]>();
  const keyOf = (before: number, after: number): number => ((before + after) * (before + after + 1)) / 2 + after;
  const linked = new Set<number>();
  for (const { precedence, variable, value, conditions, isLinked } of switched) {
    if (isLinked) linked.add(variable);
    for (const options of conditions) {
      const optionOf = (time: number): number => options.find((j) => owners.get(groupOf[j]) === time) ?? ALWAYS;
      const before = seatOf(precedence.tail, optionOf(precedence.tail));
      const after = seatOf(precedence.head, optionOf(precedence.head));
      let gap = precedence.constant;
      for (const [j, coefficient] of precedence.terms)
        if (j === variable ? value : options.includes(j)) gap += coefficient;
      const half = { before, after, gap, variable, value };
      all.push(half);
      if (!directed.get(keyOf(before, after))?.push(half)) directed.set(keyOf(before, after), [half]);
    }
  }
  const opposes = (half: Half, other: Half): boolean =>
    half.gap + other.gap >= 0 &&
    (half.variable === other.variable
      ? half.value !== other.value
      : partners.get(half.variable) === other.variable || (linked.has(half.variable) && linked.has(other.variable)));
  const halves = all.filter((half) => {
    return directed.get(keyOf(half.after, half.before))?.some((other) => opposes(half, other));
  });

  const rests = new Map<number, number>();
  for (const { variable, value } of halves)
    rests.set(variable, partners.has(variable) ? Number(variable < (partners.get(variable) ?? 0)) : 1 - value);
  // Where bounds have made one direction's row needless, the other is best left off.
  for (const { variable, value } of switched) {
    const isAlone = form.columns.start[variable + 1] - form.columns.start[variable] === 1;
    if (isAlone && form.cost[variable] === 0) rests.set(variable, 1 - value);
  }
  const choices = new Map<number, Int32Array>();
  for (const [row, time] of owners) if (!choices.has(time)) choices.set(time, membersOf(row));
  const isOption = (j: number): boolean => choices.get(owners.get(groupOf[j]) ?? ORIGIN)?.includes(j) ?? false;
  if (seats.some(({ option }) => option !== ALWAYS && !isOption(option))) return undefined;
  for (const [time, options] of choices) for (const option of options) seatOf(time, option);
  const fixed = precedences.filter(({ terms }) => terms.every(([j]) => isOption(j)));
  return { seats, halves, choices, fixed, rests };
}

/** The groups `y_ij + y_ji = 1`. Unlike two options, they share no row, and each has one direction of a pair. */
function findPartners(
  groupRows: Int32Array,
  membersOf: (row: number) => Int32Array,
  between: Precedence[],
): Map<number, number> {
  const uses = new Map<number, Precedence[]>();
  const pairs = Array.from(groupRows, membersOf).filter((members) => members.length === 2);
  for (const members of pairs) for (const j of members) uses.set(j, []);
  for (const precedence of between) for (const [j] of precedence.terms) uses.get(j)?.push(precedence);
  const partners = new Map<number, number>();
  for (const [first, second] of pairs) {
    const use = uses.get(first)?.[0];
    if (use?.terms.some(([j]) => j === second)) continue;
    const goesBack = (j: number): boolean =>
      uses.get(j)?.some(({ tail, head }) => tail === use?.head && head === use.tail) ?? false;
    if (goesBack(second) && !goesBack(first)) partners.set(first, second).set(second, first);
  }
  return partners;
}

interface Switched {
  readonly precedence: Precedence;
  readonly variable: number;
  readonly value: number;
  /** Each list holds options that, chosen together, call for one of the two orders. */
  readonly conditions: number[][];
  /** Whether a row of binaries asks for this order or another. */
  readonly isLinked: boolean;
}

function otherOption({ rows }: NormalForm, option: number, groupOf: Int32Array): number | undefined {
  const first = rows.start[groupOf[option]];
  if (groupOf[option] < 0 || rows.start[groupOf[option] + 1] - first !== 2) return undefined;
  return rows.index[first] + rows.index[first + 1] - option;
}

/** With two options, a row may ask for one by asking against the other. */
function withOptionsTaken(
  form: NormalForm,
  { tail, head, constant, terms }: Precedence,
  groupOf: Int32Array,
): Precedence {
  const sums = new Map<number, number>();
  let shift = 0;
  for (const [j, coefficient] of terms) {
    const other = coefficient < 0 ? otherOption(form, j, groupOf) : undefined;
    if (other !== undefined) shift += coefficient;
    sums.set(other ?? j, (sums.get(other ?? j) ?? 0) + (other === undefined ? coefficient : -coefficient));
  }
  return { tail, head, constant: constant + shift, terms: [...sums] };
}

/** A precedence with one binary besides options. Those that switch it are in the row with a big M, or in linking rows. */
function readSwitched(form: NormalForm, written: Precedence, groupOf: Int32Array): Switched | undefined {
  const { rows, columns } = form;
  const precedence = written.terms.length > 1 ? withOptionsTaken(form, written, groupOf) : written;
  const orders = precedence.terms.filter(([j]) => groupOf[j] < 0);
  if (orders.length !== 1) return undefined;
  const [[variable, bigM]] = orders;
  const value = bigM > 0 ? 1 : 0;
  const own = precedence.terms
    .filter(([j, coefficient]) => groupOf[j] >= 0 && coefficient > Math.abs(bigM) / 2)
    .map(([j]) => j);
  const links: number[][] = [];
  const end = Math.min(columns.start[variable + 1], columns.start[variable] + MOST_ROWS_OF_AN_ORDER);
  for (let c = columns.start[variable]; c < end && links.length < 64; c++) {
    const row = columns.index[c];
    const isEqual = form.rowLower[row] > -Infinity;
    if (rows.start[row + 1] - rows.start[row] > LONGEST_LINK || (!isEqual && columns.value[c] * bigM > 0)) continue;
    const options: number[] = [];
    let orderCount = 0;
    for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
      const j = rows.index[k];
      if (groupOf[j] >= 0) options.push(rows.value[k] < 0 ? (otherOption(form, j, groupOf) ?? j) : j);
      else orderCount += form.isBinary[j] ? 1 : LONGEST_LINK;
    }
    if (orderCount === 2) links.push(options);
  }
  const conditions = own.length > 0 || links.length === 0 ? [own] : links;
  return { precedence, variable, value, conditions, isLinked: links.length > 0 };
}

/** The operation of each group of options: the one time that all its precedences have. Undefined if there is none. */
function findOwners(between: Precedence[], switched: Switched[], groupOf: Int32Array): Map<number, number> | undefined {
  const candidates = new Map<number, number[]>();
  const narrow = (option: number, { tail, head }: Precedence): void => {
    const times = candidates.get(groupOf[option]) ?? [tail, head];
    candidates.set(
      groupOf[option],
      times.filter((time) => time === tail || time === head),
    );
  };
  for (const { precedence, conditions } of switched) for (const option of conditions.flat()) narrow(option, precedence);
  const conditional = new Set(candidates.keys());
  for (const precedence of between) for (const [j] of precedence.terms) if (groupOf[j] >= 0) narrow(j, precedence);
  const owners = new Map<number, number>();
  for (const [row, times] of candidates) {
    if (times.length > 0) owners.set(row, times[0]);
    else if (conditional.has(row)) return undefined;
  }
  return owners;
}
