// The tables of a result, in the order in which a reader needs them. The report and the playground each lay them out.
import type { Result } from "../api/common.js";
import { describeChange, describeConflict, describeSides, describeSolutions, differencesOf } from "./explanation.js";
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

const violationCells = ({ activity, lower, upper, amount }: Result["violatedRows"][number]): string[] => [
  describeSides(lower, upper, formatNumber),
  formatNumber(activity),
  formatNumber(amount),
];

function conflict({ conflict }: Result): Listing | undefined {
  if (!conflict) return undefined;
  const { members, note } = describeConflict(conflict, formatNumber);
  const lines = linesOf(members, ({ kind, demand }) => [kind, demand || "–"]);
  return { id: "conflict", title: "The conflict", note, headings: ["Name", "Kind", "Must be"], ...lines };
}

function repair({ repair }: Result): Listing | undefined {
  if (!repair) return undefined;
  return {
    id: "repair",
    ...describeChange(repair, formatNumber),
    headings: ["Row", "Side", "From", "To"],
    ...linesOf(repair.changes, ({ side, from, to }) => [side, formatNumber(from), formatNumber(to)]),
  };
}

function violations({ violatedRows, repair }: Result): Listing | undefined {
  // The changes are these same violations, put as a remedy.
  if (repair) return undefined;
  return {
    id: "violations",
    title: "Violated rows",
    note: "At the point that came closest to a solution, worst first.",
    headings: ["Row", "Must be", "Is", "Off by"],
    ...linesOf(violatedRows, violationCells),
  };
}

function objectives({ objectives }: Result): Listing | undefined {
  if (objectives.length < 2) return undefined;
  return {
    id: "objectives",
    title: "Objectives",
    note: "A higher priority is settled first. Objectives of one priority are added up by weight.",
    headings: ["Objective", "Value", "Sense", "Priority", "Weight"],
    ...linesOf(objectives, ({ value, sense, priority, weight }) => [
      formatNumber(value),
      sense,
      ...[priority, weight].map(formatNumber),
    ]),
  };
}

function softRows({ softRows }: Result): Listing {
  return {
    id: "soft-rows",
    title: "Broken soft rows",
    note: "Worst first. The penalty is for each unit that a row is off by.",
    headings: ["Row", "Should be", "Is", "Off by", "Penalty", "Priority"],
    ...linesOf(softRows, (row) => [...violationCells(row), ...[row.penalty, row.priority].map(formatNumber)]),
  };
}

function solutions(result: Result): Listing | undefined {
  const described = describeSolutions(result);
  if (!described) return undefined;
  const { solutions } = result;
  return {
    id: "solutions",
    ...described,
    headings: ["Solution", "Objective"],
    count: solutions.length,
    nameAt: (at) => String(at + 1),
    cellsAt: (at) => [formatNumber(solutions[at].objective)],
  };
}

function differences(result: Result): Listing {
  const lines = result.solutions
    .slice(1)
    .flatMap((solution, at) => differencesOf(result, solution).map((line) => ({ ...line, solution: at + 2 })));
  return {
    id: "differences",
    title: "How they differ from the first",
    note: "",
    headings: ["Variable", "Solution", "Value", "In the first"],
    ...linesOf(lines, ({ solution, value, inFirst }) => [solution, value, inFirst].map(formatNumber)),
  };
}

function values({ values, hasSolution, solutions, solved }: Result): Listing {
  return {
    id: "values",
    title: solutions.length > 1 ? "Values of the first" : "Values",
    note: hasSolution ? "" : "At the point that came closest. They are not a solution.",
    headings: ["Variable", "Value"],
    count: values.length,
    nameAt: (at) => solved.frozen.variableNames.nameAt(at),
    cellsAt: (at) => [formatNumber(values[at])],
    isZero: (at) => values[at] === 0,
  };
}

export function listingsOf(result: Result): Listing[] {
  return [conflict, repair, violations, objectives, softRows, solutions, differences, values]
    .map((list) => list(result))
    .filter((listing): listing is Listing => listing !== undefined && listing.count > 0);
}
