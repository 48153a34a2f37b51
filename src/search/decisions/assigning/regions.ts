// Natural regions for a sub-MIP around a solution: a few whole resources, some nearby facilities, part of a matching.
// Each takes values in the normal form's terms, and gives integer variables to set free, about `share` of the model.
import { sortedIndices } from "../../../model/indices.js";
import { type Choices, lengthOf, NO_VARIABLE, readChoices } from "../../../structure/choices.js";
import type { Covering } from "../../../structure/covering.js";
import type { Facilities } from "../../../structure/facilities.js";
import type { NormalForm } from "../../../structure/normal-form.js";
import { IndexSet } from "../../index-set.js";
import type { Random } from "../../random.js";
import { openSitesOf } from "./site-walk.js";
import { randomOrder } from "./stepped-search.js";

const membersOf = ({ members, size }: IndexSet): Int32Array => members.slice(0, size);

/**
 * The groups whose choices lie in a few rows (bins, agents, slots), with all their options, and every integer variable
 * that is no option but shares a row with their choices. It spreads from one group through the rows of its options.
 */
export function groupRegion(
  form: NormalForm,
  choices: Choices,
  values: Float64Array,
  share: number,
  random: Random,
): Int32Array {
  const { groupCount, start, variables, optionOf, groupOf } = choices;
  const { rows, columns } = form;
  const chosen = readChoices(choices, values);
  const wanted = Math.min(groupCount, Math.max(2, Math.round(share * groupCount)));
  const groups = new IndexSet(groupCount);
  const free = new IndexSet(form.variableCount);
  const isRead = new Uint8Array(form.rowCount);
  const addRowsOf = (option: number): void => {
    const j = variables[option];
    for (let c = j === NO_VARIABLE ? 0 : columns.start[j]; j !== NO_VARIABLE && c < columns.start[j + 1]; c++) {
      const row = columns.index[c];
      if (isRead[row]) continue;
      isRead[row] = 1;
      for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
        const other = optionOf[rows.index[k]];
        if (other < 0 && form.isInteger[rows.index[k]]) free.add(rows.index[k]);
        else if (other >= 0 && chosen[groupOf[other]] === other && groups.size < wanted) groups.add(groupOf[other]);
      }
    }
  };
  for (const seed of randomOrder(groupCount, random)) {
    if (groups.size >= wanted) break;
    groups.add(seed);
    addRowsOf(chosen[seed]);
    const group = groups.sample(random);
    addRowsOf(start[group] + random.below(lengthOf(choices, group)));
  }
  for (const group of membersOf(groups)) {
    addRowsOf(chosen[group]);
    for (const j of variables.subarray(start[group], start[group + 1])) if (j !== NO_VARIABLE) free.add(j);
  }
  return membersOf(free);
}

/** The sites nearest to a random customer, with at least two open ones, and the shares among them of whom they serve. */
export function facilityRegion(
  form: NormalForm,
  facilities: Facilities,
  values: Float64Array,
  share: number,
  random: Random,
): Int32Array {
  const { siteCount, customerCount, switches, shares, amounts, radii, costs } = facilities;
  const centre = random.below(customerCount);
  const open = new Set(openSitesOf(facilities, values));
  const distance = (site: number): number =>
    shares[site * customerCount + centre] < 0 ? Infinity : (radii ?? costs)[site * customerCount + centre];
  const nearest = Array.from(sortedIndices(Float64Array.from(switches, (_, site) => distance(site))));
  const openRanks = nearest.filter((site) => open.has(site));
  const sites = new Set([...nearest.slice(0, Math.ceil(share * siteCount)), ...openRanks.slice(0, 2)]);
  const free = new IndexSet(form.variableCount);
  for (const site of sites) free.add(switches[site]);
  for (let i = 0; i < customerCount; i++) {
    const cells = Array.from(sites, (site) => site * customerCount + i).filter((cell) => shares[cell] >= 0);
    if (!cells.some((cell) => values[shares[cell]] > 0.5 === amounts[cell] > 0)) continue;
    for (const site of open) cells.push(site * customerCount + i);
    for (const cell of cells) if (shares[cell] >= 0 && form.isInteger[shares[cell]]) free.add(shares[cell]);
  }
  for (const j of facilities.followers) if (form.isInteger[j]) free.add(j);
  return membersOf(free);
}

/** Some taken sets that lie close together, and the sets that could cover what only they cover. */
export function coverRegion(
  form: NormalForm,
  { holders, members, needs }: Covering,
  values: Float64Array,
  share: number,
  random: Random,
): Int32Array {
  const isTaken = (set: number): boolean => form.cost[set] !== 0 && values[set] > 0.5 === form.cost[set] > 0;
  const setsOf = (element: number): Int32Array =>
    holders.index.subarray(holders.start[element], holders.start[element + 1]);
  const elementsOf = (set: number): Int32Array => members.index.subarray(members.start[set], members.start[set + 1]);
  const seeds = randomOrder(form.variableCount, random).filter(isTaken);
  const wanted = Math.min(seeds.length, Math.max(2, Math.round(share * seeds.length)));
  const dropped = new IndexSet(form.variableCount);
  const isRead = new Uint8Array(needs.length);
  for (let next = 0, seed = 0; dropped.size < wanted; ) {
    if (next === dropped.size) dropped.add(seeds[seed++]);
    if (next === dropped.size) continue;
    for (const element of elementsOf(dropped.members[next++])) {
      if (!isRead[element])
        for (const set of setsOf(element)) if (isTaken(set) && dropped.size < wanted) dropped.add(set);
      isRead[element] = 1;
    }
  }
  const free = new IndexSet(form.variableCount);
  for (const set of membersOf(dropped)) free.add(set);
  for (let element = 0; element < needs.length; element++) {
    const sets = setsOf(element);
    if (sets.filter((set) => isTaken(set) && !dropped.has(set)).length >= needs[element]) continue;
    for (const set of sets) if (!isTaken(set)) free.add(set);
  }
  return membersOf(free);
}
