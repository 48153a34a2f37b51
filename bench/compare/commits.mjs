// Builds a commit of this project in a temporary folder, with the dependencies that are installed now.
import { execFileSync } from "node:child_process";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { inProject, temporaryFolder } from "../command-line.mjs";

const built = new Map();

function run(command, args, cwd) {
  try {
    execFileSync(command, args, { cwd, stdio: ["ignore", "pipe", "pipe"] });
  } catch (error) {
    throw new Error(String(error.stderr || error.stdout || error.message).trim());
  }
}

/** The path of that commit's command. */
export function buildCommit(revision) {
  if (built.has(revision)) return built.get(revision);
  const folder = temporaryFolder();
  const archive = join(folder, "commit.tar");
  try {
    run("git", ["archive", "--output", archive, "--end-of-options", revision], inProject(""));
    run("tar", ["-xf", archive], folder);
    symlinkSync(inProject("node_modules"), join(folder, "node_modules"), "junction");
    run(process.execPath, ["scripts/build.mjs"], folder);
  } catch (error) {
    throw new Error(`cannot build commit "${revision}": ${error.message}`);
  }
  built.set(revision, join(folder, "dist/cli.js"));
  return built.get(revision);
}
