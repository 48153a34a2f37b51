/** Wrappers such as npx pass on a Ctrl-C that we also get directly, so only a later repeat is the user insisting. */
const INSISTING_AFTER_MILLISECONDS = 2000;

/** Calls `stop` at the first SIGINT or SIGTERM. Should stopping hang, a later one kills the process. */
export function onStopSignal(stop: (signal: NodeJS.Signals) => void): void {
  let firstAt: number | undefined;
  const listener = (signal: NodeJS.Signals): void => {
    if (firstAt === undefined) {
      firstAt = performance.now();
      stop(signal);
    } else if (performance.now() - firstAt > INSISTING_AFTER_MILLISECONDS) dieBy(signal);
  };
  process.on("SIGINT", listener).on("SIGTERM", listener);
}

export function dieBy(signal: NodeJS.Signals): void {
  process.removeAllListeners(signal).kill(process.pid, signal);
}
