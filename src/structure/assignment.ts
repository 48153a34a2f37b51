// An assignment: choices, under rows in which every other variable has a plain role. It is a slack that puts a price
// on its row, a linearised product, a switch that opens a resource (a bin, a colour), or a level (a makespan).
import { indicesWhere } from "../model/indices.js";
import type { SparseMatrix } from "../model/problem.js";
import { type ChoiceList, type Choices, countOptions, lengthOf, NO_VARIABLE } from "./choices.js";
import { findLoadOrder, type LoadOrder } from "./load-order.js";
import { isEquality, type NormalForm } from "./normal-form.js";
import { PairList } from "./pairs.js";
import { ProductReader } from "./products.js";

/** The price of a row that must hold, and of one that a group, a product or renumbering takes care of. */
export const HARD = Infinity;
export const SETTLED = 0;

/** Levels are lowered one at a time, which is no way to search many of them. */
const MOST_LEVELS = 3;

export interface Assignment {
  readonly choices: Choices;
  /** Of each option, and of each pair of options. With the prices, they are the objective but for switches and levels. */
  readonly costs: Float64Array;
  readonly pairCosts: SparseMatrix;
  /** What a unit of excess costs in each row. */
  readonly prices: Float64Array;
  readonly switches: Int32Array;
  /** By variable: the value at which a switch is open. */
  readonly openValues: Uint8Array;
  /** By option: the switch that it needs, as a place in `switches`, or -1. */
  readonly switchOf: Int32Array;
  /** Whether closing a switch does nothing to the options but ban those that need it. */
  readonly areSwitchesPlain: boolean;
  readonly loadOrder: LoadOrder | undefined;
  readonly levels: Int32Array;
  /** Slacks and products. */
  readonly followers: Int32Array;
}

/** The roles of variables. A factor of a product, like a variable with no role, is a decision. */
const [FACTOR, SLACK, PRODUCT, SWITCH, LEVEL] = [1, 2, 3, 4, 5];

/** Adds the remaining binaries to `list`. `sites` are switches whatever they cost, with the values that open them. */
export function findAssignment(
  form: NormalForm,
  list: ChoiceList,
  sites: ReadonlyMap<number, number>,
): Assignment | undefined {
  const { variableCount, lower, upper, cost, isBinary } = form;
  const roles = new Uint8Array(variableCount);
  const openValues = new Uint8Array(variableCount);
  const prices = new Float64Array(form.rowCount).fill(HARD);
  const product = new ProductReader(form);
  const isTaken = (j: number): boolean => roles[j] > FACTOR;
  const { counts } = countOptions(form, list.optionOf);
  const isPriceTried = new Uint8Array(form.rowCount);
  let levelCount = 0;
  for (let j = 0; j < variableCount; j++) {
    if (list.optionOf[j] >= 0 || lower[j] === upper[j] || roles[j] === FACTOR) continue;
    if (sites.has(j) || (isBinary[j] && opensResource(form, counts, j))) {
      roles[j] = SWITCH;
      openValues[j] = sites.get(j) ?? (cost[j] > 0 ? 1 : 0);
    } else if ((cost[j] !== 0 || !isBinary[j]) && product.read(j) && ![product.first, product.second].some(isTaken)) {
      roles[j] = PRODUCT;
      roles[product.first] = roles[product.second] = FACTOR;
    } else if (priceRow(form, j, prices, isPriceTried)) roles[j] = SLACK;
    else if (isBinary[j]) continue;
    else if (cost[j] === 0 || !isHeldByInequalities(form, j) || ++levelCount > MOST_LEVELS) return undefined;
    else roles[j] = LEVEL;
  }
  for (let j = 0; j < variableCount; j++) if (isBinary[j] && list.optionOf[j] < 0 && !isTaken(j)) list.addBinary(j);
  const choices = list.toChoices();
  if (choices.groupCount < 2) return undefined;
  for (const row of choices.rows) if (row >= 0) prices[row] = SETTLED;
  if (!isPlain(form, choices, prices, roles)) return undefined;
  const withRole = (...wanted: number[]): Int32Array => indicesWhere(variableCount, (j) => wanted.includes(roles[j]));
  const switches = withRole(SWITCH);
  const costs = linearCosts(form, choices);
  const pairs = new PairList();
  const { start, index } = form.columns;
  for (const j of withRole(PRODUCT)) {
    product.read(j);
    product.addCosts(choices, cost[j], costs, pairs);
    for (let k = start[j]; k < start[j + 1]; k++) prices[index[k]] = SETTLED;
  }
  const needs = findNeeds(form, choices, switches, openValues);
  const loadOrder = sites.size > 0 ? undefined : findLoadOrder(form, choices, needs.switchOf, switches.length);
  for (const row of loadOrder?.rows ?? []) prices[row] = SETTLED;
  return {
    choices,
    costs,
    pairCosts: pairs.toMatrix(costs.length),
    prices,
    switches,
    openValues,
    ...needs,
    loadOrder,
    levels: withRole(LEVEL),
    followers: withRole(SLACK, PRODUCT),
  };
}

/**
 * Whether moves of one or two groups can get anywhere. They cannot among equalities that cross the groups at random, as
 * in a set partitioning, and lone binaries under many rows are better left to the searches that move variables.
 */
function isPlain(form: NormalForm, choices: Choices, prices: Float64Array, roles: Uint8Array): boolean {
  const { start, index } = form.rows;
  const equalities = new Uint8Array(form.variableCount);
  let crossed = 0;
  let hardRows = 0;
  for (let row = 0; row < form.rowCount; row++) {
    if (prices[row] !== HARD) continue;
    let isOfProduct = false;
    for (let k = start[row]; k < start[row + 1]; k++) {
      isOfProduct ||= roles[index[k]] === PRODUCT;
      if (isEquality(form, row) && equalities[index[k]] < 2 && ++equalities[index[k]] === 2) crossed++;
    }
    if (!isOfProduct) hardRows++;
  }
  const isOptional = (group: number): boolean => choices.variables[choices.start[group + 1] - 1] === NO_VARIABLE;
  const optional = indicesWhere(choices.groupCount, isOptional).length;
  return 4 * crossed < choices.variables.length && 2 * Math.min(optional, hardRows) <= choices.groupCount;
}

export function linearCosts({ cost }: NormalForm, { variables, signs }: Choices): Float64Array {
  const costs = new Float64Array(variables.length);
  for (let option = 0; option < costs.length; option++) {
    if (variables[option] !== NO_VARIABLE) costs[option] = signs[option] * cost[variables[option]];
  }
  return costs;
}

/** Whether paying for the binary makes room for several options. A product makes room for two, in short rows. */
function opensResource(form: NormalForm, optionCounts: Int32Array, variable: number): boolean {
  const { rows, columns } = form;
  let helped = 0;
  let isProductRow = false;
  for (let c = columns.start[variable]; c < columns.start[variable + 1]; c++) {
    const row = columns.index[c];
    if (columns.value[c] * form.cost[variable] >= 0 || isEquality(form, row)) continue;
    helped += optionCounts[row];
    isProductRow = lengthOf(rows, row) === 3 && Math.abs(columns.value[c]) === 1 && isAlone(form, row, c, variable);
  }
  return helped > (isProductRow ? 2 : 0);
}

/** Whether the row holds with just one of its literals true and the variable of column entry `entry` at its cheap end. */
function isAlone(form: NormalForm, row: number, entry: number, variable: number): boolean {
  const { start, index, value } = form.rows;
  let least = Math.max(0, form.columns.value[entry]);
  for (let k = start[row]; k < start[row + 1]; k++) if (index[k] !== variable) least += Math.min(0, value[k]);
  return least + 1 <= form.rowUpper[row];
}

function isHeldByInequalities(form: NormalForm, variable: number): boolean {
  const { start, index } = form.columns;
  for (let k = start[variable]; k < start[variable + 1]; k++) if (isEquality(form, index[k])) return false;
  return true;
}

/** Where a variable is in one row alone and can take up any excess of it, sets that row's price. */
function priceRow(form: NormalForm, variable: number, prices: Float64Array, isTried: Uint8Array): boolean {
  const { rows, columns, lower, upper, cost } = form;
  if (lengthOf(columns, variable) !== 1) return false;
  const row = columns.index[columns.start[variable]];
  const pivot = columns.value[columns.start[variable]];
  if (isTried[row] || isEquality(form, row) || pivot * cost[variable] > 0) return false;
  if (!Number.isFinite(pivot < 0 ? lower[variable] : upper[variable])) return false;
  isTried[row] = 1;
  let most = pivot * (pivot < 0 ? upper[variable] : lower[variable]);
  let isWhole = Math.abs(pivot) === 1;
  for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
    const j = rows.index[k];
    if (j === variable) continue;
    if (!form.isBinary[j]) return false;
    most += Math.max(0, rows.value[k]);
    isWhole &&= Number.isInteger(rows.value[k]);
  }
  if (most > form.rowUpper[row] || (form.isInteger[variable] && !isWhole)) return false;
  prices[row] = Math.abs(cost[variable] / pivot);
  return true;
}

function findNeeds(
  form: NormalForm,
  choices: Choices,
  switches: Int32Array,
  openValues: Uint8Array,
): Pick<Assignment, "switchOf" | "areSwitchesPlain"> {
  const { rows, columns } = form;
  const switchOf = new Int32Array(choices.variables.length).fill(-1);
  const isRead = new Uint8Array(form.rowCount);
  const { counts } = countOptions(form, choices.optionOf);
  let areSwitchesPlain = true;
  for (const [place, j] of switches.entries()) {
    for (let c = columns.start[j]; c < columns.start[j + 1]; c++) {
      const row = columns.index[c];
      if (counts[row] === 0) continue;
      const isLink = columns.value[c] < 0 === (openValues[j] === 1) && !isRead[row];
      areSwitchesPlain &&= isLink;
      if (!isLink) continue;
      isRead[row] = 1;
      // With every term at its least, a row that a closed switch shuts has no room left.
      let room = form.rowUpper[row] - Math.abs(columns.value[c]);
      for (let k = rows.start[row]; k < rows.start[row + 1]; k++) room -= Math.min(0, rows.value[k]);
      for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
        const option = choices.optionOf[rows.index[k]];
        if (option < 0) continue;
        const isBanned = rows.value[k] * choices.signs[option] > room + 1e-9;
        areSwitchesPlain &&= isBanned && (switchOf[option] < 0 || switchOf[option] === place);
        if (isBanned) switchOf[option] = place;
      }
    }
  }
  return { switchOf, areSwitchesPlain };
}
