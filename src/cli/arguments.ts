// Turns the command line, and the .set file that it names, into a request.
import { Command, CommanderError, Option } from "commander";
import { OptionError } from "../model/errors.js";
import { readSetFile } from "../node/set-file.js";
import {
  defaultsOf,
  FILE_PARAMETERS,
  type FileSettings,
  type Parameter,
  type Settings,
  SOLVER_PARAMETERS,
} from "../solver/parameters.js";
import { describeRange, foldName, nearestName, parseParameter } from "../solver/parse-parameter.js";

export interface SolveRequest {
  readonly command: "solve";
  /** Only those that were given. */
  readonly settings: Partial<Settings>;
  readonly files: FileSettings;
  readonly json: boolean;
  readonly reportPath: string;
  /** The flags for solving on other machines, as they were typed. */
  readonly remote: Partial<Record<"redis" | "jobs" | "attach" | "queue" | "patience", string>>;
}

export interface CheckRequest {
  readonly command: "check";
  readonly modelFile: string;
  readonly solutionFile: string;
  readonly tolerance: number;
}

type Request = SolveRequest | CheckRequest | { readonly command: "print"; readonly text: string };

const PLACEHOLDERS = { integer: "n", number: "x", boolean: "0|1", choice: "name", path: "file" };
/** A boolean that is switched on by its name alone. */
const SWITCH = SOLVER_PARAMETERS.explain;

function helpOf(parameter: Parameter): string {
  if (parameter.type === "path" || parameter.default === undefined) return parameter.help;
  const range = parameter.type === "boolean" ? "" : `${describeRange(parameter)}; `;
  return `${parameter.help} (${range}default ${parameter.default})`;
}

/** Declares a table's parameters. The returned object fills with their values as the command line is parsed. */
export function declare(command: Command, table: Record<string, Parameter>): Record<string, unknown> {
  const given: Record<string, unknown> = {};
  for (const [key, parameter] of Object.entries(table)) {
    const { flag, name, type } = parameter;
    const placeholder = parameter === SWITCH ? `[${PLACEHOLDERS[type]}]` : `<${PLACEHOLDERS[type]}>`;
    const option = new Option(`${flag ? `-${flag}, ` : ""}--${name} ${placeholder}`, helpOf(parameter));
    command.addOption(option).on(`option:${option.name()}`, (text: string) => {
      given[key] = parseParameter(parameter, text, flag ? `--${name} (-${flag})` : `--${name}`);
    });
  }
  return given;
}

function unknownOption(typed: string, command: Command): OptionError {
  const names = command.options.map((option) => option.long ?? "");
  const nearest = typed.length > 2 ? nearestName(typed, [...names, "--help"]) : undefined;
  return new OptionError(`unknown option ${typed}; ${nearest ? `did you mean ${nearest}?` : "--help lists them"}`);
}

function findOption(command: Command, typed: string): Option | undefined {
  const named = command.options.find((option) => foldName(option.long ?? "") === foldName(typed));
  if (typed.startsWith("--")) return named;
  // Left to commander, -threads would be -t with the value "hreads".
  if (named) throw unknownOption(typed, command);
  return command.options.find((option) => option.short === typed.slice(0, 2));
}

/** Rewrites the spellings that commander cannot declare: kebab-case aliases, `-?`, and `-h` with a number. */
function respell(command: Command, args: readonly string[]): string[] {
  const respelled: string[] = [];
  for (let k = 0; k < args.length; k++) {
    if (args[k] === "--") return [...respelled, ...args.slice(k)];
    const isPeriod = args[k].startsWith("-h") && /^[+-]?\.?\d/.test(args[k].slice(2) || (args[k + 1] ?? ""));
    const arg = isPeriod ? `-H${args[k].slice(2)}` : args[k];
    if (["-h", "-?", "-help", "--help"].includes(arg)) return ["--help"];
    if (arg === "-" || !arg.startsWith("-")) {
      respelled.push(arg);
      continue;
    }
    const typed = arg.split("=", 1)[0];
    const option = findOption(command, typed);
    if (!option?.long) throw unknownOption(typed, command);
    const attached = arg.slice(arg.startsWith("--") ? typed.length : 2);
    if (option.optional) {
      // Left to commander, the model's path would be taken for the value.
      const hasValue = !attached && /^(0|1|true|false)$/i.test(args[k + 1] ?? "");
      respelled.push(`${option.long}${attached || `=${hasValue ? args[++k] : 1}`}`);
      continue;
    }
    if (!option.required) {
      if (attached) throw new OptionError(`${option.long} takes no value`);
      respelled.push(option.long);
      continue;
    }
    const value = attached ? attached.replace(/^=/, "") : args[++k];
    if (value === undefined || (!attached && /^-(-|[a-z]$)/i.test(value)))
      throw new OptionError(`${arg} needs a value`);
    respelled.push(`${option.long}=${value}`);
  }
  return respelled;
}

/** Returns the text to print when the arguments ask for help or the version. */
export function parse(command: Command, args: readonly string[]): string | undefined {
  let printed = "";
  const writeOut = (text: string): void => {
    printed += text;
  };
  command
    .helpOption("-h, --help", "Print this help")
    .exitOverride()
    .configureOutput({ writeOut, writeErr() {} });
  try {
    command.parse(respell(command, args), { from: "user" });
    return undefined;
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode === 0) return printed;
    throw new OptionError(`${error.message.replace(/^error: |\.$/g, "")}; usage: ${command.name()} ${command.usage()}`);
  }
}

function assertOneStdin(paths: readonly string[]): void {
  if (paths.filter((path) => path === "-").length > 1) {
    throw new OptionError("only one file can be read from standard input");
  }
}

function parseCheck(args: readonly string[]): Request {
  const command = new Command("local-mip check")
    .description("Check a solution against a model. Exits with 1 unless it is feasible.")
    .argument("<model>")
    .argument("<solution>");
  const { feasTolerance } = SOLVER_PARAMETERS;
  const given: Partial<Settings> = declare(command, { feasTolerance });
  const text = parse(command, args);
  if (text !== undefined) return { command: "print", text };
  assertOneStdin(command.args);
  const [modelFile, solutionFile] = command.args;
  return { command: "check", modelFile, solutionFile, tolerance: given.feasTolerance ?? feasTolerance.default };
}

function parseSolve(args: readonly string[], version: string): Request {
  const command = new Command("local-mip")
    .usage("[options] <model>")
    .description("Search for good solutions to a mixed integer program in MPS or LP format.")
    .argument("[model]")
    .addHelpText("after", "\nNames may be written with hyphens (--time-limit). -h with a number is -H.")
    .addHelpText("after", "To check a solution: local-mip check <model> <solution>")
    .addHelpText("after", "To solve the jobs of other machines: local-mip worker --redis <url>");
  const fileFlags: Partial<FileSettings> = declare(command, FILE_PARAMETERS);
  command
    .option("--json", "Print the result as JSON, and nothing else on stdout")
    .option("--report <file>", "Write a page that shows the search, as HTML")
    .option("--redis <url>", "Solve on the workers of this server: redis://host:port")
    .option("--jobs <n>", "With --redis: how many workers race on the model")
    .option("--attach <id>", "With --redis: pick up this job of the model")
    .option("--queue <name>", "With --redis: the queue's name")
    .option("--patience <x>", "With --redis: seconds to wait without Redis or a worker");
  const solverFlags: Partial<Settings> = declare(command, SOLVER_PARAMETERS);
  command.version(version, "--version", "Print the version");
  const text = parse(command, args);
  if (text !== undefined) return { command: "print", text };

  const [modelArgument] = command.args;
  if (modelArgument && fileFlags.modelFile) {
    throw new OptionError(`two models are given: ${fileFlags.modelFile} and ${modelArgument}`);
  }
  const { modelFile, solPath, startSolPath, paramSetFile, logObj, ...settings } = {
    ...defaultsOf(FILE_PARAMETERS),
    ...(fileFlags.paramSetFile ? readSetFile(fileFlags.paramSetFile) : {}),
    ...fileFlags,
    ...solverFlags,
    ...(modelArgument ? { modelFile: modelArgument } : {}),
  };
  if (!modelFile) throw new OptionError("no model is given; usage: local-mip [options] <model> (--help says more)");
  assertOneStdin([modelFile, startSolPath, paramSetFile]);
  const { json = false, report = "", ...typed } = command.opts<Record<string, string> & { json?: boolean }>();
  const remote = {
    redis: typed.redis,
    jobs: typed.jobs,
    attach: typed.attach,
    queue: typed.queue,
    patience: typed.patience,
  };
  const files = { modelFile, solPath, startSolPath, paramSetFile, logObj };
  return { command: "solve", settings, files, json, reportPath: report, remote };
}

export function parseArguments(args: readonly string[], version: string): Request {
  return args[0] === "check" ? parseCheck(args.slice(1)) : parseSolve(args, version);
}
