// The log of a search: improvements as they come, the live line, and the result.
import type { Result } from "../index.js";
import type { Improvement, Progress, StopReason } from "../solver/run.js";
import type { Terminal } from "./terminal.js";
import { Throttle } from "./throttle.js";
import { counted, describeExcess, formatGap, formatNumber, timestamp, VIOLATIONS_SHOWN } from "./wording.js";

export const NO_SOLUTION = "o no feasible solution found.";

const STOP_REASONS: Record<StopReason, string> = {
  proved: "the result is proved",
  timeLimit: "time limit reached",
  stepLimit: "step limit reached",
  target: "target reached",
  mipGap: "mip_gap reached",
  aborted: "interrupted",
  workersLost: "no worker is left",
  error: "the search failed",
};

/** Ten lines a second at first, thinning to one in two seconds on a long run. */
const pauseAfter = (seconds: number): number => Math.min(2000, Math.max(100, 20 * seconds));

function describeBound(objective: number | undefined, bound: number | undefined): string[] {
  if (bound === undefined) return [];
  const parts = [`bound ${formatNumber(bound)}`];
  if (objective === undefined) return parts;
  const gap = objective === bound ? 0 : Math.abs(objective - bound) / Math.max(Math.abs(objective), Math.abs(bound));
  return [...parts, `gap ${formatGap(gap)}`];
}

export class SearchLog {
  private readonly improvements = new Throttle<Improvement>(({ seconds, objective, bound, technique }) => {
    const details = [technique, ...describeBound(objective, bound)].join(", ");
    this.terminal.log(`${timestamp(seconds)} obj*: ${formatNumber(objective)}  (${details})`);
    this.loggedBound = bound;
    return pauseAfter(seconds);
  });
  private loggedBound: number | undefined;
  private nextBoundSeconds = 0;

  constructor(
    private readonly terminal: Terminal,
    private readonly logsImprovements: boolean,
    private readonly timeLimit: number,
  ) {}

  improved(improvement: Improvement): void {
    if (this.logsImprovements) this.improvements.offer(improvement);
  }

  progressed({ seconds, objective, bound, violatedRows }: Progress): void {
    const bounds = describeBound(objective, bound);
    if (this.logsImprovements && bound !== undefined && seconds >= this.nextBoundSeconds) {
      if (bound !== this.loggedBound) this.improvements.flush();
      if (bound !== this.loggedBound) this.terminal.log(`${timestamp(seconds)} ${bounds.join(", ")}`);
      this.loggedBound = bound;
      this.nextBoundSeconds = seconds + 1;
    }
    const parts = [
      `c ${seconds.toFixed(1)} of ${this.timeLimit} s`,
      objective === undefined ? "no solution yet" : `best ${formatNumber(objective)}`,
      ...(violatedRows === undefined ? [] : [counted(violatedRows, "violated row")]),
      ...bounds.slice(-1),
    ];
    this.terminal.showLive(parts.join(" | "));
  }

  /** Shows the last improvement if throttling has held it back. */
  close(): void {
    this.improvements.flush();
    this.terminal.clearLive();
  }
}

function logViolatedRows(terminal: Terminal, rows: Result["violatedRows"]): void {
  if (rows.length === 0) return;
  terminal.log(`the closest point violates ${counted(rows.length, "row")}, worst first:`);
  for (const { name, activity, lower, upper } of rows.slice(0, VIOLATIONS_SHOWN)) {
    terminal.log(`  row ${name} ${describeExcess(activity, lower, upper)}`);
  }
}

export function logResult(terminal: Terminal, result: Result): void {
  const { status, objective, bound, statistics } = result;
  const ran = `engine ${statistics.engine}, ${counted(statistics.threads, "thread")}`;
  if (statistics.structure) terminal.log(`structure: ${statistics.structure}`);
  terminal.log(`${timestamp(statistics.seconds)} stopped: ${STOP_REASONS[result.stopReason]} (${ran})`);
  terminal.log([`status ${status}`, ...describeBound(objective, bound)].join(", "));
  if (status === "unknown") logViolatedRows(terminal, result.violatedRows);
  if (status === "infeasible" || status === "unbounded") terminal.print(`o problem is ${status}.`);
  else terminal.print(objective === undefined ? NO_SOLUTION : `o best objective: ${formatNumber(objective)}`);
}
