import { existsSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { type Model, type Result, SolveError, type SolveOptions, solve } from "../index.js";
import { messageOf, OptionError, ParseError } from "../model/errors.js";
import { nodePlatform } from "../node/platform.js";
import { openSolution } from "../node/read-start.js";
import { nameOfInput } from "../node/set-file.js";
import { compileInForeground } from "../node/v8-flags.js";
import { assertWritable, writeAtomically } from "../node/write-file.js";
import { SOLVER_PARAMETERS } from "../solver/parameters.js";
import { startWorkersEarly } from "../solver/run-in-workers.js";
import type { SolveRequest } from "./arguments.js";
import { readAndLogModel } from "./inputs.js";
import { logResult, NO_SOLUTION, SearchLog } from "./search-log.js";
import { dieBy, onStopSignal } from "./signals.js";
import { SolutionFile } from "./solution-file.js";
import type { Terminal } from "./terminal.js";

/** How the library begins a complaint about a warm start, which here is a complaint about a file. */
const WARM_START_FAULT = "warmStart: ";

const SMALL_FILE_BYTES = 5000;

/** Equal for two paths to one file, whether or not it exists yet. */
function identityOf(path: string): string {
  try {
    const stats = statSync(path, { bigint: true });
    if (stats.isFile() && stats.ino !== 0n) return `${stats.dev}:${stats.ino}`;
  } catch {
    // Whoever opens the path reports what is wrong with it.
  }
  return resolve(path);
}

function sizeOnDisk(path: string): number {
  return existsSync(path) ? statSync(path).size : 0;
}

function checkOutput(flag: string, path: string, others: Record<string, string>): void {
  if (!path) return;
  if (path === "-") throw new OptionError(`${flag} needs a file; /dev/stdout is standard output`);
  for (const [role, other] of Object.entries(others)) {
    const isSame = other !== "" && identityOf(other) === identityOf(path);
    if (isSame) throw new OptionError(`${flag} ${path} would overwrite the ${role}`);
  }
  assertWritable(path);
}

function checkOutputs({ files, reportPath }: SolveRequest): void {
  const inputs = { model: files.modelFile, ".set file": files.paramSetFile };
  checkOutput("--sol_path", files.solPath, inputs);
  checkOutput("--report", reportPath, { ...inputs, solution: files.solPath, "warm start": files.startSolPath });
}

/** Ends the process: a read cannot be cancelled, and there is no solution to keep. */
function quitReading({ files, json }: SolveRequest, terminal: Terminal, signal: NodeJS.Signals): void {
  terminal.warn("interrupted while reading the model");
  terminal.print(NO_SOLUTION);
  terminal.log("steps 0");
  // With no model there is no JSON result. And exit() would wait for a read that is blocked on a named pipe.
  if (json || statSync(files.modelFile, { throwIfNoEntry: false })?.isFIFO()) dieBy(signal);
  else process.exit();
}

async function writeReport(path: string, model: Model, result: Result, terminal: Terminal): Promise<void> {
  try {
    const { renderReport } = await import("../report/report.js");
    writeAtomically(path, renderReport(model, result));
    terminal.log(`report written to ${path}`);
  } catch (error) {
    terminal.fail(`error: ${messageOf(error)}`);
  }
}

export type Solver = (model: Model, options: SolveOptions) => Promise<Result>;

export async function solveCommand(
  request: SolveRequest,
  terminal: Terminal,
  version: string,
  solveElsewhere?: Solver,
): Promise<void> {
  const { settings, files, reportPath } = request;
  const stop = new AbortController();
  terminal.jsonOnly = request.json;
  terminal.onOutputLost = () => {
    const writesFile = Boolean(files.solPath || reportPath);
    if (!writesFile) stop.abort();
    return writesFile;
  };
  checkOutputs(request);
  const warmStartFor = files.startSolPath ? openSolution(files.startSolPath, terminal.warn) : undefined;

  // Workers start while the model is read, unless it is small enough to be settled without any.
  if (!solveElsewhere && sizeOnDisk(files.modelFile) > SMALL_FILE_BYTES) {
    compileInForeground();
    startWorkersEarly(nodePlatform, settings.threads);
  }

  let isReading = true;
  onStopSignal((signal) => (isReading ? quitReading(request, terminal, signal) : stop.abort()));
  terminal.log(`local-mip ${version}`);
  const model = await readAndLogModel(files.modelFile, terminal);
  isReading = false;

  const log = new SearchLog(terminal, files.logObj, settings.timeLimit ?? SOLVER_PARAMETERS.timeLimit.default);
  const solutionFile = files.solPath ? new SolutionFile(files.solPath, terminal) : undefined;
  let result: Result;
  try {
    result = await (solveElsewhere ?? solve)(model, {
      ...settings,
      signal: stop.signal,
      warmStart: warmStartFor?.(model),
      onIncumbent(incumbent) {
        solutionFile?.improved(incumbent);
        log.improved(incumbent);
      },
      onProgress: (progress) => log.progressed(progress),
      onWarning: terminal.warn,
    });
  } catch (error) {
    if (error instanceof OptionError && error.message.startsWith(WARM_START_FAULT)) {
      throw new ParseError(nameOfInput(files.startSolPath), undefined, error.message.slice(WARM_START_FAULT.length));
    }
    if (!(error instanceof SolveError)) throw error;
    terminal.fail(`error: ${error.message}`);
    result = error.result;
  } finally {
    log.close();
  }

  logResult(terminal, result);
  solutionFile?.finish(result.hasSolution ? result : undefined);
  if (request.json) terminal.json(result);
  if (reportPath) await writeReport(reportPath, model, result, terminal);
  terminal.log(`steps ${result.statistics.steps}`);
}
