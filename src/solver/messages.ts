// What passes between the coordinator and a search worker.
import type { FromLpWorker, LpJob } from "../lp/job.js";
import type { NearMiss } from "../search/search.js";
import type { News } from "./board.js";
import type { LaneSetup } from "./lane.js";

export type LpReply = Extract<FromLpWorker, { kind: "lpSolution" | "lpAnswer" }>;

export type ToSearchWorker =
  /** `deadline` is in milliseconds since the epoch, which all threads agree on. */
  | { readonly kind: "start"; readonly setup: LaneSetup; readonly deadline: number }
  | { readonly kind: "stop" }
  | { readonly kind: "news"; readonly news: News }
  | LpReply;

export type FromSearchWorker =
  | { readonly kind: "news"; readonly news: News }
  | { readonly kind: "progress"; readonly steps: number; readonly violatedRows: number | undefined }
  | { readonly kind: "lpJob"; readonly job: LpJob }
  | { readonly kind: "failed"; readonly reason: string }
  | { readonly kind: "done"; readonly steps: number; readonly nearMiss: NearMiss | undefined };

export function epochMilliseconds(): number {
  return performance.timeOrigin + performance.now();
}
