// The file that -s names: kept current during the search, and never the reason that a solution is lost.
import { existsSync, mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { messageOf } from "../model/errors.js";
import { isReplaceable, writeAtomically } from "../node/write-file.js";
import type { Terminal } from "./terminal.js";
import { Throttle } from "./throttle.js";

interface Solution {
  toSol(): string;
}

const LEAST_PAUSE_MILLISECONDS = 500;
/** Writing a large solution takes a core from the search, so it gets a twentieth of the time at most. */
const PAUSE_PER_WRITE_TIME = 20;

export class SolutionFile {
  private readonly updates = new Throttle<Solution>((solution) => this.update(solution));
  private readonly takesUpdates: boolean;
  private warned = false;

  constructor(
    private readonly path: string,
    private readonly terminal: Terminal,
  ) {
    this.takesUpdates = isReplaceable(path);
  }

  improved(solution: Solution): void {
    if (this.takesUpdates) this.updates.offer(solution);
  }

  finish(solution: Solution | undefined): void {
    this.updates.cancel();
    if (!solution) {
      const existing = this.takesUpdates && existsSync(this.path);
      const notice = `no solution to write: ${this.path} ${existing ? "is left as it was" : "is not written"}`;
      if (this.terminal.jsonOnly) this.terminal.warn(notice);
      else this.terminal.log(notice);
      return;
    }
    const text = solution.toSol();
    try {
      writeAtomically(this.path, text);
      this.terminal.log(`solution written to ${this.path}`);
    } catch (error) {
      this.terminal.fail(`error: ${messageOf(error)}; ${this.rescue(text)}`);
    }
  }

  private update(solution: Solution): number {
    const began = performance.now();
    try {
      writeAtomically(this.path, solution.toSol());
    } catch (error) {
      if (!this.warned) this.terminal.warn(`${messageOf(error)}; the search goes on and will try again`);
      this.warned = true;
    }
    return Math.max(LEAST_PAUSE_MILLISECONDS, PAUSE_PER_WRITE_TIME * (performance.now() - began));
  }

  /** Puts the solution somewhere else and says where. */
  private rescue(text: string): string {
    try {
      const spare = join(mkdtempSync(join(tmpdir(), "local-mip-")), basename(this.path));
      writeAtomically(spare, text);
      return `the solution is in ${spare} instead`;
    } catch {
      for (const line of text.trimEnd().split("\n")) this.terminal.print(line);
      return "the solution is on standard output instead";
    }
  }
}
