// What the name beside an improvement means, for the log and the report. No page imports this: it brings the searches.
import { TECHNIQUES } from "../techniques/table.js";

/** Sources of solutions that the scheduler does not run. */
const OTHER_SOURCES = new Map([
  ["presolve", "Simplifying the model before the search fixed every variable."],
  ["warm start", "The values that you gave were a solution as they stood."],
  ["start", "The point nearest zero was a solution as it stood."],
]);

const withoutMarkdown = (text: string): string => text.replace(/\[(.*?)\]\(.*?\)/g, "$1").replaceAll("`", "");

export function explainTechnique(name: string): string {
  const summary = TECHNIQUES.find(([technique]) => technique.name === name)?.[1] ?? OTHER_SOURCES.get(name);
  return withoutMarkdown(summary ?? "A source of solutions that this version has no description of.");
}
