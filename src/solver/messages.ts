// What passes between the calling thread and a search worker. `lane` tells apart the lanes that one worker hosts.
import type { FromLpWorker, LpJob } from "../lp/highs/job.js";
import type { NearMiss } from "../search/search.js";
import type { News } from "./board.js";
import type { LaneSetup } from "./lane.js";

export type LpReply = Extract<FromLpWorker, { kind: "lpSolution" | "lpAnswer" }> | { readonly kind: "lpBegan" };

export type ToLane =
  /** By `Date.now()`. The lane stops there by itself, in case the caller has blocked the coordinator's thread. */
  | { readonly kind: "start"; readonly setup: LaneSetup; readonly deadline: number }
  | { readonly kind: "stop" }
  /** Its claim on the worker's time, against those of the other lanes there. It starts as 1. */
  | { readonly kind: "weight"; readonly weight: number }
  | { readonly kind: "news"; readonly news: News }
  | LpReply;

export interface LaneReport {
  readonly steps: number;
  /** The time that it has spent waiting for other solves' lanes. */
  readonly waitSeconds: number;
}

export type FromLane =
  | { readonly kind: "news"; readonly news: News }
  | ({ readonly kind: "progress"; readonly violatedRows: number | undefined } & LaneReport)
  | { readonly kind: "lpJob"; readonly job: LpJob }
  | { readonly kind: "failed"; readonly reason: string }
  | ({ readonly kind: "done"; readonly nearMiss: NearMiss | undefined } & LaneReport);

/** A message that names no lane is for all of them. */
export type ToSearchWorker = ToLane & { readonly lane?: number };

export type FromSearchWorker = (FromLane & { readonly lane: number }) | { readonly kind: "ready" };
