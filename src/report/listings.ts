// The tables of a result, in the order in which a reader needs them. The report and the playground each lay them out.
import type { Result } from "../api/common.js";
import { formatNumber } from "./wording.js";

/** A table whose lines are made on demand, since there may be millions. */
export interface Listing {
  readonly id: string;
  readonly title: string;
  readonly note: string;
  readonly headings: readonly string[];
  readonly count: number;
  nameAt(index: number): string;
  /** The cells after the name. */
  cellsAt(index: number): string[];
  /** When given, the lines for which it holds are hidden at first. */
  isZero?(index: number): boolean;
}

/** The part of a listing that lists named items. */
export function linesOf<Item extends { readonly name: string }>(
  items: readonly Item[],
  cellsOf: (item: Item) => string[],
): Pick<Listing, "count" | "nameAt" | "cellsAt"> {
  return { count: items.length, nameAt: (at) => items[at].name, cellsAt: (at) => cellsOf(items[at]) };
}

function describeSides(lower: number, upper: number, format: (value: number) => string): string {
  if (lower === upper) return `exactly ${format(lower)}`;
  if (lower === -Infinity) return `at most ${format(upper)}`;
  return upper === Infinity ? `at least ${format(lower)}` : `${format(lower)} to ${format(upper)}`;
}

const violationCells = ({ activity, lower, upper, amount }: Result["violatedRows"][number]): string[] => [
  describeSides(lower, upper, formatNumber),
  formatNumber(activity),
  formatNumber(amount),
];

function violations({ violatedRows }: Result): Listing {
  return {
    id: "violations",
    title: "Violated rows",
    note: "At the point that came closest to a solution, worst first.",
    headings: ["Row", "Must be", "Is", "Off by"],
    ...linesOf(violatedRows, violationCells),
  };
}

function values({ values, hasSolution, solved }: Result): Listing {
  return {
    id: "values",
    title: "Values",
    note: hasSolution ? "" : "At the point that came closest. They are not a solution.",
    headings: ["Variable", "Value"],
    count: values.length,
    nameAt: (at) => solved.frozen.variableNames.nameAt(at),
    cellsAt: (at) => [formatNumber(values[at])],
    isZero: (at) => values[at] === 0,
  };
}

export function listingsOf(result: Result): Listing[] {
  return [violations(result), values(result)].filter(({ count }) => count > 0);
}
