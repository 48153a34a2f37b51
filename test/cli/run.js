import { spawn } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const inProject = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
export const CLI = inProject("dist/cli.js");
export const BAKERY = inProject("examples/models/bakery.lp");
export const BAKERY_OPTIMUM = 1540;
export const CLASSIC = ["--engine", "classic", "--threads", "1"];

/** A folder that lasts for one test. Returns a function that gives a path in it, and writes the file if given text. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "local-mip-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return (name, content) => {
    if (content !== undefined) writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
}

export function start(command, args, options) {
  const child = spawn(command, args, options);
  onTestFinished(() => child.kill("SIGKILL"));
  const output = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"]) {
    child[stream]?.setEncoding("utf8").on("data", (text) => {
      output[stream] += text;
    });
  }
  const finished = new Promise((resolve, reject) => {
    child.on("error", reject).on("close", (code, signal) => resolve({ code, signal, ...output }));
  });
  const printed = (pattern) =>
    new Promise((resolve, reject) => {
      const look = () => pattern.test(output.stdout + output.stderr) && resolve();
      child.stdout.on("data", look);
      child.stderr.on("data", look);
      finished.then(() => reject(new Error(`never printed ${pattern}:\n${output.stdout}${output.stderr}`)));
      look();
    });
  return { child, finished, printed };
}

export const startCli = (args, options) => start(process.execPath, [CLI, ...args], options);

export function runNode(args, input) {
  const { child, finished } = start(process.execPath, args);
  child.stdin.end(input);
  return finished;
}

export const runCli = (args, input) => runNode([CLI, ...args], input);

export const bestObjective = (stdout) => Number(/^o best objective: (\S+)$/m.exec(stdout)?.[1]);
