// The log of a search: the improvements that matter as they come, the live line, and the result.
// Scripts read the `obj*`, `bound`, `stopped`, `status` and `o` lines, so those keep their form and their order.
import type { Result } from "../index.js";
import { matters, NEGLIGIBLE_SHARE } from "../report/improvements.js";
import { explainTechnique } from "../report/techniques.js";
import { commandControls, type Invocation, verdictOf } from "../report/verdict.js";
import { gapBetween, isTelling } from "../report/wording.js";
import type { Improvement, Progress, StopReason } from "../solver/run.js";
import { detailLines, violatedRowLines } from "./result-details.js";
import type { Terminal } from "./terminal.js";
import { Throttle } from "./throttle.js";
import { counted, formatGap, formatNumber, timestamp } from "./wording.js";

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
  const gap = gapBetween(objective, bound);
  return [`bound ${formatNumber(bound)}`, ...(gap === undefined ? [] : [`gap ${formatGap(gap)}`])];
}

export class SearchLog {
  private readonly improvements = new Throttle<Improvement>(({ seconds, objective, bound, technique }) => {
    const details = [technique, ...describeBound(objective, bound)].join(", ");
    this.terminal.log(`${timestamp(seconds)} obj*: ${formatNumber(objective)}  (${details})`);
    this.loggedBound = bound;
    this.loggedTechniques.add(technique);
    return pauseAfter(seconds);
  });
  private readonly loggedTechniques = new Set<string>();
  private firstObjective: number | undefined;
  /** The last objective that mattered: small improvements are measured from it, so that they add up. */
  private notedObjective: number | undefined;
  /** The latest improvement, if it was too small to log. */
  private slight: Improvement | undefined;
  private loggedBound: number | undefined;
  private nextBoundSeconds = 0;

  constructor(
    private readonly terminal: Terminal,
    private readonly logsImprovements: boolean,
    private readonly timeLimit: number,
  ) {}

  improved(improvement: Improvement): void {
    if (!this.logsImprovements) return;
    const { objective } = improvement;
    this.firstObjective ??= objective;
    const isSlight = this.notedObjective !== undefined && !matters(this.notedObjective, objective, this.firstObjective);
    this.slight = isSlight ? improvement : undefined;
    if (isSlight) return;
    this.notedObjective = objective;
    this.improvements.offer(improvement);
  }

  progressed({ seconds, objective, bound, violatedRows }: Progress): void {
    const bounds = describeBound(objective, bound);
    if (this.logsImprovements && bound !== undefined && seconds >= this.nextBoundSeconds) {
      // An improvement that is waiting comes first, and may carry this bound itself.
      if (this.isNews(bound)) this.improvements.flush();
      if (this.isNews(bound)) {
        this.terminal.log(`${timestamp(seconds)} ${bounds.join(", ")}`);
        this.loggedBound = bound;
      }
      this.nextBoundSeconds = seconds + 1;
    }
    const parts = [
      `c ${seconds.toFixed(1)} of ${this.timeLimit} s`,
      objective === undefined ? "no solution yet" : `best ${formatNumber(objective)}`,
      ...(violatedRows === undefined ? [] : [counted(violatedRows, "violated row")]),
      ...(isTelling(gapBetween(objective, bound)) ? bounds.slice(-1) : []),
    ];
    this.terminal.showLive(parts.join(" | "));
  }

  /** Shows the last improvement if it was held back, and says what the names beside the improvements mean. */
  close(): void {
    if (this.slight) this.improvements.offer(this.slight);
    this.improvements.flush();
    this.terminal.clearLive();
    for (const name of this.loggedTechniques) this.terminal.log(`  (${name}) ${explainTechnique(name)}`);
  }

  private isNews(bound: number): boolean {
    const logged = this.loggedBound;
    return logged === undefined || Math.abs(bound - logged) > NEGLIGIBLE_SHARE * Math.abs(logged);
  }
}

export function logResult(terminal: Terminal, result: Result, invocation?: Invocation): void {
  const { status, objective, bound, statistics } = result;
  const { headline, detail, next } = verdictOf(result, commandControls(result, invocation));
  const answer = objective === undefined || status === "unbounded" ? "" : `, with objective ${formatNumber(objective)}`;
  const ran = `engine ${statistics.engine}, ${counted(statistics.threads, "thread")}`;
  const lines = [
    "",
    `${headline}${answer}. ${detail}`,
    ...(next ? [next] : []),
    ...detailLines(result),
    "",
    ...(statistics.structure ? [`structure: ${statistics.structure}`] : []),
    `${timestamp(statistics.seconds)} stopped: ${STOP_REASONS[result.stopReason]} (${ran})`,
    [`status ${status}`, ...describeBound(objective, bound)].join(", "),
    ...(status === "unknown" ? violatedRowLines(result) : []),
  ];
  for (const line of lines) terminal.log(line);
  if (status === "infeasible" || status === "unbounded") terminal.print(`o problem is ${status}.`);
  else terminal.print(objective === undefined ? NO_SOLUTION : `o best objective: ${formatNumber(objective)}`);
}
