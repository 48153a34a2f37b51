// Takes a model file in chunks of any size: settles its encoding and format, and hands the format's parser whole
// lines from one small buffer. Only the unfinished line is ever kept.
import { decodeBytes, encodeUtf8 } from "../model/encoding.js";
import { ModelError, ParseError } from "../model/errors.js";
import type { FrozenModel } from "../model/frozen-model.js";
import { grown } from "../model/grow.js";
import { afterLineEnd, CARRIAGE_RETURN, COLON, isBlank, isLineEnd, isSpace, LINE_FEED } from "./ascii.js";
import { Draft, type FormatParser } from "./draft.js";
import { MAX_IDLE_BYTES, MAX_LINE_BYTES, MAX_NONZEROS, MAX_TEXT_BYTES, sizeInWords } from "./limits.js";
import { LpParser } from "./lp/lp-parser.js";
import { MpsParser } from "./mps/mps-parser.js";
import { HEAD_BYTES, isGzip, unreadableReason } from "./signatures.js";
import { detectEncoding, printable } from "./text.js";

export interface ReadOptions {
  /** How messages name the file. */
  fileName?: string;
  /** By default the content tells. */
  format?: "mps" | "lp";
  /** Gets `file:line: message`, once for each form on which solvers disagree. */
  onWarning?(message: string): void;
  onProgress?(bytesRead: number, totalBytes: number | undefined): void;
}

/** Small enough to stay in the processor's cache between the copy and the parse. */
const SLICE_BYTES = 1 << 16;
/** An LP line longer than this is parsed in pieces. */
const LONG_LINE_BYTES = 1 << 16;

export function fileNameOf(options: { fileName?: string }, fallback = "model"): string {
  return printable(options.fileName ?? fallback);
}

export class ModelReader {
  private readonly draft: Draft;
  private parser: FormatParser | undefined;
  /** The first bytes, until there are enough to tell the encoding. */
  private head: number[] | undefined = [];
  private utf16: TextDecoder | undefined;
  private buffer = new Uint8Array(1024);
  private filled = 0;
  private totalBytes = 0;
  private idleBytes = 0;

  constructor(private readonly options: ReadOptions) {
    this.draft = new Draft(fileNameOf(options), options.onWarning);
  }

  push(chunk: Uint8Array): void {
    let at = 0;
    if (this.head) {
      while (at < chunk.length && this.head.length < HEAD_BYTES) this.head.push(chunk[at++]);
      if (this.head.length < HEAD_BYTES) return;
      this.begin(Uint8Array.from(this.head));
    }
    this.guarded(() => {
      for (; at < chunk.length; at += SLICE_BYTES) this.decode(chunk.subarray(at, at + SLICE_BYTES));
    });
  }

  finish(): FrozenModel {
    if (this.head) this.begin(Uint8Array.from(this.head));
    return this.guarded(() => {
      this.append(Uint8Array.of(LINE_FEED));
      if (!this.parser) return this.draft.fail("the file is empty", 1);
      this.parser.finish();
      this.draft.logic.finish();
      const { name, maximize, builder, variables, rows, notes } = this.draft;
      const problem = builder.build(maximize);
      builder.release();
      return notes.restore({ name, maximize, problem, variableNames: variables, rowNames: rows });
    });
  }

  /** Gives the place in the file to the errors of a model too large to hold. */
  private guarded<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      if (error instanceof ModelError) this.draft.fail(error.message);
      if (error instanceof RangeError && /allocation failed/.test(error.message)) {
        this.draft.fail("there is not enough memory for this model");
      }
      throw error;
    }
  }

  private begin(head: Uint8Array): void {
    this.head = undefined;
    const reason = isGzip(head)
      ? "this is gzip data, which only readModel unpacks, and only one layer of it"
      : unreadableReason(head);
    if (reason) throw new ParseError(this.draft.fileName, undefined, reason);
    const { kind, markLength } = detectEncoding(head);
    if (kind !== "bytes") this.utf16 = new TextDecoder(kind);
    this.decode(head.subarray(markLength));
  }

  private decode(slice: Uint8Array): void {
    this.append(this.utf16 ? encodeUtf8(this.utf16.decode(slice, { stream: true })) : slice);
  }

  private append(slice: Uint8Array): void {
    const from = this.filled;
    this.filled += slice.length;
    this.totalBytes += slice.length;
    if (this.filled > MAX_LINE_BYTES) this.draft.fail(`the line is over the limit of ${sizeInWords(MAX_LINE_BYTES)}`);
    if (this.filled > this.buffer.length) this.buffer = grown(this.buffer, this.filled);
    this.buffer.set(slice, from);
    const cut = this.findCut(Math.max(from - 1, 0));
    if (cut > 0) {
      this.parse(cut);
      this.buffer.copyWithin(0, cut, this.filled);
      this.filled -= cut;
    }
    // The parsers see only whole lines, and a binary file may have none.
    if (cut === 0 && slice.includes(0)) this.draft.failOnZeroByte();
  }

  /** The end of what can be parsed now. Nothing before `from` is looked at again, so a long line stays linear. */
  private findCut(from: number): number {
    const { buffer, filled } = this;
    // A final CR waits, since an LF may follow it.
    const last = buffer[filled - 1] === CARRIAGE_RETURN ? filled - 2 : filled - 1;
    for (let at = last; at >= from; at--) if (isLineEnd(buffer[at])) return at + 1;
    if (filled < LONG_LINE_BYTES || !(this.parser instanceof LpParser)) return 0;
    for (let at = last; at > from; at--) {
      if (isBlank(buffer[at - 1]) && !isSpace(buffer[at]) && buffer[at] !== COLON) return at;
    }
    return 0;
  }

  private parse(end: number): void {
    const { draft, buffer } = this;
    const { contentLine } = draft;
    const { entryCount, variableCount } = draft.builder;
    const start = this.parser ? 0 : this.chooseParser(end);
    this.parser?.parse(buffer, start, end);
    const grew = draft.builder.entryCount > entryCount || draft.builder.variableCount > variableCount;
    this.idleBytes = grew || draft.contentLine > contentLine ? 0 : this.idleBytes + end;
    if (this.idleBytes > MAX_IDLE_BYTES) {
      draft.fail(`blank lines and comments go on past the limit of ${sizeInWords(MAX_IDLE_BYTES)}`);
    }
    if (this.totalBytes > MAX_TEXT_BYTES) draft.fail(`the text is over the limit of ${sizeInWords(MAX_TEXT_BYTES)}`);
    if (draft.builder.entryCount > MAX_NONZEROS) draft.fail(`the model is over the limit of ${MAX_NONZEROS} nonzeros`);
  }

  /** Skips blank lines, lets the first other line choose the format, and returns where that line starts. */
  private chooseParser(end: number): number {
    const { buffer, draft } = this;
    let lineStart = 0;
    let at = 0;
    while (at < end && isSpace(buffer[at])) {
      if (isBlank(buffer[at])) at++;
      else {
        at = lineStart = afterLineEnd(buffer, at, end);
        draft.line++;
      }
    }
    if (at === end) return end;
    const format = this.options.format ?? detectFormat(decodeBytes(buffer, at, Math.min(at + 16, end)), draft.fileName);
    this.parser = format === "mps" ? new MpsParser(draft) : new LpParser(draft);
    return lineStart;
  }
}

function detectFormat(opening: string, fileName: string): "mps" | "lp" {
  if (/^(\*|(name|rows|objsense?|objname)\s)/i.test(opening)) return "mps";
  if (/^(\\|\/[*/]|min|max)/i.test(opening)) return "lp";
  return /\.mps(\.gz)?$/i.test(fileName) ? "mps" : "lp";
}
