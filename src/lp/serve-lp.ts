import type { Highs } from "highs";
import { messageOf } from "../model/errors.js";
import type { Port } from "../model/port.js";
import { HighsRunner } from "./highs-runner.js";
import type { FromLpWorker, LpJob } from "./job.js";

/** `open` begins a solve, and is answered once HiGHS has loaded or failed to; `release` ends it and frees the kept LP. */
export type ToLpWorker = "open" | LpJob | "release";

/** The body of an LP worker. */
export function serveLp(port: Port<ToLpWorker, FromLpWorker>, loadHighs: () => Promise<Highs>): void {
  let runner: HighsRunner | undefined;
  const greeting = loadHighs().then(
    (highs): FromLpWorker => {
      runner = new HighsRunner(highs);
      return { kind: "ready" };
    },
    (error): FromLpWorker => ({ kind: "unavailable", reason: messageOf(error) }),
  );
  port.onMessage((job) => {
    try {
      if (job === "open") void greeting.then((message) => port.post(message));
      else if (job === "release") runner?.release();
      else if (runner) {
        const answer = runner.run(job, (values) => port.post({ kind: "lpSolution", values }));
        port.post({ kind: "lpAnswer", answer });
      }
    } catch (error) {
      port.post({ kind: "broken", reason: messageOf(error) });
    }
  });
}
