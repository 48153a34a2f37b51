// The lists in the log of a result: objectives, broken soft rows, other solutions, and why there is no solution.
import type { Result } from "../index.js";
import { describeChange, describeConflict, describeSolutions, differencesOf } from "../report/explanation.js";
import { counted, describeExcess, formatNumber, VIOLATIONS_SHOWN } from "./wording.js";

/** A conflict means something only as a whole, so more of it is shown than of other lists. */
const CONFLICT_MEMBERS_SHOWN = 50;
const DIFFERENCES_SHOWN = 4;

function list<Item>(
  heading: string,
  items: readonly Item[],
  describe: (item: Item) => string,
  most = VIOLATIONS_SHOWN,
): string[] {
  if (items.length === 0) return [];
  const lines = items.slice(0, most).map(describe);
  if (items.length > most) lines.push(`and ${items.length - most} more, which --json lists`);
  return [heading, ...lines.map((line) => `  ${line}`)];
}

const describeRow = ({ name, activity, lower, upper }: Result["violatedRows"][number]): string =>
  `row ${name} ${describeExcess(activity, lower, upper)}`;

function objectiveLines({ objectives }: Result): string[] {
  if (objectives.length < 2) return [];
  return list("Objectives:", objectives, ({ name, value, sense, priority, weight }) => {
    return `${name} is ${formatNumber(value)} (${sense}, priority ${priority}, weight ${formatNumber(weight)})`;
  });
}

function softRowLines({ softRows }: Result): string[] {
  return list("Broken soft rows, worst first:", softRows, (row) => {
    return `${describeRow(row)} (penalty ${formatNumber(row.penalty)}, priority ${row.priority})`;
  });
}

function solutionLines(result: Result): string[] {
  const described = describeSolutions(result);
  if (!described) return [];
  return list(`${described.title}. ${described.note}`, result.solutions, (solution) => {
    const differences = differencesOf(result, solution);
    const shown = differences.slice(0, DIFFERENCES_SHOWN).map(({ name, value }) => `${name} = ${formatNumber(value)}`);
    if (differences.length > shown.length) shown.push(`and ${differences.length - shown.length} more`);
    const how = shown.length > 0 ? `; unlike the first, ${shown.join(", ")}` : "";
    return `objective ${formatNumber(solution.objective)}${how}`;
  });
}

function conflictLines({ conflict }: Result): string[] {
  if (!conflict) return [];
  const { members, note } = describeConflict(conflict, formatNumber);
  const describe = ({ kind, name, demand }: (typeof members)[number]): string =>
    demand ? `${kind} ${name} must be ${demand}` : `${kind} ${name}`;
  return list(`The conflict. ${note}`, members, describe, CONFLICT_MEMBERS_SHOWN);
}

function repairLines({ repair }: Result): string[] {
  if (!repair) return [];
  const { title, note } = describeChange(repair, formatNumber);
  return list(`${title}. ${note}`, repair.changes, ({ name, side, from, to }) => {
    return `row ${name}: move its ${side} bound from ${formatNumber(from)} to ${formatNumber(to)}`;
  });
}

export function detailLines(result: Result): string[] {
  return [objectiveLines, softRowLines, solutionLines, conflictLines, repairLines].flatMap((lines) => lines(result));
}

/** Scripts read these as the lines just above the result line, so nothing follows the last row. */
export function violatedRowLines({ violatedRows }: Result): string[] {
  const heading = `the closest point violates ${counted(violatedRows.length, "row")}, worst first:`;
  return list(heading, violatedRows.slice(0, VIOLATIONS_SHOWN), describeRow);
}
