// How the report and the playground put a model and a result into words.
import type { Model, Result } from "../api/common.js";

/** A label and its value. */
export type Figure = readonly [string, string];

export interface Verdict {
  readonly tone: "good" | "warn" | "bad";
  readonly headline: string;
  readonly detail: string;
}

const precise = new Intl.NumberFormat("en", { maximumSignificantDigits: 10, signDisplay: "negative" });
const compact = new Intl.NumberFormat("en", { maximumSignificantDigits: 3, notation: "compact" });

export function formatNumber(value: number | null | undefined): string {
  if (value === undefined || value === null) return "–";
  const size = Math.abs(value);
  const isExtreme = Number.isFinite(size) && (size >= 1e13 || (size > 0 && size < 1e-5));
  return isExtreme ? value.toExponential(4) : precise.format(value);
}

export const formatSeconds = (seconds: number): string => `${seconds.toFixed(seconds < 1 ? 3 : 1)} s`;

const VERDICTS: Record<Result["status"], readonly [Verdict["tone"], string, string]> = {
  optimal: ["good", "Optimal solution", "It is proved that nothing is better."],
  feasible: ["good", "Solution found", "It satisfies every row; a better one may exist."],
  infeasible: ["bad", "No solution exists", "It is proved that the rows and bounds cannot all hold."],
  unbounded: ["warn", "Unbounded", "The objective can improve without limit; a bound or a row may be missing."],
  unknown: ["warn", "No solution found", "There may still be one."],
};

const STOP_REASONS: Record<Result["stopReason"], string> = {
  proved: "",
  timeLimit: "The time limit was reached.",
  stepLimit: "The step limit was reached.",
  target: "The target was reached.",
  mipGap: "The gap became small enough.",
  aborted: "The search was stopped.",
  workersLost: "Every search thread was lost.",
  error: "An error ended the search.",
};

export function verdictOf(result: Result): Verdict {
  const [tone, headline, meaning] = VERDICTS[result.status];
  return { tone, headline, detail: `${meaning} ${STOP_REASONS[result.stopReason]}`.trim() };
}

export function modelFigures(model: Model): Figure[] {
  const summary = model.summary();
  return [
    ["Variables", formatNumber(summary.variables)],
    ["Rows", formatNumber(summary.rows)],
    ["Nonzeros", formatNumber(summary.nonzeros)],
    ["Binary", formatNumber(summary.binary)],
    ["Integer", formatNumber(summary.integer)],
    ["Continuous", formatNumber(summary.continuous)],
  ];
}

export interface SearchState {
  readonly objective?: number | undefined;
  readonly bound?: number | undefined;
  readonly gap?: number | undefined;
  readonly seconds?: number;
  readonly steps?: number;
}

export function searchFigures({ objective, bound, gap, seconds, steps }: SearchState): Figure[] {
  return [
    ["Best objective", formatNumber(objective)],
    ["Bound", formatNumber(bound)],
    ["Gap", gap === undefined ? "–" : `${(100 * gap).toFixed(2)}%`],
    ["Time", seconds === undefined ? "–" : formatSeconds(seconds)],
    ["Steps", steps === undefined ? "–" : compact.format(steps)],
  ];
}

export function resultFigures({ objective, bound, gap, statistics }: Result, seconds = statistics.seconds): Figure[] {
  return searchFigures({ objective, bound, gap, seconds, steps: statistics.steps });
}

export const VIOLATION_HEADINGS = ["Row", "Activity", "Lower", "Upper", "Off by"];

export function violationCells({ name, activity, lower, upper, amount }: Result["violatedRows"][number]): string[] {
  return [name, ...[activity, lower, upper, amount].map(formatNumber)];
}
