// A conflict, a least change and several solutions in words, for the log and the pages, which each write numbers in their own way.
import type { Result } from "../api/common.js";
import { ROUND_OFF_SHARE } from "./improvements.js";
import { counted } from "./wording.js";

type Format = (value: number) => string;

export interface ConflictMember {
  readonly kind: string;
  readonly name: string;
  /** Such as "at least 5"; empty for a rule of logic. */
  readonly demand: string;
}

export function describeSides(lower: number, upper: number, format: Format): string {
  if (lower === upper) return `exactly ${format(lower)}`;
  if (lower === -Infinity) return `at most ${format(upper)}`;
  return upper === Infinity ? `at least ${format(lower)}` : `${format(lower)} to ${format(upper)}`;
}

export function describeConflict(
  { rows, bounds, rules, isIrreducible }: NonNullable<Result["conflict"]>,
  format: Format,
): { members: ConflictMember[]; note: string } {
  const members = [
    ...rows.map(({ name, lower, upper }) => ({ kind: "row", name, demand: describeSides(lower, upper, format) })),
    ...bounds.map(({ name, side, value }) => ({
      kind: "variable",
      name,
      demand: `${side === "lower" ? "at least" : "at most"} ${format(value)}`,
    })),
    ...rules.map(({ kind, name }) => ({ kind, name, demand: "" })),
  ];
  const size = isIrreducible
    ? "The set is irreducible: without any one of them, the others can."
    : "The set is not proved irreducible: some of them may play no part.";
  return { members, note: `These cannot all hold. ${size}` };
}

export function describeChange(
  { total, isLeast }: NonNullable<Result["repair"]>,
  format: Format,
): { title: string; note: string } {
  return {
    title: `${isLeast ? "The least" : "A"} change that gives a solution`,
    note: `The sides move by ${format(total)} in all. ${isLeast ? "It is proved that less will not do." : "Less may do."}`,
  };
}

/** What is proved of the solutions; undefined unless there is more to tell than the first of them does. */
export function describeSolutions({ solutions, solutionsStatus }: Result): { title: string; note: string } | undefined {
  if (solutions.length < (solutionsStatus === "all" ? 1 : 2)) return undefined;
  const notes = {
    best: "They are proved to be the best.",
    all: "It is proved that there are no more.",
    found: "Better ones may exist.",
  };
  return { title: counted(solutions.length, "solution"), note: notes[solutionsStatus] };
}

export interface Difference {
  readonly name: string;
  readonly value: number;
  readonly inFirst: number;
}

/** The variables in which a solution differs from the first by more than round-off. */
export function differencesOf(result: Result, { values }: Result["solutions"][number]): Difference[] {
  const differences: Difference[] = [];
  for (const [index, inFirst] of result.values.entries()) {
    if (Math.abs(values[index] - inFirst) <= ROUND_OFF_SHARE * Math.max(1, Math.abs(inFirst))) continue;
    differences.push({ name: result.solved.frozen.variableNames.nameAt(index), value: values[index], inFirst });
  }
  return differences;
}
