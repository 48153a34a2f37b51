// What a result comes to, in the words that the log, the report and the playground lead with.
import type { Result } from "../api/common.js";
import { NEGLIGIBLE_SHARE, settledAt } from "./improvements.js";
import { counted, formatSeconds, formatShare, isTelling } from "./wording.js";

export interface Verdict {
  readonly tone: "good" | "warn" | "bad";
  readonly headline: string;
  /** How good the answer is. */
  readonly detail: string;
  /** What to do next; empty when nothing is left to do. */
  readonly next: string;
}

/** How the reader does each thing, as an instruction that can stand inside a sentence. */
export interface Controls {
  /** Undefined if the solution is saved already. */
  readonly save: string | undefined;
  readonly goOn: string;
  /** Undefined if an explanation was asked for already. */
  readonly explain: string | undefined;
}

/** What the command was asked for, as far as that changes the advice. */
export interface Invocation {
  readonly files: { readonly solPath: string };
  readonly settings: { readonly explain?: boolean | undefined };
}

export function commandControls({ hasSolution }: Result, invocation?: Invocation): Controls {
  const solPath = invocation?.files.solPath;
  return {
    save: solPath ? undefined : "add -s FILE",
    goOn: solPath && hasSolution ? "raise -t, and give the solution file to -k" : "raise -t",
    explain: invocation?.settings.explain ? undefined : "add --explain",
  };
}

const HEADLINES: Record<Result["status"], readonly [Verdict["tone"], string]> = {
  optimal: ["good", "Optimal solution"],
  feasible: ["good", "Solution found"],
  infeasible: ["bad", "No solution exists"],
  unbounded: ["warn", "Unbounded"],
  unknown: ["warn", "No solution found"],
};

function describeQuality({ status, gap, levels }: Result): string {
  if (status === "optimal") return "It is proved that nothing is better.";
  // The gap is of one priority only, and rests on those before it.
  if (levels.length > 1) return "Not every priority is proved to be at its best.";
  if (!isTelling(gap)) return "It is not proved to be the best.";
  return `It is proved to be within ${formatShare(gap)} of the best possible.`;
}

function describe(result: Result): string {
  const { status, softRows } = result;
  if (status === "infeasible") return "It is proved that the rows and bounds cannot all hold.";
  if (status === "unbounded") return "The objective can improve without limit.";
  if (status === "unknown") return "There may still be one: nothing is proved.";
  const broken = counted(softRows.length, "soft row");
  const checked = softRows.length > 0 ? `It meets every hard row, and breaks ${broken}.` : "It meets every row.";
  return `${checked} ${describeQuality(result)}`;
}

function adviseOnSolution(result: Result, { save, goOn }: Controls): string[] {
  const { status, stopReason, gap, levels, trace, statistics, softRows } = result;
  const advice: string[] = [];
  const isClosed = levels.length <= 1 && gap !== undefined && gap <= NEGLIGIBLE_SHARE;
  if (status !== "optimal" && !isClosed && stopReason !== "target" && stopReason !== "mipGap") {
    const seconds = settledAt(trace);
    const how = stopReason === "stepLimit" ? "raise the step limit" : goOn;
    // With several priorities, the trace follows only one of them.
    if (levels.length > 1) advice.push(`To search longer, ${how}.`);
    else if (seconds > statistics.seconds / 2) {
      advice.push(`It was still improving at ${formatSeconds(seconds)}, so a longer search may pay: ${how}.`);
    } else {
      advice.push(`Nothing much better came after ${formatSeconds(seconds)}. Use it, or to search longer, ${how}.`);
    }
  }
  if (softRows.length > 0) advice.push("To keep a soft row, raise its penalty or its priority.");
  if (save) advice.push(`To save the values, ${save}.`);
  return advice;
}

function advise(result: Result, controls: Controls): string {
  const { status, stopReason, conflict, repair } = result;
  if (status === "unbounded") return "Look for a missing bound or row, or an objective with the wrong sense.";
  if (result.hasSolution) return adviseOnSolution(result, controls).join(" ");
  if (status === "unknown") {
    const longer = `To search longer, ${stopReason === "stepLimit" ? "raise the step limit" : controls.goOn}.`;
    if (repair) return `${longer} Or change the rows as shown below, which is known to give a solution.`;
    return controls.explain ? `${longer} To see what would have to change, ${controls.explain}.` : longer;
  }
  if (repair) return "Check the data of the rows below, or make the change that is shown.";
  if (conflict) return "Check the data of the conflict below: at least one of its members must give way.";
  return controls.explain ? `To see which rows conflict, ${controls.explain}.` : "";
}

export function verdictOf(result: Result, controls: Controls): Verdict {
  const [tone, headline] = HEADLINES[result.status];
  return { tone, headline, detail: describe(result), next: advise(result, controls) };
}
