// What passes between the coordinator and a search worker.
import type { FromLpWorker, LpJob } from "../lp/highs/job.js";
import type { NearMiss } from "../search/search.js";
import type { News } from "./board.js";
import type { LaneSetup } from "./lane.js";

export type LpReply = Extract<FromLpWorker, { kind: "lpSolution" | "lpAnswer" }>;

export type ToSearchWorker =
  /** By `Date.now()`. The worker stops there by itself, in case the caller has blocked the coordinator's thread. */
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
