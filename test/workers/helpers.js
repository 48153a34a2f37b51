import { runInWorkers } from "../../src/solver/run-in-workers.js";
import { localPlatform, marketSplit, requestFor } from "../engines/helpers.js";

export const problem = marketSplit();

function whenIdle(milliseconds, action) {
  const timer = setTimeout(action, milliseconds).unref();
  return () => clearTimeout(timer);
}

/** A platform whose workers run on this thread, and whose timers run. */
export const timedPlatform = (bodies, extras) => ({ ...localPlatform(bodies), whenIdle, ...extras });

/** A solve that goes on until `stop`, which returns its outcome. */
export function begin(platform, settings, extras) {
  const controller = new AbortController();
  const request = requestFor(
    problem,
    { engine: "classic", threads: 0, ...settings },
    { ...extras, signal: controller.signal },
  );
  const outcome = runInWorkers(platform, request);
  const stop = () => {
    controller.abort();
    return outcome;
  };
  return { outcome, stop };
}

/** Its workers search nothing. `lanes` holds those that they host, each with the seed of its solve. */
export function scriptedPlatform(coreCount) {
  const lanes = new Set();
  const search = (port, die, worker) => {
    const own = new Map();
    port.post({ kind: "ready" });
    port.onMessage((message) => {
      const { kind, lane, setup } = message;
      if (kind === "start") {
        const post = (reply) => port.post({ ...reply, lane });
        own.set(lane, { worker, seed: setup.settings.randomSeed, setup, heard: [], post, die });
        lanes.add(own.get(lane));
      } else if (kind === "stop") {
        for (const id of lane === undefined ? own.keys() : [lane]) lanes.delete(own.get(id));
        if (lane !== undefined) port.post({ kind: "done", lane, steps: 1, waitSeconds: 0 });
      } else own.get(lane).heard.push(message);
    });
  };
  const platform = timedPlatform({ search }, { coreCount });
  const lanesOf = (seed) => [...lanes].filter((lane) => lane.seed === seed);
  const alive = () => platform.spawned.filter(({ isTerminated }) => !isTerminated).length;
  return { platform, lanes, lanesOf, alive };
}
