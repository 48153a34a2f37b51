// How numbers and figures read in the report and the playground.
import type { Model, Result } from "../api/common.js";

/** A label and its value. */
export type Figure = readonly [string, string];

/** Made when first used: the first Intl object takes about 25 ms, which the command would pay at every start. */
let precise: Intl.NumberFormat | undefined;

/** Beyond this, a gap says more about the bound's weakness than about the solution. */
const WIDEST_TELLING_GAP = 0.1;

export function formatNumber(value: number | null | undefined): string {
  if (value === undefined || value === null) return "–";
  const size = Math.abs(value);
  const isExtreme = Number.isFinite(size) && (size >= 1e13 || (size > 0 && size < 1e-5));
  if (isExtreme) return value.toExponential(4);
  precise ??= new Intl.NumberFormat("en", { maximumSignificantDigits: 10, signDisplay: "negative" });
  return precise.format(value);
}

export const formatSeconds = (seconds: number): string => `${seconds.toFixed(seconds < 1 ? 3 : 1)} s`;

/** Rounded up to two digits, so that "within" stays true. */
export function formatShare(share: number): string {
  if (share === 0) return "0%";
  const place = Math.floor(Math.log10(share)) - 1;
  const percent = Math.ceil(share / 10 ** place - 1e-9) * 10 ** (place + 2);
  const decimals = Math.min(100, Math.max(1, -place - 2));
  return `${percent.toFixed(decimals).replace(/\.?0+$/, "")}%`;
}

export function counted(count: number, noun: string, format: (count: number) => string = String): string {
  return `${format(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** Whether a bound with this gap tells how good a solution is. */
export const isTelling = (gap: number | undefined): gap is number => gap !== undefined && gap <= WIDEST_TELLING_GAP;

export function gapBetween(objective: number | undefined, bound: number | undefined): number | undefined {
  if (objective === undefined || bound === undefined) return undefined;
  return objective === bound ? 0 : Math.abs(objective - bound) / Math.max(Math.abs(objective), Math.abs(bound));
}

export const STOP_REASONS: Record<Result["stopReason"], string> = {
  proved: "The search ended with a proof.",
  timeLimit: "The time limit was reached.",
  stepLimit: "The step limit was reached.",
  target: "The target was reached.",
  mipGap: "The gap became small enough.",
  aborted: "The search was stopped.",
  workersLost: "Every search thread was lost.",
  error: "An error ended the search.",
};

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
  /** Until there is a solution. */
  readonly violatedRows?: number | undefined;
  readonly seconds?: number;
}

/** The bound is left out where it is too far off to tell anything, and where it only repeats the objective. */
export function searchFigures({ objective, bound, violatedRows, seconds }: SearchState): Figure[] {
  const gap = gapBetween(objective, bound);
  const figures: Figure[] = [
    objective === undefined && violatedRows
      ? ["Violated rows", formatNumber(violatedRows)]
      : ["Best objective", formatNumber(objective)],
  ];
  if (isTelling(gap) && formatNumber(bound) !== formatNumber(objective)) {
    figures.push(["Proved bound", formatNumber(bound)], ["Gap", formatShare(gap)]);
  }
  return [...figures, ["Time", seconds === undefined ? "–" : formatSeconds(seconds)]];
}

export function resultFigures(result: Result, seconds = result.statistics.seconds): Figure[] {
  const { status, objective, bound, violatedRows } = result;
  return searchFigures({
    objective,
    bound: status === "optimal" ? undefined : bound,
    violatedRows: violatedRows.length,
    seconds,
  });
}
