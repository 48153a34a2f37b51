import type { Highs } from "highs";
import { messageOf } from "../../model/errors.js";
import type { Port } from "../../model/port.js";
import type { FromLpWorker, LpJob } from "./job.js";
import { runJob } from "./runner.js";

/** `open` begins a solve, and is answered once HiGHS has loaded or failed to. */
export type ToLpWorker = "open" | LpJob;

/** The body of an LP worker. */
export function serveLp(port: Port<ToLpWorker, FromLpWorker>, loadHighs: () => Promise<Highs>): void {
  let highs: Highs | undefined;
  const greeting = loadHighs().then(
    (loaded): FromLpWorker => {
      highs = loaded;
      return { kind: "ready" };
    },
    (error): FromLpWorker => ({ kind: "unavailable", reason: messageOf(error) }),
  );
  const tell = (message: FromLpWorker): void => port.post(message);
  port.onMessage((job) => {
    try {
      if (job === "open") void greeting.then(tell);
      else if (highs) tell({ kind: "lpAnswer", answer: runJob(highs, job, tell) });
    } catch (error) {
      tell({ kind: "broken", reason: messageOf(error) });
    }
  });
}
