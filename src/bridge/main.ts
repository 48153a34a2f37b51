// The child process of the Python package: it takes one request, serves it, and sends one "end" message.

import { Throttle } from "../cli/throttle.js";
import { CallbackError, type Incumbent, ParseError, type Result, SolveError, solve } from "../index.js";
import { messageOf } from "../model/errors.js";
import { openSolution } from "../node/read-start.js";
import { claimProcess } from "../node/v8-flags.js";
import { isReplaceable, writeAtomically } from "../node/write-file.js";
import { PythonCallbacks } from "./callbacks.js";
import { type Message, openChannel, type Reply, receive, send } from "./channel.js";
import { type FileRequest, serveFile } from "./model-files.js";
import { loadModel, neighborsOf, type Request, resolveSettings, warmStartOf } from "./request.js";
import { describeResult } from "./result.js";
import { type Answer, statedValues } from "./statements.js";

/** How soon we learn that Python wants to stop, or is gone. */
const HEARTBEAT_MILLISECONDS = 50;
const LEAST_PAUSE_MILLISECONDS = 200;
/** Passing on large solutions may take a twentieth of the time. */
const PAUSE_PER_COST = 20;

const stop = new AbortController();

function tell(header: object, arrays?: readonly ArrayLike<number>[]): void {
  send(header, arrays);
  if (receive<{ stop: boolean }>().header.stop) stop.abort();
}

function warn(message: string): void {
  tell({ type: "warning", message });
}

function announce(incumbent: Incumbent, answers: readonly Answer[]): void {
  const { seconds, objective, bound, technique, values } = incumbent;
  const stated = statedValues(answers, incumbent, true);
  tell({ type: "incumbent", seconds, objective, bound, technique, stated }, [values]);
}

function throttled(deliver: (incumbent: Incumbent) => void): Throttle<Incumbent> {
  return new Throttle((incumbent) => {
    const began = performance.now();
    deliver(incumbent);
    return Math.max(LEAST_PAUSE_MILLISECONDS, PAUSE_PER_COST * (performance.now() - began));
  });
}

/** Keeps the solution file current, so that it survives a killed process. */
function saveEarly(path: string, incumbent: Incumbent): void {
  try {
    if (path && isReplaceable(path)) writeAtomically(path, incumbent.toSol());
  } catch (error) {
    warn(`${messageOf(error)}; the search goes on and will try again`);
  }
}

/** Calls `onResult` as soon as there is one, because an error may follow it. */
async function serveSolve(request: Message<Request>, onResult: (reply: Reply) => void): Promise<void> {
  const { header } = request;
  const { files, settings } = resolveSettings(header);
  const { model, answers } = await loadModel(request, files.modelFile, warn);
  const warmStart =
    warmStartOf(request, model) ?? (files.startSolPath ? openSolution(files.startSolPath, warn)(model) : undefined);
  const variableNames = Array.from({ length: model.source.variableCount }, (_, j) => model.variableName(j));
  tell({ type: "start", variableNames, logObj: files.logObj });

  const python = new PythonCallbacks(() => stop.abort());
  const news = throttled((incumbent) => announce(incumbent, answers));
  const saves = throttled((incumbent) => saveEarly(files.solPath, incumbent));
  const finish = (result: Result): void => {
    onResult(describeResult(result, answers));
    news.flush();
    saves.cancel();
    if (files.solPath && result.hasSolution) writeAtomically(files.solPath, result.toSol());
  };
  await solve(model, {
    ...settings,
    warmStart,
    signal: stop.signal,
    callbacks: Object.keys(header.callbacks).length > 0 ? python.callbacks(header.callbacks) : undefined,
    neighbors: neighborsOf(header, python),
    onWarning: warn,
    onIncumbent(incumbent) {
      saves.offer(incumbent);
      if (header.everyIncumbent) announce(incumbent, answers);
      else news.offer(incumbent);
    },
  }).then(finish, (error: unknown) => {
    if (error instanceof CallbackError || error instanceof SolveError) finish(error.result);
    throw error;
  });
}

function describeError(error: unknown): object {
  const place = error instanceof ParseError ? { file: error.file, line: error.line } : {};
  return { name: error instanceof Error ? error.name : "", message: messageOf(error), ...place };
}

claimProcess();
openChannel();
const { header, arrays } = receive<Request | FileRequest>();
const end: { reply?: Reply; error?: object; warnings: string[] } = { warnings: [] };
try {
  if ("task" in header) end.reply = await serveFile({ header, arrays }, (warning) => end.warnings.push(warning));
  else {
    setInterval(() => tell({ type: "heartbeat" }), HEARTBEAT_MILLISECONDS);
    await serveSolve({ header, arrays }, (reply) => (end.reply = reply));
  }
} catch (error) {
  end.error = describeError(error);
}
// Python does not reply to this one: it closes the pipe, which ends the process.
tell({ type: "end", ...end.reply?.header, error: end.error, warnings: end.warnings }, end.reply?.arrays);
