// The quadratic cost that the other variables of a matching spell out. It reads the linearisations of the quadratic
// assignment problem: a variable for each product, held by inequalities or by equalities, or one for each option.
import { indicesWhere } from "../model/indices.js";
import type { SparseMatrix } from "../model/problem.js";
import { linearCosts } from "./assignment.js";
import { countOptions, lengthOf } from "./choices.js";
import type { Matching } from "./matching.js";
import { isEquality, type NormalForm } from "./normal-form.js";
import { PairList } from "./pairs.js";
import { ProductReader } from "./products.js";

export interface QuadraticMatching {
  readonly matching: Matching;
  /** Of each option, and of each pair that can be chosen together. They are the objective but for a constant. */
  readonly costs: Float64Array;
  readonly pairCosts: SparseMatrix;
  /** Triples of a variable that is 1 just when two options are chosen, and those options. */
  readonly tied: Int32Array;
  /** The variables that their rows settle, given the options. */
  readonly followers: Int32Array;
  /** Rows of options alone, other than groups and slots. */
  readonly sideRows: Int32Array;
}

export function findQuadraticMatching(form: NormalForm, matching: Matching): QuadraticMatching | undefined {
  const { choices } = matching;
  const { optionOf } = choices;
  const costs = linearCosts(form, choices);
  const pairs = new PairList();
  const product = new ProductReader(form);
  const others = indicesWhere(form.variableCount, (j) => optionOf[j] < 0 && form.lower[j] < form.upper[j]);
  if (others.length < choices.groupCount) return undefined;
  const { counts, firsts, lasts } = countOptions(form, optionOf);
  const unknowns = counts.map((count, row) => lengthOf(form.rows, row) - count);
  const tied: number[] = [];
  const followers: number[] = [];
  for (const j of others) {
    const factors = tiedFactors(form, firsts, lasts, unknowns, j);
    if (factors) {
      tied.push(j, ...factors);
      if (factors[0] === factors[1]) costs[factors[0]] += form.cost[j];
      else if (form.cost[j] !== 0 && areCompatible(matching, ...factors)) pairs.add(...factors, form.cost[j]);
      continue;
    }
    if (product.read(j) && optionOf[product.first] >= 0 && optionOf[product.second] >= 0) {
      product.addCosts(choices, form.cost[j], costs, pairs);
    } else if (!addGatedCosts(form, matching, unknowns, j, costs, pairs)) return undefined;
    followers.push(j);
  }
  const covered = new Set([...choices.rows, ...matching.slotRows]);
  return {
    matching,
    costs,
    pairCosts: pairs.toMatrix(costs.length),
    tied: Int32Array.from(tied),
    followers: Int32Array.from(followers),
    sideRows: indicesWhere(form.rowCount, (row) => unknowns[row] === 0 && !covered.has(row)),
  };
}

function areCompatible({ choices, slotOf }: Matching, first: number, second: number): boolean {
  return choices.groupOf[first] !== choices.groupOf[second] && slotOf[first] !== slotOf[second];
}

/**
 * The options without which a variable of some equality must be 0: by its own rows (Adams and Johnson, Frieze and
 * Yadegar, Lawler), and by those of a variable that it equals.
 */
function tiedFactors(
  form: NormalForm,
  firsts: Int32Array,
  lasts: Int32Array,
  unknowns: Int32Array,
  variable: number,
): [number, number] | undefined {
  const { rows, columns } = form;
  const factors = new Set<number>();
  const equals = [variable];
  let isTied = false;
  for (const j of equals) {
    for (let c = columns.start[j]; c < columns.start[j + 1] && factors.size <= 2; c++) {
      const row = columns.index[c];
      const known = lengthOf(rows, row) - unknowns[row];
      const isEqual = isEquality(form, row);
      isTied ||= isEqual && unknowns[row] > 1;
      if (isEqual && known === 0 && unknowns[row] === 2 && j === variable) {
        equals.push(rows.index[rows.start[row]] + rows.index[rows.start[row] + 1] - j);
      }
      if (known === 0 || known > (isEqual ? 1 : 2) || (!isEqual && unknowns[row] > 1)) continue;
      factors.add(firsts[row]).add(lasts[row]);
    }
  }
  if (!isTied || factors.size === 0 || factors.size > 2) return undefined;
  const [first, second = first] = factors;
  return [first, second];
}

/**
 * Kaufman and Broeckx's row: the variable is a sum over the options if one of them, the gate, is chosen, and else at
 * its bound. Its other rows are taken for cuts.
 */
function addGatedCosts(
  form: NormalForm,
  matching: Matching,
  unknowns: Int32Array,
  variable: number,
  costs: Float64Array,
  pairs: PairList,
): boolean {
  const { rows, columns, cost } = form;
  const { optionOf, signs } = matching.choices;
  if (cost[variable] === 0) return lengthOf(columns, variable) === 0;
  let entry = -1;
  for (let c = columns.start[variable]; c < columns.start[variable + 1]; c++) {
    const row = columns.index[c];
    if (unknowns[row] > 1 || isEquality(form, row)) return false;
    if (columns.value[c] * cost[variable] > 0) continue;
    if (entry < 0 || lengthOf(rows, row) > lengthOf(rows, columns.index[entry])) entry = c;
  }
  if (entry < 0) return true;
  const row = columns.index[entry];
  const price = Math.abs(cost[variable] / columns.value[entry]);
  const gateEntry = findGate(form, matching, row);
  const rest = cost[variable] > 0 ? form.lower[variable] : form.upper[variable];
  if (gateEntry < 0 || !Number.isFinite(rest)) return false;
  const gate = optionOf[rows.index[gateEntry]];
  const opened = rows.value[gateEntry] * signs[gate];
  let excess = opened + columns.value[entry] * rest - form.rowUpper[row];
  let largest = 0;
  for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
    const option = optionOf[rows.index[k]];
    if (option < 0) continue;
    if (signs[option] < 0) excess += rows.value[k];
    if (!areCompatible(matching, gate, option)) continue;
    pairs.add(gate, option, price * rows.value[k] * signs[option]);
    largest = Math.max(largest, rows.value[k] * signs[option]);
  }
  costs[gate] += price * excess;
  // A row that one other option can break alone has no gate.
  return excess - opened + largest <= 1e-9;
}

/** The entry of the largest coefficient, preferring one whose group and slot have no other in the row. */
function findGate({ rows }: NormalForm, { choices, slotOf, slotCount }: Matching, row: number): number {
  const { optionOf, groupOf, signs } = choices;
  const inGroup = new Int32Array(choices.groupCount);
  const inSlot = new Int32Array(slotCount);
  for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
    const option = optionOf[rows.index[k]];
    if (option < 0) continue;
    inGroup[groupOf[option]]++;
    inSlot[slotOf[option]]++;
  }
  let gate = -1;
  let largest = 0;
  let isGateAlone = false;
  for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
    const option = optionOf[rows.index[k]];
    const size = option < 0 ? 0 : rows.value[k] * signs[option];
    if (size <= 0) continue;
    const isAlone = inGroup[groupOf[option]] === 1 && inSlot[slotOf[option]] === 1;
    if (isAlone === isGateAlone ? size <= largest : isGateAlone) continue;
    gate = k;
    largest = size;
    isGateAlone = isAlone;
  }
  return gate;
}
