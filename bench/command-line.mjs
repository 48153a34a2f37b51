import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { InvalidArgumentError } from "commander";

export const inProject = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

/** A folder that is removed when the process exits. */
export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), "local-mip-bench-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function positive(text) {
  if (!(Number(text) > 0 && Number(text) < Infinity)) throw new InvalidArgumentError("It must be above 0.");
  return Number(text);
}

export function wholeNumber(text) {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError("It must be a whole number.");
  return Number(text);
}

/** Runs a commander command, showing a failure as one line. */
export async function runScript(command) {
  // npm moves to the project's root, but the paths were typed where it was called.
  if (process.env.npm_lifecycle_event === "bench") process.chdir(process.env.INIT_CWD ?? ".");
  // Dying by the signal would skip the exit listeners that kill solvers and remove folders.
  process.on("SIGINT", () => process.exit(130)).on("SIGTERM", () => process.exit(143));
  try {
    if (!existsSync(inProject("dist/cli.js"))) throw new Error("run npm run build first");
    await command.parseAsync();
  } catch (error) {
    console.error(`error: ${error.message}`);
    process.exit(1);
  }
}
