import { readFileSync } from "node:fs";
import { LocalMipError, messageOf, ParseError } from "../model/errors.js";
import { startWorkersFromCache } from "../node/start-cached.js";
import { claimProcess } from "../node/v8-flags.js";
import { withoutPasswords } from "../queue/address.js";
import { parseArguments } from "./arguments.js";
import { checkCommand } from "./check-command.js";
import { isRemote, remoteSolveCommand, workerCommand } from "./queue-commands.js";
import { solveCommand } from "./solve-command.js";
import { Terminal } from "./terminal.js";

function describeFailure(error: unknown): string {
  if (error instanceof ParseError) return error.message;
  if (error instanceof LocalMipError) return `error: ${error.message}`;
  if (error instanceof RangeError && /allocation failed/i.test(error.message)) return "error: out of memory";
  return `internal error: ${messageOf(error)}`;
}

async function main(args: readonly string[]): Promise<void> {
  const terminal = new Terminal();
  try {
    // This file runs as dist/command.cjs.
    const { version } = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8"));
    if (args[0] === "worker") return await workerCommand(args.slice(1), terminal, version);
    const request = parseArguments(args, version);
    if (request.command === "print") for (const line of request.text.trimEnd().split("\n")) terminal.print(line);
    else if (request.command === "check") await checkCommand(request, terminal);
    else if (isRemote(request)) await remoteSolveCommand(request, terminal, version);
    else await solveCommand(request, terminal, version);
  } catch (error) {
    terminal.fail(withoutPasswords(describeFailure(error)));
  }
}

claimProcess();
startWorkersFromCache();
void main(process.argv.slice(2));
