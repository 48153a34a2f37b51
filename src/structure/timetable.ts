// A time-indexed schedule: the options of a group are the start times of a task. Each loads a run of resource rows,
// and a row over two groups, whose coefficients are times, makes one task wait for another.
import { type SparseMatrix, transpose } from "../model/problem.js";
import { type Assignment, HARD, SETTLED } from "./assignment.js";
import { lengthOf, NO_VARIABLE } from "./choices.js";
import { isEquality, type NormalForm } from "./normal-form.js";

const SMOOTHING_ROUNDS = 60;

export interface Precedence {
  readonly before: number;
  readonly after: number;
  /** By each group's options, counted from its first: the one's time may not pass the other's. */
  readonly ends: Float64Array;
  readonly starts: Float64Array;
}

export interface Timetable {
  /** Each group's options, in the places that `choices.start` gives it, from the earliest on. */
  readonly byTime: Int32Array;
  readonly precedences: readonly Precedence[];
  /** The resource rows of each option. */
  readonly loads: SparseMatrix;
  readonly capacities: Float64Array;
  /** By option: its cost, with its slacks' (a tardiness), and what it makes the level cost at least (a makespan). */
  readonly costs: Float64Array;
  readonly levelCosts: Float64Array;
}

export function findTimetable(form: NormalForm, assignment: Assignment): Timetable | undefined {
  const { choices, switches, levels, pairCosts, prices } = assignment;
  const { optionOf, groupOf, variables, signs, groupCount } = choices;
  const optionCount = variables.length;
  if (switches.length > 0 || levels.length > 1 || pairCosts.index.length > 0) return undefined;
  if (optionCount < 5 * groupCount || variables.includes(NO_VARIABLE) || signs.includes(-1)) return undefined;
  const { start, index, value } = form.rows;
  const costs = assignment.costs.slice();
  const levelCosts = new Float64Array(optionCount);
  const times = new Float64Array(optionCount);
  const precedences: Precedence[] = [];
  const resources: number[] = [];
  const lastRowOf = new Int32Array(groupCount).fill(-1);
  let repeats = 0;
  /** The row's coefficient for each option of the group, times `scale`, plus `shift`. */
  const tableOf = (row: number, group: number, scale: number, shift: number): Float64Array => {
    const table = new Float64Array(lengthOf(choices, group)).fill(shift);
    for (let k = start[row]; k < start[row + 1]; k++) {
      const option = optionOf[index[k]];
      if (option < 0 || groupOf[option] !== group) continue;
      table[option - choices.start[group]] += scale * value[k];
      times[option] += Math.abs(value[k]);
    }
    return table;
  };
  for (let row = 0; row < form.rowCount; row++) {
    if (prices[row] === SETTLED) continue;
    let [loaded, relieved, other, groups, isTimed] = [-1, -1, -1, 0, false];
    for (let k = start[row]; k < start[row + 1]; k++) {
      const option = optionOf[index[k]];
      if (option < 0) other = k;
      else {
        if (lastRowOf[groupOf[option]] !== row) groups++;
        lastRowOf[groupOf[option]] = row;
        if (value[k] > 0) loaded = groupOf[option];
        else relieved = groupOf[option];
        isTimed ||= value[k] < 0 && value[k] !== -1;
      }
    }
    // A row of times has most of its groups' options, which also keeps the tables in proportion.
    const isFull = (group: number): boolean => 4 * lengthOf(form.rows, row) >= lengthOf(choices, group);
    if (other >= 0) {
      if (groups !== 1 || relieved >= 0 || !isFull(loaded)) return undefined;
      const j = index[other];
      const price = -form.cost[j] / value[other];
      const rest = prices[row] === HARD ? 0 : value[other] * (value[other] < 0 ? form.lower[j] : form.upper[j]);
      for (const [k, cost] of tableOf(row, loaded, price, price * (rest - form.rowUpper[row])).entries()) {
        const option = choices.start[loaded] + k;
        if (prices[row] === HARD) levelCosts[option] = Math.max(levelCosts[option], cost);
        else costs[option] += Math.max(0, cost);
      }
    } else if (relieved < 0 && !isEquality(form, row)) {
      resources.push(row);
      repeats += lengthOf(form.rows, row) - groups;
    } else if (groups === 2 && loaded >= 0 && loaded !== relieved && isTimed && !isEquality(form, row)) {
      if (!isFull(loaded) || !isFull(relieved)) continue;
      const ends = tableOf(row, loaded, 1, -form.rowUpper[row]);
      precedences.push({ before: loaded, after: relieved, ends, starts: tableOf(row, relieved, -1, 0) });
    } else if (relieved >= 0 && groups === 1) continue;
    else if (lengthOf(form.rows, row) > 2 * groups) return undefined;
  }
  // A task that lasts is in a resource row with several of its start times.
  if (repeats < optionCount / 2) return undefined;
  const rows = pickRows(form, resources, optionOf);
  const loads = transpose(rows, optionCount);
  const least = new Float64Array(groupCount).fill(Infinity);
  for (const [option, group] of groupOf.entries()) least[group] = Math.min(least[group], costs[option]);
  const lateness = smooth(
    costs.map((cost, option) => cost - least[groupOf[option]] + times[option]),
    rows,
    loads,
  );
  const byTime = Int32Array.from(variables.keys()).sort(
    (a, b) => groupOf[a] - groupOf[b] || times[a] - times[b] || costs[a] - costs[b] || lateness[a] - lateness[b],
  );
  const capacities = Float64Array.from(resources, (row) => form.rowUpper[row]);
  return { byTime, precedences, loads, capacities, costs, levelCosts };
}

function pickRows({ rows }: NormalForm, picked: number[], optionOf: Int32Array): SparseMatrix {
  const start = new Int32Array(picked.length + 1);
  for (const [k, row] of picked.entries()) start[k + 1] = start[k] + lengthOf(rows, row);
  const index = new Int32Array(start[picked.length]);
  const value = new Float64Array(index.length);
  for (const [k, row] of picked.entries()) {
    index.set(rows.index.subarray(rows.start[row], rows.start[row + 1]), start[k]);
    value.set(rows.value.subarray(rows.start[row], rows.start[row + 1]), start[k]);
  }
  return { start, index: index.map((j) => optionOf[j]), value };
}

/** Averages the keys over the rows and back, until it has spread to the early options, which all cost the same. */
function smooth(keys: Float64Array, rows: SparseMatrix, columns: SparseMatrix): Float64Array {
  const rowKeys = new Float64Array(rows.start.length - 1);
  const average = ({ start, index }: SparseMatrix, from: Float64Array, to: Float64Array): number => {
    let zeros = 0;
    for (let line = 0; line < to.length; line++) {
      let sum = 0;
      for (let k = start[line]; k < start[line + 1]; k++) sum += from[index[k]];
      to[line] = sum / Math.max(1, start[line + 1] - start[line]);
      if (sum === 0) zeros++;
    }
    return zeros;
  };
  for (let round = 0, zeros = Infinity; round < SMOOTHING_ROUNDS; round++) {
    const before = zeros;
    zeros = average(rows, keys, rowKeys);
    average(columns, rowKeys, keys);
    if (zeros === 0 || zeros === before) break;
  }
  return keys;
}
