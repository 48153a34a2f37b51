// Rows that break the symmetry of interchangeable resources by ordering their loads. They block nearly every move, so
// the search leaves them out, and each solution has its resources renumbered to meet them.
import type { Choices } from "./choices.js";
import { isEquality, type NormalForm } from "./normal-form.js";

export interface LoadOrder {
  readonly rows: number[];
  /** The resources, as places among the switches, from the one that must have most. */
  readonly chain: number[];
  /** By group. */
  readonly loads: Float64Array;
  /** At `group * chain.length + place`. */
  readonly optionAt: Int32Array;
}

export function findLoadOrder(
  form: NormalForm,
  choices: Choices,
  switchOf: Int32Array,
  count: number,
): LoadOrder | undefined {
  const { groupCount, groupOf, optionOf } = choices;
  if (count < 2 || switchOf.length !== groupCount * count || switchOf.includes(-1)) return undefined;
  const { start, index, value } = form.rows;
  const rows: number[] = [];
  const lighter = new Int32Array(count).fill(-1);
  const loads = new Float64Array(groupCount);
  for (let row = 0; row < form.rowCount; row++) {
    if (start[row + 1] - start[row] !== 2 * groupCount || Math.abs(form.rowUpper[row]) > 1e-9 || isEquality(form, row))
      continue;
    const sides = [new Set<number>(), new Set<number>()];
    for (let k = start[row]; k < start[row + 1]; k++)
      sides[value[k] < 0 ? 0 : 1].add(switchOf[optionOf[index[k]]] ?? -1);
    const [[heavy], [light]] = sides;
    if (sides.some((side) => side.size !== 1) || Math.min(heavy, light) < 0) continue;
    rows.push(row);
    lighter[heavy] = light;
    for (let k = start[row]; k < start[row + 1]; k++) if (value[k] > 0) loads[groupOf[optionOf[index[k]]]] = value[k];
  }
  if (rows.length !== count - 1) return undefined;
  const known = new Set([...rows, ...choices.rows]);
  for (let row = 0; row < form.rowCount; row++) {
    const options = known.has(row) ? [] : index.subarray(start[row], start[row + 1]).filter((j) => optionOf[j] >= 0);
    // Renumbering would break a row that ties one resource to another, unless by chance.
    if (options.some((j) => switchOf[optionOf[j]] !== switchOf[optionOf[options[0]]])) return undefined;
  }
  const followers = new Set(lighter);
  const chain = [lighter.findIndex((_, place) => !followers.has(place))];
  while (chain.length < count && lighter[chain[chain.length - 1]] >= 0) chain.push(lighter[chain[chain.length - 1]]);
  const optionAt = new Int32Array(switchOf.length).fill(-1);
  for (const [option, place] of switchOf.entries()) optionAt[groupOf[option] * count + place] = option;
  return new Set(chain).size < count || optionAt.includes(-1) ? undefined : { rows, chain, loads, optionAt };
}

/** The same choices, with the resources renumbered by their loads. */
export function inLoadOrder(
  { chain, loads, optionAt }: LoadOrder,
  switchOf: Int32Array,
  chosen: Int32Array,
): Int32Array {
  const totals = new Float64Array(chain.length);
  for (const [group, option] of chosen.entries()) totals[switchOf[option]] += loads[group];
  const renumbered = new Int32Array(chain.length);
  for (const [rank, place] of chain.toSorted((a, b) => totals[b] - totals[a]).entries())
    renumbered[place] = chain[rank];
  return chosen.map((option, group) => optionAt[group * chain.length + renumbered[switchOf[option]]]);
}
