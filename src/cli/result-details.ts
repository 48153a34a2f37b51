// The lists in the log of a result.
import type { Result } from "../index.js";
import { counted, describeExcess, VIOLATIONS_SHOWN } from "./wording.js";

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

/** Scripts read these as the lines just above the result line, so nothing follows the last row. */
export function violatedRowLines({ violatedRows }: Result): string[] {
  const heading = `the closest point violates ${counted(violatedRows.length, "row")}, worst first:`;
  return list(heading, violatedRows.slice(0, VIOLATIONS_SHOWN), describeRow);
}
