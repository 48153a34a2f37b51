// What clients and workers say to each other. A job has a seat for each racer, and each seat is one BullMQ job.
// A run is one worker's stay in a seat: when it dies, BullMQ gives the seat to another.
import type { Answer } from "../api/answers/types.js";
import type { Settings } from "../solver/parameters.js";
import type { Improvement, Progress } from "../solver/run.js";
import { QueueError } from "./errors.js";

/** That of package.json. Seeds, options and the forms below may change in any release, so both ends must match. */
export const VERSION = "0.1.0";

export interface Job {
  readonly id: string;
  readonly modelHash: string;
  readonly settings: Settings;
  readonly neighbors: readonly string[] | undefined;
  readonly warmStart: Float64Array | undefined;
  readonly seats: number;
  /** In seconds. */
  readonly expiry: number;
}

/** The data of a BullMQ job. */
export interface Ticket {
  readonly version: string;
  readonly id: string;
  readonly seat: number;
}

export const ticketId = (id: string, seat: number): string => `${id}-${seat}`;

export interface Run {
  readonly id: string;
  readonly seat: number;
  /** The worker's host name and process id. */
  readonly worker: string;
}

/** Every `seconds` is on the job's clock, which a run takes over from those before it. */
export type News =
  | { readonly kind: "start" }
  | { readonly kind: "progress"; readonly progress: Progress }
  | { readonly kind: "incumbent"; readonly improvement: Improvement; readonly values: Float64Array }
  | { readonly kind: "warnings"; readonly warnings: readonly string[] }
  | { readonly kind: "answer"; readonly answer: Answer };

export type Report = (News & { readonly run: Run }) | { readonly kind: "abort" };

/** Redis keeps a run's latest report of each kind. No run writes over another's, so none can lose a better solution. */
export function fieldOf(report: Report): string {
  return report.kind === "abort" ? report.kind : `${report.run.id}:${report.kind}`;
}

export function checkVersion(version: unknown): void {
  if (version === VERSION) return;
  throw new QueueError(
    `the job is from local-mip ${version}, and cannot be used by ${VERSION}: install one version on all machines`,
  );
}
