// Everything the command prints goes through here, so that no name from a file can send the terminal a control
// character, the live line never mixes with the log, and a closed or full stdout is reported once.
import { printable } from "../formats/text.js";
import { describeSystemError } from "../node/write-file.js";

const ERASE_LINE = "\r\x1b[K";

export class Terminal {
  /** With `--json`, stdout carries the result alone. */
  jsonOnly = false;
  /** Called once if stdout fails. Returns whether the result still reaches the user another way. */
  onOutputLost: () => boolean = () => false;
  private outputLost = false;
  private liveShown = false;

  constructor() {
    process.stdout.on("error", (error) => this.loseOutput(error));
    // With stderr gone too there is nobody left to tell.
    process.stderr.on("error", () => {});
  }

  /** A line on stdout. */
  print(line: string): void {
    if (!this.jsonOnly) this.write(printable(line));
  }

  log(line: string): void {
    this.print(`c ${line}`);
  }

  json(value: unknown): void {
    // JSON.stringify escapes only the controls below U+0020.
    const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
    this.write(JSON.stringify(value).replace(/[\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g, escaped));
  }

  readonly warn = (message: string): void => this.complain(`c warning: ${message}`);

  /** Prints on stderr and makes the exit code 1. */
  fail(message: string): void {
    this.complain(message);
    process.exitCode = 1;
  }

  /** Replaces the live line. Does nothing unless a terminal is watching. */
  showLive(text: string): void {
    const stream = this.liveStream;
    if (!stream.isTTY || process.env.TERM === "dumb") return;
    // A line that wraps could not be erased.
    stream.write(ERASE_LINE + printable(text).slice(0, (stream.columns || 80) - 1));
    this.liveShown = true;
  }

  clearLive(): void {
    if (this.liveShown) this.liveStream.write(ERASE_LINE);
    this.liveShown = false;
  }

  private get liveStream(): NodeJS.WriteStream {
    return this.jsonOnly ? process.stderr : process.stdout;
  }

  private write(line: string): void {
    this.clearLive();
    if (!this.outputLost) process.stdout.write(`${line}\n`);
  }

  private complain(line: string): void {
    this.clearLive();
    process.stderr.write(`${printable(line)}\n`);
  }

  private loseOutput(error: NodeJS.ErrnoException): void {
    if (this.outputLost) return;
    this.outputLost = true;
    const cause = `cannot write to standard output: ${describeSystemError(error)}`;
    if (this.onOutputLost()) this.warn(`${cause}; going on without the log`);
    else this.fail(`error: ${cause}`);
  }
}
