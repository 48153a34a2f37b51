// The command on many machines: `local-mip worker`, and a solve with `--redis`.
import { Command } from "commander";
import { OptionError } from "../model/errors.js";
import { compileInForeground } from "../node/v8-flags.js";
import { connectWith } from "../queue/client.js";
import { CLIENT_PARAMETERS, DEFAULT_QUEUE, JOBS, WORKER_PARAMETERS } from "../queue/parameters.js";
import { loadPeers } from "../queue/peers.js";
import type { QueueClient } from "../queue/types.js";
import { serveWith } from "../queue/worker.js";
import { parseParameter } from "../solver/parse-parameter.js";
import { declare, parse, type SolveRequest } from "./arguments.js";
import { onStopSignal } from "./signals.js";
import { type Solver, solveCommand } from "./solve-command.js";
import type { Terminal } from "./terminal.js";

/** Other users of a machine can read a command line, but not its environment. */
const PASSWORD_VARIABLE = "LOCAL_MIP_REDIS_PASSWORD";

const password = (): string | undefined => process.env[PASSWORD_VARIABLE] || undefined;

export async function workerCommand(args: readonly string[], terminal: Terminal, version: string): Promise<void> {
  const command = new Command("local-mip worker")
    .usage("--redis <url> [options]")
    .description("Solve the jobs of a queue on Redis, until interrupted.")
    .requiredOption("--redis <url>", "The server: redis://[user:password@]host[:port][/database]")
    .option("--queue <name>", `The queue's name (default ${DEFAULT_QUEUE})`)
    .addHelpText("after", `\nThe password may also be given in ${PASSWORD_VARIABLE}.`);
  const numbers = declare(command, WORKER_PARAMETERS);
  const help = parse(command, args);
  if (help !== undefined) {
    for (const line of help.trimEnd().split("\n")) terminal.print(line);
    return;
  }
  const { redis, queue } = command.opts<{ redis: string; queue?: string }>();
  terminal.onOutputLost = () => true;
  terminal.log(`local-mip ${version}`);
  const peers = await loadPeers();
  compileInForeground();
  const onLog = (line: string): void => terminal.log(line);
  const serving = serveWith(peers, redis, { ...numbers, queue, password: password(), onLog });
  onStopSignal(() => void serving.then((worker) => worker.close()).catch(() => {}));
  await serving;
}

function solverOn(client: QueueClient, jobs: number, id: string | undefined, terminal: Terminal): Solver {
  if (id === undefined) {
    const onSubmit = (submitted: string): void => terminal.log(`job ${submitted}`);
    return (model, options) => client.solve(model, { ...options, jobs, onSubmit });
  }
  return (model, { signal, onIncumbent, onProgress, onWarning }) =>
    client.attach(id, { model, signal, onIncumbent, onProgress, onWarning });
}

export function isRemote({ remote }: SolveRequest): boolean {
  return Object.values(remote).some((typed) => typed !== undefined);
}

export async function remoteSolveCommand(request: SolveRequest, terminal: Terminal, version: string): Promise<void> {
  const { remote, settings, files } = request;
  const { redis, queue, attach } = remote;
  if (redis === undefined) throw new OptionError("--jobs, --attach, --queue and --patience need --redis");
  if (attach !== undefined && (remote.jobs || files.startSolPath || Object.keys(settings).length > 0)) {
    throw new OptionError("--attach picks a job up as it was submitted, and takes no --jobs, start or parameter");
  }
  const jobs = parseParameter(JOBS, remote.jobs ?? "1", "--jobs");
  const patience =
    remote.patience === undefined
      ? undefined
      : parseParameter(CLIENT_PARAMETERS.patience, remote.patience, "--patience");
  const client = await connectWith(await loadPeers(), redis, { queue, patience, password: password() });
  try {
    await solveCommand(request, terminal, version, solverOn(client, jobs, attach, terminal));
  } finally {
    await client.close();
  }
}
