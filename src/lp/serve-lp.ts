import type { Highs } from "highs";
import { messageOf } from "../model/errors.js";
import type { Port } from "../model/port.js";
import { HighsRunner } from "./highs-runner.js";
import type { FromLpWorker, LpJob } from "./job.js";

/** `release` ends a solve: the kept LP is freed. */
export type ToLpWorker = LpJob | "release";

/** The body of an LP worker. It is sent no job before it has said that it is ready. */
export async function serveLp(port: Port<ToLpWorker, FromLpWorker>, loadHighs: () => Promise<Highs>): Promise<void> {
  let runner: HighsRunner;
  try {
    runner = new HighsRunner(await loadHighs());
  } catch (error) {
    port.post({ kind: "unavailable", reason: messageOf(error) });
    return;
  }
  port.onMessage((job) => {
    try {
      if (job === "release") return runner.release();
      const answer = runner.run(job, (values, bound) => port.post({ kind: "lpSolution", values, bound }));
      port.post({ kind: "lpAnswer", answer });
    } catch (error) {
      port.post({ kind: "broken", reason: messageOf(error) });
    }
  });
  port.post({ kind: "ready" });
}
