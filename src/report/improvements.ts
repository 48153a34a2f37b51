// Which improvements of a search are worth a reader's time.
import type { Improvement } from "../api/common.js";

/** The relative gap at which MIP solvers customarily stop. */
export const NEGLIGIBLE_SHARE = 1e-4;
export const ROUND_OFF_SHARE = 1e-9;

/**
 * Whether a move from one value to another matters, in a search that began at `first`. A large constant in the objective
 * makes every move a small share of it, so a tenth of the whole way also counts.
 */
export function matters(from: number, to: number, first: number): boolean {
  const step = Math.abs(to - from);
  const size = Math.max(Math.abs(from), Math.abs(to));
  return step > NEGLIGIBLE_SHARE * size || (step > ROUND_OFF_SHARE * size && step > 0.1 * Math.abs(to - first));
}

/** The first and the last improvement, and between them each that halves the way that was left to go. */
export function milestones(trace: readonly Improvement[]): Improvement[] {
  if (trace.length < 2) return [...trace];
  const [first, last] = [trace[0], trace[trace.length - 1]];
  const leftAfter = ({ objective }: Improvement): number => Math.abs(objective - last.objective);
  const kept = [first];
  for (const next of trace.slice(1, -1)) {
    const isHalfway = leftAfter(next) <= leftAfter(kept[kept.length - 1]) / 2;
    if (isHalfway && matters(next.objective, last.objective, first.objective)) kept.push(next);
  }
  return [...kept, last];
}

/** When the search first had a solution that is as good as its last, but for what does not matter. */
export function settledAt(trace: readonly Improvement[]): number {
  const isSettled = ({ objective }: Improvement): boolean =>
    !matters(objective, trace[trace.length - 1].objective, trace[0].objective);
  return trace.find(isSettled)?.seconds ?? 0;
}
