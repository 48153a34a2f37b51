// What a result comes to, in the words that the log, the report and the playground lead with.
import type { Result } from "../api/common.js";
import { NEGLIGIBLE_SHARE, settledAt } from "./improvements.js";
import { formatSeconds, formatShare, isTelling } from "./wording.js";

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
}

/** `solPath` is the solution file that the command was given, if any. */
export function commandControls(solPath: string, hasSolution: boolean): Controls {
  return {
    save: solPath ? undefined : "add -s FILE",
    goOn: solPath && hasSolution ? "raise -t, and give the solution file to -k" : "raise -t",
  };
}

const HEADLINES: Record<Result["status"], readonly [Verdict["tone"], string]> = {
  optimal: ["good", "Optimal solution"],
  feasible: ["good", "Solution found"],
  infeasible: ["bad", "No solution exists"],
  unbounded: ["warn", "Unbounded"],
  unknown: ["warn", "No solution found"],
};

function describeQuality({ status, gap }: Result): string {
  if (status === "optimal") return "It is proved that nothing is better.";
  if (!isTelling(gap)) return "It is not proved to be the best.";
  return `It is proved to be within ${formatShare(gap)} of the best possible.`;
}

function describe(result: Result): string {
  const { status } = result;
  if (status === "infeasible") return "It is proved that the rows and bounds cannot all hold.";
  if (status === "unbounded") return "The objective can improve without limit.";
  if (status === "unknown") return "There may still be one: nothing is proved.";
  return `It meets every row. ${describeQuality(result)}`;
}

function adviseOnSolution(result: Result, { save, goOn }: Controls): string[] {
  const { status, stopReason, gap, trace, statistics } = result;
  const advice: string[] = [];
  const isClosed = gap !== undefined && gap <= NEGLIGIBLE_SHARE;
  if (status !== "optimal" && !isClosed && stopReason !== "target" && stopReason !== "mipGap") {
    const seconds = settledAt(trace);
    const how = stopReason === "stepLimit" ? "raise the step limit" : goOn;
    if (seconds > statistics.seconds / 2) {
      advice.push(`It was still improving at ${formatSeconds(seconds)}, so a longer search may pay: ${how}.`);
    } else
      advice.push(`Nothing much better came after ${formatSeconds(seconds)}. Use it, or to search longer, ${how}.`);
  }
  if (save) advice.push(`To save the values, ${save}.`);
  return advice;
}

function advise(result: Result, controls: Controls): string {
  const { status, stopReason } = result;
  if (status === "unbounded") return "Look for a missing bound or row, or an objective with the wrong sense.";
  if (result.hasSolution) return adviseOnSolution(result, controls).join(" ");
  if (status === "unknown") {
    return `To search longer, ${stopReason === "stepLimit" ? "raise the step limit" : controls.goOn}.`;
  }
  return "Check the data of the rows and bounds.";
}

export function verdictOf(result: Result, controls: Controls): Verdict {
  const [tone, headline] = HEADLINES[result.status];
  return { tone, headline, detail: describe(result), next: advise(result, controls) };
}
