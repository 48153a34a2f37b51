// The child process of the Python package: it takes one request, solves, and sends one "end" message.

import { Throttle } from "../cli/throttle.js";
import { CallbackError, type Incumbent, ParseError, type Result, SolveError, solve } from "../index.js";
import { messageOf } from "../model/errors.js";
import { openSolution } from "../node/read-start.js";
import { claimProcess } from "../node/v8-flags.js";
import { isReplaceable, writeAtomically } from "../node/write-file.js";
import { PythonCallbacks } from "./callbacks.js";
import { type Message, openChannel, receive, send } from "./channel.js";
import { loadModel, neighborsOf, type Request, resolveSettings, warmStartOf } from "./request.js";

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

function announce({ seconds, objective, bound, technique, values }: Incumbent): void {
  tell({ type: "incumbent", seconds, objective, bound, technique }, [values]);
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
async function serve(request: Message<Request>, onResult: (result: Result) => void): Promise<void> {
  const { header } = request;
  const { files, settings } = resolveSettings(header);
  const model = await loadModel(request, files.modelFile, warn);
  const warmStart =
    warmStartOf(request) ?? (files.startSolPath ? openSolution(files.startSolPath, warn)(model) : undefined);
  const variableNames = Array.from({ length: model.summary().variables }, (_, j) => model.variableName(j));
  tell({ type: "start", variableNames, logObj: files.logObj });

  const python = new PythonCallbacks(() => stop.abort());
  const news = throttled(announce);
  const saves = throttled((incumbent) => saveEarly(files.solPath, incumbent));
  const finish = (result: Result): void => {
    onResult(result);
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
      if (header.everyIncumbent) announce(incumbent);
      else news.offer(incumbent);
    },
  }).then(finish, (error: unknown) => {
    if (error instanceof CallbackError || error instanceof SolveError) finish(error.result);
    throw error;
  });
}

/** These go to Python as arrays, after the header that names them. */
function vectorsOf(result: Result): Map<string, Float64Array> {
  const vectors = new Map<string, Float64Array>();
  for (const name of ["values", "duals", "reducedCosts", "ray"] as const) {
    const vector = result[name];
    if (vector) vectors.set(name, vector);
  }
  return vectors;
}

function describeResult(result: Result): object {
  const { status, stopReason, objective, bound, gap, trace, statistics, violatedRows, duals = [] } = result;
  const rowNames = Array.from(duals, (_, row) => result.solved.model.rowName(row));
  const vectors = [...vectorsOf(result).keys()];
  return { status, stopReason, objective, bound, gap, trace, statistics, violatedRows, rowNames, vectors };
}

function describeError(error: unknown): object {
  const place = error instanceof ParseError ? { file: error.file, line: error.line } : {};
  return { name: error instanceof Error ? error.name : "", message: messageOf(error), ...place };
}

claimProcess();
openChannel();
const request = receive<Request>();
setInterval(() => tell({ type: "heartbeat" }), HEARTBEAT_MILLISECONDS);
const end: { result?: object; error?: object } = {};
const endArrays: Float64Array[] = [];
try {
  await serve(request, (result) => {
    end.result = describeResult(result);
    endArrays.push(...vectorsOf(result).values());
  });
} catch (error) {
  end.error = describeError(error);
}
// Python does not reply to this one: it closes the pipe, which ends the process.
tell({ type: "end", ...end }, endArrays);
